package report

import (
	"fmt"

	"github.com/shopgap/shopgap/internal/study/experiment"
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
				v, v.Format(v.Best), v.Format(v.Bound.Value), v.Bound.Source()))
		}
	}
	s.warnOfFlowTimes()
	return s.faults
}

func (s *Study) judge(r *run) {
	v := r.Variant
	switch {
	case r.good() && r.Objective < v.Bound.Value:
		r.fault = fmt.Sprintf("the value %s is below the proven lower bound %s (%s)", r.text(), v.Format(v.Bound.Value), v.Bound.Source())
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
