package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// operationColumns are the columns of a table with a row for each operation. A missing column is -1.
type operationColumns struct{ job, step, level, machine, time int }

func (c operationColumns) uses(column int) bool {
	return slices.Contains([]int{c.job, c.step, c.level, c.machine, c.time}, column)
}

// preferring moves the first column whose heading has a word to the front, unless --map has chosen for the key.
func (r *reader) preferring(g *grid, key string, columns []int, word string) []int {
	k := slices.IndexFunc(columns, func(column int) bool { return strings.Contains(table.Key(g.header.Cell(column)), word) })
	if k > 0 && r.mapped(g, key) < 0 {
		columns[0], columns[k] = columns[k], columns[0]
	}
	return columns
}

func (r *reader) findOperationColumns(g *grid) operationColumns {
	by := r.columnsByRole(g)
	// Beside "Job", a column "Order" or "Task" numbers the steps.
	jobs, machines := r.preferring(g, "job", by[jobRole], "job"), r.preferring(g, "machine", by[machineRole], "mach")
	times := r.preferring(g, "time", r.preferring(g, "time", by[timeRole], "duration"), "proc")
	c := operationColumns{job: firstColumn(jobs, by[idRole]), level: firstColumn(by[levelRole]), machine: firstColumn(machines), time: firstColumn(times), step: -1}
	if c.time < 0 {
		// This word is a due date beside times, and a duration where there is no other.
		c.time = slices.IndexFunc(g.header.Cells, func(heading string) bool { return table.Key(heading) == "工期" })
	}
	if corner := firstColumn(by[cornerRole]); c.machine < 0 && c.job >= 0 && corner > c.job {
		c.machine = corner // "task machine"
	}
	steps := slices.Concat(by[stepRole], by[routeRole], jobs[min(1, len(jobs)):], machines[min(1, len(machines)):])
	if c.machine < 0 && len(by[stepRole]) > 0 && g.right-g.left <= 4 {
		// With no machines, each kind of operation has its own.
		c.machine = by[stepRole][max(0, slices.IndexFunc(by[stepRole], g.isText))]
	}
	if free := by[noRole]; c.time < 0 && c.machine >= 0 && len(free) == 1 && !g.isText(free[0]) && !hasDigit(strings.Join(g.header.Cells, "")) {
		c.time = free[0]
	} else if c.job < 0 && len(free) > 0 {
		c.job = free[0]
	}
	if len(times) > 1 && !hasRepeats(g.column(c.job)) && r.mapped(g, "time") < 0 && !r.hasFormat() {
		c.time = -1 // a matrix, with "Cutting time" and "Welding time"
	}
	c.step = r.mapped(g, "step")
	if c.step < 0 {
		c.step = firstColumn(slices.DeleteFunc(steps, func(column int) bool {
			heading := g.header.Cell(column)
			return column == c.machine || !numbersSteps(g, c.job, column) || r.role(heading) == machineRole && table.Key(heading) != "stage"
		}))
	}
	return c
}

// varies reports whether a column has several values within some job.
func varies(g *grid, job, column int) bool {
	first := map[string]string{}
	return slices.ContainsFunc(g.rows, func(row table.Row) bool {
		name := row.Cell(job)
		first[name] = cmp.Or(first[name], row.Cell(column))
		return first[name] != row.Cell(column)
	})
}

// askForMachine returns the column of machines. If no heading says "machine" but an unknown heading may
// mean it, it records a doubt and returns the likeliest column.
func (r *reader) askForMachine(g *grid, c operationColumns) int {
	by := r.columnsByRole(g)
	if c.job < 0 || c.time < 0 || len(by[machineRole]) > 0 || r.role(g.header.Cell(c.machine)) == cornerRole {
		return c.machine
	}
	unknown := slices.Concat(by[noRole], by[toolRole], by[idRole])
	unknown = slices.DeleteFunc(unknown[:min(len(unknown), 8)], func(column int) bool { return c.uses(column) || column >= g.right || !varies(g, c.job, column) })
	if len(unknown) == 0 {
		return c.machine
	}
	var flags []string
	for _, column := range append(unknown, by[stepRole][:min(1, len(by[stepRole]))]...) {
		flags = append(flags, "--map "+flagValue("machine="+inList(g.header.Cells[column])))
	}
	r.ask("--map", g.sheet.Errorf(g.header.Line, -1, "no heading says which column holds the machines; give %s", strings.Join(flags, " or ")))
	return unknown[0]
}

// numbersSteps reports whether a column has numbers that tell a job's operations apart.
func numbersSteps(g *grid, job, column int) bool {
	cells := g.column(column)
	return 2*countCells(cells, hasDigit) > len(cells) && (varies(g, job, column) || !hasRepeats(g.column(job)) || isNumbering(cells[:1]))
}

