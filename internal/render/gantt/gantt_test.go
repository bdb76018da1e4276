package gantt

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

func anySchedule(t *rapid.T) (*shop.Instance, *shop.Schedule) {
	inst := shoptest.Widen(t, shoptest.AnyShop(t, shoptest.Size{Jobs: 12, Machines: 4}))
	schedule, err := inst.Earliest(shoptest.Order(t, len(inst.Jobs)))
	if err != nil {
		t.Fatal(err)
	}
	return inst, schedule
}

// waiting reads off the times which jobs are in a machine's buffer.
func waiting(inst *shop.Instance, schedule *shop.Schedule, machine int, time int64) map[int]bool {
	jobs := map[int]bool{}
	for j, spans := range schedule.Times {
		for k, span := range spans[:len(spans)-1] {
			if inst.Jobs[j].Operations[k].Machine == machine && span.Leave <= time && time < spans[k+1].Start {
				jobs[j] = true
			}
		}
	}
	return jobs
}

// checkStack wants each waiting job in a place of its own, with no hole below it.
func checkStack(t *rapid.T, pieces []piece, time int64, want map[int]bool) {
	places := map[int]bool{}
	for _, p := range pieces {
		if p.from > time || time >= p.to {
			continue
		}
		if !want[p.wait.job] || places[p.place] || p.place >= len(want) {
			t.Fatalf("at %d, %+v does not fit the waiting jobs %v", time, p, want)
		}
		places[p.place] = true
	}
	if len(places) != len(want) {
		t.Fatalf("at %d, %d places are drawn for the jobs %v", time, len(places), want)
	}
}

func TestStackShowsExactlyTheWaitingJobs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst, schedule := anySchedule(t)
		for machine, usage := range Usages(inst, schedule) {
			pieces, peak := usage.stack(), 0
			for _, spans := range schedule.Times {
				for _, span := range spans {
					for _, time := range []int64{span.Start, span.Leave} {
						want := waiting(inst, schedule, machine, time)
						peak = max(peak, len(want))
						checkStack(t, pieces, time, want)
					}
				}
			}
			if usage.Peak != peak {
				t.Fatalf("the peak is %d, want %d", usage.Peak, peak)
			}
		}
	})
}

// barsOf counts the bars that a chart must have, by words of their tips.
func barsOf(inst *shop.Instance, schedule *shop.Schedule) map[string]int {
	bars := map[string]int{}
	for _, spans := range schedule.Times {
		for _, span := range spans {
			bars[" has step "]++
			if span.Leave > span.End {
				bars[" blocks "]++
			}
		}
	}
	for j, job := range inst.Jobs {
		if job.Due != nil && schedule.Times[j][len(job.Operations)-1].End > *job.Due {
			bars[" is tardy "]++
		}
	}
	for i, order := range inst.MachineOrders(schedule) {
		for place, j := range order {
			bars[" has its setup "] += int(min(1, inst.Machines[i].Setups.Time(append([]int{-1}, order...)[place], j)))
		}
	}
	return bars
}

func TestChartHoldsEveryOperationWithinItsEdges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst, schedule := anySchedule(t)
		chart, missing := Draw("title", inst, schedule), barsOf(inst, schedule)
		for _, path := range chart.Paths {
			for kind := range missing {
				if strings.Contains(path.Tip, kind) {
					missing[kind]--
				}
			}
			for _, chain := range path.Chains {
				for _, p := range chain {
					if math.IsNaN(p.X+p.Y) || p.X < 0 || p.X > chart.Width || p.Y < 0 || p.Y > chart.Height {
						t.Fatalf("%v lies outside %v by %v", p, chart.Width, chart.Height)
					}
				}
			}
		}
		if slices.ContainsFunc(slices.Collect(maps.Values(missing)), func(count int) bool { return count != 0 }) {
			t.Fatalf("bars are missing: %v", missing)
		}
	})
}

func TestMostBarsAreNamedAtAHundredJobs(t *testing.T) {
	inst := shoptest.Load(t, "ta061")
	schedule, err := inst.Earliest(shoptest.Identity(100))
	if err != nil {
		t.Fatal(err)
	}
	named := 0
	for _, text := range Draw("title", inst, schedule).Texts {
		if strings.HasPrefix(text.Content, "J") && text.Size > tinyFont {
			named++
		}
	}
	if named < 350 {
		t.Errorf("%d of 500 operations are named", named)
	}
}
