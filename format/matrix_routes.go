package format

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// routeMatrix reads a grid of machines, and returns the jobs' names and their routes.
func (r *reader) routeMatrix(g *grid, times *matrix) (names []cell, routes [][]cell, err error) {
	if headed := *g; len(g.rows) == len(times.jobs)+1 && !g.hasHeader() && !g.plain && !r.isSummary(g.rows[len(times.jobs)].Cell(g.left)) {
		headed.header, headed.rows = g.rows[0], g.rows[1:]
		g = &headed
		r.useRows(g.header)
	}
	label := r.routeLabel(g, len(times.machines))
	g = r.withoutTotals(g, label)
	skipped := r.leaveOutColumns(g, func(column int) bool { return column != label && r.role(g.header.Cell(column)).leftOut() })
	var columns []cell
	for column := g.left; column < g.right; column++ {
		if column != label && !skipped[column] {
			columns = append(columns, g.cellAt(g.header, column))
		}
	}
	r.sortSteps(columns)
	names, routes = make([]cell, len(g.rows)), make([][]cell, len(g.rows))
	for j, row := range g.rows {
		if len(row.Cells) > g.right {
			return nil, nil, g.tooManyCells(row)
		}
		names[j] = g.cellAt(row, label)
		r.use(names[j])
		for _, column := range columns {
			at := g.cellAt(row, column.column)
			r.use(at)
			if len(columns) == 1 {
				routes[j] = splitRoute(at)
			} else if at.column < len(row.Cells) && !isArrow(at.text) {
				routes[j] = append(routes[j], at)
			}
		}
	}
	return names, routes, nil
}

// routeLabel returns the column that names the jobs, or -1. Machines' names are text too,
// so it goes by the header, or by the number of columns.
func (r *reader) routeLabel(g *grid, steps int) int {
	if label := r.labelColumn(g, func(column int) bool {
		role := r.role(g.header.Cell(column))
		return g.hasHeader() && (g.header.Cell(column) == "" || role == jobRole || role == idRole || role == cornerRole)
	}); label >= 0 {
		return label
	}
	if width := g.right - g.left; width > steps || width == 2 && len(splitRoute(g.cellAt(g.rows[0], g.left+1))) > 1 {
		return g.left
	}
	return -1
}

// sortSteps puts columns such as O3, O2, O1 in order.
func (r *reader) sortSteps(columns []cell) {
	if names := cellTexts(columns); isSeries(names) && r.role(names[0]) == stepRole {
		slices.SortStableFunc(columns, byLabelNumber)
	}
}

func splitRoute(at cell) (route []cell) {
	for _, name := range routeNames([]string{at.text}) {
		route = append(route, at.with(name))
	}
	return route
}

// areMachines reports whether labels name machines, and not steps.
func (r *reader) areMachines(labels []string, routes [][]cell) bool {
	return allCells(labels, func(label string) bool {
		role := r.role(label)
		return role == machineRole || role == toolRole || role == timeRole && r.meaning(label).has(machineRole)
	}) || len(routes[0]) > 0 && !isValue(routes[0][0].text) && slices.ContainsFunc(labels, func(label string) bool { return nameKey(label) == nameKey(routes[0][0].text) })
}

// matchJobs puts routes in the order of the times' jobs, if both name them.
func matchJobs(jobs, names []cell, routes [][]cell) ([][]cell, error) {
	if names[0].text == "" || jobs[0].text == "" {
		for j := range jobs {
			jobs[j].text = cmp.Or(jobs[j].text, names[j].text)
		}
		return routes, nil
	}
	key := nameKey
	if isSeries(cellTexts(jobs)) && isSeries(cellTexts(names)) && stem(jobs[0].text) != stem(names[0].text) {
		key = func(name string) string { return strconv.Itoa(labelNumber(name)) } // "J1" and "Job 1"
	}
	index := map[string]int{}
	for k, name := range names {
		index[key(name.text)] = k
	}
	matched := make([][]cell, len(jobs))
	for j, job := range jobs {
		k, found := index[key(job.text)]
		if !found {
			return nil, job.errorf("found times for the job %s, expected a route for it too", table.Excerpt(job.text))
		}
		matched[j] = routes[k]
	}
	return matched, nil
}

// readRouteColumn reads a matrix of times with one more column, such as "M3-M1-M2".
func (r *reader) readRouteColumn(m *matrix) (*shop.Instance, error) {
	routes := make([][]cell, len(m.jobs))
	for j, job := range m.jobs {
		routes[j] = splitRoute(m.at(job, *m.route))
	}
	columns := r.Columns
	if columns == "" && r.areMachines(cellTexts(m.machines), routes) {
		columns = "machines"
	}
	return r.buildRoutes(m, routes, columns, 0)
}

func (r *reader) buildRoutes(times *matrix, routes [][]cell, columns string, count int) (*shop.Instance, error) {
	r.noteHeadingUnits(times.machines...)
	b := r.newRouteBuilder(count)
	find := machineFinder(times, routes)
	for j, route := range routes {
		job := b.addJob(times.jobs[j])
		if columns == "positions" {
			var err error
			if route, err = fromPositions(route); err != nil {
				return nil, err
			}
		}
		used := make([]bool, len(times.machines))
		for k, machine := range route {
			if columns == "machines" && isPadding(machine.text) {
				continue
			}
			if columns == "machines" || columns == "positions" {
				k = find(machine.text)
				if k >= 0 {
					machine.text = cmp.Or(times.machines[k].text, machine.text)
				}
			}
			if k < 0 || k >= len(used) || used[k] {
				return nil, machine.errorf("found the machine %s, expected one that has a time, once", table.Excerpt(machine.text))
			}
			b.add(job, machine, times.cell(j, k))
			used[k] = true
		}
		for k := range used {
			at := times.cell(j, k)
			if !used[k] && !isPadding(at.text) && (!isBlank(at.text) || columns != "machines" && r.Zeros != "skip") {
				return nil, at.errorf("found the time %s, expected its machine in the job's route too", table.Excerpt(at.text))
			}
			r.use(at)
		}
	}
	return b.instance()
}

// machineFinder returns a function that gives the column of a machine's times, or -1.
func machineFinder(times *matrix, routes [][]cell) func(string) int {
	byName, byNumber, base := map[string]int{}, map[int]int{}, 1
	for k, label := range times.machines {
		byName[nameKey(label.text)], byNumber[labelNumber(label.text)] = k+1, k+1
	}
	for _, route := range routes {
		if slices.ContainsFunc(route, func(s cell) bool { return stepNumber(s.text) == 0 }) {
			base = 0
		}
	}
	series := isSeries(cellTexts(times.machines)) && (byNumber[0] > 0) == (base == 0)
	return func(name string) int {
		switch number := stepNumber(name); {
		case byName[nameKey(name)] > 0 && (series || !isValue(name)) || number < 0:
			return byName[nameKey(name)] - 1
		case series:
			return byNumber[number] - 1
		case number-base < len(times.machines):
			return number - base
		}
		return -1
	}
}

// fromPositions turns each machine's place in the route into the machine at each place.
func fromPositions(places []cell) ([]cell, error) {
	numbers, _ := wholeNumbers(cellTexts(places))
	if len(places) == 0 {
		return nil, nil
	}
	if !isPermutation(cellTexts(places)) {
		return nil, places[0].errorf("found %s, expected each place in the route once", table.Excerpt(rowText(table.Row{Cells: cellTexts(places)})))
	}
	route, base := make([]cell, len(places)), slices.Min(numbers)
	for i, number := range numbers {
		route[number-base] = places[i].with(strconv.Itoa(i + 1))
	}
	return route, nil
}
