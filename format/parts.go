package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// separate sets aside the grids that are no part of an instance, and makes an instance of
// each table if there are several.
func (r *reader) separate(d *unreadInstance) []*unreadInstance {
	if len(d.grids) < 2 || d.grids[1].headed("before") >= 0 {
		return []*unreadInstance{d}
	}
	grids := d.grids
	d.grids = nil
	for k, g := range grids {
		switch heading, role := r.topic(g); {
		case k > 0 && (role == noRole || role == toolRole || role == machineRole && hasDigit(heading)) && d.continuesSetups(grids[k-1], g):
			last := &d.asides[len(d.asides)-1]
			last.grids = append(last.grids, g)
			r.useRows(g.titles...)
		case k > 0 && role >= extraRole && role <= weightRole && !d.counts.given() && !r.skips(heading) && g.continues(grids[k-1]):
			d.grids = append(d.grids, g) // perhaps more jobs, under a line such as "Priority orders"
		case !role.leftOut() || k == 0 && !g.plain && role < parallelRole && !r.skips(heading) && len(g.rows) > 1 && g.right-g.left > 2 && r.jobDataColumns(g) == nil:
			d.grids = append(d.grids, g)
		default:
			d.asides = append(d.asides, r.gridAside(g, heading, role, grids[len(grids)-1].lastLine()))
		}
	}
	if len(d.grids) < 2 || d.err != nil || d.counts.given() || r.routesAmong(d.grids) >= 0 || r.areLevels(d.grids) ||
		slices.ContainsFunc(d.grids, func(g *grid) bool { return !g.hasHeader() && len(g.titles) == 0 || len(g.rows) < 2 || r.interrupts(g) }) {
		return []*unreadInstance{d}
	}
	all, text := make([]*unreadInstance, len(d.grids)), d.text
	for k, g := range d.grids {
		all[k] = &unreadInstance{sheet: d.sheet, prose: g.titles, grids: []*grid{g}, asides: d.asides}
		// Each table answers for the text from its titles to the next table's.
		for len(text) > 0 && (k+1 == len(d.grids) || text[0].Line < d.grids[k+1].firstLine()) {
			all[k].text, text = append(all[k].text, text[0]), text[1:]
		}
		if len(g.titles) > 0 {
			all[k].name = g.heading()
			r.useRows(g.titles[len(g.titles)-1])
		}
	}
	return all
}

// continues reports whether a grid's rows look like more of those above.
func (g *grid) continues(above *grid) bool {
	return !g.plain && !g.hasHeader() && (slices.ContainsFunc(g.rows[0].Cells, isOperation) || g.right == above.right && g.right-g.left > 2 && g.isText(g.left))
}

// continuesSetups reports whether a grid is the next machine's matrix of setups, after the grid above it.
func (d *unreadInstance) continuesSetups(above, g *grid) bool {
	if len(d.asides) == 0 || g.plain {
		return false
	}
	last := d.asides[len(d.asides)-1]
	return last.role == setupRole && slices.Contains(last.grids, above) && len(g.rows) == len(above.rows) && g.right-g.left == above.right-above.left &&
		(len(d.grids) > 0 || hasDigit(g.heading()))
}

// gridAside sets a whole grid aside, with its titles.
func (r *reader) gridAside(g *grid, heading string, of role, lastLine int) aside {
	r.useRows(g.titles...)
	part := aside{name: wholeRow(g.sheet, g.rows[0].Line, heading), what: "table", role: of, skip: heading, grids: []*grid{g}}
	if of >= setupRole && !g.plain {
		part.skip = lineRange(g.firstLine(), lastLine) // each machine may have a table
	}
	for _, row := range g.rows {
		if g.right-g.left == 2 && g.hasHeader() {
			part.cells = append(part.cells, row.Cell(g.right-1))
		} else {
			part.cells = append(part.cells, row.Cells[g.left:]...)
		}
	}
	return part
}

// topic says what a grid beside others holds, by its titles or by its one column of values.
func (r *reader) topic(g *grid) (string, role) {
	if name := g.header.Cell(g.right - 1); g.right-g.left == 2 {
		role := r.role(name)
		if strings.EqualFold(name, "machines") && r.role(g.header.Cell(g.left)) == machineRole {
			role = parallelRole
		}
		if role.leftOut() {
			return name, role
		}
	}
	if columns := r.jobDataColumns(g); columns != nil && !r.skips(g.heading()) {
		return g.header.Cells[columns[0]], r.roleBesideTimes(g.header.Cells[columns[0]])
	}
	if columns := r.pairColumns(g); columns != nil && r.role(g.header.Cells[columns[2]]) == setupRole && !r.skips(g.heading()) {
		return g.header.Cells[columns[2]], setupRole
	}
	if len(g.titles) == 0 {
		return "", noRole
	}
	// Ruiz writes "SSD", and then a machine's name.
	if first := rowText(g.titles[0]); r.role(first) == setupRole {
		return first, setupRole
	}
	if r.meaning(g.heading()).has(jobRole) && r.role(g.heading()) == parallelRole {
		return "", noRole // number of jobs, number of machines
	}
	return g.heading(), r.roleBesideTimes(g.heading())
}

// interrupts reports whether the text above a grid is more likely a row without its numbers.
func (r *reader) interrupts(g *grid) bool {
	if g.hasHeader() {
		return g.err != nil
	}
	return !hasDigit(g.heading()) || g.isText(g.left) && stem(g.heading()) == stem(g.rows[0].Cell(g.left))
}

