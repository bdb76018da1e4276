package report

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
)

// rdi is a method's mean relative deviation index (Kim 1993): where it lies between the best value found and the worst run.
func (e *entry) rdi(method int) float64 {
	worst := e.best
	for _, r := range slices.Concat(e.good...) {
		worst = max(worst, r.value())
	}
	return 100 * meanOf(e.good[method], func(r *run) float64 { return share(r.value()-e.best, worst-e.best) })
}

func (e *entry) absoluteGap(method int) float64 {
	if e.Contradicted() {
		return math.NaN()
	}
	return meanOf(e.good[method], func(r *run) float64 { return r.value() - e.bound })
}

// rdiSection has the measures that still say something where the optimum is 0. Unless it is asked for, it is for due dates.
func (a *analysis) rdiSection() document.Section {
	if !slices.Contains(a.Only, "rdi") && !slices.ContainsFunc(a.entries, func(e *entry) bool { return e.Objective.NeedsDueDates() }) {
		return document.Section{}
	}
	return document.Section{Title: "Absolute gaps and RDI", Tables: []*document.Table{a.table(summary{
		name: "rdi", grouping: a.grouping(), entries: a.entries, facts: []fact{instancesFact()},
		caption: "Mean absolute gap, objective - bound, and mean relative deviation index (RDI), 100 (objective - best) / (worst - best). " +
			"Best is the lowest value found and worst the highest of any run; the index is 0 where they are equal.",
		measures: []measure{{"absolute gap", (*entry).absoluteGap, average, true}, {"RDI", (*entry).rdi, percent, true}},
	})}}
}
