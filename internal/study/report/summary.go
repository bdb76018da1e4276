package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/render/document"
)

// mostSideBySide is the most methods that get columns of their own. More, as in a calibration, get rows.
const mostSideBySide = 12

// group is the variants that one row of a summary is about.
type group struct {
	name, buffer string
	entries      []*entry
}

// grouping says what the rows of a summary are.
type grouping string

func (a *analysis) grouping() grouping { return grouping(cmp.Or(a.Group, "class")) }

// of returns the name of an entry's group, and the figures by which groups are sorted.
func (g grouping) of(e *entry) (string, [3]int) {
	switch g {
	case "class":
		return strings.ReplaceAll(e.Class(), "x", "×"), [3]int{e.Levels, e.Jobs, e.Machines}
	case "jobs":
		return strconv.Itoa(e.Jobs), [3]int{e.Jobs}
	case "machines":
		return strconv.Itoa(e.Machines), [3]int{e.Machines}
	case "levels":
		return strconv.Itoa(e.Levels), [3]int{e.Levels}
	}
	return e.Instance, [3]int{}
}

func (g grouping) heading() string {
	if g == "class" {
		return "size"
	}
	return string(g)
}

// split divides entries into groups, whatever their buffers.
func (g grouping) split(entries []*entry) []group {
	var groups []group
	position := map[string]int{}
	for _, e := range entries {
		name, _ := g.of(e)
		if _, met := position[name]; !met {
			position[name], groups = len(groups), append(groups, group{name: name})
		}
		groups[position[name]].entries = append(groups[position[name]].entries, e)
	}
	slices.SortStableFunc(groups, func(x, y group) int {
		_, a := g.of(x.entries[0])
		_, b := g.of(y.entries[0])
		return slices.Compare(a[:], b[:])
	})
	return groups
}

// rows returns a group for each name and buffer, and then, if there are several names, a total for each buffer.
func (a *analysis) rows(g grouping, entries []*entry) (groups []group, totals int) {
	named := g.split(entries)
	var all []group
	if len(named) > 1 {
		all = a.byBuffer([]group{{name: "all", entries: entries}})
	}
	return append(a.byBuffer(named), all...), len(all)
}

// byBuffer splits each group by buffer size.
func (a *analysis) byBuffer(groups []group) []group {
	var split []group
	for _, g := range groups {
		for _, buffer := range a.buffers {
			if some := withBufferSize(g.entries, buffer); len(some) > 0 {
				split = append(split, group{g.name, buffer, some})
			}
		}
	}
	return split
}

func withBufferSize(entries []*entry, buffer string) []*entry {
	return filter(entries, func(e *entry) bool { return e.Buffer == buffer })
}

// A fact is a column with one cell for a group. A measure has a cell for each method in the group.
type (
	fact struct {
		name string
		of   func(group) document.Cell
	}
	measure struct {
		name string
		// of is NaN where a method has no value. The column shows its mean over the group.
		of   func(e *entry, method int) float64
		show func(float64) document.Cell
		// ranked sets the lowest of a row in bold.
		ranked bool
	}
)

// summary is a table of groups against methods.
type summary struct {
	name, caption string
	grouping      grouping
	entries       []*entry
	facts         []fact
	measures      []measure
	// noTotals is for figures whose mean over instances says nothing.
	noTotals bool
}

// frame returns a table with the keys and the facts of its rows, and the group of each row.
func (a *analysis) frame(s summary) (*document.Table, []group) {
	groups, totals := a.rows(s.grouping, s.entries)
	if s.noTotals {
		groups, totals = groups[:len(groups)-totals], 0
	}
	keys := []fact{{s.grouping.heading(), func(g group) document.Cell { return document.Text(g.name) }}}
	if a.showsBuffers() {
		keys = append(keys, fact{"buffer", func(g group) document.Cell { return document.Text(g.buffer) }})
	}
	facts := slices.Concat(keys, s.facts)
	t := &document.Table{Name: s.name, Caption: s.caption, Keys: len(keys), Totals: totals, Rows: make([][]document.Cell, len(groups))}
	for _, f := range facts {
		t.Columns = append(t.Columns, document.Column{Name: f.name})
		for row, g := range groups {
			t.Rows[row] = append(t.Rows[row], f.of(g))
		}
	}
	return t, groups
}

