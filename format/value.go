package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/nested"
	"github.com/shopgap/shopgap/internal/data/table"
)

type value = nested.Value

// valueReader finds the counts and the grids among a file's values.
type valueReader struct {
	*reader
	sheet *table.Sheet
}

func newValueReader(file string, options Options) valueReader {
	return valueReader{newReader(options), &table.Sheet{File: file, Separator: ','}}
}

func (r valueReader) place(v value) cell {
	return wholeRow(r.sheet, v.Line, v.Name)
}

// maxTables bounds the instances among a file's values, and the lists of one instance.
const maxTables = 100_000

var errTooManyTables = fmt.Errorf("the file has more than the limit of %d instances or lists", maxTables)

func (r valueReader) fileEntries(top value) ([]entry, error) {
	entries := r.valueEntries(top)
	if len(entries) > maxTables {
		return nil, r.place(top).errorf("%w", errTooManyTables)
	}
	return entries, nil
}

// valueEntries finds the instances in a value: itself, or the records inside it. It stops past maxTables.
func (r valueReader) valueEntries(v value) []entry {
	if v.Kind == nested.List && (!v.All(value.IsRecord) || r.isJob(v.Items[0])) {
		v = nested.Container(nested.Record, v.Line, []value{v.Named("")})
	}
	var inner, shared []value
	for _, item := range v.Items {
		switch {
		case v.Kind == nested.List || r.isInstance(item):
			inner = append(inner, item)
		case item.Kind == nested.List && item.All(r.isInstance) && r.role(item.Name) != jobRole:
			inner = append(inner, item.Items...)
		default:
			shared = append(shared, item)
		}
	}
	if len(inner) == 0 || len(inner) > maxJSONValues/(len(shared)+1) {
		return r.entries(r.separate(r.sortMembers(v)))
	}
	var entries []entry
	for _, one := range inner {
		if len(entries) > maxTables {
			break
		}
		name := one.Name
		if len(inner) == 1 && r.role(name) == noRole && !hasDigit(name) && len(shared) > 0 {
			name = "" // "data"
		}
		entries = append(entries, r.valueEntries(nested.Container(nested.Record, one.Line, slices.Concat(shared, one.Items)).Named(name))...)
	}
	return entries
}

// isJob tells the record of a job, a machine or an operation from that of a whole instance.
func (r valueReader) isJob(v value) bool {
	return !slices.ContainsFunc(v.Items, func(member value) bool {
		if member.Depth < 2 {
			return false
		}
		role, first := r.role(member.Name), member.Items[0]
		steps := role == stepRole || role == routeRole || role == machineRole && first.IsRecord() || strings.Contains(table.Key(member.Name), "task")
		return !role.leftOut() && (!steps || member.Kind == nested.List && first.Depth > 1 && first.Kind == nested.List ||
			slices.ContainsFunc(first.Items, func(field value) bool {
				return r.role(field.Name) == jobRole && strings.Contains(table.Key(field.Name), "job")
			}))
	})
}

func (r valueReader) isInstance(v value) bool {
	role := r.role(v.Name)
	return v.IsRecord() && !r.isJob(v) && (role == noRole || role == instanceRole || hasDigit(v.Name) && role != jobRole) && !r.skips(v.Name)
}

