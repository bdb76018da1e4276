package buffers

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

var patient = Options{TimeLimit: time.Hour, Threads: 1}

// smallShop can be enumerated. Half are flow shops in which jobs queue, since tiny ones seldom need a buffer.
func smallShop(t *rapid.T) *shop.Instance {
	var inst *shop.Instance
	switch rapid.IntRange(0, 5).Draw(t, "kind") {
	case 0:
		inst = shoptest.TinyChoiceShop(t)
	case 1, 2:
		inst = shoptest.TinyWideShop(t)
	default:
		times := make([][]int64, 5)
		for j := range times {
			times[j] = rapid.SliceOfN(rapid.SampledFrom([]int64{0, 1, 2, 3, 9, 17, 30}), 4, 4).Draw(t, "times")
		}
		inst = shop.NewFlowShop(times)
		inst.Objective = rapid.SampledFrom(shoptest.BasicObjectives()).Draw(t, "objective")
	}
	inst = slices.Repeat(Allocation{unlimited}, len(inst.Machines)).Apply(inst)
	if _, err := newKnowledge(inst, patient); err != nil {
		t.Skip("it cannot have buffers")
	}
	return inst
}

func requireDesign(t *rapid.T, inst *shop.Instance, places Allocation, r *shop.Result, objective int64) {
	if violations := places.Apply(inst).Check(r.Schedule); len(violations) > 0 || inst.Value(r.Schedule) != objective || r.Objective != objective {
		t.Fatalf("under %v, the schedule has the value %d, not %d, or the violations %v", places, inst.Value(r.Schedule), objective, violations)
	}
}

func TestTheCurveIsThatOfEnumeration(t *testing.T) {
	seen := map[int]bool{}
	shoptest.CheckAll(t, func(t *rapid.T) {
		inst := smallShop(t)
		curve, err := Sweep(context.Background(), inst, patient)
		if err != nil {
			t.Fatal(err)
		}
		var want []Point
		best := shoptest.Optimum(t, inst)
		for len(want) == 0 || want[len(want)-1].Objective > best {
			optimum := shoptest.Optimum(t, slices.Repeat(Allocation{len(want)}, len(inst.Machines)).Apply(inst))
			want = append(want, Point{optimum, optimum})
		}
		smallest, proved := curve.Smallest()
		if !slices.Equal(curve.Points, want) || curve.Unlimited != (Point{best, best}) || !proved || smallest != len(want)-1 {
			t.Fatalf("the curve is %+v, expected %v", curve, want)
		}
		requireDesign(t, inst, curve.Allocation, curve.Result, best)
		seen[smallest] = true
	})
	if !seen[0] || !seen[1] || !seen[2] {
		t.Errorf("only the capacities %v came up", seen)
	}
}

// bestSharing gives the places to the machines from one on in every way.
func bestSharing(t *rapid.T, inst *shop.Instance, given Allocation, places int) int64 {
	if len(given) == len(inst.Machines)-1 {
		return shoptest.Optimum(t, append(given, places).Apply(inst))
	}
	best := int64(math.MaxInt64)
	for own := range places + 1 {
		best = min(best, bestSharing(t, inst, append(given, own), places-own))
	}
	return best
}

func TestTheAllocationIsThatOfEnumeration(t *testing.T) {
	shoptest.CheckAll(t, func(t *rapid.T) {
		inst, places := smallShop(t), rapid.IntRange(0, 3).Draw(t, "places")
		s, err := Share(context.Background(), inst, places, patient)
		if err != nil {
			t.Fatal(err)
		}
		want := bestSharing(t, inst, nil, places)
		if s.LowerBound != want || s.Allocation.Total() > places {
			t.Fatalf("%v has the bound %d, expected %d", s.Allocation, s.LowerBound, want)
		}
		requireDesign(t, inst, s.Allocation, s.Result, want)
	})
}

func TestAnInterruptedStudyClaimsNoMoreThanHolds(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	rapid.Check(t, func(t *rapid.T) {
		inst := smallShop(t)
		curve, err := Sweep(ctx, inst, patient)
		sharing, other := Share(ctx, inst, 1, patient)
		if err := errors.Join(err, other); err != nil {
			t.Fatal(err)
		}
		best := shoptest.Optimum(t, inst)
		for capacity, p := range curve.Points {
			optimum := shoptest.Optimum(t, slices.Repeat(Allocation{capacity}, len(inst.Machines)).Apply(inst))
			enough := curve.Enough() && capacity == len(curve.Points)-1
			if p.LowerBound > optimum || p.Objective < optimum || capacity < curve.Least && optimum == best || enough && optimum > best {
				t.Fatalf("a capacity of %d has the optimum %d, and the curve is %+v", capacity, optimum, curve)
			}
		}
		if want := bestSharing(t, inst, nil, 1); sharing.LowerBound > want || sharing.Allocation.Total() > 1 {
			t.Fatalf("%v has the bound %d, and the optimum is %d", sharing.Allocation, sharing.LowerBound, want)
		}
		requireDesign(t, inst, sharing.Allocation, sharing.Result, sharing.Result.Objective)
	})
}

func TestARuleThatAllowsNoBufferIsRefused(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{3, 2}, {1, 4}})
	inst.Machines[0].NoIdle = true
	if _, err := Sweep(context.Background(), inst, patient); !errors.Is(err, hybrid.ErrUsage) {
		t.Errorf("a no-idle machine gives %v", err)
	}
}
