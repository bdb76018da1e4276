package solver

import (
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/branch"
	"github.com/shopgap/shopgap/internal/jobshop/disjunctive"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

const unlimitedName = "unlimited-buffers"

func unlimitedMethod() search.Method {
	return search.Method{Name: unlimitedName, Summary: "the same on unlimited buffers, as a bound", New: newUnlimited, BoundOnly: true, Scope: search.Scope{
		Description: "job shops with a buffer that can fill, and makespan flow shops with such a buffer or some no-wait jobs",
		Models:      shop.FeatureFlowShop | shop.FeatureJobShop | search.Costs | shop.FeatureSetups,
		Ignores:     search.Waiting,
		Requires:    isWorthRelaxing,
	}}
}

func isWorthRelaxing(inst *shop.Instance) bool {
	if inst.Shop == shop.FlowShop {
		return inst.Objective == shop.Makespan && search.IsBasic(inst) && !flowshop.IsPlain(inst) && !flowshop.AllNoWait(inst)
	}
	return slices.ContainsFunc(inst.Machines, func(m shop.Machine) bool {
		return m.Buffer.Limited && m.Buffer.Places < len(inst.Jobs)-1
	})
}

// newUnlimited solves the shop as if its buffers were unlimited, and in a flow shop as if every job
// could wait. Every real schedule is one of that shop too, so its bounds hold for the real one. Its
// schedules often fit the real rules, and then count as well.
func newUnlimited(board *search.Board, settings search.Settings) (search.Engine, error) {
	inst, method := board.Instance.Clone(), disjunctive.Method()
	changes := []proof.Change{proof.UnlimitedBuffers}
	for i := range inst.Machines {
		inst.Machines[i].Buffer = shop.Buffer{}
	}
	if inst.Shop == shop.FlowShop {
		method, changes = branch.Method(), append(changes, proof.FreeToWait)
		for j := range inst.Jobs {
			inst.Jobs[j].NoWait = false
		}
	}
	return &related{name: unlimitedName, board: board, settings: settings, other: inst, methods: []search.Method{method}, looser: true, changes: changes}, nil
}
