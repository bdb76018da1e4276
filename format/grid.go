package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// grid is a block of consecutive rows with data, with the titles and the header above it.
type grid struct {
	// hasOptions is set if a cell was made from a program's list of (machine, time) pairs, in either order.
	hasOptions bool
	sheet      *table.Sheet
	titles     []table.Row
	// header has no cells if the grid has no header. Otherwise header.Cells[k] heads column k.
	header table.Row
	rows   []table.Row
	// left is the first column that is not empty, and right is the most common length of a row.
	left, right int
	// plain is set if no row or column of numbers may be taken for labels, as in a grid from JSON or lists.
	// named is set if the first column holds labels all the same.
	plain, named bool
	// ragged is set where a row may be short, because its job has fewer operations.
	ragged bool
	// rowsAre is "jobs" or "machines" if the list's name says so.
	rowsAre string
	err     error
}

func (r *reader) newGrid(sheet *table.Sheet, above, rows []table.Row) *grid {
	g := &grid{sheet: sheet, titles: above, rows: rows}
	g.measure()
	if len(rows) > 1 && r.Format != "times" && r.isNumberedHeader(g) {
		g.header, g.rows = rows[0], rows[1:]
		r.useRows(g.header)
		g.measure()
		if k := len(above) - 1; k >= 0 && sheet.Separator != ' ' {
			r.addGroups(g, above[k])
		}
	} else {
		r.findHeader(g)
	}
	if g.hasHeader() {
		r.useRows(above[len(g.titles):]...)
		r.alignHeader(g)
	} else if k := len(above) - 1; k >= 0 && g.isText(g.left) && isSeries([]string{above[k].Cell(g.left), g.rows[0].Cell(g.left)}) {
		g.err = lacksDurations(sheet, above[k])
	}
	// Short rows under a long header count as if they were full.
	if g.right > table.MaxCells/len(g.rows) {
		g.err = g.errorf("the table has more than the limit of %d cells", table.MaxCells)
		g.header, g.rows = table.Row{}, g.rows[:1]
		g.measure()
	}
	return g
}

func lacksDurations(sheet *table.Sheet, row table.Row) error {
	return sheet.Errorf(row.Line, -1, "found %s, expected a row with durations", table.Excerpt(rowText(row)))
}

func (g *grid) tooManyCells(row table.Row) error {
	return g.sheet.Errorf(row.Line, g.right, "found %d cells, expected %d", len(row.Cells)-g.left, g.right-g.left)
}

// findLine returns the index of the first row at or after a line, and whether that row is at the line.
func findLine(rows []table.Row, line int) (int, bool) {
	return slices.BinarySearchFunc(rows, line, func(row table.Row, line int) int { return row.Line - line })
}

// measure sets left and right.
func (g *grid) measure() {
	widths := map[int]int{}
	g.left, g.right = len(g.rows[0].Cells), 0
	for _, row := range g.rows {
		g.left = min(g.left, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
		widths[len(row.Cells)]++
		if widths[len(row.Cells)] > widths[g.right] {
			g.right = len(row.Cells)
		}
	}
}

func (g *grid) hasHeader() bool { return len(g.header.Cells) > 0 }

// firstLine returns the line where the grid begins, with its titles and header.
func (g *grid) firstLine() int {
	if len(g.titles) > 0 {
		return g.titles[0].Line
	}
	return cmp.Or(g.header.Line, g.rows[0].Line)
}

func (g *grid) lastLine() int { return g.rows[len(g.rows)-1].Line }

func (g *grid) column(column int) []string {
	cells := make([]string, len(g.rows))
	for k, row := range g.rows {
		cells[k] = row.Cell(column)
	}
	return cells
}

// isText reports whether most of a column's cells are text.
func (g *grid) isText(column int) bool {
	cells := slices.DeleteFunc(g.column(column), isPadding)
	return 2*countCells(cells, isValue) < len(cells)
}

// heading returns what the grid is called: its last title, or else its sheet's name.
func (g *grid) heading() string {
	if len(g.titles) > 0 {
		return rowText(g.titles[len(g.titles)-1])
	}
	return g.sheet.Name
}

func (g *grid) errorf(format string, args ...any) error {
	return g.sheet.Errorf(g.rows[0].Line, -1, format, args...)
}

// isNumberedHeader knows a header such as "Job,1,2,3", which looks like data, and the header
// above a matrix of machines' names.
func (r *reader) isNumberedHeader(g *grid) bool {
	first, second := g.rows[0], g.rows[1]
	corner, cells := first.Cell(g.left), filled(first.Cells)
	isCorner := corner == "" || r.isCorner(corner, second.Cell(g.left))
	if k := len(g.titles) - 1; corner != "" && k >= 0 && len(filled(g.titles[k].Cells)) >= len(cells)-1 && r.isHeader(g, g.titles[k]) {
		return false
	}
	if isValueless(first) {
		return isCorner
	}
	if corner != "" && !isValue(corner) {
		cells = cells[1:]
	}
	// A total or a due date may stand beside the numbers.
	numbers := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !isValue(cell) && r.role(cell).leftOut() })
	switch {
	case isCorner:
		return isNumbering(numbers) || corner != "" && len(numbers) > 1 && countsUp(numbers) >= 0
	case isValue(corner):
		return isNumbering(numbers) && len(first.Cells) == g.right-1 && len(numbers) > 1 && (g.isText(g.left) || isNumbering(g.column(g.left)[1:]))
	}
	return false
}

