package branch

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/jobshop/capacity"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// prefixPlan is what the prefix trees or cost trees of all threads share: chiefly the Lagrangian multipliers,
// which are found once at the root, and the tables that follow from them. It is made in stages, between which a
// turn can end.
type prefixPlan struct {
	inst    *shop.Instance
	shop    *kernel.Shop
	level   simd.Level
	threads int
	memory  int
	// keeper is nil unless there is a checkpoint.
	keeper search.Keeper
	// shortest[i][k] is the sum of the k shortest durations on machine i.
	shortest [][]int64
	// largest is above every score, and fits the trees' type of time.
	largest int64

	ascent *pathweight.Ascent
	// The ascent ends after this many steps, or once its budget is spent.
	steps   int
	budget  time.Duration
	weights *pathweight.Weights
	cuts    []pathweight.Cut
	toGo    [][]int64
	// subsets replaces toGo, unless it is nil.
	subsets  *pathweight.Subsets
	unitBits int

	// hasWeights is false for the objectives that package pathweight does not model. A shop that is not basic has
	// further bounds: for a sum, the prices on machine time that pricing finds, and for a maximum, the one-machine
	// bound on tails.
	hasWeights bool
	pricing    *capacity.Ascent
	prices     *capacity.Prices
	tails      [][]tailedJob
}

const (
	// The unit of the weights is the largest power of two in this range that keeps the scores within 32 bits.
	fewestUnitBits, mostUnitBits = 7, 14
	// The ascent may take 1/ascentPart of the time, and takes at least fewestSteps steps. With pairs, a step takes
	// about pairPace*jobs³.
	ascentPart, fewestSteps, pairPace = 4, 100, 8 * time.Nanosecond
	// subsetPace is about what the table of subsets takes, in all threads, for each set and pair of jobs.
	subsetPace = time.Nanosecond
)

func newPrefixPlan(inst *shop.Instance, level simd.Level, threads int) *prefixPlan {
	view := kernel.NewShop(inst)
	p := &prefixPlan{inst: inst, shop: view, level: level, threads: threads, memory: view.Memory(), hasWeights: pathweight.Scope().Covers(inst)}
	if !view.Basic() && !view.Sum {
		p.tails = sortedTails(view)
	}
	for i := range view.Lags {
		sums := []int64{0}
		for _, row := range view.P {
			sums = append(sums, row[i])
		}
		slices.Sort(sums)
		for k := range view.P {
			sums[k+1] += sums[k]
		}
		p.shortest = append(p.shortest, sums)
	}
	return p
}

// prefixTreeBytes estimates the memory of a tree that has been to its full depth, with its plan.
func prefixTreeBytes(inst *shop.Instance) int64 {
	jobs, machines := int64(len(inst.Jobs)), int64(len(inst.Machines))
	return 24*jobs*jobs + 256*jobs*machines
}

// buildTrees returns the trees, and what to call before each pass. It returns no trees if the turn
// ends first, and then goes on at the next call.
func (p *prefixPlan) buildTrees(ctx context.Context, turn search.Turn) ([]kernel.Tree, func()) {
	if p.pricing != nil {
		if p.pricing.Run(ctx, turn) != search.Done {
			return nil, nil
		}
		p.prices, p.pricing = p.pricing.Prices(), nil
		p.prices.ArrangeBySteps(len(p.shop.Lags))
	}
	if p.hasWeights && p.toGo == nil && !p.weigh(ctx, turn) {
		return nil, nil
	}
	for p.subsets != nil && !p.subsets.Ready() {
		if turn.Over(ctx) {
			return nil, nil
		}
		search.Parallel(p.threads, func(int) {
			for p.subsets.Fill() && !turn.Over(ctx) {
				continue
			}
		})
	}
	if p.shop.Basic() && p.fits32Bits(p.weights.Unit) {
		p.largest = math.MaxInt32
		return newTrees(p, p.tree32)
	}
	p.largest = math.MaxInt64
	return newTrees(p, p.tree64)
}

// fits32Bits reports whether weights of this unit keep the trees' numbers within 32 bits.
func (p *prefixPlan) fits32Bits(unit int64) bool {
	// A score weighs times by a unit for each counted end, and a state is at most twice that.
	counted := int64(1)
	if p.shop.Sum {
		counted = int64(len(p.shop.P))
	}
	return p.shop.Basic() && p.shop.Horizon() < math.MaxInt32/(2*counted*max(unit, 2))
}

// weighsPairs reports whether a plan with the given time left uses pathweight.NewPairGrid, if that fits the
// memory.
func weighsPairs(view *kernel.Shop, left time.Duration) bool {
	// With buffers, the makespan of many jobs is near the LP's, which weights on single rules reach more exactly.
	const manyJobs = 60
	jobs := len(view.P)
	return jobs <= manyJobs || (view.Sum || view.Setups != nil || slices.Contains(view.Lags, 1)) &&
		float64(fewestSteps*pairPace)*math.Pow(float64(jobs), 3) < float64(left/ascentPart)
}

