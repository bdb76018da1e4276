package format

import (
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// maxSetups bounds the matrices that a file gives only in part, or once for all machines.
const maxSetups = 1 << 25

// changeovers is a table of setups for one machine, or for all.
type changeovers struct {
	*grid
	// title may name the machine, and skip is a column that has named it, or -1.
	title cell
	skip  int
}

// changeover is the setup between two jobs. from is -1 before the first job, and anyJob if the job before makes no difference.
type changeover struct {
	from, to int
	time     decimal
}

const anyJob = -2

// readSetups reads all parts with setups together, since the order of their tables may be that of the machines.
func (r *ruleReader) readSetups(parts []aside) error {
	if jobs := len(r.inst.Jobs); jobs > maxSetups/jobs/len(r.inst.Machines) {
		return parts[0].name.errorf("setups between %d jobs on %s are more than the limit of %d", jobs, countOf(len(r.inst.Machines), "machine"), maxSetups)
	}
	var tables []changeovers
	byMachine := make([][]changeover, len(r.inst.Machines))
	for _, part := range parts {
		if err := r.takeUnit(part.name, headingUnit(part.name.text)); err != nil {
			return err
		}
		found, err := r.tablesOf(part)
		if len(part.grids) == 0 {
			err = r.readSetupColumn(part, byMachine)
		}
		if err != nil {
			return err
		}
		tables = append(tables, found...)
	}
	machines, err := r.machinesOf(tables)
	if err != nil {
		return err
	}
	for i, k := range machines {
		if k < 0 {
			continue
		}
		setups, err := r.readChangeovers(tables[k])
		if err != nil {
			return err
		}
		if byMachine[i] != nil {
			return tables[k].errorf("found a table of setups for %s, which has a column of them too", table.Excerpt(r.inst.Machines[i].Name))
		}
		byMachine[i] = setups
	}
	for i, setups := range byMachine {
		if len(setups) > 0 {
			r.inst.Machines[i].Setups = r.newSetups(setups)
		}
	}
	return nil
}

func (r *ruleReader) newSetups(list []changeover) *shop.Setups {
	jobs := len(r.inst.Jobs)
	rows := slices.Collect(slices.Chunk(make([]int64, (jobs+1)*jobs), jobs))
	setups := &shop.Setups{Between: rows[1:]}
	for _, c := range list {
		before := rows
		if c.from != anyJob {
			before = rows[c.from+1:][:1]
		}
		for _, row := range before {
			r.later.set(&row[c.to], c.time)
		}
		if c.from < 0 {
			setups.First = rows[0]
		}
	}
	return setups
}

// readSetupColumn reads setups that depend only on the operation that follows.
func (r *ruleReader) readSetupColumn(part aside, byMachine [][]changeover) error {
	named, seen, earlier := r.machineIn(part.name.text), map[[2]int]decimal{}, slices.Clone(byMachine)
	for _, c := range part.beside {
		at, found := r.owner(part, c)
		time, _, err := r.time(setupTime, c)
		i := named
		switch {
		case !found:
			continue
		case err != nil:
			return err
		case at.step >= 0 && named < 0 && r.isPlainly(setupRole, part.name):
			i = r.inst.Jobs[at.job].Operations[at.step].Machine
		case named < 0:
			return part.name.errorf("found %s, expected setups to say their machine: in a row for each operation, or in headings such as \"Setup %s\"",
				table.Excerpt(part.name.text), r.inst.Machines[0].Name)
		}
		if earlier[i] != nil {
			return part.name.errorf("found %s, but the file has given setups for %s already", table.Excerpt(part.name.text), table.Excerpt(r.inst.Machines[i].Name))
		}
		if before, again := seen[[2]int{i, at.job}]; !again {
			byMachine[i] = append(byMachine[i], changeover{anyJob, at.job, time})
		} else if before != time {
			return c.errorf("found a second setup for this job on %s, expected the same at each visit", table.Excerpt(r.inst.Machines[i].Name))
		}
		seen[[2]int{i, at.job}] = time
	}
	if len(seen) == 0 {
		return part.name.errorf("found %s, expected setups beside each job", table.Excerpt(part.name.text))
	}
	r.warnf(part.name.sheet, max(1, part.name.line), part.name.column, "the %s %s is read as setups that may run before their job arrives; "+
		"if they need the job, add them to the durations", part.what, table.Excerpt(part.name.text))
	return nil
}

// tablesOf cuts a part's grids by their column of machines, or where matrices without labels follow each other.
func (r *ruleReader) tablesOf(part aside) (tables []changeovers, err error) {
	jobs := len(r.inst.Jobs)
	for _, g := range part.grids {
		if g.err != nil {
			return nil, g.err
		}
		title, column := part.name, firstColumn(r.columnsByRole(g)[machineRole])
		if len(g.titles) > 0 && (r.machineIn(title.text) < 0 || r.machineIn(g.heading()) >= 0) {
			title = wholeRow(g.sheet, g.firstLine(), g.heading())
		}
		if corner := g.cellAt(g.header, g.left); r.machineIn(title.text) < 0 && r.machineIn(corner.text) >= 0 && g.right-g.left > jobs {
			title = corner
		}
		groups := [][]table.Row{g.rows}
		switch {
		case column >= 0 && g.right-g.left != jobs+1 || column >= 0 && r.pairColumns(g) != nil:
			groups, err = groupRows(g, column)
		case !g.hasHeader() && len(g.rows) == jobs*len(r.inst.Machines):
			groups, column = slices.Collect(slices.Chunk(g.rows, jobs)), -1
		default:
			column = -1
		}
		for _, rows := range groups {
			one := *g
			one.rows = rows
			if column >= 0 {
				title = g.cellAt(rows[0], column)
			}
			tables = append(tables, changeovers{&one, title, column})
		}
	}
	return tables, err
}

// machineIn returns the machine whose name is the longest that stands in a text, or -1.
func (r *ruleReader) machineIn(text string) int {
	key, found, longest := " "+table.Key(text)+" ", -1, 0
	for i, machine := range r.inst.Machines {
		name := table.Key(machine.Name)
		if len(name) > longest && (strings.Contains(key, " "+name+" ") || isJoined(name) && strings.Contains(key, name)) {
			found, longest = i, len(name)
		}
	}
	return found
}

// machinesOf returns the index of each machine's table, or -1. It goes by the tables' titles, or else by their
// order. A single table that names no machine holds for all machines.
func (r *ruleReader) machinesOf(tables []changeovers) ([]int, error) {
	machines := r.inst.Machines
	of := slices.Repeat([]int{-1}, len(machines))
	named, stray := 0, -1
	for k, t := range tables {
		if i := r.machineIn(t.title.text); i >= 0 && of[i] < 0 {
			of[i], named = k, named+1
		} else if stray < 0 {
			stray = k
		}
	}
	if stray < 0 {
		return of, nil
	}
	first := tables[0].title
	inOrder := len(tables) == len(machines) && !slices.ContainsFunc(counting(len(tables)), func(k int) bool {
		return labelNumber(tables[k].title.text) != labelNumber(first.text)+k && (tables[k].title.text != first.text || named > 0)
	})
	switch {
	case inOrder:
		for k, i := range seriesOrder(machineRoster(r.inst).names) {
			of[i] = k
		}
	case len(tables) == 1 && r.isPlainly(setupRole, first):
		clear(of)
		r.warnf(first.sheet, max(1, first.line), -1, "%s names no machine, so its setups hold on each", table.Excerpt(first.text))
	default:
		title := tables[stray].title
		return nil, tables[stray].errorf("found setups under %s, expected the name of a machine that has none yet, or a table for each of the %d", table.Excerpt(title.text), len(machines))
	}
	return of, nil
}
