package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/nested"
	"github.com/shopgap/shopgap/internal/data/table"
)

// gridOf lays a list or a record out as a grid, under its name.
func (r valueReader) gridOf(v value) (*grid, error) {
	g := &grid{sheet: r.sheet, plain: true}
	if v.Name != "" {
		g.titles = []table.Row{{Line: v.Line, Cells: []string{v.Name}}}
		r.useRows(g.titles...)
	}
	if key := table.Key(v.Name); key == "jobs" || key == "machines" {
		g.rowsAre = key
	}
	var err error
	switch {
	case v.All(value.IsRecord) || slices.ContainsFunc(v.Items, func(job value) bool { return job.All(value.IsRecord) }):
		err = r.addRecords(g, v)
	case v.IsRecord() && v.Depth == 1:
		g.header, g.rows = table.Row{Line: v.Line, Cells: v.Keys()}, []table.Row{{Line: v.Line, Cells: v.Texts()}}
	case v.Depth == 1:
		g.rows = []table.Row{{Line: v.Line, Cells: v.Texts()}} // which a matrix cuts by --rows
	default:
		g.named = v.IsRecord()
		err = r.addLists(g, v)
		if len(g.rows) > 1 && isValueless(g.rows[0]) && !isValueless(g.rows[1]) {
			g.header, g.rows = g.rows[0], g.rows[1:]
		}
	}
	if err != nil || len(g.rows) == 0 {
		return nil, cmp.Or(err, r.place(v).errorf("found empty lists, expected durations"))
	}
	for k, row := range g.rows {
		for len(row.Cells) > 0 && row.Cells[len(row.Cells)-1] == "" {
			row.Cells = row.Cells[:len(row.Cells)-1]
		}
		if len(row.Cells) == 0 {
			return nil, r.sheet.Errorf(row.Line, -1, "found an empty list, expected durations")
		}
		g.rows[k] = row
	}
	g.measure()
	g.left, g.right = 0, max(g.right, len(g.header.Cells))
	if g.right > table.MaxCells/len(g.rows) {
		return nil, r.place(v).errorf("the table has more than the limit of %d cells", table.MaxCells)
	}
	return g, nil
}

// addLists makes a row of each inner list, and one cell of each pair in that.
func (r valueReader) addLists(g *grid, v value) error {
	for _, row := range v.Items {
		if row.Kind != nested.List {
			return r.place(row).errorf("found %s among lists, expected a list", table.Excerpt(cmp.Or(row.Text, row.Name)))
		}
		var cells []string
		if g.named {
			cells = append(cells, row.Name)
		}
		for _, item := range row.Items {
			for len(item.Items) == 1 {
				item = item.Items[0] // the only choice
			}
			switch {
			case item.Kind == nested.ScalarKind:
				cells = append(cells, item.Text)
			case item.Depth == 2 && item.All(value.IsPair):
				var options []string
				for _, pair := range item.Items {
					options = append(options, pairCell(pair))
				}
				cells = append(cells, strings.Join(options, "|"))
				g.hasOptions = true
			case item.Depth > 1 || strings.HasPrefix(table.Key(v.Name), "machine"):
				return r.place(item).errorf("found a list of choices for an operation, which means %s", flexibleShop)
			case !item.IsPair():
				return r.place(item).errorf("found a list of %d values, expected a machine and a duration; if it is a time for each machine, this is %s", len(item.Items), flexibleShop)
			default:
				cells = append(cells, pairCell(item))
			}
		}
		g.rows = append(g.rows, table.Row{Line: row.Line, Cells: cells})
	}
	return nil
}

func pairCell(pair value) string { return "(" + pair.Items[0].Text + ":" + pair.Items[1].Text + ")" }

// recordTable collects rows whose cells come with their headings.
type recordTable struct {
	*grid
	columns map[string]int
	// A job's fields count again in each of its rows.
	cells, bytes int
}

func (t *recordTable) add(line int, fields []value) error {
	var cells []string
	for _, field := range fields {
		column, known := t.columns[field.Name]
		if !known {
			column = len(t.columns)
			t.columns[field.Name], t.header.Cells = column, append(t.header.Cells, field.Name)
		}
		cells = append(cells, make([]string, max(0, column+1-len(cells)))...)
		if cells[column] != "" {
			return t.sheet.Errorf(line, -1, "found %s for both a job and its operation, expected it once", table.Excerpt(field.Name))
		}
		cells[column], t.bytes = field.Text, t.bytes+len(field.Text)+len(field.Name)
	}
	t.cells += len(cells)
	if t.cells > table.MaxCells || t.bytes > table.MaxBytes {
		return t.sheet.Errorf(line, -1, "the table has more than the limit of %d cells, or of %d MiB", table.MaxCells, table.MaxBytes>>20)
	}
	t.rows = append(t.rows, table.Row{Line: line, Cells: cells})
	return nil
}

