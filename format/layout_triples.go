package format

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// readTriples reads rows of "job machine time" or "job step machine time" without a header.
// Under headings that say nothing, such rows are a doubt.
func (r *reader) readTriples(d *unreadInstance, g *grid) (*shop.Instance, error) {
	width := g.right - g.left
	if width < 3 || width > 4 || !r.hasFormat() && (r.fitsMatrix(d.counts, g) || slices.ContainsFunc(g.header.Cells, hasDigit)) {
		return nil, nil
	}
	c := operationColumns{job: g.left, step: -1, level: -1, machine: g.right - 2, time: g.right - 1}
	order := "job, machine, time"
	if width == 4 {
		c.step, order = g.left+1, "job, step, machine, time"
	}
	if jobs := len(slices.Compact(slices.Sorted(slices.Values(g.column(c.job))))); width == 3 && jobs != d.counts.jobs && jobs == d.counts.machines {
		c.job, c.machine, order = c.machine, c.job, "machine, job, time"
	}
	named := g.isText(c.machine) && hasRepeats(g.column(c.job)) && !g.isText(c.time)
	switch {
	case r.hasFormat():
	case !named && !isComplete(g):
		return nil, nil
	case r.Rows != "" && !named:
		r.warnf(g.sheet, g.rows[0].Line, -1, "the rows look like %q, but are read as times because of --rows; --format triples reads them so", order)
		return nil, nil
	case g.hasHeader():
		r.ask("--format", g.sheet.Errorf(g.header.Line, -1, "the headings do not say what the columns hold; if each row is %q, give --format triples, "+
			"and for another order --map; if all are times, give --rows jobs", order))
	default:
		r.warnf(g.sheet, g.rows[0].Line, -1, "each row is read as %q; --map can give another order, and if all are times, give %s", order, rowsFlag)
	}
	return r.buildOperationRows(d, g, c)
}

// isComplete reports whether each value of the first column comes with each of the second exactly once.
func isComplete(g *grid) bool {
	jobs, seconds, both := map[string]bool{}, map[string]bool{}, map[[2]string]bool{}
	for _, row := range g.rows {
		job, second := row.Cell(g.left), row.Cell(g.left+1)
		jobs[job], seconds[second], both[[2]string{job, second}] = true, true, true
	}
	return len(both) == len(g.rows) && len(jobs)*len(seconds) == len(g.rows) && len(jobs) > 1 && len(seconds) > 1
}
