package heuristics

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/disjunctive"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func lnsParams() []search.Param {
	return []search.Param{
		{Name: "conflicts", Summary: "effort spent on each neighbourhood", Default: 30, Min: 1, Max: 1e9, Whole: true},
		{Name: "temperature", Summary: "readiness to accept a worse schedule", Default: 0.22, Max: 1000},
	}
}

const (
	// The chances that an iteration frees jobs and not a window, and that it forces a change.
	jobChance, reverseChance = 0.8, 0.7
	// solvedShare is the part of the neighbourhoods that should be searched to the end.
	solvedShare = 0.7
	// jobReach is how many places an operation of a freed job may move.
	jobReach = 20
	// Above coolFrom operations the temperature falls in proportion, because a walk is then too
	// short to recover from its losses.
	coolFrom = 100
	// A neighbourhood's model takes about this much memory for each operation.
	lnsBytesPerOperation = 4000
)

// lns is large-neighbourhood search under simulated annealing. An iteration frees a few jobs,
// or all operations in a window of time, and lets the exact engine look for the best schedule
// within a few conflicts. Mostly it also forces two neighbours on a machine to change places,
// and then accepts a loss by the Metropolis rule: the temperature is the parameter times the
// mean duration and the mean weight. The neighbourhoods grow or shrink with how often they are solved.
type lns struct {
	board       *search.Board
	shop        *jobshop.Shop
	temperature float64
	conflicts   int
	model       *disjunctive.Model
	random      *rand.Rand
	current     *disjunctive.Plan
	best        int64
	// jobs and operations are the sizes of the two kinds of neighbourhood.
	jobs, operations float64
}

func newLNS(board *search.Board, settings search.Settings) (search.Engine, error) {
	if board.Instance.HasChoice() {
		return newChoiceLNS(board, settings), nil
	}
	s := jobshop.New(board.Instance)
	temperature := lnsTemperature(board.Instance, settings, len(s.Ops))
	threads := search.Affordable(settings.Threads, lnsBytesPerOperation*int64(len(s.Ops)))
	walks := search.NewWalks(board, settings, threads, func(_ context.Context, random *rand.Rand) search.Walk {
		return &lns{
			board: board, shop: s, temperature: temperature, conflicts: int(settings.Params["conflicts"]),
			model: disjunctive.NewModel(s), random: random, jobs: 2, operations: 20,
		}
	})
	if !s.IsPlain() {
		return walks, nil
	}
	return dormant(walks), nil
}

func lnsTemperature(inst *shop.Instance, settings search.Settings, operations int) float64 {
	temperature := settings.Params["temperature"] * search.Grain(inst)
	if search.Linear(inst) {
		temperature *= min(1, coolFrom/float64(operations))
	}
	return temperature
}

// dormant gives an engine only the smallest share of the time. It is for a shop that another method suits far better.
func dormant(walks search.Engine) search.Engine {
	return search.EngineFunc(func(ctx context.Context, turn search.Turn) search.Outlook {
		return min(walks.Run(ctx, turn), search.Dormant)
	})
}

// drawSize rounds the size of a neighbourhood at random, and keeps it from 1 to most.
func drawSize(random *rand.Rand, size *float64, most int) int {
	*size = min(max(*size, 1), float64(most))
	return min(int(*size+random.Float64()), most)
}

// drawWindow returns where a random window of count places begins, among all places. Windows at the two ends are
// drawn more often, since the places there would otherwise be freed less often than those in the middle.
func drawWindow(random *rand.Rand, count, all int) int {
	return min(max(random.IntN(all+count/2)-count*3/4, 0), all-count)
}

// adaptSize shrinks a neighbourhood that was not searched to the end, and grows one that was. The size is stable when
// solvedShare of them are.
func adaptSize(size *float64, status lcg.Status) {
	const rate = 0.02
	if status == lcg.Undecided {
		*size *= math.Exp(-rate * solvedShare)
	} else {
		*size *= math.Exp(rate * (1 - solvedShare))
	}
}

func (w *lns) Adopt(_ context.Context, incumbent *shop.Schedule, value int64) int64 {
	w.current, w.best = disjunctive.NewPlan(w.shop, incumbent), value
	return value
}

// pick returns a neighbourhood, and the size that it was drawn with.
func (w *lns) pick() (disjunctive.Part, *float64) {
	if jobs := len(w.shop.Instance.Jobs); w.random.Float64() < jobChance {
		return disjunctive.Jobs(w.shop, w.random.Perm(jobs)[:drawSize(w.random, &w.jobs, jobs)], jobReach), &w.jobs
	}
	count := drawSize(w.random, &w.operations, min(len(w.shop.Ops), coolFrom*2))
	first := drawWindow(w.random, count, len(w.shop.Ops))
	return disjunctive.Window(w.current, first, first+count-1), &w.operations
}

func (w *lns) Iterate(ctx context.Context) int64 {
	part, size := w.pick()
	m, loss := w.model, min(w.temperature*w.random.ExpFloat64(), float64(w.current.Value))
	m.BuildPart(w.current, part, min(w.current.Value, 2*w.best)+int64(loss))
	if w.random.Float64() < reverseChance {
		m.Reverse(w.random.IntN)
	}
	status := m.Minimize(ctx, m.Objective, w.conflicts, func() int64 {
		w.current = m.Solution()
		m.Guide(w.current)
		return w.current.Value
	})
	adaptSize(size, status)
	w.best = min(w.best, w.current.Value)
	if w.current.Value < w.board.Upper() {
		// A part leaves out some swaps through operations of length zero.
		if schedule := w.current.Schedule(w.shop); schedule != nil {
			w.board.Offer(schedule, "lns")
		}
	}
	return w.best
}
