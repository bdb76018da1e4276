package heuristics

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func iteratedGreedyParams() []search.Param {
	return []search.Param{
		{Name: "d", Summary: "jobs removed in each iteration", Default: 4, Min: 1, Max: 1000, Whole: true},
		temperatureParam(),
	}
}

func temperatureParam() search.Param {
	return search.Param{Name: "temperature", Summary: "readiness to accept a worse order", Default: 0.4, Max: 1000}
}

// temperatureOf returns the temperature of the Metropolis rule. For the makespan of a plain shop, it is the
// parameter "temperature" times a tenth of the mean duration, as in Ruiz and Stützle (2007). Buffers and no-wait
// jobs in a basic shop make local optima deeper, and double that; several levels multiply it by four. For a sum,
// the factor is instead the total weight of the jobs. For tardy jobs, the temperature is the parameter times the
// mean weight.
func temperatureOf(inst *shop.Instance, params map[string]float64) float64 {
	var work float64
	for _, job := range inst.Jobs {
		work += float64(search.Length(job))
	}
	temperature := params["temperature"] * work / float64(10*len(inst.Jobs[0].Operations))
	if !search.Linear(inst) {
		return params["temperature"] * search.MeanRate(inst)
	}
	if inst.Objective.IsSum() {
		return temperature * search.MeanRate(inst)
	}
	temperature /= float64(len(inst.Jobs))
	switch {
	case inst.Levels > 1:
		return 4 * temperature
	case flowshop.IsPlain(inst) || !search.IsBasic(inst):
		return temperature
	default:
		return 2 * temperature
	}
}

// metropolis reports whether a walk accepts a loss.
func metropolis(random *rand.Rand, loss int64, temperature float64) bool {
	return loss <= 0 || random.Float64() < math.Exp(-float64(loss)/temperature)
}

// iteratedGreedy is the method of Ruiz and Stützle (2007). An iteration removes d
// random jobs, inserts each at its best position, descends by insertion moves, and
// accepts a worse result with the Metropolis rule at a constant temperature. Ties
// between positions are broken at random.
type iteratedGreedy struct {
	inserter
	board                   *search.Board
	removals                int
	temperature             float64
	current, trial, removed []int
	value, trialValue       int64
	// A descent is cut into pieces of this many tries, so that it can be paused. pending is set while a descent is
	// unfinished.
	tries   int
	pending bool
}

func newIteratedGreedy(board *search.Board, settings search.Settings) (search.Engine, error) {
	inst := board.Instance
	steps, temperature := len(inst.Jobs[0].Operations), temperatureOf(inst, settings.Params)
	threads := max(1, search.Affordable(settings.Threads, kernel.MoverBytes*int64(steps*len(inst.Jobs))))
	// Without Taillard's acceleration, one descent on a large shop takes seconds.
	tries := math.MaxInt
	if isLarge(inst) && !kernel.NewShop(inst).Accelerated() {
		tries = 1
	}
	engine := search.NewWalks(board, settings, threads, func(ctx context.Context, random *rand.Rand) search.Walk {
		return &iteratedGreedy{
			inserter: inserter{Inserter: flowshop.NewInserter(ctx, inst, settings.Kernel), random: random},
			board:    board, temperature: temperature, removals: int(settings.Params["d"]), tries: tries,
		}
	})
	engine.Grace = 20 * len(inst.Jobs)
	return engine, nil
}

func (g *iteratedGreedy) Adopt(ctx context.Context, incumbent *shop.Schedule, value int64) int64 {
	g.trial, g.trialValue, g.value = append(g.trial[:0], incumbent.Sequence...), value, value
	g.beginDescent(g.trial)
	return g.Resume(ctx)
}

func (g *iteratedGreedy) Iterate(ctx context.Context) int64 {
	g.trial, g.removed = g.remove(append(g.trial[:0], g.current...), g.removed[:0], g.removals)
	for _, job := range g.removed {
		if ctx.Err() != nil {
			return g.value
		}
		g.trial, g.trialValue = g.insert(g.trial, job)
	}
	g.beginDescent(g.trial)
	return g.Resume(ctx)
}

func (g *iteratedGreedy) Pending() bool { return g.pending }

func (g *iteratedGreedy) Resume(ctx context.Context) int64 {
	g.trialValue = g.continueDescent(ctx, g.trial, g.trialValue, g.tries)
	g.pending = g.descending() && ctx.Err() == nil
	if g.pending {
		return min(g.value, g.trialValue)
	}
	g.board.OfferValued(g.trial, g.trialValue, "ig")
	if metropolis(g.random, g.trialValue-g.value, g.temperature) {
		g.current, g.trial, g.value = g.trial, g.current, g.trialValue
	}
	return g.value
}

func (g *iteratedGreedy) Pause() {
	if g.pending {
		g.board.OfferValued(g.trial, g.trialValue, "ig")
	}
}
