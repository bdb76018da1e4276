package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// mapRoles gives the role for each key of --map that an instance has a use for.
func mapRoles() map[string]role {
	return map[string]role{"job": jobRole, "step": stepRole, "level": levelRole, "machine": machineRole, "time": timeRole, "route": routeRole, "instance": instanceRole}
}

// mapped returns the column that --map gives for a key, or -1.
func (r *reader) mapped(g *grid, key string) int {
	header := g.header.Cells
	if !g.hasHeader() && len(r.mapping) > 0 {
		header = make([]string, g.right)
	}
	return r.mapping.Column(key, header)
}

// checkMap refuses a --map that names a column which the instance lacks. Under MapIsShared it drops the whole map instead.
func (r *reader) checkMap(d *unreadInstance) error {
	r.mapping, _ = table.ParseMap(r.Map) // Options.validate has reported any error
	g := d.grids[0]
	for _, m := range r.mapping {
		if r.mappedRules[table.Key(m.Heading)] != noRole {
			continue // it may stand in another table, so checkMappedRules looks later
		}
		_, ours := mapRoles()[m.Key]
		found := ours && r.mapped(g, m.Key) >= 0
		switch {
		case r.MapIsShared && (ours && !found || !ours && !g.hasHeader() || isDigits(m.Heading) && r.mapping.Heading("time") == ""):
			r.mapping = nil
			return nil
		case found || r.MapIsShared:
		case !ours:
			return g.errorf("--map has the key %s, expected job, step, level, machine, time, route, instance, release, due, weight or setup", m.Key)
		case g.hasHeader():
			return g.sheet.Errorf(g.header.Line, -1, "--map has %s, expected one of the headings %s", table.Excerpt(m.Heading), table.Excerpt(strings.Join(filled(g.header.Cells), ", ")))
		default:
			return g.errorf("--map has %s, expected a column from 1 to %d, since the table has no headings", table.Excerpt(m.Heading), g.right)
		}
	}
	return nil
}

func (r *reader) checkMappedRules(d *unreadInstance) error {
	for _, m := range r.mapping {
		if of := r.mappedRules[table.Key(m.Heading)]; of != noRole && !r.given[of] {
			return d.grids[0].errorf("--map has %s, expected a column with %s as plain numbers", table.Excerpt(m.Heading), of.plural())
		}
	}
	return nil
}

// columnsByRole groups the columns by the roles of their headings. A column that --map names comes first in its group.
func (r *reader) columnsByRole(g *grid) map[role][]int {
	columns, given := map[role][]int{}, map[int]bool{}
	for key, of := range mapRoles() {
		if column := r.mapped(g, key); column >= 0 {
			columns[of], given[column] = []int{column}, true
		}
	}
	for column, heading := range g.header.Cells {
		if of := r.role(heading); !given[column] && labelNumber(heading) < 0 && (len(heading) > 1 || heading != "" && g.right-g.left < 6) {
			columns[of] = append(columns[of], column)
		}
	}
	return columns
}

func firstColumn(lists ...[]int) int {
	return append(slices.Concat(lists...), -1)[0]
}

// labelColumn returns the column that names the rows, among those that may accepts, or -1. It prefers a
// column headed "Job", then a column of text, then a column headed "No.".
func (r *reader) labelColumn(g *grid, may func(column int) bool) int {
	if column := max(r.mapped(g, "job"), r.mapped(g, "machine")); column >= 0 && may(column) {
		return column
	}
	if g.named {
		return g.left
	}
	const nearEdge = 6
	best, bestRank := -1, 0
	for column := g.left; column < g.right; column++ {
		heading := g.header.Cell(column)
		if column >= g.left+nearEdge && column < g.right-nearEdge || !may(column) || !g.hasHeader() && column != g.left && column != g.right-1 || hasDigit(heading) && r.role(heading) != idRole ||
			len(heading) == 1 && column != g.left && !g.isText(column) {
			continue
		}
		rank, role, text := 0, r.role(heading), g.isText(column)
		axis := role == jobRole || role == machineRole || role == cornerRole || role == stepRole && column == g.left
		switch {
		case len(filled(g.column(column))) == 0 || role == routeRole || role == instanceRole || role.leftOut() && (column != g.left || !text):
		case axis && text:
			rank = 5
		case axis && r.isOnlyAxisWord(g, column):
			rank = 4
		case text && (column == g.left || role == idRole || heading == ""):
			rank = 3
		case role == idRole && heading != "" || g.hasHeader() && heading == "" && column == g.left:
			rank = 2
		case text:
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = column, rank
		}
	}
	return best
}

// isOnlyAxisWord tells the corner in "Job, M1, M2" from the first column of "Job A, Job B".
func (r *reader) isOnlyAxisWord(g *grid, column int) bool {
	heading := g.header.Cell(column)
	words, own := strings.Fields(table.Key(heading)), r.role(heading)
	if last := words[len(words)-1]; len(words) == 1 || own == cornerRole || len(last) > 1 && r.role(last) == idRole {
		return true
	}
	return countsUp(g.column(column)) >= 0 && countCells(g.header.Cells, func(cell string) bool { return r.role(cell) == own }) == 1
}

// leaveOutColumns accounts for the columns that a layout has no use for, and returns them.
func (r *reader) leaveOutColumns(g *grid, unused func(column int) bool) map[int]bool {
	skipped := map[int]bool{}
	for column := g.left; column < g.right; column++ {
		if unused(column) {
			skipped[column] = true
			r.leaveOut(g.cellAt(g.header, column), "column", g.columnCells(column))
		}
	}
	return skipped
}

// withoutTotals drops the rows of totals from a grid whose rows are jobs or operations.
func (r *reader) withoutTotals(g *grid, label int) *grid {
	kept := *g
	kept.rows = slices.DeleteFunc(slices.Clone(g.rows), func(row table.Row) bool {
		name := cmp.Or(row.Cell(label), filled(row.Cells)[0])
		if isValue(name) || !r.isSummary(name) || len(g.rows) == 1 {
			return false
		}
		r.useRows(row)
		r.warnf(g.sheet, row.Line, -1, "the row %s is left out", table.Excerpt(name))
		return true
	})
	if len(kept.rows) == 0 {
		return g
	}
	return &kept
}

// isSummary knows "Total" and "Grand total", but not a job that is called "Total care kit".
func (r *reader) isSummary(name string) bool {
	return !hasDigit(name) && r.role(name) == totalRole && !slices.ContainsFunc(strings.Fields(table.Key(name)), func(word string) bool {
		return r.role(word) == noRole && !slices.Contains([]string{"grand", "sub", "of", "per", "load", "work", "column", "row"}, word)
	})
}
