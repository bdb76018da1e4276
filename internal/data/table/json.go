package table

import (
	"bytes"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// SplitJSON takes valid JSON of any shape apart. Objects in lists that hold only plain values
// become the rows of sheets, under a row with their fields' names. Each other number, and each list
// without objects, is a row of two cells: the name of its field and its text. Strings are left out.
func SplitJSON(name string, data []byte) (records []*Sheet, values []Row, err error) {
	s := jsonSplitter{name: name, data: data, line: 1}
	s.split("", 0, data, 0)
	if s.cells > MaxCells || s.rows > maxRows {
		return nil, nil, (&Sheet{File: name}).Errorf(s.line, -1, "%w", errTooManyCells)
	}
	return s.records, s.values, nil
}

type jsonSplitter struct {
	name    string
	data    []byte
	records []*Sheet
	values  []Row
	// line is that of the offset.
	offset, line int
	rows, cells  int
}

// lineAt takes offsets in rising order, and counts a row.
func (s *jsonSplitter) lineAt(offset int) int {
	s.line += bytes.Count(s.data[s.offset:offset], []byte("\n"))
	s.offset = offset
	s.rows++
	return s.line
}

// member is a value inside another. It has no name in a list.
type member struct {
	name   string
	offset int
	value  jsontext.Value
}

func members(offset int, value jsontext.Value) (all []member) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(value))
	_, _ = decoder.ReadToken() // the value is valid, so the only error is its end
	for {
		var m member
		if value.Kind() == '{' {
			_ = json.UnmarshalDecode(decoder, &m.name)
		}
		inner, err := decoder.ReadValue()
		if err != nil {
			return all
		}
		start := int(decoder.InputOffset()) - len(inner)
		m.offset, m.value = offset+start, value[start:][:len(inner)]
		all = append(all, m)
	}
}

func (s *jsonSplitter) split(label string, offset int, value jsontext.Value, depth int) {
	const deepest = 6
	switch kind := value.Kind(); {
	case kind != '0' && kind != '[' && kind != '{' || s.cells > MaxCells || s.rows > maxRows:
	case kind != '{' && !bytes.Contains(value, []byte(`":`)) || depth == deepest:
		s.values = append(s.values, Row{s.lineAt(offset), []string{label, string(value)}})
	default:
		for _, m := range members(offset, value) {
			if kind == '{' {
				s.split(m.name, m.offset, m.value, depth+1)
			} else if m.value.Kind() != '{' || !s.addRecord(m) {
				s.split(label, m.offset, m.value, depth+1)
			}
		}
	}
}

func (s *jsonSplitter) addRecord(record member) (isPlain bool) {
	var names, cells []string
	for _, m := range members(record.offset, record.value) {
		cell := string(m.value)
		switch m.value.Kind() {
		case '[', '{':
			return false
		case '"', 'n':
			cell = ""
			_ = json.Unmarshal(m.value, &cell) // it is valid
		}
		names, cells = append(names, m.name), append(cells, cell)
	}
	line := s.lineAt(record.offset)
	s.cells += len(cells)
	cells = trimRow(cells)
	if len(cells) == 0 {
		return true
	}
	if last := len(s.records) - 1; last < 0 || !slices.Equal(s.records[last].Rows[0].Cells, names) {
		s.records = append(s.records, &Sheet{File: s.name, Rows: []Row{{line, names}}, Separator: ',', decimal: '.'})
	}
	sheet := s.records[len(s.records)-1]
	sheet.Rows = append(sheet.Rows, Row{line, cells})
	return true
}
