package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// scheduleColumns is the heading of a table with a row for each operation, or for each job.
// A column that is not there is -1.
type scheduleColumns struct {
	// row is -1 if --map gives the columns of a table without headings.
	row                                                      int
	job, step, machine, start, end, leave, position, factory int
	// machines holds the columns that are headed by a machine's name, and others the headings that mean nothing.
	machines []int
	others   []string
}

// columnKey returns the key that --map has for a heading, or "".
func columnKey(heading string) string {
	key := table.Key(heading)
	for _, suffix := range []string{" id", " name", " no", " number", " index", " idx", " time", " times"} {
		key = strings.TrimSuffix(key, suffix)
	}
	switch key {
	case "job", "jobs", "jobid", "j", "工件", "作业":
		return "job"
	case "step", "operation", "op", "task", "工序":
		return "step"
	case "machine", "machineid", "m", "resource", "机器", "设备":
		return "machine"
	case "start", "starts", "starttime", "starting", "begin", "开始", "开始时间":
		return "start"
	case "end", "ends", "endtime", "ending", "finish", "completion", "结束", "结束时间", "完工时间":
		return "end"
	case "leave", "leaves", "departure", "离开时间":
		return "leave"
	case "factory", "plant", "工厂":
		return "factory"
	case "position", "pos", "rank", "order", "sequence", "顺序":
		return "sequence"
	}
	return ""
}

// findColumns looks for a heading below any titles. The sheet may be nil. One time for a whole job is no schedule.
func (r *answerReader) findColumns(sheet *table.Sheet) *scheduleColumns {
	const mostTitles = 10
	if sheet == nil {
		return nil
	}
	for k, row := range sheet.Rows[:min(len(sheet.Rows)-1, mostTitles)] {
		c := &scheduleColumns{k, -1, -1, -1, -1, -1, -1, -1, -1, nil, nil}
		fields := map[string]*int{"job": &c.job, "step": &c.step, "machine": &c.machine, "start": &c.start, "end": &c.end, "leave": &c.leave, "sequence": &c.position, "skip": new(0)}
		if r.inst.Factories > 1 {
			fields["factory"] = &c.factory
		}
		mapped := map[int]bool{}
		for _, mapping := range r.columns {
			if column := mapping.Column(row.Cells); column >= 0 && fields[mapping.Key] != nil {
				*fields[mapping.Key], mapped[column] = column, true
			}
		}
		if c.job >= 0 && table.LooksNumeric(row.Cell(max(c.start, c.end))) {
			c.row--
		}
		for column, cell := range row.Cells {
			switch field := fields[columnKey(cell)]; {
			case mapped[column]:
			case field != nil && *field < 0:
				*field = column
			case r.machines.has(cell) && isTextCell(cell) && c.row == k:
				c.machines = append(c.machines, column)
			case cell != "":
				c.others = append(c.others, either(c.row == k, table.Excerpt(cell), strconv.Itoa(column+1)))
			}
		}
		if len(row.Cells) == 1 && namesOrder(row.Cells[0]) && len(sheet.Rows[k+1].Cells) == 1 {
			c.job, c.position = 0, -1 // one column, headed "sequence"
		}
		timed := max(c.start, c.end) >= 0 && (max(c.step, c.machine) >= 0 || c.start >= 0 && (len(sheet.Rows)-k-1 != len(r.inst.Jobs) || mostSteps(r.inst) == 1))
		if c.job >= 0 && (timed || len(c.machines) > 0 || (len(c.others) == 0 || c.position >= 0) && max(c.start, c.end, c.leave) < 0) {
			return c
		}
	}
	return nil
}

// withoutTotals sets apart the rows of totals and of units, and those that state the objective.
func (r *answerReader) withoutTotals(all []table.Row) (rows, totals []table.Row) {
	for _, row := range all {
		if cells := filled(row.Cells); isTextCell(cells[0]) && !r.jobs.has(cells[0]) && (r.isTotal(cells[0]) || r.claimOf(row) != "" || isUnitsRow(row) && !r.machines.has(cells[0])) {
			totals = append(totals, row)
		} else {
			rows = append(rows, row)
		}
	}
	return rows, totals
}

// claimOf returns the number of a row such as "makespan, 57" or "makespan = 57".
func (r *answerReader) claimOf(row table.Row) string {
	cells := filled(row.Cells)
	last := len(cells) - 1
	if last > 0 && table.LooksNumeric(cells[last]) && !slices.ContainsFunc(cells[:last], hasDigit) && namesObjective(strings.Join(cells[:last], " ")) {
		return cells[last]
	}
	return ""
}

// leaveOut names the rows around a table that have numbers, but for one that claims the objective.
func (r *answerReader) leaveOut(sheet *table.Sheet, rows []table.Row) (claim string) {
	for _, row := range rows {
		number, err := sheet.Number(r.claimOf(row))
		if err == nil && claim == "" {
			claim = number
		} else if hasDigit(rowText(row)) {
			r.warn(fmt.Sprintf("%s: the row %s is left out", sheet.Place(row.Line, -1), table.Excerpt(rowText(row))))
		}
	}
	return claim
}

