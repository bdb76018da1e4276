package format

import (
	"maps"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// readOperationCells reads a row for each job, and a cell such as M3:14 or (3, 14) for each
// operation.
func (r *reader) readOperationCells(d *unreadInstance, g *grid) (*shop.Instance, error) {
	operations, times := 0, 0
	for _, row := range g.rows {
		operations, times = operations+countCells(row.Cells, isOperation), times+countCells(row.Cells, isTime)
	}
	commas := operations == 0 && (r.hasFormat() || r.Decimal == "" && hasCommaPairs(g))
	// Each row may have a number for its name.
	if !commas && !r.hasFormat() && (operations == 0 || operations <= times && (times > len(g.rows) || !allCells(g.column(g.left), isTime))) {
		return nil, nil
	}
	if commas && !r.hasFormat() {
		r.warnf(g.sheet, g.rows[0].Line, -1, "each cell is read as \"machine,time\"; if these are times with a decimal comma, give --decimal comma")
	}
	label := -1
	if !slices.ContainsFunc(g.column(g.left), func(cell string) bool { return isOperation(cell) || commas && strings.Contains(cell, ",") }) {
		label = g.left
	}
	r.fail(d.counts.checkJobRows(g))
	b := r.newRouteBuilder(d.counts.machines)
	skipped := r.leaveOutColumns(g, func(column int) bool { return column != label && r.role(g.header.Cell(column)).leftOut() })
	r.noteColumnUnits(g, func(column int) bool { return column != label && !skipped[column] })
	timeFirst := r.isTimeFirst(g)
	for _, row := range g.rows {
		job := b.addJob(g.cellAt(row, label))
		for column := max(g.left, label+1); column < len(row.Cells); column++ {
			if !skipped[column] && !isGap(row.Cells[column]) {
				b.addCell(job, g.cellAt(row, column), timeFirst)
			}
		}
	}
	return b.instanceOfCells(g)
}

// isTimeFirst knows cells such as (14, 2), where only the second halves number the machines.
func (r *reader) isTimeFirst(g *grid) bool {
	if r.hasFormat() {
		return r.Format == "time-machine"
	}
	if g.hasOptions {
		r.ask("--format", g.errorf("each option of this flexible job shop is a pair; give --format cells if its machine comes first, or --format time-machine if its time does"))
	}
	halves := [2]map[string]bool{{}, {}}
	for _, row := range g.rows {
		for _, text := range row.Cells {
			if first, second, ok := cutOperation(text); ok && strings.HasPrefix(text, "(") && !isPadding(first) {
				halves[0][first], halves[1][second] = true, true
			}
		}
	}
	firsts, seconds := slices.Collect(maps.Keys(halves[0])), slices.Collect(maps.Keys(halves[1]))
	if !allCells(firsts, isTime) || isPermutation(firsts) && len(firsts) <= 2*len(seconds) || !isPermutation(seconds) || len(seconds) >= len(firsts) {
		return false
	}
	r.ask("--format", g.errorf("the second number of each pair looks like the machine; if it is, give --format time-machine, and if not, --format cells"))
	return true
}

func (b *routeBuilder) addCell(job int, at cell, timeFirst bool) {
	step := len(b.steps[job])
	add := func(text string) bool {
		machine, time, ok := cutOperation(text)
		if ok {
			b.addAt(job, step, at.with(either(timeFirst, time, machine)), at.with(either(timeFirst, machine, time)))
		}
		return ok
	}
	if add(at.text) || b.fault != nil {
		return
	}
	options := splitOptions(at.text)
	if !allCells(options, isOperation) {
		b.fail(at.errorf("found %s, expected a machine and a duration, as in M3:14", table.Excerpt(at.text)))
	}
	for _, option := range options {
		add(option)
	}
}

// instanceOfCells refuses cells such as 0:45 and 3/4, unless their first halves make sense
// as machines.
func (b *routeBuilder) instanceOfCells(g *grid) (*shop.Instance, error) {
	if b.hasFormat() || b.Columns == "steps" {
		return b.instance()
	}
	if names := cellTexts(b.machines); allCells(names, isDigits) {
		cell := g.rows[0].Cells[len(g.rows[0].Cells)-1]
		if !strings.Contains(cell, "(") && (slices.ContainsFunc(b.steps, revisits) || !isPermutation(names)) {
			return nil, g.errorf("found %s, expected a duration as a plain number, not as a date or a time of day; if it is a machine and a time, give --format cells", table.Excerpt(cell))
		}
	}
	if names := filled(g.header.Cells); len(names) > 2 && b.role(names[1]) == machineRole && isSeries(names[1:]) {
		return nil, g.sheet.Errorf(g.header.Line, -1, "the columns are machines, but each cell has two values; if those are a machine and a time, give --format cells")
	}
	return b.instance()
}

// hasCommaPairs tells "2,14 0,6 1,21" from times with decimal commas.
func hasCommaPairs(g *grid) bool {
	return len(g.rows) > 1 && !slices.ContainsFunc(g.rows, func(row table.Row) bool {
		var machines []string
		for column, cell := range row.Cells[g.left:] {
			if machine, _, found := strings.Cut(cell, ","); found {
				machines = append(machines, machine)
			} else if column > 0 {
				return true
			}
		}
		return len(machines) < 2 || len(machines)*len(g.rows) < 6 || !isPermutation(machines)
	})
}
