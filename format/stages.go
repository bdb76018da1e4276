package format

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/shop"
)

// stagesAndFactories is what a file says of parallel machines and factories. They are added once the shop is read.
type stagesAndFactories struct {
	// stages has the number of machines at each stage, and stageNames their labels, which may be empty.
	stages     []cell
	stageNames []string
	// place is the heading of the numbers in stages, for messages.
	place     cell
	factories int
}

// takeStagesOrFactories records a part that gives the factories or the machines at each stage, and reports whether it did.
func (r *reader) takeStagesOrFactories(part aside) bool {
	numbers, whole := wholeNumbers(filled(part.cells))
	switch {
	case !whole || len(numbers) == 0 || slices.Min(numbers) < 1 || part.what == "column" && part.beside != nil:
		return false
	case part.role == factoryRole && len(numbers) == 1 && r.factories == 0:
		r.factories = numbers[0]
		return true
	case part.role != parallelRole || r.stages != nil || part.beside != nil:
		return false
	}
	for k, text := range part.cells {
		name := ""
		if len(part.grids) == 1 && len(part.grids[0].rows) == len(part.cells) && part.grids[0].right-part.grids[0].left == 2 {
			name = part.grids[0].rows[k].Cell(part.grids[0].left)
		}
		r.addStage(part.name, name, part.name.with(text))
	}
	return true
}

func (r *reader) addStage(heading cell, name string, count cell) {
	r.place, r.stageNames, r.stages = heading, append(r.stageNames, name), append(r.stages, count)
}

// addStagesAndFactories changes inst. It matches the stages to the machines by name, or else by order.
func (r *reader) addStagesAndFactories(inst *shop.Instance) error {
	inst.Factories = r.factories
	if r.stages == nil {
		return nil
	}
	counts := make([]int, len(inst.Machines))
	inOrder := len(r.stages) == len(counts) && (len(filled(r.stageNames)) == 0 || isNumbering(r.stageNames))
	// If the route is M2, M1, the file's numbers could be in the order of the route or of the names.
	inOrder = inOrder && slices.IsSorted(seriesOrder(machineRoster(inst).names))
	for i, machine := range inst.Machines {
		k := slices.IndexFunc(r.stageNames, func(name string) bool { return nameKey(name) == nameKey(machine.Name) })
		if k < 0 && inOrder {
			k = i
		} else if k < 0 {
			return r.place.errorf("%s gives the machines at each stage, but has no number for %s", table.Excerpt(r.place.text), table.Excerpt(machine.Name))
		}
		counts[i], _ = wholeNumber(r.stages[k].text)
		if counts[i] < 1 {
			return r.stages[k].errorf("found %s, expected the number of machines at a stage", table.Excerpt(r.stages[k].text))
		}
	}
	if err := variant.SetStages(inst, counts); err != nil {
		return r.place.errorf("%s gives the machines at each stage, but %w", table.Excerpt(r.place.text), err)
	}
	return nil
}
