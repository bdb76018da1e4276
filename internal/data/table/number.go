package table

import (
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/width"
)

// uncalculated stands for a formula whose value the workbook does not hold.
const uncalculated = "#FORMULA!"

// isClock knows a time such as 36:05:00.
func isClock(cell string) bool {
	n := len(cell)
	return n > 6 && cell[n-3] == ':' && cell[n-6] == ':' && strings.Trim(cell, "0123456789:") == ""
}

// LooksNumeric reports whether a cell is a number in some convention. A time such as 1:30:00 and a formula
// without a value count too, so that Number refuses them. Otherwise a column of them would be left out as remarks.
func LooksNumeric(cell string) bool {
	if _, plain := plainNumber(cell); plain || cell == uncalculated || isClock(cell) {
		return true
	}
	if cell == "" || cell[0] > '9' && cell[0] < 0x80 {
		return false
	}
	_, withPoint := withMark(cell, '.')
	_, withComma := withMark(cell, ',')
	return withPoint || withComma
}

// Number returns a cell as strconv.ParseFloat takes it: with a decimal point, and without
// marks between the thousands. Its error says what was found, but not where.
func (s *Sheet) Number(cell string) (string, error) {
	if whole, _ := plainNumber(cell); whole {
		return cell, nil
	}
	point, withPoint := withMark(cell, '.')
	comma, withComma := withMark(cell, ',')
	switch {
	case cell == uncalculated:
		return "", errors.New("found a formula that was never calculated; open the workbook in a spreadsheet program, recalculate and save it")
	case isClock(cell):
		return "", fmt.Errorf("found the time %s, expected a plain number, such as that of its minutes", Excerpt(cell))
	case !withPoint && !withComma:
		return "", fmt.Errorf("found %s, expected a number", Excerpt(cell))
	case !withPoint:
		return comma, nil
	case !withComma || point == comma || s.decimal == '.':
		return point, nil
	case s.decimal == ',':
		return comma, nil
	case s.Name == "" && !strings.ContainsAny(cell, ",，"):
		return point, nil // in a workbook it is a text, which the spreadsheet did not take for a number
	}
	return "", fmt.Errorf("found %s, which may be %s or %s; --decimal point or --decimal comma says which mark is the decimal one", Excerpt(cell), point, comma)
}

// decimalMarks tells which marks were seen in cells that can be read only one way.
type decimalMarks struct{ point, comma bool }

// see reports whether the cell has a point that may be either a decimal point or a mark of thousands.
func (m *decimalMarks) see(cell string) (inDoubt bool) {
	if cell == "" || cell[0] > '9' || !strings.ContainsAny(cell, ".,") {
		return false
	}
	_, withPoint := withMark(cell, '.')
	_, withComma := withMark(cell, ',')
	m.point, m.comma = m.point || withPoint && !withComma, m.comma || withComma && !withPoint
	return withPoint && withComma && !strings.Contains(cell, ",")
}

// decimal is 0 where no cell shows the mark, or where cells disagree.
func (m decimalMarks) decimal() byte {
	switch {
	case m.point == m.comma:
		return 0
	case m.point:
		return '.'
	}
	return ','
}

// settleDecimal finds the decimal mark of a text file.
func (s *Sheet) settleDecimal(options Options) {
	s.decimal = options.Decimal
	if s.decimal != 0 {
		return
	}
	var marks decimalMarks
	doubt := ""
	for _, row := range s.Rows {
		for column, cell := range row.Cells {
			if marks.see(cell) && doubt == "" {
				doubt = s.Place(row.Line, column) + ": the point in " + Excerpt(cell)
			}
		}
	}
	s.decimal = marks.decimal()
	if s.decimal == 0 && doubt != "" && (s.Separator == ';' || marks.comma) {
		options.warnf("%s is read as a decimal point; if it marks thousands, give --decimal comma", doubt)
	}
}

// withMark reads a cell whose decimal mark is given. The other mark, a space or an
// apostrophe may stand between its thousands.
func withMark(cell string, mark byte) (string, bool) {
	const longest = 400 // a float64 written out in full
	if len(cell) > longest {
		return "", false
	}
	cell = strings.TrimPrefix(strings.ReplaceAll(width.Fold.String(cell), "\u2212", "-"), "'")
	whole, fraction, decimal := strings.Cut(cell, string(mark))
	if at := strings.IndexAny(whole, ".,' "); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		lead := strings.TrimLeft(groups[0], "+-")
		if lead == "" || len(lead) > 3 || lead[0] == '0' {
			return "", false
		}
		for _, group := range groups[1:] {
			if len(group) != 3 {
				return "", false
			}
		}
		whole = strings.Join(groups, "")
		if digits, _ := plainNumber(strings.TrimLeft(whole, "+-")); !digits {
			return "", false
		}
	}
	if decimal {
		whole += "." + fraction
	}
	_, ok := plainNumber(whole)
	return whole, ok
}

// plainNumber reports whether text is only digits, and whether it is a number such as -1.5e3.
func plainNumber(text string) (whole, number bool) {
	digits := func() (count int) {
		for count < len(text) && text[count] >= '0' && text[count] <= '9' {
			count++
		}
		text = text[count:]
		return count
	}
	skip := func(a, b byte) bool {
		found := text != "" && (text[0] == a || text[0] == b)
		if found {
			text = text[1:]
		}
		return found
	}
	signed := skip('+', '-')
	count := digits()
	if text == "" {
		return count > 0 && !signed, count > 0
	}
	if skip('.', '.') {
		count += digits()
	}
	if skip('e', 'E') {
		skip('+', '-')
		if digits() == 0 {
			return false, false
		}
	}
	return false, count > 0 && text == ""
}
