package table

import (
	"encoding/csv"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// AsWritten is what is left of a name in a table that shopgap writes and reads again: one line of
// visible characters, without the apostrophe that keeps a spreadsheet from taking it for a formula.
func AsWritten(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) || unicode.IsSpace(r) {
			return r
		}
		return unicode.ReplacementChar
	}, name)
	return norm.NFKC.String(strings.TrimLeft(strings.Join(strings.Fields(name), " "), "' "))
}

// SplitWritten is Split for strict CSV under a known first line, as shopgap writes it. There a
// name may look like a comment, or hold other separators. It returns nil for any other text.
func SplitWritten(name, text, headings string) *Sheet {
	if !strings.HasPrefix(text, headings+"\n") || checkSize(text, ',') != nil {
		return nil
	}
	text = strings.TrimRight(text, "\n")
	sheet, reader := &Sheet{File: name, Separator: ',', decimal: '.'}, csv.NewReader(strings.NewReader(text))
	for reader.InputOffset() < int64(len(text)) {
		cells, err := reader.Read()
		if err != nil || cells[len(cells)-1] == "" {
			return nil
		}
		line, _ := reader.FieldPos(0)
		sheet.Rows = append(sheet.Rows, Row{line, cells})
	}
	return sheet
}

// RestoreColumn reports whether a column holds exactly these names, compared by AsWritten. If so, it puts the
// original names into the column, so that names which differ only in invisible characters are distinct again.
func RestoreColumn(rows []Row, column int, names []string) bool {
	holds := slices.EqualFunc(rows, names, func(row Row, name string) bool {
		return column >= 0 && column < len(row.Cells) && (row.Cells[column] == name || AsWritten(row.Cells[column]) == AsWritten(name))
	})
	for k := 0; holds && k < len(rows); k++ {
		rows[k].Cells[column] = names[k]
	}
	return holds
}
