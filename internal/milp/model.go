// Package milp is the interface between formulations and solvers: a model as plain
// data, and what a solver is asked and answers.
package milp

import "strconv"

// Var is the index of a column.
type Var int32

// Column is a variable with finite bounds, and its coefficient in the objective.
type Column struct {
	Lower, Upper, Cost int64
	// Integer marks a binary. Time marks a continuous column in the unit of time, which may be scaled for a solver.
	Integer, Time bool
	// Span marks a Time that is a duration, such as a tardiness, rather than a point in time.
	Span bool
}

// Term is one coefficient of a row.
type Term struct {
	Coef int64
	Var  Var
}

// Name is a word and some indices, which count from 0 here and from 1 in files.
type Name struct {
	word    string
	indices []int
}

// N makes a Name. The word must be ASCII letters and underscores, and not begin with
// an e, which LP files could take for an exponent.
func N(word string, indices ...int) Name { return Name{word, indices} }

func (n Name) text() string {
	text := []byte(n.word)
	for _, index := range n.indices {
		text = strconv.AppendInt(append(text, '_'), int64(index)+1, 10)
	}
	return string(text)
}

// Model is a minimisation problem whose objective is a time. All its data are integers, so a point can be
// checked and the model written out exactly.
type Model struct {
	Columns []Column
	// The rows are in compressed sparse form. Row r compares the sum of Coefs[k]*Vars[k], for
	// Starts[r] <= k < Starts[r+1], with its right-hand side Sides[r].
	Senses []Sense
	Sides  []int64
	Starts []int
	Vars   []Var
	Coefs  []int64

	// The names are kept only in a model that is to be written out.
	named                 bool
	columnNames, rowNames []string
}

// NewModel returns an empty model. Only a named model keeps the names of rows and columns, and can be written out.
func NewModel(named bool) *Model { return &Model{Starts: []int{0}, named: named} }

// Rows returns the number of rows.
func (m *Model) Rows() int { return len(m.Sides) }

// Sense is how a row compares with its side.
type Sense int

// The senses of a row.
const (
	AtMost Sense = iota
	AtLeast
	Equal
)

func (m *Model) column(name Name, c Column) Var {
	m.Columns = append(m.Columns, c)
	if m.named {
		m.columnNames = append(m.columnNames, name.text())
	}
	return Var(len(m.Columns) - 1)
}

// Binary adds a variable that is 0 or 1.
func (m *Model) Binary(name Name) Var { return m.column(name, Column{Upper: 1, Integer: true}) }

// Time adds a continuous variable that is a time, from lower to upper.
func (m *Model) Time(name Name, lower, upper int64) Var {
	return m.column(name, Column{Lower: lower, Upper: upper, Time: true})
}

// Span adds a continuous variable that is a length of time, from lower to upper.
func (m *Model) Span(name Name, lower, upper int64) Var {
	return m.column(name, Column{Lower: lower, Upper: upper, Time: true, Span: true})
}

// Continuous adds a continuous variable that is not a time, such as a rank, from lower to upper.
func (m *Model) Continuous(name Name, lower, upper int64) Var {
	return m.column(name, Column{Lower: lower, Upper: upper})
}

// Minimise adds cost times v to the objective.
func (m *Model) Minimise(cost int64, v Var) { m.Columns[v].Cost += cost }

// AtLeast adds the row sum of terms >= bound. No row may hold a variable twice.
func (m *Model) AtLeast(name Name, bound int64, terms ...Term) { m.row(name, AtLeast, bound, terms) }

// AtMost adds the row sum of terms <= bound.
func (m *Model) AtMost(name Name, bound int64, terms ...Term) { m.row(name, AtMost, bound, terms) }

// Equal adds the row sum of terms = value.
func (m *Model) Equal(name Name, value int64, terms ...Term) { m.row(name, Equal, value, terms) }

func (m *Model) row(name Name, sense Sense, side int64, terms []Term) {
	for _, term := range terms {
		if term.Coef != 0 {
			m.Vars, m.Coefs = append(m.Vars, term.Var), append(m.Coefs, term.Coef)
		}
	}
	m.Senses, m.Sides, m.Starts = append(m.Senses, sense), append(m.Sides, side), append(m.Starts, len(m.Vars))
	if m.named {
		m.rowNames = append(m.rowNames, name.text())
	}
}

// Magnitude returns the largest bound, coefficient or term of the objective, in absolute value.
func (m *Model) Magnitude() (largest int64) {
	for _, c := range m.Columns {
		largest = max(largest, c.Upper, -c.Lower, c.Cost, -c.Cost, int64(min(float64(c.Cost)*float64(c.Upper), 1<<62)))
	}
	for _, coef := range m.Coefs {
		largest = max(largest, coef, -coef)
	}
	return largest
}

// Ceiling returns a number that the objective cannot pass within the bounds of the columns.
func (m *Model) Ceiling() int64 {
	var total float64
	for _, c := range m.Columns {
		total += max(float64(c.Cost)*float64(c.Lower), float64(c.Cost)*float64(c.Upper))
	}
	return int64(min(total, 1<<62))
}
