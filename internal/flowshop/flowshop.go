// Package flowshop has what the engines for permutation flow shops share: their scopes, the evaluation of moves,
// the delays between no-wait jobs, and Johnson's rule. The engines are in its folders:
//
//   - kernel evaluates orders, moves and the nodes of search trees.
//   - heuristics has NEH, beam search and the metaheuristics.
//   - branch is branch and bound.
//   - pathweight has the Lagrangian bounds.
//
// A step is one operation of a job's route. A re-entrant job passes over all machines several times, and each pass
// is a level. So with m machines, step s is on machine s mod m. A shop is basic if it has only shop.BasicFeatures:
// no dates, weights, setups or no-idle machines. It is plain if it is the classical problem Fm|prmu|Cmax.
package flowshop

import (
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Any is the scope of a method for flow shops with any rules and any objective.
func Any() search.Scope { return search.Scope{Description: "flow shops", Models: search.FlowShops} }

// Basic is the scope of a method for flow shops with levels, buffers and no-wait jobs, for makespan or flow time.
func Basic() search.Scope {
	return search.Scope{Description: "flow shops", Models: shop.BasicFeatures &^ shop.FeatureJobShop}
}

// OneLevelMakespan is the features of a makespan flow shop with buffers and no-wait jobs.
const OneLevelMakespan = shop.FeatureFlowShop | shop.FeatureMakespan | shop.FeatureBuffers | shop.FeatureNoWait

// IsPlain reports whether inst is the classical makespan flow shop. Buffers that can never fill, and no-wait jobs
// on a single machine, do not count against that.
func IsPlain(inst *shop.Instance) bool {
	if inst.Features()&^OneLevelMakespan != 0 {
		return false
	}
	for i := range inst.Machines {
		if _, binds := kernel.Places(inst, i); binds {
			return false
		}
	}
	for _, job := range inst.Jobs {
		if job.NoWait && len(inst.Machines) > 1 {
			return false
		}
	}
	return true
}

// Durations returns the matrix p[job][step].
func Durations(inst *shop.Instance) [][]int64 { return kernel.NewShop(inst).P }
