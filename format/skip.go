package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/shopgap/shopgap/internal/data/table"
)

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
