package format

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// readDueRow reads the counts, a row of due dates, and the times, as Naderi, Ruiz and Roshanaei (2023) write them.
func (r *reader) readDueRow(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c := d.counts
	if g.hasHeader() || c.jobs < 1 || len(g.rows) != c.jobs+1 || len(g.rows[0].Cells) != g.left+c.jobs || !r.hasFormat() && (c.jobs == c.machines || c.jobs == 2*c.machines || c.jobs < 2) && !isDueRow(g) {
		return nil, nil
	}
	dates, times := g.cut(1)
	if width := times.right - times.left; width != c.machines && width != 2*c.machines {
		return nil, nil
	}
	if !r.hasFormat() {
		r.warnf(g.sheet, g.rows[0].Line, -1, "this row is read as the jobs' due dates, which --format due-row confirms; to leave it out, give --skip %d", g.rows[0].Line)
	}
	return r.readBeside(d, times, dates, dueRole)
}

// isDueRow tells a row of due dates from rows of times that are as long: most of its numbers exceed all of theirs.
func isDueRow(g *grid) bool {
	longest := 0
	for _, row := range g.rows[1:] {
		times, _ := wholeNumbers(row.Cells[g.left:])
		longest = max(longest, slices.Max(append(times, 0)))
	}
	dates, _ := wholeNumbers(g.rows[0].Cells[g.left:])
	return 2*len(slices.DeleteFunc(dates, func(date int) bool { return date <= longest })) > len(g.rows)-1
}

// readSetupMatrices reads the counts, the times, and a matrix of setups for each machine, as Naderi, Ruiz and Roshanaei (2023) write them.
func (r *reader) readSetupMatrices(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c := d.counts
	if g.hasHeader() || c.jobs < 2 || c.machines < 1 || c.machines < 2 && !r.hasFormat() || len(g.rows) != c.jobs*(c.machines+1) {
		return nil, nil
	}
	times, setups := g.cut(c.jobs)
	if slices.ContainsFunc(setups.rows, func(row table.Row) bool { return len(row.Cells) != setups.left+c.jobs }) {
		return nil, nil
	}
	// Zeros from each job to itself leave no doubt.
	if k := slices.IndexFunc(counting(len(setups.rows)), func(k int) bool { return !isBlank(setups.rows[k].Cells[setups.left+k%c.jobs]) }); k >= 0 && !r.hasFormat() {
		r.ask("--format", setups.errorf("the rows from here may be each machine's setups; if they are, give --format setup-matrices, and if they are no part of the shop, --skip %s",
			lineRange(setups.rows[0].Line, g.lastLine())))
	}
	return r.readBeside(d, times, setups, setupRole)
}

// cut splits a grid without a header in two. The given row is the first of the lower part.
func (g *grid) cut(row int) (upper, lower *grid) {
	upper, lower = new(*g), new(*g)
	upper.rows, lower.rows, lower.titles = g.rows[:row], g.rows[row:], nil
	upper.measure()
	lower.measure()
	return upper, lower
}

// readBeside reads the grid times, and keeps the grid rule, which holds data with the given role, for addRules.
func (r *reader) readBeside(d *unreadInstance, times, rule *grid, of role) (*shop.Instance, error) {
	r.useRows(rule.rows...)
	name := wholeRow(rule.sheet, rule.rows[0].Line, of.String())
	r.parts = append(r.parts, aside{name: name, what: "table", role: of, skip: lineRange(name.line, rule.lastLine()), grids: []*grid{rule}})
	return r.readTimesAlone(d, times)
}

// readTimesAlone reads a grid with a row for each job, in whichever layout it has.
func (r *reader) readTimesAlone(d *unreadInstance, times *grid) (*shop.Instance, error) {
	rest, format := *d, r.Format
	times.rowsAre, rest.grids, r.Format = "jobs", []*grid{times}, ""
	defer func() { r.Format = format }()
	return r.readLayout(&rest)
}

// readStageRow reads the counts, a row with the machines at each stage, and the times, as Pan, Ruiz and Alfaro-Fernández (2017) write them.
func (r *reader) readStageRow(d *unreadInstance, g *grid) (*shop.Instance, error) {
	const usualMost = 10
	c, first := d.counts, g.rows[0]
	numbers, whole := wholeNumbers(first.Cells[g.left:])
	if g.hasHeader() || !whole || len(numbers) != c.machines || c.jobs < 1 || len(g.rows) != c.jobs+1 || !r.hasFormat() && (c.machines < 2 || slices.Min(numbers) < 1 || slices.Max(numbers) > usualMost) {
		return nil, nil
	}
	if !r.hasFormat() {
		r.warnf(g.sheet, first.Line, -1, "this row is read as the machines at each stage, which --format stage-row confirms; to leave it out, give --skip %d", first.Line)
	}
	r.useRows(first)
	for column := g.left; column < len(first.Cells); column++ {
		r.addStage(g.cellAt(first, -1).with("this row"), "", g.cellAt(first, column))
	}
	_, times := g.cut(1)
	return r.readTimesAlone(d, times)
}

// readFactoryLine reads the counts, the number of factories, and the times, as Naderi and Ruiz (2010) write them.
func (r *reader) readFactoryLine(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c, first := d.counts, g.rows[0]
	numbers, whole := wholeNumbers(first.Cells[g.left:])
	if g.hasHeader() || !whole || len(numbers) != 1 || numbers[0] < 1 || c.jobs < 1 || len(g.rows) != c.jobs+1 || !r.hasFormat() && (min(c.jobs, c.machines) < 2 || numbers[0] > c.jobs) {
		return nil, nil
	}
	if !r.hasFormat() {
		r.ask("--format", g.errorf("found a lone number after the counts; if it counts the factories of a distributed flow shop, give --format factory-line, "+
			"and otherwise --skip %d, with --stages %d if each stage of a hybrid flow shop has so many machines", first.Line, numbers[0]))
	}
	r.useRows(first)
	r.factories = numbers[0]
	_, times := g.cut(1)
	return r.readTimesAlone(d, times)
}