// addRecords makes a row of each record, or of each operation inside it.
func (r valueReader) addRecords(g *grid, v value) error {
	t := recordTable{grid: g, columns: map[string]int{}}
	g.header.Line = v.Line
	outer, inner := "job", "machine"
	if r.role(v.Name) == machineRole {
		outer, inner = inner, outer
	}
	names := r.recordNames(v, outer)
	for k, job := range v.Items {
		fields, lists := r.splitRecord(job)
		operations, err := r.operationsOf(lists, inner)
		switch {
		case err != nil:
			return err
		case len(lists) > 0:
			fields = slices.DeleteFunc(fields, func(field value) bool { return field.Text == names[k] && r.namesRecord(field) })
			for f := range fields {
				fields[f].Name = outer + " " + fields[f].Name
			}
			fields = slices.Insert(fields, 0, value{Name: outer, Text: names[k]})
		case v.IsRecord():
			fields, g.named = slices.Insert(fields, 0, value{Text: job.Name}), true
			if !slices.Equal(job.Keys(), v.Items[0].Keys()) {
				return r.place(job).errorf("found other fields than in the first record, or in another order; for a route, expected a list")
			}
		}
		for _, operation := range operations {
			if err := t.add(cmp.Or(operation.Line, job.Line), slices.Concat(fields[:min(len(fields), 1)], operation.Items, fields[min(len(fields), 1):])); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r valueReader) namesRecord(field value) bool {
	role := r.role(field.Name)
	return field.Kind == nested.ScalarKind && (role == idRole || role == jobRole || role == machineRole && r.meaning(field.Name).has(idRole) || strings.HasSuffix(table.Key(field.Name), " name") && !role.leftOut())
}

// recordNames takes the records' keys, or else their first field of names, if that tells them apart.
func (r valueReader) recordNames(v value, what string) []string {
	names := v.Keys()
	for k, job := range v.Items {
		if at := slices.IndexFunc(job.Items, r.namesRecord); at >= 0 && !v.IsRecord() && job.IsRecord() {
			names[k] = job.Items[at].Text
		}
	}
	keys := make([]string, len(names))
	for k, name := range names {
		keys[k] = nameKey(name)
	}
	if slices.Contains(names, "") || hasRepeats(keys) {
		for k := range names {
			names[k] = defaultName(what, k)
		}
	}
	return names
}

func defaultName(what string, index int) string {
	return strings.ToUpper(what[:1]) + strconv.Itoa(index+1)
}

// splitRecord parts the single fields of a job from its lists of operations. A list of other data becomes one field.
func (r valueReader) splitRecord(job value) (fields, lists []value) {
	if job.Kind != nested.Record {
		return nil, []value{job}
	}
	for _, member := range job.Items {
		switch role := r.role(member.Name); {
		case member.Kind == nested.ScalarKind:
			fields = append(fields, member)
		case role.leftOut() || len(member.Items) == 0 || role == noRole && member.Depth == 1 && job.Depth > 2:
			fields = append(fields, value{Name: member.Name, Text: strings.Join(slices.Compact(member.Texts()), " ")})
		default:
			lists = append(lists, member)
		}
	}
	return fields, lists
}

// operationsOf reads a job's lists side by side, and returns a flat record for each operation.
// Where they give only times, the inner heading numbers those. Without lists, there is one empty record.
func (r valueReader) operationsOf(lists []value, inner string) ([]value, error) {
	if len(lists) == 0 {
		return []value{{}}, nil
	}
	operations := make([]value, len(lists[0].Items))
	for _, l := range lists {
		if len(l.Items) != len(operations) || len(lists) > 1 && l.IsRecord() {
			return nil, r.place(l).errorf("found %s beside %s, expected lists with an item for each operation; if it is no part of the shop, give --skip %s",
				table.Excerpt(l.Name), table.Excerpt(lists[0].Name), flagValue(inList(l.Name)))
		}
		for k, item := range l.Items {
			fields := []value{item.Named(l.Name)}
			switch {
			case item.IsPair():
				fields = []value{item.Items[0].Named("machine"), item.Items[1].Named("time")}
			case item.IsRecord():
				fields = item.Items
			case r.role(l.Name) == routeRole:
				fields[0].Name = "machine"
			case len(lists) == 1 && item.Kind == nested.ScalarKind && r.role(l.Name) != machineRole:
				fields = []value{{Name: inner, Text: cmp.Or(item.Name, defaultName(inner, k))}, item.Named("time")}
			}
			flat, err := r.flatten(operations[k].Items, fields)
			if err != nil {
				return nil, err
			}
			operations[k] = value{Items: flat, Line: item.Line}
		}
	}
	return operations, nil
}

// flatten appends an operation's fields as scalars. It refuses a choice of machines.
func (r valueReader) flatten(flat, fields []value) ([]value, error) {
	for _, field := range fields {
		for field.Kind == nested.List && len(field.Items) == 1 {
			field = field.Items[0].Named(field.Name)
		}
		role := r.role(field.Name)
		switch numbers := field.All(func(item value) bool { return isTime(item.Text) }); {
		case field.Kind == nested.ScalarKind:
			flat = append(flat, field)
		case field.IsRecord() && field.Depth == 1 && (!numbers || role == noRole || role == parallelRole):
			flat = append(flat, field.Items...)
		case len(field.Items) > 1 && !r.skips(field.Name) && (field.Depth > 1 || role == machineRole || role == timeRole || role == parallelRole):
			return nil, r.place(field).errorf("found a list of choices for an operation, which means %s", flexibleShop)
		default:
			flat = append(flat, value{Name: field.Name, Text: strings.Join(field.Texts(), " ")})
		}
	}
	return flat, nil
}
