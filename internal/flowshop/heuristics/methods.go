// Package heuristics finds good schedules for permutation flow shops with any rules. Each method has a file of its
// own and a row in Methods.
//
// To add a metaheuristic, write a search.Walk from the operators in moves.go and population.go, and give it a row
// with onOrders. The file vns.go is a short example.
package heuristics

import (
	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/search"
)

// Methods returns the table of these heuristics.
func Methods() []search.Method {
	return []search.Method{
		{Name: "neh", Summary: "insertion by falling total time", Scope: flowshop.Any(), New: newNEH("neh", longestFirst), Constructs: true},
		{Name: "neh-wpt", Summary: "insertion by rising total time", Scope: flowshop.Any(), New: newNEH("neh-wpt", shortestFirst), Constructs: true},
		{Name: "neh-edd", Summary: "insertion by rising due date", Scope: dueDateScope(), New: newNEH(nehEDD, earliestDue), Constructs: true},
		{Name: "neh-random", Summary: "insertion in a random order", Scope: flowshop.Any(), New: newNEH("neh-random", atRandom), Constructs: true},
		{Name: "ig", Summary: "iterated greedy", Scope: flowshop.Any(), New: newIteratedGreedy, Params: iteratedGreedyParams()},
		mixedGreedyMethod(),
		{Name: "beam", Summary: "iterative beam search", Scope: flowshop.Basic(), New: newBeamSearch, Params: beamParams()},
		onOrders("vns", "variable neighbourhood search (Wang and Xu)", newVNS, nil),
		onOrders("avns", "adaptive variable neighbourhood search (Wang and Xu)", newAVNS, avnsParams()),
		onOrders("memetic", "memetic algorithm", newMemetic, memeticParams()),
		onOrders("dabc", "discrete artificial bee colony (Deng, Yang and Zhang)", newDABC, dabcParams()),
		onOrders("dabc-t", "bee colony after Tasgetiren and others", newDABCT, dabcTParams()),
		onOrders("dabc-d", "bee colony after Deng, Xu and Gu", newDABCD, dabcDParams()),
		onOrders("hdde", "discrete differential evolution after Pan and others", newHDDE, hddeParams()),
		{Name: neh2Name, Summary: "NEH that puts each job into the best factory (Naderi and Ruiz)", Scope: factoriesScope(), New: newNEH2, Constructs: true},
		{Name: igFactoriesName, Summary: "iterated greedy over all factories", Scope: factoriesScope(), New: newIGFactories},
	}
}
