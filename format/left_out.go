package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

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
	if !r.skips(part.skip) && !isNeutral(part.role, part.cells) && r.takeCopies(part) {
		return
	}
	if part.role.isRefused() && !isNeutral(part.role, part.cells) {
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

// parseLines reads "5" and "5-8".
func parseLines(text string) (from, to int, ok bool) {
	first, last, isRange := strings.Cut(text, "-")
	if !isRange {
		last = first
	}
	return labelNumber(first), labelNumber(last), isDigits(first) && isDigits(last)
}

func lineRange(from, to int) string {
	if from == to {
		return strconv.Itoa(from)
	}
	return fmt.Sprintf("%d-%d", from, to)
}

// skippedLines returns a test for the lines that --skip names, and names them in a warning.
func (o Options) skippedLines(file string) func(line int) bool {
	var ranges [][2]int
	for _, lines := range o.Skip {
		if from, to, ok := parseLines(lines); ok {
			ranges = append(ranges, [2]int{from, to})
			o.Warn(fmt.Sprintf("%s:%s: left out because of --skip", file, lines))
		}
	}
	return func(line int) bool {
		return slices.ContainsFunc(ranges, func(lines [2]int) bool { return line >= lines[0] && line <= lines[1] })
	}
}

// withoutLines empties lines, so that the others keep their numbers.
func withoutLines(text string, skipped func(line int) bool) string {
	var kept strings.Builder
	kept.Grow(len(text))
	number := 0
	for line := range strings.Lines(text) {
		number++
		if skipped(number) {
			line = "\n"
		}
		kept.WriteString(line)
	}
	return kept.String()
}

// checkSkips refuses a name from --skip that left nothing out, since it may be misspelt.
func (r *reader) checkSkips(d *unreadInstance) error {
	for _, name := range r.Skip {
		if _, _, isLines := parseLines(name); !isLines && !r.skipped[table.Key(name)] {
			return d.grids[0].errorf("--skip has %s, expected lines such as 5-8, or the name of a column, a table, a sheet or a field", table.Excerpt(name))
		}
	}
	return nil
}

// flagValue quotes a name from the file, so that a shell takes it as one word.
func flagValue(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.,=", r)
	}) {
		return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
	}
	return name
}

// inList spells a heading so that it is one item of --skip or --map, which both ignore punctuation.
func inList(heading string) string {
	if len(heading) > 60 || strings.ContainsAny(heading, ",\"\n") {
		return table.Key(heading)
	}
	return heading
}
