package format

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

const rowsFlag = "--rows jobs or --rows machines"

// orient decides whether a row is a job or a machine. It asks, in turn, Taillard's heading,
// --rows, the labels, the titles and the counts.
func (r *reader) orient(d *unreadInstance, m *matrix) error {
	c, first := d.counts, m.rows[0].Line
	rows := cmp.Or(r.rowsByMap(m), r.rowsByLabels(m), m.rowsAre, rowsByProse(d, m))
	switch byCounts := c.rowsOf(m, cmp.Or(r.Levels, c.levels, 1)); {
	case c.taillard && (byCounts != "" || r.Rows == ""):
		rows = cmp.Or(byCounts, "machines")
		if r.Rows != "" && r.Rows != rows {
			r.warnf(m.sheet, first, -1, "--rows is not used, since the heading shows that the rows are %s", rows)
		}
	case r.Rows != "":
		if rows != "" && rows != r.Rows {
			r.warnf(m.sheet, first, -1, "the rows seem to be %s, but are read as %s because of --rows", rows, r.Rows)
		}
		rows = r.Rows
	case rows != "":
	case byCounts != "":
		// Some files give the machines first, and few shops have more machines than jobs.
		rows = byCounts
		if !c.named && c.machines >= max(5, 2*c.jobs) {
			r.ask("--rows", m.sheet.Errorf(c.row.Line, -1, "the counts may be %d jobs and %d machines, or the other way round; say what a row is with %s", c.jobs, c.machines, rowsFlag))
		} else if !c.named && (c.jobs < c.machines || c.machines == 0) {
			r.warnf(m.sheet, c.row.Line, -1, "the counts begin with the number of jobs, %d, so the rows are read as %s; if they are %s, give --rows %[3]s", c.jobs, rows, otherAxis(rows))
		}
	case c.machines > 0 && c.jobs > 0 && !c.fits(len(m.jobs), len(m.machines), 1) && !m.hasHeader():
		return r.wrongShape(c, m)
	case m.hasHeader() && !isValue(m.header.Cells[len(m.header.Cells)-1]) || m.jobs[0].text != "" && !isValue(m.jobs[0].text):
		rows = "jobs"
		r.warnf(m.sheet, first, -1, "the names do not show whether a row is a job or a machine, so it is read as a job; %s settles it", rowsFlag)
	case len(m.jobs) > 1 || len(m.machines) > 1:
		r.ask("--rows", rowsQuestion(m))
		if c.jobs == c.machines && c.jobs == len(m.jobs) {
			r.square = m
		}
	}
	if rows == "machines" {
		m.transpose()
	}
	return nil
}

func (r *reader) rowsByMap(m *matrix) string {
	switch {
	case r.mapped(m.grid, "job") >= 0:
		return "jobs"
	case r.mapped(m.grid, "machine") >= 0:
		return "machines"
	}
	return ""
}

func rowsQuestion(m *matrix) error {
	// In a file with two columns, wrong counts look like a row.
	if size, ok := wholeNumbers(filled(m.rows[0].Cells)); ok && len(size) == 2 && size[0] > 0 && !m.plain {
		c := counts{jobs: size[0], machines: size[1], row: m.rows[0]}
		if err := c.check(m.sheet); err != nil {
			return m.errorf("as counts, %s is more than the limit on operations; if it is a row of times, give %s", table.Excerpt(rowText(c.row)), rowsFlag)
		}
	}
	return m.errorf("found %s of %s, but nothing says whether a row is a job or a machine; give %s",
		countOf(len(m.jobs), "row"), countOf(len(m.machines), "time"), rowsFlag)
}

func otherAxis(rows string) string {
	return map[string]string{"jobs": "machines", "machines": "jobs"}[rows]
}

// rowsByLabels weighs the corner, the rows' labels and the columns' labels.
func (r *reader) rowsByLabels(m *matrix) string {
	vote := func(labels []cell) int {
		jobs, machines, all := 0, 0, 0
		for _, label := range labels[:min(len(labels), 50)] {
			switch role := r.role(label.text); {
			case role.leftOut() || len(label.text) == 1 || role == stepRole && stem(label.text) == "o" && r.role(m.corner) == jobRole:
				continue
			case role == jobRole || role == timeRole && r.meaning(label.text).has(jobRole):
				jobs++
			case role == machineRole || role == stepRole || role == toolRole || role == timeRole:
				machines++
			}
			all++
		}
		if 2*max(jobs, machines) < all {
			return 0
		}
		return cmp.Compare(jobs, machines)
	}
	score := 2*vote(m.jobs) - 2*vote(m.machines)
	// A corner may also say what the columns are, as in "Machine, M1, M2" and "Job, 1, 2".
	if score == 0 && len(m.machines) > 0 && isValue(m.machines[0].text) && !isValue(m.jobs[0].text) {
		return ""
	}
	switch r.role(m.corner) {
	case jobRole:
		score++
	case machineRole, stepRole:
		score--
	}
	if score == 0 && slices.ContainsFunc(m.machines, func(label cell) bool {
		role := r.role(label.text)
		return (role == extraRole || role == releaseRole) && len(label.text) > 4
	}) {
		score++ // due dates belong to jobs
	}
	return map[int]string{1: "jobs", -1: "machines"}[cmp.Compare(score, 0)]
}

