package format

import (
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// readJobData reads release dates, due dates or weights: from a row or column beside the durations, or from a table of their own.
func (r *ruleReader) readJobData(part aside) error {
	if len(part.grids) == 0 {
		var cells []cell
		var jobs []int
		for _, c := range part.beside {
			if at, found := r.owner(part, c); found {
				cells, jobs = append(cells, c), append(jobs, at.job)
			}
		}
		if len(cells) == 0 {
			return part.name.errorf("found %s, expected it to have a value beside each job", table.Excerpt(part.name.text))
		}
		return r.setJobData(part, cells, jobs)
	}
	g := part.grids[0]
	switch {
	case len(part.grids) > 1:
		return part.grids[1].errorf("found a second table of %s, expected one", part.role.plural())
	case table.Key(part.name.text) == "reldue":
		return r.readReldue(part, g)
	case len(r.jobDataColumns(g)) > 0:
		return r.readJobTable(g)
	}
	labels, cells := r.listOfValues(g)
	jobs := counting(len(r.inst.Jobs))
	switch {
	case labels != nil:
		var err error
		if jobs, err = r.jobsNamed(labels); err != nil {
			return err
		}
	case len(cells) == 1 && part.role == dueRole:
		cells = slices.Repeat(cells, len(jobs)) // a common due date
	case len(cells) != len(jobs):
		return g.errorf("found %s under %s, expected one for each of the %d jobs", countOf(len(cells), "value"), table.Excerpt(part.name.text), len(jobs))
	}
	return r.setJobData(part, cells, jobs)
}

// listOfValues returns the cells of a grid with one value for each job, and their labels if they have any.
func (r *ruleReader) listOfValues(g *grid) (labels, cells []cell) {
	if len(g.rows) > 1 && g.right-g.left == 2 && (len(g.rows) == len(r.inst.Jobs) || g.isText(g.left)) {
		return g.columnCells(g.left), g.columnCells(g.left + 1)
	}
	for _, row := range g.rows {
		for column := g.left; column < len(row.Cells); column++ {
			if text := row.Cells[column]; isValue(text) || len(cells) > 0 || isPadding(text) && text != "" {
				cells = append(cells, g.cellAt(row, column))
			}
		}
	}
	if len(g.rows) == 1 && len(g.header.Cells) == g.right {
		for _, c := range cells {
			labels = append(labels, g.cellAt(g.header, c.column))
		}
	}
	return labels, cells
}

// jobDataColumns returns the columns of a table that only describes the jobs, or none for any other.
func (r *reader) jobDataColumns(g *grid) (columns []int) {
	for column, heading := range g.header.Cells {
		switch of := r.roleBesideTimes(heading); {
		case of.describesJobs():
			columns = append(columns, column)
		case of.leftOut() || column == g.left && !hasDigit(heading) || of == jobRole || of == idRole || column < g.left:
		case of != noRole || !g.isText(column):
			return nil
		}
	}
	return columns
}

// readJobTable reads a row for each job, under headings such as "Job, Due, Weight".
func (r *ruleReader) readJobTable(g *grid) error {
	columns := r.jobDataColumns(g)
	label := r.labelColumn(g, func(column int) bool { return !slices.Contains(columns, column) })
	g = r.withoutTotals(g, label)
	jobs, err := counting(len(g.rows)), error(nil)
	if label >= 0 {
		jobs, err = r.jobsNamed(g.columnCells(label))
	}
	if err != nil && len(g.rows) == len(r.inst.Jobs) && r.inst.Jobs[0].Name == defaultName("job", 0) && isSeries([]string{r.inst.Jobs[len(g.rows)-1].Name, "J1"}) {
		jobs, err = counting(len(g.rows)), nil // the durations came without names
		r.warnf(g.sheet, g.rows[0].Line, label, "these names are not those of the durations, so the rows are taken in the order of the jobs")
	}
	if label < 0 && len(g.rows) != len(r.inst.Jobs) {
		err = g.errorf("found %s, expected one for each of the %d jobs", countOf(len(g.rows), "row"), len(r.inst.Jobs))
	}
	for column := g.left; column < g.right; column++ {
		heading := g.cellAt(g.header, column)
		part := aside{name: heading, what: "column", role: r.roleBesideTimes(heading.text), skip: heading.text}
		switch {
		case column == label:
		case !slices.Contains(columns, column):
			r.leaveOut(heading, "column", g.columnCells(column))
		case err != nil:
			r.settle(part, err)
		default:
			r.settle(part, r.setJobData(part, g.columnCells(column), jobs))
		}
	}
	return nil
}

// readReldue reads the block of Ruiz and Vallada: each job's release date, due date, and weights of earliness and of tardiness.
func (r *ruleReader) readReldue(part aside, g *grid) error {
	if len(g.rows) != len(r.inst.Jobs) || slices.ContainsFunc(g.rows, func(row table.Row) bool { return len(row.Cells) != g.left+4 }) {
		return g.errorf("found other rows under %s than one of four numbers for each job", table.Excerpt(part.name.text))
	}
	for k, of := range []role{releaseRole, dueRole, extraRole, weightRole} {
		cells := g.columnCells(g.left + k)
		part.role = of
		switch {
		case allCells(cellTexts(cells), isPadding):
		case of == extraRole:
			r.warnf(g.sheet, cells[0].line, -1, "the weights of earliness are left out")
		default:
			r.settle(part, r.setJobData(part, cells, counting(len(cells))))
		}
	}
	return nil
}

// setJobData gives jobs the values of their cells. It changes nothing if there is an error.
func (r *ruleReader) setJobData(part aside, cells []cell, jobs []int) error {
	heading := part.name
	if r.given[part.role] {
		return heading.errorf("found %s, but the file has given %s already", table.Excerpt(heading.text), part.role.plural())
	}
	if !r.isPlainly(part.role, heading) {
		return heading.errorf("found %s, which may mean %s; if it does, give --map %s", table.Excerpt(heading.text), part.role.plural(),
			flagValue(part.role.String()+"="+inList(heading.text)))
	}
	// Weights, and due dates that do not count, must not set the unit for the other data.
	if part.role == weightRole || !r.matters(part.role) {
		defer func(unit string) { r.unit = unit }(r.unit)
	}
	if err := r.takeUnit(heading, headingUnit(heading.text)); err != nil && part.role != weightRole {
		return err
	}
	values, err := r.jobValues(part.role, cells, jobs)
	if err != nil || len(values) == 0 {
		return err
	}
	for j, value := range values {
		switch job := &r.inst.Jobs[j]; part.role {
		case releaseRole:
			r.later.set(&job.Release, value)
		case dueRole:
			job.Due = new(int64)
			r.later.set(job.Due, value)
		default:
			job.Weight = &value.digits
		}
	}
	r.given[part.role] = true
	if !r.matters(part.role) {
		objectives := map[role]string{dueRole: "tardiness, tardy-jobs and max-tardiness", weightRole: "flowtime, completion, tardiness and tardy-jobs"}
		r.warnf(heading.sheet, max(1, heading.line), heading.column, "the %s %s is read as %s, which count only for the objectives %s",
			part.what, table.Excerpt(heading.text), part.role.plural(), objectives[part.role])
	}
	return nil
}

// jobValues reads the cells by job. Those of one job must agree, or be empty.
func (r *ruleReader) jobValues(of role, cells []cell, jobs []int) (map[int]decimal, error) {
	what := strings.TrimSuffix(of.plural(), "s")
	values := map[int]decimal{}
	for k, at := range cells {
		value, given, err := r.time(what, at)
		before, repeated := values[jobs[k]]
		switch {
		case err != nil || !given:
		case of == weightRole && (value.places > 0 || value.digits > shop.MaxWeight):
			err = at.errorf("found the weight %s, expected a whole number up to %d", table.Excerpt(at.text), shop.MaxWeight)
		case repeated && before != value:
			err = at.errorf("found a second %s for the job %s, expected one", what, table.Excerpt(r.inst.Jobs[jobs[k]].Name))
		default:
			values[jobs[k]] = value
		}
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}
