package bounds

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// machineLoadsBound is that of the assignment LP, as nearly as its weights are found. A maximum is at least
// any weighted mean of the machines' loads with their heads and tails, and no operation adds less than on its cheapest machine.
func machineLoadsBound(ctx context.Context, inst *shop.Instance) (int64, evidence) {
	s := choice.New(inst)
	load := s.BestLoad(ctx)
	bound := s.Bound(load)
	// The proof takes a row whose head and late alone reach the bound as empty. Some job then reaches it too.
	if bound == 0 || slices.ContainsFunc(load, func(row choice.Row) bool { return row.Head+row.Late > bound-inst.ValueStep() }) {
		return jobBound(ctx, inst)
	}
	return bound, evidence{section: proof.Plain("machine-loads", load.Write)}
}

func hasWeights(inst *shop.Instance) bool { return inst.HasChoice() && choice.New(inst).HasWeights() }
