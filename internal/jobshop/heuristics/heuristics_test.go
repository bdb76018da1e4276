package heuristics

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/disjunctive"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func run(t rapid.TB, name string, inst *shop.Instance, settings search.Settings) *shop.Result {
	return searchtest.Run(t, searchtest.Find(Methods(), name), inst, settings, time.Hour)
}

// Table 1 of Zeng and Liu (2018), whose optimum with buffers of 1 is 22.
func TestJobShopMethodsOnThePapersExample(t *testing.T) {
	inst := shop.NewJobShop(3, [][]shop.Operation{
		{{Machine: 2, Duration: 1}, {Machine: 0, Duration: 3}, {Machine: 1, Duration: 6}},
		{{Machine: 1, Duration: 8}, {Machine: 2, Duration: 4}, {Machine: 0, Duration: 10}},
		{{Machine: 2, Duration: 5}, {Machine: 0, Duration: 4}, {Machine: 1, Duration: 8}},
	})
	for i := range inst.Machines {
		inst.Machines[i].Buffer = shop.Buffer{Limited: true, Places: 1}
	}
	for _, name := range []string{twoStageName, blockTabuName, "lns"} {
		if got := run(t, name, inst, search.Settings{Threads: 1, Iterations: 50}).Objective; got != 22 {
			t.Errorf("%s gives %d", name, got)
		}
	}
}

func TestJobShopSearchesImproveAndRepeat(t *testing.T) {
	random := generate.Stream(840612802)
	inst := shoptest.Buffered(generate.JobShop(&random, &random, 10, 5, generate.Standard()), 1)
	first := run(t, "dispatch", inst, search.Settings{}).Objective
	optimum := searchtest.Run(t, disjunctive.Method(), inst, search.Settings{Threads: 1}, time.Hour).Objective
	for name, percent := range map[string]int64{twoStageName: 113, blockTabuName: 105, "lns": 105} {
		most := optimum * percent / 100
		settings := search.Settings{Threads: 1, Seed: 3, Iterations: 400}
		got, again := run(t, name, inst, settings), run(t, name, inst, settings)
		if got.Objective > min(most, first-1) || again.Objective != got.Objective || len(again.Improvements) != len(got.Improvements) {
			t.Errorf("%s gives %d and then %d; dispatch gives %d", name, got.Objective, again.Objective, first)
		}
	}
}

func TestClashesAreTheLagsThatTheCheckerRefuses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.NoWait(shoptest.JobShop(t, shoptest.Size{Jobs: 2, Machines: 5}))
		if len(inst.Jobs) < 2 {
			return
		}
		s := jobshop.New(inst)
		c := newClashes(s)
		set := c.after[0]()[c.words:]
		for range 20 {
			point, starts := rapid.IntRange(0, 64*c.words-1).Draw(t, "point"), make([]int64, len(s.Ops))
			for a, op := range s.Ops {
				starts[a] = op.Head + int64(op.Job*point)*c.grain
			}
			if clash := set[point/64]>>(point%64)&1 == 1; clash != (len(inst.Check(s.Schedule(starts))) > 0) {
				t.Fatalf("a clash at point %d: %v", point, clash)
			}
		}
	})
}

func TestTimetableBeatsDispatchOnManyNoWaitJobs(t *testing.T) {
	random := generate.Stream(840612802)
	inst := shoptest.NoWait(generate.JobShop(&random, &random, 40, 10, generate.Standard()))
	for _, inst.Objective = range shoptest.BasicObjectives() {
		first := run(t, "dispatch", inst, search.Settings{}).Objective
		if got := run(t, timetableName, inst, search.Settings{Threads: 1, Iterations: 10}).Objective; got > first*9/10 {
			t.Errorf("%s: %d, where dispatch gives %d", inst.Objective, got, first)
		}
	}
}

func TestTimetableLeavesOutRoutesThatWouldOutlastTheTimeLimit(t *testing.T) {
	for steps, want := range map[int]bool{200: true, 201: false} {
		inst := shoptest.NoWait(shop.NewJobShop(1, [][]shop.Operation{{{Duration: 1}}, make([]shop.Operation, steps)}))
		if got := timetableScope().Covers(inst); got != want {
			t.Errorf("a route of %d operations: covered is %v", steps, got)
		}
	}
}
