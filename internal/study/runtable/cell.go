package runtable

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"

	"github.com/shopgap/shopgap/internal/data/table"
)

// bare takes off what Markdown and papers put around a cell to stress it, such as the star of an optimum.
func bare(cell string) string {
	if strings.HasPrefix(cell, "`") && strings.HasSuffix(cell, "`") || strings.HasPrefix(cell, "**") && strings.HasSuffix(cell, "**") {
		return strings.Trim(cell, "*`")
	}
	if number := strings.Trim(cell, "*^† "); number != cell && table.LooksNumeric(number) {
		return number
	}
	return cell
}

func isNumber(cell string) bool { return table.LooksNumeric(bare(cell)) }

// isWords knows a text without digits, which no instance of a benchmark has for a name.
func isWords(cell string) bool { return cell != "" && !strings.ContainsFunc(cell, unicode.IsDigit) }

var missingMarks = []string{
	"", "-", "--", "---", "–", "—", "/", "?", "na", "n/a", "n.a.", "#n/a", "nan", "none", "null", "nil", "inf", "infinity", "∞", "-1", "-1.0",
	"timeout", "time out", "tle", "oom", "fail", "failed", "error", "no solution", "infeasible", "unknown",
}

// isMissing knows the ways to say that there is no value.
func isMissing(cell string) bool {
	return len(cell) < 12 && slices.Contains(missingMarks, strings.ToLower(cell))
}

// number returns a cell as ParseFloat takes it, or "" if it has no value.
func (s *sheet) number(row table.Row, column int) (string, error) {
	return s.numberIn(row.Cell(column), row, column)
}

func (s *sheet) numberIn(text string, row table.Row, column int) (string, error) {
	if isMissing(text) {
		return "", nil
	}
	number, err := s.Number(bare(text))
	if err == nil && strings.HasPrefix(number, "-") {
		err = fmt.Errorf("found %s, expected a number from 0", table.Excerpt(text))
	}
	if value, _ := strconv.ParseFloat(number, 64); math.IsInf(value, 0) {
		err = fmt.Errorf("found %s, which is too large", table.Excerpt(text))
	}
	if err != nil {
		return "", s.fail(row, column, "%s: %v", s.head.Cell(column), err)
	}
	return number, nil
}

var thousandsPattern = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)

// pointed reports whether the point in a number such as 1.278 may be a thousands separator.
func (s *sheet) pointed(number string) bool {
	return s.Decimal == 0 && strings.Contains(number, ".") && thousandsPattern.MatchString(number)
}

var clockPattern = regexp.MustCompile(`^(\d+):(\d\d):(\d\d(?:\.\d+)?)$`)

// seconds reads a time in the unit of its heading, or in its own, as in "250 ms" and "0:01:30". It is NaN if there is none.
func (s *sheet) seconds(row table.Row, column int) (float64, error) {
	cell := row.Cell(column)
	if strings.Contains(cell, ":") || !isNumber(cell) && !isMissing(cell) {
		// A limit that was reached is written ">3600", and a time too short to show "<0.01".
		limit := strings.TrimLeft(cell, "<>≤≥ ")
		own, err := time.ParseDuration(strings.NewReplacer(" ", "", "min", "m", "sec", "s").Replace(clockPattern.ReplaceAllString(cell, "${1}h${2}m${3}s")))
		switch {
		case err == nil && own >= 0:
			return own.Seconds(), nil
		case isNumber(limit):
			cell = limit
		}
	}
	number, err := s.numberIn(cell, row, column)
	if number == "" {
		return math.NaN(), err
	}
	value, _ := strconv.ParseFloat(number, 64)
	if unit := s.columns[column].unit; unit < time.Second {
		return value / float64(time.Second/unit), nil
	}
	return min(value*s.columns[column].unit.Seconds(), math.MaxFloat64), nil
}

// bufferSize brings a cell into the spelling of --buffer.
func bufferSize(cell string) string {
	cell = strings.ToLower(strings.ReplaceAll(width.Fold.String(cell), " %", "%"))
	switch cell {
	case "∞", "infinite", "infinity", "unlimited":
		return "inf"
	case "blocking":
		return "0"
	}
	// Data frames write 2.0 in a column that also holds inf.
	cell = strings.TrimSuffix(cell, ".0")
	return strings.Join(strings.FieldsFunc(cell, func(r rune) bool { return r == ',' || r == ' ' || r == ';' || r == '/' }), ",")
}
