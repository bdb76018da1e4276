package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// printable escapes whatever could steer a terminal, so that users' text stays text.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if r == '\n' || r == '\t' || unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return out.String()
}

// word quotes a name that would not read as one word in a list.
func word(name string) string {
	if quoted := strconv.Quote(name); len(quoted) != len(name)+2 || strings.ContainsFunc(name, unicode.IsSpace) {
		return quoted
	}
	return name
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// percent rounds a gap up, so that only a closed gap reads as zero.
func percent(gap float64) string {
	if gap == 0 {
		return "0 %"
	}
	return fmt.Sprintf("%.2f %%", max(1, math.Ceil(gap*1e4-1e-9))/100)
}

// nameList shows the first hundred names.
func nameList(names []string) string {
	const most = 100
	var words []string
	for _, name := range names[:min(most, len(names))] {
		words = append(words, word(name))
	}
	if len(names) > most {
		words = append(words, fmt.Sprintf("and %d more; see --json or --output", len(names)-most))
	}
	return strings.Join(words, " ")
}

// labelled is text in two columns.
type labelled struct{ strings.Builder }

// row indents the further lines of a value.
func (l *labelled) row(label, format string, args ...any) {
	const width = 13
	value := strings.ReplaceAll(printable(fmt.Sprintf(format, args...)), "\n", "\n"+strings.Repeat(" ", width))
	fmt.Fprintf(&l.Builder, "%-*s %s\n", width-1, label, value)
}
