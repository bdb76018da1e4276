package heuristics

import (
	"cmp"
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// newRAJ follows the heuristic of Rajendran (1994). Jobs whose work lies mostly on the later
// machines come first, by the rising sum of their ends on all machines, and the others
// follow by the falling sum. In that order each is inserted at its best position in the
// second half of the partial order.
//
// The original was not at hand, so these details and the ties, which go to the lower job
// number and the earlier position, are unconfirmed.
func newRAJ(board *search.Board, _ search.Settings) (search.Engine, error) {
	return search.Once(func(ctx context.Context) {
		path := insertAll(ctx, board, rajSeed(board.Instance), func(placed int) int { return max((placed+1)/2-1, 0) })
		if ctx.Err() != nil {
			board.Warn("raj was stopped before it had inserted every job")
		}
		board.OfferValued(path.Order(), path.Makespan, "raj")
	}), nil
}

// insertAll inserts each job at its best position, except that the first skip(placed) jobs of the partial order
// stay ahead of it. If ctx ends, the remaining jobs are appended.
func insertAll(ctx context.Context, board *search.Board, jobs []int, skip func(placed int) int) *tour.Path {
	path := tour.NewPath(tour.NewCosts(ctx, board.Instance), nil)
	for placed, job := range jobs {
		if ctx.Err() != nil {
			path.AddBest(job, placed)
		} else {
			path.AddBest(job, skip(placed))
		}
	}
	return path
}

func rajSeed(inst *shop.Instance) []int {
	// Floats hold these sums exactly at any ordinary size, and cannot overflow at the others.
	ends, rising := make([]float64, len(inst.Jobs)), make([]bool, len(inst.Jobs))
	jobs := make([]int, len(inst.Jobs))
	for j, job := range inst.Jobs {
		var end float64
		for _, op := range job.Operations {
			end += float64(op.Duration)
			ends[j] += end
		}
		jobs[j], rising[j] = j, 2*ends[j] <= end*float64(len(job.Operations)+1)
	}
	slices.SortStableFunc(jobs, func(a, b int) int {
		switch {
		case rising[a] && rising[b]:
			return cmp.Compare(ends[a], ends[b])
		case rising[a]:
			return -1
		case rising[b]:
			return +1
		default:
			return cmp.Compare(ends[b], ends[a])
		}
	})
	return jobs
}
