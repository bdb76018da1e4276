package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

func (a *analysis) gapMeasure() measure {
	return measure{"gap %", func(e *entry, m int) float64 { return 100 * meanOf(e.good[m], a.gap) }, percent, true}
}

func wallTime(r *run) float64 { return r.Seconds }
func cpuTime(r *run) float64  { return r.CPUSeconds }

// withTime adds the mean time, if any run has one.
func (a *analysis) withTime(m measure) []measure {
	if a.countRuns(func(r *run) bool { return !math.IsNaN(r.Seconds) }) == 0 {
		return []measure{m}
	}
	return []measure{m, {"time s", func(e *entry, m int) float64 { return meanOf(e.good[m], wallTime) }, seconds, false}}
}

// gapSection has the tables of Wang and Xu: by size class, and by jobs and by machines where
// those pool several classes.
func (a *analysis) gapSection() document.Section {
	section := document.Section{Title: "Gaps", Tables: []*document.Table{a.gapTable("gap", a.grouping())}}
	classes := len(a.grouping().split(a.entries))
	for _, g := range []grouping{"jobs", "machines", "levels"} {
		if groups := len(g.split(a.entries)); a.Group == "" && groups > 1 && groups < classes {
			section.Tables = append(section.Tables, a.gapTable("gap-by-"+string(g), g))
		}
	}
	return section
}

func (a *analysis) gapTable(name string, g grouping) *document.Table {
	proved := func(g group) document.Cell { return document.Count(len(filter(g.entries, (*entry).Proved))) }
	facts := []fact{instancesFact(), {"proved", proved}, meanFact("bound", lowerBound)}
	caption := fmt.Sprintf("Mean gap to the lower bound on the %s, by %s. The gap is %s; proved counts the instances whose optimum is known.",
		a.objective(), g.heading(), a.gapFormula())
	if a.hasProofs() {
		facts = append(facts, fact{"certified", func(g group) document.Cell { return document.Count(len(filter(g.entries, (*entry).IsCertified))) }})
		caption += " Certified counts those whose bound has a checked proof."
	}
	return a.table(summary{name: name, grouping: g, entries: a.entries, measures: a.withTime(a.gapMeasure()), facts: facts, caption: caption})
}

func (a *analysis) instanceSection() document.Section {
	about := func(name string, of func(*entry) document.Cell) fact {
		return fact{name, func(g group) document.Cell { return of(g.entries[0]) }}
	}
	show := plain
	if a.repeated() {
		show = average
	}
	s := summary{
		name: "instances", grouping: "instance", entries: a.entries, noTotals: true,
		caption: "Each instance's lower bound and best value found, with each method's mean " + a.objective() + " and gap.",
		facts: []fact{
			about("size", func(e *entry) document.Cell { name, _ := grouping("class").of(e); return document.Text(name) }),
			about("bound", func(e *entry) document.Cell { return document.Exact(e.Format(e.Bound.Value)) }),
			about("bound by", func(e *entry) document.Cell { return document.Text(e.Bound.Source()) }),
			about("best", func(e *entry) document.Cell { return plain(e.best) }),
			about("proved", func(e *entry) document.Cell {
				switch {
				case !e.Proved():
					return document.Text("no")
				case e.BestBuffer != "":
					return document.Text("yes, met with buffer " + e.BestBuffer)
				}
				return document.Text("yes")
			}),
		},
		measures: []measure{{"value", (*entry).mean, show, false}, a.gapMeasure()},
	}
	if a.hasProofs() {
		s.facts = append(s.facts, about("certified", (*entry).certifiedCell))
		s.caption += " Certified says whether the bound has a checked proof, or how much of it has."
	}
	return document.Section{Title: "Instances", Tables: []*document.Table{a.table(s)}}
}

// repeated reports whether some method has several runs on one variant.
func (a *analysis) repeated() bool {
	return slices.ContainsFunc(a.entries, func(e *entry) bool {
		return slices.ContainsFunc(e.good, func(runs []*run) bool { return len(runs) > 1 })
	})
}

// gap is a fraction. Its numerator is taken in integers, so that only a closed gap is zero.
func (a *analysis) gap(r *run) float64 {
	return a.gapOf(a.entryOf[r.Variant], float64(r.Objective-r.Variant.Bound.Value)+r.fraction, float64(r.Variant.Bound.Value))
}

// gapTo is the gap between any objective and any bound, in the variant's unit. It is NaN if either is.
func (a *analysis) gapTo(e *entry, objective, bound float64) float64 {
	return a.gapOf(e, objective-bound, bound)
}

func (a *analysis) gapOf(e *entry, excess, bound float64) float64 {
	switch {
	case e.Contradicted():
		return math.NaN()
	case a.Divisor == "bound":
		return share(excess, bound)
	case a.Divisor == "best":
		return share(excess, a.goal(e)*math.Pow10(e.Decimals))
	}
	return share(excess, bound+excess)
}

func (a *analysis) gapFormula() string {
	switch a.Divisor {
	case "bound":
		return "(objective - bound) / bound"
	case "best":
		return "(objective - bound) / " + a.goalName()
	}
	return "(objective - bound) / objective"
}

// hasProofs reports whether the tables mark certified bounds. They do if a folder was asked to keep proofs.
func (a *analysis) hasProofs() bool {
	return slices.ContainsFunc(a.folders, func(e *experiment.Experiment) bool { return e.Settings.Certificates })
}

func (e *entry) certifiedCell() document.Cell {
	switch {
	case e.IsCertified():
		return document.Text("yes")
	case e.Certified > 0:
		return document.Text("up to " + e.Format(e.Certified))
	}
	return document.Text("no")
}
