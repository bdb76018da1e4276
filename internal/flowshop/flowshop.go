// Package flowshop is the view of a flow shop that its engines share, and Johnson's rule.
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

// IsPlain reports whether inst is a makespan flow shop that no further rule binds.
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
