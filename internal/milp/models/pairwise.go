package models

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// pairwise is the disjunctive model of a flow shop. Each step is a group, and one binary
// orders two jobs at all of them. A machine's levels follow each other:
//
//	open[k] >= close[k-m],   and with setups ready[b] >= close[k-m]
//
// Times alone would allow a cyclic order among jobs of length zero. With only shop.BasicFeatures that leaves the
// optimum unchanged, since such jobs cost nothing at the very front and delay no other job there. With any other
// feature, addRanks forbids the cycle.
type pairwise struct {
	disjunctive
	jobs binaries
}

func pairwiseLegend() []string {
	return []string{"ahead_i_j = 1 if job i comes before job j.", "start_j_k: when job j starts step k.",
		"waits_i_k_j_k = 1 if job i has done step k and still waits when job j starts it.",
		"With setups, next_i_j = 1 if job j comes right after job i, and ready_j_k is when its setup begins."}
}

// steps returns the operations of each step, for jobs in the given order.
func steps(s *jobshop.Shop, order []int) [][]int {
	groups := make([][]int, s.First[1])
	for k := range groups {
		for _, j := range order {
			groups[k] = append(groups[k], s.First[j]+k)
		}
	}
	return groups
}

func pairwiseSize(inst *shop.Instance) float64 {
	s := jobshop.New(inst)
	return disjunctiveSize(s, steps(s, kernel.Identity(len(inst.Jobs))))
}

func buildPairwise(m *milp.Model, inst *shop.Instance, deadlines []int64) mapping {
	s := jobshop.New(inst)
	f := &pairwise{newDisjunctive(m, s, steps(s, kernel.Identity(len(inst.Jobs)))), binaries{}}
	for j := range inst.Jobs {
		for i := range j {
			f.jobs[[2]int{i, j}] = m.Binary(milp.N("ahead", i, j))
		}
	}
	f.ahead = func(a, b int) literal { return f.jobs.ahead(s.Ops[a].Job, s.Ops[b].Job) }
	if inst.Features()&shop.FeatureSetups != 0 {
		shared := f.newChain(f.groups[0], func(word string, ops ...int) milp.Name {
			for k, a := range ops {
				ops[k] = s.Ops[a].Job
			}
			return milp.N(word, ops...)
		})
		for g := range f.groups {
			f.chains[g] = shared
		}
	}
	f.build(deadlines)
	if !search.IsBasic(inst) {
		f.addRanks(slices.DeleteFunc(slices.Clone(f.groups[0]), func(a int) bool { return s.Length(s.Ops[a].Job) > 0 }))
	}
	for k, machines := len(inst.Machines), len(inst.Machines); k < len(f.groups); k++ {
		m.AtLeast(milp.N("level", k), 0, plus(f.open[k]), minus(f.close[k-machines]))
		for _, b := range f.groups[k] {
			if f.ready[b] != f.start[b] {
				m.AtLeast(f.name("level", b), 0, plus(f.ready[b]), minus(f.close[k-machines]))
			}
		}
	}
	return f
}

func (f *pairwise) point(schedule *shop.Schedule, values []int64) {
	f.disjunctive.point(schedule, steps(f.shop, schedule.Sequence), values)
}

func (f *pairwise) schedule(values []float64) *shop.Schedule {
	order := kernel.Identity(len(f.shop.Instance.Jobs))
	rank, basic := make([]int, len(order)), search.IsBasic(f.shop.Instance)
	for _, j := range order {
		for _, i := range order {
			if (!basic || f.shop.Length(i) > 0 && f.shop.Length(j) > 0) && (i == j || f.jobs.ahead(i, j).chosen(values)) {
				rank[j]++
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(rank[i], rank[j]) })
	return earliest(f.shop.Instance, order)
}