// readOperationRows reads a row for each operation, under a header that names its job, its
// machine and its time. Without a column of steps, a job's rows are in route order.
func (r *reader) readOperationRows(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c := r.findOperationColumns(g)
	c.machine = r.askForMachine(g, c)
	if missing := slices.Index([]int{c.job, c.machine, c.time}, -1); missing >= 0 {
		if r.hasFormat() || r.mapped(g, "time") >= 0 {
			return nil, g.errorf("found no column for the %s; --map %[1]s=HEADING names it", []string{"job", "machine", "time"}[missing])
		}
		return nil, nil
	}
	r.leaveOutColumns(g, func(column int) bool { return !c.uses(column) })
	r.noteHeadingUnits(g.cellAt(g.header, c.time))
	return r.buildOperationRows(d, r.withoutTotals(g, c.job), c)
}

// groupRows returns each job's rows, in the order of their first appearance. An empty cell
// stands for the job above it, as where cells are merged.
func groupRows(g *grid, job int) ([][]table.Row, error) {
	var groups [][]table.Row
	index, current := map[string]int{}, -1
	for _, row := range g.rows {
		if len(row.Cells) > g.right {
			return nil, g.tooManyCells(row)
		}
		if name := row.Cell(job); name != "" {
			var known bool
			current, known = index[nameKey(name)]
			if !known {
				current, index[nameKey(name)], groups = len(groups), len(groups), append(groups, nil)
			}
		} else if current < 0 {
			return nil, g.cellAt(row, job).errorf("found an empty cell, expected the name of a job")
		}
		groups[current] = append(groups[current], row)
	}
	return groups, nil
}

// stepNumber reads 2, 2.0, "Op 2" and "O1-2".
func stepNumber(cell string) int {
	if number, ok := wholeNumber(cell); ok {
		return number
	}
	if strings.HasSuffix(cell, "!") {
		return -1 // #DIV/0!
	}
	return labelNumber(cell)
}

// beforeMark returns the 3 of a step such as 3.1, or "" for a step that is no decimal fraction. stepNumber
// takes that part for the job's number and ignores it, so it must be the same in all steps of a job.
func beforeMark(step string) string {
	if _, whole := wholeNumber(step); whole || !table.LooksNumeric(step) {
		return ""
	}
	return step[:max(0, strings.IndexAny(step, ".,"))]
}

// sortRows sorts a job's rows by the step numbers in the given columns. It returns the index of the first row
// that ties with the row before, or -1.
func (r *reader) sortRows(g *grid, rows []table.Row, columns ...int) int {
	columns = slices.DeleteFunc(columns, func(column int) bool { return column < 0 })
	compare := func(a, b table.Row) (order int) {
		for _, column := range columns {
			order = cmp.Or(order, cmp.Compare(stepNumber(a.Cell(column)), stepNumber(b.Cell(column))))
		}
		return order
	}
	for _, row := range rows {
		for _, column := range columns {
			switch at, first := g.cellAt(row, column), rows[0].Cell(column); {
			case stepNumber(at.text) < 0:
				r.fail(at.errorf("found %s, expected the number of a step", table.Excerpt(at.text)))
				return -1
			case beforeMark(at.text) != beforeMark(first):
				r.fail(at.errorf("found the steps %s and %s in one job, expected whole numbers", table.Excerpt(first), table.Excerpt(at.text)))
				return -1
			}
		}
	}
	slices.SortStableFunc(rows, compare)
	for k := 1; k < len(rows); k++ {
		if compare(rows[k-1], rows[k]) == 0 {
			return k
		}
	}
	return -1
}

func (r *reader) buildOperationRows(d *unreadInstance, g *grid, c operationColumns) (*shop.Instance, error) {
	groups, err := groupRows(g, c.job)
	if err != nil {
		return nil, err
	}
	if d.counts.jobs > 0 && d.counts.jobs != len(groups) {
		return nil, g.errorf("found %d jobs, expected the %d that the counts announce", len(groups), d.counts.jobs)
	}
	b := r.newRouteBuilder(0)
	b.keepNumbers = true
	for _, rows := range groups {
		job := b.addJob(g.cellAt(rows[0], c.job))
		hasTies := r.sortRows(g, rows, c.level, c.step) >= 0 && c.step >= 0
		// Rows with one step are its options.
		first, at := 0, 0 // the step's first row, and its place in the route
		for k, row := range rows {
			same := func(column int) bool { return stepNumber(row.Cell(column)) == stepNumber(rows[first].Cell(column)) }
			switch {
			case k == 0 || !hasTies || !same(c.step) || !same(c.level):
				first, at = k, len(b.steps[job])
			case c.level >= 0 || slices.ContainsFunc(rows[first:k], func(other table.Row) bool { return nameKey(other.Cell(c.machine)) == nameKey(row.Cell(c.machine)) }):
				return nil, g.cellAt(row, c.step).errorf("found step %s of this job again, expected each step once, or once for each of its machines", table.Excerpt(row.Cell(c.step)))
			default:
				b.noteOptions(g.cellAt(row, c.step))
			}
			r.use(g.cellAt(row, c.job), g.cellAt(row, c.level), g.cellAt(row, c.step))
			b.addAt(job, at, g.cellAt(row, c.machine), g.cellAt(row, c.time))
		}
	}
	if c.level >= 0 {
		return withLevels(b.instance())
	}
	return b.instance()
}