// columnTable reads a table by its headings. The asides are rows from elsewhere in the file.
func (r *answerReader) columnTable(sheet *table.Sheet, c *scheduleColumns, asides ...table.Row) (*Answer, error) {
	r.restoreNames(sheet.Rows[c.row+1:], c.job, c.machine)
	rows, totals := r.withoutTotals(sheet.Rows[c.row+1:])
	claim := r.leaveOut(sheet, slices.Concat(totals, asides, sheet.Rows[:max(0, c.row)]))
	for _, row := range rows {
		if row.Cell(c.job) == "" {
			return nil, sheet.Errorf(row.Line, c.job, "found an empty cell, expected a job")
		}
	}
	for _, heading := range c.others {
		r.warn(fmt.Sprintf("%s: the column %s is not checked", sheet.Place(sheet.Rows[max(0, c.row)].Line, -1), heading))
	}
	if c.start < 0 && c.end < 0 && len(c.machines) == 0 {
		return r.orderTable(sheet, rows, c, claim)
	}
	if c.start < 0 && len(c.machines) > 0 {
		m := &timeMatrix{sheet: sheet, rows: rows, heading: sheet.Rows[c.row], label: c.job, columns: c.machines, claim: claim}
		r.As = strings.TrimPrefix(r.As, "table")
		return r.choose([]reading{r.matrixReading(m, arrangement{}), r.matrixReading(m, arrangement{ends: true})})
	}
	times := &timeList{ends: c.start < 0, fail: func(row int, err error) error { return sheet.Errorf(rows[row].Line, -1, "%w", err) }}
	if times.ends {
		c.start, c.end = c.end, -1
	}
	for _, row := range rows {
		timed := timedRow{job: row.Cell(c.job), step: row.Cell(c.step), machine: row.Cell(c.machine), factory: row.Cell(c.factory)}
		for k, field := range []*string{&timed.start, &timed.end, &timed.leave} {
			if column := []int{c.start, c.end, c.leave}[k]; k == 0 || row.Cell(column) != "" {
				var err error
				if *field, err = sheet.Number(row.Cell(column)); err != nil {
					return nil, sheet.Errorf(row.Line, column, "%w", err)
				}
			}
		}
		times.rows = append(times.rows, timed)
	}
	// Operations are often numbered through all jobs, or in tens. The machines then tell the steps.
	if steps := stepRoster(r.inst); c.machine >= 0 && slices.ContainsFunc(times.rows, func(row timedRow) bool {
		number, isNumber := steps.number(row.step)
		return row.step != "" && (!isNumber || number > len(steps.names))
	}) {
		r.warn(fmt.Sprintf("%s: the column of operations does not count each job's steps, and is not checked", r.name))
		for k := range times.rows {
			times.rows[k].step = ""
		}
	}
	return r.timedAnswer("table of "+either(times.ends, "end", "start")+either(c.leave < 0, "", " and leave")+" times", times, claim)
}

// restoreNames reports whether rows list the operations in the instance's order, and gives them their very names.
func (r *answerReader) restoreNames(rows []table.Row, jobColumn, machineColumn int) bool {
	var jobs, machines []string
	for _, job := range r.inst.Jobs {
		for _, op := range job.Operations {
			jobs, machines = append(jobs, job.Name), append(machines, r.inst.Machines[op.Machine].Name)
		}
	}
	return table.RestoreColumn(rows, jobColumn, jobs) && table.RestoreColumn(rows, machineColumn, machines)
}

// orderTable reads a table without times. Its rows are in order, unless they have positions.
func (r *answerReader) orderTable(sheet *table.Sheet, rows []table.Row, c *scheduleColumns, claim string) (*Answer, error) {
	positions := map[int]float64{}
	for _, row := range rows {
		number, err := sheet.Number(row.Cell(c.position))
		positions[row.Line], _ = strconv.ParseFloat(number, 64)
		if err != nil && c.position >= 0 {
			return nil, sheet.Errorf(row.Line, c.position, "found %s, expected a position", table.Excerpt(row.Cell(c.position)))
		}
	}
	slices.SortStableFunc(rows, func(a, b table.Row) int { return cmp.Compare(positions[a.Line], positions[b.Line]) })
	if r.inst.HasChoice() {
		return r.choiceTable(sheet, rows, c, claim)
	}
	lists := make([]jobList, len(rows))
	for k, row := range rows {
		lists[k] = jobList{place: func() string { return sheet.Place(row.Line, -1) }, label: row.Cell(c.machine), words: []string{row.Cell(c.job)}}
		if c.machine >= 0 && !r.namesMachine(lists[k]) {
			return nil, sheet.Errorf(row.Line, c.machine, "found %s, expected a machine", table.Excerpt(lists[k].label))
		}
	}
	if c.machine < 0 || len(lists) == 0 {
		return r.jobOrder(lists, claim)
	}
	return r.machineOrders(lists, claim)
}
