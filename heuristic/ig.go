package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/flow"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func iteratedGreedyParams() []search.Param {
	return []search.Param{
		{Name: "d", Summary: "jobs removed in each iteration", Default: 4, Min: 1, Max: 1000, Whole: true},
		{Name: "temperature", Summary: "readiness to accept a worse order", Default: 0.4, Max: 1000},
	}
}

// iteratedGreedy is the method of Ruiz and Stützle (2007). An iteration removes d
// random jobs, inserts each at its best position, descends by insertion moves, and
// accepts a worse result with the Metropolis rule at a constant temperature: the
// parameter times a tenth of the mean duration, and for flow time times the jobs.
//
// Ties between positions are broken at random. Each thread walks alone, but
// restarts from the incumbent when another method has improved on all of them.
type iteratedGreedy struct {
	board       *search.Board
	settings    search.Settings
	removals    int
	temperature float64
	walks       []*walk
}

type walk struct {
	inserter
	current, trial, removed []int
	value, best             int64
	iterations              int
	improvedAt              int // the iteration in which best last fell
}

func newIteratedGreedy(board *search.Board, settings search.Settings) (search.Engine, error) {
	inst := board.Instance
	var work float64
	for _, job := range inst.Jobs {
		for _, op := range job.Operations {
			work += float64(op.Duration)
		}
	}
	steps := len(inst.Jobs[0].Operations)
	temperature := settings.Params["temperature"] * work / float64(10*steps)
	if inst.Objective == shop.Makespan {
		temperature /= float64(len(inst.Jobs))
	}
	const bytesPerOperation = 96
	threads := max(1, search.Affordable(settings.Threads, bytesPerOperation*int64(steps*len(inst.Jobs))))
	return &iteratedGreedy{
		board: board, settings: settings, temperature: temperature, walks: make([]*walk, threads),
		removals: min(int(settings.Params["d"]), len(inst.Jobs)),
	}, nil
}

func (g *iteratedGreedy) Run(ctx context.Context, turn search.Turn) search.Outlook {
	incumbent, value := g.board.Incumbent()
	overtaken := !slices.ContainsFunc(g.walks, func(w *walk) bool { return w != nil && w.best <= value })
	search.Parallel(len(g.walks), func(thread int) {
		w := g.walks[thread]
		if w == nil {
			w = &walk{inserter: inserter{Inserter: flow.NewInserter(ctx, g.board.Instance, g.settings.Kernel), random: g.settings.Random(thread)}}
			g.walks[thread] = w
		}
		if overtaken {
			w.current = append(w.current[:0], incumbent.Sequence...)
			w.value = w.descend(ctx, w.current, value)
			w.best, w.improvedAt = w.value, w.iterations
			g.board.OfferValued(w.current, w.value, "ig")
		}
		for !g.settings.Exhausted(w.iterations) && !turn.Over(ctx) {
			g.iterate(ctx, w)
		}
	})
	outlook := search.Done
	for _, w := range g.walks {
		if !g.settings.Exhausted(w.iterations) {
			outlook = max(outlook, progress(w.iterations, w.improvedAt, 20*len(w.current)))
		}
	}
	return outlook
}

// progress calls a search stalled once it has gone on for several times as long as
// its last improvement took, and for more than its grace.
func progress(done, improvedAt, grace int) search.Outlook {
	if done > 4*improvedAt+grace {
		return search.Stalled
	}
	return search.Working
}

func (g *iteratedGreedy) iterate(ctx context.Context, w *walk) {
	w.iterations++
	w.trial, w.removed = append(w.trial[:0], w.current...), w.removed[:0]
	for range g.removals {
		position := w.random.IntN(len(w.trial))
		w.removed = append(w.removed, w.trial[position])
		w.trial = slices.Delete(w.trial, position, position+1)
	}
	var value int64
	for _, job := range w.removed {
		if ctx.Err() != nil {
			return
		}
		w.trial, value = w.insert(w.trial, job)
	}
	value = w.descend(ctx, w.trial, value)
	if value < w.best {
		w.best, w.improvedAt = value, w.iterations
		g.board.OfferValued(w.trial, value, "ig")
	}
	if value <= w.value || w.random.Float64() < math.Exp(float64(w.value-value)/g.temperature) {
		w.current, w.trial, w.value = w.trial, w.current, value
	}
}