// sortMembers makes counts of a record's numbers, titles of its texts, and grids of its lists.
func (r valueReader) sortMembers(v value) *unreadInstance {
	d := &unreadInstance{sheet: r.sheet, name: v.Name, prose: slices.Clip(r.sheet.Comments)}
	var tables []value
	for _, member := range v.Items {
		switch {
		case member.Kind == nested.ScalarKind:
			r.takeScalar(d, member)
		case len(member.Items) == 0 || r.takeNames(d, member):
		case len(member.Items) > 2 && member.Items[0].IsPair() && !d.counts.given() && announces(member.Items[0], member.Items[1:]):
			d.counts.readLine(table.Row{Line: member.Line, Cells: member.Items[0].Texts()}, table.Row{})
			member.Items = member.Items[1:]
			tables = append(tables, member)
		case member.Depth > 1 || r.role(member.Name) == routeRole || slices.ContainsFunc(member.Texts(), isValue):
			tables = append(tables, member)
		}
	}
	d.err = d.counts.check(r.sheet)
	tables = r.joinRows(d.counts, tables)
	if len(tables) > maxTables {
		d.err, tables = r.place(v).errorf("%w", errTooManyTables), nil
	}
	if len(tables) == 2 && d.counts.jobs > 0 && r.meaning(tables[0].Name+" "+tables[1].Name).has(machineRole) {
		// A job shop's flat lists go job after job, however their lines break.
		for k, t := range tables {
			if t.Kind == nested.List && t.Depth <= 2 && len(t.Items) != d.counts.jobs && len(t.Texts()) == d.counts.jobs*d.counts.machines {
				tables[k] = t.InRows(d.counts.jobs)
			}
		}
	}
	hasTimes := slices.ContainsFunc(tables, r.holdsOperations)
	for _, t := range tables {
		if key := table.Key(t.Name); (key == "machines" || key == "stages") && t.Depth == 1 && t.Kind == nested.List && len(t.Items) < 12 && len(tables) > 1 && !r.skips(key) {
			d.asides = append(d.asides, aside{name: r.place(t), what: "field", role: parallelRole, cells: t.Texts(), skip: t.Name})
			continue
		}
		if role := r.roleBesideTimes(t.Name); hasTimes && !r.holdsOperations(t) || role.leftOut() && len(tables) > 1 {
			r.setAside(d, t)
			continue
		}
		g, err := r.gridOf(t)
		if err != nil {
			d.err = cmp.Or(d.err, err)
			break
		}
		d.grids = append(d.grids, g)
	}
	return d
}

// announces knows a first row that holds the counts of the longer rows below it.
func announces(pair value, rows []value) bool {
	size, ok := wholeNumbers(pair.Texts())
	return ok && len(rows[0].Items) > 2 && slices.Contains(size, len(rows)) && (slices.Contains(size, len(rows[0].Items)) || 2*size[1] == len(rows[0].Items))
}

func (r valueReader) takeScalar(d *unreadInstance, v value) {
	row := table.Row{Line: v.Line, Cells: filled([]string{v.Name, v.Text})}
	role := r.role(v.Name)
	switch {
	case len(row.Cells) == 0 || d.counts.readStatement(row):
	case v.Name == "" && !d.counts.given() && len(sizeCells(table.Row{Cells: strings.Fields(v.Text)})) == 2:
		d.counts.readLine(table.Row{Line: row.Line, Cells: strings.Fields(v.Text)}, table.Row{})
	case v.Name == "":
		d.prose = append(d.prose, row)
		d.addText(table.Row{Line: row.Line, Cells: strings.Fields(v.Text)})
	case isTime(v.Text) || r.skips(v.Name) || role == ruleRole:
		part := aside{name: r.place(v), what: "field", role: role, cells: []string{v.Text}, skip: v.Name}
		if role == dueRole {
			part.grids = r.ruleGrids(nested.Container(nested.List, v.Line, []value{v}))
		}
		d.asides = append(d.asides, part)
	case role == instanceRole || table.Key(v.Name) == "name":
		d.name = cmp.Or(d.name, v.Text)
	default:
		d.prose = append(d.prose, row)
	}
}

// takeNames counts the jobs or the machines in a list of their names.
func (r valueReader) takeNames(d *unreadInstance, v value) bool {
	words := strings.Fields(table.Key(v.Name))
	if v.Kind != nested.List || v.Depth > 1 || len(words) == 0 || len(words) > 2 || len(words) == 2 && r.role(words[1]) != idRole && words[1] != "names" {
		return false
	}
	count, names := d.counts.field(strings.TrimSuffix(words[0], "s")+"s"), v.Texts()
	if count == nil || hasRepeats(names) || slices.ContainsFunc(names, isValue) && !isNumbering(names) {
		return false
	}
	*count, d.counts.named, d.counts.row = len(names), true, table.Row{Line: v.Line, Cells: []string{v.Name}}
	return true
}

