package heuristics

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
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
	// On a large shop, the first sweeps gain far more than local search can.
	firstSweeps = 2
	// From longOrder jobs on, the sweeps start from other settings.
	longOrder = 100
)

// isLarge reports whether a descent by insertions takes longer than a sweep, unless it has
// Taillard's acceleration.
func isLarge(inst *shop.Instance) bool {
	return math.Pow(float64(len(inst.Jobs)), 3)*float64(len(inst.Jobs[0].Operations)) > 1e8
}

// beamSearch is iterative beam search, after Libralesso, Focke, Secardin and Jost (2022). An iteration is a sweep:
// one beam search from the root to the leaves, wider than the last. On a plain flow shop it fixes jobs at both
// ends, and drops partial orders whose bound reaches the incumbent.
//
// It differs from their method in the guide, the function that ranks partial orders, which here comes from a
// Lagrangian relaxation. It also keeps only one partial order for each set of jobs. No one setting of the guide
// suits all instances, so each sweep varies the settings of the best sweep so far.
type beamSearch struct {
	board    *search.Board
	settings search.Settings
	shop     *beamShop
	beams    []*beam
	maxWidth int
	usual    sweepSettings
	// jobTemperatures smooth the placing of the jobs, in the guides of even and of odd index.
	jobTemperatures [2]float64
}

// sweep is one beam search from the root to the leaves, a layer for each job.
type sweep interface {
	start(r sweepSettings, g *guide, incumbent *shop.Schedule)
	// advance does a little work, and reports whether the sweep has ended. It may drop partial
	// orders whose bound reaches limit.
	advance(limit int32) bool
	// order returns the best order of a sweep that has ended, or nil if it dropped all.
	order() []int
}

// sweepSettings is how one sweep runs.
type sweepSettings struct {
	width       int
	temperature int // an index into the guides
	// A score is the guide's estimate, plus mean times the mean machine's idle time.
	mean float64
	// In a two-way sweep, frontShare is the part of the jobs that are fixed at the front. The
	// one-machine bound counts as well, with a weight that goes from early to late with the depth.
	frontShare, early, late float64
}

// beam is one thread's run of sweeps.
type beam struct {
	sweep sweep
	// polisher, unless it is nil, improves the order of each sweep.
	polisher *inserter
	random   *rand.Rand
	guides   [temperatures]*guide
	// ascent is at work while the sweep's guide is missing.
	ascent *pathweight.Ascent
	// current has the settings of the sweep at hand, and favourite those of the best order so far.
	current, favourite sweepSettings
	running            bool
	grid               *kernel.Grid
	best               int64
	// improvedAt is the sweep that found best, and leadAt the last that improved the incumbent.
	sweeps, improvedAt, leadAt int
}

func newBeamSearch(board *search.Board, settings search.Settings) (search.Engine, error) {
	shop := newBeamShop(board.Instance)
	const bytesPerOperation = 512
	threads := max(1, search.Affordable(settings.Threads, bytesPerOperation*int64(shop.jobs*shop.steps)))
	bytesPerNode := 2 * (9*shop.jobs + 8*max(3, shop.Memory())*shop.steps + 128)
	maxWidth := min(max(1, search.MemoryPerThread(threads)/bytesPerNode), maxBeamWidth)
	s := &beamSearch{
		board: board, settings: settings, shop: shop, beams: make([]*beam, threads), maxWidth: maxWidth,
		usual: sweepSettings{temperature: 3, mean: 0.3}, jobTemperatures: [2]float64{0.03, 0.03},
	}
	switch {
	case flowshop.IsPlain(board.Instance):
		s.usual, s.jobTemperatures = sweepSettings{temperature: 3, mean: 0.05, frontShare: 0.5, early: 0.15, late: 0.25}, [2]float64{0.07, 0.07}
	case shop.jobs >= longOrder:
		// Long orders mostly do better with prices that move slowly, and with more weight on idle time.
		s.usual.mean, s.jobTemperatures[1] = min(max(float64(shop.jobs)/500, s.usual.mean), 1), 0.003
	}
	return s, nil
}

