package report

import (
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/search"
)

func (a *analysis) baselineSection() document.Section {
	section := document.Section{Title: "Baselines"}
	add := func(s summary, base func(e *entry, method int) float64) {
		if len(s.entries) == 0 {
			return
		}
		s.grouping = a.grouping()
		s.measures = []measure{{"dev %", func(e *entry, m int) float64 { return deviation(e.mean(m), base(e, m)) }, signedPercent, false}}
		if s.facts == nil {
			s.facts = []fact{instancesFact()}
		} else {
			s.measures = a.withTime(s.measures[0])
		}
		section.Tables = append(section.Tables, a.table(s))
	}
	if len(a.compared) > 1 {
		base := func(e *entry, _ int) float64 { return e.mean(a.baseMethod) }
		s := summary{
			name:    "baseline-method",
			caption: fmt.Sprintf("Deviation of each method's mean %s from that of %s, in percent of the latter. Below zero is better.", a.objective(), a.compared[a.baseMethod].Label),
			entries: filter(a.entries, func(e *entry) bool { return len(e.good[a.baseMethod]) > 0 }),
		}
		// With a row for each instance, this is table 2 of Song, Liu and Wang.
		if a.Group == "instance" {
			s.facts = []fact{meanFact("bound", lowerBound), meanFact(a.compared[a.baseMethod].Label, func(e *entry) float64 { return base(e, 0) })}
		}
		add(s, base)
	}
	bases := map[string]*entry{}
	for _, e := range withBufferSize(a.entries, a.baseBuffer) {
		bases[e.Instance] = e
	}
	add(summary{
		name:    "baseline-buffer",
		caption: fmt.Sprintf("Deviation of each method's mean %s from its own with buffer %s, in percent of the latter.", a.objective(), a.baseBuffer),
		entries: filter(a.entries, func(e *entry) bool { return bases[e.Instance] != nil && bases[e.Instance] != e }),
	}, func(e *entry, m int) float64 { return bases[e.Instance].mean(m) })
	if len(section.Tables) == 0 {
		return document.Section{}
	}
	return section
}

// chooseBaselines takes the first method and the largest buffer, unless others were named.
func (a *analysis) chooseBaselines() error {
	if len(a.entries) == 0 {
		return nil
	}
	a.baseBuffer = a.buffers[len(a.buffers)-1]
	labels := distinct(a.compared, methodLabel)
	for _, name := range a.Baselines {
		switch {
		case slices.Contains(labels, name):
			a.baseMethod = slices.Index(labels, name)
		case slices.Contains(labels, a.renamed[name]):
			a.baseMethod = slices.Index(labels, a.renamed[name])
		case slices.Contains(a.buffers, name):
			a.baseBuffer = name
		default:
			return search.Usagef("--baseline %q is neither a method (%s) nor a buffer (%s)", name, list(labels), list(a.buffers))
		}
	}
	return nil
}