// rowsByProse understands "one row per machine", "rows = jobs" and "5 jobs, 3 machines".
func rowsByProse(d *unreadInstance, m *matrix) string {
	var lines []string
	for _, row := range d.prose[max(0, len(d.prose)-10):] {
		lines = append(lines, table.Key(rowText(row)))
	}
	text := strings.Join(lines, " ")
	if text == "" {
		return ""
	}
	const link = `(?: (?:is|are|per|for|each|a|one|as|in|the|represents?|to|corresponds?))*`
	// The first statement decides: in "rows jobs, columns machines", "jobs, columns" is none.
	if found := regexp.MustCompile(`\b(?:(row|line|column|col)s?` + link + ` (job|machine)s?|(job|machine)s? (?:as|in|per|are|on)(?: the)? (row|line|column|col)s?)\b`).FindStringSubmatch(text); found != nil {
		axis, what := found[1]+found[4], found[2]+found[3]+"s"
		if axis[0] == 'c' {
			return otherAxis(what)
		}
		return what
	}
	jobs, machines := regexp.MustCompile(`(\d+) jobs`).FindStringSubmatch(text), regexp.MustCompile(`(\d+) machines`).FindStringSubmatch(text)
	if jobs == nil || machines == nil {
		return ""
	}
	return counts{jobs: labelNumber(jobs[1]), machines: labelNumber(machines[1])}.rowsOf(m, 1)
}

// rowsOf returns what the rows must be if the counts fit only one way round.
func (c counts) rowsOf(m *matrix, levels int) string {
	fit := func(jobs, steps int) bool {
		return (c.jobs > 0 || c.machines > 0) && (c.jobs == 0 || c.jobs == jobs) &&
			(c.machines == 0 || steps == c.machines || steps == c.machines*max(levels, c.thirdCount()))
	}
	switch asJobs, asMachines := fit(len(m.jobs), len(m.machines)), fit(len(m.machines), len(m.jobs)); {
	case asJobs == asMachines:
		return ""
	case asJobs:
		return "jobs"
	}
	return "machines"
}

// thirdCount returns the number after the jobs and the machines, which may be the levels.
func (c counts) thirdCount() int {
	if len(c.more) != 1 {
		return 0
	}
	number, _ := wholeNumber(c.more[0])
	return min(number, 1000)
}

// checkShape compares a matrix with the counts, and takes the levels from them.
func (r *reader) checkShape(c *counts, m *matrix) error {
	jobs, steps := len(m.jobs), len(m.machines)
	levels := cmp.Or(r.Levels, c.levels, c.thirdCount())
	switch {
	case !c.given():
		if size, ok := wholeNumbers(filled(m.rows[0].Cells)); ok && len(size) > 1 && !m.hasHeader() && !m.plain && len(m.rows) > 3 &&
			size[1] == len(size) && size[0] >= len(m.rows)-2 && size[0] <= len(m.rows)+1 {
			r.warnf(m.sheet, m.rows[0].Line, -1, "the first row is read as times, since as counts it does not fit the rows below")
		}
		return nil
	case jobs == c.jobs && levels > 1 && steps == c.machines*levels:
		m.levels = levels
		if r.Levels == 0 && c.levels == 0 {
			r.warnf(m.sheet, c.row.Line, -1, "the third count is read as %d levels, which --levels %[1]d confirms", levels)
		}
		if c.thirdCount() == levels {
			c.more = nil
		}
		return nil
	case c.levels > 1 && r.Levels == 0:
		return m.errorf("found %d times for each job, expected %d machines at each of %d levels", steps, c.machines, c.levels)
	case (c.jobs == 0 || c.jobs == jobs) && (c.machines == 0 || c.machines == steps),
		!c.named && c.jobs == steps && (c.machines == 0 || c.machines == jobs):
		if r.Rows != "" && !c.named && len(c.row.Cells) == 2 && m.right == 2 && !m.hasHeader() {
			r.warnf(m.sheet, c.row.Line, -1, "this row is read as the numbers of jobs and machines; if it holds times, give --format times")
		}
		return nil
	}
	return r.wrongShape(*c, m)
}

func (r *reader) wrongShape(c counts, m *matrix) error {
	rows, columns := len(m.jobs), len(m.machines)
	if m.transposed {
		rows, columns = columns, rows
	}
	expected := map[int]int{c.machines: c.jobs}
	if _, same := expected[c.jobs]; !same {
		expected[c.jobs] = c.machines
	}
	switch want := expected[columns]; {
	case want > 0 && rows > want:
		return tooManyRows(m.grid, want)
	case want > rows:
		return m.sheet.Errorf(m.rows[len(m.rows)-1].Line, -1, "the instance ends here, after %d of the %d rows that the counts announce", rows, want)
	case rows*columns == c.jobs*c.machines && r.Rows == "":
		return m.errorf("the times are not in a row for each job or machine; say which comes first with %s", rowsFlag)
	case rows == c.jobs && c.machines > 0 && columns > c.machines && columns%c.machines == 0:
		return m.errorf("found %d values, expected %d; if they are passes over the machines, give --levels %d", columns, c.machines, columns/c.machines)
	}
	return m.errorf("found %s of %s, expected %s and %s, as the counts announce",
		countOf(rows, "row"), countOf(columns, "value"), countOf(c.jobs, "job"), countOf(c.machines, "machine"))
}
