package format

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/shop"
)

// withLevels makes a re-entrant flow shop of a job shop whose routes all circle the machines.
func withLevels(inst *shop.Instance, err error) (*shop.Instance, error) {
	if err != nil {
		return nil, err
	}
	steps, machines := len(inst.Jobs[0].Operations), len(inst.Machines)
	if variant.HasFlowRoutes(inst) && steps%machines == 0 {
		inst.Shop, inst.Levels = shop.FlowShop, steps/machines
	}
	return inst, nil
}

// areLevels reports whether the grids are headed "Level 1", "Level 2", ...
func (r *reader) areLevels(grids []*grid) bool {
	for k, g := range grids {
		if r.role(g.heading()) != levelRole || labelNumber(g.heading()) != labelNumber(grids[0].heading())+k {
			return false
		}
	}
	return true
}

// readLevels reads a re-entrant flow shop with a matrix for each level, or with a column of levels.
func (r *reader) readLevels(d *unreadInstance, g *grid) (*shop.Instance, error) {
	if len(d.grids) == 1 {
		if c := r.findOperationColumns(g); c.machine >= 0 && c.time >= 0 {
			return nil, nil // a row for each operation, with its level
		}
		return r.readRepeatedJobs(g, levelRole)
	}
	if !r.hasFormat() && !r.areLevels(d.grids) {
		return nil, nil
	}
	var first *matrix
	var steps [][]step
	one := *d
	one.counts.levels, one.counts.more = 0, nil
	for _, g := range d.grids {
		r.useRows(g.titles[max(0, len(g.titles)-1):]...)
		m, err := r.findMatrix(&one, g, 1)
		if err != nil {
			return nil, err
		}
		if first == nil {
			first, steps = m, make([][]step, len(m.jobs))
		}
		if !slices.Equal(cellTexts(m.jobs), cellTexts(first.jobs)) || !slices.Equal(cellTexts(m.machines), cellTexts(first.machines)) {
			return nil, g.errorf("found other jobs or machines than at the first level, expected the same at each")
		}
		if len(m.jobs)*len(m.machines) > shop.MaxOperations/len(d.grids) {
			return nil, tooManyOperations(m.cell(0, 0))
		}
		for j, level := range r.steps(m) {
			steps[j] = append(steps[j], level...)
		}
	}
	return withLevels(first.instance(steps))
}