// isCorner tells "Job" and "Job/Machine" from the first of the labels "Job A", "Job B".
func (r *reader) isCorner(cell, below string) bool {
	words, role := strings.Fields(table.Key(cell)), r.role(cell)
	switch {
	case hasDigit(cell) || len(cell) == 1 && len(below) == 1 && !isDigits(below):
		return false
	case role == cornerRole || strings.Contains(cell, `\`) || cell == "i/j" || cell == "j/i" || cell == "i":
		return true
	case len(words) > 1 && (len(words[len(words)-1]) == 1 || r.role(words[len(words)-1]) == noRole):
		return false
	}
	return (role == idRole || role == timeRole || r.namesAxis(cell)) && (r.role(below) != role || hasDigit(below))
}

// findHeader takes the row above the data, if it has a name for each column.
func (r *reader) findHeader(g *grid) {
	k := len(g.titles) - 1
	units := table.Row{}
	if k > 0 && isUnitsRow(g.titles[k]) {
		units, k = g.titles[k], k-1
	}
	if k > 0 && !r.isHeader(g, g.titles[k]) && r.isHeader(g, g.titles[k-1]) && len(filled(g.titles[k-1].Cells)) > 2 && g.sheet.Separator != ' ' {
		g.err = lacksDurations(g.sheet, g.titles[k])
	}
	if k < 0 || !r.isHeader(g, g.titles[k]) {
		r.findHeaderInComment(g)
		return
	}
	g.header, g.titles = g.titles[k], g.titles[:k]
	if r.isBlankJob(g) {
		g.err = lacksDurations(g.sheet, g.header)
	}
	if k > 0 && g.sheet.Separator != ' ' && g.titles[k-1].Line == g.header.Line-1 {
		r.addGroups(g, g.titles[k-1])
	}
	for column, unit := range units.Cells {
		if timeUnit(unit) != "" && column < len(g.header.Cells) {
			g.header.Cells[column] += " (" + timeUnit(unit) + ")"
		}
	}
}

// isBlankJob tells "J1, n/a, n/a" from a header.
func (r *reader) isBlankJob(g *grid) bool {
	corner, names := g.header.Cell(g.left), filled(g.header.Cells)[1:]
	return g.isText(g.left) && isSeries([]string{corner, g.rows[0].Cell(g.left)}) && len(g.header.Cells) == g.right ||
		len(names) > 1 && len(slices.Compact(slices.Clone(names))) == 1 && r.role(names[0]) == noRole
}

// findHeaderInComment takes the header that numpy.savetxt writes.
func (r *reader) findHeaderInComment(g *grid) {
	k, found := findLine(g.sheet.Comments, g.rows[0].Line-1)
	if !found {
		return
	}
	if row := g.sheet.Comments[k]; len(row.Cells) == g.right && r.isHeader(g, row) && 2*countCells(row.Cells, r.namesAxis) > g.right-1 {
		g.header = row
	}
}

func isUnitsRow(row table.Row) bool {
	cells := filled(row.Cells)
	if key := table.Key(cells[0]); key == "unit" || key == "units" {
		return true
	}
	return allCells(cells, func(cell string) bool { return cell == "-" || timeUnit(cell) != "" })
}

func (r *reader) isHeader(g *grid, row table.Row) bool {
	width, names := g.right-g.left, len(filled(row.Cells))
	known := countCells(row.Cells, func(cell string) bool { return hasDigit(cell) && r.namesAxis(cell) })
	if g.sheet.Separator != ' ' {
		if names == 1 {
			return width <= 2 && len(row.Cells) == g.right && r.namesAxis(row.Cells[g.right-1])
		}
		return known > 1 || len(row.Cells) >= g.right-1
	}
	// Here any sentence has several cells.
	prose := slices.ContainsFunc(row.Cells, func(cell string) bool {
		return strings.HasSuffix(cell, ":") || slices.Contains(strings.Fields(
			"shop flowshop jobshop instance processing data matrix table of the for in are is per each rows columns x by example problem test"), strings.ToLower(cell))
	})
	switch {
	case prose:
		return false
	case known > 1:
		return true
	case slices.ContainsFunc(row.Cells, isDigits):
		return false
	case names == width:
		return names > 1 && r.role(rowText(row)) != routeRole || names > 2
	}
	return names == width-1 && names > 1 && g.isText(g.left)
}

// addGroups completes a header from the row above it, whose cells may span several columns.
func (r *reader) addGroups(g *grid, groups table.Row) {
	if len(filled(groups.Cells)) < 2 && groups.Cells[0] != "" {
		return // a title
	}
	r.useRows(groups)
	repeats, group := hasRepeats(filled(g.header.Cells)), ""
	cells := make([]string, max(len(g.header.Cells), min(len(groups.Cells), g.right)))
	for column := range cells {
		if groups.Cell(column) != "" {
			group = groups.Cell(column)
		}
		cells[column] = g.header.Cell(column)
		switch {
		case cells[column] == "" && r.role(groups.Cell(column)) != noRole:
			cells[column] = groups.Cell(column)
		case cells[column] != "" && (repeats || r.role(group) == setupRole):
			cells[column] = strings.TrimSpace(group + " " + cells[column])
		}
	}
	g.header.Cells = cells
}

// alignHeader moves a header that has no cell above the rows' labels, as R writes it.
func (r *reader) alignHeader(g *grid) {
	corner := g.header.Cell(g.left)
	if len(g.header.Cells) == g.right-1 && corner != "" && (hasDigit(corner) || !r.namesAxis(corner)) &&
		(g.isText(g.left) || countsUp(g.column(g.left)) >= 0 && !g.isText(g.right-1)) {
		g.header.Cells = slices.Insert(slices.Clone(g.header.Cells), g.left, "")
	}
	g.right = max(g.right, len(g.header.Cells))
}
