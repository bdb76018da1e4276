package models

import (
	"slices"

	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/shop"
)

// addObjective states, for the last operation a of job j, whose cost begins at origin[j] and has the rate w[j]:
//
//	a maximum:   minimise makespan,               makespan >= start[a] + p[a] - origin[j]
//	a sum:       minimise sum of w[j] finish[j],  finish[j] >= start[a] + p[a] - origin[j]
//	tardy jobs:  minimise sum of w[j] tardy[j],   M tardy[j] >= start[a] + p[a] - origin[j]
//
// All these columns are at least 0. In files, the column of the maximum tardiness is named late, and finish[j]
// is named late_j if its origin is not 0.
func (f *disjunctive) addObjective(deadlines []int64) {
	objective, costs := f.shop.Instance.Objective, f.shop.Costs
	most := make([]int64, len(costs))
	for j, cost := range costs {
		most[j] = max(0, deadlines[j]-cost.Origin)
	}
	switch {
	case objective == shop.Makespan:
		f.finish = append(f.finish, f.m.Time(milp.N("makespan"), 0, slices.Max(most)))
	case !objective.IsSum():
		f.finish = append(f.finish, f.m.Span(milp.N("late"), 0, slices.Max(most)))
	}
	for j, cost := range costs {
		last, coef := f.shop.First[j+1]-1, int64(1)
		least := max(0, f.shop.Release(last)+f.shop.Ops[last].Duration-cost.Origin)
		switch {
		case !objective.IsSum():
		case objective == shop.TardyJobs:
			f.finish, coef = append(f.finish, f.m.Binary(milp.N("tardy", j))), max(most[j], 1)
		case cost.Origin == 0:
			f.finish = append(f.finish, f.m.Time(milp.N("finish", j), least, most[j]))
		default:
			f.finish = append(f.finish, f.m.Span(milp.N("late", j), least, most[j]))
		}
		f.m.AtLeast(milp.N("last", j), f.shop.Ops[last].Duration-cost.Origin, milp.Term{Coef: coef, Var: f.finish[len(f.finish)-1]}, minus(f.start[last]))
	}
	for j, finish := range f.finish {
		f.m.Minimise(costs[j].Rate, finish)
	}
}

func (f *disjunctive) pointObjective(starts, values []int64) {
	for j, cost := range f.shop.Costs {
		last, finish := f.shop.First[j+1]-1, f.finish[min(j, len(f.finish)-1)]
		cost.Rate = 1
		values[finish] = max(values[finish], cost.At(starts[last]+f.shop.Ops[last].Duration))
	}
}
