package format

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// takeArcs finds the layout of Birgin and others, whose first line counts the operations, the
// arcs and the machines. It makes a grid of the operations, and one of the arcs if there are any.
func (s *scanner) takeArcs() bool {
	size, ok := wholeNumbers(filled(s.rows[0].Cells))
	if !ok || len(size) != 3 || size[0] < 1 || size[1] >= len(s.rows) || size[0] != len(s.rows)-1-size[1] || s.hasFormat() != (s.Format == "arcs") {
		return false
	}
	arcs, operations := s.rows[1:1+size[1]], s.rows[1+size[1]:]
	isNoArc := func(row table.Row) bool {
		return len(row.Cells) < 2 || len(row.Cells) > 3 || !allCells(row.Cells, isDigits)
	}
	isNoOperation := func(row table.Row) bool {
		choices, _ := wholeNumber(row.Cells[0])
		return choices == 0 || len(row.Cells) != 1+2*choices
	}
	if slices.ContainsFunc(arcs, isNoArc) || slices.ContainsFunc(operations, isNoOperation) || len(arcs) == 0 && !s.hasFormat() {
		return false
	}
	s.counts = counts{machines: size[2], row: s.rows[0], named: true}
	s.err = s.counts.check(s.sheet)
	s.grids = []*grid{{sheet: s.sheet, header: table.Row{Cells: []string{"choices", "machine", "time"}}, rows: operations, right: 3}}
	if len(arcs) > 0 {
		s.grids = append(s.grids, &grid{sheet: s.sheet, header: table.Row{Cells: []string{"before", "after", "job"}}, rows: arcs, right: 3})
	}
	return true
}

func (g *grid) headed(heading string) int { return slices.Index(g.header.Cells, heading) }

// readArcs reads operations whose order is given by arcs, in text or in ScheduleOpt's JSON.
// Each chain of arcs is a job, whatever job the arcs name.
func (r *reader) readArcs(d *unreadInstance, g *grid) (*shop.Instance, error) {
	arcs := &grid{}
	switch {
	case len(d.grids) == 2 && d.grids[1].headed("before") >= 0 && d.grids[1].headed("after") >= 0:
		arcs = d.grids[1]
	case len(d.grids) > 1 || g.headed("choices") != 0 || g.header.Line > 0:
		return nil, nil
	}
	by := r.columnsByRole(g)
	name, machine, time := firstColumn(by[stepRole]), firstColumn(by[machineRole]), firstColumn(by[timeRole])
	// An operation's options stand in one row, or in several that have its name.
	index, options := map[string]int{}, [][]table.Row{}
	for k, row := range g.rows {
		key := cmp.Or(row.Cell(name), strconv.Itoa(k))
		if _, again := index[key]; !again {
			index[key], options = len(options), append(options, nil)
		}
		options[index[key]] = append(options[index[key]], row)
		r.use(g.cellAt(row, name), g.cellAt(row, max(g.headed("choices"), g.headed("option"))))
	}
	next, follows, err := r.readChains(arcs, index)
	if err != nil {
		return nil, err
	}
	b := r.newRouteBuilder(d.counts.machines)
	left := len(options)
	for first := range options {
		if follows[first] {
			continue
		}
		job := b.addJob(g.cellAt(options[first][0], -1))
		for k := first; k >= 0; k, left = next[k], left-1 {
			step := len(b.steps[job])
			for _, row := range options[k] {
				for shift := 0; shift == 0 || g.right+shift <= len(row.Cells); shift += 2 {
					b.addAt(job, step, g.cellAt(row, machine+shift), g.cellAt(row, time+shift))
				}
			}
		}
	}
	if left > 0 {
		return nil, arcs.errorf("found a cycle of arcs, expected a chain for each job")
	}
	return b.instance()
}

// readChains returns each operation's successor or -1, and whether it has a predecessor.
func (r *reader) readChains(arcs *grid, index map[string]int) (next []int, follows []bool, err error) {
	next, follows = slices.Repeat([]int{-1}, len(index)), make([]bool, len(index))
	for _, row := range arcs.rows {
		before, after := arcs.cellAt(row, arcs.headed("before")), arcs.cellAt(row, arcs.headed("after"))
		r.use(before, after, arcs.cellAt(row, arcs.headed("job")))
		from, knowsFrom := index[before.text]
		to, knowsTo := index[after.text]
		switch {
		case !knowsFrom || !knowsTo:
			return nil, nil, before.errorf("found the arc %s, expected two of the %d operations", table.Excerpt(rowText(row)), len(index))
		case next[from] >= 0 || follows[to]:
			return nil, nil, before.errorf("the arc %s makes a route branch or merge, as in an assembly shop; shopgap does not solve those", table.Excerpt(rowText(row)))
		}
		next[from], follows[to] = to, true
	}
	return next, follows, nil
}
