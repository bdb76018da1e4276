package format

import (
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// unreadInstance holds the parts of the file that belong to one instance. It is the input of a layout.
type unreadInstance struct {
	name   string
	sheet  *table.Sheet
	counts counts
	// prose holds the titles and comments above the data.
	prose []table.Row
	grids []*grid
	// text holds every row that is in no grid, for the ledger.
	text []textRow
	// asides are the parts without durations. They cause warnings or errors only if this instance is picked.
	asides []aside
	err    error
}

func (d *unreadInstance) addText(rows ...table.Row) {
	for _, row := range rows {
		d.text = append(d.text, textRow{row, d.sheet})
	}
}

// skip names a row in a warning, whether it has a number or not.
func (s *scanner) skip(row table.Row) {
	s.useRows(row)
	s.asides = append(s.asides, aside{name: wholeRow(s.sheet, row.Line, rowText(row)), what: "row"})
}

// scanner sorts the rows of a section into titles, counts and grids.
type scanner struct {
	*reader
	*unreadInstance
	rows []table.Row
	// usual is the index of a typical row of data: the first row of the length that accounts for the most values.
	usual int
	// above holds the text since the last row of data.
	above []table.Row
}

func (r *reader) scan(sheet *table.Sheet, part section) *unreadInstance {
	s := scanner{reader: r, unreadInstance: &unreadInstance{name: part.name, sheet: sheet}, rows: part.rows}
	if s.takeArcs() {
		return s.unreadInstance
	}
	s.findUsual()
	first := s.scanPreamble()
	s.addText(s.rows[:first]...)
	s.err = s.counts.check(sheet)
	if s.err != nil {
		return s.unreadInstance
	}
	s.cutAnswer(first)
	s.cutJobData(first)
	var run []table.Row
	for k := first; k <= len(s.rows); k++ {
		data := k < len(s.rows) && s.isData(k)
		if len(run) > 0 && (!data || listsNames(run[0]) != listsNames(s.rows[k])) {
			s.grids, s.above, run = append(s.grids, r.newGrid(sheet, s.above, run)), nil, nil
		}
		if data {
			run = s.rows[k-len(run) : k+1]
		} else if k < len(s.rows) {
			s.above = append(s.above, s.rows[k])
			s.addText(s.rows[k])
		}
	}
	if len(s.grids) > 0 {
		s.scanFooter()
		s.scanComments()
	}
	return s.unreadInstance
}

// cutAnswer sets aside what some collections put below the rows that the counts announce: a
// makespan on a line of its own, and perhaps the order or the schedule that reaches it.
func (s *scanner) cutAnswer(first int) {
	c, data, longest := s.counts, 0, 0
	if c.jobs < 2 || c.machines < 2 {
		return
	}
	for k := first; k < len(s.rows); k++ {
		if !s.isData(k) {
			continue
		}
		numbers, _ := wholeNumbers(filled(s.rows[k].Cells))
		if len(numbers) != 1 {
			data, longest = data+1, max(longest, slices.Max(append(numbers, 0)))
			continue
		}
		from := k
		if k > first && !s.isData(k-1) {
			from-- // its title
		}
		complete := data == c.jobs || data == 2*c.jobs || data == c.machines && len(filled(s.rows[first].Cells)) == c.jobs
		if complete && numbers[0] > longest && isAnswer(s.rows[k+1:], c) {
			place := wholeRow(s.sheet, s.rows[from].Line, rowText(s.rows[from]))
			s.asides, s.rows = append(s.asides, aside{name: place, what: "solution that begins with"}), s.rows[:from]
			s.usual = min(s.usual, first)
		}
		return
	}
}

// cutJobData takes rows such as "Due dates: 40 55 70" from below rows that have no labels.
func (s *scanner) cutJobData(first int) {
	for k := len(s.rows) - 1; k > max(first, s.usual) && isValue(s.rows[s.usual].Cell(0)); k-- {
		if row := s.rows[k]; !s.role(row.Cells[0]).describesJobs() || isValueless(row) {
			return
		}
		s.addText(s.rows[k])
		s.rows = s.rows[:k]
	}
}

// isAnswer reports whether rows may follow a makespan: no rows, an order of the jobs, or a number for each operation.
func isAnswer(rows []table.Row, c counts) bool {
	var cells []string
	for _, row := range rows {
		cells = append(cells, filled(row.Cells)...)
	}
	return len(cells) == 0 || len(cells) == c.jobs && isPermutation(cells) || len(cells) == c.jobs*c.machines && allCells(cells, isDigits)
}

// scanComments names a row that was commented out. It may be a job whose name begins like a comment.
func (s *scanner) scanComments() {
	usual := s.rows[s.usual]
	for _, row := range s.commentsBetween(s.grids[0].rows[0].Line-1, s.rows[len(s.rows)-1].Line+2) {
		if len(row.Cells) > 1 && slices.EqualFunc(row.Cells[1:], usual.Cells[1:], func(a, b string) bool { return isValue(a) == isValue(b) }) &&
			isValue(row.Cells[0]) == isValue(usual.Cells[0]) && isValue(row.Cells[len(row.Cells)-1]) {
			s.asides = append(s.asides, aside{name: wholeRow(s.sheet, row.Line, rowText(row)), what: "comment"})
		}
	}
}

func isValueless(row table.Row) bool { return !slices.ContainsFunc(row.Cells, isValue) }

// listsNames knows a row of a matrix of machines, which may follow the times directly.
func listsNames(row table.Row) bool {
	return isValueless(row) && (len(row.Cells) < 3 || !slices.ContainsFunc(row.Cells, isNumberList))
}

func (s *scanner) findUsual() {
	values, first := map[int]int{}, map[int]int{}
	for k, row := range s.rows {
		width := len(row.Cells)
		if !isValue(row.Cells[width-1]) && s.sheet.Separator == ' ' {
			continue
		}
		if count := countCells(row.Cells, isValue); count > 0 {
			if values[width] == 0 {
				first[width] = k
			}
			values[width] += count
			if values[width] >= values[len(s.rows[s.usual].Cells)] {
				s.usual = first[width]
			}
		}
	}
}

// isData tells rows of values, and of machines' names in route order, from text.
func (s *scanner) isData(k int) bool {
	row := s.rows[k]
	values := countCells(row.Cells, isValue)
	switch last := len(row.Cells) - 1; {
	case values == 0 && s.sheet.Separator != ' ' && last > 0 && slices.ContainsFunc(row.Cells, isNumberList):
		return true
	case values == 0:
		return k > 0 && sameMachines(row, s.rows[k-1]) || k+1 < len(s.rows) && sameMachines(row, s.rows[k+1])
	case isOperation(row.Cells[last]) && slices.ContainsFunc(s.rows[s.usual].Cells, isOperation) && len(filled(row.Cells)) <= values+1:
		return true // a job may have one operation
	case values == 1 && len(filled(row.Cells)) > 2 && slices.ContainsFunc(row.Cells, isOperation):
		return false // "Unnamed: 0" in a header
	case s.sheet.Separator == ' ' && last == 1 && isDigits(row.Cells[1]) && !hasDigit(row.Cells[0]) && isValue(s.rows[s.usual].Cells[0]),
		s.sheet.Separator == ' ' && last == 1 && s.role(rowText(row)) == levelRole:
		return false // "Table 1"
	case s.sheet.Separator == ' ' && (2*values < len(row.Cells) || last == 1 && !isValue(row.Cells[1]) && len(s.rows[s.usual].Cells) > 2):
		return isValue(row.Cells[last]) && (len(row.Cells) == len(s.rows[s.usual].Cells) || 2*values == last && isValue(row.Cells[min(2, last)]))
	case len(filled(row.Cells)) == 1:
		return isTime(row.Cells[last]) || len(s.rows[s.usual].Cells) == 1
	}
	return true
}

// sameMachines reports whether two rows list the same names, each once, after any label.
func sameMachines(a, b table.Row) bool {
	if len(a.Cells) != len(b.Cells) || len(a.Cells) < 2 {
		return false
	}
	for skip := range 2 {
		x, y := slices.Sorted(slices.Values(routeNames(filled(a.Cells)[skip:]))), slices.Sorted(slices.Values(routeNames(filled(b.Cells)[skip:])))
		if len(x) > 1 && slices.Equal(x, y) && !hasRepeats(x) && !slices.ContainsFunc(x, isValue) {
			return true
		}
	}
	return false
}

// scanPreamble returns the index of the first row of data.
func (s *scanner) scanPreamble() int {
	s.prose = slices.Clone(s.commentsBetween(s.rows[0].Line-10, s.rows[s.usual].Line))
	for k, row := range s.rows {
		switch {
		case s.counts.readStatement(row):
			s.useRows(row)
			s.above = nil
		case s.isCounts(k):
			s.counts.readLine(row, s.rowAbove(k))
			s.useRows(row)
			s.above = nil
		case !s.isData(k):
			s.prose, s.above = append(s.prose, row), append(s.above, row)
		case s.isNote(k):
			s.prose = append(s.prose, row)
		default:
			return k
		}
	}
	return len(s.rows)
}

func (s *scanner) commentsBetween(from, to int) []table.Row {
	first, _ := findLine(s.sheet.Comments, from)
	end, _ := findLine(s.sheet.Comments, to)
	return s.sheet.Comments[first:end]
}

// rowAbove returns the text or the comment just above a row, if there is one.
func (s *scanner) rowAbove(k int) table.Row {
	if comments := s.commentsBetween(s.rows[k].Line-1, s.rows[k].Line); len(comments) > 0 {
		return comments[0]
	}
	if len(s.above) > 0 {
		return s.above[len(s.above)-1]
	}
	return table.Row{}
}

// isCounts tells a line of counts from the first row of a matrix.
func (s *scanner) isCounts(k int) bool {
	cells := sizeCells(s.rows[k])
	width := len(filled(s.rows[s.usual].Cells))
	if cells == nil || s.Format == "times" && len(cells) == width || s.counts.jobs > 0 && s.counts.machines > 0 || s.counts.given() && len(cells) > 1 {
		return false
	}
	above := s.rowAbove(k)
	if named := len(s.counts.headingFields(above)); named > 1 && (len(cells) != width || len(cells) == 2 || slices.Contains(countWords(above), "seed")) || named == 1 && len(cells) == 1 {
		return true
	}
	if len(cells) != len(filled(s.rows[k].Cells)) {
		return true // 5 x 3
	}
	rest := 0
	for next := k + 1; next < len(s.rows); next++ {
		if s.isData(next) {
			rest++
		} else if rest > 0 && s.role(rowText(s.rows[next])).isRead() {
			break
		}
	}
	return s.announces(k, rest)
}

// announces reports whether row k may hold the counts, given that rest rows of data follow it.
func (s *scanner) announces(k, rest int) bool {
	cells, width, above := sizeCells(s.rows[k]), len(filled(s.rows[s.usual].Cells)), s.rowAbove(k)
	size, _ := wholeNumbers(cells[:min(2, len(cells))])
	switch {
	case !allCells(cells, table.LooksNumeric):
		// A name follows the counts, which must then fit the rows exactly.
		return size[0] > 0 && slices.Contains([]int{size[0] * size[1], 2 * size[0] * size[1]}, rest*width) && slices.Contains([]int{size[0], size[1], 2 * size[0]}, rest)
	case len(cells) == 1:
		return width > 1
	case len(cells) == 2 && (width > 2 || k+1 < len(s.rows) && countCells(s.rows[k+1].Cells, isValue) > 2):
		return !isNumbering(cells) || width > 3 || rest == size[0] || rest == size[1]
	case len(cells) == 2:
		// Each row has two numbers, so only their number can tell. Under a header there are no counts.
		header := len(s.above) > 0 && len(above.Cells) == 2 && (s.sheet.Separator != ' ' || isSeries(above.Cells))
		jobs, machines := size[0], size[1]
		levels := k+1 < len(s.rows) && s.role(rowText(s.rows[k+1])) == levelRole
		return !header && jobs > 0 && machines > 0 && (levels || s.Format == "stage-row" && rest == jobs+1 || machines <= 2 && (rest == jobs || rest == 2*jobs && jobs > 1) || jobs == 2 && rest == machines ||
			jobs > 1 && machines > 1 && rest%jobs == 0 && rest/jobs == machines && s.Rows == "")
	}
	_, flexible := flexibleRoute(filled(s.rows[min(k+1, len(s.rows)-1)].Cells))
	return len(cells) != width && !isNumbering(cells) && (slices.Contains([]int{size[0], size[1], 2 * size[0]}, rest) || flexible && rest > size[0])
}

// isNote knows a row such as "Week, 12" above the data.
func (s *scanner) isNote(k int) bool {
	cells, usual := filled(s.rows[k].Cells), s.rows[s.usual]
	if role := s.role(cells[0]); role >= parallelRole && !isNeutral(role, cells[1:]) || role.leftOut() && s.counts.given() && isValue(usual.Cells[0]) {
		return true // the ledger names it, or refuses it
	}
	if k >= s.usual || isValue(cells[0]) || isOperation(cells[len(cells)-1]) && slices.ContainsFunc(usual.Cells, isOperation) || 2*countCells(cells, isValue) > len(cells) {
		return false
	}
	if label := filled(usual.Cells)[0]; isValue(label) || !s.isData(s.usual-1) || sizeCells(s.rows[s.usual-1]) != nil {
		return true
	}
	// Straight above rows with labels, it may be one of them that lacks values.
	return (len(s.above) == 0 || s.counts.given() && len(cells) == 2) && s.usual+1 < len(s.rows) &&
		isSeries([]string{usual.Cells[0], s.rows[s.usual+1].Cells[0]}) && stem(cells[0]) != stem(usual.Cells[0])
}

// scanFooter refuses a last row that lacks its numbers, and warns of any other text.
func (s *scanner) scanFooter() {
	g := s.grids[len(s.grids)-1]
	last := g.rows[len(g.rows)-1]
	for k, row := range s.above {
		label := row.Cell(g.left)
		switch key := table.Key(rowText(row)); {
		case key == "eof" || key == "end" || strings.HasPrefix(key, "end of "):
		case k == 0 && !s.role(label).leftOut() && (stem(label) != "" && isSeries([]string{label, last.Cell(g.left)}) ||
			len(row.Cells) == len(last.Cells) && s.sheet.Separator != ' ' && len(filled(row.Cells)) > 1):
			s.err = lacksDurations(s.sheet, row)
		case k < 3 && (isValueless(row) || isSentence(row)):
			s.skip(row)
		}
	}
}
