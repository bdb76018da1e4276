package format

import (
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// readSteps reads a row for each operation, whose time stands in the column of its machine.
func (r *reader) readSteps(_ *unreadInstance, g *grid) (*shop.Instance, error) {
	return r.readRepeatedJobs(g, stepRole)
}

// readRepeatedJobs reads a column for each machine, and several rows for each job: one for
// each level with all its times, or one for each step with a time under its machine.
func (r *reader) readRepeatedJobs(g *grid, of role) (*shop.Instance, error) {
	by := r.columnsByRole(g)
	job, order, levels := firstColumn(by[jobRole]), firstColumn(by[of]), of == levelRole
	if job < 0 || order < 0 || g.right-g.left < 3 || !r.hasFormat() && !hasRepeats(g.column(job)) {
		return nil, nil
	}
	skipped := r.leaveOutColumns(g, func(column int) bool {
		role := r.role(g.header.Cell(column))
		return column != job && column != order && (role.leftOut() || role == instanceRole || g.header.Cell(column) == "")
	})
	g = r.withoutTotals(g, job)
	groups, err := groupRows(g, job)
	if err != nil {
		return nil, err
	}
	skipped[job], skipped[order] = true, true
	r.noteColumnUnits(g, func(column int) bool { return !skipped[column] })
	b := r.newRouteBuilder(0)
	for _, rows := range groups {
		j := b.addJob(g.cellAt(rows[0], job))
		if tie := r.sortRows(g, rows, order); tie >= 0 {
			return nil, g.cellAt(rows[tie], order).errorf("found %s again for this job, expected each once", table.Excerpt(rows[tie].Cell(order)))
		}
		for _, row := range rows {
			r.use(g.cellAt(row, job), g.cellAt(row, order))
			b.addRow(j, g, row, skipped, levels)
		}
	}
	if levels {
		return withLevels(b.instance())
	}
	return b.instance()
}

// addRow adds an operation for each machine of a level, or for the one machine of a step.
func (b *routeBuilder) addRow(job int, g *grid, row table.Row, skipped map[int]bool, level bool) {
	before := len(b.steps[job])
	for column := g.left; column < g.right; column++ {
		if skipped[column] || !level && isBlank(row.Cell(column)) {
			b.use(g.cellAt(row, column))
			continue
		}
		at := len(b.steps[job])
		if !level && at > before {
			at = before
			b.noteOptions(g.cellAt(row, column))
		}
		b.addAt(job, at, g.cellAt(g.header, column), g.cellAt(row, column))
	}
	if len(b.steps[job]) == before {
		b.fail(g.sheet.Errorf(row.Line, -1, "found no duration, expected one under the step's machine"))
	}
}
