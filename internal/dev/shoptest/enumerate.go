package shoptest

import (
	"iter"
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/shop"
)

// Identity returns 0, 1, ..., count-1.
func Identity(count int) []int {
	order := make([]int, count)
	for k := range order {
		order[k] = k
	}
	return order
}

// Permutations yields every order of 0..count-1, always in the same slice.
func Permutations(count int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		order := Identity(count)
		var permute func(from int) bool
		permute = func(from int) bool {
			if from >= count {
				return yield(order)
			}
			for k := from; k < count; k++ {
				order[from], order[k] = order[k], order[from]
				if !permute(from + 1) {
					return false
				}
				order[from], order[k] = order[k], order[from]
			}
			return true
		}
		permute(0)
	}
}

// Value returns the objective of the earliest schedule of order.
func Value(t rapid.TB, inst *shop.Instance, order []int) int64 {
	schedule, err := inst.Earliest(order)
	if err != nil {
		t.Fatal(err)
	}
	return inst.Value(schedule)
}

// BestOrder returns the least objective over all job orders. For a flow shop that
// is the optimum.
func BestOrder(t rapid.TB, inst *shop.Instance) int64 {
	best := int64(math.MaxInt64)
	for order := range Permutations(len(inst.Jobs)) {
		best = min(best, Value(t, inst, order))
	}
	return best
}

// PartialValue evaluates an order that omits jobs, on the instance without them.
func PartialValue(t rapid.TB, inst *shop.Instance, order []int) int64 {
	return Value(t, Part(inst, order), Identity(len(order)))
}

// Part returns the instance with only some jobs, in the given order.
func Part(inst *shop.Instance, order []int) *shop.Instance {
	part := *inst
	part.Jobs = nil
	for _, j := range order {
		part.Jobs = append(part.Jobs, inst.Jobs[j])
	}
	part.Machines = slices.Clone(inst.Machines)
	for i, machine := range inst.Machines {
		kept := &shop.Setups{}
		for row, a := range order {
			kept.First, kept.Between = append(kept.First, machine.Setups.Time(-1, a)), append(kept.Between, nil)
			for _, b := range order {
				kept.Between[row] = append(kept.Between[row], machine.Setups.Time(a, b))
			}
		}
		if machine.Setups != nil {
			part.Machines[i].Setups = kept
		}
	}
	return &part
}
