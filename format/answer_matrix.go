package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// timeMatrix is a table with a time in each cell, for a job and a step.
type timeMatrix struct {
	sheet   *table.Sheet
	rows    []table.Row
	heading table.Row
	// label is the column that names the rows, or -1, and columns are those of the times.
	label   int
	columns []int
	// asides are the titles and the totals, unless the claim is taken from them already.
	asides []table.Row
	claim  string
}

// arrangement is how bare times are laid out. By default, each job has a row with the starts of its steps.
type arrangement struct{ ends, byMachine, transposed bool }

func arrangements() (all []arrangement) {
	for bits := range 8 {
		all = append(all, arrangement{bits&4 != 0, bits&2 != 0, bits&1 != 0})
	}
	return all
}

func (a arrangement) kind() string {
	return either(a.ends, "ends", "starts") + either(a.byMachine, "-by-machine", "") + either(a.transposed, "-transposed", "")
}

func mostSteps(inst *shop.Instance) int {
	return len(slices.MaxFunc(inst.Jobs, func(a, b shop.Job) int { return len(a.Operations) - len(b.Operations) }).Operations)
}

func isTextCell(cell string) bool { return cell != "" && !table.LooksNumeric(cell) }

// findMatrix tells the times of a sheet, which may be nil, from the words around them.
func (r *answerReader) findMatrix(sheet *table.Sheet) *timeMatrix {
	if sheet == nil {
		return nil
	}
	rows, totals := r.withoutTotals(sheet.Rows)
	first := slices.IndexFunc(rows, func(row table.Row) bool {
		cells := filled(row.Cells)
		return !slices.ContainsFunc(cells[1:], isTextCell) && (len(cells) > 1 || !isTextCell(cells[0]))
	})
	if first < 0 {
		return nil
	}
	if len(rows)-first == len(r.inst.Jobs)+1 && countsUp(filled(rows[first].Cells)) == 0 {
		first++ // pandas heads the columns 0, 1, 2 and so on
	}
	g := grid{rows: rows[first:]}
	g.measure()
	g.right = len(slices.MaxFunc(g.rows, func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) }).Cells)
	m := &timeMatrix{sheet: sheet, rows: g.rows, label: -1, asides: slices.Concat(rows[:first], totals)}
	if isTextCell(g.rows[0].Cell(g.left)) || first > 0 && len(g.rows) == len(r.inst.Jobs) && g.right-g.left == mostSteps(r.inst)+1 {
		m.label, g.left = g.left, g.left+1
	}
	m.columns = counting(g.right)[g.left:]
	if above := rows[max(0, first-1)].Cells; first > 0 && len(above) <= g.right && len(filled(above)) >= len(m.columns) {
		m.heading.Cells = append(make([]string, g.right-len(above)), above...) // R writes no cell above the labels
		m.asides = slices.Delete(m.asides, first-1, first)
	}
	return m
}

// listMatrix makes rows of lists that have a word for each operation. One row or column is cut to size.
func (r *answerReader) listMatrix(lists []jobList, a arrangement, claim string) *timeMatrix {
	m := &timeMatrix{sheet: &table.Sheet{File: r.name}, claim: claim}
	words := wordsOf(lists)
	for k := 0; len(words) > 0; k++ {
		list, size := lists[min(k, len(lists)-1)], min(len(r.inst.Jobs), len(words))
		if len(lists) > 1 && len(lists) < operationCount(r.inst) {
			size = len(list.words)
		} else if !a.transposed {
			size = len(r.inst.Jobs[k].Operations)
		}
		m.rows = append(m.rows, table.Row{Line: list.line, Cells: append([]string{either(r.namesRow(list), list.label, "")}, words[:size]...)})
		words = words[size:]
		for len(m.columns) < size {
			m.columns = append(m.columns, len(m.columns)+1)
		}
	}
	return m
}

func (r *answerReader) rowName(m *timeMatrix, k int) string {
	name := m.rows[k].Cell(m.label)
	return either(r.jobs.has(name) || r.machines.has(name), name, strings.TrimSuffix(name, ":"))
}

// fits reports whether a matrix, which may be nil, has the instance's shape, and no names that speak against the arrangement.
func (r *answerReader) fits(m *timeMatrix, a arrangement) bool {
	if m == nil || len(m.columns) == 0 {
		return false
	}
	jobs, job, others, other := len(m.rows), r.rowName(m, 0), len(m.columns), m.heading.Cell(m.columns[0])
	if a.transposed {
		jobs, job, others, other = others, other, jobs, job
	}
	named := isTextCell(other) && r.machines.has(other)
	return jobs == len(r.inst.Jobs) && (job == "" || r.jobs.knows(job) || !r.machines.has(job) && a.transposed) && (!isTextCell(other) || !r.jobs.has(other)) &&
		(others == mostSteps(r.inst) && !a.byMachine || others == len(r.inst.Machines) && (named || a.byMachine)) &&
		(!a.byMachine || r.As != "" || !named && r.inst.Shop != shop.FlowShop)
}

// matrixReading takes the direction across the jobs to be steps, unless machines are named or asked for.
func (r *answerReader) matrixReading(m *timeMatrix, a arrangement) reading {
	return reading{a.kind(), func() (*Answer, error) {
		var places []cell
		times := &timeList{ends: a.ends, fail: func(row int, err error) error { return places[row].errorf("%w", err) }}
		for down, row := range m.rows {
			for along, column := range m.columns {
				j, job, k, other := down, r.rowName(m, down), along, m.heading.Cell(column)
				if a.transposed {
					j, job, k, other = k, other, j, job
				}
				at, timed := cell{sheet: m.sheet, line: row.Line, column: column, text: row.Cell(column)}, timedRow{job: job}
				if a.transposed && !r.jobs.knows(job) || job == "" {
					timed.job = r.inst.Jobs[j].Name
				}
				if a.byMachine {
					timed.machine = r.inst.Machines[k].Name
				} else if r.machines.has(other) {
					timed.machine = other
				}
				padding := job == "" && timed.machine == "" && k >= len(r.inst.Jobs[j].Operations) && (at.text == "0" || at.text == "-1")
				if at.text == "" || padding {
					continue
				}
				var err error
				if timed.start, err = m.sheet.Number(at.text); err != nil {
					return nil, at.errorf("%w", err)
				}
				times.rows, places = append(times.rows, timed), append(places, at)
			}
		}
		return r.timedAnswer("matrix of "+either(a.ends, "end", "start")+" times"+either(a.byMachine, " by machine", "")+
			", with a "+either(a.transposed, "column", "row")+" for each job", times, cmp.Or(m.claim, r.leaveOut(m.sheet, m.asides)))
	}}
}
