package disjunctive

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/shop"
)

// checkOptimum fails unless a whole model, with what extend adds, holds the optimum and nothing better.
func checkOptimum(t *rapid.T, inst *shop.Instance, extend func(m *Model, most int64)) {
	s, optimum := jobshop.New(inst), shoptest.Optimum(t, inst)
	plan, m := NewPlan(s, s.Schedule(s.Timetable(context.Background(), shoptest.Identity(len(inst.Jobs))))), NewModel(s)
	if err := m.buildWhole(context.Background(), plan, 2*plan.Value, lcg.EdgeFinding, false); err != nil {
		t.Fatal(err)
	}
	extend(m, 2*plan.Value)
	for _, most := range []int64{optimum, optimum - 1} {
		m.Require(lcg.AtMost(m.Objective, most))
		if status := m.Search(nil, math.MaxInt32, func() bool { return false }); (status == lcg.Solved) != (most == optimum) {
			t.Fatalf("the optimum is %d, and at most %d gives status %v", optimum, most, status)
		}
	}
}

func blocking(inst *shop.Instance) *shop.Instance {
	inst.Objective = shop.Makespan
	for i := range inst.Machines {
		inst.Machines[i].Buffer = shop.Buffer{Limited: true}
	}
	return inst
}

func TestLimitsOnBlockingKeepTheOptimumOnAnyMachine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		checkOptimum(t, blocking(shoptest.TinyJobShop(t)), func(m *Model, most int64) {
			for machine, ops := range m.shop.OnMachine {
				if slices.ContainsFunc(ops, m.blocks) {
					m.limitBlocking(machine, most)
				}
			}
		})
	})
}

// Five jobs of two steps share the first machine, and their other steps are on two more.
func TestBottlenecksThatBlockKeepTheOptimum(t *testing.T) {
	marked := 0
	rapid.Check(t, func(t *rapid.T) {
		var routes [][]shop.Operation
		for j := range 5 {
			route := []shop.Operation{{Duration: rapid.Int64Range(4, 7).Draw(t, "shared")}, {Machine: 1 + j%2, Duration: rapid.Int64Range(0, 8).Draw(t, "other")}}
			if rapid.IntRange(0, 3).Draw(t, "reversed") == 3 {
				slices.Reverse(route)
			}
			routes = append(routes, route)
		}
		checkOptimum(t, blocking(shop.NewJobShop(3, routes)), func(m *Model, _ int64) {
			if bottlenecks(m.shop)[0] {
				marked++
			}
		})
	})
	if marked < 20 {
		t.Errorf("only %d shops had a bottleneck", marked)
	}
}
