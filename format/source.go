package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/data/nested"
	"github.com/shopgap/shopgap/internal/data/table"
)

// findEntries tells the kind of file by its content, and finds the instances in it.
func findEntries(name string, data []byte, options Options) ([]entry, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	options = options.withWarn()
	cells := table.Options{Encoding: options.Encoding, Decimal: options.decimalMark(), Warn: options.Warn}
	if nested.IsNumPy(data) {
		return arrayEntries(name, data, options)
	}
	skipped := options.skippedLines(name)
	if table.IsWorkbook(data) {
		sheets, err := table.Parse(name, data, cells)
		if err != nil {
			return nil, err
		}
		for _, sheet := range sheets {
			sheet.Rows = slices.DeleteFunc(sheet.Rows, func(row table.Row) bool { return skipped(row.Line) })
			if len(sheet.Rows) == 0 {
				return nil, sheet.Errorf(1, -1, "--skip leaves nothing of this sheet")
			}
		}
		return tableEntries(sheets, options), nil
	}
	text, err := table.Decode(name, data, cells)
	if err != nil {
		return nil, err
	}
	if len(options.Skip) > 0 {
		text = withoutLines(text, skipped)
	}
	switch {
	case nested.IsJSON(text) || options.Format == "shopgap":
		return jsonEntries(&document{name: name, data: []byte(nested.WithoutLeadingComments(text))}, options)
	case nested.HasLiteral(text):
		r := newValueReader(name, options)
		top, err := nested.ParseLiteral(r.sheet, text)
		if err != nil {
			return nil, err
		}
		return r.fileEntries(top)
	}
	kept, line := withoutRemarks(withoutAMPL(text))
	if line > 0 {
		options.Warn(fmt.Sprintf("%s:%d: the remarks after semicolons are left out", name, line))
	}
	sheet, err := table.Split(name, joinOperations(kept), cells)
	if err != nil {
		return nil, err
	}
	return tableEntries([]*table.Sheet{sheet}, options), nil
}

// jsonEntries finds the instances in a JSON file. It may hold several, in a list or one after the other.
func jsonEntries(doc *document, options Options) ([]entry, error) {
	values, err := jsonValues(doc)
	switch {
	case err != nil:
		return nil, err
	case len(values) == 0:
		return nil, doc.errorAt(1, errors.New("the file is empty"))
	case options.Format == "shopgap" || options.Format == "" && isInstanceJSON(values[0].data):
		return instanceJSONEntries(values)
	}
	top, err := nested.ParseJSON(doc.name, doc.data)
	if err != nil {
		return nil, err
	}
	return newValueReader(doc.name, options).fileEntries(top)
}

// tableEntries finds the instances in the sheets of a file.
func tableEntries(sheets []*table.Sheet, options Options) []entry {
	r := newReader(options)
	var found []*unreadInstance
	for _, sheet := range sheets {
		r.tidy(sheet)
		for _, part := range sections(sheet) {
			found = append(found, r.separate(r.scan(sheet, part))...)
		}
	}
	if len(sheets) > 1 {
		found = r.joinSheets(found)
	}
	return r.entries(found)
}
