package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// routeBuilder builds an instance from operations whose machines have names or numbers. A layout calls
// addJob for each job, add or addAt for its operations, and instance at the end.
type routeBuilder struct {
	*reader
	steps      [][]step
	jobNames   []cell
	operations int
	// machines holds the first mention of each machine, and index maps a machine's nameKey to its place there.
	machines []cell
	index    map[string]int
	// count is the number of machines that the file announces, or 0.
	count int
	// keepNumbers makes machines' numbers their names, in place of M1, M2, ...
	keepNumbers bool
	// fromOne says that machines count from 1 unless the file has a machine 0. Without it, they count from 0
	// unless the file has a machine with the number count.
	fromOne bool
	// warnedOfOptions is set by noteOptions.
	warnedOfOptions bool
}

func (r *reader) newRouteBuilder(count int) *routeBuilder {
	return &routeBuilder{reader: r, count: count, index: map[string]int{}}
}

// addJob returns the job's index. Its name may be empty.
func (b *routeBuilder) addJob(name cell) int {
	b.use(name)
	b.steps, b.jobNames = append(b.steps, nil), append(b.jobNames, name)
	return len(b.steps) - 1
}

// add appends an operation to a job, unless it only pads a short route.
func (b *routeBuilder) add(job int, machine, time cell) {
	b.addAt(job, len(b.steps[job]), machine, time)
}

// addAt adds an option to the operation with the index at. If at is the length of the route, it starts a new operation.
func (b *routeBuilder) addAt(job, at int, machine, time cell) {
	b.use(machine, time)
	padded := isPadding(machine.text) && (machine.text != "" || isPadding(time.text))
	if b.fault != nil || (padded || b.Zeros == "skip" && isBlank(machine.text)) && isBlank(time.text) {
		return
	}
	b.operations++
	if b.operations > shop.MaxOperations {
		b.fail(tooManyOperations(time))
	}
	key := nameKey(machine.text)
	i, known := b.index[key]
	if !known {
		err := b.checkMachine(machine)
		if err != nil && machine.text == "0" && time.text == "0" {
			err = fmt.Errorf("%w; if \"0 0\" pads a short route, give --zeros skip", err)
		}
		b.fail(err)
		i = len(b.machines)
		b.index[key], b.machines = i, append(b.machines, machine)
	}
	b.noteOwner(job, at, machine, time)
	if s := (step{machine: i, duration: b.duration(time)}); at == len(b.steps[job]) {
		b.steps[job] = append(b.steps[job], s)
	} else {
		b.steps[job][at].others = append(b.steps[job][at].others, s)
	}
}

func tooManyOperations(at cell) error {
	return at.errorf("the instance has more than the limit of %d operations", shop.MaxOperations)
}

func (b *routeBuilder) checkMachine(machine cell) error {
	number, whole := wholeNumber(machine.text)
	choices := routeNames([]string{strings.ReplaceAll(machine.text, " or ", "/")})
	switch numeric := table.LooksNumeric(machine.text); {
	case machine.text == "" || strings.HasPrefix(machine.text, "#") && !isDigits(machine.text[1:]):
		return machine.errorf("found %s, expected a machine", table.Excerpt(machine.text))
	case !whole && len(choices) > 1 && isSeries(choices) && !strings.Contains(machine.text, "-"):
		return refuseChoice(machine)
	case b.count > 0 && (numeric && (!whole || number > b.count) || len(b.machines) > 0 && whole != isTime(b.machines[0].text)):
		return machine.errorf("found %s, expected a machine from 0 to %d, or from 1 to %d", table.Excerpt(machine.text), b.count-1, b.count)
	case !b.keepNumbers && len(b.machines) > 0 && whole != isTime(b.machines[0].text):
		return machine.errorf("found the machines %s and %s, expected numbers for all or names for all", table.Excerpt(b.machines[0].text), table.Excerpt(machine.text))
	case numeric && !whole:
		return machine.errorf("found %s, expected a machine's name or number", table.Excerpt(machine.text))
	}
	_, zero := b.index["0"]
	_, top := b.index[strconv.Itoa(b.count)]
	if b.count > 0 && whole && (zero && number == b.count || top && number == 0) {
		return machine.errorf("found both machine 0 and machine %d, but there are only %d machines", b.count, b.count)
	}
	if b.count > 0 && len(b.machines) == b.count {
		return machine.errorf("found %s, which is one machine more than the %d that the counts announce", table.Excerpt(machine.text), b.count)
	}
	return nil
}

func refuseChoice(machine cell) error {
	return machine.errorf("found %s for a machine, which means %s", table.Excerpt(machine.text), flexibleShop)
}

// listsOtherMachines reports whether a name is like "Saw or Drill", in a file that also has the machines Saw and Drill.
func (b *routeBuilder) listsOtherMachines(machine cell) bool {
	names := splitOptions(machine.text)
	return len(names) > 1 && allCells(names, func(name string) bool {
		_, known := b.index[nameKey(strings.TrimSpace(name))]
		return known
	})
}

// splitOptions cuts a cell such as "M1:4|M2:6" or "Saw or Drill".
func splitOptions(text string) []string {
	return strings.FieldsFunc(strings.ReplaceAll(text, " or ", "|"), func(r rune) bool { return strings.ContainsRune("|/;,", r) })
}

