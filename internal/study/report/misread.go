package report

import (
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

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

// refuseThousands refuses a value such as 1.300 that is far below the bound, since it may mean 1300. It looks at the run's
// value, and at the published value of the run's variant.
func (s *Study) refuseThousands(r *run) error {
	const doubt = "%s: the value is %.3f, far below the bound; if its point marks thousands give --decimal comma, and else --decimal point"
	v := r.Variant
	half := v.Value(v.Bound.Value) / 2
	switch {
	case r.maybeThousands && r.value() < half:
		return search.Usagef(doubt, r.place, r.value())
	case s.reference != nil && s.reference.maybeThousands[v] != "" && s.given(v).upper < half:
		return search.Usagef(doubt, s.reference.maybeThousands[v], s.given(v).upper)
	}
	return nil
}
