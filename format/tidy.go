package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// tidy mends the cells of a text file whose separator also stands inside its labels, or is
// missing from some lines.
func (r *reader) tidy(sheet *table.Sheet) {
	if sheet.Name != "" {
		return
	}
	// Where other rows have cells such as M2:40, a lone one is no label with its value.
	operations := slices.ContainsFunc(sheet.Rows, func(row table.Row) bool { return len(row.Cells) > 1 && allCells(row.Cells[:2], isOperation) })
	for k, row := range sheet.Rows {
		cells := withoutArrows(row.Cells)
		if sheet.Separator == '\t' || len(cells) == 1 {
			cells = splitNumberLists(cells)
		}
		if len(cells) > 1 || len(cells) == 1 && (!operations || !isOperation(cells[0])) {
			sheet.Rows[k].Cells = cutLabel(cells, sheet.Separator == ' ')
		}
	}
	if sheet.Separator == '\t' {
		dropAligningTabs(sheet.Rows)
	}
	if sheet.Separator == ' ' {
		for k, row := range sheet.Rows {
			sheet.Rows[k].Cells = r.joinWords(row.Cells)
		}
		joinNames(sheet.Rows)
	}
	sheet.Rows = r.joinLoneLabels(sheet.Rows)
	r.promoteComments(sheet)
}

// promoteComments makes titles of comments such as "# times" and "# machines", where they head several tables.
func (r *reader) promoteComments(sheet *table.Sheet) {
	var titles []table.Row
	roles := map[role]bool{}
	for _, comment := range sheet.Comments {
		next, _ := findLine(sheet.Rows, comment.Line)
		if len(comment.Cells) > 4 || next+1 >= len(sheet.Rows) || sheet.Rows[next].Line != comment.Line+1 || len(sheet.Rows[next].Cells) < 2 {
			continue
		}
		text := rowText(comment)
		if of := r.role(text); !hasDigit(text) && !roles[of] && (of == timeRole || of == routeRole || of == machineRole || of.leftOut()) {
			titles, roles[of] = append(titles, table.Row{Line: comment.Line, Cells: []string{text}}), true
		}
	}
	if len(titles) > 1 && roles[timeRole] {
		sheet.Rows = append(sheet.Rows, titles...)
		slices.SortStableFunc(sheet.Rows, func(a, b table.Row) int { return a.Line - b.Line })
	}
}

// joinOperations makes one cell of "(3, 14)", and of "M3 (14)", before a text is split.
func joinOperations(text string) string {
	if !strings.Contains(text, "(") {
		return text
	}
	text = regexp.MustCompile(`(?m)(^|[^\pL\d])\( *(\pL* ?\d+) *[,; ] *(\d[\d.]*) *\)`).ReplaceAllString(text, "$1($2:$3)")
	return regexp.MustCompile(`(\d) \((\d[\d.]*\)(,| ->| →| \pL*\d+ \(|\n|$))`).ReplaceAllString(text, "$1($2")
}

// withoutAMPL leaves the counts and the tables of a data file for AMPL or Pyomo.
func withoutAMPL(text string) string {
	if !strings.Contains(text, "param ") || !strings.Contains(text, ":=") {
		return text
	}
	return strings.NewReplacer("param ", "", ":=", " ", ";", "", "data;", "").Replace(text)
}

func isArrow(cell string) bool { return cell == "->" || cell == "→" || cell == "=>" }

// withoutArrows also splits a last cell such as "M2(6) -> M1(9)".
func withoutArrows(cells []string) []string {
	last := len(cells) - 1
	if steps := routeNames(cells[last:]); strings.ContainsAny(cells[last], ">→") && len(steps) > 1 && allCells(steps, isOperation) {
		return append(cells[:last:last], steps...)
	}
	if !slices.ContainsFunc(cells, isArrow) || allCells(filled(cells), isArrow) || isArrow(cells[len(cells)-1]) {
		return cells
	}
	return slices.DeleteFunc(cells, isArrow)
}

// splitNumberLists splits cells such as "5 3" and "5,3" that stand in a file with another separator.
func splitNumberLists(cells []string) []string {
	var split []string
	for _, cell := range cells {
		fields := []string{cell}
		if strings.Contains(cell, " ") || len(cells) == 1 && isDigits(strings.Replace(cell, ",", "", 1)) && cell[0] != '0' {
			parts := strings.FieldsFunc(cell, func(r rune) bool { return r == ' ' || len(cells) == 1 && r == ',' })
			if allCells(parts, table.LooksNumeric) {
				fields = parts
			}
		}
		split = append(split, fields...)
	}
	return split
}

// cutLabel makes one cell of the label in "Job 1: 31 7", and in "M1: 31, 12".
func cutLabel(cells []string, spaced bool) []string {
	for k, cell := range cells[:min(len(cells), 4)] {
		at := strings.IndexAny(cell, ":=：")
		if at < 0 {
			if !spaced {
				break
			}
			continue
		}
		label := strings.TrimSpace(strings.Join(append(slices.Clone(cells[:k]), cell[:at]), " "))
		rest := cells[k+1:]
		if first := strings.TrimLeft(cell[at:], ":=： "); first != "" {
			rest = append([]string{first}, rest...)
			if !isOperation(first) && slices.ContainsFunc(rest, isOperation) {
				break
			}
		}
		numbered := k == 0 && at == len(cell)-1 && hasDigit(label) // "J1:" may stand before machines' names
		operation := len(cells) == 1 && spaced || k > 0 && isOperation(cell)
		if label == "" || operation || !numbered && !allCells(rest, isValue) {
			break
		}
		return append([]string{label}, rest...)
	}
	return cells
}

