package format

import (
	"cmp"

	"github.com/shopgap/shopgap/shop"
)

// flexibleRoute reads a row in the layout of Brandimarte and Hurink: the number of
// operations, and for each the number of its machines and a "machine time" pair for each of
// those. It returns the column of each operation's first machine.
func flexibleRoute(cells []string) (columns []int, ok bool) {
	if len(cells) == 0 {
		return nil, false
	}
	operations, ok := wholeNumber(cells[0])
	at := 1
	for ; ok && len(columns) < operations && at < len(cells); at++ {
		var machines int
		machines, ok = wholeNumber(cells[at])
		ok = ok && machines > 0 && machines < len(cells)
		if ok {
			columns = append(columns, at+1)
			at += 2 * machines
		}
	}
	return columns, ok && operations > 0 && len(columns) == operations && at == len(cells)
}

// readFlexible reads the layout fjs: the counts, and a row for each job as flexibleRoute describes it.
func (r *reader) readFlexible(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c := d.counts
	if !r.hasFormat() && (c.jobs == 0 || len(g.rows) < c.jobs || findPairs(g).isPlain(c) || r.isMatrix(c, g)) {
		return nil, nil
	}
	var columns [][]int
	for _, row := range g.rows[:min(len(g.rows), cmp.Or(c.jobs, len(g.rows)))] {
		route, ok := flexibleRoute(row.Cells[g.left:])
		if !ok {
			return nil, nil
		}
		columns = append(columns, route)
	}
	r.fail(c.checkJobRows(g))
	if len(c.more) == 1 {
		d.counts.more = nil // the mean number of choices
	}
	b := r.newRouteBuilder(c.machines)
	b.fromOne = true
	for k, row := range g.rows[:len(columns)] {
		job := b.addJob(g.cellAt(row, -1))
		r.use(g.cellAt(row, g.left))
		for _, column := range columns[k] {
			step, count := len(b.steps[job]), g.cellAt(row, g.left+column-1)
			options, _ := wholeNumber(count.text)
			r.use(count)
			for at := g.left + column; at < g.left+column+2*options; at += 2 {
				b.addAt(job, step, g.cellAt(row, at), g.cellAt(row, at+1))
			}
		}
	}
	return b.instance()
}
