package models

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/shop"
)

// waiting is the disjunctive model of a job shop. Each machine is a group, with a binary
// for each two operations on it. With setups, two operations a < b of one job have a binary too, and
//
//	ahead[a][b] = 1
type waiting struct {
	disjunctive
	move map[int]milp.Var
}

func waitingLegend() []string {
	return []string{"start_j_k: when job j starts step k.", "ahead_i_h_j_k = 1 if step h of job i comes before step k of job j on their machine.",
		"waits_i_h_j_k = 1 if job i has done step h and still waits when job j starts step k.",
		"With setups, next_i_h_j_k = 1 if the two are neighbours, and ready_j_k is when the setup begins."}
}

func waitingSize(inst *shop.Instance) float64 {
	s := jobshop.New(inst)
	return disjunctiveSize(s, s.OnMachine)
}

func used(groups [][]int) [][]int {
	return slices.DeleteFunc(slices.Clone(groups), func(group []int) bool { return len(group) == 0 })
}

func buildWaiting(m *milp.Model, inst *shop.Instance, deadlines []int64) mapping {
	s, ops := jobshop.New(inst), binaries{}
	f := &waiting{newDisjunctive(m, s, used(s.OnMachine)), map[int]milp.Var{}}
	f.ahead = ops.ahead
	for _, group := range f.groups {
		f.pairs(group, func(a, b int) {
			if a < b {
				ops[[2]int{a, b}] = m.Binary(f.name("ahead", a, b))
			}
			if a < b && s.Ops[a].Job == s.Ops[b].Job {
				m.Equal(f.name("returns", a, b), 1, plus(ops[[2]int{a, b}]))
			}
		})
	}
	f.build(deadlines)
	for _, group := range f.groups {
		if s.Fills(s.Ops[group[0]].Machine) || f.hasSetups(group) {
			f.addRanks(f.instant(group))
		}
	}
	if s.NoSwaps {
		f.addMoves()
	}
	return f
}

// instant returns the operations of length zero.
func (f *waiting) instant(ops []int) []int {
	return slices.DeleteFunc(slices.Clone(ops), func(a int) bool { return f.shop.Ops[a].Duration > 0 })
}

// addMoves bans swaps. If operation a and its successor are both on blocking machines, move[a] is the rank of
// the job's move between them. A job can move onto a machine only after the jobs ahead of it have moved off:
//
//	move[b-1] >= move[a] + 1 - M (1 - ahead[a][b])
func (f *waiting) addMoves() {
	s := f.shop
	for a, op := range s.Ops {
		if !op.Last && s.Blocks(op.Machine) && s.Blocks(s.Ops[a+1].Machine) {
			f.move[a] = f.m.Continuous(f.name("move", a), 0, int64(len(s.Ops)))
		}
	}
	f.meetings(func(a, b int) { f.implies(f.name("noswap", a, b), f.ahead(a, b), f.move[a], f.move[b-1], 1) })
}

// meetings visits the pairs a, b of different jobs on one machine for which both move[a] and move[b-1] exist.
func (f *waiting) meetings(visit func(a, b int)) {
	for _, group := range f.groups {
		f.pairs(group, func(a, b int) {
			_, out := f.move[a]
			if _, in := f.move[b-1]; in && out && f.shop.Ops[a].Job != f.shop.Ops[b].Job {
				visit(a, b)
			}
		})
	}
}

func (f *waiting) point(schedule *shop.Schedule, values []int64) {
	f.disjunctive.point(schedule, used(f.shop.Orders(schedule)), values)
	for raised := len(f.move) > 0; raised; {
		raised = false
		f.meetings(func(a, b int) {
			if l := f.ahead(a, b); values[l.binary] == indicator(!l.negated) && values[f.move[b-1]] <= values[f.move[a]] {
				values[f.move[b-1]], raised = values[f.move[a]]+1, true
			}
		})
	}
}

// orders sorts each machine's operations by how many are ahead of them.
func (f *waiting) orders(values []float64) (orders [][]int) {
	before := make([]int, len(f.shop.Ops))
	for _, ops := range f.shop.OnMachine {
		for _, b := range ops {
			for _, a := range ops {
				if sameJob := f.shop.Ops[a].Job == f.shop.Ops[b].Job; sameJob && a < b || !sameJob && f.ahead(a, b).chosen(values) {
					before[b]++
				}
			}
		}
		orders = append(orders, slices.SortedStableFunc(slices.Values(ops), func(a, b int) int { return before[a] - before[b] }))
	}
	return orders
}

func (f *waiting) schedule(values []float64) *shop.Schedule {
	if f.shop.Ordered() {
		return f.shop.InOrder(f.orders(values))
	}
	arcs := f.shop.RouteArcs()
	for _, group := range f.groups {
		f.pairs(group, func(a, b int) {
			if f.ahead(a, b).chosen(values) {
				arcs = append(arcs, jobshop.Arc{From: a, To: b, Lag: f.shop.Ops[a].Duration})
			}
		})
	}
	for _, w := range f.waits {
		if f.ahead(w.a, w.b).chosen(values) && (!w.exists || !chosen(values, w.binary)) {
			arcs = append(arcs, jobshop.Arc{From: w.a + 1, To: w.b})
		}
	}
	slices.SortFunc(arcs, func(x, y jobshop.Arc) int { return cmp.Compare(values[f.start[x.From]], values[f.start[y.From]]) })
	if starts := f.shop.Earliest(arcs); starts != nil {
		return f.shop.Schedule(starts)
	}
	return nil
}
