package models

import (
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// The restriction must hold its own schedule. A new order of the window may change no binary that it fixes.
func TestARestrictionHoldsItsScheduleAndTheWindowsOrders(t *testing.T) {
	for _, f := range formulations() {
		others := 0
		t.Run(f.name, rapid.MakeCheck(func(t *rapid.T) {
			inst := drawFor(t, f, shoptest.Size{Jobs: 7, Machines: 4})
			schedule, items := someSchedule(t, inst), len(inst.Jobs)
			first := rapid.IntRange(0, items-1).Draw(t, "first")
			w := newWindow(inst, schedule, first, rapid.IntRange(first+1, items).Draw(t, "end"))
			m, mapping := f.model(inst, schedule, false)
			part := restrict(m, mapping, schedule, w)
			objectiveAt(t, part.Model, part.Start)
			back := feasible(inst, mapping, part.Widen((&milp.Request{Model: part.Model, Start: part.Start}).Numbers().Start))
			if back == nil || inst.Value(back) > inst.Value(schedule) {
				t.Fatalf("%v came back as %v", schedule, back)
			}
			if inst.Shop == shop.JobShop || inst.HasChoice() {
				return
			}
			order := slices.Clone(schedule.Sequence)
			slices.Reverse(order[w.first:w.end])
			before, after := make([]int64, len(m.Columns)), make([]int64, len(m.Columns))
			mapping.point(schedule, before)
			mapping.point(earliest(inst, order), after)
			mapping.free(schedule, w, func(v milp.Var) { after[v] = before[v] })
			for v, c := range m.Columns {
				if c.Integer && before[v] != after[v] && inst.Features()&shop.FeatureBuffers == 0 {
					t.Fatalf("column %d changes with the window's order, but is not free", v)
				}
			}
			others++
		}))
		if others == 0 && f.name != "waiting" && f.name != "assignment" {
			t.Errorf("%s: no other order was tried", f.name)
		}
	}
}

func TestFixAndOptimizeImprovesOnEveryModel(t *testing.T) {
	searchtest.NeedSolver(t, "highs")
	for _, f := range formulations() {
		random := generate.Stream(873654221)
		inst := shoptest.Buffered(generate.FlowShop(&random, 8, 3, 1, generate.Standard()), 1)
		switch {
		case f.name == "waiting":
			inst = shoptest.Buffered(generate.JobShop(&random, &random, 5, 3, generate.Standard()), 1)
		case f.name == "assignment":
			inst = generate.FlowShop(&random, 6, 3, 1, generate.Standard())
			inst.Factories = 2
		case !f.scope.Covers(inst):
			shoptest.NoWait(inst)
		}
		settings := search.Settings{Threads: 1, Iterations: 8, Model: f.name, Params: map[string]float64{"window": 3, "limit": 600}}
		r := searchtest.Run(t, searchtest.Find(Methods(), fixName), inst, settings, time.Hour)
		if first := shoptest.Value(t, inst, shoptest.Identity(len(inst.Jobs))); r.Objective >= first || r.FoundBy != fixName || r.LowerBound != 0 || len(r.Warnings) > 0 {
			t.Errorf("%s: from %d to %d, with the bound %d and %q", f.name, first, r.Objective, r.LowerBound, r.Warnings)
		}
	}
}
