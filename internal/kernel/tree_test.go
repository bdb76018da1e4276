package kernel

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/shoptest"
	"github.com/shopgap/shopgap/shop"
)

// The leaves below a limit must be exactly the orders below it, with their makespans.
func TestTreeReachesEveryOrderBelowTheLimit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := shoptest.Durations(t, shoptest.Size{Jobs: 6, Machines: 5})
		inst := shop.NewFlowShop(p)
		limit := shoptest.Value(t, inst, shoptest.Order(t, len(p))) + rapid.Int64Range(0, 1).Draw(t, "slack")
		want := map[string]int64{}
		for order := range shoptest.Permutations(len(p)) {
			if makespan := shoptest.Value(t, inst, order); makespan < limit {
				want[fmt.Sprint(order)] = makespan
			}
		}
		for _, level := range Supported() {
			got, tree, path := map[string]int64{}, NewTree(level, p), make([]Child, len(p))
			for stack := tree.Root(limit, nil); len(stack) > 0; {
				child := stack[len(stack)-1]
				stack, path[child.Depth] = stack[:len(stack)-1], child
				if int(child.Depth) == len(p)-1 {
					got[fmt.Sprint(Order(path))] = child.Bound
				} else {
					stack = tree.Descend(child, limit, stack)
				}
			}
			if !maps.Equal(got, want) {
				t.Fatalf("%s: leaves %v, want %v", level, got, want)
			}
		}
	})
}

func TestVectorTreeEqualsItsTwin(t *testing.T) {
	eachVectorLevel(t, func(t *rapid.T, level Level) {
		p := shoptest.Durations(t, large())
		twin, tree := NewTree(Scalar, p), NewTree(level, p)
		expand := func(tree Tree, limit int64) []Child { return tree.Root(limit, nil) }
		for range 2 * len(p) { // two dives, so that the second meets the first one's leftovers
			all := expand(twin, math.MaxInt64)
			child := rapid.SampledFrom(all).Draw(t, "child")
			for _, limit := range []int64{math.MaxInt64, 0, child.Bound, child.Bound + 1} {
				if got, want := expand(tree, limit), expand(twin, limit); !slices.Equal(got, want) {
					t.Fatalf("limit %d: children %v, want %v", limit, got, want)
				}
			}
			child.Back = rapid.Bool().Draw(t, "back")
			expand = func(tree Tree, limit int64) []Child {
				if int(child.Depth) == len(p)-1 {
					return tree.Root(limit, nil)
				}
				return tree.Descend(child, limit, nil)
			}
		}
	})
}
