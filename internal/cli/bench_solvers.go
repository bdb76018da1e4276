package cli

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// solverStatus sums up what the MILP solver of one method reached by itself.
type solverStatus struct {
	// Runs counts the runs by the solver's status.
	Runs map[shop.MILPStatus]int `json:"runs"`
	// MeanGap is over the RunsWithGap in which it had both a schedule and a bound.
	RunsWithGap int      `json:"runs_with_gap"`
	MeanGap     *float64 `json:"mean_gap"`
}

// with returns the status after one more run. The receiver is nil before the first run, and figures is nil if no solver ran.
func (s *solverStatus) with(figures *experiment.SolverFigures) *solverStatus {
	if figures == nil {
		return s
	}
	if s == nil {
		s = &solverStatus{Runs: map[shop.MILPStatus]int{}}
	}
	s.Runs[figures.Status]++
	if gap, known := figures.Gap(); known {
		s.RunsWithGap++
		if s.MeanGap == nil {
			s.MeanGap = new(gap)
		}
		*s.MeanGap += (gap - *s.MeanGap) / float64(s.RunsWithGap)
	}
	return s
}

// writeSolvers adds a table to the summary if any method has a solver.
func writeSolvers(w io.Writer, status benchStatus) {
	methods := slices.DeleteFunc(slices.Clone(status.Methods), func(m methodStatus) bool { return m.Solver == nil })
	if len(methods) == 0 {
		return
	}
	note(w, "Those gaps count the opening heuristic's schedule and the best bound. The solver alone reached:")
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	note(table, "method\tsolver's status\tits own mean gap")
	for _, m := range methods {
		var counts []string
		for _, outcome := range slices.Sorted(maps.Keys(m.Solver.Runs)) {
			counts = append(counts, fmt.Sprintf("%d %s", m.Solver.Runs[outcome], outcome))
		}
		gap := "-"
		if m.Solver.MeanGap != nil && len(status.Faults) == 0 {
			gap = percent(*m.Solver.MeanGap) + " in " + plural(m.Solver.RunsWithGap, "run")
		}
		note(table, "%s\t%s\t%s", m.Method, strings.Join(counts, ", "), gap)
	}
	_ = table.Flush() // the caller's buffer takes everything
}
