package format

import "github.com/shopgap/shopgap/shop"

// readAlternating reads two rows for each job: its machines and its times, in either order.
func (r *reader) readAlternating(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c := d.counts
	if len(g.rows)%2 != 0 || !r.hasFormat() && (len(g.rows) != 2*c.jobs || g.right-g.left != c.machines || g.hasHeader() || r.fitsMatrix(c, g)) {
		return nil, nil
	}
	halves := [2]grid{*g, *g}
	halves[0].rows, halves[1].rows = nil, nil
	for k, row := range g.rows {
		halves[k%2].rows = append(halves[k%2].rows, row)
	}
	for k := range halves {
		if listsRoutes(&halves[k], g.left) && !listsRoutes(&halves[1-k], g.left) {
			if !r.hasFormat() {
				r.warnf(g.sheet, halves[k].rows[0].Line, -1, "every second row from here is read as a job's route, which --format alternating confirms")
			}
			return r.joinMatrices(d, &halves[1-k], &halves[k])
		}
	}
	if r.hasFormat() {
		return r.joinMatrices(d, &halves[1], &halves[0])
	}
	return nil, nil
}
