package solver

import (
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

const permutationName = "permutation"

func permutationMethod() search.Method {
	scope := jobshop.Scope()
	scope.Description = "job shops whose jobs all visit the machines in order"
	scope.Requires = func(inst *shop.Instance) bool { return asFlowShop(inst).Validate() == nil }
	return search.Method{Name: permutationName, Summary: "the flow shop's methods, with one order on all machines", Scope: scope, New: newPermutation, Constructs: true}
}

// asFlowShop returns the tighter problem in which all machines keep one order. It need not be valid.
func asFlowShop(inst *shop.Instance) *shop.Instance {
	flow := *inst
	flow.Shop, flow.Levels = shop.FlowShop, len(inst.Jobs[0].Operations)/len(inst.Machines)
	return &flow
}

// newPermutation solves a shop with free machine orders as a permutation flow shop, whose methods
// are far faster. If no job can pass another, that is the same problem, and its bounds hold too.
func newPermutation(board *search.Board, settings search.Settings) (search.Engine, error) {
	flow := asFlowShop(board.Instance)
	same := forbidsPassing(flow)
	methods := slices.DeleteFunc(Auto(flow), func(m search.Method) bool {
		return !same && !m.Constructs && !slices.ContainsFunc(Heuristics(), func(h search.Method) bool { return h.Name == m.Name })
	})
	if same && !methods[len(methods)-1].Constructs {
		methods = append(methods, Covering(flow, Named(pathweight.PathsName))...)
	}
	return &related{name: permutationName, board: board, settings: settings, other: flow, methods: methods, looser: same, same: same, changes: []proof.Change{proof.OneOrder}}, nil
}

// forbidsPassing reports whether every schedule of a flow shop's routes keeps one order. If a job
// cannot wait in a buffer, it starts on the next machine when it leaves this one. A job behind it
// here that takes any time then gets there later.
func forbidsPassing(flow *shop.Instance) bool {
	for _, job := range flow.Jobs {
		for k, op := range job.Operations {
			if op.Duration == 0 || k < len(job.Operations)-1 && !job.NoWait && !flowshop.Blocks(flow, op.Machine) {
				return false
			}
		}
	}
	return true
}
