package format

import (
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// readListCells reads a row for each job, with its route in one cell and its times in another.
func (r *reader) readListCells(d *unreadInstance, g *grid) (*shop.Instance, error) {
	by := r.columnsByRole(g)
	route, times := firstColumn(by[routeRole], by[machineRole], by[stepRole]), firstColumn(by[timeRole])
	if route < 0 || times < 0 {
		return nil, nil
	}
	// Any one job may have a single operation.
	hasLists := slices.ContainsFunc(g.rows, func(row table.Row) bool {
		return len(splitRoute(g.cellAt(row, route))) > 1 && len(splitRoute(g.cellAt(row, times))) > 1 && (!isTime(row.Cell(times)) || by[routeRole] != nil)
	})
	if !r.hasFormat() && (!hasLists || by[jobRole] != nil && hasRepeats(g.column(by[jobRole][0]))) {
		return nil, nil
	}
	return r.readJobRows(d.counts, g, []int{route, times}, func(b *routeBuilder, job int, row table.Row) {
		machines, durations := splitRoute(g.cellAt(row, route)), splitRoute(g.cellAt(row, times))
		if len(machines) != len(durations) || strings.HasPrefix(row.Cell(times), "-") {
			r.fail(g.cellAt(row, times).errorf("found %s, expected a duration for each of %s", table.Excerpt(row.Cell(times)), countOf(len(machines), "machine")))
		}
		for k := range min(len(machines), len(durations)) {
			b.add(job, machines[k], durations[k])
		}
	})
}
