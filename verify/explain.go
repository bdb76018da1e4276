package verify

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/diagnosis"
	"github.com/shopgap/shopgap/shop"
)

// explain fills in why the smallest case is wrong. Several causes may fit so small an instance, so it keeps those that also
// fit the most of the other faulty trials.
func (f *Fault) explain(faulty []Trial) {
	const mostAsked = 100
	votes := map[string]int{}
	for _, t := range faulty[max(0, len(faulty)-mostAsked):] {
		for _, cause := range t.diagnose().Causes {
			votes[cause.Lead+cause.Problem]++
		}
	}
	d := f.Smallest.diagnose()
	most := 0
	for _, cause := range d.Causes {
		most = max(most, votes[cause.Lead+cause.Problem])
	}
	// On small numbers, a problem that explains few of the other trials fits by chance.
	d.Causes = slices.DeleteFunc(d.Causes, func(cause diagnosis.Cause) bool {
		return votes[cause.Lead+cause.Problem] < most || 2*most <= min(len(faulty), mostAsked)
	})
	f.Cause, f.Departure, f.TrueSchedule = d.Cause(), d.Departure(), d.True
}

func (t Trial) diagnose() diagnosis.Diagnosis { return diagnosis.Of(t.Instance, t.schedule, t.claim) }

// RuleEffect tells whether the instances put a rule to the test.
type RuleEffect struct {
	// Rule is shop.RuleBuffer, RuleNoWait, RuleLevel, RuleRelease, RuleSetup or RuleNoIdle.
	Rule shop.Rule
	// Answers counts the feasible answers to trials and probes that have the rule. Changed counts
	// those whose orders are worth another objective without it. If it is 0, a heuristic that
	// ignores the rule would have passed.
	Answers, Changed int
}

// RuleEffects has an entry for each rule that an instance with a feasible answer has.
func (r *Report) RuleEffects() []RuleEffect {
	effects := []RuleEffect{{Rule: shop.RuleBuffer}, {Rule: shop.RuleNoWait}, {Rule: shop.RuleLevel}, {Rule: shop.RuleRelease}, {Rule: shop.RuleSetup}, {Rule: shop.RuleNoIdle}}
	for _, t := range slices.Concat(r.Trials, r.Probes) {
		if !t.Feasible || t.schedule == nil {
			continue
		}
		binding := diagnosis.Binding(t.Instance, t.schedule)
		for k, effect := range effects {
			changed, has := binding[effect.Rule]
			if has {
				effects[k].Answers++
			}
			if changed {
				effects[k].Changed++
			}
		}
	}
	return slices.DeleteFunc(effects, func(effect RuleEffect) bool { return effect.Answers == 0 })
}
