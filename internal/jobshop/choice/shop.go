// Package choice is the view of a shop in which the schedule chooses machines, factories or the order of a job's
// operations, and its model for the solver in package lcg.
package choice

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Scope is the shops with a choice, under any rules.
func Scope() search.Scope {
	return search.Scope{Description: "flexible, distributed and open shops", Models: search.ChoiceShops, Requires: (*shop.Instance).HasChoice}
}

// OrFixed is Scope together with the job shops that have fixed routes.
func OrFixed() search.Scope {
	return search.Scope{
		Description: "job shops, and flexible, distributed and open shops", Models: search.ChoiceShops,
		Requires: func(inst *shop.Instance) bool { return inst.HasChoice() || inst.Shop == shop.JobShop },
	}
}

// Shop numbers the operations job by job.
type Shop struct {
	Instance *shop.Instance
	Costs    []shop.Cost
	Horizon  int64
	Ops      []Op
	// The operations of job j are those from First[j] to before First[j+1].
	First []int
	// OnMachine has those that may run on each machine.
	OnMachine [][]int
	// Factories is 1 unless the shop is Distributed, and at most the number of jobs.
	Factories         int
	Distributed, Open bool
	// Twin marks the machines that are identical to the one before them.
	Twin []bool
}

// Op is an operation. Its Head is its job's release date and least work before it, and its Tail the least work after it.
type Op struct {
	Job                  int
	Options              []shop.Operation
	Shortest, Head, Tail int64
	// Last says that no operation is known to follow it, as in an open shop.
	Last bool
}

// Option returns the index of a machine among the options, or -1.
func (op *Op) Option(machine int) int {
	// The machines of a stage come in a row, and there may be hundreds.
	if k := machine - op.Options[0].Machine; 0 <= k && k < len(op.Options) && op.Options[k].Machine == machine {
		return k
	}
	return slices.IndexFunc(op.Options, func(o shop.Operation) bool { return o.Machine == machine })
}

// New returns the view of a valid instance.
func New(inst *shop.Instance) *Shop {
	s := &Shop{
		Instance: inst, Costs: inst.Costs(), Horizon: inst.Horizon(), OnMachine: make([][]int, len(inst.Machines)),
		Factories: min(max(inst.Factories, 1), len(inst.Jobs)), Distributed: inst.Factories > 1, Open: inst.Shop == shop.OpenShop,
	}
	for j := range inst.Jobs {
		job := &inst.Jobs[j]
		s.First = append(s.First, len(s.Ops))
		head, tail := job.Release, search.Length(*job)
		for k := range job.Operations {
			op := Op{Job: j, Options: job.Options(k), Shortest: job.Shortest(k), Head: job.Release, Last: s.Open || k+1 == len(job.Operations)}
			if !s.Open {
				op.Head, op.Tail, head, tail = head, tail-op.Shortest, head+op.Shortest, tail-op.Shortest
			}
			for _, option := range op.Options {
				s.OnMachine[option.Machine] = append(s.OnMachine[option.Machine], len(s.Ops))
			}
			s.Ops = append(s.Ops, op)
		}
	}
	s.First = append(s.First, len(s.Ops))
	for i := range inst.Machines {
		s.Twin = append(s.Twin, i > 0 && s.identical(i-1, i))
	}
	return s
}

// Duration is for a machine that the operation can run on.
func (s *Shop) Duration(a, machine int) int64 {
	return s.Ops[a].Options[s.Ops[a].Option(machine)].Duration
}

func (s *Shop) identical(first, second int) bool {
	x, y := s.Instance.Machines[first], s.Instance.Machines[second]
	same := x.Buffer == y.Buffer && slices.EqualFunc(s.OnMachine[first], s.OnMachine[second], func(a, b int) bool {
		return a == b && s.Duration(a, first) == s.Duration(a, second)
	})
	for a := -1; same && x.Setups != y.Setups && a < len(s.Costs); a++ {
		for b := range s.Costs {
			same = same && x.Setups.Time(a, b) == y.Setups.Time(a, b)
		}
	}
	return same
}

// Pairs measures the size of a whole model: the pairs of operations that may meet, and more for each with setups.
func (s *Shop) Pairs() (pairs int64) {
	among := func(count int) int64 { return int64(count) * int64(count-1) / 2 }
	for i, ops := range s.OnMachine {
		pairs += among(len(ops)) * int64(1+s.Factories/4)
		if s.Instance.Machines[i].Setups.Any() {
			pairs += among(len(ops)) * int64(len(ops)) / 30
		}
	}
	for j := 0; s.Open && j < len(s.Costs); j++ {
		pairs += among(s.First[j+1] - s.First[j])
	}
	return pairs
}

// Plan is a schedule. Its slices are by operation, but for Factory, which is by job.
type Plan struct {
	Machine, Factory []int
	Start, Leave     []int64
	// ByTime lists the operations so that each machine's are in order, and Rank is their places in it.
	ByTime, Rank []int
	Value        int64
}

// NewPlan converts a feasible schedule. Among identical machines, and factories, it renames the one that is used first to the first.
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

// Schedule returns that of a plan. In a distributed shop it is the earliest of the plan's orders.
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
