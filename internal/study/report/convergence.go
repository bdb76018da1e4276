package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/render/picture"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

// earliest is the first time that a chart shows, in seconds, and moments how many it samples.
const (
	earliest = 1e-4
	moments  = 120
)

// curve is a run's improvements, or its result alone if it recorded none. A cold run also gets its result alone, since its
// improvements begin with the opening heuristic's schedule, which the solver never saw.
func (r *run) curve() experiment.Curve {
	if len(r.Curve) > 0 && !r.Method.Cold {
		return r.Curve
	}
	return experiment.Curve{{Seconds: r.Seconds, Objective: r.Objective}}
}

// stateAt returns the last point of a curve up to a time, or else its first.
func stateAt(curve experiment.Curve, seconds float64) experiment.Point {
	after, _ := slices.BinarySearchFunc(curve, seconds, func(p experiment.Point, seconds float64) int {
		if p.Seconds <= seconds {
			return -1
		}
		return 1
	})
	return curve[max(0, after-1)]
}

func (a *analysis) convergenceSection() document.Section {
	methods, fewerMethods := a.charted()
	groups, fewerCharts := a.chartGroups(filter(a.entries, func(e *entry) bool {
		return e.bound != 0 && slices.ContainsFunc(methods, func(m int) bool {
			return slices.ContainsFunc(e.good[m], func(r *run) bool { return len(r.Curve) > 0 })
		})
	}))
	if len(groups) == 0 {
		return document.Section{}
	}
	if len(groups)*len(a.buffers) <= mostCharts {
		groups = a.byBuffer(groups)
	}
	section := document.Section{Title: "Convergence", Paragraphs: []string{
		"A method's curve is the mean of its runs' best schedules so far, from when each has one until the last ends. " +
			"The bound is the best that any run or search had proved after as much of its own time." + fewerMethods + fewerCharts,
	}}
	for k, g := range groups {
		section.Figures = append(section.Figures, &document.Figure{Name: fmt.Sprintf("convergence-%d", k+1), Picture: a.convergenceChart(g, methods).Draw()})
	}
	return section
}

// convergenceChart shows one variant in its own unit, and several in percent above their final bounds.
func (a *analysis) convergenceChart(g group, methods []int) picture.Chart {
	subject := g.name
	if g.buffer != "" && a.showsBuffers() {
		subject += " with buffer " + g.buffer
	}
	chart := picture.Chart{
		Title: fmt.Sprintf("Convergence on %s.", subject),
		X:     picture.Axis{Title: "seconds", Logarithmic: true}, Y: picture.Axis{Title: a.objective()},
	}
	scale := func(e *entry, value int64) float64 { return e.Value(value) }
	if len(g.entries) > 1 {
		chart.Title, chart.Y.Title = fmt.Sprintf("Convergence on %s, as the mean of %d variants.", subject, len(g.entries)), "% above the final lower bound"
		scale = func(e *entry, value int64) float64 { return deviation(e.Value(value), e.bound) }
	}
	first, last := math.Inf(1), earliest
	for k, m := range methods {
		from, to := earliest, earliest
		for _, e := range g.entries {
			for _, r := range e.good[m] {
				from, to = max(from, r.curve()[0].Seconds), max(to, r.Seconds)
			}
		}
		// A method without times, or without some of the instances, cannot be compared.
		if math.IsNaN(to) || slices.ContainsFunc(g.entries, func(e *entry) bool { return len(e.good[m]) == 0 }) {
			continue
		}
		first, last = min(first, from), max(last, from, to)
		chart.Series = append(chart.Series, picture.Series{Name: a.labels[m], Kind: picture.Steps, Look: k, Samples: sample(from, to, func(seconds float64) float64 {
			return meanOf(g.entries, func(e *entry) float64 {
				return meanOf(e.good[m], func(r *run) float64 { return scale(e, stateAt(r.curve(), seconds).Objective) })
			})
		})})
	}
	bounds := make([]experiment.Curve, len(g.entries))
	from := min(first, last)
	for k, e := range g.entries {
		bounds[k] = a.boundCurve(e)
		from, last = max(from, bounds[k][0].Seconds), max(last, bounds[k][len(bounds[k])-1].Seconds)
	}
	bound := picture.Series{Name: "lower bound", Kind: picture.BoundSteps, Samples: sample(from, last, func(seconds float64) float64 {
		var t tally
		for k, e := range g.entries {
			state := stateAt(bounds[k], seconds)
			t.add(scale(e, state.LowerBound))
		}
		return t.mean()
	})}
	chart.Series = slices.Insert(chart.Series, 0, bound)
	return chart
}

// boundCurve is the upper envelope of the bounds of all runs and searches that hold for a variant.
func (a *analysis) boundCurve(e *entry) experiment.Curve {
	var points experiment.Curve
	add := func(curve experiment.Curve) {
		highest := int64(0)
		for _, p := range curve {
			if p.LowerBound > highest {
				points, highest = append(points, p), p.LowerBound
			}
		}
	}
	for _, v := range a.named[nameKey(e.Instance)] {
		if !v.Relaxes(e.Variant) {
			continue
		}
		if relaxed := a.entryOf[v]; relaxed != nil {
			for _, r := range slices.Concat(relaxed.good...) {
				add(r.Curve)
			}
		}
		for _, search := range a.searches[v] {
			add(search.Curve)
		}
	}
	slices.SortFunc(points, func(x, y experiment.Point) int { return cmp.Compare(x.Seconds, y.Seconds) })
	// A second pass, now in order of time, keeps only the points that raise the bound.
	all := points
	points = nil
	add(all)
	if len(points) == 0 {
		return experiment.Curve{{LowerBound: e.Bound.Value}}
	}
	return points
}

// sample evaluates a curve at times that are evenly spaced on a logarithmic axis.
func sample(from, to float64, value func(seconds float64) float64) []picture.Sample {
	to = max(from, to)
	samples := make([]picture.Sample, moments+1)
	for k := range samples {
		seconds := min(to, from*math.Pow(to/from, float64(k)/moments))
		if k == moments {
			seconds = to
		}
		samples[k] = picture.Sample{X: seconds, Y: value(seconds)}
	}
	return samples
}
