package report

import (
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// Judge settles the bounds, holds every value against them, and returns all faults. It is
// called once, after the last run and the last bound have come in.
func (s *Study) Judge() []string {
	experiment.ShareBounds(s.variants)
	for _, u := range s.unmatched {
		s.faults = append(s.faults, u.fault)
	}
	// below has the variants on which a run was found to be below the bound.
	below := map[*experiment.Variant]bool{}
	judge := func(r *run) {
		below[r.Variant] = below[r.Variant] || r.good() && r.Objective < r.Variant.Bound.Value
		s.judge(r)
	}
	for k := range s.runs {
		judge(&s.runs[k])
	}
	for _, v := range s.variants {
		for _, stored := range s.searches[v] {
			r := run{Run: *stored}
			r.Variant = v // not that of the folder it came from
			judge(&r)
		}
		// The schedule may be one for smaller buffers, or from a folder's earlier and shorter search.
		if v.Contradicted() && !below[v] {
			s.faults = append(s.faults, fmt.Sprintf("%s: a checked schedule has the value %s, below the proven lower bound %s (%s)",
				v, v.Format(v.Best), v.Format(v.Bound.Value), boundSource(v.Bound)))
		}
	}
	s.warnOfFlowTimes()
	return s.faults
}

func (s *Study) judge(r *run) {
	v := r.Variant
	switch {
	case r.good() && r.Objective < v.Bound.Value:
		r.fault = fmt.Sprintf("the value %s is below the proven lower bound %s (%s)", r.text(), v.Format(v.Bound.Value), boundSource(v.Bound))
	case r.Failure != nil && r.Failure.Kind == experiment.Contradiction:
		r.fault = r.Failure.Message
	}
	switch {
	case r.fault != "" && r.place != "":
		s.faults = append(s.faults, fmt.Sprintf("%s: %s: %s", r.place, v, r.fault))
	case r.fault != "":
		s.faults = append(s.faults, fmt.Sprintf("%s: %s", &r.Run, r.fault))
	}
}

// warnOfFlowTimes catches the commonest slip with a table, which no bound can: values of another objective.
func (s *Study) warnOfFlowTimes() {
	const suspect = 3
	for k := range s.runs {
		r := &s.runs[k]
		if v := r.Variant; r.good() && r.unchecked && v.Solved && v.Objective == shop.Makespan && r.Objective/suspect > v.Best {
			s.warn(fmt.Sprintf("%s: %s is over %d times the best makespan of %s; if it is a total flow time, give --objective flowtime", r.place, r.text(), suspect, v.Instance))
			return
		}
	}
}

// dropMisreadColumns leaves out a column that was only guessed to hold objectives, if all its numbers are far below their bounds.
// They are then some setting, and no fault.
func (s *Study) dropMisreadColumns() error {
	type source struct {
		method  *experiment.Method
		heading string
	}
	plausible := map[source]bool{}
	for k := range s.runs {
		r := &s.runs[k]
		if err := s.refuseThousands(r); err != nil {
			return err
		}
		key := source{r.Method, r.guessed}
		plausible[key] = plausible[key] || r.guessed == "" || r.Failure == nil && r.Objective >= r.Variant.Bound.Value/2
	}
	var doubts []string
	warned := map[string]bool{}
	s.runs = slices.DeleteFunc(s.runs, func(r run) bool {
		if plausible[source{r.Method, r.guessed}] || r.Failure != nil {
			return false
		}
		if !warned[r.guessed] {
			doubts = append(doubts, fmt.Sprintf("%s: the numbers under %q are below half their lower bounds, and are left out; if they are objectives, name the column in --values", r.place, r.guessed))
		}
		warned[r.guessed] = true
		return true
	})
	if len(doubts) > 0 && len(s.runs) == 0 {
		return search.Usagef("%s", doubts[0])
	}
	for _, doubt := range doubts {
		s.warn(doubt)
	}
	return nil
}

// refuseThousands refuses a run's value, or the one published for its variant, that is far below the bound as 1.300 and may be 1300.
func (s *Study) refuseThousands(r *run) error {
	const doubt = "%s: the value is %.3f, far below the bound; if its point marks thousands give --decimal comma, and else --decimal point"
	v := r.Variant
	half := v.Value(v.Bound.Value) / 2
	switch {
	case r.pointed && r.value() < half:
		return search.Usagef(doubt, r.place, r.value())
	case s.reference != nil && s.reference.pointed[v] != "" && s.given(v).upper < half:
		return search.Usagef(doubt, s.reference.pointed[v], s.given(v).upper)
	}
	return nil
}
