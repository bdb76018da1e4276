package hybrid_test

import (
	"testing"
	"time"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

func checkProved(t *testing.T, inst *shop.Instance, optimum int64, options hybrid.Options) {
	t.Helper()
	options.TimeLimit = time.Hour
	if r := solve(t.Context(), t, inst, options); !r.Optimal() || r.Objective != optimum {
		t.Errorf("%s: schedule %d and bound %d, want %d", inst.Name, r.Objective, r.LowerBound, optimum)
	}
}

// The optima are those of internal/bestknown/lists/flow-nowait.csv.
func TestAutoProvesNoWaitTaillard(t *testing.T) {
	for name, optimum := range map[string]int64{"ta021": 2973, "ta051": 6129, "ta081": 10675, "ta105": 19697} {
		for _, threads := range []int{1, 3} {
			checkProved(t, shoptest.NoWait(shoptest.Load(t, name)), optimum, hybrid.Options{Threads: threads})
		}
	}
}

func TestAutoProvesTheMixedBenchmarks(t *testing.T) {
	for name, optimum := range map[string]int64{"mixed-30x2": 1774, "mixed-30x2-anyorder": 1774, "mixed-200x2": 10479} {
		checkProved(t, shoptest.Load(t, shoptest.Shared(t, "suite/"+name+".json")), optimum, hybrid.Options{Threads: 2})
	}
}

func TestTwoMachineExamples(t *testing.T) {
	for name, c := range map[string]struct {
		durations         [][]int64
		regular           int
		permutation, free int64
	}{
		"Chen and Wang's example 2": {[][]int64{{1, 2}, {2, 8}}, 0, 11, 11},
		"Chen and Wang's example 3": {[][]int64{{1, 5}, {3, 1}, {2, 2}}, 2, 9, 9},
		"free orders are better":    {[][]int64{{2, 2}, {8, 1}, {5, 4}, {3, 6}}, 2, 20, 19},
	} {
		inst := shop.NewFlowShop(c.durations)
		inst.Name = name
		for j := range inst.Jobs {
			inst.Jobs[j].NoWait = j >= c.regular
		}
		checkProved(t, inst, c.permutation, hybrid.Options{})
		inst.Shop = shop.JobShop
		checkProved(t, inst, c.free, hybrid.Options{})
	}
}

// Past 4,096 cities no costs are stored, and past 1,000 jobs the mixed shop has no search.
func TestLargeNoWaitShopsGetAScheduleAndABound(t *testing.T) {
	random := generate.Stream(1)
	large := shoptest.NoWait(generate.FlowShop(&random, 5000, 3, 1, generate.Standard()))
	flowTime := large.Clone()
	flowTime.Objective = shop.FlowTime
	mixed := shoptest.NoWait(generate.FlowShop(&random, 3000, 2, 1, generate.Standard()))
	for j := range 300 {
		mixed.Jobs[j].NoWait = false
	}
	for _, inst := range []*shop.Instance{large, flowTime, mixed} {
		if r := solve(t.Context(), t, inst, hybrid.Options{Threads: 2, TimeLimit: 200 * time.Millisecond}); r.Gap() > 0.7 {
			t.Errorf("schedule %d and bound %d", r.Objective, r.LowerBound)
		}
	}
}
