package heuristic

import (
	"maps"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/searchtest"
	"github.com/shopgap/shopgap/internal/shoptest"
	"github.com/shopgap/shopgap/shop"
)

func run(t rapid.TB, name string, inst *shop.Instance, settings search.Settings) *shop.Result {
	return searchtest.Run(t, searchtest.Find(Methods(), name), inst, settings, time.Hour)
}

// The board checks each schedule and each claimed value, and Run fails on a fault.
func TestEveryMethodRunsOnAllThatItCovers(t *testing.T) {
	ran := map[string]bool{}
	rapid.Check(t, func(t *rapid.T) {
		size := shoptest.Size{Jobs: 7, Machines: 4}
		inst := shoptest.AnyShop(t, size)
		if rapid.IntRange(0, 3).Draw(t, "plain") == 0 {
			inst = shoptest.PlainFlowShop(t, size)
		}
		settings := searchtest.Settings(t)
		settings.Iterations = 2
		for _, method := range Methods() {
			if method.Scope.Covers(inst) {
				ran[method.Name] = true
				if r := searchtest.Run(t, method, inst, settings, time.Hour); r.Schedule == nil {
					t.Fatalf("%s made no schedule", method.Name)
				}
			}
		}
	})
	if len(ran) != len(Methods()) {
		t.Errorf("only %v ran", ran)
	}
}

// The makespans of NEH with first-position ties, as pbb also reports for ta020.
func TestNEHOnTaillard(t *testing.T) {
	for name, want := range map[string]int64{"ta001": 1286, "ta011": 1680, "ta020": 1653} {
		for _, level := range kernel.Supported() {
			if got := run(t, "neh", shoptest.Load(t, name), search.Settings{Kernel: level}).Objective; got != want {
				t.Errorf("%s on %s: got %d, want %d", name, level, got, want)
			}
		}
	}
}

func TestSearchesRepeatOnEveryKernelAndInAnyTurns(t *testing.T) {
	inst := shoptest.Load(t, "ta041")
	for name, iterations := range map[string]int{"ig": 100, "beam": 8} {
		settings := search.Settings{Threads: 1, Seed: 7, Iterations: iterations, Kernel: kernel.Scalar}
		want := run(t, name, inst, settings)
		if want.Objective > 3090 { // NEH gives 3135, and the optimum is 2991
			t.Errorf("%s reaches only %d", name, want.Objective)
		}
		for _, settings.Kernel = range kernel.Supported() {
			got := searchtest.Run(t, searchtest.Find(Methods(), name), inst, settings, 200*time.Microsecond)
			if !slices.Equal(got.Schedule.Sequence, want.Schedule.Sequence) {
				t.Errorf("%s on %s gives %v, want %v", name, settings.Kernel, got.Schedule.Sequence, want.Schedule.Sequence)
			}
		}
		settings.Seed++
		if other := run(t, name, inst, settings); slices.Equal(other.Schedule.Sequence, want.Schedule.Sequence) {
			t.Errorf("%s ignores its seed", name)
		}
	}
}

func TestIteratedGreedyFindsNearlyAllSmallOptima(t *testing.T) {
	var missed []string
	for _, c := range shoptest.Small(t) {
		if c.Shop == shop.FlowShop && run(t, "ig", c.Instance, search.Settings{Threads: 2, Iterations: 300, Kernel: kernel.Scalar}).Objective != c.Optimum {
			missed = append(missed, c.Name)
		}
	}
	if len(missed) > 2 {
		t.Errorf("missed %v", missed)
	}
}

func TestPoolKeepsTheBestOfEachKey(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var p pool
		p.reset(rapid.IntRange(1, 9).Draw(t, "width"))
		best := map[uint64]int64{}
		for range 200 {
			c := candidate{score: rapid.Int64Range(0, 60).Draw(t, "score"), key: rapid.Uint64Range(0, 70).Draw(t, "key")}
			if old, seen := best[c.key]; !seen || c.score < old {
				best[c.key] = c.score
			}
			if c.score < p.cutoff {
				p.add(c)
			}
		}
		var got []int64
		for _, c := range p.best() {
			got = append(got, c.score)
		}
		slices.Sort(got)
		if want := slices.Sorted(maps.Values(best)); !slices.Equal(got, want[:min(p.width, len(want))]) {
			t.Fatalf("kept %v of %v", got, want)
		}
	})
}
