package shop_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

func TestEarliestPassesTheChecker(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.AnyShop(t, shoptest.Size{Jobs: 8, Machines: 6})
		if rapid.Bool().Draw(t, "wide") {
			shoptest.Widen(t, inst)
		}
		if err := inst.Validate(); err != nil {
			t.Fatal(err)
		}
		schedule, err := inst.Earliest(shoptest.Order(t, len(inst.Jobs)))
		if err != nil {
			t.Fatal(err)
		}
		if found := inst.Check(schedule); len(found) > 0 {
			t.Fatal(found)
		}
		schedule.Sequence = nil
		if found := inst.Check(schedule); len(found) > 0 {
			t.Fatal("with the order taken from the times:", found)
		}
		if found := inst.Check(inst.FromStarts(startsOf(schedule.Times))); len(found) > 0 {
			t.Fatal("with the leave times worked out again:", found)
		}
	})
}

func startsOf(times [][]shop.Span) [][]int64 {
	starts := make([][]int64, len(times))
	for j, spans := range times {
		for _, s := range spans {
			starts[j] = append(starts[j], s.Start)
		}
	}
	return starts
}

// relaxedStarts is a twin of Earliest for flow shops. It raises start times, by
// position and step, until no precedence is broken.
func relaxedStarts(inst *shop.Instance, order []int) [][]int64 {
	n, m, steps := len(order), len(inst.Machines), len(inst.Jobs[0].Operations)
	start := make([][]int64, n)
	for r := range start {
		start[r] = make([]int64, steps)
	}
	duration := func(r, k int) int64 { return inst.Jobs[order[r]].Operations[k].Duration }
	for changed := true; changed; {
		changed = false
		raise := func(r, k int, to int64) {
			if to > start[r][k] {
				start[r][k], changed = to, true
			}
		}
		for r := range n {
			for k := range steps {
				if r > 0 {
					raise(r, k, start[r-1][k]+duration(r-1, k))
				} else if k >= m {
					raise(r, k, start[n-1][k-m]+duration(n-1, k-m))
				}
				if k == steps-1 {
					continue
				}
				raise(r, k+1, start[r][k]+duration(r, k))
				if buffer := inst.Machines[k%m].Buffer; buffer.Limited && r > buffer.Places {
					raise(r, k, start[r-buffer.Places-1][k+1])
				}
				if inst.Jobs[order[r]].NoWait {
					raise(r, k, start[r][k+1]-duration(r, k))
				}
			}
		}
	}
	return start
}

func TestEarliestIsEarliest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.FlowShop(t, shoptest.Size{Jobs: 8, Machines: 6})
		order := shoptest.Order(t, len(inst.Jobs))
		schedule, err := inst.Earliest(order)
		if err != nil {
			t.Fatal(err)
		}
		for r, starts := range relaxedStarts(inst, order) {
			for k, want := range starts {
				if got := schedule.Times[order[r]][k].Start; got != want {
					t.Fatalf("position %d, step %d starts at %d, want %d", r, k, got, want)
				}
			}
		}
	})
}

func TestBestOrderIsTheKnownOptimum(t *testing.T) {
	for _, c := range shoptest.Small(t) {
		if best := shoptest.BestOrder(t, c.Instance); best < c.Optimum || best > c.Optimum && c.Shop == shop.FlowShop {
			t.Errorf("%s: the best order gives %d, the optimum is %d", c.Name, best, c.Optimum)
		}
	}
}

// Example 1 of Chen and Wang (2013).
func TestNoWaitExample(t *testing.T) {
	inst := shoptest.NoWait(shop.NewFlowShop([][]int64{{2, 1}, {6, 7}, {10, 3}, {4, 3}, {10, 1}, {4, 5}}))
	if got := shoptest.Value(t, inst, shoptest.Identity(6)); got != 41 {
		t.Errorf("makespan is %d, want 41", got)
	}
}

func TestJobLeavesAsSoonAsThereIsRoom(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{1, 5}, {1, 5}, {1, 5}})
	inst.Machines[0].Buffer = shop.Buffer{Limited: true, Places: 1}
	schedule, err := inst.Earliest([]int{0, 1, 2})
	if err != nil {
		t.Fatal(err)
	}
	want := [][]shop.Span{{span(0, 1, 1), span(1, 6, 6)}, {span(1, 2, 2), span(6, 11, 11)}, {span(2, 3, 6), span(11, 16, 16)}}
	if diff := cmp.Diff(want, schedule.Times); diff != "" {
		t.Error(diff)
	}
}

func TestEarliestRefusesWhatIsNoPermutation(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{1}, {2}})
	for want, order := range map[string][]int{`repeats job "J1"`: {0, 0}, `omits job "J1"`: {1}, "index 2": {0, 2}, "index -1": {-1, 0}} {
		if _, err := inst.Earliest(order); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("order %v: got %v, want %q", order, err, want)
		}
	}
}
