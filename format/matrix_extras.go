package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// dropSummaries removes from m.jobs what is not a job: totals, and rows that describe the machines.
func (r *reader) dropSummaries(m *matrix) {
	what := either(m.transposed, "column", "row")
	isOther := func(job cell) bool {
		if isValue(job.text) || r.isSummary(job.text) {
			return !isValue(job.text)
		}
		words := strings.Fields(table.Key(job.text))
		return r.role(job.text).leftOut() && !hasDigit(job.text) && (len(words) == 1 || r.role(job.text) >= parallelRole ||
			!slices.ContainsFunc(words, func(word string) bool { return r.role(word) == noRole && word != "size" && word != "capacity" }))
	}
	first, end := 0, len(m.jobs)
	for first < end && isOther(m.jobs[first]) && r.role(m.jobs[first].text) >= ruleRole {
		first++
	}
	for end > first && (isOther(m.jobs[end-1]) || end == len(m.jobs) && r.isUnnamedSum(m)) {
		end--
	}
	var kept []cell
	for j, job := range m.jobs {
		switch cells := m.ofJob(job); {
		case (strings.EqualFold(job.text, "machines") || (j < first || j >= end) && r.role(job.text) == parallelRole) && !r.skips(job.text):
			for i, count := range cells {
				r.addStage(job, m.machines[i].text, count)
			}
			r.use(cells...)
		case (j < first || j >= end) && r.role(job.text).isRead():
			// Its values are by machine, and no rule has such.
			r.use(cells...)
			r.leaveOutPart(aside{name: job, what: what, role: r.role(job.text), cells: cellTexts(cells), skip: job.text})
		case j < first, j >= end, r.isSummary(job.text), r.skips(job.text),
			m.transposed && job.text != "" && !hasDigit(job.text) && !slices.ContainsFunc(cellTexts(cells), isValue): // a column of remarks
			r.leaveOut(job, what, cells)
		default:
			kept = append(kept, job)
		}
	}
	m.jobs = kept
}

// isUnnamedSum reports whether the last job is a total under a name that we do not know. If
// no job has a name, it only warns.
func (r *reader) isUnnamedSum(m *matrix) bool {
	n := len(m.jobs)
	if n < 3 || len(m.machines) < 2 {
		return false
	}
	sums := 0
	for _, machine := range m.machines {
		cells := cellTexts(m.ofMachine(machine))
		if !isTime(cells[n-1]) {
			continue
		}
		rest := 0.0
		for _, cell := range cells[:n-1] {
			rest += m.approximate(cell)
		}
		if total := m.approximate(cells[n-1]); total-rest > 1e-9*total || rest-total > 1e-9*total {
			return false
		} else if total > 0 {
			sums++
		}
	}
	last, names := m.jobs[n-1], cellTexts(m.jobs)
	if sums < 2 || isSeries(names) {
		return false
	}
	if names[0] != "" && (last.text == "" || isSeries(names[:n-1])) {
		return true
	}
	if n > 3 && !m.counted {
		r.warnf(m.sheet, m.cell(n-1, 0).line, -1, "the last times are the sums of the others, but are read as times; if they are totals, name them \"Total\"")
	}
	return false
}

func (m *matrix) approximate(cell string) float64 {
	value, _ := cutUnit(cell)
	text, _ := m.sheet.Number(value)
	number, _ := strconv.ParseFloat(text, 64) // 0 for what is no number
	return number
}

// dropOtherData removes from m.machines what is not a machine, such as due dates and routes.
func (r *reader) dropOtherData(m *matrix) {
	what := either(m.transposed, "row", "column")
	m.transpose()
	sum := r.isUnnamedSum(m)
	m.transpose()
	// Beside M1 and M2, or "Cutting time" and "Welding time", another name is no machine.
	isMarked := func(name string) bool {
		role := r.role(name)
		return hasDigit(name) && (role == machineRole || role == stepRole || stem(name) == "p" || stem(name) == "t") || role == timeRole && len(name) > 1
	}
	marked := countCells(cellTexts(m.machines), isMarked)
	// Among machines A, B and C, the letter D is no due date.
	roleOf := r.roleBesideTimes
	if slices.ContainsFunc(m.machines, func(label cell) bool { return len(label.text) == 1 && r.roleBesideTimes(label.text) == noRole }) {
		roleOf = r.role
	}
	var kept []cell
	for i, machine := range m.machines {
		role, cells := roleOf(machine.text), cellTexts(m.ofMachine(machine))
		if !m.transposed && machine.column == r.mapped(m.grid, "route") {
			role = routeRole
		}
		if told := r.mappedRules[strconv.Itoa(machine.column+1)]; told != noRole && !m.transposed {
			r.leaveOut(machine, what, m.ofMachine(machine))
			continue
		}
		text := 2*countCells(cells, isTime) < len(cells)-countCells(cells, isPadding)
		var (
			unnamed, edge = machine.text == "", i == 0 || i == len(m.machines)-1
			bare          = unnamed && m.machines[0].text == "" && marked == 0 && !m.hasHeader()
			namesJobs     = len(machine.text) > 1 && (role == idRole || role == jobRole && !hasDigit(machine.text) && !m.transposed)
			otherRole     = role.leftOut() || role == instanceRole || namesJobs
			remarks       = text && (!unnamed || m.hasHeader() || edge) && !slices.ContainsFunc(cells, isValue)
			stranger      = marked > 1 && role != toolRole && !unnamed
			total         = sum && i == len(m.machines)-1
			numbering     = unnamed && i == 0 && isNumbering(cells)
		)
		switch {
		case role == routeRole || text && !hasDigit(machine.text) && !role.leftOut() && holdsRoutes(role, cells):
			m.route = &machine
		case isMarked(machine.text) && !r.skips(machine.text) || bare && !text:
			kept = append(kept, machine)
		case otherRole, remarks, stranger, total, numbering:
			r.leaveOut(machine, what, m.ofMachine(machine))
		default:
			kept = append(kept, machine)
		}
	}
	m.machines = kept
}

// holdsRoutes knows a column of routes by its heading, or by cells that list each machine.
func holdsRoutes(role role, cells []string) bool {
	return allCells(cells, func(cell string) bool {
		names := routeNames([]string{cell})
		return len(names) > 1 && (role == stepRole || role == machineRole || isPermutation(names) || !isValue(names[0]) && isSeries(names))
	})
}
