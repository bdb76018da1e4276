package certificate

import (
	"fmt"
	"math/big"
	"math/bits"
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
	choice            = shop.ChoiceFeatures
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
		{"job", jobShop | choice | costs, forbidding, checkJob},
		{"two-machine", flowShop | jobShop | shop.FeatureMakespan, forbidding | shop.FeatureReleases, checkTwoMachine},
		{"blocked-pairs", flowShop | shop.FeatureMakespan | shop.FeatureBuffers, shop.FeatureNoWait, checkBlockedPairs},
		{"front-and-back", flowShop | shop.FeatureMakespan, waiting, checkFrontAndBack},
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
		{"machine-set", jobShop | choice | costs, forbidding, checkMachineSet},
		{"machine-loads", jobShop | shop.FeatureOptions | costs, forbidding, checkMachineLoads},
		{"stage-ends", jobShop | shop.FeatureOptions | shop.FeatureFactories | shop.FeatureMakespan | shop.FeatureReleases, forbidding, checkStageEnds},
		{"choices", flowShop | jobShop | choice | costs | waiting | setups | shop.FeatureNoSwaps, 0, checkChoices},
		{"job-sets", flowShop | shop.FeatureFactories | shop.FeatureMakespan, waiting, checkJobSets},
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

// isBasic reports whether inst has no dates, weights, setups, no-idle machines or ban on swaps.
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

// checkRelaxation changes the instance so that every schedule is still one, and reads a section for the result.
func checkRelaxation(r *reader, inst *shop.Instance, claim int64) {
	looser := inst.Clone()
	switch r.index(3) {
	case 0:
		for i := range looser.Machines {
			looser.Machines[i].Buffer = shop.Buffer{}
		}
	case 1:
		for j := range looser.Jobs {
			looser.Jobs[j].NoWait = false
		}
	case 2:
		// A job that cannot wait in a buffer starts on the next machine as it leaves this one. A job
		// behind it here that takes any time gets there later, so all machines keep one order.
		looser.Shop = shop.FlowShop
		require(looser.Levels == 1 && looser.Validate() == nil, "the jobs do not all visit the machines once, in order")
		for _, job := range looser.Jobs {
			for i, op := range job.Operations {
				held := job.NoWait || i == len(job.Operations)-1 || looser.Machines[i].Buffer == shop.Buffer{Limited: true}
				require(held && op.Duration > 0, "one job can pass another")
			}
		}
	}
	r.section(looser, claim)
}

// checkJobSets reads, for each set of jobs whose parts all fit one factory, whether a section shows that it does not. A set that
// contains such a one cannot fit either. The ways to cover all jobs with a set for each factory are counted by inclusion and exclusion.
func checkJobSets(r *reader, inst *shop.Instance, claim int64) {
	n, one, ways := len(inst.Jobs), *inst, new(big.Int)
	require(n <= 22, "sets are listed for at most 22 jobs")
	fit := r.table(1, 1<<n)[0]
	for set := range fit {
		fit[set], one.Factories, one.Jobs = 1, 0, one.Jobs[:0:0]
		for j := 0; j < n && fit[set] == 1; j++ {
			if set>>j&1 == 1 {
				fit[set], one.Jobs = fit[set^1<<j], append(one.Jobs, inst.Jobs[j])
			}
		}
		if reserved := r.reserved; set > 0 && fit[set] == 1 && r.index(2) == 1 {
			r.section(&one, claim)
			fit[set], r.reserved = 0, reserved
		}
	}
	// Each set gets the number of its parts that fit.
	for k := range n << n {
		j, set := k>>n, k%(1<<n)
		fit[set] += int64(set>>j&1) * fit[set&^(1<<j)]
	}
	for set, count := range fit {
		power := new(big.Int).Exp(big.NewInt(count), big.NewInt(int64(min(max(inst.Factories, 1), n))), nil)
		ways.Add(ways, power.Mul(power, big.NewInt(int64(1-bits.OnesCount(uint(set))%2*2))))
	}
	require(ways.Sign() == 0, "the factories can share the jobs in sets that fit")
}
