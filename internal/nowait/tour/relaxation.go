package tour

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/simplex"
)

// relaxation is the linear program of Dantzig, Fulkerson and Johnson (1954), on some of
// the arcs and some of the sets S of cities:
//
//	x[a][b] in 0..1
//	sum over b of x[a][b] = 1,   sum over a of x[a][b] = 1
//	sum over a and b in S of x[a][b] <= |S| - 1
//
// Its costs are the reduced costs of the assignment. No bound rests on the simplex method:
// see prices.
type relaxation struct {
	assignment *Assignment
	cities     int
	scale      scale
	lp         *simplex.LP
	arcs       []arc
	columns    map[[2]int]int
	// cuts[k] is the set of row 2*cities + k.
	cuts   []cut
	rounds int
	noise  *rand.Rand
}

// arc is a column, with its scaled cost and its range in the search.
type arc struct {
	from, to     int
	cost         int64
	lower, upper int8
}

// cut is the set S of a subtour elimination constraint, which has some cities but not all. Only its field used
// ever changes.
type cut struct {
	members []int
	has     []bool
	// used is the last round in which the row was tight.
	used int
}

func mostCuts(cities int) int { return cities/2 + 100 }

// scale turns reduced costs into fixed point numbers, so small that no sum of prices overflows.
type scale struct {
	// base is the assignment's bound, and gap how far a known tour lies above it.
	base, gap int64
	// A scaled cost is the true one times 2^shift, rounded down.
	shift int
	// most limits the size of a price, and unit is the scaled cost that the simplex method sees as 1.
	most, unit float64
}

func newScale(cities int, base, gap int64) scale {
	// The right-hand sides add up to less than this, and so do the rows of one column.
	sides := cities * (2 + mostCuts(cities))
	priceBits := 60 - bits.Len(uint(sides))
	const headroom, simplexBits = 6, 12
	costBits := priceBits - headroom
	shift := costBits - bits.Len64(uint64(gap))
	return scale{base: base, gap: gap, shift: shift, most: math.Ldexp(1, priceBits), unit: math.Ldexp(1, max(shift, costBits-simplexBits))}
}

// down scales a reduced cost. Cutting it off at the gap only lowers it.
func (s scale) down(cost int64) int64 {
	cost = min(cost, s.gap)
	if s.shift < 0 {
		return cost >> -s.shift
	}
	return cost << s.shift
}

// up returns the least length of a tour whose scaled cost is at least the given one.
func (s scale) up(scaled int64) int64 {
	scaled = min(max(scaled, 0), s.down(s.gap))
	if s.shift < 0 {
		return s.base + scaled<<-s.shift
	}
	return s.base + (scaled+1<<s.shift-1)>>s.shift
}

// limit returns a scaled cost that no tour of at most the given length exceeds. That
// length must be at least the base, and less than the base and the gap together.
func (s scale) limit(length int64) int64 { return s.down(length - s.base) }

func newRelaxation(assignment *Assignment, upper int64) *relaxation {
	n, base := assignment.costs.Cities, assignment.Bound()
	r := &relaxation{
		assignment: assignment, cities: n, scale: newScale(n, base, upper-base), lp: simplex.New(2*n + mostCuts(n)),
		columns: map[[2]int]int{}, noise: rand.New(rand.NewPCG(1, 1)),
	}
	for i := range 2 * n {
		r.lp.SetRow(i, nil, 1, 0)
	}
	return r
}

// add gives an arc a column if it has none, and returns the column's index.
func (r *relaxation) add(from, to int) int {
	if j, known := r.columns[[2]int{from, to}]; known {
		return j
	}
	rows := []int32{int32(from), int32(r.cities + to)}
	for k, c := range r.cuts {
		if c.has[from] && c.has[to] {
			rows = append(rows, int32(2*r.cities+k))
		}
	}
	cost := r.scale.down(r.assignment.reduced(from, to))
	// Ties would let the simplex method stall.
	const perturbation = 1e-3
	r.lp.AddColumn(float64(cost)/r.scale.unit+r.noise.Float64()*perturbation/float64(r.cities), rows)
	r.columns[[2]int{from, to}] = len(r.arcs)
	r.arcs = append(r.arcs, arc{from: from, to: to, cost: cost, upper: 1})
	return len(r.arcs) - 1
}

func (r *relaxation) setRange(j int, lower, upper int8) {
	r.arcs[j].lower, r.arcs[j].upper = lower, upper
	r.lp.SetBounds(j, float64(lower), float64(upper))
}

// cutoff returns the objective at which the duals should show a cost above the limit.
func (r *relaxation) cutoff(limit int64) float64 {
	const margin = 0.01
	return float64(limit)/r.scale.unit + margin
}

func (r *relaxation) support() (arcs []flowArc) {
	for j, a := range r.arcs {
		if value := r.lp.Value(j); value > violation/100 {
			arcs = append(arcs, flowArc{a.from, a.to, value})
		}
	}
	return arcs
}

// separate adds rows that the solution breaks, and reports whether it did.
func (r *relaxation) separate(stop func() bool) (added bool) {
	r.rounds++
	for k := range r.cuts {
		if !r.lp.Loose(2*r.cities + k) {
			r.cuts[k].used = r.rounds
		}
	}
	for _, members := range subtours(r.cities, r.support(), stop) {
		c := newCut(r.cities, members, r.rounds)
		if len(c.members) < 2 || slices.ContainsFunc(r.cuts, func(old cut) bool { return slices.Equal(old.members, c.members) }) {
			continue
		}
		k := r.vacancy()
		if k < 0 || stop() {
			break
		}
		if k == len(r.cuts) {
			r.cuts = append(r.cuts, c)
		}
		var columns []int
		for j, a := range r.arcs {
			if c.has[a.from] && c.has[a.to] {
				columns = append(columns, j)
			}
		}
		side := float64(len(c.members) - 1)
		r.lp.SetRow(2*r.cities+k, columns, side, side)
		r.cuts[k], added = c, true
	}
	return added
}

// newCut takes the set or the other cities, whichever is smaller. Both rule out the same.
func newCut(cities int, members []int, round int) cut {
	inside := 2*len(members) <= cities
	c := cut{has: slices.Repeat([]bool{!inside}, cities), used: round}
	for _, city := range members {
		c.has[city] = inside
	}
	for city, has := range c.has {
		if has {
			c.members = append(c.members, city)
		}
	}
	return c
}

// vacancy returns the index for a new cut. That is the index of a cut that has long been slack, or a new index, or
// -1 if every row is in use.
func (r *relaxation) vacancy() int {
	const patience = 50
	oldest, used := -1, r.rounds
	for k, c := range r.cuts {
		if c.used < used {
			oldest, used = k, c.used
		}
	}
	if used > r.rounds-patience && len(r.cuts) < mostCuts(r.cities) {
		return len(r.cuts)
	}
	return oldest
}
