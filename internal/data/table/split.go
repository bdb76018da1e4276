package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Split cuts text from Decode into at least one row. Cells are separated by tabs,
// semicolons, commas, the bars of Markdown, the ampersands of LaTeX, or white space.
func Split(name, text string, options Options) (*Sheet, error) {
	s := splitter{Sheet: &Sheet{File: name}, rest: text, room: MaxCells}
	if first, rest, _ := strings.Cut(text, "\n"); strings.HasPrefix(strings.Trim(first, `"`), "sep=") && len(strings.Trim(first, `"`)) > 4 {
		// Excel's hint.
		s.Separator, _ = utf8.DecodeRuneInString(strings.Trim(first, `"`)[4:])
		s.rest, s.line = rest, 1
	} else {
		s.Separator = findSeparator(text)
	}
	if err := checkSize(s.rest, s.Separator); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for s.rest != "" {
		if err := s.readRow(); err != nil {
			return nil, s.Errorf(s.line, -1, "%w", err)
		}
	}
	s.restoreHashRows(options)
	s.restoreMarkedRows(options)
	if len(s.Rows) == 0 {
		return nil, fmt.Errorf("%s: the file is empty", name)
	}
	s.settleDecimal(options)
	return s.Sheet, nil
}

// splitter is lenient where encoding/csv is not: it takes white space as a separator, spaces
// around quotes and several kinds of comment.
type splitter struct {
	*Sheet
	rest   string
	line   int
	room   int
	buffer []string
	// hashRows are comments that may be rows whose first cell begins with #.
	hashRows []Row
	// markedRows are those that may begin with a name such as %a or //a.
	markedRows []Row
}

func (s *splitter) readRow() error {
	s.line++
	first := s.line
	line, after, _ := strings.Cut(s.rest, "\n")
	comment, isComment := cutComment(line)
	switch {
	case isComment:
		s.rest = strings.ReplaceAll(comment, `"`, "")
	case s.Separator == '&':
		s.rest = withoutLaTeX(line)
	case s.Separator == '|':
		s.rest = strings.TrimPrefix(strings.TrimSpace(line), "|")
	}
	detached := isComment || s.Separator == '&' || s.Separator == '|'
	cells, err := s.readCells()
	if detached {
		s.rest = after
	}
	row := Row{first, cells}
	switch {
	case err != nil || len(cells) == 0:
	case isComment:
		s.Comments = append(s.Comments, row)
		if line[0] == '#' && len(cells) > 1 && (cells[0] == "" || line[1] >= '0' && line[1] <= '9') {
			s.hashRows = append(s.hashRows, Row{first, append([]string{"#" + cells[0]}, cells[1:]...)})
		}
		if mark := line[:len(line)-len(comment)]; (mark == "%" || mark == "//") && len(cells) > 1 && cells[0] != "" && comment[0] > ' ' {
			s.markedRows = append(s.markedRows, Row{first, append([]string{mark + cells[0]}, cells[1:]...)})
		}
	case !isRule(cells):
		s.Rows = append(s.Rows, row)
	}
	return err
}

// readCells reads to the end of a line that is not inside quotes.
func (s *splitter) readCells() ([]string, error) {
	cells := s.buffer[:0]
	for more := true; more; {
		cell, err := s.readCell()
		if err != nil {
			return nil, err
		}
		next, size := utf8.DecodeRuneInString(s.rest)
		s.rest, more = s.rest[size:], size > 0 && next != '\n'
		if cell != "" || s.Separator != ' ' {
			cells = append(cells, cell)
		}
		switch {
		case len(cells) > s.room:
			return nil, errTooManyCells
		case len(cells) > maxRowCells || len(cell) > maxCellBytes:
			return nil, errLongRow
		}
	}
	s.buffer, s.room = cells, s.room-len(cells)
	return slices.Clone(trimRow(cells)), nil
}

func (s *splitter) ends(r rune) bool {
	return r == s.Separator || r == '\n' || s.Separator == ' ' && unicode.IsSpace(r)
}

// readCell stops before the separator or the line feed.
func (s *splitter) readCell() (string, error) {
	s.rest = strings.TrimLeftFunc(s.rest, func(r rune) bool {
		return r != '\n' && unicode.IsSpace(r) && (r != s.Separator || r == ' ')
	})
	quoted, err := s.readQuoted()
	if err != nil {
		return "", err
	}
	end := strings.IndexFunc(s.rest, s.ends)
	if end < 0 {
		end = len(s.rest)
	}
	cell := s.rest[:end]
	if kept, found := s.cutTrailingComment(cell); found {
		line, _, _ := strings.Cut(s.rest, "\n")
		cell, end = kept, len(line)
	}
	s.rest = s.rest[end:]
	return clean(quoted + cell), nil
}

func (s *splitter) readQuoted() (string, error) {
	if !strings.HasPrefix(s.rest, `"`) {
		return "", nil
	}
	for end := 1; ; end += 2 {
		next := strings.IndexByte(s.rest[end:], '"')
		if next < 0 {
			return "", errors.New("found an opening quote, expected a closing one too")
		}
		end += next
		if strings.HasPrefix(s.rest[end:], `""`) {
			continue
		}
		inside, rest := s.rest[1:end], s.rest[end+1:]
		// Two stray quotes must not swallow the rows between them.
		next0, size := utf8.DecodeRuneInString(rest)
		if strings.Contains(inside, "\n") && size > 0 && !s.ends(next0) {
			return "", errors.New("found an opening quote, expected a closing one at the end of the cell")
		}
		s.rest, s.line = rest, s.line+strings.Count(inside, "\n")
		return strings.ReplaceAll(inside, `""`, `"`), nil
	}
}

