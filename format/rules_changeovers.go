package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// isStart knows what people write for the job before a machine's first.
func (r *ruleReader) isStart(label string) bool {
	_, isJob := r.jobs[nameKey(label)]
	return !isJob && (isGap(label) || slices.Contains([]string{"start", "initial", "init", "first", "none", "idle", "empty", "begin", "初始"}, table.Key(label)))
}

// pairColumns returns the columns "From", "To" and that of the times, in a table with a row for each setup. For others it returns nil.
func (r *reader) pairColumns(g *grid) []int {
	find := func(words ...string) int {
		return slices.IndexFunc(g.header.Cells, func(heading string) bool {
			return slices.ContainsFunc(strings.Fields(table.Key(heading)), func(word string) bool { return slices.Contains(words, word) })
		})
	}
	from, to := find("from", "previous", "prev", "predecessor", "von"), find("to", "next", "successor", "nach")
	by := r.columnsByRole(g)
	time := firstColumn(by[setupRole], by[timeRole])
	if from < 0 || to < 0 || time < 0 || from == to {
		return nil
	}
	return []int{from, to, time}
}

func (r *ruleReader) readChangeovers(t changeovers) ([]changeover, error) {
	if columns := r.pairColumns(t.grid); columns != nil {
		return r.readChangeoverRows(t, columns)
	}
	return r.readChangeoverMatrix(t)
}

// jobsBefore is jobsNamed, with -1 for the start.
func (r *ruleReader) jobsBefore(labels []cell) ([]int, error) {
	jobs, err := r.jobsNamed(slices.DeleteFunc(slices.Clone(labels), func(label cell) bool { return r.isStart(label.text) }))
	if err != nil {
		return nil, err
	}
	all := make([]int, len(labels))
	for k, label := range labels {
		all[k] = -1
		if !r.isStart(label.text) {
			all[k], jobs = jobs[0], jobs[1:]
		}
	}
	return all, nil
}

// readChangeoverRows reads a row for each setup. A pair that has none takes no time.
func (r *ruleReader) readChangeoverRows(t changeovers, columns []int) ([]changeover, error) {
	r.leaveOutColumns(t.grid, func(column int) bool { return column != t.skip && !slices.Contains(columns, column) })
	// Both columns are read as one, so that they agree on where numbers begin.
	jobs, err := r.jobsBefore(append(t.columnCells(columns[0]), t.columnCells(columns[1])...))
	if err != nil {
		return nil, err
	}
	if err := r.takeUnit(t.cellAt(t.rows[0], -1), headingUnit(t.header.Cell(columns[2]))); err != nil {
		return nil, err
	}
	setups, seen := make([]changeover, len(t.rows)), map[[2]int]bool{}
	for k, at := range t.columnCells(columns[2]) {
		from, to := jobs[k], jobs[len(t.rows)+k]
		time, _, err := r.time(setupTime, at)
		switch {
		case err != nil:
			return nil, err
		case to < 0:
			return nil, t.cellAt(t.rows[k], columns[1]).errorf("found no job after this setup, expected one")
		case seen[[2]int{from, to}]:
			return nil, at.errorf("found a second setup between these jobs, expected one for each machine")
		}
		setups[k], seen[[2]int{from, to}] = changeover{from, to, time}, true
	}
	return setups, nil
}

// readChangeoverMatrix reads a row for the job before and a column for the job after. One more row holds the first setups.
func (r *ruleReader) readChangeoverMatrix(t changeovers) ([]changeover, error) {
	jobs := len(r.inst.Jobs)
	columns := slices.DeleteFunc(counting(t.right)[t.left:], func(column int) bool { return column == t.skip })
	from, to := counting(len(t.rows)), counting(jobs)
	var err error
	switch labelled := len(columns) == jobs+1 && (t.isText(columns[0]) || t.hasHeader() || !hasRepeats(t.column(columns[0])) && isNumbering(t.column(columns[0]))); {
	case len(t.rows) != jobs && len(t.rows) != jobs+1 || len(columns) != jobs && !labelled:
		return nil, t.errorf("found %s of %s, expected setups from each of the %d jobs to each", countOf(len(t.rows), "row"), countOf(len(columns), "cell"), jobs)
	case labelled:
		from, err = r.jobsBefore(t.columnCells(columns[0]))
		columns = columns[1:]
	case len(t.rows) > jobs:
		from = append([]int{-1}, to...)
		r.warnf(t.sheet, t.rows[0].Line, -1, "this row is read as the setups before a machine's first job")
	}
	if t.hasHeader() && err == nil {
		labels := make([]cell, jobs)
		for k, column := range columns {
			labels[k] = t.cellAt(t.header, column)
		}
		to, err = r.jobsNamed(labels)
	}
	if err != nil {
		return nil, err
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(from))); len(distinct) < len(from) || distinct[0] < 0 && len(from) == jobs || !slices.Equal(slices.Sorted(slices.Values(to)), counting(jobs)) {
		return nil, t.errorf("found a job twice or not at all in these setups, expected a row and a column for each")
	}
	return r.readSetupCells(t, columns, from, to)
}

func (r *ruleReader) readSetupCells(t changeovers, columns, from, to []int) (setups []changeover, err error) {
	// A corner such as "To\From" says that the matrix stands the other way round.
	words := strings.Fields(table.Key(t.header.Cell(columns[0] - 1)))
	turned := len(words) > 0 && words[0] == "to" && slices.Contains(words, "from")
	for k, row := range t.rows {
		if len(row.Cells) > t.right {
			return nil, t.tooManyCells(row)
		}
		for c, column := range columns {
			at, own := t.cellAt(row, column), from[k] == to[c]
			if own && !isTime(at.text) {
				continue
			}
			time, given, err := r.time(setupTime, at)
			if err != nil || !given && !own && at.text == "" {
				return nil, cmp.Or(err, at.errorf("found an empty cell, expected a setup time, or 0 for none"))
			}
			setup := changeover{from[k], to[c], time}
			if turned && setup.from >= 0 {
				setup.from, setup.to = setup.to, setup.from
			}
			setups = append(setups, setup)
		}
	}
	return setups, nil
}
