package bounds

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// machineLoadsBound is the Lagrangian bound of the LP that assigns operations to machines, with the weights that
// choice.Shop.BestLoad finds. The objective is at least head + load + tail on each machine, and so at least any
// weighted mean of these. Wherever an operation runs, it adds no less to that mean than on its cheapest machine.
func machineLoadsBound(ctx context.Context, inst *shop.Instance) (int64, evidence) {
	s := choice.New(inst)
	load := s.BestLoad(ctx)
	bound := s.Bound(load)
	// The checker gives a row max(0, bound-1 - head - late) of room, so the proof fails if a row's head and late
	// reach the bound by themselves. One job alone then reaches the bound too.
	if bound == 0 || slices.ContainsFunc(load, func(row choice.Row) bool { return row.Head+row.Late > bound-inst.ValueStep() }) {
		return jobBound(ctx, inst)
	}
	return bound, evidence{section: proof.Plain("machine-loads", load.Write)}
}

func hasWeights(inst *shop.Instance) bool { return inst.HasChoice() && choice.New(inst).HasWeights() }
