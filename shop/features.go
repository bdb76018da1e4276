package shop

import (
	"errors"
	"fmt"
	"strings"
)

// Features is a set of things that an instance asks for: its kind of shop, its objective,
// and the rules that it uses. Sets are joined with |.
//
// Every method, bound, model and writer names the features that it was made for, and refuses
// the others with [Instance.Supported]. So a new rule is never silently ignored.
type Features uint64

// The features.
const (
	FeatureFlowShop Features = 1 << iota
	FeatureJobShop
	FeatureMakespan
	FeatureFlowTime
	// FeatureLevels is a re-entrant flow shop.
	FeatureLevels
	// FeatureBuffers is a limited buffer, whether or not it can fill.
	FeatureBuffers
	// FeatureNoWait is at least one no-wait job.
	FeatureNoWait
	FeatureCompletion
	FeatureTardiness
	FeatureTardyJobs
	FeatureMaxTardiness
	// FeatureReleases is a release date after time 0.
	FeatureReleases
	// FeatureWeights is a weight other than 1, under an objective that is a sum.
	FeatureWeights
	// FeatureSetups is a setup that takes time.
	FeatureSetups
	// FeatureNoIdle is at least one no-idle machine.
	FeatureNoIdle
	// FeatureNoSwaps is a ban on swaps in a job shop with a machine that blocks.
	FeatureNoSwaps
	// FeatureOptions is an operation with alternatives.
	FeatureOptions
	// FeatureFactories is more than one factory.
	FeatureFactories
	FeatureOpenShop
)

// ChoiceFeatures are the features of flexible, distributed and open shops, in which a schedule
// chooses a job's machines, its factory or the order of its operations.
const ChoiceFeatures = FeatureOptions | FeatureFactories | FeatureOpenShop

// BasicFeatures are flow shops and job shops under makespan or flow time, with levels, buffers and
// no-wait jobs. The set never grows, so code that names it never claims a feature that is added later.
const BasicFeatures = FeatureFlowShop | FeatureJobShop | FeatureMakespan | FeatureFlowTime |
	FeatureLevels | FeatureBuffers | FeatureNoWait

// timedFeatures are those under which this package can work out the earliest times of orders.
const timedFeatures = BasicFeatures | FeatureCompletion | FeatureTardiness | FeatureTardyJobs | FeatureMaxTardiness |
	FeatureReleases | FeatureWeights | FeatureSetups | FeatureNoIdle | FeatureNoSwaps

// ErrUnsupported marks the refusal of a valid instance by a method, a bound, a model or a
// writer that was not made for it. Another one may take it.
var ErrUnsupported = errors.New("unsupported instance")

// rule holds all that this package knows about one rule that an instance may use. To add a rule,
// write a file like rule_releases.go, give it a feature above, and list it in rules. Once Earliest
// and EarliestOnMachines obey the rule, add its feature to timedFeatures.
type rule struct {
	feature Features
	// name completes "the method does not model ...".
	name string
	used func(*Instance) bool
	// validate runs for every instance, whether or not it uses the rule. It may rely on there being
	// jobs and machines, and on valid operations.
	validate func(*Instance) error
	// check reports a schedule's violations. It runs only if the rule is used, and every operation has its times.
	check func(*checker)
	// hash appends the rule's part of the text that is hashed. So that stored hashes hold,
	// a new rule appends nothing for an instance that does not use it.
	hash func(*Instance, []byte) []byte
}

// rules lists the rules in the order of their parts of the hash.
func rules() []rule {
	return []rule{
		levelsRule(), permutationRule(), buffersRule(), noWaitRule(),
		releasesRule(), dueDatesRule(), weightsRule(), setupsRule(), noIdleRule(), noSwapsRule(),
		optionsRule(), factoriesRule(), openRule(),
	}
}

// Features returns what inst asks for.
func (inst *Instance) Features() Features {
	features := inst.Objective.definition().feature
	if inst.Shop == JobShop {
		features |= FeatureJobShop
	}
	for _, r := range rules() {
		if r.used(inst) {
			features |= r.feature
		}
	}
	return features
}

// Supported returns nil if inst has no features but the known ones. Otherwise the error
// is an ErrUnsupported, and says "<subject> does not model <the others>".
func (inst *Instance) Supported(subject string, known Features) error {
	if others := inst.Features() &^ known; others != 0 {
		return unsupportedError{subject, others}
	}
	return nil
}

type unsupportedError struct {
	subject  string
	features Features
}

func (e unsupportedError) Error() string {
	return fmt.Sprintf("%s does not model %s", e.subject, e.features)
}
func (unsupportedError) Unwrap() error { return ErrUnsupported }

// String lists the features in plain words, whose wording may change.
func (f Features) String() string {
	var names []string
	if f&FeatureJobShop != 0 {
		names = append(names, "job shops")
	}
	for _, r := range rules() {
		if f&r.feature != 0 {
			names = append(names, r.name)
		}
	}
	for _, o := range objectives {
		if f&o.feature != 0 {
			names = append(names, "the "+o.label)
		}
	}
	return strings.Join(names, ", ")
}
