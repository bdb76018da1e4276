package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

// entry is a variant that has runs. Its figures are in the user's unit.
type entry struct {
	*experiment.Variant
	published
	// best is the lowest value found, checked or not, or infinity.
	bound, best float64
	// good has each method's runs that count, and lost its runs that failed or had a fault.
	good, lost [][]*run
}

// all returns a method's runs, whether they count or not.
func (e *entry) all(method int) []*run { return slices.Concat(e.good[method], e.lost[method]) }

// mean is a method's mean objective, or NaN.
func (e *entry) mean(method int) float64 { return meanOf(e.good[method], (*run).value) }

// lacking is the cell of a method that has no value: "none" for a solver that found no schedule, and else empty.
func (e *entry) lacking(method int) document.Cell {
	if slices.ContainsFunc(e.lost[method], (*run).foundNone) {
		return document.Text(none)
	}
	return document.Cell{}
}

// analysis is a study arranged for its tables.
type analysis struct {
	*Study
	Options
	entries []*entry
	entryOf map[*experiment.Variant]*entry
	// compared has the methods that have runs, and labels their headings.
	compared []*experiment.Method
	labels   []string
	// buffers are sorted from small to large.
	buffers    []string
	baseMethod int
	baseBuffer string
}

func newAnalysis(s *Study, options Options) *analysis {
	a := &analysis{Study: s, Options: options, entryOf: map[*experiment.Variant]*entry{}}
	a.Divisor = cmp.Or(a.Divisor, "objective")
	hasRuns, position := map[*experiment.Method]bool{}, map[*experiment.Method]int{}
	for k := range s.runs {
		hasRuns[s.runs[k].Method] = true
	}
	a.compared = filter(s.methods, func(m *experiment.Method) bool { return hasRuns[m] })
	for k, m := range a.compared {
		position[m] = k
	}
	good := make([][]*run, len(a.compared))
	for k := range s.runs {
		r := &s.runs[k]
		e, m := a.entry(r.Variant), position[r.Method]
		if !r.good() {
			e.lost[m] = append(e.lost[m], r)
			continue
		}
		e.good[m], e.best = append(e.good[m], r), min(e.best, r.value())
		good[m] = append(good[m], r)
	}
	for m, method := range a.compared {
		a.labels = append(a.labels, label(method, good[m]))
	}
	for _, v := range s.variants {
		if e := a.entryOf[v]; e != nil {
			a.entries = append(a.entries, e)
		}
	}
	a.sortBuffers()
	return a
}

// label names a method, and says if some of the runs have no schedule behind them, or maybe not its own.
func label(method *experiment.Method, runs []*run) string {
	switch {
	case slices.ContainsFunc(runs, func(r *run) bool { return r.maybeOpening }):
		return method.Label + " (or its opening heuristic)"
	case !slices.ContainsFunc(runs, func(r *run) bool { return r.unchecked }):
		return method.Label
	case slices.ContainsFunc(runs, func(r *run) bool { return !r.unchecked }):
		return method.Label + " (partly unchecked)"
	}
	return method.Label + " (unchecked)"
}

func (a *analysis) entry(v *experiment.Variant) *entry {
	e := a.entryOf[v]
	if e == nil {
		e = &entry{
			Variant: v, published: a.published(v), bound: v.Value(v.Bound.Value), best: math.Inf(1),
			good: make([][]*run, len(a.compared)), lost: make([][]*run, len(a.compared)),
		}
		if v.Solved {
			e.best = v.Value(v.Best)
		}
		a.entryOf[v] = e
	}
	return e
}

// sortBuffers orders the buffers by their mean number of places, as percentages differ by instance.
func (a *analysis) sortBuffers() {
	const unlimited = 1e9
	places := map[string]*tally{}
	for _, e := range a.entries {
		if places[e.Buffer] == nil {
			places[e.Buffer], a.buffers = &tally{}, append(a.buffers, e.Buffer)
		}
		for _, size := range e.Places {
			if size == experiment.Unlimited {
				size = unlimited
			}
			places[e.Buffer].add(float64(size))
		}
	}
	slices.SortStableFunc(a.buffers, func(x, y string) int { return cmp.Compare(places[x].mean(), places[y].mean()) })
}

// objective names what was minimised.
func (a *analysis) objective() string {
	return strings.Join(distinct(a.entries, func(e *entry) string { return objectiveName(e.Objective) }), " or ")
}

func lowerBound(e *entry) float64 { return e.bound }

func bestValue(e *entry) float64 { return e.best }