// joinWords makes one cell of "Job 1", "Due date" and "Time (min)".
func (r *reader) joinWords(cells []string) []string {
	if len(cells) < 2 || isValue(cells[0]) {
		return cells
	}
	if isDigits(cells[len(cells)-1]) && countCells(cells, isValue) > len(cells)/2 {
		return cells // a row of data, for joinNames
	}
	joined, numbers := cells[:1:1], countCells(cells, isDigits)
	for _, cell := range cells[1:] {
		last := joined[len(joined)-1]
		// In "Job 1 2 3", the numbers are headings of their own.
		series := len(cells) > 2 && (numbers < 2 || len(joined) == 1 && isDigits(cells[2]))
		numbered := isDigits(cell) && !hasDigit(last) && !strings.HasSuffix(last, "s") && r.namesAxis(last) && !series
		pair := strings.TrimSuffix(table.Key(last+" "+cell), "s")
		phrase := (r.words[pair] == extraRole || r.words[pair].describesJobs()) && strings.Contains(pair, " ") || slices.Contains([]string{"due date", "due time", "delivery date", "release date", "release time",
			"ready time", "arrival time", "processing time", "total time", "setup time", "job id", "job name", "job no"}, pair)
		if numbered || phrase || cell[0] == '(' && timeUnit(cell) != "" {
			joined[len(joined)-1] += " " + cell
		} else {
			joined = append(joined, cell)
		}
	}
	return joined
}

func (r *reader) namesAxis(word string) bool {
	role := r.role(word)
	return role == jobRole || role == machineRole || role == stepRole
}

// joinNames makes one cell of each name in rows such as "Order 1 31 7", and "Oak chair 31 7".
func joinNames(rows []table.Row) {
	leading := func(row table.Row) int {
		words := slices.IndexFunc(row.Cells, isValue)
		if words < 1 || !allCells(row.Cells[words:], isValue) {
			return 0
		}
		return words
	}
	numbered, longest := map[string][]string{}, 0
	words := map[int]bool{}
	for _, row := range rows {
		if k := leading(row); k > 0 && len(row.Cells) > k+1 {
			words[k], longest = true, max(longest, k)
			numbered[row.Cells[0]] = append(numbered[row.Cells[0]], row.Cells[1])
		}
	}
	series := map[string]bool{}
	for word, numbers := range numbered {
		// "J1 1 ..." and "J1 2 ..." are two steps of one job.
		series[word] = len(numbers) > 1 && len(word) > 1 && !hasDigit(word) && allCells(numbers, isDigits) &&
			(countsUp(numbers) >= 0 || !hasRepeats(numbers) || numbers[0] == "1")
	}
	for k, row := range rows {
		n := leading(row)
		switch {
		case n == 1 && series[row.Cells[0]] && len(row.Cells) > 2 && isDigits(row.Cells[1]):
			n = 2
		case n < 2 || len(words) < 2 && len(row.Cells) < n+2 || n > 4:
			continue
		case len(words) < 2 && !isValue(rows[max(0, k-1)].Cells[0]) && hasHeaderOfWidth(rows[:min(k, 20)], len(row.Cells)):
			continue
		}
		if len(row.Cells) > n+1 || n == 2 && series[row.Cells[0]] {
			rows[k].Cells = append([]string{strings.Join(row.Cells[:n], " ")}, row.Cells[n:]...)
		}
	}
}

func hasHeaderOfWidth(rows []table.Row, width int) bool {
	return slices.ContainsFunc(rows, func(row table.Row) bool { return len(row.Cells) == width && !slices.ContainsFunc(row.Cells, isValue) })
}

// dropAligningTabs removes empty cells where tabs only line the numbers up. That is so if
// all rows of numbers have equally many, and no header has more.
func dropAligningTabs(rows []table.Row) {
	widths, header := map[int]bool{}, 0
	for _, row := range rows {
		cells := filled(row.Cells)
		switch values := countCells(cells, isValue); {
		case values == 0 && len(widths) == 0:
			header = len(cells)
			if row.Cells[0] == "" {
				header++
			}
		case values > 0 && (len(cells) > 2 || len(widths) > 0 || header > 2):
			widths[len(cells)] = true
		}
	}
	for width := range widths {
		if len(widths) == 1 && (header <= width || header == width+1 && isValue(filled(rows[len(rows)-1].Cells)[0])) {
			for k := range rows {
				rows[k].Cells = filled(rows[k].Cells)
			}
		}
	}
}

// joinLoneLabels puts "Job 1", on a line of its own, in front of the row below it.
func (r *reader) joinLoneLabels(rows []table.Row) []table.Row {
	isLone := func(k int) bool {
		return k+1 < len(rows) && len(rows[k].Cells) == 1 && !isValue(rows[k].Cells[0]) && hasDigit(rows[k].Cells[0]) &&
			allCells(rows[k+1].Cells, isValue) && (k+2 == len(rows) || !isValue(rows[k+2].Cells[0])) && r.namesAxis(rows[k].Cells[0])
	}
	joined := rows[:0]
	for k := 0; k < len(rows); k++ {
		row := rows[k]
		if isLone(k) {
			k++
			row = table.Row{Line: rows[k].Line, Cells: append([]string{strings.TrimRight(row.Cells[0], ": ")}, rows[k].Cells...)}
		}
		joined = append(joined, row)
	}
	return joined
}
