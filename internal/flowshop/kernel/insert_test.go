package kernel

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

func plainOrBlocking(t *rapid.T, p [][]int64) *shop.Instance {
	if rapid.Bool().Draw(t, "blocking") {
		return shoptest.Buffered(shop.NewFlowShop(p), 0)
	}
	return shop.NewFlowShop(p)
}

func TestPlainInserterEqualsFullEvaluation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := shoptest.Durations(t, shoptest.Size{Jobs: 9, Machines: 5})
		order, from := shoptest.Order(t, len(p)), rapid.IntRange(0, len(p)-1).Draw(t, "from")
		inst := plainOrBlocking(t, p)
		inserter := NewInserter(simd.Scalar, NewShop(inst))
		inserter.Try(order, []int{from})
		var want []int64
		for position := range order {
			moved := slices.Insert(slices.Delete(slices.Clone(order), from, from+1), position, order[from])
			want = append(want, shoptest.Value(t, inst, moved))
			if got := inserter.Value(0, position); got != want[position] {
				t.Fatalf("position %d gives %d, want %d", position, got, want[position])
			}
		}
		if got := inserter.Best(0); got != slices.Min(want) {
			t.Fatalf("the best of %v is not %d", want, got)
		}
	})
}

func TestVectorInserterEqualsItsTwin(t *testing.T) {
	eachVectorLevel(t, func(t *rapid.T, level simd.Level) {
		p := shoptest.Durations(t, large())
		view := NewShop(plainOrBlocking(t, p))
		twin, inserter := NewInserter(simd.Scalar, view), NewInserter(level, view)
		for _, length := range []int{len(p), rapid.IntRange(1, len(p)).Draw(t, "length"), len(p)} {
			order := shoptest.Order(t, len(p))[:length]
			lanes := max(1, inserter.Lanes()-rapid.IntRange(0, inserter.Lanes()).Draw(t, "idle lanes"))
			from := rapid.SliceOfN(rapid.IntRange(0, length-1), lanes, lanes).Draw(t, "from")
			inserter.Try(order, from)
			for lane := range from {
				twin.Try(order, from[lane:lane+1])
				if got, want := inserter.Best(lane), twin.Best(0); got != want {
					t.Fatalf("lane %d: best %d, want %d", lane, got, want)
				}
				for position := range order {
					if got, want := inserter.Value(lane, position), twin.Value(0, position); got != want {
						t.Fatalf("lane %d, position %d: %d, want %d", lane, position, got, want)
					}
				}
			}
		}
	})
}

func TestInsertersWithDatesSetupsOrNoIdleMachinesEqualFullEvaluation(t *testing.T) {
	check := func(t *rapid.T, level simd.Level) {
		inst := shoptest.Widen(t, shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 9, Machines: 6}))
		inst.Objective = rapid.SampledFrom([]shop.Objective{shop.Makespan, shop.MaxTardiness}).Draw(t, "maximum")
		if !NewShop(inst).Accelerated() {
			inst.Objective = shop.Makespan
			for j := range inst.Jobs {
				inst.Jobs[j].Release = 0
			}
			for i := range inst.Machines {
				inst.Machines[i].Setups = nil
			}
		}
		inserter := NewInserter(level, NewShop(inst))
		for range 2 {
			order, _ := partialOrder(t, len(inst.Jobs))
			from := rapid.SliceOfN(rapid.IntRange(0, len(order)-1), 1, min(3, inserter.Lanes())).Draw(t, "lanes")
			inserter.Try(order, from)
			for lane, own := range from {
				var want []int64
				for to := range order {
					want = append(want, shoptest.PartialValue(t, inst, slices.Insert(slices.Delete(slices.Clone(order), own, own+1), to, order[own])))
					if got := inserter.Value(lane, to); got != want[to] {
						t.Fatalf("lane %d, position %d: %d, want %d", lane, to, got, want[to])
					}
				}
				if got := inserter.Best(lane); got != slices.Min(want) {
					t.Fatalf("the best of %v is not %d", want, got)
				}
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) { check(t, simd.Scalar) })
	eachVectorLevel(t, check)
}
