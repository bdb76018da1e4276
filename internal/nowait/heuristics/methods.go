// Package heuristics finds good schedules for flow shops with no-wait jobs. Each method has a file of its own
// and a row in Methods.
package heuristics

import (
	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/nowait/twomachine"
	"github.com/shopgap/shopgap/internal/search"
)

// Methods returns the table of these heuristics.
func Methods() []search.Method {
	return []search.Method{
		{Name: "isc", Summary: "nearest neighbour (Song, Liu and Wang)", Scope: flowshop.NoWait(), New: newISC, Constructs: true},
		{Name: "insa", Summary: "isc, then insertions and block exchanges (Song, Liu and Wang)", Scope: flowshop.NoWait(), New: newINSA, Params: insaParams(), Constructs: true},
		{Name: "raj", Summary: "insertion into the second half (Rajendran)", Scope: flowshop.NoWait(), New: newRAJ, Constructs: true},
		{Name: "tabu", Summary: "tabu search with multimoves (Grabowski and Pempera)", Scope: flowshop.NoWait(), New: newTabu, Params: tabuParams(), Constructs: true},
		{Name: "dpso", Summary: "discrete particle swarm (Pan and others)", Scope: flowshop.NoWait(), New: newDPSO, Params: dpsoParams(), Constructs: true},
		{Name: tour.WalkName, Summary: "iterated local search on the tour of no-wait jobs", Scope: flowshop.NoWaitEither(), New: newOrOpt, Constructs: true},
		{Name: twomachine.WalkName, Summary: "annealing for two machines with some no-wait jobs", Scope: twomachine.Scope(), New: twomachine.NewAnnealing},
	}
}
