package models

import (
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/shop"
)

func choiceLegend() []string {
	return []string{
		"Operations are numbered job by job. start_a and leave_a: when operation a takes and leaves its machine. finish_j: when job j ends.",
		"on_u_l: operation u is on machine l, or job u in factory l. before_u_v: both are on one, and u comes first.",
	}
}

func choiceSize(inst *shop.Instance) float64 {
	s, perPair := choice.New(inst), 16.0
	if inst.Features()&(shop.FeatureSetups|shop.FeatureBuffers) != 0 {
		perPair *= 4
	}
	return perPair*float64(s.Pairs()) + 30*float64(len(s.Ops)*s.Factories)
}

// choiceModel is the disjunctive model with assignment variables (Özgüven, Özbakır and Yavuz 2010). It restates
// choice.Model: an edge with a condition becomes a row with the least M that frees it, and a clause a covering row.
type choiceModel struct {
	linear
	shop  *choice.Shop
	model *choice.Model
	most  int64
}

// buildChoice builds a model that contains an optimal schedule, provided that the optimum is at most most.
func buildChoice(m *milp.Model, inst *shop.Instance, most int64) mapping {
	s := choice.New(inst)
	c := &choiceModel{linear: linear{Model: m, ranges: [][2]int64{{1, 1}}}, shop: s, most: min(most, inst.ValueOf(func(int) int64 { return s.Horizon }))}
	c.model = choice.NewModel(s, &c.linear)
	_ = c.model.Build(context.Background(), choice.Demand{Most: c.most}) // only a context can stop it
	c.columns, c.objective = slices.Repeat([]milp.Var{-1}, len(c.ranges)), c.model.Objective
	column := func(v lcg.Var, add func(milp.Name, int64, int64) milp.Var, name milp.Name) {
		c.columns[v/2] = add(name, c.ranges[v/2][0], c.ranges[v/2][1])
	}
	if !inst.Objective.IsSum() {
		column(c.objective, m.Span, milp.N("cost"))
		m.Minimise(1, c.columns[c.objective/2])
	}
	for _, v := range c.model.Integers()[1:] {
		if v.Kind == "rank" || v.Kind == "move" {
			column(v.Is, m.Continuous, milp.N(string(v.Kind), v.A))
		} else {
			column(v.Is, m.Time, milp.N(string(v.Kind), v.A))
		}
	}
	for _, b := range c.model.Booleans {
		indices := map[choice.Kind][]int{choice.On: {int(b.A), int(b.Line)}, "apart": {int(b.A), int(b.B), int(b.Line)}}[b.Kind]
		if indices == nil {
			indices = []int{int(b.A), int(b.B)}
		}
		c.columns[b.Is/2] = m.Binary(milp.N(string(b.Kind), indices...))
	}
	for _, add := range c.rows {
		add()
	}
	c.rows = nil
	return c
}

// decides reports whether a boolean is an assignment or an order. The other booleans follow from those.
func decides(b choice.Boolean) bool { return b.Kind == choice.On || b.Kind == choice.Before }

// complete fixes the assignments and orders as holds says, and minimises the objective over the other variables.
// It returns the solver with that solution, or false if the fixed values allow no schedule.
func (c *choiceModel) complete(holds func(choice.Boolean) bool) (choice.Solver, bool) {
	solver := choice.NewSolver(c.shop)
	_ = solver.Build(context.Background(), choice.Demand{Most: c.most}) // only a context can stop it
	for _, b := range solver.Model.Booleans {
		switch {
		case !decides(b):
			solver.Prefer(b.Is.Not())
		case holds(b):
			solver.Require(b.Is.Lit())
		default:
			solver.Require(b.Is.Not().Lit())
		}
	}
	// What is left to choose, such as who waits in a buffer, can still cost time.
	reaches := func(most int64) bool {
		return solver.Search([]lcg.Lit{lcg.AtMost(solver.Model.Objective, most)}, math.MaxInt32, func() bool { return false }) == lcg.Solved
	}
	best := int64(math.MaxInt64)
	for best > 0 && reaches(best-1) {
		best = solver.Lower(solver.Model.Objective)
	}
	return solver, reaches(best)
}

func (c *choiceModel) point(schedule *shop.Schedule, values []int64) {
	plan := c.shop.NewPlan(schedule)
	solver, _ := c.complete(func(b choice.Boolean) bool { return c.shop.Holds(plan, b) })
	for v := range c.columns {
		if c.columns[v] >= 0 { // the constants have no column
			values[c.columns[v]] = solver.Lower(lcg.Var(2 * v))
		}
	}
	for _, set := range c.derived {
		set(values)
	}
}

func (c *choiceModel) schedule(values []float64) *shop.Schedule {
	if solver, solved := c.complete(func(b choice.Boolean) bool { return chosen(values, c.columns[b.Is/2]) }); solved {
		return c.shop.Schedule(solver.Solution())
	}
	return nil
}

func (c *choiceModel) free(_ *shop.Schedule, w window, visit func(milp.Var)) {
	fixed, s := map[milp.Var]bool{}, c.shop
	inside := func(unit int32) bool {
		if s.Distributed {
			return w.has[unit][0]
		}
		return w.has[s.Ops[unit].Job][int(unit)-s.First[s.Ops[unit].Job]]
	}
	for _, b := range c.model.Booleans {
		fixed[c.columns[b.Is/2]] = decides(b) && !inside(b.A) && !inside(b.B)
	}
	for v, column := range c.Columns {
		if column.Integer && !fixed[milp.Var(v)] {
			visit(milp.Var(v))
		}
	}
}
