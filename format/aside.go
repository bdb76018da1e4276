package format

import (
	"cmp"

	"github.com/shopgap/shopgap/internal/data/table"
)

// aside is a part of a file that holds no durations, such as a column of due dates or a sheet of notes.
// Its role decides whether it is read as a rule, left out with a warning, or refused.
type aside struct {
	// name is the part's heading, and its place.
	name cell
	// what is "column", "row", "table", "sheet" or "field".
	what  string
	role  role
	cells []string
	// skip is the value of --skip that leaves the part out.
	skip string
	// For a part that may hold a rule, beside has its cells if it is a row or column next to the
	// durations, and grids has its data if it stands by itself.
	beside []cell
	grids  []*grid
}

// leaveOutPart deals with a part that the layout does not read. Dates, weights, setups, stages and factories
// are kept for later. Other data is refused if it changes the optimum, and is otherwise named in a warning.
func (r *reader) leaveOutPart(part aside) {
	idle := part.role == setupRole && part.beside != nil && isNeutral(part.role, part.cells)
	if part.role.isRead() && len(part.beside)+len(part.grids) > 0 && !idle {
		r.parts = append(r.parts, part)
		return
	}
	if !r.skips(part.skip) && !isNeutral(part.role, part.cells) && r.takeStagesOrFactories(part) {
		return
	}
	if part.role.changesOptimum() && !isNeutral(part.role, part.cells) {
		r.fail(refuse(part.name, part.role, part.skip))
	}
	if r.skips(part.skip) {
		r.skipped[table.Key(part.skip)] = true
	}
	advice := ""
	if part.role == ruleRole {
		advice = "; such a rule comes from --buffer or --no-wait-jobs"
	}
	r.warnf(part.name.sheet, max(1, part.name.line), part.name.column, "the %s %s is left out%s", part.what, table.Excerpt(part.name.text), advice)
}

// leaveOut is leaveOutPart for a row or a column of a grid. If it is empty or only counts 1, 2, 3, there is no warning.
func (r *reader) leaveOut(heading cell, what string, cells []cell) {
	r.use(heading)
	r.use(cells...)
	texts, role := cellTexts(cells), r.roleAt(heading)
	switch idle := len(filled(texts)) == 0 || role == instanceRole || (heading.text == "" && role == noRole || role == idRole) && isNumbering(texts); {
	case idle && !r.skips(heading.text):
	case heading.text == "" && !role.isRead():
		r.warnf(heading.sheet, cmp.Or(heading.line, cells[0].line), heading.column, "the %s without a name that begins with %s is left out", what, table.Excerpt(filled(texts)[0]))
	default:
		r.leaveOutPart(aside{name: heading, what: what, role: role, cells: texts, skip: heading.text, beside: cells})
	}
}
