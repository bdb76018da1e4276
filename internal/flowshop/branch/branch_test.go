package branch

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/simd"
)

// Sharing, pausing and writing out the open nodes must lose no node and visit none twice. Below the optimum nothing
// improves, so the size of a pass is fixed.
func TestWorkersVisitEveryNodeOnce(t *testing.T) {
	inst := shoptest.Load(t, "ta020")
	nodes := func(threads int, turn time.Duration) (total int64) {
		board, ctx := search.NewBoard(t.Context(), inst, nil)
		board.OfferOrder(shoptest.Identity(len(inst.Jobs)), "test")
		level, _ := simd.Choose()
		engine, err := newBranchAndBound(board, search.Settings{Threads: threads, Kernel: level})
		if err != nil {
			t.Fatal(err)
		}
		b := engine.(*branchAndBound)
		b.ready(ctx, search.Turn{})
		b.Assign(search.Subproblems{{}})
		for explored := (search.Explored{}); !explored.Done; total += explored.Nodes {
			explored = b.Explore(ctx, search.Turn{End: time.Now().Add(turn)}, 1580, math.MaxInt64)
			if turn > 0 {
				b.Assign(b.Open(1))
			}
		}
		return total
	}
	want := nodes(1, time.Hour)
	for _, threads := range []int{1, 2, 3, 16} {
		for _, turn := range []time.Duration{0, 200 * time.Microsecond, time.Hour} {
			if got := nodes(threads, turn); got != want || want < 50_000 {
				t.Errorf("%d threads in turns of %v visit %d nodes, want %d", threads, turn, got, want)
			}
		}
	}
}

func TestBoundRisesToThePublishedOptimum(t *testing.T) {
	for name, optimum := range map[string]int64{"ta013": 1496, "ta014": 1377, "ta033": 2621, "ta041": 2991} {
		for _, level := range simd.Supported() {
			r := searchtest.Run(t, Method(), shoptest.Load(t, name), search.Settings{Threads: 3, Kernel: level}, 300*time.Microsecond)
			searchtest.Proves(t, r, optimum)
			steps := map[int64]bool{}
			for _, improvement := range r.Improvements {
				steps[improvement.LowerBound] = true
			}
			if len(steps) < 4 {
				t.Errorf("%s: the bound took only the values %v", name, steps)
			}
		}
	}
}

// However the tree grows, the threshold must reach the top, at a modest cost over the last pass.
func TestThresholdsOnModelTrees(t *testing.T) {
	const lower, upper, last = 1000, 2000, 1e9
	for name, c := range map[string]struct {
		exponent func(x float64) float64
		cost     float64
	}{
		"exponential": {func(x float64) float64 { return x }, 1.25},
		"concave":     {math.Sqrt, 1.25},
		"sudden":      {func(x float64) float64 { return max(0, 10*x-9) }, 2},
	} {
		l := Thresholds()
		total, passes := 0.0, 0
		for proved := int64(lower); proved < upper; passes++ {
			r := l.Next(proved, upper, time.Hour, time.Hour)
			if r.Threshold <= proved || r.Threshold > upper || passes > 100 {
				t.Fatalf("%s: pass %d has threshold %d after %d", name, passes, r.Threshold, proved)
			}
			nodes := int64(math.Pow(last, c.exponent(float64(r.Threshold-lower)/(upper-lower))))
			if nodes > r.NodeLimit {
				nodes = r.NodeLimit
				l.Abandoned(r.Threshold, nodes)
			} else {
				l.Finished(r.Threshold, nodes)
				proved = r.Threshold
			}
			total += float64(nodes)
		}
		if total > c.cost*last {
			t.Errorf("%s: all passes cost %.2f times the last", name, total/last)
		}
	}
}

// An abandoned pass leaves prefixes in the dominance table whose subtrees it never searched.
func TestARetriedPassIsNotCutByAnAbandonedOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.CrowdedFlowShop(t, 7)
		optimum := shoptest.Optimum(t, inst)
		board, _ := search.NewBoard(t.Context(), inst, nil)
		engine, _ := newBranchAndBound(board, search.Settings{Threads: 1, Kernel: searchtest.Settings(t).Kernel})
		b, whole := engine.(*branchAndBound), search.Turn{End: time.Now().Add(time.Hour)}
		b.ready(t.Context(), whole)
		for _, w := range b.workers {
			w.stride = 1
		}
		for _, limit := range []int64{0, 1, 2, 3, math.MaxInt64} {
			b.Forget()
			b.Assign(search.Subproblems{{}})
			if done := b.Explore(t.Context(), whole, optimum+1, limit).Done; done != (limit > 3) {
				t.Fatalf("a pass of up to %d nodes is done: %v", limit, done)
			}
		}
		if board.Upper() != optimum {
			t.Fatalf("schedule %d, but the optimum is %d", board.Upper(), optimum)
		}
	})
}

func TestSamplesEstimateTheSizeOfAPass(t *testing.T) {
	inst, threshold, root := shoptest.Load(t, "ta020"), int64(1585), search.Subproblems{{}}
	board, ctx := search.NewBoard(t.Context(), inst, nil)
	engine, _ := newBranchAndBound(board, search.Settings{Threads: 1, Kernel: simd.Supported()[0]})
	b, whole := engine.(*branchAndBound), search.Turn{End: time.Now().Add(time.Hour)}
	b.ready(ctx, whole)
	b.Assign(root)
	first := float64(b.Explore(ctx, whole, threshold, 20_000).Nodes)
	open := b.Open(1)
	rest := float64(b.Explore(ctx, whole, threshold, math.MaxInt64).Nodes)
	for _, c := range []struct {
		open         search.Subproblems
		width        int
		want, within float64
	}{{root, math.MaxInt32, first + rest, 0}, {open, math.MaxInt32, rest, 0}, {root, 3000, first + rest, 0.2}} {
		s := sampler{newCursor(b.samplingTree(), len(inst.Jobs)), c.width, rand.New(rand.NewPCG(1, 1))}
		if got := s.size(c.open, threshold); math.Abs(got-c.want) > c.within*c.want {
			t.Errorf("samples of %d give %v nodes, and there are %v", c.width, got, c.want)
		}
	}
}

func TestWeightsAreRestoredOnlyIfTheyAreWholePaths(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.CrowdedFlowShop(t, 6)
		plan, _, _ := growPlan(inst, simd.Supported()[0], time.Hour)
		stored := plan.weights.Store()
		if got, want := stored.Weights(inst).Bound(t.Context()), plan.weights.Bound(t.Context()); got != want {
			t.Fatalf("the bound %d has become %d", want, got)
		}
		stored.Flow[rapid.IntRange(0, len(stored.Flow)-1).Draw(t, "arc")]++
		if stored.Weights(inst) != nil {
			t.Fatal("a path too many was taken")
		}
	})
}