func (s *beamSearch) newBeam(ctx context.Context, random *rand.Rand) *beam {
	inst, level := s.board.Instance, s.settings.Kernel
	b := &beam{random: random, favourite: s.usual, grid: kernel.NewGrid(kernel.NewShop(inst)), best: math.MaxInt64}
	if flowshop.IsPlain(inst) {
		b.sweep = newTwoWaySweep(s.shop, level, random)
	} else {
		b.sweep = newPrefixSweep(s.shop, level, random)
		if !isLarge(inst) {
			b.polisher = &inserter{Inserter: flowshop.NewInserter(ctx, inst, level), random: random}
		}
	}
	s.plan(b)
	return b
}

func (s *beamSearch) Run(ctx context.Context, turn search.Turn) search.Outlook {
	search.Parallel(len(s.beams), func(thread int) {
		if s.beams[thread] == nil {
			s.beams[thread] = s.newBeam(ctx, s.settings.Random(thread))
		}
		for b := s.beams[thread]; !s.settings.Exhausted(b.sweeps) && !turn.Over(ctx); {
			s.step(ctx, b)
		}
	})
	outlook := search.Done
	for _, b := range s.beams {
		switch {
		case s.settings.Exhausted(b.sweeps):
		case b.sweeps > b.leadAt+2*beamGrace:
			outlook = max(outlook, search.Dormant)
		case b.sweeps > b.improvedAt+beamGrace:
			outlook = max(outlook, search.Stalled)
		case b.sweeps < firstSweeps && isLarge(s.board.Instance):
			outlook = search.Promising
		default:
			outlook = max(outlook, search.Working)
		}
	}
	return outlook
}

// plan picks the settings of the next sweep: near the favourite, or now and then further
// afield from the usual one.
func (s *beamSearch) plan(b *beam) {
	r, reach := b.favourite, 0.5
	if b.random.Float64() < 0.3 {
		r, reach = s.usual, 0.75
	}
	noise := func() float64 { return reach * b.random.NormFloat64() }
	vary := func(weight float64) float64 { return min(max(weight*math.Exp(noise()), 0.01), 1) }
	r.early, r.late, r.mean = vary(r.early), vary(r.late), vary(r.mean)
	r.frontShare = min(max(r.frontShare+0.3*noise(), 0.05), 0.95)
	r.temperature = min(max(r.temperature+int(math.Round(2.5*noise())), 0), temperatures-1)
	r.width = int(min(s.settings.Params["width"]*math.Pow(s.settings.Params["growth"], float64(b.sweeps)), float64(s.maxWidth)))
	b.current, b.running = r, false
}

// step does a piece of work that is short enough to pause after.
func (s *beamSearch) step(ctx context.Context, b *beam) {
	g := &b.guides[b.current.temperature]
	switch upper := s.board.Upper(); {
	case *g == nil && b.ascent == nil:
		b.ascent = pathweight.NewAscent(s.shop.grid, s.settings.Kernel, guideBuckets)
	case *g == nil:
		if b.ascent.Smooth(coldest+temperatureStep*float64(b.current.temperature), s.jobTemperatures[b.current.temperature%2]) {
			weights := b.ascent.Weights(guideBits)
			*g = &guide{weights, weights.Cuts()}
		}
	case !b.running:
		incumbent, _ := s.board.Incumbent()
		b.sweep.start(b.current, *g, incumbent)
		b.ascent, b.running = nil, true
	case b.sweep.advance(int32((upper + s.shop.scale - 1) / s.shop.scale)):
		b.sweeps++
		if order := b.sweep.order(); order != nil {
			s.finish(ctx, b, order)
		}
		s.plan(b)
	}
}

// finish offers the order of a sweep, and keeps its settings if it is this thread's best.
func (s *beamSearch) finish(ctx context.Context, b *beam, order []int) {
	value := b.grid.Value(order, 0)
	if b.polisher != nil {
		value = b.polisher.descend(ctx, order, value)
	}
	if value < s.board.Upper() {
		b.leadAt = b.sweeps
	}
	if value < b.best {
		b.favourite, b.improvedAt, b.best = b.current, b.sweeps, value
	}
	s.board.OfferValued(order, value, "beam")
}