// cutTrailingComment spares names such as "Order #4", and errors such as #DIV/0!.
func (s *splitter) cutTrailingComment(cell string) (string, bool) {
	at := strings.IndexByte(cell, '#')
	if at < 0 {
		at = strings.Index(cell, "//")
	}
	if at < 0 || isSheetError(cell[at:]) {
		return "", false
	}
	kept := strings.TrimSpace(cell[:at])
	if s.Separator == ' ' && kept == "" {
		return "", len(cell) == 1 || cell[1] < '0' || cell[1] > '9'
	}
	number := kept != "" && strings.Trim(kept, "0123456789., \t") == ""
	// In Chinese, "1#" is a common name for the first machine.
	return kept, number && at < len(cell)-1 && (at > len(kept) || cell[at+1] < utf8.RuneSelf)
}

func isSheetError(text string) bool {
	return slices.ContainsFunc([]string{"#DIV/0", "#N/A", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"},
		func(mark string) bool { return strings.HasPrefix(text, mark) })
}

func cutComment(line string) (string, bool) {
	line = strings.TrimLeft(line, " \t")
	if strings.HasPrefix(line, "#") && !isSheetError(line) || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "%") {
		return strings.TrimLeft(line, "#/%"), true
	}
	return "", false
}

// restoreHashRows takes back a header such as "#,M1,M2", and rows named "#1", "#2", ...
func (s *splitter) restoreHashRows(options Options) {
	var names []Row
	widest := 0
	for _, row := range s.Rows {
		widest = max(widest, len(row.Cells))
	}
	for _, row := range s.hashRows {
		if len(row.Cells) >= widest && (row.Cells[0] == "#" || s.Separator != ' ' && LooksNumeric(row.Cells[len(row.Cells)-1])) {
			names = append(names, row)
		}
	}
	// Among other data, such a row was more likely commented out.
	if len(names) > 0 && slices.ContainsFunc(s.Rows, func(row Row) bool { return len(row.Cells) == widest && LooksNumeric(row.Cells[widest-1]) }) {
		if k := slices.IndexFunc(names, func(row Row) bool { return row.Cells[0] != "#" }); k >= 0 {
			options.warnf("%s: the row %s is left out as a comment; if that is its name, put it in quotes", s.Place(names[k].Line, 0), Excerpt(names[k].Cells[0]))
		}
		names = slices.DeleteFunc(names, func(row Row) bool { return row.Cells[0] != "#" || row.Line > s.Rows[0].Line })
	}
	s.insertRows(names)
}

func (s *splitter) insertRows(rows []Row) {
	if len(rows) > 0 {
		s.Rows = append(s.Rows, rows...)
		slices.SortFunc(s.Rows, func(a, b Row) int { return a.Line - b.Line })
	}
}

// restoreMarkedRows takes back a row such as "%a,3,4" among rows with names. If its name differs
// from theirs only in its number, as "%J5" does from "J4", it was commented out.
func (s *splitter) restoreMarkedRows(options Options) {
	if len(s.Rows) == 0 || len(s.markedRows) == 0 {
		return
	}
	letters := func(name string) string { return strings.Trim(name, "%/0123456789 ") }
	first, last := s.Rows[0], s.Rows[len(s.Rows)-1]
	names := slices.DeleteFunc(s.markedRows, func(row Row) bool {
		return len(row.Cells) != len(last.Cells) || !LooksNumeric(row.Cells[len(row.Cells)-1]) || s.Separator == ' ' && row.Line < first.Line ||
			LooksNumeric(last.Cells[0]) || letters(row.Cells[0]) == letters(last.Cells[0])
	})
	if len(names) == 0 {
		return
	}
	options.warnf("%s: %s is read as a name; if the row is a comment, put a space after its mark", s.Place(names[0].Line, 0), Excerpt(names[0].Cells[0]))
	s.Comments = slices.DeleteFunc(s.Comments, func(comment Row) bool {
		_, restored := slices.BinarySearchFunc(names, comment.Line, func(row Row, line int) int { return row.Line - line })
		return restored
	})
	s.insertRows(names)
}

// isRule knows the lines that are drawn across a table.
func isRule(cells []string) bool {
	drawn := 0
	for _, cell := range cells {
		if strings.Trim(cell, "-=+:_*|~ ") != "" {
			return false
		}
		drawn = max(drawn, len(cell))
	}
	return drawn > 1
}

func withoutLaTeX(line string) string {
	if !strings.Contains(line, "&") {
		return ""
	}
	line, _, _ = strings.Cut(line, `\\`)
	for _, markup := range []string{`\hline`, `\toprule`, `\midrule`, `\textbf`, "$", "{", "}"} {
		line = strings.ReplaceAll(line, markup, "")
	}
	return line
}

func trimRow(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// clean makes cells that look the same equal.
func clean(cell string) string {
	if strings.ContainsFunc(cell, func(r rune) bool { return r >= utf8.RuneSelf }) {
		cell = norm.NFC.String(cell)
		for _, change := range [][2]string{{"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u200B", ""}, {"\uFEFF", ""}} {
			cell = strings.ReplaceAll(cell, change[0], change[1])
		}
	}
	return strings.TrimSpace(cell)
}
