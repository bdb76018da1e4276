// Package simplex is a dual simplex method for linear programs whose coefficients are 0 or
// 1 and whose variables all have bounds. It works in floating point, so its answers only
// guide: a caller that wants a proof must check the duals in integers.
package simplex

import "slices"

const nonbasic = -1

// variable is a column, or the slack of a row.
type variable struct {
	cost, lower, upper float64
	value, reduced     float64
	// norm is the squared length of a basic variable's row of the inverse.
	norm float64
	rows []int32
	// place is the variable's position in the basis.
	place int
}

// LP minimises the cost of its columns. In each row, the columns and a slack add up to
// the right-hand side. Since every variable has two bounds, any basis can be made dual
// feasible, so rows, columns and bounds may change between solves at little cost.
type LP struct {
	// variables has the slacks of all possible rows, and then the columns.
	variables []variable
	capacity  int
	sides     []float64
	duals     []float64
	// ray, if not empty, has duals that show that the LP has no solution.
	ray     []float64
	basis   []int
	inverse inverse
	// pending is what changed nonbasic values have added to each row since the basic values were set.
	pending []float64
	// movable lists the variables whose bounds differ, and slopes has their entries in the pivot row.
	movable   []int
	slopes    []float64
	blocking  []blocker
	objective float64
	// row and entered are the row and the column of a pivot.
	row, entered []float64
	// updates counts the pivots since the inverse was renewed.
	updates int
	saved   snapshot
}

// New returns an empty LP with room for capacity rows.
func New(capacity int) *LP {
	return &LP{
		variables: make([]variable, capacity), capacity: capacity, row: make([]float64, capacity), entered: make([]float64, capacity),
		pending: make([]float64, capacity),
	}
}

func (lp *LP) column(j int) *variable { return &lp.variables[lp.capacity+j] }

// AddColumn adds a variable between 0 and 1 that counts in the given rows. Columns are numbered from 0.
func (lp *LP) AddColumn(cost float64, rows []int32) {
	lp.variables = append(lp.variables, variable{cost: cost, upper: 1, rows: rows, place: nonbasic})
}

// SetBounds changes the range of a column.
func (lp *LP) SetBounds(j int, lower, upper float64) {
	lp.column(j).lower, lp.column(j).upper = lower, upper
}

// Value returns a column's value after Solve.
func (lp *LP) Value(j int) float64 { return lp.column(j).value }

// Rows returns the rows in which a column counts.
func (lp *LP) Rows(j int) []int32 { return lp.column(j).rows }

// Objective returns the cost after Solve. Unless that was optimal, it is a lower bound.
func (lp *LP) Objective() float64 { return lp.objective }

// Duals returns the price of each row after Solve.
func (lp *LP) Duals() []float64 {
	if len(lp.ray) > 0 {
		return lp.ray
	}
	return lp.duals
}

// Loose reports whether a row plays no part in the solution, so that SetRow may replace it.
func (lp *LP) Loose(i int) bool { return lp.variables[i].place != nonbasic }

// SetRow asks that the columns add up to between side-slack and side. Row i must be
// loose, or the next new one.
func (lp *LP) SetRow(i int, columns []int, side, slack float64) {
	own := &lp.variables[i]
	if i == len(lp.basis) {
		*own = variable{rows: []int32{int32(i)}, place: i}
		lp.basis, lp.sides, lp.duals = append(lp.basis, i), append(lp.sides, 0), append(lp.duals, 0)
	} else {
		for k := lp.capacity; k < len(lp.variables); k++ {
			v := &lp.variables[k]
			if at := slices.Index(v.rows, int32(i)); at >= 0 {
				v.rows = slices.Delete(v.rows, at, at+1)
			}
		}
	}
	for _, j := range columns {
		lp.column(j).rows = append(lp.column(j).rows, int32(i))
	}
	own.upper, own.norm, lp.sides[i], lp.updates = slack, 1, side, mostUpdates
}

// prepare puts each nonbasic variable at the bound that its reduced cost asks for, and
// the basic ones where the rows then need them.
func (lp *LP) prepare() {
	lp.movable = lp.movable[:0]
	for k := range lp.variables {
		v := &lp.variables[k]
		target := v.lower
		if v.lower < v.upper {
			lp.movable = append(lp.movable, k)
			v.reduced = v.cost - sum(lp.duals, v.rows)
			if v.reduced < -dualTolerance || v.reduced <= dualTolerance && v.value == v.upper {
				target = v.upper
			}
		}
		if v.place == nonbasic && v.value != target {
			for _, i := range v.rows {
				lp.pending[i] += target - v.value
			}
			v.value = target
		}
	}
	lp.slopes = slices.Grow(lp.slopes[:0], len(lp.movable))[:len(lp.movable)]
	lp.inverse.solve(lp.pending)
	for place, k := range lp.basis {
		lp.variables[k].value -= lp.pending[place]
	}
	clear(lp.pending)
	lp.objective = 0
	for k := range lp.variables {
		lp.objective += lp.variables[k].cost * lp.variables[k].value
	}
}

func sum(values []float64, rows []int32) (total float64) {
	for _, i := range rows {
		total += values[i]
	}
	return total
}
