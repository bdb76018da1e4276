package format

import (
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// section is the rows of one instance.
type section struct {
	name string
	rows []table.Row
}

// sections cuts a sheet where an instance begins: at OR-Library's "instance NAME", at
// Taillard's heading, at numbered titles, or at each line of counts. What stands before the first is a preamble.
func sections(sheet *table.Sheet) []section {
	for _, cut := range []func([]table.Row) []section{cutAtNames, cutAtHeadings, cutAtTitles, cutAtCounts} {
		if found := cut(sheet.Rows); len(found) > 0 {
			return found
		}
	}
	return []section{{rows: sheet.Rows}}
}

// firstText returns the start of a row that does not begin with a number, in lower case.
func firstText(row table.Row) string {
	if cell := row.Cells[0]; cell != "" && cell[0] >= '0' && cell[0] <= '9' {
		return ""
	}
	return strings.ToLower(strings.Join(filled(row.Cells[:min(len(row.Cells), 6)]), " "))
}

func cutAtNames(rows []table.Row) []section {
	var found []section
	for k, row := range rows {
		var words []string
		if text := firstText(row); strings.HasPrefix(text, "instance") || strings.HasPrefix(text, "problem") {
			words = strings.Fields(strings.NewReplacer(":", " ", "=", " ").Replace(rowText(row)))
		}
		if len(words) == 2 && (strings.EqualFold(words[0], "instance") || strings.EqualFold(words[0], "problem") && hasDigit(words[1])) {
			if len(found) == 0 && slices.ContainsFunc(rows[:k], func(row table.Row) bool { return allCells(row.Cells, isValue) }) {
				return nil // numbers are no preamble
			}
			found = append(found, section{words[1], rows[k+1 : k+1]})
		} else if last := len(found) - 1; last >= 0 {
			found[last].rows = found[last].rows[:len(found[last].rows)+1]
		}
	}
	return slices.DeleteFunc(found, func(s section) bool { return len(s.rows) == 0 })
}

func cutAtHeadings(rows []table.Row) []section {
	var starts []int
	for k, row := range rows {
		if text := firstText(row); strings.HasPrefix(text, "number of jobs") || strings.HasPrefix(text, "nb of jobs") {
			starts = append(starts, k)
		}
	}
	return cutAt(rows, starts, make([]string, len(starts)))
}

// countsAt returns the two counts at the start of rows, on one line or on two, and the number of those lines.
func countsAt(rows []table.Row) (size []int, lines int) {
	var cells []string
	for ; lines < len(rows)-1 && len(cells) < 2; lines++ {
		cells = append(cells, filled(rows[lines].Cells)...)
	}
	if size, ok := wholeNumbers(cells); ok && len(size) == 2 {
		return size, lines
	}
	return nil, 0
}

// cutAtTitles knows titles such as "data.001", each above the counts of an instance.
func cutAtTitles(rows []table.Row) []section {
	var starts []int
	var names []string
	for k, row := range rows {
		if len(row.Cells) > 1 || isValue(row.Cells[0]) {
			continue
		}
		if size, lines := countsAt(rows[k+1:]); size != nil && len(filled(rows[k+1+lines].Cells)) > 2 {
			starts, names = append(starts, k), append(names, strings.TrimRight(row.Cells[0], ":"))
		}
	}
	if !isSeries(names) {
		return nil
	}
	return cutAt(rows, starts, names)
}

// cutAtCounts finds instances that follow each other, if their counts account for every row.
func cutAtCounts(rows []table.Row) []section {
	var index, starts []int
	var numeric []table.Row
	for k, row := range rows {
		cells := filled(row.Cells)
		if isValue(cells[len(cells)-1]) && (countCells(cells, isValue) > 1 || len(cells) == 1) {
			index, numeric = append(index, k), append(numeric, row)
		}
	}
	if len(index) > 1 && index[0] > 0 && len(rows[index[0]-1].Cells) == 2 && len(numeric[1].Cells) == 2 {
		return nil // two columns under a header
	}
	for at := 0; at < len(numeric); {
		size, lines := countsAt(numeric[at:])
		if size == nil || min(size[0], size[1]) < 2 || max(size[0], size[1]) > len(rows)*len(numeric[at+lines].Cells) {
			return nil
		}
		starts, at = append(starts, index[at]), at+lines
		next, _ := countsAt(numeric[min(at+size[0], len(numeric)):])
		switch width := countCells(numeric[at].Cells, isValue); {
		case width == size[0] && width != size[1] && width != 2*size[1]:
			at += size[1]
		case width != size[1] && width != 2*size[1]:
			return nil
		case width > 2 && at+size[0] < len(numeric) && next == nil:
			at += 2 * size[0]
		default:
			at += size[0]
		}
		if at > len(numeric) {
			return nil
		}
	}
	// A single word above the counts names the instance.
	names := make([]string, len(starts))
	for k, start := range starts {
		if start > 0 && len(rows[start-1].Cells) == 1 && !isValue(rows[start-1].Cells[0]) {
			names[k], starts[k] = rows[start-1].Cells[0], start-1
		}
	}
	return cutAt(rows, starts, names)
}

func cutAt(rows []table.Row, starts []int, names []string) []section {
	if len(starts) < 2 {
		return nil
	}
	starts[0] = 0
	found := make([]section, len(starts))
	for k, end := range append(starts[1:], len(rows)) {
		found[k] = section{names[k], rows[starts[k]:end]}
	}
	return found
}
