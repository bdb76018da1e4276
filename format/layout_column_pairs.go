package format

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// readPairedColumns reads a row for each job, under a header such as "Machine 1, Time 1,
// Machine 2, Time 2". The k-th column of machines goes with the k-th column of times.
func (r *reader) readPairedColumns(d *unreadInstance, g *grid) (*shop.Instance, error) {
	var machines, times []int
	for column, heading := range g.header.Cells {
		switch role := r.role(heading); {
		case role == timeRole || role == noRole && hasDigit(heading) && (stem(heading) == "p" || stem(heading) == "t" || stem(heading) == "d"):
			times = append(times, column)
		case role == machineRole || role == routeRole:
			machines = append(machines, column)
		}
	}
	if len(machines) == 0 || len(machines) < 2 && !r.hasFormat() || len(machines) != len(times) {
		return nil, nil
	}
	return r.readJobRows(d.counts, g, slices.Concat(machines, times), func(b *routeBuilder, job int, row table.Row) {
		for k := range machines {
			b.add(job, g.cellAt(row, machines[k]), g.cellAt(row, times[k]))
		}
	})
}
