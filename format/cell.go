package format

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// cell is the text of a cell, or of a part of a cell, with its place for messages. A column of -1 is the whole row.
type cell struct {
	sheet  *table.Sheet
	line   int
	column int
	text   string
	// origin is the address of the row's first cell, which identifies the row in the ledger.
	origin *string
	// row is set only in the label of a matrix's row, and is that row's index. The line would not do: rows from lists may share one.
	row int
}

func (g *grid) cellAt(row table.Row, column int) cell {
	at := cell{sheet: g.sheet, line: row.Line, column: column, text: row.Cell(column)}
	if len(row.Cells) > 0 {
		at.origin = &row.Cells[0]
	}
	return at
}

// wholeRow is a text whose place is a line, and no single column.
func wholeRow(sheet *table.Sheet, line int, text string) cell {
	return cell{sheet: sheet, line: line, column: -1, text: text}
}

func (g *grid) columnCells(column int) []cell {
	cells := make([]cell, len(g.rows))
	for k, row := range g.rows {
		cells[k] = g.cellAt(row, column)
	}
	return cells
}

func (s cell) with(text string) cell {
	s.text = text
	return s
}

func (s cell) errorf(format string, args ...any) error {
	return s.sheet.Errorf(s.line, s.column, format, args...)
}

func cellTexts(cells []cell) []string {
	texts := make([]string, len(cells))
	for k, s := range cells {
		texts[k] = s.text
	}
	return texts
}

func nameJobs(inst *shop.Instance, names []cell) error {
	return assignNames("job", names, func(j int, name string) { inst.Jobs[j].Name = name })
}

// assignNames calls set for each name. The names must be distinct and not empty, or else all empty.
func assignNames(what string, names []cell, set func(int, string)) error {
	if !slices.ContainsFunc(names, func(s cell) bool { return s.text != "" }) {
		return nil
	}
	seen := make(map[string]bool, len(names))
	for k, name := range names {
		switch {
		case name.text == "":
			return name.errorf("found an empty cell, expected the name of a %s", what)
		case seen[name.text]:
			return name.errorf("found a second %s named %s, expected each name once; if each row is an operation, --map says which column holds what", what, table.Excerpt(name.text))
		}
		seen[name.text] = true
		if !isDigits(name.text) && isTime(name.text) {
			name.text = nameKey(name.text)
		}
		set(k, name.text)
	}
	return nil
}
