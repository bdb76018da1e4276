package disjunctive

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
)

func drawPart(t *rapid.T, s *jobshop.Shop, plan *Plan) Part {
	if rapid.Bool().Draw(t, "window") {
		first := rapid.IntRange(0, len(s.Ops)-1).Draw(t, "first")
		return Window(plan, first, rapid.IntRange(first, len(s.Ops)-1).Draw(t, "last"))
	}
	jobs := rapid.SliceOfN(rapid.IntRange(0, len(s.Instance.Jobs)-1), 1, 3).Draw(t, "jobs")
	return Jobs(s, jobs, rapid.IntRange(1, 6).Draw(t, "reach"))
}

// A walk through neighbourhoods is not checked on its way, so every step must be feasible.
func TestPartsHoldTheirPlanAndOnlyFeasibleOnes(t *testing.T) {
	never, moved := func() bool { return false }, 0
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.JobShop(t, shoptest.Size{Jobs: 8, Machines: 5})
		s := jobshop.New(inst)
		plan, m := NewPlan(s, s.Schedule(s.Timetable(context.Background(), shoptest.Order(t, len(inst.Jobs))))), NewModel(s)
		for range 10 {
			part := drawPart(t, s, plan)
			m.BuildPart(plan, part, plan.Value)
			if status := m.Search(nil, 1, never); status != lcg.Solved {
				t.Fatalf("its own plan gives status %v", status)
			}
			m.BuildPart(plan, part, 2*plan.Value)
			m.Reverse(func(count int) int { return rapid.IntRange(0, count-1).Draw(t, "reversed") })
			if m.Search(nil, 100, never) != lcg.Solved {
				continue
			}
			plan, moved = m.Solution(), moved+1
			if found := inst.Check(s.Schedule(plan.Starts)); len(found) > 0 {
				t.Fatal(found)
			}
		}
	})
	if moved < 100 {
		t.Errorf("only %d steps were taken", moved)
	}
}
