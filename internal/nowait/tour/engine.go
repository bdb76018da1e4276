package tour

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/shopgap/shopgap/internal/search"
)

// The names under which the engines report.
const (
	WalkName  = "or-opt"
	ProofName = "tour"
)

// quickCities is the most cities for which a heuristic waits for the assignment.
const quickCities = 600

// Objective is the part of an Engine that differs between makespan and flow time.
type Objective struct {
	Value func(costs *Costs, order []int) int64
	// Starter returns the local search that follows a guide.
	Starter func(*Costs, *Guide) Starter
	// Bound returns the bound that the prices of an assignment give.
	Bound func(*Costs, *Assignment) int64
	// Prover returns the exact search, given a complete assignment, or nil if the shop is too large. The search
	// works until stop returns true, and reports whether it is finished.
	Prover func(*Engine) func(stop func() bool) (done bool)
}

// Engine runs a local search on each thread, guided by the assignment relaxation.
type Engine struct {
	*Walks
	Costs      *Costs
	Assignment *Assignment
	// Board takes what the exact search finds.
	Board     Reporter
	objective Objective
	guide     *Guide
	prover    func(stop func() bool) bool
}

// NewEngine returns the engine for an objective. If it is exact, a proof runs beside the walks.
func NewEngine(board *search.Board, settings search.Settings, objective Objective, exact bool) *Engine {
	e := &Engine{Walks: NewWalks(board, settings, WalkName), Board: Reporter{board, ProofName}, objective: objective}
	e.Prepare = func(ctx context.Context) {
		var order []int
		e.Costs, order = costsAndGreedyOrder(ctx, board.Instance, func(costs *Costs, order []int) { e.board.Offer(order, objective.Value(costs, order)) })
		e.follow(NewGuide(ctx, e.Costs, order, nil))
		e.Assignment = NewAssignment(ctx, e.Costs)
		if !exact && e.Costs.Cities <= quickCities {
			e.assign(ctx, func() bool { return ctx.Err() != nil })
		}
	}
	if exact {
		e.Beside(search.EngineFunc(e.prove))
	}
	return e
}

func (e *Engine) follow(guide *Guide) {
	if guide != nil && guide != e.guide {
		e.guide = guide
		e.Start(e.objective.Starter(e.Costs, guide))
	}
}

// assign reports whether the assignment is complete. It raises the bound ten times a second, and at the end.
func (e *Engine) assign(ctx context.Context, stop func() bool) bool {
	var due time.Time
	raise := func(now bool) {
		if e.Assignment.isPriced() && (now || time.Until(due) < 0) {
			e.Board.Board.Raise(search.ByFormula("assignment", e.objective.Bound(e.Costs, e.Assignment)).WithProof(e.Assignment.proof()))
			due = time.Now().Add(100 * time.Millisecond)
		}
	}
	solved := e.Assignment.Solve(func() bool {
		raise(false)
		return stop()
	})
	raise(true)
	if !solved {
		return false
	}
	if order := e.Assignment.Patch(ctx); order != nil {
		e.board.OfferValued(order, e.objective.Value(e.Costs, order), "patching")
		e.follow(NewGuide(ctx, e.Costs, order, e.Assignment))
	}
	return true
}

func (e *Engine) prove(ctx context.Context, turn search.Turn) search.Outlook {
	stop := func() bool { return turn.Over(ctx) }
	if e.prover == nil {
		if !e.assign(ctx, stop) || ctx.Err() != nil {
			return search.Working
		}
		e.prover = e.objective.Prover(e)
	}
	if e.prover == nil {
		e.Board.Warn("the instance is too large for an exact search, so the bound is that of the assignment")
	} else if !e.prover(stop) {
		return search.Working
	}
	return search.Done
}

// Makespan is the length of the tour, which branch and cut proves.
func Makespan() Objective {
	return Objective{
		Value: (*Costs).Makespan,
		Starter: func(_ *Costs, guide *Guide) Starter {
			return func(order []int, random *rand.Rand) LocalSearch { return newLinKernighan(guide, order, random) }
		},
		Bound: func(_ *Costs, assignment *Assignment) int64 { return assignment.Bound() },
		Prover: func(e *Engine) func(func() bool) bool {
			incumbent, value := e.Board.Incumbent()
			if value == e.Assignment.Bound() {
				return func(func() bool) bool { return true } // a walk has just closed the gap
			}
			if !e.Costs.stored() {
				return nil
			}
			prover := newBranchAndCut(e.Assignment, incumbent.Sequence, e.Board)
			prover.recall()
			return func(stop func() bool) bool {
				return prover.Run(func() bool {
					e.follow(prover.guide)
					return stop()
				})
			}
		},
	}
}
