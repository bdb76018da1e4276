// Package hybrid runs heuristics, exact searches and MILP solvers together. Solve
// is the front door of the library.
package hybrid

import (
	"context"
	"errors"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// The kinds of error of Solve and Bound, for errors.Is. A method that does not take the
// instance gives an ErrUsage that is also a shop.ErrUnsupported.
var (
	// ErrUsage is an instance or an option that is not valid.
	ErrUsage = search.ErrUsage
	// ErrNoSolver is a MILP solver that is not installed, or cannot be loaded.
	ErrNoSolver = search.ErrNoSolver
	// ErrFault is a bug in shopgap: its engines contradict each other, or the checker.
	ErrFault = search.ErrFault
)

// Solve returns the best schedule that it finds for inst, and a proven lower bound.
// It stops when the two meet, at the time limit, or when ctx ends; the last two are
// no errors, and there always is a schedule.
//
// Every schedule has passed Instance.Check. If engines contradict each other, Solve
// returns an error and no result.
func Solve(ctx context.Context, inst *shop.Instance, options Options) (*shop.Result, error) {
	result, _, err := solve(ctx, inst, options, false)
	return result, err
}

func solve(ctx context.Context, inst *shop.Instance, options Options, prove bool) (*shop.Result, *Evidence, error) {
	r, err := begin(ctx, inst, options, prove)
	if err != nil {
		return nil, nil, err
	}
	result, err := r.end(r.search())
	if err != nil {
		return nil, nil, err
	}
	result.Interrupted = errors.Is(ctx.Err(), context.Canceled) && !result.Optimal()
	return result, &Evidence{r.board, result}, nil
}
