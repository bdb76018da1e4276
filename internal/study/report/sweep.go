package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/render/picture"
)

// sweepSection shows the objective against the buffers' capacity, for the instances that ran with several.
func (a *analysis) sweepSection() document.Section {
	var swept []*entry
	for _, g := range grouping("instance").split(a.entries) {
		if solved := slices.DeleteFunc(g.entries, func(e *entry) bool { return math.IsInf(e.best, 1) }); len(solved) > 1 {
			swept = append(swept, solved...)
		}
	}
	if len(swept) == 0 {
		return document.Section{}
	}
	methods, fewerMethods := a.charted()
	groups, fewerCharts := a.chartGroups(swept)
	section := document.Section{
		Title:      "Buffer sweep",
		Paragraphs: []string{"The optimum lies between the lower bound and the best value found." + fewerMethods + fewerCharts},
		Tables: []*document.Table{a.table(summary{
			name: "sweep", caption: "Mean " + a.objective() + " by buffer capacity.", grouping: a.grouping(), entries: swept, noTotals: true,
			facts:    []fact{instancesFact(), meanFact("bound", lowerBound), meanFact("best", bestValue)},
			measures: []measure{{"mean", (*entry).mean, average, true}},
		})},
	}
	for k, g := range groups {
		section.Figures = append(section.Figures, &document.Figure{Name: fmt.Sprintf("sweep-%d", k+1), Picture: a.sweepChart(g, methods).Draw()})
	}
	return section
}

// sweepChart keeps to the instances that have all the buffer sizes of the one with the most,
// so that each point is a mean over the same instances.
func (a *analysis) sweepChart(g group, methods []int) picture.Chart {
	instances := grouping("instance").split(g.entries)
	fullest := slices.MaxFunc(instances, func(x, y group) int { return len(x.entries) - len(y.entries) })
	buffers := filter(a.buffers, func(buffer string) bool { return len(withBufferSize(fullest.entries, buffer)) > 0 })
	var entries []*entry
	for _, instance := range instances {
		if !slices.ContainsFunc(buffers, func(buffer string) bool { return len(withBufferSize(instance.entries, buffer)) == 0 }) {
			entries = append(entries, instance.entries...)
		}
	}
	series := []picture.Series{{Name: "lower bound to best found", Kind: picture.Band}}
	for k, m := range methods {
		series = append(series, picture.Series{Name: a.labels[m], Look: k})
	}
	chart := picture.Chart{
		Title: fmt.Sprintf("The %s of %s against buffer capacity.", a.objective(), g.name),
		X:     picture.Axis{Title: "buffer capacity", Categories: buffers}, Y: picture.Axis{Title: a.objective()},
	}
	for x, buffer := range buffers {
		some := withBufferSize(entries, buffer)
		if len(some) > 1 {
			chart.Title = fmt.Sprintf("The mean %s of %d instances (%s) against buffer capacity.", a.objective(), len(some), g.name)
		}
		series[0].Samples = append(series[0].Samples, picture.Sample{X: float64(x), Low: meanOf(some, lowerBound), High: meanOf(some, bestValue)})
		for k, m := range methods {
			if !slices.ContainsFunc(some, func(e *entry) bool { return len(e.good[m]) == 0 }) {
				mean := meanOf(some, func(e *entry) float64 { return e.mean(m) })
				series[k+1].Samples = append(series[k+1].Samples, picture.Sample{X: float64(x), Y: mean})
			}
		}
	}
	chart.Series = slices.DeleteFunc(series, func(s picture.Series) bool { return len(s.Samples) == 0 })
	return chart
}
