package certificate

import (
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// rule is one rule of inference. Its file says why it holds.
type rule struct {
	name string
	// It models some features, and ignores others that only forbid schedules. Any other is refused.
	models, ignores shop.Features
	// check reads the rest of a section, and returns only if no schedule of inst has an objective
	// below claim. It must not change inst, which is valid. The claim is from 0 to maxObjective.
	check func(r *reader, inst *shop.Instance, claim int64)
}

const (
	flowShop, jobShop = shop.FeatureFlowShop, shop.FeatureJobShop
	objectives        = shop.FeatureMakespan | shop.FeatureFlowTime
	waiting           = shop.FeatureBuffers | shop.FeatureNoWait
	sums              = shop.FeatureFlowTime | shop.FeatureCompletion | shop.FeatureTardiness | shop.FeatureTardyJobs | shop.FeatureWeights
	costs             = sums | shop.FeatureMakespan | shop.FeatureMaxTardiness | shop.FeatureReleases
	// forbidding is the rules that only forbid schedules.
	forbidding = flowShop | waiting | shop.FeatureLevels | shop.FeatureSetups | shop.FeatureNoIdle | shop.FeatureNoSwaps
	everything = jobShop | costs | forbidding
)

func rules() []rule {
	const setups, levels, noIdle = shop.FeatureSetups, shop.FeatureLevels, shop.FeatureNoIdle
	return []rule{
		{"one-machine", jobShop | costs, forbidding, checkOneMachine},
		{"path-weights", flowShop | costs | waiting | levels | setups | noIdle, 0, checkPathWeights},
		{"job", jobShop | costs, forbidding, checkJob},
		{"two-machine", flowShop | jobShop | shop.FeatureMakespan, forbidding | shop.FeatureReleases, checkTwoMachine},
		{"blocked-pairs", flowShop | shop.FeatureMakespan | shop.FeatureBuffers, shop.FeatureNoWait, checkBlockedPairs},
		{"front-and-back", flowShop | shop.FeatureMakespan, waiting, checkFrontAndBack},
		{"levels", flowShop | objectives | shop.FeatureLevels, waiting, checkLevels},
		{"block", flowShop | costs | levels | setups | noIdle, waiting, checkBlock},
		{"weighted-prefixes", flowShop | costs | waiting | setups, 0, checkWeightedPrefixes},
		{"relaxation", everything, 0, checkRelaxation},
		{"assignment", flowShop | objectives | shop.FeatureNoWait, shop.FeatureBuffers, checkAssignment},
		{"tour", flowShop | shop.FeatureMakespan | shop.FeatureNoWait, shop.FeatureBuffers, checkTour},
		{"latency", flowShop | shop.FeatureFlowTime | shop.FeatureNoWait, shop.FeatureBuffers, checkLatency},
		{"gilmore-gomory", flowShop | jobShop | shop.FeatureMakespan | waiting, 0, checkGilmoreGomory},
		{"waits", flowShop | shop.FeatureMakespan | shop.FeatureNoWait, shop.FeatureBuffers, checkWaits},
		{"prefixes", flowShop | shop.FeatureMakespan | shop.FeatureNoWait, shop.FeatureBuffers, checkPrefixes},
		{"nogoods", jobShop | costs | waiting | setups | shop.FeatureNoSwaps, 0, checkNogoods},
		{"capacity-prices", jobShop | sums | shop.FeatureReleases, forbidding, checkCapacity},
	}
}

// restate returns the same problem and the least claim that says the same. Without release dates, the sum of
// completions is the flow time. No value lies between two multiples of the objective's step.
func restate(inst *shop.Instance, claim int64) (*shop.Instance, int64) {
	same := *inst
	if inst.Features()&(shop.FeatureCompletion|shop.FeatureReleases) == shop.FeatureCompletion {
		same.Objective = shop.FlowTime
	}
	if claim > 0 {
		claim -= (claim - 1) % inst.ValueStep()
	}
	return &same, claim
}

// isBasic reports whether inst has no dates, weights, setups, no-idle machines or ban on swaps. Some sections are shorter then.
func isBasic(inst *shop.Instance) bool { return inst.Features()&^shop.BasicFeatures == 0 }

// section reads the name of a rule, and has that rule show the claim.
func (r *reader) section(inst *shop.Instance, claim int64) {
	name := make([]byte, r.index(64))
	for k := range name {
		name[k] = byte(r.index(128))
	}
	k := slices.IndexFunc(rules(), func(known rule) bool { return known.name == string(name) })
	require(k >= 0, fmt.Sprintf("this checker has no rule %q", name))
	unsupported := inst.Supported("the rule "+string(name), rules()[k].models|rules()[k].ignores)
	require(unsupported == nil, fmt.Sprint(unsupported))
	r.nesting++
	require(r.nesting <= maxNesting, "its sections are nested too deep")
	rules()[k].check(r, inst, claim)
	r.nesting--
}

// reaches refuses a proof whose bound is below the claim.
func reaches(inst *shop.Instance, bound, claim int64) {
	if bound <= 0 && 0 < claim {
		refuse("it claims %s, and proves nothing", inst.FormatTime(claim))
	} else if max(bound, 0) < claim {
		refuse("it claims %s, and proves only %s", inst.FormatTime(claim), inst.FormatTime(bound))
	}
}
