package format

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/shop"
)

// copies is what a file says of identical machines and factories. They are made once the shop is read.
type copies struct {
	// stages has the number of machines at each stage, and stageNames their labels, which may be empty.
	stages     []cell
	stageNames []string
	// place is the heading of those numbers.
	place     cell
	factories int
	// hasOptions is set once the user has been told of a step with several machines.
	hasOptions bool
}

// noteOptions warns once, since a second machine for a step could be a slip.
func (r *reader) noteOptions(at cell) {
	if !r.hasOptions {
		r.warnf(at.sheet, at.line, at.column, "this step has several machines, and is read as running on one of them")
	}
	r.hasOptions = true
}

// takeCopies reports whether a part gives the factories, or the machines at each stage.
func (r *reader) takeCopies(part aside) bool {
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

// addCopies matches the stages by their names, or else by their order.
func (r *reader) addCopies(inst *shop.Instance) error {
	if inst.Factories = r.factories; r.stages == nil {
		return nil
	}
	counts := make([]int, len(inst.Machines))
	inOrder := len(r.stages) == len(counts) && (len(filled(r.stageNames)) == 0 || isNumbering(r.stageNames))
	// Numbered machines may have been put in the order of the route, and then that of the stages is in doubt.
	if names := machineRoster(inst).names; isSeries(names) {
		inOrder = inOrder && slices.IsSortedFunc(names, func(a, b string) int { return labelNumber(a) - labelNumber(b) })
	}
	for i, machine := range inst.Machines {
		k := slices.IndexFunc(r.stageNames, func(name string) bool { return nameKey(name) == nameKey(machine.Name) })
		if k < 0 && inOrder {
			k = i
		} else if k < 0 {
			return r.place.errorf("%s gives the machines at each stage, but has no number for %s", table.Excerpt(r.place.text), table.Excerpt(machine.Name))
		}
		if counts[i], _ = wholeNumber(r.stages[k].text); counts[i] < 1 {
			return r.stages[k].errorf("found %s, expected the number of machines at a stage", table.Excerpt(r.stages[k].text))
		}
	}
	if err := variant.SetStages(inst, counts); err != nil {
		return r.place.errorf("%s gives the machines at each stage, but %w", table.Excerpt(r.place.text), err)
	}
	return nil
}

// readStageRow reads the counts, a row with the machines at each stage, and the times, as Pan, Ruiz and Alfaro-Fernández (2017) write them.
func (r *reader) readStageRow(d *unreadInstance, g *grid) (*shop.Instance, error) {
	const usualMost = 10
	c, first := d.counts, g.rows[0]
	numbers, whole := wholeNumbers(first.Cells[g.left:])
	if g.hasHeader() || !whole || len(numbers) != c.machines || c.jobs < 1 || len(g.rows) != c.jobs+1 || !r.told() && (c.machines < 2 || slices.Min(numbers) < 1 || slices.Max(numbers) > usualMost) {
		return nil, nil
	}
	if !r.told() {
		r.warnf(g.sheet, first.Line, -1, "this row is read as the machines at each stage, which --format stage-row confirms; to leave it out, give --skip %d", first.Line)
	}
	r.useRows(first)
	for column := g.left; column < len(first.Cells); column++ {
		r.addStage(g.cellAt(first, -1).with("this row"), "", g.cellAt(first, column))
	}
	_, times := g.cut(1)
	return r.readTimesAlone(d, times)
}

// readFactoryLine reads the counts, the number of factories, and the times, as Naderi and Ruiz (2010) write them.
func (r *reader) readFactoryLine(d *unreadInstance, g *grid) (*shop.Instance, error) {
	c, first := d.counts, g.rows[0]
	numbers, whole := wholeNumbers(first.Cells[g.left:])
	if g.hasHeader() || !whole || len(numbers) != 1 || numbers[0] < 1 || c.jobs < 1 || len(g.rows) != c.jobs+1 || !r.told() && (min(c.jobs, c.machines) < 2 || numbers[0] > c.jobs) {
		return nil, nil
	}
	if !r.told() {
		r.ask("--format", g.errorf("found a lone number after the counts; if it counts the factories of a distributed flow shop, give --format factory-line, "+
			"and otherwise --skip %d, with --stages %d if each stage of a hybrid flow shop has so many machines", first.Line, numbers[0]))
	}
	r.useRows(first)
	r.factories = numbers[0]
	_, times := g.cut(1)
	return r.readTimesAlone(d, times)
}
