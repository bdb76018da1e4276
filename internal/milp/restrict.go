package milp

// Restriction is a model in which only some columns of another are left free.
type Restriction struct {
	*Model
	// Start is the point that the restriction was made around, in its own columns, and whole is the same point
	// in the whole model. columns has each column's index in the whole model.
	Start   []int64
	columns []Var
	whole   []int64
}

// Restrict narrows each column to the bounds that narrow returns, which must hold the feasible
// point. It leaves out the columns that are then fixed, and the rows that can no longer be broken.
// Its objective lacks the cost of the fixed columns.
func (m *Model) Restrict(point []int64, narrow func(v Var, c Column) (lower, upper int64)) *Restriction {
	r := &Restriction{Model: NewModel(false), whole: point}
	const fixed = -1
	index := make([]Var, len(m.Columns))
	for v, c := range m.Columns {
		index[v] = fixed
		c.Lower, c.Upper = narrow(Var(v), c)
		if c.Lower < c.Upper {
			index[v] = r.column(Name{}, c)
			r.columns = append(r.columns, Var(v))
			r.Start = append(r.Start, point[v])
		}
	}
	var terms []Term
	for row, side := range m.Sides {
		terms = terms[:0]
		var least, most int64
		for k := m.Starts[row]; k < m.Starts[row+1]; k++ {
			v, coef := index[m.Vars[k]], m.Coefs[k]
			if v == fixed {
				side -= coef * point[m.Vars[k]]
				continue
			}
			terms = append(terms, Term{coef, v})
			atLower, atUpper := coef*r.Columns[v].Lower, coef*r.Columns[v].Upper
			least += min(atLower, atUpper)
			most += max(atLower, atUpper)
		}
		if sense := m.Senses[row]; sense != AtMost && least < side || sense != AtLeast && most > side {
			r.row(Name{}, sense, side, terms)
		}
	}
	return r
}

// Widen turns a solution of the restriction into one of the whole model.
func (r *Restriction) Widen(solution []float64) []float64 {
	values := make([]float64, len(r.whole))
	for v, value := range r.whole {
		values[v] = float64(value)
	}
	for k, v := range r.columns {
		values[v] = solution[k]
	}
	return values
}