// WeighsPairs reports whether branch and bound, with the given time left, finds the weights on pairs itself. Its
// bound then passes the pair-weights bound, so that need not be run beside it.
func WeighsPairs(inst *shop.Instance, left time.Duration) bool {
	return pathweight.Scope().Covers(inst) && !flowshop.IsPlain(inst) && inst.Features()&(shop.FeatureLevels|shop.FeatureNoIdle) == 0 &&
		weighsPairs(kernel.NewShop(inst), left)
}

// Prices reports whether the search finds capacity prices itself.
func Prices(inst *shop.Instance) bool {
	return inst.Shop == shop.FlowShop && inst.Features()&(shop.FeatureLevels|shop.FeatureNoIdle) == 0 && pathweight.Fits(inst) && capacity.Method().Scope.Covers(inst)
}

// dominates reports whether the trees use a dominance table, which they do if a set of jobs fits its 64-bit key.
func (p *prefixPlan) dominates() bool {
	return len(p.shop.P) <= maxDominanceJobs && (p.shop.Setups == nil || len(p.shop.P) <= lastJobShift)
}

// join takes the weights from a checkpoint, and has new ones saved once. Prices raise the board's bound as they are found.
func (p *prefixPlan) join(board *search.Board) {
	if Prices(p.inst) {
		p.pricing = capacity.NewAscent(board)
	}
	p.keeper = board.Keeper
	var stored *pathweight.Stored
	stored = search.Recall(board, branchName, func() *pathweight.Stored {
		if stored != nil || p.weights == nil {
			return nil
		}
		stored = p.weights.Store()
		return stored
	})
	if stored != nil {
		p.weights = stored.Weights(p.inst) // if they do not fit, it finds others
	}
}

// weigh finds the weights and what follows from them, and reports whether that is done.
func (p *prefixPlan) weigh(ctx context.Context, turn search.Turn) bool {
	if p.weights == nil && !p.ascend(ctx, turn) {
		return false
	}
	p.cuts, p.toGo, p.unitBits = p.weights.Cuts(), p.weights.ToGo(ctx), bits.TrailingZeros64(uint64(p.weights.Unit))
	if p.toGo == nil {
		return false
	}
	jobs := len(p.shop.P)
	if jobs <= pathweight.MaxSubsetJobs && int64(4*jobs)<<jobs <= search.EngineMemory()/8*3 &&
		subsetPace*time.Duration(jobs*jobs<<jobs/p.threads) < turn.Left/4 {
		p.subsets = pathweight.NewSubsets(p.weights)
	}
	return true
}

// ascend runs the Lagrangian ascent, and reports whether it has ended.
func (p *prefixPlan) ascend(ctx context.Context, turn search.Turn) bool {
	jobs := len(p.shop.P)
	if p.ascent == nil {
		var grid *pathweight.Grid
		if weighsPairs(p.shop, turn.Left) {
			grid = pathweight.NewPairGrid(p.inst)
		}
		// A small tree is searched sooner than its weights are refined, and those on single rules settle early.
		p.steps = min(jobs*jobs/2, 10*jobs, 1000)
		if grid == nil {
			grid, p.steps = pathweight.NewGrid(p.inst), min(p.steps, 300)
		}
		p.ascent = pathweight.NewAscent(grid, p.level, pathweight.BoundBuckets)
		p.ascent.SetThreads(p.threads)
		if jobs <= pathweight.MaxSubsetJobs {
			// Here a proof is within reach, so the deep nodes matter more than the root.
			p.ascent.AdvanceDueDates(search.Length(p.inst.Jobs[search.ByLength(p.inst, 1)[jobs/2]]) * 2 / 3)
		}
		p.budget = turn.Left / ascentPart
	}
	for p.ascent.Steps() <= p.steps && (p.budget > 0 || p.ascent.Steps() < fewestSteps) {
		began := time.Now()
		p.ascent.Step()
		p.budget -= time.Since(began)
		if turn.Over(ctx) {
			return false
		}
	}
	unitBits := mostUnitBits
	for p.fits32Bits(1<<fewestUnitBits) && !p.fits32Bits(1<<unitBits) {
		unitBits--
	}
	p.weights, p.ascent = p.ascent.Weights(unitBits), nil
	return true
}

// largestEntry is about the most that a state of the dominance table holds.
func (p *prefixPlan) largestEntry() float64 {
	if !p.shop.Sum {
		return float64(p.shop.Horizon())
	}
	return float64(p.shop.Horizon()) * max(1, search.MeanRate(p.inst)*float64(len(p.shop.P)))
}
