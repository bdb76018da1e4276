package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/bestknown"
	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// published is what the literature has on a variant.
type published struct {
	// upper is the best known value, or infinity, and lower a lower bound, or zero.
	upper, lower float64
	// source and date are those of upper. A file of --reference has no date.
	source, date string
	// solverRun is set if upper is no record, but only what a solver reached in limited time.
	solverRun bool
	// known is the built-in value, or nil. It is kept even where --reference comes before it.
	known *bestknown.Value
}

func fromBuiltin(known *bestknown.Value) published {
	source := known.UpperSource
	return published{float64(known.Upper), float64(known.Lower), source.Name, source.Date, source.SolverRuns, known}
}

// published prefers --reference to the built-in lists.
func (s *Study) published(v *experiment.Variant) published {
	p, known := s.given(v), s.builtinValue(v)
	switch {
	case known == nil:
		return p
	case math.IsInf(p.upper, 1):
		lower := p.lower
		p = fromBuiltin(known)
		p.lower = max(p.lower, lower)
	default:
		p.known = known
	}
	return p
}

// builtinValue returns the built-in best known value of a variant, or nil. An instance that its folder has lost gives nil
// too, since a report can do without the value.
func (s *Study) builtinValue(v *experiment.Variant) *bestknown.Value {
	known, met := s.builtin[v]
	if met || !bestknown.HasSize(v.Shop, v.Jobs, v.Machines) {
		return known
	}
	if inst, err := s.instance(v); err == nil {
		if value, found := bestknown.Find(inst); found {
			known = &value
		}
	}
	s.builtin[v] = known
	return known
}

// lowerFor returns the published lower bound to compare a value with. A value below the built-in bound is no record, even if
// --reference has a lower bound below it.
func (p published) lowerFor(value float64) float64 {
	if p.known != nil && below(value, float64(p.known.Lower)) {
		return max(p.lower, float64(p.known.Lower))
	}
	return p.lower
}

func (p published) lowerCell(value float64) document.Cell {
	if lower := p.lowerFor(value); lower > 0 {
		return plain(lower)
	}
	return document.Cell{}
}

const builtinLists = "the built-in lists"

func isBuiltin(e *entry) bool { return e.known != nil && e.date != "" }

func (a *analysis) hasPublished() bool {
	return a.reference != nil || slices.ContainsFunc(a.entries, isBuiltin)
}

// isListed reports whether a summary compares a variant with its best known value. No summary mixes those of --reference with built-in ones.
func (a *analysis) isListed(e *entry) bool {
	return !math.IsInf(e.upper, 1) && (a.reference == nil || !isBuiltin(e))
}

// publishedIn names where the report's best known values are from.
func (a *analysis) publishedIn() string {
	var places []string
	if a.reference != nil {
		places = append(places, a.reference.path)
	}
	if slices.ContainsFunc(a.entries, isBuiltin) {
		places = append(places, builtinLists)
	}
	return list(places)
}

// goal is the best value that was found or that --reference gives, for --divide-by best and for the targets. It leaves out
// the built-in lists, so that no gap changes when they are renewed.
func (a *analysis) goal(e *entry) float64 { return min(e.best, a.given(e.Variant).upper) }

func (a *analysis) goalName() string {
	if a.reference == nil {
		return "best value found"
	}
	return "best known value"
}

// knownSection lists the variants that are built-in benchmarks, with the best value found for each.
func (a *analysis) knownSection() document.Section {
	t := knownTable("instance", "buffer", "best")
	var shown []published
	for _, e := range a.entries {
		if e.known == nil {
			continue
		}
		finding := e.finding(e.best)
		if finding != "" && (!e.Solved || below(e.best, e.Value(e.Best))) {
			finding += ", unchecked"
		}
		row := []document.Cell{document.Text(e.Instance), document.Text(e.Buffer), plain(e.best)}
		t.Rows, shown = append(t.Rows, append(row, e.knownCells(e.Instance, e.best, finding)...)), append(shown, e.published)
	}
	if len(shown) == 0 {
		return document.Section{}
	}
	t.Keys = 2
	return withSources(t, shown)
}

// KnownValue compares one result with the built-in best known value. The section has no title if there is none.
func KnownValue(inst *shop.Instance, r *shop.Result) document.Section {
	known, found := bestknown.Find(inst)
	if !found {
		return document.Section{}
	}
	p, value := fromBuiltin(&known), float64(r.Objective)/math.Pow10(inst.Decimals)
	t := knownTable("instance", objectiveName(inst.Objective))
	t.Keys, t.Rows = 1, [][]document.Cell{append([]document.Cell{document.Text(inst.Name), plain(value)}, p.knownCells(inst.Name, value, p.finding(value))...)}
	return withSources(t, []published{p})
}

func knownTable(first ...string) *document.Table {
	return &document.Table{
		Name: "known", Caption: "The best value found against the best known one. The date is that of the source, and newer records may exist.",
		Columns: document.Columns(append(first, "best known", "dev %", "published bound", "source", "date", "same as", "finding")...),
	}
}

// knownCells names the benchmark only for an instance that has another name.
func (p published) knownCells(name string, value float64, finding string) []document.Cell {
	benchmark := p.known.Instance
	if benchmark == name {
		benchmark = ""
	}
	return []document.Cell{
		plain(p.upper), signedPercent(deviation(value, p.upper)), p.lowerCell(value),
		document.Text(p.source), document.Text(p.date), document.Text(benchmark), document.Text(finding),
	}
}

// withSources makes a section of the table, with the sources in full under it.
func withSources(t *document.Table, shown []published) document.Section {
	var sources []bestknown.Source
	for _, p := range shown {
		sources = append(sources, p.known.UpperSource, cmp.Or(p.known.LowerSource, p.known.UpperSource))
	}
	t.Note = "The built-in values and bounds are from " + strings.Join(distinct(sources, func(s bestknown.Source) string { return s.Citation }), "; ") + "."
	dropEmptyColumns(t)
	return document.Section{Title: "Best known values", Tables: []*document.Table{t}}
}
