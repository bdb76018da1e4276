package disjunctive

import (
	"context"
	"slices"
	"sync"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// choices is a problem with a choice of machines, factories or routes.
type choices struct {
	*choice.Shop
	loads func() []choice.Load
}

func newChoices(inst *shop.Instance) choices {
	s := choice.New(inst)
	return choices{s, sync.OnceValue(func() []choice.Load {
		if s.HasWeights() {
			return append(s.MachineLoads(), s.BestLoad(context.Background()))
		}
		return s.MachineLoads()
	})}
}

func (s choices) beginProof(w *proof.Writer) {
	w.Rule("choices")
	w.Index(len(s.loads()))
	for _, load := range s.loads() {
		load.Write(w)
	}
}

func (s choices) state(ctx context.Context, guide *shop.Schedule, most int64, _ int, forProof bool) *statement {
	solver, demand := choice.NewSolver(s.Shop), choice.Demand{Plan: s.NewPlan(guide), Most: most, Loads: s.loads()}
	if forProof {
		demand.Least = most
	}
	if solver.Build(ctx, demand) != nil {
		return nil
	}
	m := solver.Model
	stated := &statement{
		Solver: solver.Solver, objective: m.Objective,
		meanings: func() map[meaning]lcg.Var {
			views := map[meaning]lcg.Var{{Kind: "objective"}: m.Objective}
			for _, v := range m.Integers() {
				views[meaning{string(v.Kind), int64(v.A), 0}] = v.Is
			}
			for k, b := range m.Booleans {
				views[meaning{string(b.Kind), int64(k), 0}] = lcg.Var(b.Is)
			}
			return views
		},
		guide:    func(schedule *shop.Schedule) { solver.Guide(s.NewPlan(schedule)) },
		solution: func() *shop.Schedule { return s.Schedule(solver.Solution()) },
		recorder: func(store *store) lcg.Recorder { return newChoiceRecorder(s.Shop, solver, store).record },
	}
	for k, b := range m.Booleans {
		if b.Kind == choice.On || b.Kind == choice.Before {
			stated.orders = append(stated.orders, pair{2 * k, 2*k + 1, b.Is})
		}
	}
	return stated
}

// stepConstraint is the step of the rule "choices" that names a constraint.
const stepConstraint = stepSum

// choiceRecorder puts one solver's nogoods in the terms of the rule "choices", and into a store.
type choiceRecorder struct {
	recorder
	solver choice.Solver
}

func newChoiceRecorder(s *choice.Shop, solver choice.Solver, store *store) *choiceRecorder {
	r := &choiceRecorder{recorder{store: store, operations: len(s.Ops), views: slices.Repeat([]int{-1}, solver.Views())}, solver}
	name := func(v lcg.Var, number int) { r.views[v], r.views[v.Neg()] = 2*number, 2*number+1 }
	for _, v := range solver.Model.Integers() {
		name(v.Is, v.Number)
		r.integers = max(r.integers, v.Number+1)
	}
	for k, b := range solver.Model.Booleans {
		name(lcg.Var(b.Is), r.integers+1+k) // the first boolean is the constant
	}
	return r
}

func (r *choiceRecorder) record(nogood []lcg.Lit, steps []lcg.Step, units []lcg.ID) lcg.ID {
	return r.recordWith(r.addStep, nogood, steps, units)
}

func (r *choiceRecorder) addStep(step *lcg.Step) {
	switch e := &r.entry; step.Rule {
	case lcg.ByEdge:
		e.numbers(stepListed+1+r.views[step.Path[0]], r.views[step.Path[1]]/2)
	case lcg.ByList, lcg.BySum:
		e.numbers(stepConstraint, step.Constraint)
		if direction, ops := r.released(step.Facts); len(ops) > 0 {
			e.numbers(direction, len(ops)-2)
			e.numbers(ops...)
		}
	default:
		r.recorder.addStep(step)
	}
}
