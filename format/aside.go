package format

import (
	"cmp"

	"github.com/shopgap/shopgap/internal/data/table"
)

// aside is a part of a file that holds no durations.
type aside struct {
	// name is the part's heading, and its place.
	name cell
	// what is "column", "row", "table", "sheet" or "field".
	what  string
	role  role
	cells []string
	// skip is the value of --skip that leaves it out.
	skip string
	// A part that may hold a rule has its cells beside the durations, or else its own grids.
	beside []cell
	grids  []*grid
}

// leaveOutPart names a part in a warning, unless it holds a rule: that is kept for addRules, or refused if it changes the optimum.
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

// leaveOut accounts for a row or a column of a grid. One that only numbers the others needs no warning.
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
