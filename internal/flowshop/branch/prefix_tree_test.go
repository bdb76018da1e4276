package branch

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

func oneLevel(t *rapid.T, size shoptest.Size) *shop.Instance {
	return rapid.Custom(func(t *rapid.T) *shop.Instance { return shoptest.FlowShop(t, size) }).
		Filter(func(inst *shop.Instance) bool { return inst.Levels == 1 }).Draw(t, "instance")
}

// growPlan leaves out the table of subsets if it is told that no time is left.
func growPlan(inst *shop.Instance, level simd.Level, left time.Duration) (*prefixPlan, kernel.Tree, func()) {
	plan := newPrefixPlan(inst, level, 1)
	trees, newPass := plan.buildTrees(context.Background(), search.Turn{End: time.Now().Add(time.Hour), Left: left})
	return plan, trees[0], newPass
}

// Each pass must reach the optimum if it is below the limit, whatever the passes before it left behind.
func TestPrefixTreeReachesTheOptimumInEveryPass(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := oneLevel(t, shoptest.Size{Jobs: 7, Machines: 5})
		optimum, level := shoptest.Optimum(t, inst), rapid.SampledFrom(simd.Supported()).Draw(t, "kernel")
		_, tree, newPass := growPlan(inst, level, rapid.SampledFrom([]time.Duration{0, time.Hour}).Draw(t, "left"))
		for _, limit := range []int64{optimum + 1, optimum + 1 + optimum/8, optimum + 1} {
			newPass()
			best, path := int64(math.MaxInt64), make([]kernel.Child, len(inst.Jobs))
			for stack := tree.Root(limit, nil); len(stack) > 0; {
				child := stack[len(stack)-1]
				stack, path[child.Depth] = stack[:len(stack)-1], child
				if int(child.Depth) < len(path)-1 {
					stack = tree.Descend(child, limit, stack)
					continue
				}
				best = min(best, child.Bound)
				if child.Bound != shoptest.Value(t, inst, kernel.Order(path)) {
					t.Fatalf("the leaf %v has the value %d", kernel.Order(path), child.Bound)
				}
			}
			if best != optimum {
				t.Fatalf("below %d the best leaf is %d, the optimum %d", limit, best, optimum)
			}
		}
	})
}

// stateOf follows an order through the tree, to a depth.
func stateOf(tree *prefixTree[int64], order []int, depth int) []int64 {
	for k, job := range order[:depth] {
		tree.Descend(kernel.Child{Slot: int32(slices.Index(tree.nodes[k].free, job)), Depth: uint16(k)}, 0, nil)
	}
	return slices.Clone(tree.stateAt(depth))
}

// The objectives of two prefixes with one continuation differ by no more than their states do.
func TestStatesBoundWhatAPrefixCanLose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := oneLevel(t, shoptest.Size{Jobs: 10, Machines: 5})
		if len(inst.Jobs) < 2 {
			return
		}
		plan, _, _ := growPlan(inst, simd.Scalar, 0)
		tree := newPrefixTree(plan, kernel.NewPlainScorer[int64](plan.shop), nil)
		for range 20 {
			first, depth := shoptest.Order(t, len(inst.Jobs)), rapid.IntRange(1, len(inst.Jobs)-1).Draw(t, "depth")
			second := append(rapid.Permutation(first[:depth]).Draw(t, "prefix"), first[depth:]...)
			a, b, most := stateOf(tree, first, depth), stateOf(tree, second, depth), int64(math.MinInt64)
			for k := range a {
				most = max(most, a[k]-b[k])
			}
			if loss := shoptest.Value(t, inst, first) - shoptest.Value(t, inst, second); loss > most {
				t.Fatalf("%v loses %d to %v, but the states %v and %v allow %d", first, loss, second, a, b, most)
			}
		}
	})
}

// On the machines' last times alone, this shop would be "proved" at 85.
func TestStatesRememberTheBuffers(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{3, 1, 3}, {1, 3, 1}, {1, 1, 5}, {1, 9, 9}, {1, 9, 9}})
	inst.Objective = shop.FlowTime
	shoptest.Buffered(inst, 1)
	searchtest.Proves(t, searchtest.Run(t, Method(), inst, search.Settings{Threads: 1, Kernel: simd.Scalar}, time.Hour), 83)
}

