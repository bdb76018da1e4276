package bounds

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// listed returns the starts of jobs that take the first free machine in an order.
func listed(stage stageTimes, order []int, arrivals []int64) []int64 {
	free, starts := make([]int64, stage.machines), make([]int64, len(arrivals))
	for _, j := range order {
		first := slices.Index(free, slices.Min(free))
		starts[j] = max(free[first], arrivals[j])
		free[first] = starts[j] + stage.durations[j]
	}
	return starts
}

// leastIdle tries all orders on both of two stages, and counts the time that the second does not work in the span.
func leastIdle(first, second stageTimes, span int64, without int) int64 {
	least, jobs := int64(math.MaxInt64), len(first.heads)
	for early := range shoptest.Permutations(jobs) {
		arrivals := listed(first, early, first.heads)
		for j := range arrivals {
			arrivals[j] += first.durations[j]
		}
		arrivals[without] = max(arrivals[without], span)
		for late := range shoptest.Permutations(jobs) {
			idle := int64(second.machines) * span
			for j, start := range listed(second, late, arrivals) {
				idle -= min(second.durations[j], max(0, span-start))
			}
			least = min(least, idle)
		}
	}
	return least
}

func TestTheSearchAndTheCheckerFindTheIdleTimeOfEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Two long jobs keep the second stage busy to the end of any span.
		const jobs, long = 5, 40
		var times [][]int64
		for range jobs {
			times = append(times, []int64{rapid.Int64Range(0, 12).Draw(t, "first"), rapid.Int64Range(0, 9).Draw(t, "second")})
		}
		times[0][1], times[1][1], times[2][1] = times[0][1]+rapid.Int64Range(0, 1).Draw(t, "long")*long, long, long
		inst := shop.NewFlowShop(times)
		inst.Factories, inst.Jobs[3].Release = 2, rapid.Int64Range(0, 5).Draw(t, "release")
		stages, _ := stageTimesOf(choice.New(inst))
		span, without := rapid.Int64Range(1, long/2).Draw(t, "span"), rapid.SampledFrom([]int{0, 3, 4}).Draw(t, "without")
		found := newStageIdle(stages, span).without(without)
		found.raise(context.Background(), math.MaxInt)
		if want := leastIdle(stages[0], stages[1], span, without); found.proved != want {
			t.Fatalf("the search gives %d, and enumeration %d", found.proved, want)
		}
		// The work alone reaches a claim with this span, so a proof fails just if its idle time is too high.
		claim := 2*span + times[without][1] + 1
		for more := int64(0); more < 2 && claim <= long; more++ {
			var w proof.Writer
			w.Rule(stageEndsName)
			w.Index(1)
			w.Index(without)
			w.Integers(found.proved+more, 0, 0, 0)
			if err := searchtest.Flaw(t, inst, claim, w.Bytes()); (err == nil) != (more == 0) {
				t.Fatalf("an idle time of %d + %d gives %v", found.proved, more, err)
			}
		}
	})
}
