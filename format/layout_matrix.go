package format

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// matrix is a grid with a time for each job and machine, either way round.
type matrix struct {
	*grid
	// jobs and machines are the labels, which may be empty. Each knows its row or column.
	jobs, machines []cell
	// transposed is set if a row is a machine.
	transposed bool
	// corner heads the rows' labels.
	corner string
	// route is a row or column that gives each job's route.
	route  *cell
	levels int
	// counted is set if the file announces the size.
	counted bool
}

// at returns the cell where a job's label and a machine's cross.
func (m *matrix) at(job, machine cell) cell {
	if m.transposed {
		job, machine = machine, job
	}
	return m.cellAt(m.rows[job.row], machine.column)
}

func (m *matrix) cell(j, i int) cell { return m.at(m.jobs[j], m.machines[i]) }

// ofMachine returns the cells of one machine, for all jobs. ofJob is its counterpart.
func (m *matrix) ofMachine(machine cell) []cell {
	cells := make([]cell, len(m.jobs))
	for j, job := range m.jobs {
		cells[j] = m.at(job, machine)
	}
	return cells
}

func (m *matrix) ofJob(job cell) []cell {
	cells := make([]cell, len(m.machines))
	for i, machine := range m.machines {
		cells[i] = m.at(job, machine)
	}
	return cells
}

func (m *matrix) transpose() {
	m.jobs, m.machines, m.transposed = m.machines, m.jobs, !m.transposed
}

// readMatrix reads a flow shop's times. With a column of routes, it is a job shop.
func (r *reader) readMatrix(d *unreadInstance, g *grid) (*shop.Instance, error) {
	m, err := r.findMatrix(d, g, cmp.Or(r.Levels, d.counts.levels, 1))
	if err != nil {
		return nil, err
	}
	if m.route != nil {
		return r.readRouteColumn(m)
	}
	r.fail(r.checkForChoices(m))
	r.sortMachines(m)
	steps := r.steps(m)
	// Names such as M1, M2, M1, M2 give the levels too.
	names := cellTexts(m.machines)
	if period := 1 + slices.Index(names[1:], names[0]); names[0] != "" && period > 1 && len(names)%period == 0 && slices.Equal(names[period:], names[:len(names)-period]) {
		m.levels = len(names) / period
	}
	if m.levels < 2 || len(names)%m.levels != 0 {
		return m.instance(steps)
	}
	m.machines = m.machines[:len(names)/m.levels]
	for _, route := range steps {
		for k := range route {
			route[k].machine = k % len(m.machines)
		}
	}
	return withLevels(m.instance(steps))
}

// readTimes reads a matrix without looking for labels among its numbers.
func (r *reader) readTimes(d *unreadInstance, g *grid) (*shop.Instance, error) {
	plain := *g
	plain.plain = true
	return r.readMatrix(d, &plain)
}

// readTaillard reads either of Taillard's layouts, with or without his headings.
func (r *reader) readTaillard(d *unreadInstance, g *grid) (*shop.Instance, error) {
	if !r.hasFormat() {
		return nil, nil
	}
	if c := d.counts; len(d.grids) > 1 || len(g.rows) == 2*c.jobs && !r.fitsMatrix(c, g) {
		return r.readTwoMatrices(d, g)
	}
	d.counts.taillard = true
	return r.readTimes(d, g)
}

// findMatrix finds a grid's labels, which way round it stands, and what is no part of it.
func (r *reader) findMatrix(d *unreadInstance, g *grid, levels int) (*matrix, error) {
	c := d.counts
	if wrapped := r.rewrapMatrix(c, g); wrapped != nil {
		r.useRows(g.rows...)
		g = wrapped
	}
	m, err := r.label(c, g, levels)
	if err != nil {
		return nil, err
	}
	r.fail(r.orient(d, m))
	r.dropSummaries(m)
	r.dropOtherData(m)
	if len(m.jobs) == 0 || len(m.machines) == 0 {
		return nil, lacksDurations(g.sheet, g.rows[0])
	}
	if len(m.jobs) > shop.MaxOperations/len(m.machines) {
		return nil, tooManyOperations(m.cell(0, 0))
	}
	return m, r.checkShape(&d.counts, m)
}

// rewrapMatrix needs counts, and to be told which way round the values run.
func (r *reader) rewrapMatrix(c counts, g *grid) *grid {
	switch {
	case len(g.rows) == c.jobs || len(g.rows) == c.machines:
		return nil
	case r.Rows == "machines" || c.taillard:
		return rewrap(g, c.machines, c.jobs)
	case r.Rows == "jobs":
		return rewrap(g, c.jobs, c.machines)
	}
	return nil
}

func (r *reader) steps(m *matrix) [][]step {
	r.noteHeadingUnits(m.machines...)
	steps := make([][]step, len(m.jobs))
	for j := range steps {
		steps[j] = make([]step, len(m.machines))
		for i := range steps[j] {
			steps[j][i] = step{machine: i, duration: r.duration(m.cell(j, i))}
			r.noteOwner(j, i, m.cell(j, i))
		}
	}
	return steps
}

func (m *matrix) instance(steps [][]step) (*shop.Instance, error) {
	inst := newInstance(len(m.machines), steps)
	return inst, cmp.Or(nameJobs(inst, m.jobs), assignNames("machine", m.machines, func(i int, name string) { inst.Machines[i].Name = name }))
}

func byLabelNumber(a, b cell) int { return labelNumber(a.text) - labelNumber(b.text) }

// sortMachines takes M3, M2, M1 to be a table that was sorted, and not a route.
func (r *reader) sortMachines(m *matrix) {
	names := cellTexts(m.machines)
	numbers := map[int]bool{}
	for _, name := range names {
		numbers[labelNumber(name)] = true
	}
	if last := m.machines[len(names)-1]; !m.transposed && m.jobs[0].column > last.column && !isSeries(names) && len(names) > 1 {
		r.warnf(m.sheet, m.rows[0].Line, -1, "the jobs' names stand at the right, but their route is read from the left")
	}
	if r.Columns == "steps" || !isSeries(names) || len(numbers) < len(names) || slices.IsSortedFunc(m.machines, byLabelNumber) {
		return
	}
	first := m.machines[0]
	r.warnf(m.sheet, first.line, first.column, "the jobs visit the machines in the order of their numbers; to keep the order of the file, give --columns steps")
	slices.SortFunc(m.machines, byLabelNumber)
}
