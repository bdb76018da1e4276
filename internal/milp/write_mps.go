package milp

import (
	"bufio"
	"io"
)

// WriteMPS writes a named model in free MPS format.
func (m *Model) WriteMPS(w io.Writer, header Header) error {
	f := file{bufio.NewWriter(w)}
	for _, comment := range header.Comments {
		f.put("* ", comment, "\n")
	}
	// CBC takes the second word as its cue for the free format.
	f.put("NAME shopgap FREE\nROWS\n N objective\n")
	for r, name := range m.rowNames {
		f.put([...]string{AtMost: " L ", AtLeast: " G ", Equal: " E "}[m.Senses[r]], name, "\n")
	}
	m.writeMPSColumns(f, header)
	f.put("RHS\n")
	for r, name := range m.rowNames {
		if side := m.Sides[r]; side != 0 {
			f.put(" rhs ", name, " ", integer(side), "\n")
		}
	}
	f.put("BOUNDS\n")
	for v, c := range m.Columns {
		if c.Lower != 0 {
			f.put(" LO bound ", m.columnNames[v], " ", integer(c.Lower), "\n")
		}
		f.put(" UP bound ", m.columnNames[v], " ", integer(c.Upper), "\n")
	}
	f.put("ENDATA\n")
	return f.Flush()
}

func (m *Model) writeMPSColumns(f file, header Header) {
	type entry struct{ row, k int32 }
	byColumn := make([][]entry, len(m.Columns))
	for r := range m.Rows() {
		for k := m.Starts[r]; k < m.Starts[r+1]; k++ {
			byColumn[m.Vars[k]] = append(byColumn[m.Vars[k]], entry{int32(r), int32(k)})
		}
	}
	f.put("COLUMNS\n")
	for v, c := range m.Columns {
		name := m.columnNames[v]
		if c.Integer && (v == 0 || !m.Columns[v-1].Integer) {
			f.put(" marker 'MARKER' 'INTORG'\n")
		}
		// A column must appear here to exist.
		if c.Cost != 0 || len(byColumn[v]) == 0 {
			f.put(" ", name, " objective ", header.Cost(c.Cost), "\n")
		}
		for _, e := range byColumn[v] {
			f.put(" ", name, " ", m.rowNames[e.row], " ", integer(m.Coefs[e.k]), "\n")
		}
		if c.Integer && (v == len(m.Columns)-1 || !m.Columns[v+1].Integer) {
			f.put(" marker 'MARKER' 'INTEND'\n")
		}
	}
}
