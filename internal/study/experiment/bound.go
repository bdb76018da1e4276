package experiment

import (
	"fmt"

	"github.com/shopgap/shopgap/shop"
)

// Raise makes b the variant's bound if it is higher. An equal b replaces a bound that rests on floating point, if b does
// not.
func (v *Variant) Raise(b Bound) {
	firmer := b.Value == v.Bound.Value && (v.Bound.By == "" || v.Bound.Basis == shop.FloatingPoint && b.Basis != shop.FloatingPoint)
	if b.By != "" && (b.Value > v.Bound.Value || firmer) {
		v.Bound = b
	}
}

func (v *Variant) add(run *Run) {
	if run.Failure != nil {
		return
	}
	v.Raise(run.Bound)
	v.Found(run.Objective)
}

// Found records the objective of a checked schedule.
func (v *Variant) Found(objective int64) {
	if !v.Solved || objective < v.Best {
		v.Best, v.Solved, v.BestBuffer = objective, true, ""
	}
}

func (v *Variant) addSearch(run *Run) {
	v.add(run)
	// Of two equally long searches, the later one replaces a failed one, or one that was not asked for a proof.
	old := v.Search
	if old == nil || run.TimeLimit > old.TimeLimit || run.TimeLimit == old.TimeLimit && (old.Failure != nil || run.Certifying && !old.Certifying) {
		v.Search = run
	}
}

// settle gives each variant the best bound of its own runs, and of those that relax it.
func (e *Experiment) settle() {
	for k := range e.Runs {
		e.Runs[k].Variant.add(&e.Runs[k])
	}
	ShareBounds(e.Variants)
}

// Faults describes each contradiction in the folder: a schedule below its variant's bound. No figure
// of such a variant can be trusted.
func (e *Experiment) Faults() []string {
	var faults []string
	check := func(run *Run) {
		switch v := run.Variant; {
		case run.Failure == nil && run.Objective < v.Bound.Value:
			faults = append(faults, fmt.Sprintf("%s has the objective %s, below the bound %s that %s proved",
				run, v.Format(run.Objective), v.Format(v.Bound.Value), v.Bound.By))
		case run.Failure != nil && run.Failure.Kind == Contradiction:
			faults = append(faults, fmt.Sprintf("%s: %s", run, run.Failure.Message))
		}
	}
	for k := range e.Runs {
		check(&e.Runs[k])
	}
	for _, v := range e.Variants {
		if v.Search != nil {
			check(v.Search)
		}
	}
	return faults
}

// Source names what proved the bound, and says so if that was in floating point.
func (b Bound) Source() string {
	if b.Basis == shop.FloatingPoint {
		return b.By + ", in floating point"
	}
	return b.By
}
