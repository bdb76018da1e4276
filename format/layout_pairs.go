package format

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// pairRows is a grid seen as one row of "machine time" pairs for each job.
type pairRows struct {
	*grid
	// first is the column where the pairs begin, and label the one that names the job, or -1.
	first, label int
	// end, if it is not 0, is the column after the pairs.
	end int
}

// cells leaves out the "-1 -1" that ends a row in some collections.
func (p pairRows) cells(row table.Row) []string {
	end := min(len(row.Cells), cmp.Or(p.end, len(row.Cells)))
	cells := row.Cells[min(p.first, end):end]
	for len(cells) > 2 && cells[len(cells)-1] == "-1" || len(cells) > 3 && len(cells)%2 == 0 && cells[len(cells)-2] == "-1" && isBlank(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// every reports whether each row has whole pairs, and their first or second halves pass a test.
func (p pairRows) every(half int, test func([]string) bool) bool {
	return !slices.ContainsFunc(p.rows, func(row table.Row) bool {
		cells := p.cells(row)
		halves := make([]string, len(cells)/2)
		for k := range halves {
			halves[k] = cells[2*k+half]
		}
		return len(cells)%2 != 0 || len(cells) == 0 || !test(halves)
	})
}

// findPairs skips a label, a running number or the number of operations in front of the pairs.
func findPairs(g *grid) pairRows {
	p := pairRows{grid: g, first: g.left, label: -1}
	odd, lengths := true, true
	for _, row := range g.rows {
		count, _ := wholeNumber(row.Cell(g.left))
		odd, lengths = odd && len(p.cells(row))%2 == 1, lengths && len(p.cells(row)) == 2*count+1
	}
	switch mostlyOdd := (g.right-g.left)%2 == 1; {
	case lengths:
		p.first++
	case mostlyOdd && g.isText(g.left), odd && isNumbering(g.column(g.left)):
		p.first, p.label = g.left+1, g.left
	}
	return p
}

// listsMachines reports whether the given half of every row's pairs has each machine once.
func (p pairRows) listsMachines(half int) bool {
	steps := len(p.cells(p.rows[0])) / 2
	return p.every(half, func(cells []string) bool { return len(cells) == steps && isPermutation(cells) })
}

// isPlain reports whether the rows are "machine time" pairs beyond doubt.
func (p pairRows) isPlain(c counts) bool {
	names := func(cells []string) bool { return !slices.ContainsFunc(cells, isValue) && !slices.Contains(cells, "") }
	times := func(cells []string) bool { return slices.ContainsFunc(cells, isTime) }
	return p.every(0, names) && p.every(1, times) && slices.ContainsFunc(p.rows, func(row table.Row) bool { return len(p.cells(row)) >= 4 }) && !p.hasHeader() ||
		len(p.cells(p.rows[0])) == 2*c.machines && p.listsMachines(0)
}

// isMatrix reports whether the header or the counts show a grid to be a matrix of times.
func (r *reader) isMatrix(c counts, g *grid) bool {
	names := filled(g.header.Cells)
	return len(names) > 0 && (len(names) >= g.right-g.left-1 || r.role(names[len(names)-1]) == machineRole) || r.fitsMatrix(c, g)
}

// readPairs reads the layout of OR-Library, JSPLIB and the VRF set: a row of "machine time"
// pairs for each job, mostly after the numbers of jobs and machines.
func (r *reader) readPairs(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c, p := d.counts, findPairs(g)
	width := len(p.cells(g.rows[0]))
	switch {
	case r.hasFormat():
		return r.readFreePairs(c, p)
	case p.isPlain(c) && (!isValue(g.rows[0].Cell(p.first)) || !r.isMatrix(c, g)):
		return r.buildPairs(c, p, 0)
	case r.isMatrix(c, g):
		return nil, nil
	case c.machines == 0:
		return r.readUncountedPairs(c, p)
	case p.listsMachines(0) && width == 2*c.jobs && len(g.rows) == c.machines && !c.named && width > 2:
		r.warnf(g.sheet, c.row.Line, -1, "the counts are read as machines and then jobs, to fit the rows")
		c.jobs, c.machines = c.machines, c.jobs
		return r.buildPairs(c, p, 0)
	}
	return r.readFreePairs(c, p)
}

// readUncountedPairs has only the pairs themselves to go by.
func (r *reader) readUncountedPairs(c counts, p pairRows) (*shop.Instance, error) {
	if below := *p.grid; len(p.rows) > 2 && isNumbering(p.rows[0].Cells[p.left:]) && !p.listsMachines(0) {
		below.rows = p.rows[1:]
		if headed := findPairs(&below); headed.listsMachines(0) && len(p.rows[0].Cells) > 3 {
			r.useRows(p.rows[0]) // it numbers the columns
			p = headed
		}
	}
	line := p.rows[0].Line
	switch {
	case len(p.rows) < 2 || r.role(p.rows[0].Cell(p.label)) == machineRole:
		return nil, nil
	case len(p.cells(p.rows[0])) < 4 || !p.listsMachines(0):
		if !p.mayListMachines() || r.Rows != "" || isComplete(p.grid) {
			return nil, nil
		}
		r.ask("--format", p.errorf("the rows may be \"machine time\" pairs; if they are, give --format orlib, and if they are all times, %s", rowsFlag))
	case r.Rows != "":
		r.warnf(p.sheet, line, -1, "the rows look like \"machine time\" pairs, but are read as times because of --rows; --format orlib reads them so")
		return nil, nil
	default:
		r.warnf(p.sheet, line, -1, "the rows are read as \"machine time\" pairs; if they are all times, give %s", rowsFlag)
	}
	return r.buildPairs(c, p, 0)
}

// mayListMachines knows routes that skip or repeat machines: the first halves are a few small numbers, and the second are not.
func (p pairRows) mayListMachines() bool {
	machines, longest := map[string]bool{}, 0
	ok := p.every(0, func(cells []string) bool {
		for _, machine := range cells {
			machines[machine] = true
		}
		longest = max(longest, len(cells))
		return len(machines) <= 100
	})
	return ok && longest > 1 && len(machines) > 1 && len(machines) <= 2*longest && isPermutation(slices.Collect(maps.Keys(machines)))
}

// readTimesFirst reads pairs that have the time before the machine.
func (r *reader) readTimesFirst(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c, p := d.counts, findPairs(g)
	width := len(p.cells(g.rows[0]))
	switch {
	case r.hasFormat() && slices.ContainsFunc(g.rows[0].Cells, isOperation):
		return r.readOperationCells(d, g)
	case r.hasFormat():
	case !p.listsMachines(1) || p.listsMachines(0) || r.isMatrix(c, g) || width < 4 || width*len(g.rows) < 12 || r.Levels == 2:
		return nil, nil
	case width == 2*c.machines:
		r.warnf(g.sheet, g.rows[0].Line, -1, "each pair is read as a time and then a machine, which --format time-machine confirms")
	case c.machines == 0 && r.Rows == "":
		r.ask("--format", g.errorf("the rows may be \"time machine\" pairs; if they are, give --format time-machine, and if they are all times, %s", rowsFlag))
	default:
		return nil, nil
	}
	return r.buildPairs(c, p, 1)
}

// readFreePairs reads pairs whose routes may skip or repeat machines. It also reports what is wrong with damaged rows of pairs.
func (r *reader) readFreePairs(c counts, p pairRows) (*shop.Instance, error) {
	usual := p.cells(p.rows[0])
	full := p.right-p.first == 2*c.machines || len(usual) == 2*c.machines
	if wrapped := rewrap(p.grid, c.jobs, 2*c.machines); wrapped != nil && len(p.rows) != c.jobs && (r.hasFormat() || findPairs(wrapped).every(0, isPermutation)) {
		r.useRows(p.rows...)
		return r.buildPairs(c, findPairs(wrapped), 0)
	}
	// Two passes over the machines have as many values as pairs do.
	wild := func(cells []string) bool { return len(cells) > 1 && len(p.rows) > 1 && !c.areMachines(cells) }
	twoPasses := p.every(0, wild) || cmp.Or(r.Levels, c.levels, c.thirdCount()) == 2
	if !r.hasFormat() && (full && twoPasses || !full && (len(p.rows) != c.jobs || !p.every(0, c.areMachines))) {
		return nil, nil
	}
	if err := explainLeftOver(c, p.grid); err != nil && len(p.rows) != c.jobs {
		return nil, err
	}
	inst, err := r.buildPairs(c, p, 0)
	if k := slices.IndexFunc(p.rows, func(row table.Row) bool { return len(p.cells(row)) != 2*c.machines }); k >= 0 && err == nil && !r.hasFormat() && p.first == p.left && r.Levels < 2 {
		r.warnf(p.sheet, p.rows[k].Line, -1, "this job is read with %d operations, in a shop of %d machines", len(p.cells(p.rows[k]))/2, c.machines)
	}
	return inst, err
}

// buildPairs builds the instance. half is 0 if the machine comes first in each pair, and 1 if the time does.
func (r *reader) buildPairs(c counts, p pairRows, half int) (*shop.Instance, error) {
	r.fail(c.checkJobRows(p.grid))
	b := r.newRouteBuilder(c.machines)
	for j, row := range p.rows {
		found := len(p.cells(row))
		if found%2 != 0 {
			return nil, p.sheet.Errorf(row.Line, -1, "found %d values, expected %d: the \"machine time\" pairs of job %d of %d", found, cmp.Or(2*c.machines, found+1), j+1, len(p.rows))
		}
		job := b.addJob(p.cellAt(row, p.label))
		r.use(p.cellAt(row, p.first-1)) // the number of operations
		for column := p.first + found; column < len(row.Cells) && p.end == 0; column++ {
			r.use(p.cellAt(row, column)) // the padding
		}
		for k := 0; k < found; k += 2 {
			b.add(job, p.cellAt(row, p.first+k+half), p.cellAt(row, p.first+k+1-half))
		}
	}
	return b.instance()
}