// table adds each method's measures to the frame of a summary: side by side, or in rows if the methods are many.
func (a *analysis) table(s summary) *document.Table {
	t, groups := a.frame(s)
	leads := t.Rows
	t.Rows = nil
	headings, stacked := a.labels, len(a.labels) > mostSideBySide
	if stacked {
		t.Columns, headings, t.Totals = append(t.Columns, document.Column{Name: "method"}), []string{""}, t.Totals*len(a.labels)
	}
	for _, label := range headings {
		for _, m := range s.measures {
			t.Columns = append(t.Columns, document.Column{Group: label, Name: m.name})
		}
	}
	for row, g := range groups {
		lead, cells := leads[row], a.measured(g, s.measures)
		for m, own := range cells {
			if slices.ContainsFunc(own, func(c document.Cell) bool { return c.Starred }) {
				t.Note = "An asterisk marks a mean over only some of the row's instances, as the method has no value for the others."
			}
			if stacked {
				t.Rows = append(t.Rows, slices.Concat(lead, []document.Cell{document.Text(a.labels[m])}, own))
			}
		}
		if !stacked {
			t.Rows = append(t.Rows, append(lead, slices.Concat(cells...)...))
		}
	}
	lost := 0
	for _, e := range s.entries {
		lost += len(slices.Concat(e.lost...))
	}
	if lost > 0 {
		t.Note = strings.TrimSpace(t.Note + " The means leave out " + count(lost, "run") + " without a valid result.")
	}
	return t
}

// showsBuffers is false only if all buffers are unlimited.
func (a *analysis) showsBuffers() bool { return !slices.Equal(a.buffers, []string{"inf"}) }

// measured returns each method's cells for a group.
func (a *analysis) measured(g group, measures []measure) [][]document.Cell {
	cells := make([][]document.Cell, len(a.labels))
	for k, measure := range measures {
		lowest, rivals := math.Inf(1), 0
		for m := range cells {
			cell := meanCell(g, func(e *entry) float64 { return measure.of(e, m) }, measure.show)
			if cell.Numeric && !cell.Starred {
				lowest, rivals = min(lowest, cell.Value), rivals+1
			}
			for _, e := range g.entries {
				if cell.Text == "" && k == 0 {
					cell = e.lacking(m)
				}
			}
			cells[m] = append(cells[m], cell)
		}
		for m := range cells {
			cell := &cells[m][k]
			cell.Strong = measure.ranked && rivals > 1 && !cell.Starred && cell.Text == measure.show(lowest).Text
		}
	}
	return cells
}

// meanCell shows the mean of a figure over a group, with a star if some of its variants have none.
func meanCell(g group, of func(*entry) float64, show func(float64) document.Cell) document.Cell {
	var t tally
	for _, e := range g.entries {
		t.add(of(e))
	}
	cell := show(t.mean())
	cell.Starred = t.count > 0 && t.count < len(g.entries)
	return cell
}

// meanFact is a column with the mean of a figure over a group's variants.
func meanFact(name string, of func(*entry) float64) fact {
	return fact{name, func(g group) document.Cell { return average(meanOf(g.entries, of)) }}
}

func instancesFact() fact {
	return fact{"instances", func(g group) document.Cell { return document.Count(len(g.entries)) }}
}

func dropEmptyColumns(t *document.Table) {
	for k := len(t.Columns) - 1; k >= t.Keys; k-- {
		if !slices.ContainsFunc(t.Rows, func(row []document.Cell) bool { return row[k].Text != "" }) {
			t.Columns = slices.Delete(t.Columns, k, k+1)
			for number, row := range t.Rows {
				t.Rows[number] = slices.Delete(row, k, k+1)
			}
		}
	}
}
