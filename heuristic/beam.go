package heuristic

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/shopgap/shopgap/internal/flow"
	"github.com/shopgap/shopgap/internal/search"
)

func beamParams() []search.Param {
	return []search.Param{
		{Name: "width", Summary: "width of the first sweep", Default: 16, Min: 1, Max: maxBeamWidth, Whole: true},
		{Name: "growth", Summary: "factor from one sweep's width to the next", Default: 1.15, Min: 1, Max: 100},
	}
}

const (
	maxBeamWidth = 1 << 18
	// The guides' temperatures rise in equal steps, in units of the durations' spread.
	temperatures    = 8
	coldest         = 0.5
	temperatureStep = 0.08
	// beamGrace is how many sweeps may fail in a row before the search counts as stalled.
	beamGrace = 16
)

// beamSearch is iterative beam search on the front-and-back tree, after Libralesso,
// Focke, Secardin and Jost (2022): sweeps of growing width, each of which drops partial
// orders whose bound reaches the incumbent. An iteration is one sweep.
//
// It differs from theirs in the guide, which here comes from a relaxation of the
// instance, and in keeping one partial order for each set of jobs. No one setting of the
// guide suits all instances, so each sweep varies the last one that succeeded.
type beamSearch struct {
	board    *search.Board
	settings search.Settings
	shop     *beamShop
	beams    []*beam
	maxWidth int
}

// beam is one thread's run of sweeps.
type beam struct {
	sweep  *sweep
	random *rand.Rand
	guides [temperatures]*guide
	// fluid is at work while the recipe's guide is missing.
	fluid *fluid
	// recipe is that of the sweep at hand, and favourite the best so far.
	recipe, favourite  recipe
	running            bool
	sweeps, improvedAt int
}

func newBeamSearch(board *search.Board, settings search.Settings) (search.Engine, error) {
	shop := newBeamShop(flow.Durations(board.Instance))
	const bytesPerOperation = 128
	threads := max(1, search.Affordable(settings.Threads, 4*bytesPerOperation*int64(shop.jobs*shop.machines)))
	bytesPerNode := 2 * (9*shop.jobs + 24*shop.machines + 128)
	maxWidth := min(max(1, search.MemoryPerThread(threads)/bytesPerNode), maxBeamWidth)
	return &beamSearch{board: board, settings: settings, shop: shop, beams: make([]*beam, threads), maxWidth: maxWidth}, nil
}

func (s *beamSearch) Run(ctx context.Context, turn search.Turn) search.Outlook {
	search.Parallel(len(s.beams), func(thread int) {
		if s.beams[thread] == nil {
			random := s.settings.Random(thread)
			b := &beam{random: random, sweep: newSweep(s.shop, s.settings.Kernel, random)}
			b.favourite = usualRecipe()
			s.plan(b)
			s.beams[thread] = b
		}
		for b := s.beams[thread]; !s.settings.Exhausted(b.sweeps) && !turn.Over(ctx); {
			s.step(b)
		}
	})
	outlook := search.Done
	for _, b := range s.beams {
		switch {
		case s.settings.Exhausted(b.sweeps):
		case b.sweeps > b.improvedAt+beamGrace:
			outlook = max(outlook, search.Stalled)
		default:
			outlook = search.Working
		}
	}
	return outlook
}

func usualRecipe() recipe {
	return recipe{temperature: 3, frontShare: 0.5, early: 0.15, late: 0.25, mean: 0.05}
}

// plan picks the recipe of the next sweep: near the favourite, or now and then further
// afield from the usual one.
func (s *beamSearch) plan(b *beam) {
	r, reach := b.favourite, 0.5
	if b.random.Float64() < 0.3 {
		r, reach = usualRecipe(), 0.75
	}
	noise := func() float64 { return reach * b.random.NormFloat64() }
	vary := func(weight float64) float64 { return min(max(weight*math.Exp(noise()), 0.01), 1) }
	r.early, r.late, r.mean = vary(r.early), vary(r.late), vary(r.mean)
	r.frontShare = min(max(r.frontShare+0.3*noise(), 0.05), 0.95)
	r.temperature = min(max(r.temperature+int(math.Round(2.5*noise())), 0), temperatures-1)
	r.width = int(min(s.settings.Params["width"]*math.Pow(s.settings.Params["growth"], float64(b.sweeps)), float64(s.maxWidth)))
	b.recipe, b.running = r, false
}

// step does a piece of work that is short enough to pause after.
func (s *beamSearch) step(b *beam) {
	guide := &b.guides[b.recipe.temperature]
	switch upper := s.board.Upper(); {
	case *guide == nil && b.fluid == nil:
		b.fluid = newFluid(s.shop.unitless, coldest+temperatureStep*float64(b.recipe.temperature))
	case *guide == nil:
		*guide = b.fluid.step()
	case !b.running:
		b.sweep.start(b.recipe, *guide)
		b.fluid, b.running = nil, true
	case b.sweep.advance(int32((upper + s.shop.scale - 1) / s.shop.scale)):
		b.sweeps++
		if order := b.sweep.order(); order != nil {
			s.board.OfferOrder(order, "beam")
			b.favourite, b.improvedAt = b.recipe, b.sweeps
		}
		s.plan(b)
	}
}
