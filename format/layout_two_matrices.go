package format

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// looksLikeRoutes reports whether each row lists every machine once, after any label.
func looksLikeRoutes(g *grid) bool {
	return isValueless(g.rows[0]) || listsRoutes(g, g.left) || listsRoutes(g, g.left+1)
}

func listsRoutes(g *grid, first int) bool {
	return g.right-first > 1 && !slices.ContainsFunc(g.rows, func(row table.Row) bool {
		return len(row.Cells) != g.right || !isPermutation(row.Cells[first:]) || hasZero(row.Cells[first:]) != hasZero(g.rows[0].Cells[first:])
	})
}

func hasZero(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool { return nameKey(cell) == "0" })
}

// routesAmong returns which of two grids holds the routes, by heading or else by content, or -1.
func (r *reader) routesAmong(grids []*grid) int {
	if len(grids) != 2 || grids[0].plain && len(grids[0].rows) != len(grids[1].rows) {
		return -1
	}
	score := func(g *grid) int {
		points := 0
		for _, text := range []string{g.heading(), g.header.Cell(g.left)} {
			switch role := r.role(text); {
			case role == cornerRole && g.plain:
				points += 2 // job_task_machine
			case role == timeRole:
				points -= 2
			case role == routeRole, !hasDigit(text) && text == g.heading() && (role == machineRole || role == stepRole || table.Key(text) == "order"):
				points += 2
			}
		}
		if looksLikeRoutes(g) {
			points += 3
		}
		return points
	}
	switch first, second := score(grids[0]), score(grids[1]); {
	case second >= 2 && second >= first:
		return 1
	case first >= 2:
		return 0
	}
	return -1
}

// readTwoMatrices reads a job shop as Taillard writes it: a matrix of times and a matrix of
// machines, each with a row for each job and a column for each step.
func (r *reader) readTwoMatrices(d *unreadInstance, g *grid) (*shop.Instance, error) {
	routes := r.routesAmong(d.grids)
	switch {
	case len(d.grids) == 1:
		return r.readStacked(d, g)
	case routes >= 0:
		return r.joinMatrices(d, d.grids[1-routes], d.grids[routes])
	case len(d.grids) == 2 && r.hasFormat():
		return r.joinMatrices(d, g, d.grids[1])
	}
	return nil, nil
}

// readStacked reads the two matrices with nothing between them.
func (r *reader) readStacked(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c, half := d.counts, len(g.rows)/2
	if len(g.rows)%2 != 0 || !r.hasFormat() && (c.jobs > 0 && c.jobs != half || c.machines > 0 && g.right-g.left > c.machines+1 || r.fitsMatrix(c, g)) {
		return nil, nil
	}
	upper, lower := *g, *g
	upper.rows, lower.rows, lower.titles, lower.header = g.rows[:half], g.rows[half:], nil, table.Row{}
	inRange := func(part grid) bool {
		return !slices.ContainsFunc(part.rows, func(row table.Row) bool {
			return !c.areMachines(slices.DeleteFunc(slices.Clone(row.Cells[g.left:]), isPadding))
		})
	}
	times, routes := &upper, &lower
	switch {
	case listsRoutes(&lower, g.left), looksLikeRoutes(&lower) && !listsRoutes(&upper, g.left):
	case looksLikeRoutes(&upper):
		times, routes = routes, times
	case c.machines > 0 && inRange(upper) && !inRange(lower):
		times, routes = routes, times
	case r.hasFormat():
	case c.machines == 0 || !inRange(lower) || slices.ContainsFunc(upper.rows, func(row table.Row) bool { return isPermutation(row.Cells[g.left:]) }):
		return nil, nil
	}
	if c.machines == 0 && !r.hasFormat() {
		// Small times can look like routes by chance.
		if half*(g.right-g.left-1) < 4 || g.hasHeader() || !listsRoutes(routes, g.left) && !slices.Equal(upper.column(g.left), lower.column(g.left)) {
			return nil, nil
		}
		if r.Rows != "" {
			r.warnf(g.sheet, routes.rows[0].Line, -1, "half of the rows look like routes, but are read as times because of --rows; --format two-matrices reads them so")
			return nil, nil
		}
		r.warnf(g.sheet, routes.rows[0].Line, -1, "%d rows from here are read as the jobs' routes; if they are times, give %s", half, rowsFlag)
	}
	return r.joinMatrices(d, times, routes)
}

// jobMatrix reads a grid that has a row for each job.
func (r *reader) jobMatrix(c counts, g *grid) (*matrix, error) {
	m, err := r.label(c, g, 1)
	if err != nil {
		return nil, err
	}
	if r.rowsByLabels(m) == "machines" && m.hasHeader() && r.role(m.machines[0].text) == jobRole {
		m.transpose()
	}
	r.dropSummaries(m)
	r.dropOtherData(m)
	if m.route != nil {
		return nil, m.route.errorf("found a column of routes beside a matrix of them, expected only one")
	}
	if len(m.jobs) == 0 || len(m.machines) == 0 {
		return nil, lacksDurations(g.sheet, g.rows[0])
	}
	return m, nil
}

// allowShortRows lets jobs have different numbers of operations, if both matrices agree on them.
func allowShortRows(times, routes *grid) {
	if times.hasHeader() || !slices.EqualFunc(times.rows, routes.rows, func(a, b table.Row) bool { return len(a.Cells) == len(b.Cells) }) {
		return
	}
	for _, row := range times.rows {
		times.right = max(times.right, len(row.Cells))
	}
	times.ragged, routes.right = true, times.right
}

func (r *reader) joinMatrices(d *unreadInstance, timesGrid, routesGrid *grid) (*shop.Instance, error) {
	allowShortRows(timesGrid, routesGrid)
	times, err := r.jobMatrix(d.counts, timesGrid)
	if err != nil {
		return nil, err
	}
	r.sortSteps(times.machines)
	names, routes, err := r.routeMatrix(routesGrid, times)
	if err != nil {
		return nil, err
	}
	if n := d.counts.jobs; n > 0 && n != len(times.jobs) {
		return nil, timesGrid.errorf("found times for %d jobs, expected the %d that the counts announce", len(times.jobs), n)
	}
	if len(routes) != len(times.jobs) {
		return nil, routesGrid.errorf("found routes for %d jobs, expected %d, as there are times", len(routes), len(times.jobs))
	}
	if routes, err = matchJobs(times.jobs, names, routes); err != nil {
		return nil, err
	}
	columns := r.Columns
	if columns == "" && r.areMachines(cellTexts(times.machines), routes) {
		if header := filled(routesGrid.header.Cells); len(header) >= len(times.machines) && !isValueless(routesGrid.rows[0]) && r.areMachines(header[max(0, len(header)-len(times.machines)):], routes) {
			r.ask("--columns", routesGrid.errorf("both matrices have machines for columns, which can mean three things; give --columns steps if a column is really a step, "+
				"--columns machines if only the times are by machine, or --columns positions if this matrix gives each machine's place in the route"))
			return r.buildRoutes(times, routes, "steps", d.counts.machines)
		}
		columns = "machines"
		r.warnf(times.sheet, times.machines[0].line, -1, "the times are read by machine, as their header says; if they are in route order, give --columns steps")
	}
	return r.buildRoutes(times, routes, columns, d.counts.machines)
}
