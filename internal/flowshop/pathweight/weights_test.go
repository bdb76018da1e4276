package pathweight

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// drawWeights stops an ascent anywhere, or replaces its flow by noise: all weights must be valid.
func drawWeights(t *rapid.T, inst *shop.Instance) *Weights {
	grid := NewGrid(inst)
	if len(inst.Jobs) > 1 && rapid.Bool().Draw(t, "pairs") {
		grid = NewPairGrid(inst)
	}
	ascent := NewAscent(grid, rapid.SampledFrom(simd.Supported()).Draw(t, "kernel"), rapid.IntRange(1, 9).Draw(t, "buckets"))
	for range rapid.SampledFrom([]int{0, 3, 150}).Draw(t, "steps") {
		ascent.Step()
	}
	if rapid.IntRange(0, 3).Draw(t, "noise") == 0 {
		ascent.flow = rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0, 1, 3, math.NaN()}), len(grid.arcs), len(grid.arcs)).Draw(t, "flow")
	}
	return ascent.Weights(rapid.SampledFrom([]int{0, 10, 16}).Draw(t, "bits"))
}

func TestNoBoundPassesTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.FlowShop(t, shoptest.Size{Jobs: 6, Machines: 6})
		if bound, optimum := drawWeights(t, inst).Bound(context.Background()), shoptest.Optimum(t, inst); bound > optimum {
			t.Fatalf("bound %d, optimum %d", bound, optimum)
		}
	})
}

// costAfter returns what the positions after k cost in an order.
func costAfter(w *Weights, order []int, k int) (total int64) {
	costs := make([]int64, len(order)*len(order))
	for k++; k < len(order); k++ {
		w.pairCosts(k, costs)
		total += costs[order[k-1]*len(order)+order[k]]
	}
	return total
}

func TestEveryCutBoundsItsOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.FlowShop(t, shoptest.Size{Jobs: 9, Machines: 7})
		if inst.Levels > 1 {
			return
		}
		w, order, steps := drawWeights(t, inst), shoptest.Order(t, len(inst.Jobs)), len(inst.Machines)
		schedule, _ := inst.Earliest(order)
		toGo := w.ToGo(context.Background())
		var ends int64
		for k, cut := range w.Cuts() {
			later, total := costAfter(w, order, k), w.Unit*ends
			for s, weight := range cut.Own {
				total += weight * schedule.Times[order[k]][s].Leave
			}
			for _, passing := range cut.Earlier {
				total += passing.Weight * schedule.Times[order[k-passing.Back]][passing.Step].Leave
			}
			least := toGo[k][order[k]]
			for _, j := range order[k+1:] {
				least += w.Price[j]
			}
			if value := w.Unit * inst.Value(schedule); total+later > value || least > later || k == len(order)-1 && total != value {
				t.Fatalf("position %d: cut %d, later %d, at least %d, value %d", k, total, later, least, value)
			}
			if inst.Objective.IsSum() {
				ends += schedule.Times[order[k]][steps-1].End
			}
		}
	})
}

func fill(w *Weights) *Subsets {
	s := NewSubsets(w)
	for !s.Ready() {
		s.Fill()
	}
	return s
}

func TestSubsetsEqualEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// More jobs than a slab has bits, so that the layers matter.
		inst := shoptest.FlowShop(t, shoptest.Size{Jobs: slabBits + 2, Machines: 3})
		w, order := drawWeights(t, inst), shoptest.Order(t, len(inst.Jobs))
		k := max(0, len(order)-1-rapid.IntRange(0, 4).Draw(t, "later"))
		var set uint64
		for _, j := range order[k:] {
			set |= 1 << j
		}
		want, later := int64(math.MaxInt64), slices.Clone(order[k+1:])
		for permutation := range shoptest.Permutations(len(later)) {
			for at, from := range permutation {
				order[k+1+at] = later[from]
			}
			want = min(want, costAfter(w, order, k))
		}
		s := fill(w)
		if got := int64(s.After(set)[order[k]]) << s.Shift; got > want || want-got > int64(len(later))*(1<<s.Shift-1) {
			t.Fatalf("the table has %d, enumeration %d", got, want)
		}
	})
}

// The optima of the position LPs are HiGHS's.
func TestAscentReachesThePositionLP(t *testing.T) {
	for _, c := range []struct {
		name   string
		places int
		lp     int64
	}{{"ta001", 1, 13412}, {"ta011", 2, 18818}, {"ta031", 1, 62728}} {
		inst := shoptest.Buffered(shoptest.Load(t, c.name), c.places)
		inst.Objective = shop.FlowTime
		bound := func(g *Grid) int64 {
			ascent := NewAscent(g, simd.Scalar, 50)
			for range 500 {
				ascent.Step()
			}
			return ascent.Weights(16).Bound(t.Context())
		}
		if got := bound(NewGrid(inst)); got > c.lp || got < c.lp-c.lp/1000 {
			t.Errorf("%s: bound %d, LP %d", c.name, got, c.lp)
		}
		if len(inst.Jobs) == 20 && bound(NewPairGrid(inst)) < c.lp+c.lp/100 {
			t.Errorf("%s: pairs add less than 1 %% to the LP", c.name)
		}
	}
}
