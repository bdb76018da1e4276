package document

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/shopgap/shopgap/internal/render/picture"
)

// look is a cell's format. With decimals at -1, the spreadsheet chooses.
type look struct {
	decimals                      int
	bold, starred, wrapped, flush bool
}

type workbook struct {
	*excelize.File
	styles map[look]int
	sheets int
}

// writeWorkbook gives each table a sheet, with the unrounded numbers. The paragraphs and the charts
// have one sheet each. Texts are stored as strings, which no spreadsheet evaluates.
func (d *Document) writeWorkbook(w io.Writer, warn func(string)) (err error) {
	book := &workbook{File: excelize.NewFile(), styles: map[look]int{}}
	defer func() { err = errors.Join(err, book.Close()) }()
	var tables []*Table
	var figures []*Figure
	notes := &Table{Name: "notes", Columns: Columns("section", "text")}
	for _, s := range d.Sections {
		tables, figures = append(tables, s.Tables...), append(figures, s.Figures...)
		for _, paragraph := range s.Paragraphs {
			// A long job order goes on in the cells below.
			for part := range slices.Chunk([]rune(paragraph), excelize.TotalCellChars/2) {
				notes.Rows = append(notes.Rows, []Cell{Text(s.Title), Text(string(part))})
			}
		}
	}
	for _, t := range append(tables, notes, d.Data()) {
		if err := book.addTable(t); err != nil {
			return fmt.Errorf("the table %s: %w", t.Name, err)
		}
	}
	if err := book.addFigures(figures, warn); err != nil {
		return err
	}
	return book.Write(w)
}

func (b *workbook) addSheet(name string) error {
	b.sheets++
	if b.sheets == 1 {
		return b.SetSheetName(b.GetSheetName(0), name)
	}
	_, err := b.NewSheet(name)
	return err
}

func (b *workbook) style(l look) (id int, err error) {
	id, known := b.styles[l]
	if known {
		return id, nil
	}
	style := excelize.Style{Font: &excelize.Font{Bold: l.bold}, Alignment: &excelize.Alignment{WrapText: l.wrapped, Vertical: "top"}}
	if l.flush {
		style.Alignment.Horizontal = "right"
	}
	if l.decimals >= 0 {
		code := strings.TrimSuffix("0."+strings.Repeat("0", l.decimals), ".")
		if l.starred {
			code += `"*"`
		}
		style.CustomNumFmt = &code
	}
	id, err = b.NewStyle(&style)
	b.styles[l] = id
	return id, err
}

const widestCell = 100

func (b *workbook) cell(c Cell, l look) (excelize.Cell, error) {
	l.decimals, l.bold = -1, l.bold || c.Strong
	cell := excelize.Cell{Value: c.Value}
	if !c.Numeric {
		cell.Value, l.wrapped = picture.OneLine(c.shown()), l.wrapped && len(c.Text) > widestCell
	} else {
		l.wrapped = false
		_, fraction, _ := strings.Cut(c.Text, ".")
		if len(fraction) <= 6 {
			l.decimals, l.starred = len(fraction), c.Starred
		}
	}
	var err error
	cell.StyleID, err = b.style(l)
	return cell, err
}

// sheet writes rows from the top down, and keeps the first error.
type sheet struct {
	book   *workbook
	stream *excelize.StreamWriter
	rows   int
	err    error
}

func (s *sheet) add(row []Cell, lookOf func(column int) look) {
	s.rows++
	values := make([]any, len(row))
	for k, c := range row {
		if c.Text != "" && s.err == nil {
			values[k], s.err = s.book.cell(c, lookOf(k))
		}
	}
	if s.err == nil {
		s.err = s.stream.SetRow(cellName(s.rows), values)
	}
}

func cellName(row int) string { return "A" + Count(row).Text }

// addTable puts the headings in the first row and the caption under the table, so that
// the sheet can be read as data.
func (b *workbook) addTable(t *Table) error {
	const otherRows = 4 // the headings, a gap, the caption and the note
	if len(t.Rows) > excelize.TotalRows-otherRows || len(t.Columns) > excelize.MaxColumns {
		return fmt.Errorf("its %d rows and %d columns do not fit on a sheet, which has %d and %d; write it as CSV",
			len(t.Rows), len(t.Columns), excelize.TotalRows, excelize.MaxColumns)
	}
	if err := b.addSheet(t.Name); err != nil {
		return err
	}
	stream, err := b.NewStreamWriter(t.Name)
	if err != nil {
		return err
	}
	s := &sheet{book: b, stream: stream}
	s.err = stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	headings := make([]Cell, len(t.Columns))
	for k, column := range t.Columns {
		headings[k] = Text(column.heading())
		width := columnsOf(headings[k].Text)
		for _, row := range t.Rows[:min(len(t.Rows), 1000)] {
			width = max(width, columnsOf(row[k].Text))
		}
		s.err = errors.Join(s.err, stream.SetColWidth(k+1, k+1, float64(min(width, widestCell)+3)))
	}
	s.add(headings, func(k int) look { return look{bold: true, flush: t.numeric(k)} })
	for _, row := range t.Rows {
		s.add(row, func(int) look { return look{wrapped: t.Name == "notes"} })
	}
	s.rows++
	for _, text := range []string{t.Caption, t.Note} {
		if text != "" {
			s.add([]Cell{Text(text)}, func(int) look { return look{} })
		}
	}
	return errors.Join(s.err, stream.Flush())
}

func (b *workbook) addFigures(figures []*Figure, warn func(string)) error {
	const name, rowHeight, scale = "charts", 12, 96.0 / 300
	if len(figures) == 0 {
		return nil
	}
	// Rows are at least this high in every spreadsheet program, so no chart hides the next title.
	err, row := b.addSheet(name), 1
	for _, figure := range figures {
		var image bytes.Buffer
		err = errors.Join(err, figure.Picture.Write(&image, "png", warn), b.SetCellStr(name, cellName(row), picture.OneLine(figure.Picture.Title)))
		options := &excelize.GraphicOptions{ScaleX: scale, ScaleY: scale, Positioning: "oneCell"}
		err = errors.Join(err, b.AddPictureFromBytes(name, cellName(row+1), &excelize.Picture{Extension: ".png", File: image.Bytes(), Format: options}))
		row += 3 + int(figure.Picture.Height/rowHeight)
	}
	return err
}
