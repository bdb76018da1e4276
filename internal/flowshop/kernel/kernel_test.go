package kernel

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// large spans several blocks at every lane width.
func large() shoptest.Size { return shoptest.Size{Jobs: 70, Machines: 7} }

// eachVectorLevel runs a property once for each vector level, and says which it must skip.
func eachVectorLevel(t *testing.T, property func(*rapid.T, simd.Level)) {
	t.Helper()
	for _, level := range []simd.Level{simd.AVX2, simd.AVX512} {
		t.Run(string(level), func(t *testing.T) {
			if !slices.Contains(simd.Supported(), level) {
				t.Skipf("this processor has no %s", level)
			}
			rapid.Check(t, func(t *rapid.T) { property(t, level) })
		})
	}
}

func TestNoOrderPassesTheHorizon(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := shoptest.Durations(t, shoptest.Size{Jobs: 5, Machines: 5})
		inst := shop.NewFlowShop(p)
		for order := range shoptest.Permutations(len(p)) {
			if makespan := shoptest.Value(t, inst, order); makespan > plainHorizon(p) {
				t.Fatalf("order %v takes %d, the horizon is %d", order, makespan, plainHorizon(p))
			}
		}
	})
}

func TestLanesAreUsedUpToTheirLastValue(t *testing.T) {
	for total, bits := range map[int64]int{math.MaxUint16: 16, math.MaxUint16 + 1: 32, math.MaxUint32: 32, math.MaxUint32 + 1: 64} {
		p := [][]int64{{total - 5}, {5}}
		if got := laneBits(simd.AVX2, p); got != bits {
			t.Errorf("horizon %d: %d-bit lanes, want %d", total, got, bits)
		}
		for _, level := range simd.Supported() {
			tree := NewTree(level, p)
			if children := tree.Root(math.MaxInt64, nil); len(children) != 2 || children[0].Bound != total {
				t.Errorf("%s, horizon %d: children %v", level, total, children)
			}
			if children := tree.Root(total, nil); len(children) != 0 {
				t.Errorf("%s, horizon %d: children %v at the limit", level, total, children)
			}
			inserter := NewInserter(level, NewShop(shop.NewFlowShop(p)))
			inserter.Try([]int{0, 1}, []int{0})
			if inserter.Best(0) != total {
				t.Errorf("%s, horizon %d: insertion gives %d", level, total, inserter.Best(0))
			}
		}
	}
}
