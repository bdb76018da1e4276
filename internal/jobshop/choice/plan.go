package choice

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// Plan is a schedule. Its slices are by operation, but for Factory, which is by job.
type Plan struct {
	Machine, Factory []int
	Start, Leave     []int64
	// ByTime lists the operations so that each machine's are in order, and Rank is their places in it.
	ByTime, Rank []int
	Value        int64
}

// NewPlan converts a feasible schedule. It renumbers identical machines, and factories, in the order in which the
// operations, taken by number, first use them, so that the plan obeys the model's symmetry breaking.
func (s *Shop) NewPlan(schedule *shop.Schedule) *Plan {
	plan := &Plan{Factory: make([]int, len(s.Costs)), Value: s.Instance.Value(schedule)}
	routed, place := s.Instance.Route(schedule), make([]int, len(s.Ops))
	for j, spans := range schedule.Times {
		for k, span := range spans {
			machine := s.Ops[s.First[j]+k].Options[0].Machine
			if !s.Open && !s.Distributed {
				machine = routed.Instance.Jobs[j].Operations[k].Machine
			}
			plan.Machine, plan.Start, plan.Leave = append(plan.Machine, machine), append(plan.Start, span.Start), append(plan.Leave, span.Leave)
		}
	}
	for i, jobs := range s.Instance.MachineOrders(schedule) {
		next := map[int]int{}
		for at, j := range jobs {
			k := next[j] + slices.IndexFunc(routed.Instance.Jobs[j].Operations[next[j]:], func(op shop.Operation) bool { return op.Machine == i })
			place[s.First[j]+routed.Step(j, k)], next[j] = at, k+1
		}
	}
	plan.sort(func(a int) int64 { return int64(place[a]) })
	if s.Distributed {
		copy(plan.Factory, schedule.Factories)
		rename(plan.Factory, func(int) int { return 0 })
	}
	rename(plan.Machine, func(i int) int {
		for s.Twin[i] {
			i--
		}
		return i
	})
	return plan
}

// sort fills ByTime and Rank. Operations that pass at one instant go by their ranks.
func (plan *Plan) sort(rank func(a int) int64) {
	plan.ByTime, plan.Rank = make([]int, len(plan.Start)), make([]int, len(plan.Start))
	for a := range plan.ByTime {
		plan.ByTime[a] = a
	}
	slices.SortFunc(plan.ByTime, func(a, b int) int {
		if plan.Start[a] != plan.Start[b] {
			return cmp.Compare(plan.Start[a], plan.Start[b])
		}
		return cmp.Or(cmp.Compare(plan.Leave[a], plan.Leave[b]), cmp.Compare(rank(a), rank(b)), a-b)
	})
	for at, a := range plan.ByTime {
		plan.Rank[a] = at
	}
}

// rename numbers the labels of each group in the order in which they come. A group is a range, named by its first label.
func rename(labels []int, group func(label int) int) {
	names, used := map[int]int{}, map[int]int{}
	for k, label := range labels {
		if _, named := names[label]; !named {
			first := group(label)
			names[label], used[first] = first+used[first], used[first]+1
		}
		labels[k] = names[label]
	}
}

// Schedule converts a plan. In a distributed shop it returns the earliest schedule of the plan's job orders.
func (s *Shop) Schedule(plan *Plan) *shop.Schedule {
	inst := s.Instance
	if s.Distributed {
		orders := make([][]int, s.Factories)
		for j, f := range plan.Factory {
			orders[f] = append(orders[f], j)
		}
		for _, order := range orders {
			slices.SortFunc(order, func(j, k int) int { return s.compareJobs(plan, j, k) })
		}
		schedule, _ := inst.EarliestInFactories(orders) // each job is listed once
		return schedule
	}
	schedule := &shop.Schedule{Times: make([][]shop.Span, len(inst.Jobs))}
	for a, op := range s.Ops {
		span := shop.Span{Start: plan.Start[a], End: plan.Start[a] + s.Duration(a, plan.Machine[a])}
		span.Leave = span.End
		if !op.Last && inst.Machines[plan.Machine[a]].Buffer.Limited {
			span.Leave = plan.Leave[a]
		}
		schedule.Times[op.Job] = append(schedule.Times[op.Job], span)
	}
	for j := 0; !s.Open && j < len(inst.Jobs); j++ {
		schedule.Machines = append(schedule.Machines, slices.Clone(plan.Machine[s.First[j]:s.First[j+1]]))
	}
	return schedule
}

// lineIn returns the line that a plan gives a unit.
func (s *Shop) lineIn(plan *Plan, unit int) int {
	if s.Distributed {
		return plan.Factory[unit]
	}
	return plan.Machine[unit]
}

// meet reports whether two units are on one line in a plan.
func (s *Shop) meet(plan *Plan, u, v int) bool {
	return s.lineIn(plan, u) == s.lineIn(plan, v) || s.Open && s.Ops[u].Job == s.Ops[v].Job
}

func (s *Shop) compareUnits(plan *Plan, u, v int) int {
	if s.Distributed {
		return s.compareJobs(plan, u, v)
	}
	return plan.Rank[u] - plan.Rank[v]
}

// compareJobs gives the order of the jobs of a distributed shop.
func (s *Shop) compareJobs(plan *Plan, j, k int) int {
	for step := range s.First[1] {
		a, b := s.First[j]+step, s.First[k]+step
		if order := cmp.Or(cmp.Compare(plan.Start[a], plan.Start[b]), cmp.Compare(plan.Leave[a], plan.Leave[b])); order != 0 {
			return order
		}
	}
	return plan.Rank[s.First[j]] - plan.Rank[s.First[k]]
}
