package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

const (
	newRecord      = "new record"
	belowSolverRun = "below a solver's run, which is no record"
	belowPublished = "below the published lower bound"
)

// below allows for the rounding of decimal fractions.
func below(value, limit float64) bool { return value < limit*(1-1e-14) }

// finding says how a value stands out against the literature.
func (p published) finding(value float64) string {
	switch {
	case below(value, p.lowerFor(value)):
		return belowPublished
	case !below(value, p.upper) || math.IsInf(p.upper, 1):
		return ""
	case p.solverRun:
		return belowSolverRun
	}
	return newRecord
}

// recordsTable lists each method's best run on a variant if it stands out, and what else contradicts the reference.
func (a *analysis) recordsTable() *document.Table {
	t := &document.Table{
		Name: "records", Keys: 2, Caption: "Values that stand out against " + a.publishedIn() + ".",
		Columns: document.Columns("instance", "buffer", "method", "value", "best known", "published bound", "finding"),
	}
	for _, e := range a.entries {
		add := func(method string, value float64, finding string) {
			if finding != "" {
				t.Rows = append(t.Rows, []document.Cell{
					document.Text(e.Instance), document.Text(e.Buffer), document.Text(method), plain(value), plain(e.upper), e.lowerCell(value), document.Text(finding),
				})
			}
		}
		lowest := math.Inf(1)
		for m, runs := range e.good {
			if len(runs) == 0 {
				continue
			}
			best := bestRun(runs)
			finding := e.finding(best.value())
			if finding != "" && best.unchecked {
				finding += ", unchecked"
			}
			add(a.compared[m].Label, best.value(), finding)
			lowest = min(lowest, best.value())
		}
		switch {
		case e.best < lowest && e.BestBuffer != "":
			add("schedule for buffer "+e.BestBuffer, e.best, e.finding(e.best))
		case e.best < lowest:
			add("search for the bound", e.best, e.finding(e.best))
		}
		if below(e.upper, e.bound) {
			add("lower bound", e.bound, "the best known value is below the bound proved here")
		}
	}
	return t
}

// warnOfReference makes sure that no format hides a contradiction with --reference.
func (a *analysis) warnOfReference() {
	if a.reference == nil {
		return
	}
	unlisted := slices.DeleteFunc(distinct(a.entries, func(e *entry) string { return e.Instance }), func(name string) bool {
		return slices.ContainsFunc(a.named[nameKey(name)], func(v *experiment.Variant) bool {
			_, listed := a.reference.values[v]
			return listed
		})
	})
	var under, over []string
	for _, e := range a.entries {
		given := a.given(e.Variant)
		if below(e.best, given.lower) {
			under = append(under, "("+e.String()+")")
		}
		if below(given.upper, e.bound) {
			over = append(over, "("+e.String()+")")
		}
	}
	if len(unlisted) > 0 {
		a.warn(fmt.Sprintf("%s has no row for %s", a.reference.path, list(unlisted)))
	}
	const doubt = "; is the file for the same problem?"
	if len(under) > 0 {
		a.warn(fmt.Sprintf("%s: a value is %s for %s%s", a.reference.path, belowPublished, list(under), doubt))
	}
	if len(over) > 0 {
		a.warn(fmt.Sprintf("%s: the best known value is below the bound proved here for %s%s", a.reference.path, list(over), doubt))
	}
}

// builtinContradictions tells of the values and bounds that the built-in lists rule out. Unlike those of
// --reference, these lists are known to be for the same problem.
func (a *analysis) builtinContradictions() (doubts []string) {
	var claimed, proved []string
	for _, e := range a.entries {
		if e.known == nil {
			continue
		}
		lower, upper := float64(e.known.Lower), float64(e.known.Upper)
		switch {
		case e.Solved && below(e.Value(e.Best), lower) || below(upper, e.bound):
			proved = append(proved, "("+e.String()+")")
		case below(e.best, lower):
			claimed = append(claimed, fmt.Sprintf("(%s: %s against %d)", e, plain(e.best).Text, e.known.Lower))
		}
	}
	if len(claimed) > 0 {
		doubts = append(doubts, fmt.Sprintf("a value without a schedule is %s for %s; that is an error in the value, or it is for another problem", belowPublished, list(claimed)))
	}
	if len(proved) > 0 {
		doubts = append(doubts, fmt.Sprintf("a checked schedule or a bound contradicts the built-in published values for %s, so one of the two is wrong", list(proved)))
	}
	return doubts
}
