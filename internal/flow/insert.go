package flow

import (
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/kernel"
	"github.com/shopgap/shopgap/shop"
)

// NewInserter returns an inserter for any flow shop, for one goroutine. Once ctx
// has ended it may leave positions untried, with the value math.MaxInt64, but
// never the job's own.
func NewInserter(ctx context.Context, inst *shop.Instance, level kernel.Level) kernel.Inserter {
	if IsPlain(inst) {
		return kernel.NewInserter(level, Durations(inst))
	}
	return &fullInserter{stopped: func() bool { return ctx.Err() != nil }, grid: NewGrid(inst)}
}

// fullInserter evaluates each position from there to the end, in O(n²m) together.
type fullInserter struct {
	stopped func() bool
	grid    *Grid
	order   []int
	values  []int64
}

func (*fullInserter) Lanes() int                    { return 1 }
func (s *fullInserter) Best(int) int64              { return slices.Min(s.values) }
func (s *fullInserter) Value(_, position int) int64 { return s.values[position] }

func (s *fullInserter) Try(order, from []int) {
	own := from[0]
	s.values = slices.Grow(s.values[:0], len(order))[:len(order)]
	s.values[own] = s.grid.Value(order, 0)
	s.order = append(slices.Delete(append(s.order[:0], order...), own, own+1), order[own])
	// The job walks from the back to the front, so the prefix before it stays as it is.
	unchanged := own
	for position := len(order) - 1; position >= 0; position-- {
		switch {
		case position == own:
		case s.stopped():
			s.values[position] = math.MaxInt64
		default:
			s.values[position] = s.grid.Value(s.order, min(position, unchanged))
			unchanged = position
		}
		if position > 0 {
			s.order[position-1], s.order[position] = s.order[position], s.order[position-1]
		}
	}
}
