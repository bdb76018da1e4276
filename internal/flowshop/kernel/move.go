package kernel

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/search/simd"
)

// Mover evaluates all the moves of one job in an order of any flow shop. The order may be
// any list of distinct jobs. Both methods return the objective for each position, in a
// slice that the next call overwrites.
type Mover interface {
	// Insertions takes out the job at position from, and puts it back at each position.
	Insertions(order []int, from int) []int64
	// Swaps exchanges the job at position from with the one at each position.
	Swaps(order []int, from int) []int64
}

// NewMover returns a mover for one goroutine. No acceleration like Taillard's holds for all
// variants, so each position is worked out from where it first differs, in O(n²m) together.
// The vector code puts one position in each lane. It knows neither setups nor no-idle machines.
//
// That can take long, so a large call asks stopped now and then. It may then leave positions
// untried, with the value math.MaxInt64, but never the job's own.
func NewMover(level simd.Level, shop *Shop, stopped func() bool) Mover {
	m := moves{shop: shop, stopped: stopped, grid: NewGrid(shop)}
	const small = 2000
	if len(shop.P)*len(shop.P[0]) <= small {
		m.stopped = func() bool { return false }
	}
	// A lane also counts the carries of a sum over the jobs.
	switch bits := bitsFor(level, shop.Horizon()); {
	case shop.Setups != nil || shop.NoIdle != nil:
		return &plainMover{m}
	case bits == 16 && len(shop.P) <= math.MaxUint16:
		return newLaneMover(routines16(level), m)
	case bits <= 32:
		return newLaneMover(routines32(level), m)
	default:
		return &plainMover{m}
	}
}

// MoverBytes estimates the memory of a mover, in bytes per operation of the shop.
const MoverBytes = 256

// moves is what the twins share.
type moves struct {
	shop    *Shop
	stopped func() bool
	grid    *Grid
	order   []int
	values  []int64
}

func (m *moves) resize(positions int) { m.values = slices.Grow(m.values[:0], positions)[:positions] }

// giveUp leaves the positions before untried without a value.
func (m *moves) giveUp(order []int, from, untried int) []int64 {
	for position := range untried {
		m.values[position] = math.MaxInt64
	}
	m.values[from] = m.grid.Value(order, 0)
	return m.values
}

// plainMover is the twin of laneMover. Both go from the last position to the first, so that
// the prefix before a move is still that of the move before.
type plainMover struct{ moves }

func (m *plainMover) Insertions(order []int, from int) []int64 {
	m.resize(len(order))
	m.order = append(slices.Delete(append(m.order[:0], order...), from, from+1), order[from])
	last := len(order) - 1
	m.values[last] = m.grid.Value(m.order, 0)
	for position := last - 1; position >= 0; position-- {
		if m.stopped() {
			return m.giveUp(order, from, position+1)
		}
		m.order[position], m.order[position+1] = m.order[position+1], m.order[position]
		m.values[position] = m.grid.Value(m.order, position)
	}
	return m.values
}

func (m *plainMover) Swaps(order []int, from int) []int64 {
	m.resize(len(order))
	m.order = append(m.order[:0], order...)
	for position := range slices.Backward(order) {
		if m.stopped() {
			return m.giveUp(order, from, position+1)
		}
		unchanged := min(from, position)
		if position == len(order)-1 {
			unchanged = 0
		}
		m.order[from], m.order[position] = order[position], order[from]
		m.values[position] = m.grid.Value(m.order, unchanged)
		m.order[from], m.order[position] = order[from], order[position]
	}
	return m.values
}