// joinSheets drops the sheets of notes, and joins a sheet of times with a sheet of routes.
// Any other sheet is an instance of its own.
func (r *reader) joinSheets(found []*unreadInstance) []*unreadInstance {
	var kept []*unreadInstance
	var asides []aside
	for _, d := range found {
		switch part := r.sheetAside(d); {
		case d.err == nil && len(d.grids) == 0 && len(d.asides) > 0:
			asides = append(asides, d.asides...) // each of its tables has a title that sets it aside
		case d.err == nil && len(d.grids) == 0:
			if last := d.sheet.Rows[len(d.sheet.Rows)-1]; part.role == routeRole || part.role == machineRole || r.skips(part.skip) ||
				len(d.sheet.Rows) > 1 && len(filled(last.Cells)) > 1 || slices.ContainsFunc(d.sheet.Rows, func(row table.Row) bool { return !isValueless(row) }) {
				part.role = noRole
				asides = append(asides, part)
			}
		case r.Instance != "" && r.Instance == d.sheet.Name:
			kept = append(kept, d)
		case part.role == setupRole && len(asides) > 0 && asides[len(asides)-1].name.sheet == d.sheet:
			last := &asides[len(asides)-1] // its titled tables were taken for instances
			last.grids = append(slices.Clip(last.grids), part.grids...)
		case part.role.leftOut() || d.err == nil && isNotes(d):
			asides = append(asides, part)
		default:
			kept = append(kept, d)
		}
	}
	if len(kept) == 0 {
		kept, asides = slices.DeleteFunc(slices.Clone(found), func(d *unreadInstance) bool { return len(d.grids) == 0 }), nil
	}
	if len(kept) == 0 {
		return found[:1]
	}
	kept = r.joinParts(kept)
	// Those that hold a rule come first, since only so many can be shown.
	slices.SortStableFunc(asides, func(a, b aside) int { return cmp.Compare(b.role, a.role) })
	shown := maxWarnings + 1 + len(slices.DeleteFunc(slices.Clone(asides), func(part aside) bool { return part.role < dueRole }))
	for _, d := range kept {
		d.asides = slices.Concat(d.asides, asides[:min(len(asides), shown)])
		if len(kept) > 1 {
			d.name = cmp.Or(d.name, d.sheet.Name)
		}
	}
	return kept
}

// sheetAside says what a sheet holds, in case it is set aside. Once --instance has picked a sheet, another
// sheet with unsupported data, such as transport times, only gives a warning.
func (r *reader) sheetAside(d *unreadInstance) aside {
	name := d.sheet.Name
	part := aside{name: wholeRow(d.sheet, d.sheet.Rows[0].Line, name), what: "sheet", role: r.role(name), skip: name}
	if len(d.grids) == 1 && !r.skips(name) {
		g := d.grids[0]
		if _, of := r.topic(g); of.leftOut() && (g.right-g.left == 2 || of.isRead() && len(g.titles) == 0 && part.role != transportRole) {
			part.role, part.cells = of, g.column(g.right-1)
		}
	}
	part.grids = d.grids
	for _, inner := range d.asides {
		part.grids = append(slices.Clip(part.grids), inner.grids...)
	}
	slices.SortStableFunc(part.grids, func(a, b *grid) int { return a.rows[0].Line - b.rows[0].Line })
	if r.Instance != "" && !part.role.isRead() {
		part.role = min(part.role, extraRole)
	}
	return part
}

// joinParts makes one instance of sheets that hold the times and the routes, or the levels.
func (r *reader) joinParts(found []*unreadInstance) []*unreadInstance {
	joined := unreadInstance{sheet: found[0].sheet, counts: found[0].counts, prose: found[0].prose}
	for _, d := range found {
		joined.grids, joined.text = append(joined.grids, d.grids...), append(joined.text, d.text...)
		joined.asides, joined.err = append(joined.asides, d.asides...), cmp.Or(joined.err, d.err)
	}
	if len(joined.grids) != len(found) {
		return found
	}
	// A sheet of routes is no instance, so the sheets beside it are no choice of instances either.
	if len(found) > 2 && r.Instance == "" && slices.ContainsFunc(joined.grids[:2], looksLikeRoutes) && r.routesAmong(joined.grids[:2]) >= 0 && !slices.ContainsFunc(joined.grids[2:], looksLikeRoutes) {
		joined.err = cmp.Or(joined.err, r.strayGrid(&joined))
	} else if r.routesAmong(joined.grids) < 0 && !r.areLevels(joined.grids) {
		return found
	}
	return []*unreadInstance{&joined}
}

// isNotes knows a sheet with a few stray numbers.
func isNotes(d *unreadInstance) bool {
	return !slices.ContainsFunc(d.grids, func(g *grid) bool {
		return g.right-g.left > 2 && len(g.rows) > 1 || g.hasHeader() && g.right-g.left > 2 || len(g.rows) > 1 && !g.isText(g.left)
	})
}

// splitByInstanceColumn makes an instance for each value in a column "Instance".
func (r *reader) splitByInstanceColumn(d *unreadInstance) []*unreadInstance {
	if len(d.grids) != 1 || d.err != nil {
		return []*unreadInstance{d}
	}
	g := d.grids[0]
	column := firstColumn(r.columnsByRole(g)[instanceRole])
	if column < 0 {
		return []*unreadInstance{d}
	}
	r.use(g.columnCells(column)...)
	groups, err := groupRows(g, column)
	d.err = err
	if err != nil {
		return []*unreadInstance{d}
	}
	all := make([]*unreadInstance, len(groups))
	for k, rows := range groups {
		part, one := *d, *g
		one.rows, part.name, part.grids = rows, rows[0].Cell(column), []*grid{&one}
		all[k] = &part
	}
	return all
}
