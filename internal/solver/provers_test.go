package solver

import (
	"maps"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/flowshop/branch"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/jobshop/disjunctive"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// A prover that prunes the optimum goes unnoticed if a heuristic has found it before, or if
// the first descent does. So here each one hears of no schedule but its own, and starts
// from an incumbent just above the optimum, where it prunes the most.

// justAbove returns a schedule that is a little worse than the optimum, if there is one.
func justAbove(t rapid.TB, inst *shop.Instance) (schedule *shop.Schedule, optimum int64) {
	if inst.Shop != shop.FlowShop || inst.HasChoice() {
		best := searchtest.Run(t, disjunctive.Method(), inst, search.Settings{Threads: 1}, time.Minute).Schedule
		for _, spans := range best.Times {
			for k, span := range spans {
				spans[k] = shop.Span{Start: span.Start + 1, End: span.End + 1, Leave: span.Leave + 1}
			}
		}
		return best, shoptest.Optimum(t, inst)
	}
	// The plain evaluator is held against Instance.Earliest in its own tests, and is much faster.
	grid, byValue := kernel.NewGrid(kernel.NewShop(inst)), map[int64][]int{}
	for order := range shoptest.Permutations(len(inst.Jobs)) {
		if value := grid.Value(order, 0); byValue[value] == nil {
			byValue[value] = slices.Clone(order)
		}
	}
	values := slices.Sorted(maps.Keys(byValue))
	schedule, err := inst.Earliest(byValue[values[min(1, len(values)-1)]])
	if err != nil {
		t.Fatal(err)
	}
	return schedule, values[0]
}

func proveAlone(t *rapid.T, method search.Method, inst *shop.Instance) {
	start, optimum := justAbove(t, inst)
	board, ctx := search.NewBoard(t.Context(), inst, nil)
	board.Offer(start, "test")
	board.Deaf = func(by string) bool { return by != method.Name }
	settings := searchtest.Settings(t)
	settings.Iterations = 1 // of the walks beside the prover
	searchtest.Proves(t, searchtest.RunOn(ctx, t, board, method, settings, 200*time.Microsecond), optimum)
}

func TestEachProverAloneFromJustAboveTheOptimum(t *testing.T) {
	for _, method := range Exact() {
		if !method.BoundOnly {
			t.Run(method.Name, rapid.MakeCheck(func(t *rapid.T) { proveAlone(t, method, drawWithin(t, method.Scope)) }))
		}
	}
}

// Here the jobs in the buffers decide whether a prefix dominates another.
func TestBranchAndBoundAloneOnCrowdedBuffers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 4 {
			proveAlone(t, branch.Method(), shoptest.CrowdedFlowShop(t, 7))
		}
		proveAlone(t, branch.Method(), shoptest.Widen(t, shoptest.CrowdedFlowShop(t, 7)))
	})
}

// With many machines, the paths for flow time repeat jobs until their graph is refined, and
// the tours for the makespan need branching.
func TestTourAloneOnManyMachines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := generate.Stream(1 + rapid.Uint64().Draw(t, "seed")*0x9E3779B97F4A7C15>>34)
		inst := shoptest.NoWait(generate.FlowShop(&random, 7, 12, 1, generate.Range{High: rapid.SampledFrom([]int64{9, 99}).Draw(t, "most")}))
		for _, inst.Objective = range shoptest.BasicObjectives() {
			proveAlone(t, Named("tour")[0], inst)
		}
	})
}

// A buffer with room for all jobs but one delays none, though the last may wait for the first setup behind it.
func TestAProofIgnoresABufferThatDelaysNoJob(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{1, 2}, {1, 8}, {1, 8}, {1, 2}, {1, 4}, {1, 6}, {1, 4}})
	inst.Objective, inst.Machines[0].Buffer = shop.Tardiness, shop.Buffer{Limited: true, Places: 6}
	inst.Machines[1].Setups = &shop.Setups{First: []int64{12, 11, 12, 10, 10, 11, 13}, Between: [][]int64{
		{5, 3, 5, 3, 3, 2, 2}, {0, 3, 1, 2, 3, 0, 2}, {4, 2, 4, 4, 0, 0, 0}, {0, 4, 3, 4, 5, 3, 2}, {0, 1, 1, 0, 5, 5, 5}, {1, 4, 3, 2, 3, 3, 4}, {3, 1, 5, 5, 2, 0, 4},
	}}
	for j, due := range []int64{33, 30, 34, 32, 30, 18, 37} {
		inst.Jobs[j].Due, inst.Jobs[j].Weight = &due, &[]int64{2, 3, 2, 2, 1, 1, 2}[j]
	}
	bound := searchtest.Provable(t, branch.Method(), inst, search.Settings{Threads: 1, Kernel: simd.Supported()[0]})
	if searchtest.Certifies(t, inst, bound); bound.Value != shoptest.Optimum(t, inst) {
		t.Errorf("the bound is %d, and the optimum %d", bound.Value, shoptest.Optimum(t, inst))
	}
}
