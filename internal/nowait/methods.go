// Package nowait lists the exact methods for flow shops with no-wait jobs. The engines are in its folders:
//
//   - tour solves the makespan as a travelling salesman problem, with the LP solver in simplex.
//   - latency solves flow time as a travelling repairman problem.
//   - twomachine solves two machines on which only some jobs are no-wait.
//   - heuristics has the constructive heuristics and the metaheuristics.
package nowait

import (
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/nowait/latency"
	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/nowait/twomachine"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Methods returns the table of exact methods. Of those that cover an instance, the first is the fastest.
func Methods() []search.Method {
	backlog := twomachine.Scope()
	backlog.Description += ", as a flow shop"
	backlog.Models &^= shop.FeatureJobShop
	return []search.Method{
		{Name: gilmoreGomoryName, Summary: "Gilmore and Gomory's method", Scope: gilmoreGomoryScope(), New: newGilmoreGomory, Constructs: true},
		{Name: tour.ProofName, Summary: "exact search on the tour of no-wait jobs", Scope: tourScope(), New: newTour, Constructs: true},
		{Name: twomachine.ProofName, Summary: "exact search for two machines with some no-wait jobs", Scope: backlog, New: twomachine.NewExact, Constructs: true},
	}
}

// tourScope leaves flow times to branch and bound if they are so large that the paths' lengths
// would have to be rounded, since the last units of the gap could then stay open.
func tourScope() search.Scope {
	scope := flowshop.NoWaitEither()
	scope.Description += ", for flow time with jobs² × length below 2^55"
	scope.Requires = func(inst *shop.Instance) bool {
		jobs := float64(len(inst.Jobs))
		tooLong := func(job shop.Job) bool { return jobs*jobs*float64(search.Length(job)) >= 1<<55 }
		return flowshop.AllNoWait(inst) && (inst.Objective == shop.Makespan || !slices.ContainsFunc(inst.Jobs, tooLong))
	}
	return scope
}

// newTour solves a no-wait flow shop as a round trip through its jobs: the makespan by
// branch and cut, and the flow time by a relaxation of paths that is refined until it is exact.
func newTour(board *search.Board, settings search.Settings) (search.Engine, error) {
	return tour.NewEngine(board, settings, latency.ObjectiveOf(board.Instance), true), nil
}
