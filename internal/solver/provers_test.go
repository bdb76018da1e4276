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
	"github.com/shopgap/shopgap/shop"
)

// A prover that prunes the optimum goes unnoticed if a heuristic has found it before, or if
// the first descent does. So here each one hears of no schedule but its own, and starts
// from an incumbent just above the optimum, where it prunes the most.

// justAbove returns a schedule that is a little worse than the optimum, if there is one.
func justAbove(t rapid.TB, inst *shop.Instance) (schedule *shop.Schedule, optimum int64) {
	if inst.Shop == shop.JobShop {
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
