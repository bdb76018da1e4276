package bounds

import (
	"context"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// jobBound holds because no job ends before its release date plus its own work. For the makespan of a flow shop,
// each other job k is either ahead of job j, and delays its first step, or behind it, and adds a last step:
//
//	Cmax >= length(j) + sum over k != j of min(p(k,first), p(k,last))
func jobBound(_ context.Context, inst *shop.Instance) (int64, evidence) {
	if inst.Shop != shop.FlowShop || inst.Objective != shop.Makespan || inst.Features()&(shop.FeatureReleases|shop.FeatureFactories) != 0 {
		return search.LeastValue(inst), evidence{section: proof.Plain("job", func(*proof.Writer) {})}
	}
	var delays, longest int64
	for _, job := range inst.Jobs {
		delay := min(job.Operations[0].Duration, job.Operations[len(job.Operations)-1].Duration)
		delays += delay
		longest = max(longest, search.Length(job)-delay)
	}
	// The bound of the first and the last step together is at least as high.
	return longest + delays, evidence{section: flowshop.TwoMachineProof(0, len(inst.Jobs[0].Operations)-1)}
}
