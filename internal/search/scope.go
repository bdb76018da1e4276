package search

import (
	"errors"

	"github.com/shopgap/shopgap/shop"
)

// Sets of features that scopes share.
const (
	// Sums is the objectives that add up the jobs' costs, and Maxima those that take the largest.
	Sums   = shop.FeatureFlowTime | shop.FeatureCompletion | shop.FeatureTardiness | shop.FeatureTardyJobs
	Maxima = shop.FeatureMakespan | shop.FeatureMaxTardiness
	// Costs is all that shapes a shop.Cost, and release dates.
	Costs = Sums | Maxima | shop.FeatureWeights | shop.FeatureReleases
	// Waiting is the rules that keep a job from waiting between two machines.
	Waiting = shop.FeatureBuffers | shop.FeatureNoWait | shop.FeatureNoSwaps
	// FlowShops and JobShops are all that such a shop can have.
	FlowShops = shop.FeatureFlowShop | Costs | Waiting | shop.FeatureSetups | shop.FeatureLevels | shop.FeatureNoIdle
	JobShops  = shop.FeatureJobShop | Costs | Waiting | shop.FeatureSetups
	// ChoiceShops is all that a shop with a choice can have.
	ChoiceShops = JobShops | shop.FeatureFlowShop | shop.ChoiceFeatures
)

// FeaturesOf returns those of inst. Without release dates, the sum of completions counts as the flow time that it is.
func FeaturesOf(inst *shop.Instance) shop.Features {
	features := inst.Features()
	if features&(shop.FeatureCompletion|shop.FeatureReleases) == shop.FeatureCompletion {
		return features&^shop.FeatureCompletion | shop.FeatureFlowTime
	}
	return features
}

// IsBasic reports whether inst has only shop.BasicFeatures: no dates, weights, setups, no-idle machines or ban on swaps.
func IsBasic(inst *shop.Instance) bool { return FeaturesOf(inst)&^shop.BasicFeatures == 0 }

// Scope is the instances that a method, a bound or a model takes. A feature that it does not
// name is refused, so the zero Scope takes nothing.
type Scope struct {
	// Description completes "the method is for ...".
	Description string
	// Models has the features that it gets right, on the instances that Requires lets through.
	Models shop.Features
	// Ignores has the rules that it drops. Dropping a rule only adds schedules, so this is sound
	// for a bound, and for nothing else.
	Ignores shop.Features
	// Requires, unless it is nil, asks for more: a size, a shape, or a rule that does not bind.
	Requires func(*shop.Instance) bool
}

// Covers reports whether inst is within the scope.
func (s Scope) Covers(inst *shop.Instance) bool {
	return FeaturesOf(inst)&^(s.Models|s.Ignores) == 0 && (s.Requires == nil || s.Requires(inst))
}

// Check returns nil if inst is within the scope. Otherwise it returns a usage error that is a
// shop.ErrUnsupported, and begins with the subject, such as "method neh".
func (s Scope) Check(subject string, inst *shop.Instance) error {
	if s.Covers(inst) {
		return nil
	}
	purpose := subject + " is for " + s.Description
	known := s.Models | s.Ignores
	if FeaturesOf(inst)&known&shop.FeatureFlowTime != 0 {
		known |= shop.FeatureCompletion
	}
	if err := inst.Supported(purpose+", and", known); err != nil {
		return UsageError{err}
	}
	return UsageError{Mark(errors.New(purpose), shop.ErrUnsupported)}
}
