package kernel

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/search/simd"
)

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

// Accelerated reports whether NewInserter takes a shop: one level, an objective that is a maximum, and jobs that may
// all wait. A basic shop may also block on all machines, and one with no-idle machines must have no dates or setups.
func (s *Shop) Accelerated() bool {
	blocking := s.Basic() && !slices.ContainsFunc(s.Lags[:len(s.Lags)-1], func(lag int) bool { return lag != 1 })
	return !s.Sum && len(s.P[0]) == len(s.Lags) && (s.rules() == noRules || s.rules() == buffered && blocking) && (s.NoIdle == nil || s.isSegmented())
}

// NewInserter returns an inserter for one goroutine. It uses the acceleration of
// Taillard (1990): with the heads and tails of the other jobs at hand, all n
// positions cost O(nm) together.
func NewInserter(level simd.Level, shop *Shop) Inserter {
	switch {
	case shop.Basic():
		return newBasicInserter(level, shop)
	case shop.NoIdle != nil:
		return newSegmentInserter(level, shop)
	default:
		return newSetupInserter(shop)
	}
}

// basicInserter can add a lane's value at each position to a sum.
type basicInserter interface {
	Inserter
	addTo(sums []int64, lane int)
}

func newBasicInserter(level simd.Level, shop *Shop) basicInserter {
	blocking, horizon := shop.rules() == buffered, shop.Horizon()
	if !blocking {
		horizon = plainHorizon(shop.P)
	}
	// The lanes hold positions as well as times.
	switch bits := bitsFor(level, horizon); {
	case bits == 16 && len(shop.P) <= math.MaxUint16:
		return newLaneInserter(routines16(level), shop.P, blocking)
	case bits <= 32:
		return newLaneInserter(routines32(level), shop.P, blocking)
	default:
		return newPlainInserter(shop.P, blocking)
	}
}
