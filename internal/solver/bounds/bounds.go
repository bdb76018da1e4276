// Package bounds has the lower bounds that belong to no engine.
//
// The quick bounds take polynomial time, and run before every search. To add one, write a file with a function
// like jobBound, and give it a row in Formulas. The row's Scope names the features that the bound models and the
// rules that it drops. BlockedPairs and StageEnds take longer, so they are methods with a row in solver.Exact.
//
// An operation's head is the least time before it can start, and its tail the least work of its job after it.
package bounds

import (
	"context"
	"time"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// Formula is one quick bound.
type Formula struct {
	Name  string
	Scope search.Scope
	// reason says in a sentence why the bound holds.
	reason string
	// compute returns the bound of an instance within Scope. If ctx ends, the bound may be weaker, and must still hold.
	compute func(context.Context, *shop.Instance) (int64, evidence)
}

// evidence is how to make a bound's certificate in JSON, or else how to write its proof.
type evidence struct {
	certificate func() certificate.Certificate
	section     proof.Section
}

// Formulas returns the table of quick bounds.
func Formulas() []Formula {
	const (
		shops = shop.FeatureFlowShop | shop.FeatureJobShop
		rules = search.Waiting | shop.FeatureLevels | shop.FeatureSetups | shop.FeatureNoIdle
	)
	return []Formula{
		{
			"job", search.Scope{Description: "all shops", Models: shops | shop.ChoiceFeatures | search.Costs, Ignores: rules},
			"No job ends before its own work is done, and in a flow shop each other job adds its first or last step to the makespan.", jobBound,
		},
		{
			"one-machine", search.Scope{Description: "flow shops and job shops", Models: shop.FeatureJobShop | search.Costs, Ignores: shop.FeatureFlowShop | rules},
			"A machine starts no sooner than a job can reach it and does one operation at a time, after which jobs still have their later work.", oneMachineBound,
		},
		{
			"jackson", search.Scope{Description: "the makespan and the largest tardiness", Models: shop.FeatureJobShop | search.Maxima | shop.FeatureReleases, Ignores: shop.FeatureFlowShop | rules},
			"One machine alone, allowed to interrupt operations, is solved by always running the one with the most work after it (Jackson's rule).", jacksonBound,
		},
		{
			"two-machine", search.Scope{Description: "makespan flow shops of several steps", Models: shop.FeatureFlowShop | shop.FeatureMakespan, Ignores: rules | shop.FeatureReleases, Requires: hasTwoSteps},
			"Two machines, with unlimited capacity on those between them, are solved by Johnson's rule with time lags.", twoMachineBound,
		},
		{
			"gilmore-gomory", search.Scope{Description: "the makespan of machines in a row with blocking or a no-wait job", Models: shops | shop.FeatureMakespan | shop.FeatureBuffers | shop.FeatureNoWait, Requires: hasRigidPair},
			"The jobs that cannot wait between two machines form a two-machine no-wait shop, which the method of Gilmore and Gomory solves.", gilmoreGomoryBound,
		},
		{
			"johnson", search.Scope{Description: "makespan job shops of two machines in a row", Models: shop.FeatureJobShop | shop.FeatureMakespan, Ignores: search.Waiting, Requires: flowshop.IsTwoStep},
			"With unlimited buffers and every job free to wait, two machines are solved by Johnson's rule, even if each has its own order.", johnsonBound,
		},
		{
			"machine-sets", search.Scope{Description: "flexible, distributed and open shops", Models: shops | shop.ChoiceFeatures | search.Costs, Ignores: rules, Requires: (*shop.Instance).HasChoice},
			"A set of machines shares the operations that have no other machine, after their heads and before their tails.", machineSetsBound,
		},
		{
			"machine-loads", search.Scope{Description: "the makespan and the largest tardiness of flexible shops", Models: shop.FeatureJobShop | shop.FeatureOptions | search.Maxima | shop.FeatureReleases, Ignores: rules, Requires: hasWeights},
			"However the operations are assigned, some machine has at least a weighted mean of the loads (the assignment LP).", machineLoadsBound,
		},
	}
}

// Of returns the bound of a valid instance within the formula's scope.
func (f Formula) Of(ctx context.Context, inst *shop.Instance) search.Bound {
	began := time.Now()
	value, evidence := f.compute(ctx, inst)
	bound := search.ByFormula(f.Name, value).WithProof(evidence.section)
	if evidence.certificate != nil {
		bound = search.ByCertificate(f.Name, value, evidence.certificate)
	}
	bound.Reason, bound.Elapsed = f.reason, time.Since(began)
	return bound
}

// All returns each quick bound that covers a valid instance. If ctx ends early they may be
// weaker, and still hold.
func All(ctx context.Context, inst *shop.Instance) []search.Bound {
	var bounds []search.Bound
	for _, f := range Formulas() {
		if f.Scope.Covers(inst) {
			bounds = append(bounds, f.Of(ctx, inst))
		}
	}
	return bounds
}
