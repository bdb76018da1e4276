package disjunctive

import (
	"context"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// problem is a shop that the search can state: one with fixed routes, or one with a choice.
type problem interface {
	// Pairs measures the size of its model.
	Pairs() int64
	// state builds a model for one thread, guided by a schedule, with an objective of at most most. For a proof it
	// is fixed at that, so that no nogood speaks of it. It returns nil if ctx ends first.
	state(ctx context.Context, guide *shop.Schedule, most int64, thread int, forProof bool) *statement
	// beginProof writes what comes before the nogoods.
	beginProof(w *proof.Writer)
}

// statement is the model of a whole problem, with what the search needs to know of it.
type statement struct {
	*lcg.Solver
	objective lcg.Var
	// orders has the booleans on which a search may be divided, each named by two numbers.
	orders []pair
	// meanings returns the view of each name.
	meanings func() map[meaning]lcg.Var
	guide    func(*shop.Schedule)
	// solution returns the schedule after a search that ended Solved, or nil if there is none.
	solution func() *shop.Schedule
	recorder func(*store) lcg.Recorder
}

// fixedRoutes is a problem without a choice.
type fixedRoutes struct{ *jobshop.Shop }

func (fixedRoutes) beginProof(w *proof.Writer) { w.Rule("nogoods") }

func (s fixedRoutes) state(ctx context.Context, guide *shop.Schedule, most int64, thread int, forProof bool) *statement {
	// Where jobs can be held up, the threads get different strengths, so that they learn different things.
	// Elsewhere edge finding saves many times its cost.
	m, strength := NewModel(s.Shop), lcg.Precedences
	if thread%2 == 0 || s.IsPlain() {
		strength = lcg.EdgeFinding
	}
	if m.buildWhole(ctx, NewPlan(s.Shop, guide), most, strength, forProof) != nil {
		return nil
	}
	return &statement{
		Solver: m.Solver, objective: m.Objective, orders: m.orders, meanings: m.meanings,
		guide:    func(schedule *shop.Schedule) { m.Guide(NewPlan(s.Shop, schedule)) },
		solution: func() *shop.Schedule { return m.Solution().Schedule(s.Shop) },
		recorder: func(store *store) lcg.Recorder { return newRecorder(m, store).record },
	}
}
