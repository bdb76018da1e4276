package kernel

import "math"

// Inserter finds the best places for jobs in an order. Each lane takes one job
// out of the same order and tries it at every position, so a local search can
// look at its next few moves for the price of one.
type Inserter interface {
	// Lanes is the most jobs that one call of Try takes.
	Lanes() int
	// Try lets lane l move the job at position from[l] of order, which may be any
	// list of distinct jobs.
	Try(order, from []int)
	// Best returns the least objective that the lane reached in the last Try.
	Best(lane int) int64
	// Value returns the objective with the lane's job at the given position.
	Value(lane, position int) int64
}

// NewInserter returns an inserter for one goroutine. It uses the acceleration of
// Taillard (1990): with the heads and tails of the other jobs at hand, all n
// positions cost O(nm) together.
func NewInserter(level Level, p [][]int64) Inserter {
	// The lanes hold positions as well as times.
	switch bits := LaneBits(level, p); {
	case bits == 16 && len(p) <= math.MaxUint16:
		return newLaneInserter(routines16(level), p)
	case bits <= 32:
		return newLaneInserter(routines32(level), p)
	default:
		return newPlainInserter(p)
	}
}
