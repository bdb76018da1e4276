package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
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

// clock writes seconds in their two largest units.
func clock(seconds float64) string {
	switch s := int64(math.Ceil(seconds)); {
	case s < 60:
		return fmt.Sprintf("%d s", s)
	case s < 3600:
		return fmt.Sprintf("%d min %d s", s/60, s%60)
	default:
		return fmt.Sprintf("%d h %d min", s/3600, s/60%60)
	}
}

// roughly gives a time to two digits, in a unit that suits it.
func roughly(seconds float64) string {
	amount, unit := seconds, "s"
	for _, larger := range []struct {
		name    string
		seconds float64
	}{{"min", 60}, {"h", 3600}, {"days", 86400}, {"years", 365.25 * 86400}} {
		if seconds >= 2*larger.seconds {
			amount, unit = seconds/larger.seconds, larger.name
		}
	}
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", max(amount, 0.01)), 64) // it has just been printed
	return fmt.Sprintf("%.6g %s", rounded, unit)
}

func provedBy(name string, basis shop.Basis) string {
	return "proved by " + experiment.Bound{By: name, Basis: basis}.Source()
}
