package flowshop

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// NewMover returns a mover for one goroutine, which may stop early once ctx has ended.
func NewMover(ctx context.Context, inst *shop.Instance, level simd.Level) kernel.Mover {
	return kernel.NewMover(level, kernel.NewShop(inst), func() bool { return ctx.Err() != nil })
}

// NewInserter returns an inserter for any flow shop, for one goroutine. Once ctx
// has ended it may leave positions untried, with the value math.MaxInt64, but
// never the job's own.
func NewInserter(ctx context.Context, inst *shop.Instance, level simd.Level) kernel.Inserter {
	if view := kernel.NewShop(inst); view.Accelerated() {
		return kernel.NewInserter(level, view)
	}
	return &fullInserter{mover: NewMover(ctx, inst, level)}
}

// fullInserter is the Inserter for shops without Taillard's acceleration. It moves one job at a time, since a
// Mover already uses its vector lanes for the positions.
type fullInserter struct {
	mover  kernel.Mover
	values []int64
}

func (*fullInserter) Lanes() int                    { return 1 }
func (s *fullInserter) Best(int) int64              { return slices.Min(s.values) }
func (s *fullInserter) Value(_, position int) int64 { return s.values[position] }
func (s *fullInserter) Try(order, from []int)       { s.values = s.mover.Insertions(order, from[0]) }
