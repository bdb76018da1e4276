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

func never() bool { return false }

// basicOrWide draws a flow shop, half the time with dates, weights, setups or no-idle machines.
func basicOrWide(t *rapid.T, size shoptest.Size) *shop.Instance {
	if rapid.Bool().Draw(t, "wide") {
		return shoptest.WideFlowShop(t, size)
	}
	return shoptest.FlowShop(t, size)
}

// partialOrder draws an order that may omit jobs, and a position in it.
func partialOrder(t *rapid.T, jobs int) (order []int, from int) {
	order = shoptest.Order(t, jobs)
	order = order[rapid.IntRange(0, jobs-1).Draw(t, "omitted"):]
	return order, rapid.IntRange(0, len(order)-1).Draw(t, "from")
}

func TestMoverEqualsEarliest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := basicOrWide(t, shoptest.Size{Jobs: 12, Machines: 6})
		mover := NewMover(simd.Scalar, NewShop(inst), never)
		for range 2 {
			order, from := partialOrder(t, len(inst.Jobs))
			insertions, swaps := slices.Clone(mover.Insertions(order, from)), mover.Swaps(order, from)
			for to := range order {
				inserted, swapped := slices.Insert(slices.Delete(slices.Clone(order), from, from+1), to, order[from]), slices.Clone(order)
				swapped[from], swapped[to] = order[to], order[from]
				if insertions[to] != shoptest.PartialValue(t, inst, inserted) || swaps[to] != shoptest.PartialValue(t, inst, swapped) {
					t.Fatalf("position %d is wrong in %v or %v", to, insertions, swaps)
				}
			}
		}
	})
}

func TestVectorMoverEqualsItsTwin(t *testing.T) {
	eachVectorLevel(t, func(t *rapid.T, level simd.Level) {
		shop := NewShop(basicOrWide(t, large()))
		twin, mover := NewMover(simd.Scalar, shop, never), NewMover(level, shop, never)
		for range 3 {
			order, from := partialOrder(t, len(shop.P))
			if got, want := mover.Insertions(order, from), twin.Insertions(order, from); !slices.Equal(got, want) {
				t.Fatalf("insertions give %v, want %v", got, want)
			}
			if got, want := mover.Swaps(order, from), twin.Swaps(order, from); !slices.Equal(got, want) {
				t.Fatalf("swaps give %v, want %v", got, want)
			}
		}
	})
}

func TestNoOrderOfAVariantPassesItsHorizon(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := basicOrWide(t, shoptest.Size{Jobs: 9, Machines: 8})
		inst.Objective = shop.Makespan
		if makespan := shoptest.Value(t, inst, shoptest.Order(t, len(inst.Jobs))); makespan > NewShop(inst).Horizon() {
			t.Fatalf("makespan %d, horizon %d", makespan, NewShop(inst).Horizon())
		}
	})
}

func TestStoppedMoverKeepsTheOwnPosition(t *testing.T) {
	inst := shoptest.Load(t, "ta101")
	inst.Objective = shop.FlowTime
	order := shoptest.Identity(len(inst.Jobs))
	for _, level := range simd.Supported() {
		mover := NewMover(level, NewShop(inst), func() bool { return true })
		for _, moves := range []func([]int, int) []int64{mover.Insertions, mover.Swaps} {
			if values := moves(order, 7); values[7] != shoptest.Value(t, inst, order) || values[8] != math.MaxInt64 {
				t.Errorf("%s: %v", level, values[:9])
			}
		}
	}
}