// instance orders the machines by their numbers, or else as they first appear. If all jobs have
// the same route, the machines are put in route order, so that the instance is a flow shop.
func (b *routeBuilder) instance() (*shop.Instance, error) {
	if empty := slices.IndexFunc(b.steps, func(route []step) bool { return len(route) == 0 }); b.fault != nil || empty >= 0 {
		return nil, cmp.Or(b.fault, b.jobNames[max(0, empty)].errorf("found a job without operations, expected a machine and a duration"))
	}
	if k := slices.IndexFunc(b.machines, b.listsOtherMachines); k >= 0 {
		return nil, refuseChoice(b.machines[k])
	}
	position, names := b.arrangeMachines()
	if route := b.steps[0]; b.Shop != shop.JobShop && len(route) == len(names) && b.haveOneRoute() {
		inOrder := make([]string, len(names))
		for k, s := range route {
			inOrder[k], position[s.machine] = names[position[s.machine]], k
		}
		names = inOrder
	}
	for _, route := range b.steps {
		for k := range route {
			route[k].machine = position[route[k].machine]
			for o, other := range route[k].others {
				route[k].others[o].machine = position[other.machine]
			}
		}
	}
	inst := newInstance(len(names), b.steps)
	for i, name := range names {
		inst.Machines[i].Name = name
	}
	return inst, nameJobs(inst, b.jobNames)
}

// revisits reports whether a route has some machine twice.
func revisits(route []step) bool {
	seen := map[int]bool{}
	for _, s := range route {
		seen[s.machine] = true
	}
	return len(seen) < len(route)
}

func (b *routeBuilder) haveOneRoute() bool {
	return !revisits(b.steps[0]) && !slices.ContainsFunc(b.steps, func(route []step) bool {
		return !slices.EqualFunc(route, b.steps[0], func(a, b step) bool { return a.machine == b.machine && a.others == nil })
	})
}

// arrangeMachines returns where each of b.machines goes, and the names in that order.
func (b *routeBuilder) arrangeMachines() (position []int, names []string) {
	found := cellTexts(b.machines)
	numbers, numbered := wholeNumbers(found)
	if numbered && !b.keepNumbers && (b.count > 0 || isPermutation(found)) {
		count := cmp.Or(b.count, len(numbers))
		if slices.Contains(numbers, count) || b.fromOne && !slices.Contains(numbers, 0) {
			for i := range numbers {
				numbers[i]--
			}
		}
		for _, machine := range shop.NewJobShop(count, nil).Machines {
			names = append(names, machine.Name)
		}
		return numbers, names
	}
	for i := 0; numbered && i < len(found); i++ {
		found[i] = nameKey(found[i])
	}
	position = make([]int, len(found))
	for k, i := range seriesOrder(found) {
		position[i], names = k, append(names, found[i])
	}
	return position, names
}

// routeNames splits cells such as "M3-M1-M2", "3 1 2" and "Saw -> Paint".
func routeNames(cells []string) []string {
	if len(cells) != 1 {
		return slices.DeleteFunc(slices.Clone(cells), isArrow)
	}
	text := strings.ReplaceAll(strings.ReplaceAll(strings.Trim(cells[0], "[]()"), "->", ","), "=>", ",")
	for _, marks := range []string{",;>→|/、，", "-–", " "} {
		if strings.ContainsAny(text, marks) {
			names := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(marks, r) })
			for k := range names {
				names[k] = strings.Trim(names[k], ` '"`)
			}
			return names
		}
	}
	return filled(cells)
}

// readJobRows reads a grid with a row for each job, of which a layout uses some columns. Of the
// others, one names the jobs, and the rest are left out.
func (r *reader) readJobRows(c counts, g *grid, used []int, addRoute func(b *routeBuilder, job int, row table.Row)) (*shop.Instance, error) {
	slices.Sort(used)
	free := func(column int) bool {
		_, found := slices.BinarySearch(used, column)
		return !found
	}
	label := r.labelColumn(g, free)
	r.leaveOutColumns(g, func(column int) bool { return column != label && free(column) })
	r.noteColumnUnits(g, func(column int) bool { return !free(column) })
	g = r.withoutTotals(g, label)
	r.fail(c.checkJobRows(g))
	b := r.newRouteBuilder(c.machines)
	for _, row := range g.rows {
		addRoute(b, b.addJob(g.cellAt(row, label)), row)
	}
	return b.instance()
}

// noteOptions warns once of a step with several machines, since the second may be a typing mistake.
func (b *routeBuilder) noteOptions(at cell) {
	if !b.warnedOfOptions {
		b.warnf(at.sheet, at.line, at.column, "this step has several machines, and is read as running on one of them")
	}
	b.warnedOfOptions = true
}

// step is an operation as a file gives it.
type step struct {
	machine  int
	duration decimal
	// others are the options after the first.
	others []step
}

// newInstance scales all durations to one unit. The instance is a flow shop if
// every job visits each machine once, in order.
func newInstance(machines int, steps [][]step) *shop.Instance {
	places, flow := 0, true
	for _, route := range steps {
		flow = flow && len(route) == machines
		for k, s := range route {
			places, flow = max(places, s.duration.places), flow && s.machine == k && s.others == nil
			for _, other := range s.others {
				places = max(places, other.duration.places)
			}
		}
	}
	scaled := func(s step) shop.Operation {
		return shop.Operation{Machine: s.machine, Duration: shift(s.duration.digits, places-s.duration.places)}
	}
	inst := shop.NewJobShop(machines, make([][]shop.Operation, len(steps)))
	for j, route := range steps {
		job := &inst.Jobs[j]
		job.Operations = make([]shop.Operation, len(route))
		for k, s := range route {
			job.Operations[k] = scaled(s)
			if s.others != nil && job.Alternatives == nil {
				job.Alternatives = make([][]shop.Operation, len(route))
			}
			for _, other := range s.others {
				job.Alternatives[k] = append(job.Alternatives[k], scaled(other))
			}
		}
	}
	inst.Decimals = places
	if flow {
		inst.Shop = shop.FlowShop
	}
	return inst
}
