package models

import (
	"cmp"
	"context"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/heuristics"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// someSchedule draws a feasible schedule. In a job shop its jobs overtake each other.
func someSchedule(t *rapid.T, inst *shop.Instance) *shop.Schedule {
	order := shoptest.Order(t, len(inst.Jobs))
	if inst.HasChoice() {
		settings := search.Settings{Threads: 1, Seed: rapid.Uint64().Draw(t, "seed"), Iterations: 1}
		return searchtest.Run(t, searchtest.Find(heuristics.Methods(), "lns"), inst, settings, time.Hour).Schedule
	}
	if inst.Shop == shop.FlowShop {
		return earliest(inst, order)
	}
	if !search.IsBasic(inst) {
		schedule := earliest(inst, order)
		for range 10 {
			orders := inst.MachineOrders(schedule)
			some := orders[rapid.IntRange(0, len(orders)-1).Draw(t, "machine")]
			copy(some, rapid.Permutation(some).Draw(t, "its order"))
			other, _ := inst.EarliestOnMachines(orders) // nil for a deadlock
			schedule = cmp.Or(other, schedule)
		}
		return schedule
	}
	s := jobshop.New(inst)
	for _, job := range inst.Jobs {
		if job.NoWait {
			return s.Schedule(s.Timetable(context.Background(), order))
		}
	}
	var orders [][]int
	for _, ops := range s.OnMachine {
		orders = append(orders, rapid.Permutation(ops).Draw(t, "machine order"))
	}
	return s.Schedule(jobshop.NewDispatcher(s).Run(context.Background(), orders, jobshop.Rule{Strict: true}))
}

// objectiveAt fails unless the point satisfies the model exactly.
func objectiveAt(t *rapid.T, m *milp.Model, values []int64) (objective int64) {
	for v, c := range m.Columns {
		if values[v] < c.Lower || values[v] > c.Upper {
			t.Fatalf("column %d is %d, outside %+v", v, values[v], c)
		}
		objective += c.Cost * values[v]
	}
	for r := range m.Rows() {
		var activity int64
		seen := map[milp.Var]bool{}
		for k := m.Starts[r]; k < m.Starts[r+1]; k++ {
			if seen[m.Vars[k]] {
				t.Fatalf("row %d holds column %d twice", r, m.Vars[k])
			}
			seen[m.Vars[k]], activity = true, activity+m.Coefs[k]*values[m.Vars[k]]
		}
		if sense := m.Senses[r]; activity < m.Sides[r] && sense != milp.AtMost || activity > m.Sides[r] && sense != milp.AtLeast {
			t.Fatalf("row %d is %d, against a side of %d", r, activity, m.Sides[r])
		}
	}
	return objective
}

// No model may cut off a schedule, or its bound could pass the optimum.
func TestEveryScheduleIsAPointAndComesBack(t *testing.T) {
	for _, f := range formulations() {
		t.Run(f.name, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				inst := drawFor(t, f, shoptest.Size{Jobs: 7, Machines: 5})
				schedule := someSchedule(t, inst)
				m, mapping := f.model(inst, schedule, false)
				values := make([]int64, len(m.Columns))
				mapping.point(schedule, values)
				if got, want := objectiveAt(t, m, values), inst.Value(schedule); got > want || got < want && !inst.HasChoice() { // with a choice, the point has the earliest times
					t.Fatalf("the point is worth %d, the schedule %d", got, want)
				}
				back := mapping.schedule((&milp.Request{Model: m, Start: values}).Numbers().Start)
				if back == nil || len(inst.Check(back)) > 0 || inst.Value(back) > inst.Value(schedule) {
					t.Fatalf("%v came back as %v", schedule, back)
				}
				if size := f.nonzeros(inst); float64(len(m.Vars)) > 2*size+100 {
					t.Fatalf("%d nonzeros, estimated as %.0f", len(m.Vars), size)
				}
			})
		})
	}
}

func drawFor(t *rapid.T, f formulation, size shoptest.Size) *shop.Instance {
	if f.build == nil {
		return shoptest.TinyChoiceShop(t)
	}
	for _, draw := range []func(*rapid.T, shoptest.Size) *shop.Instance{shoptest.JobShop, shoptest.FlowShop} {
		inst := draw(t, size)
		if wide := shoptest.Widen(t, inst.Clone()); rapid.Bool().Draw(t, "wide") && f.scope.Covers(wide) {
			return wide
		}
		if f.scope.Covers(inst) {
			return inst
		}
	}
	return shoptest.NoWait(shoptest.PlainFlowShop(t, size))
}
