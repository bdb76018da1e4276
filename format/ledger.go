package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// ledger records which cells a reading has used, or has named as left out. A row is known by
// the address of its first cell, because rows from lists may share a line.
type ledger map[*string][]bool

func (l ledger) use(cells ...cell) {
	for _, c := range cells {
		if c.origin == nil || c.column < 0 {
			continue
		}
		used := l[c.origin]
		if c.column >= len(used) {
			used = append(used, make([]bool, c.column+1-len(used))...)
			l[c.origin] = used
		}
		used[c.column] = true
	}
}

func (l ledger) useRows(rows ...table.Row) {
	for _, row := range rows {
		if len(row.Cells) > 0 {
			l[&row.Cells[0]] = slices.Repeat([]bool{true}, len(row.Cells))
		}
	}
}

// unused returns the first column of a row whose number is not accounted for, or -1.
func (l ledger) unused(row table.Row) int {
	for column, text := range row.Cells {
		if used := l[&row.Cells[0]]; (column >= len(used) || !used[column]) && isValue(text) {
			return column
		}
	}
	return -1
}

// textRow is a row that is in no grid: a title, the counts, a note or a comment.
type textRow struct {
	table.Row
	sheet *table.Sheet
}

// account makes sure, for every layout, that no number of the file is dropped in silence. An unused number
// in a grid is an error. A number in the text around the grids gives a warning, with two exceptions: it is
// passed over in a sentence, and it is an error in a row that looks like a job.
func (r *reader) account(d *unreadInstance, inst *shop.Instance) {
	for _, g := range d.grids {
		for _, row := range g.rows {
			if column := r.unused(row); column >= 0 {
				r.fail(g.cellAt(row, column).errorf("found %s, for which this layout has no place; --format names another layout, and shopgap formats lists them",
					table.Excerpt(row.Cells[column])))
				return
			}
		}
	}
	if more := d.counts.more; len(more) > 0 {
		r.warnf(d.sheet, d.counts.row.Line, -1, "%s after the numbers of jobs and machines is left out", table.Excerpt(strings.Join(more, " ")))
	}
	for _, row := range d.text {
		if r.unused(row.Row) < 0 || isSentence(row.Row) && (row.Line != d.grids[0].rows[0].Line-1 || len(row.Cells) != d.grids[0].right) {
			continue
		}
		cells := filled(row.Cells)
		if looksLikeJob(cells, d.grids[0], inst) {
			r.fail(row.sheet.Errorf(row.Line, -1, "found %s, expected a row like those of the other jobs; if it is no job, give --skip %d", table.Excerpt(rowText(row.Row)), row.Line))
		}
		label := strings.Join(cells[:slices.IndexFunc(cells, isValue)], " ")
		part := aside{name: wholeRow(row.sheet, row.Line, rowText(row.Row)), what: "row", role: r.role(label), cells: cells[1:], skip: strconv.Itoa(row.Line)}
		if part.role.describesJobs() {
			values := table.Row{Line: row.Line, Cells: cells[slices.IndexFunc(cells, isValue):]}
			part.name.text, part.grids = label, []*grid{{sheet: row.sheet, rows: []table.Row{values}, right: len(values.Cells)}}
		}
		r.leaveOutPart(part)
	}
}

func isSentence(row table.Row) bool {
	words, numbers := len(strings.Fields(rowText(row))), countCells(row.Cells, isValue)
	return len(filled(row.Cells)) > 3 && words > 3*numbers
}

// looksLikeJob knows a row by a name like the jobs', by a machine's name, or by a cell like the operations'.
func looksLikeJob(cells []string, g *grid, inst *shop.Instance) bool {
	isMachine := func(text string) bool {
		return !isValue(text) && (text == inst.Machines[0].Name || isSeries([]string{text, inst.Machines[0].Name}))
	}
	return !isValue(cells[0]) && isSeries([]string{cells[0], inst.Jobs[0].Name}) || slices.ContainsFunc(cells, isMachine) ||
		slices.ContainsFunc(g.rows[0].Cells, isOperation) && isOperation(cells[len(cells)-1])
}
