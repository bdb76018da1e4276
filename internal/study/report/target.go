package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/render/picture"
)

// timeToTarget is when a run first had a schedule within the target, infinity if it never did, or NaN if it has no time.
func (a *analysis) timeToTarget(e *entry, r *run) float64 {
	if !r.good() {
		return math.Inf(1)
	}
	target := a.goal(e) * (1 + a.Target/100)
	for _, p := range r.curve() {
		if !below(target, e.Value(p.Objective)+r.fraction/math.Pow10(e.Decimals)) {
			return p.Seconds
		}
	}
	return math.Inf(1)
}

// timesToTarget returns those of all a method's runs in order. A failed run never gets there.
func (a *analysis) timesToTarget(entries []*entry, method int) []float64 {
	var times []float64
	for _, e := range entries {
		for _, r := range e.all(method) {
			times = append(times, a.timeToTarget(e, r))
		}
	}
	slices.Sort(times)
	return times
}

// targetSection has the time-to-target plots of Aiex, Resende and Ribeiro (2007), and a table of their medians.
func (a *analysis) targetSection() document.Section {
	if a.countRuns(func(r *run) bool { return len(r.Curve) > 0 && r.good() }) == 0 {
		return document.Section{}
	}
	methods, fewerMethods := a.charted()
	methods = slices.DeleteFunc(methods, func(m int) bool { return slices.ContainsFunc(a.timesToTarget(a.entries, m), math.IsNaN) })
	target := fmt.Sprintf("a schedule within %v %% of the %s", a.Target, a.goalName())
	t, rows := a.frame(summary{
		name: "target", grouping: a.grouping(), entries: a.entries, facts: []fact{instancesFact()},
		caption: "The share of the runs that reached " + target + ", and the time by which half of all runs had.",
	})
	for _, m := range methods {
		t.Columns = append(t.Columns, document.Column{Group: a.labels[m], Name: "reached %"}, document.Column{Group: a.labels[m], Name: "median s"})
		for k, g := range rows {
			var reached, median document.Cell
			if times := a.timesToTarget(g.entries, m); len(times) > 0 {
				reached = document.Fixed(100*float64(len(finite(times)))/float64(len(times)), 0)
				median = seconds(times[(len(times)-1)/2])
			}
			t.Rows[k] = append(t.Rows[k], reached, median)
		}
	}
	groups, fewerCharts := a.chartGroups(a.entries)
	section := document.Section{Title: "Time to target", Tables: []*document.Table{t}, Paragraphs: []string{
		"A run that recorded no improvements counts with the time at which it ended." + fewerMethods + fewerCharts,
	}}
	for k, g := range groups {
		if chart := a.targetChart(g, methods, target); len(chart.Series) > 0 {
			section.Figures = append(section.Figures, &document.Figure{Name: fmt.Sprintf("target-%d", k+1), Picture: chart.Draw()})
		}
	}
	return section
}

func finite(times []float64) []float64 {
	return filter(times, func(t float64) bool { return !math.IsInf(t, 1) })
}

func (a *analysis) targetChart(g group, methods []int, target string) picture.Chart {
	chart := picture.Chart{
		Title: fmt.Sprintf("Time to %s on %s.", target, g.name),
		X:     picture.Axis{Title: "seconds", Logarithmic: true}, Y: picture.Axis{Title: "% of the runs"},
	}
	first, last := math.Inf(1), earliest
	for _, m := range methods {
		for _, t := range finite(a.timesToTarget(g.entries, m)) {
			first, last = min(first, max(t, earliest)), max(last, t)
		}
	}
	for k, m := range methods {
		times := a.timesToTarget(g.entries, m)
		if len(times) == 0 || first > last {
			continue
		}
		// The margins show each curve's first step and its last.
		chart.Series = append(chart.Series, picture.Series{Name: a.labels[m], Kind: picture.Steps, Look: k, Samples: sample(first/2, last*2, func(seconds float64) float64 {
			reached, _ := slices.BinarySearch(times, seconds)
			return 100 * float64(reached) / float64(len(times))
		})})
	}
	return chart
}
