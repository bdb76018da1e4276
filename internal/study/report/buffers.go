package report

import (
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/render/document"
)

// buffersSection has table 2 of Zeng and Liu for each method, and the lower bounds in the same layout.
func (a *analysis) buffersSection() document.Section {
	instances := grouping("instance").split(a.entries)
	if len(instances) == len(a.entries) {
		return document.Section{}
	}
	methods, fewer := a.charted()
	section := document.Section{Title: "Instances by buffer size"}
	if fewer != "" {
		section.Paragraphs = []string{fmt.Sprintf("The tables are those of the %d methods with the lowest ARPD.", len(methods))}
	}
	for k, m := range methods {
		t := a.byBufferTable(instances, func(e *entry) document.Cell { return e.bestCell(m) })
		t.Name = numbered("buffers", k)
		t.Caption = fmt.Sprintf("The best %s of %s, by buffer capacity. Bold values are proved optimal.", a.objective(), a.labels[m])
		a.addBestKnown(t, instances, m)
		section.Tables = append(section.Tables, t)
	}
	bounds := a.byBufferTable(instances, func(e *entry) document.Cell {
		cell := document.Exact(e.Format(e.Bound.Value))
		cell.Strong, cell.Starred = e.Proved(), a.hasProofs() && e.IsCertified()
		return cell
	})
	bounds.Name, bounds.Caption = "buffers-bound", fmt.Sprintf("Lower bounds on the %s, by buffer capacity. Bold ones are the optimum.", a.objective())
	if a.hasProofs() {
		bounds.Note = "An asterisk marks a bound that has a checked proof."
	}
	section.Tables = append(section.Tables, bounds)
	return section
}

func (a *analysis) byBufferTable(instances []group, cell func(*entry) document.Cell) *document.Table {
	t := &document.Table{Keys: 1, Columns: document.Columns("instance", "size")}
	for _, buffer := range a.buffers {
		t.Columns = append(t.Columns, document.Column{Group: "buffer", Name: buffer})
	}
	for _, g := range instances {
		size, _ := grouping("class").of(g.entries[0])
		row := append([]document.Cell{document.Text(g.name), document.Text(size)}, make([]document.Cell, len(a.buffers))...)
		for _, e := range g.entries {
			row[2+slices.Index(a.buffers, e.Buffer)] = cell(e)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (e *entry) bestCell(method int) document.Cell {
	best := bestRun(e.good[method])
	if best == nil {
		return e.lacking(method)
	}
	cell := document.Exact(best.text())
	cell.Strong = e.Proved() && best.Objective == e.Best && best.fraction == 0
	return cell
}

// addBestKnown adds the published value for the largest buffer that has one, and the method's deviation from it.
func (a *analysis) addBestKnown(t *document.Table, instances []group, method int) {
	for _, buffer := range slices.Backward(a.buffers) {
		if !slices.ContainsFunc(withBufferSize(a.entries, buffer), a.isListed) {
			continue
		}
		t.Columns = append(t.Columns, document.Columns("best known", "dev %")...)
		t.Caption += " The best known value, and the deviation from it, are for buffer " + buffer + "."
		for row, g := range instances {
			var known, off document.Cell
			for _, e := range withBufferSize(g.entries, buffer) {
				if !a.isListed(e) {
					continue
				}
				known = plain(e.upper)
				if best := bestRun(e.good[method]); best != nil {
					off = signedPercent(deviation(best.value(), e.upper))
				}
			}
			t.Rows[row] = append(t.Rows[row], known, off)
		}
		return
	}
}
