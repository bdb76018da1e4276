package pathweight

import (
	"context"
	"time"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// The names of the two bounds.
const (
	PathsName = "path-weights"
	pairsName = "pair-weights"
)

const (
	// BoundBuckets is the number of buckets to give NewAscent when the weights are for a bound.
	BoundBuckets  = 128
	boundUnitBits = 16
	// maxWork limits jobs² × steps, which is the work of one exact evaluation.
	maxWork = 1 << 26
	// The bound is evaluated at step firstCheck, and then whenever the steps have grown by half. The ascent ends
	// when the bound changes by less than 1/leastGain of itself, or after mostSteps.
	firstCheck, leastGain, mostSteps = 24, 20_000, 3000
)

// Work returns jobs² × steps.
func Work(inst *shop.Instance) int {
	return len(inst.Jobs) * len(inst.Jobs) * len(inst.Jobs[0].Operations)
}

// Fits reports whether the weights of a shop can be evaluated in time.
func Fits(inst *shop.Instance) bool { return Work(inst) <= maxWork }

// Scope is the shops that have weights. Where only some jobs are no-wait, the grid lets them wait.
func Scope() search.Scope {
	return search.Scope{
		Description: "flow shops whose jobs² × steps is at most 2^26",
		Models:      search.FlowShops &^ (shop.FeatureWeights | shop.FeatureTardyJobs),
		Requires:    Fits,
	}
}

// Method returns the row of the method that raises both bounds.
func Method() search.Method {
	return search.Method{
		Name: PathsName, Summary: "weights on paths through the positions, as a bound", Scope: Scope(), BoundOnly: true,
		New: func(board *search.Board, settings search.Settings) (search.Engine, error) {
			both, _ := NewEngines(board, settings)
			return both, nil
		},
	}
}

// NewEngines returns an engine that raises both bounds, and the part of that engine for the grid without pairs,
// whose weights are a certificate.
func NewEngines(board *search.Board, settings search.Settings) (both, certified search.Engine) {
	paths := &lagrangian{
		board: board, level: settings.Kernel, check: firstCheck, newGrid: NewGrid, certified: true,
		reason: "A job ends no sooner than any chain of operations that leads to it, so the cheapest placing of the jobs under weights on such chains is a bound; it is the dual of the position model's LP.",
	}
	pairs := &lagrangian{
		board: board, level: settings.Kernel, check: firstCheck, newGrid: NewPairGrid,
		reason: "The same holds for chains that cross two neighbouring jobs on the longest way through them, so the cheapest walk from job to job under such weights is a bound.",
	}
	if settings.Threads > 1 {
		return search.SideBySide{paths, pairs}, paths
	}
	return search.NewScheduler(paths, pairs), paths
}

// lagrangian is the engine of one ascent.
type lagrangian struct {
	board     *search.Board
	level     simd.Level
	certified bool
	reason    string
	// newGrid returns nil if the instance has no such grid.
	newGrid func(*shop.Instance) *Grid
	ascent  *Ascent
	// check is the step at which the weights are next judged, and last the bound at the one before.
	check      int
	last, best int64
	elapsed    time.Duration
	done       bool
}

func (l *lagrangian) Run(ctx context.Context, turn search.Turn) search.Outlook {
	for !l.done && !turn.Over(ctx) {
		began := time.Now()
		l.step(ctx)
		l.elapsed += time.Since(began)
	}
	// An ascent that is far behind will not catch up. The certified one is still worth finishing.
	if l.done || !l.certified && l.check > 4*firstCheck && l.best+l.best/30 < l.board.Lower() {
		l.ascent, l.done = nil, true
		return search.Done
	}
	return search.Working
}

func (l *lagrangian) step(ctx context.Context) {
	if l.ascent == nil {
		grid := l.newGrid(l.board.Instance)
		l.done = grid == nil
		if !l.done {
			l.ascent = NewAscent(grid, l.level, BoundBuckets)
		}
		return
	}
	if l.ascent.Steps() < l.check {
		l.ascent.Step()
		return
	}
	weights := l.ascent.Weights(boundUnitBits)
	value := weights.Bound(ctx)
	if ctx.Err() != nil {
		return // the evaluation may have been cut short, so it is repeated if the ascent goes on
	}
	bound := search.ByFormula(pairsName, value).WithProof(proof.Plain(PathsName, weights.Write))
	if l.certified {
		bound = search.ByCertificate(PathsName, value, weights.proof)
	}
	bound.Reason, bound.Elapsed = l.reason, l.elapsed
	l.board.Raise(bound)
	// Early on, the bound may well fall from one check to the next.
	settled := l.check > 8*firstCheck && max(value-l.last, l.last-value) <= value/leastGain
	l.last, l.best, l.check = value, max(l.best, value), l.check*3/2
	l.done = settled || l.check > mostSteps
}
