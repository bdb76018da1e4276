package heuristics

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// choiceLNS is lns for a shop with a choice. A free operation, or job of a distributed shop, may also go elsewhere.
// The change that an iteration forces is to a machine, a factory or an order.
type choiceLNS struct {
	board       *search.Board
	shop        *choice.Shop
	temperature float64
	conflicts   int
	solver      choice.Solver
	random      *rand.Rand
	current     *choice.Plan
	best        int64
	// jobs and units are the sizes of the two kinds of neighbourhood.
	jobs, units float64
}

func newChoiceLNS(board *search.Board, settings search.Settings) search.Engine {
	inst, s := board.Instance, choice.New(board.Instance)
	temperature := lnsTemperature(inst, settings, len(s.Ops))
	if s.Open && !inst.Objective.IsSum() {
		temperature /= 3.5 // such a shop is packed so tightly that a loss is seldom made good
	}
	threads := search.Affordable(settings.Threads, 4*lnsBytesPerOperation*int64(len(s.Ops)))
	walks := search.NewWalks(board, settings, threads, func(_ context.Context, random *rand.Rand) search.Walk {
		return &choiceLNS{
			board: board, shop: s, temperature: temperature, conflicts: int(settings.Params["conflicts"]),
			solver: choice.NewSolver(s), random: random, jobs: 1, units: 8,
		}
	})
	if s.Distributed || reinsertionScope().Covers(inst) {
		return dormant(walks)
	}
	return walks
}

func (w *choiceLNS) Adopt(_ context.Context, incumbent *shop.Schedule, value int64) int64 {
	w.current, w.best = w.shop.NewPlan(incumbent), value
	return value
}

// pick returns a neighbourhood, and the size that it was drawn with.
func (w *choiceLNS) pick() (choice.Part, *float64) {
	const reach, mostUnits = 6, 60
	s, part := w.shop, choice.Part{Free: make([]bool, w.shop.Units()), Reach: reach}
	if jobs := len(s.Costs); s.Distributed || w.random.IntN(2) == 0 {
		for _, j := range w.random.Perm(jobs)[:drawSize(w.random, &w.jobs, min(jobs, mostUnits))] {
			for a := s.First[j]; a < s.First[j+1]; a++ {
				part.Free[s.Unit(a)] = true
			}
		}
		return part, &w.jobs
	}
	count := drawSize(w.random, &w.units, min(len(s.Ops), mostUnits))
	for _, a := range w.current.ByTime[drawWindow(w.random, count, len(s.Ops)):][:count] {
		part.Free[a] = true
	}
	return part, &w.units
}

func (w *choiceLNS) Iterate(ctx context.Context) int64 {
	part, size := w.pick()
	m, loss := w.solver, min(w.temperature*w.random.ExpFloat64(), float64(w.current.Value))
	if m.Build(ctx, choice.Demand{Plan: w.current, Part: part, Most: min(w.current.Value, 2*w.best) + int64(loss)}) != nil {
		return w.best
	}
	if w.random.Float64() < reverseChance {
		w.forceChange()
	}
	found := w.current
	status := m.Minimize(ctx, m.Model.Objective, w.conflicts, func() int64 {
		found = m.Solution()
		m.Guide(found)
		return found.Value
	})
	adaptSize(size, status)
	if found == w.current {
		return w.best
	}
	// A part leaves out some rules between operations that are far apart.
	if schedule := w.shop.Schedule(found); len(w.shop.Instance.Check(schedule)) == 0 {
		w.current, w.best = found, min(w.best, found.Value)
		if found.Value < w.board.Upper() {
			w.board.Offer(schedule, "lns")
		}
	}
	return w.best
}

// forceChange forbids one of the plan's choices, or the order of two neighbours.
func (w *choiceLNS) forceChange() {
	s, plan := w.shop, w.current
	made := slices.DeleteFunc(slices.Clone(w.solver.Model.Booleans), func(b choice.Boolean) bool {
		apart := !s.Distributed && b.Kind == choice.Before && plan.Start[b.B] != plan.Leave[b.A]
		return b.Kind != choice.On && b.Kind != choice.Before || apart || !s.Holds(plan, b)
	})
	if len(made) > 0 {
		w.solver.Require(made[w.random.IntN(len(made))].Is.Not().Lit())
	}
}
