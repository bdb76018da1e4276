package flowshop_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// checkInserter tries two partial orders, and holds each value against the earliest schedule of the moved order.
func checkInserter(t *rapid.T, inst *shop.Instance, inserter kernel.Inserter) {
	for range 2 {
		order := shoptest.Order(t, len(inst.Jobs))
		order = order[rapid.IntRange(0, len(order)-1).Draw(t, "omitted"):]
		from := rapid.SliceOfN(rapid.IntRange(0, len(order)-1), 1, min(3, inserter.Lanes())).Draw(t, "from")
		inserter.Try(order, from)
		for lane, own := range from {
			var want []int64
			for position := range order {
				want = append(want, shoptest.PartialValue(t, inst, slices.Insert(slices.Delete(slices.Clone(order), own, own+1), position, order[own])))
				if got := inserter.Value(lane, position); got != want[position] {
					t.Fatalf("lane %d, position %d: %d, want %d", lane, position, got, want[position])
				}
			}
			if got := inserter.Best(lane); got != slices.Min(want) {
				t.Fatalf("the best of %v is not %d", want, got)
			}
		}
	}
}

func TestInserterEqualsEarliestOnEveryFlowShop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.FlowShop(t, shoptest.Size{Jobs: 20, Machines: 6})
		if rapid.IntRange(0, 3).Draw(t, "blocking") == 0 {
			inst = shoptest.Buffered(shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 20, Machines: 6}), 0)
		}
		checkInserter(t, inst, flowshop.NewInserter(context.Background(), inst, rapid.SampledFrom(simd.Supported()).Draw(t, "kernel")))
	})
}

func TestPlainInserterEqualsFullEvaluation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 9, Machines: 5})
		if rapid.Bool().Draw(t, "blocking") {
			shoptest.Buffered(inst, 0)
		}
		checkInserter(t, inst, kernel.NewInserter(simd.Scalar, kernel.NewShop(inst)))
	})
}

func TestInsertersWithDatesSetupsOrNoIdleMachinesEqualFullEvaluation(t *testing.T) {
	for _, level := range simd.Supported() {
		rapid.Check(t, func(t *rapid.T) {
			inst := shoptest.Widen(t, shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 9, Machines: 6}))
			inst.Objective = rapid.SampledFrom([]shop.Objective{shop.Makespan, shop.MaxTardiness}).Draw(t, "maximum")
			if !kernel.NewShop(inst).Accelerated() {
				inst.Objective = shop.Makespan
				for j := range inst.Jobs {
					inst.Jobs[j].Release = 0
				}
				for i := range inst.Machines {
					inst.Machines[i].Setups = nil
				}
			}
			checkInserter(t, inst, kernel.NewInserter(level, kernel.NewShop(inst)))
		})
	}
}

func TestDelaysAddUpToTheNoWaitMakespan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.NoWait(shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 8, Machines: 5}))
		order, cities := shoptest.Order(t, len(inst.Jobs)), flowshop.Cities(inst)
		var length int64
		from := len(order)
		for _, to := range append(slices.Clone(order), from) {
			length, from = length+flowshop.Delay(cities[from], cities[to]), to
		}
		if want := shoptest.Value(t, inst, order); length != want {
			t.Fatalf("the trip takes %d, the schedule %d", length, want)
		}
	})
}
