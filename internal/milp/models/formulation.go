// Package models states shop problems as mixed-integer linear programs. The method "milp" solves them,
// and package formulation writes them.
//
// Each model has a file of its own, with its mathematics above the code. To add one, write a build function
// that fills a milp.Model and returns a mapping, and list it in formulations. The tests then check it against
// enumeration. position.go is the plainest example. If the binaries have new names, add those to the Gurobi
// layout in milp.textLayouts, which recognises a solution file by them.
package models

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// formulation is one way to model some instances.
type formulation struct {
	name  string
	scope search.Scope
	// legend explains the columns to the reader of an exported file.
	legend []string
	// nonzeros estimates the size of the model without building it.
	nonzeros func(*shop.Instance) float64
	// build fills an empty model. Each job must end by its deadline.
	build func(m *milp.Model, inst *shop.Instance, deadlines []int64) mapping
	// buildBelow is set instead of build if the model derives its own deadlines from an upper bound on the objective.
	buildBelow func(m *milp.Model, inst *shop.Instance, most int64) mapping
	// complete is set if the model adds rows as it is solved. It names a formulation that has all its rows from the start.
	complete string
}

// mapping translates between schedules and the points of a built model.
type mapping interface {
	// point sets the value of every column for a schedule that meets the deadlines.
	point(schedule *shop.Schedule, values []int64)
	// schedule takes only the binaries of a solution, and rebuilds the times in integers.
	// It returns nil if they describe no schedule.
	schedule(values []float64) *shop.Schedule
	// free calls visit for the binaries that fix-and-optimize must leave free to reorder a window of a schedule.
	free(schedule *shop.Schedule, w window, visit func(milp.Var))
}

// feasible returns the schedule of a solution, or nil if that holds only within the solver's tolerances.
func feasible(inst *shop.Instance, m mapping, values []float64) *shop.Schedule {
	if schedule := m.schedule(values); schedule != nil && len(inst.Check(schedule)) == 0 {
		return schedule
	}
	return nil
}

// cutter is a mapping whose model leaves rows out until they are needed.
type cutter interface {
	// cut adds rows that a solution breaks, and reports whether there were any.
	cut(values []float64) bool
}

// formulations lists the models. The first that covers an instance is its default.
func formulations() []formulation {
	return []formulation{
		{name: "tour", scope: flowshop.NoWait(), nonzeros: tourSize, build: buildTour, complete: "compact-tour"},
		{name: "compact-tour", scope: flowshop.NoWait(), legend: tourLegend(), nonzeros: compactTourSize, build: buildCompactTour},
		{name: "position", scope: positionScope(), legend: positionLegend(), nonzeros: positionSize, build: buildPosition},
		{name: "pairwise", scope: flowshop.Any(), legend: pairwiseLegend(), nonzeros: pairwiseSize, build: buildPairwise},
		{name: "waiting", scope: jobshop.Scope(), legend: waitingLegend(), nonzeros: waitingSize, build: buildWaiting},
		{name: "assignment", scope: choice.Scope(), legend: choiceLegend(), nonzeros: choiceSize, buildBelow: buildChoice},
	}
}

// find returns the formulation with a name, or the default for the empty name.
func find(name string, inst *shop.Instance) (formulation, error) {
	fitting := Names(inst)
	if name == "" && len(fitting) > 0 {
		name = fitting[0]
	}
	k := slices.IndexFunc(formulations(), func(f formulation) bool { return f.name == name })
	switch {
	case slices.Contains(fitting, name):
		return formulations()[k], nil
	case len(fitting) == 0 && k < 0:
		return formulation{}, search.UsageError{Err: inst.Supported("the table of MILP models", search.FlowShops|search.JobShops)}
	case k < 0:
		return formulation{}, search.Usagef("unknown model %q; this instance has %s", name, strings.Join(fitting, ", "))
	}
	return formulation{}, fmt.Errorf("%w; this instance has %s", formulations()[k].scope.Check("model "+name, inst), cmp.Or(strings.Join(fitting, ", "), "none"))
}

// findWhole is find, with the complete formulation in place of one that adds rows as it goes.
func findWhole(name string, inst *shop.Instance) (formulation, error) {
	f, err := find(name, inst)
	if err == nil && f.complete != "" {
		return find(f.complete, inst)
	}
	return f, err
}

// maxNonzeros keeps a solver within a few gigabytes.
const maxNonzeros = 10e6

// model builds the formulation with deadlines that admit both an optimal schedule and the incumbent.
// With a nil incumbent it builds the textbook model, whose deadlines are the instance's horizon.
func (f formulation) model(inst *shop.Instance, incumbent *shop.Schedule, named bool) (*milp.Model, mapping) {
	m, most := milp.NewModel(named), int64(math.MaxInt64)
	if incumbent != nil {
		most = inst.Value(incumbent)
	}
	if f.build == nil {
		return m, f.buildBelow(m, inst, most)
	}
	deadlines := jobshop.New(inst).Deadlines(most)
	for j := 0; incumbent != nil && j < len(deadlines); j++ {
		deadlines[j] = max(deadlines[j], incumbent.Times[j][len(incumbent.Times[j])-1].End)
	}
	return m, f.build(m, inst, deadlines)
}

func chosen(values []float64, binary milp.Var) bool { return values[binary] > 0.5 }

func indicator(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

func plus(v milp.Var) milp.Term  { return milp.Term{Coef: 1, Var: v} }
func minus(v milp.Var) milp.Term { return milp.Term{Coef: -1, Var: v} }

// earliest returns the schedule of an order, or nil if it is no permutation.
func earliest(inst *shop.Instance, order []int) *shop.Schedule {
	schedule, _ := inst.Earliest(order) // nil says as much as the error
	return schedule
}