func TestDominanceTablesKeepToTheirRulesAndTheirMemory(t *testing.T) {
	f := newDominanceTable[int32](1, 100)
	f.newPass()
	for k, step := range []struct {
		newPass bool
		set     uint64
		state   []int32
		want    bool
	}{
		{false, 1, []int32{5, 5}, true},
		{false, 1, []int32{5, 5}, false},
		{false, 1, []int32{5, 6}, false},
		{false, 2, []int32{9, 9}, true},
		{false, 2, []int32{9, 9}, true}, // there was no room for it
		{true, 1, []int32{6, 6}, false},
		{false, 1, []int32{5, 6}, true}, // it could be optimal, and the better one is not searched in this pass
		{false, 1, []int32{4, 4}, true},
		{false, 1, []int32{4, 5}, false}, // the better one has replaced the first
	} {
		if step.newPass {
			f.newPass()
		}
		if f.admit(step.set, step.state) != step.want {
			t.Errorf("step %d: %+v", k, step)
		}
	}
}

func TestBranchAndBoundProvesPublishedFlowTimes(t *testing.T) {
	inst := shoptest.Load(t, "ta001")
	inst.Objective = shop.FlowTime
	level, _ := simd.Choose()
	searchtest.Proves(t, searchtest.Run(t, Method(), inst, search.Settings{Threads: 3, Kernel: level}, 300*time.Microsecond), 14033)
}

// Each time that the table drops a prefix for another, that one must do as well with every
// continuation. If it was admitted in an earlier pass, it must do better.
func TestEachDominanceHoldsForEveryContinuation(t *testing.T) {
	claims := 0
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.CrowdedFlowShop(t, 7)
		if rapid.Bool().Draw(t, "any rules") {
			inst = oneLevel(t, shoptest.Size{Jobs: 7, Machines: 4})
		}
		depth := len(inst.Jobs) / 2
		if depth == 0 {
			return
		}
		plan, _, _ := growPlan(inst, simd.Scalar, 0)
		tree := newPrefixTree(plan, kernel.NewPlainScorer[int64](plan.shop), nil)
		// Both are by prefix, and values also by continuation.
		var states, values [][]int64
		for prefix := range shoptest.Permutations(depth) {
			var row []int64
			for rest := range shoptest.Permutations(len(inst.Jobs) - depth) {
				order := slices.Clone(prefix)
				for _, j := range rest {
					order = append(order, depth+j)
				}
				row = append(row, shoptest.Value(t, inst, order))
			}
			states, values = append(states, stateOf(tree, prefix, depth)), append(values, row)
		}
		for a := range states {
			for b := range states {
				for lead := range int64(2) {
					if a != b && dominates(states[a], states[b], lead == 1) {
						claims++
						if !slices.EqualFunc(values[a], values[b], func(x, y int64) bool { return x+lead <= y }) {
							t.Fatalf("%v drops %v, but their continuations give %v and %v", states[a], states[b], values[a], values[b])
						}
					}
				}
			}
		}
	})
	if claims < 1000 {
		t.Errorf("only %d claims", claims)
	}
}

func dominates(known, state []int64, earlierPass bool) bool {
	table := newDominanceTable[int64](1<<10, 100)
	table.newPass()
	table.admit(1, known)
	if earlierPass {
		table.newPass()
	}
	return !table.admit(1, state)
}

func TestSketchesKeepTheOrderOfStates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table := newDominanceTable[int64](0, rapid.SampledFrom([]float64{0, 1e3, 1e6, 1e18}).Draw(t, "largest"))
		entries := rapid.OneOf(rapid.Int64Range(0, 3), rapid.Int64Range(sketchMost-2, sketchMost+2), rapid.Int64Range(0, 1<<61))
		low := rapid.SliceOfN(entries, 1, 20).Draw(t, "state")
		high := slices.Clone(low)
		for k := range high {
			high[k] += entries.Draw(t, "more")
		}
		if !table.sketchOf(low).nowhereAbove(table.sketchOf(high)) {
			t.Fatalf("the sketch of %v is somewhere above that of %v", low, high)
		}
		// A sketch has all entries of a short state, and small ones exactly.
		exact := table.shift == 0 && len(low) <= 8 && slices.Max(high) <= sketchMost
		if exact && table.sketchOf(high).nowhereAbove(table.sketchOf(low)) != slices.Equal(low, high) {
			t.Fatalf("the sketches of %v and %v do not tell them apart", low, high)
		}
	})
}
