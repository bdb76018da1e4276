package format

import "github.com/shopgap/shopgap/shop"

// readDatedPairs reads "machine time" pairs over every machine, with a few more numbers before or
// after them in each row, as in the job shops of Singer and Pinedo. Only --map can say what they are.
func (r *reader) readDatedPairs(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c, plain := d.counts, findPairs(g)
	if g.hasHeader() || !r.hasFormat() && (plain.listsMachines(0) || r.Levels > 1 || r.fitsMatrix(c, g) || c.machines == 0 && (r.Rows != "" || len(g.rows) < 3)) {
		return nil, nil
	}
	for extra := 1; extra <= 5; extra++ {
		width := g.right - g.left - extra
		if width < 2 || width < 6 && !r.hasFormat() || c.machines > 0 && width != 2*c.machines {
			continue
		}
		for first := g.left; first <= g.left+extra; first++ {
			p := pairRows{grid: g, first: first, label: -1, end: first + width}
			if !p.listsMachines(0) || !r.hasFormat() && plain.first == first && plain.every(0, counts{machines: width / 2}.areMachines) {
				continue // the last test is for routes that come back to a machine
			}
			if !r.hasFormat() && len(r.mappedRules) < extra {
				return nil, g.errorf("found %s beside each job's pairs, such as its release date, due date or weight; "+
					"say which is which by position, as in --map release=1,due=2,weight=3, or leave them out with --format dated-pairs", countOf(extra, "more number"))
			}
			r.leaveOutColumns(g, func(column int) bool { return column < p.first || column >= p.end })
			return r.buildPairs(c, p, 0)
		}
	}
	return nil, nil
}