// holdsOperations is false for what only describes the jobs, the machines or the file.
func (r valueReader) holdsOperations(v value) bool {
	switch {
	case r.role(v.Name).leftOut():
		return false
	case v.IsRecord() && v.Depth == 1:
		return r.role(v.Name) == timeRole
	case !v.All(value.IsRecord) && (!v.IsRecord() || v.All(func(item value) bool { return item.Kind == nested.List })):
		return true
	}
	return r.role(v.Name) == timeRole || slices.ContainsFunc(v.Items[0].Items, func(field value) bool {
		role := r.role(field.Name)
		return field.Name == "before" || role == timeRole || field.Depth > 0 && !role.leftOut() || hasDigit(field.Name) && role == machineRole
	})
}

// setAside leaves a value out by name, unless it or a field inside it holds a rule.
func (r valueReader) setAside(d *unreadInstance, v value) {
	part := aside{name: r.place(v), what: "field", role: r.roleBesideTimes(v.Name), cells: v.Texts(), skip: v.Name}
	var look func(inner value)
	look = func(inner value) {
		if role := r.role(inner.Name); role.changesOptimum() && !part.role.changesOptimum() && !isNeutral(role, inner.Texts()) {
			part.name, part.role, part.cells = r.place(inner), role, inner.Texts()
		}
		for _, item := range inner.Items {
			look(item)
		}
	}
	if !r.skips(v.Name) {
		look(v)
	}
	switch grids := r.ruleGrids(v); {
	case r.skips(v.Name):
	case r.roleBesideTimes(v.Name).isRead():
		part.name, part.role, part.grids = r.place(v), r.roleBesideTimes(v.Name), grids
	case len(grids) == 1 && r.jobDataColumns(grids[0]) != nil:
		part.role, part.grids = releaseRole, grids
	}
	if slices.ContainsFunc(part.cells, isValue) || r.skips(v.Name) {
		d.asides = append(d.asides, part)
	}
}

// ruleGrids lays out a value that may hold a rule, with a grid for each of its matrices. It returns none for any other shape.
func (r valueReader) ruleGrids(v value) (grids []*grid) {
	tables := []value{v}
	if v.Depth == 3 && !v.All(value.IsRecord) || v.Depth == 3 && v.IsRecord() {
		tables = v.Items
	}
	for _, t := range tables {
		g, err := r.gridOf(t)
		if err != nil {
			return nil
		}
		grids = append(grids, g)
	}
	return grids
}

// joinRows makes one table of lists that are each a job or a machine, such as M1 = [...] and M2 = [...].
func (r valueReader) joinRows(c counts, tables []value) []value {
	var rows, others []value
	for _, t := range tables {
		role := r.roleBesideTimes(t.Name)
		oneOfMany := t.Name == "" || hasDigit(t.Name) && !role.leftOut() || role == noRole || role == toolRole
		flat := t.Kind == nested.List && t.Depth == 1 && (len(t.Items) != c.jobs*c.machines || min(c.jobs, c.machines) < 2)
		if oneOfMany && (flat || t.IsRecord() && len(tables) > 1 || t.Kind == nested.List && t.All(value.IsPair)) {
			rows = append(rows, t)
		} else {
			others = append(others, t)
		}
	}
	isRoutes := func(t value) bool {
		return t.Depth == 2 && t.All(func(pair value) bool { return isPermutation(pair.Texts()) })
	}
	if len(rows) == 0 || len(rows) == 1 && (!hasDigit(rows[0].Name) || r.role(rows[0].Name) != jobRole) || len(rows) == 2 && slices.ContainsFunc(rows, isRoutes) ||
		slices.ContainsFunc(rows, func(t value) bool { return t.Depth != rows[0].Depth || t.Kind != rows[0].Kind }) {
		return tables
	}
	kind := nested.Record
	if rows[0].Name == "" {
		kind = nested.List
	}
	if slices.ContainsFunc(others, func(t value) bool { return t.Depth > 1 && !r.role(t.Name).leftOut() }) && !isSeries(nested.Container(kind, 0, rows).Keys()) {
		return tables
	}
	return append([]value{nested.Container(kind, rows[0].Line, rows)}, others...)
}
