// Package heuristics finds good schedules for job shops, and for flexible, distributed and open shops.
//
// To add a method, write a file with its search.Scope and the constructor of its engine, and give it a row in Methods.
// newEDD is the shortest example of a constructive heuristic, and igStages of a metaheuristic. The method "auto" runs
// it only if solver.Auto names it.
package heuristics

import (
	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search"
)

// Methods returns the table of these heuristics.
func Methods() []search.Method {
	return []search.Method{
		{Name: "dispatch", Summary: "priority rules", Scope: choice.OrFixed(), New: newDispatch, Constructs: true},
		{Name: "edd", Summary: "dispatch by the earliest due date", Scope: dueDateScope(), New: newEDD, Constructs: true},
		{Name: "atc", Summary: "dispatch by apparent tardiness cost", Scope: dueDateScope(), New: newATC, Params: atcParams(), Constructs: true},
		{Name: twoStageName, Summary: "NEH dispatch, then critical-path moves (Zeng and Liu)", Scope: twoStageScope(), New: newTwoStage, Params: twoStageParams(), Constructs: true},
		{Name: blockTabuName, Summary: "tabu search on critical blocks, with path relinking", Scope: blockTabuScope(), New: newBlockTabu, Params: blockTabuParams()},
		{Name: timetableName, Summary: "beam search that fits no-wait jobs between each other", Scope: timetableScope(), New: newTimetable},
		{Name: "lns", Summary: "large-neighbourhood search", Scope: choice.OrFixed(), New: newLNS, Params: lnsParams()},
		{Name: reinsertionName, Summary: "tabu search that moves critical operations to any of their machines", Scope: reinsertionScope(), New: newReinsertion},
		{Name: nehStagesName, Summary: "NEH on the order in which jobs enter a hybrid flow shop", Scope: stagesScope(), New: newNEHStages, Constructs: true},
		{Name: igStagesName, Summary: "iterated greedy on that order, forwards and backwards", Scope: stagesScope(), New: newIGStages},
		{Name: justifyName, Summary: "annealing that shifts jobs, and packs the stages to the right and to the left", Scope: justifyScope(), New: newJustify},
	}
}
