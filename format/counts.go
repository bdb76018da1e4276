package format

import (
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// counts holds the numbers of jobs, machines and levels that a file states. A number that is not stated is 0.
type counts struct {
	jobs, machines, levels int
	// row is the last row that gave a count.
	row table.Row
	// named is set if the file says which number is which.
	named bool
	// taillard is set under Taillard's heading, after which a row is a machine.
	taillard bool
	// more holds what follows the counts on their line, until a layout finds a use for it.
	more []string
}

func (c counts) given() bool { return c.row.Line > 0 }

func (c counts) check(sheet *table.Sheet) error {
	if c.given() && !c.named && c.jobs == 0 {
		return sheet.Errorf(c.row.Line, -1, "found %s, expected the numbers of jobs and machines", table.Excerpt(rowText(c.row)))
	}
	if c.given() && max(c.jobs, 1) > shop.MaxOperations/max(c.machines, 1) {
		return sheet.Errorf(c.row.Line, -1, "%d jobs on %d machines are more than the limit of %d operations; if these are no counts, give --skip %d",
			c.jobs, c.machines, shop.MaxOperations, c.row.Line)
	}
	return nil
}

// countWords returns the words of a row that matter to a statement such as "Number of jobs: 5".
func countWords(row table.Row) []string {
	if len(row.Cells) > 32 {
		return nil
	}
	return slices.DeleteFunc(strings.Fields(table.Key(rowText(row))), func(word string) bool {
		return slices.Contains([]string{"number", "of", "nb", "no", "num", "nr", "the", "and", "on", "x", "by", "count", "total", "size", "anzahl"}, word)
	})
}

// field returns the count that a word names, or nil.
func (c *counts) field(word string) *int {
	switch word {
	case "n", "jobs", "njobs", "tasks", "auftrage", "taches", "trabajos", "工件数", "工件数量", "作业数":
		return &c.jobs
	case "m", "machines", "nmachines", "mchs", "mach", "machs", "nbmachines", "stages", "maschinen", "maquinas", "机器数", "机器数量", "设备数":
		return &c.machines
	case "l", "levels", "passes", "layers", "层数":
		return &c.levels
	}
	return nil
}

// readStatement takes rows such as "jobs: 5", "n = 5, m = 3" and "5 jobs, 3 machines".
func (c *counts) readStatement(row table.Row) bool {
	words, next := countWords(row), *c
	// In "n_jobs = 5" and "jobs n = 5", two words name one count.
	for k := len(words) - 2; k >= 0; k-- {
		if a, b := next.field(words[k]), next.field(words[k+1]); a != nil && b != nil && (a == b || words[k] == "n") {
			words = slices.Delete(words, k, k+1)
		}
	}
	isLabel := func(cell string) bool { return len(cell) > 1 && len(stem(cell[:1])) == 1 && isDigits(cell[1:2]) } // M1
	if len(words) == 0 || len(words)%2 != 0 || slices.ContainsFunc(row.Cells, isLabel) {
		return false
	}
	for pair := range slices.Chunk(words, 2) {
		if isDigits(pair[0]) {
			pair[0], pair[1] = pair[1], pair[0]
		}
		field := next.field(pair[0])
		number, ok := wholeNumber(pair[1])
		if field == nil || !ok || number == 0 {
			return false
		}
		*field = number
	}
	next.row, next.named = row, true
	*c = next
	return true
}

// headingFields returns the counts that a heading such as "machines jobs" names, in order.
func (c *counts) headingFields(heading table.Row) (fields []*int) {
	words := countWords(heading)
	if slices.Contains(words, "seed") && slices.Index(words, "jobs") < slices.Index(words, "machines") {
		return []*int{&c.jobs, &c.machines}
	}
	for k, word := range words {
		if hasDigit(word) || k < 2 && c.field(word) == nil {
			return nil
		}
		if field := c.field(word); field != nil && !slices.Contains(fields, field) {
			fields = append(fields, field)
		}
	}
	return fields
}

// sizeCells returns the cells of a row that may be a line of counts, which "5 x 3" is too.
func sizeCells(row table.Row) []string {
	cells := filled(row.Cells)
	if len(cells) > 8 {
		return nil
	}
	if parts := strings.FieldsFunc(strings.Join(cells, " "), func(r rune) bool { return strings.ContainsRune(" xX×*", r) }); len(parts) == 2 && allCells(parts, isDigits) &&
		hasDigit(cells[0]) && hasDigit(cells[len(cells)-1]) {
		return parts
	}
	if _, ok := wholeNumbers(cells[:min(2, len(cells))]); !ok || !allCells(cells[:len(cells)-1], table.LooksNumeric) && len(cells) > 1 {
		return nil
	}
	return cells
}

// readLine takes a line of bare counts, under a heading that may name them.
func (c *counts) readLine(row, heading table.Row) {
	cells := sizeCells(row)
	fields := c.headingFields(heading)
	c.named = len(fields) >= min(2, len(cells))
	switch {
	case c.named:
		c.taillard = strings.Contains(table.Key(rowText(heading)), "seed")
		if !c.taillard {
			c.more = cells[min(len(fields), len(cells)):] // Taillard's heading names his seeds and bounds
		}
	case len(cells) == 1 && c.jobs > 0:
		fields = []*int{&c.machines}
	default:
		fields, c.more = []*int{&c.jobs, &c.machines}, cells[min(2, len(cells)):]
	}
	for k, field := range fields[:min(len(fields), len(cells))] {
		*field, _ = wholeNumber(cells[k])
	}
	c.row = row
}

// checkJobRows compares a grid that has a row for each job with the counts.
func (c counts) checkJobRows(g *grid) error {
	switch {
	case c.jobs == 0 || len(g.rows) == c.jobs:
		return nil
	case len(g.rows) < c.jobs:
		return g.sheet.Errorf(g.rows[len(g.rows)-1].Line, -1, "the instance ends here, expected a row for each of %d jobs", c.jobs)
	}
	return tooManyRows(g, c.jobs)
}

func tooManyRows(g *grid, announced int) error {
	row := g.rows[announced]
	return g.sheet.Errorf(row.Line, -1, "found %s, expected no more rows after those that the counts announce; if they are no part of the shop, give --skip %s",
		table.Excerpt(rowText(row)), lineRange(row.Line, g.lastLine()))
}

// rewrap cuts the values of a grid into rows anew, for files whose lines break anywhere. It returns nil
// unless there are rows * columns values.
func rewrap(g *grid, rows, columns int) *grid {
	total := 0
	for _, row := range g.rows {
		total += len(row.Cells) - g.left
	}
	if total != rows*columns || g.hasHeader() || g.sheet.Name != "" {
		return nil
	}
	wrapped := &grid{sheet: g.sheet, titles: g.titles, right: columns}
	for _, row := range g.rows {
		for _, cell := range row.Cells[g.left:] {
			if !isTime(cell) {
				return nil
			}
			if n := len(wrapped.rows); n == 0 || len(wrapped.rows[n-1].Cells) == columns {
				wrapped.rows = append(wrapped.rows, table.Row{Line: row.Line})
			}
			last := &wrapped.rows[len(wrapped.rows)-1]
			last.Cells = append(last.Cells, cell)
		}
	}
	return wrapped
}

// areMachines reports whether cells are whole numbers that may be those of machines.
func (c counts) areMachines(cells []string) bool {
	numbers, ok := wholeNumbers(cells)
	return ok && slices.Max(append(numbers, 0)) <= c.machines
}
