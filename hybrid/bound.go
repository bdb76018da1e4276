package hybrid

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// BoundOptions shapes a call of Bound. The zero value takes up to DefaultTimeLimit on all processors.
type BoundOptions struct {
	TimeLimit time.Duration
	Threads   int
	// NoSearch leaves out the exact search, which takes all the time that is left unless it
	// finds the optimum.
	NoSearch bool
}

// Bounds is what Bound has proved.
type Bounds struct {
	// All has each bound that applies, and Best the highest. Of equal ones, Best is the easiest to check.
	All  []shop.Bound
	Best shop.Bound
	// Certificate proves the best bound whose basis is shop.Certificate. It has passed its check. It is
	// nil for a shop with a choice, whose bounds have proofs from SolveWithEvidence.
	Certificate *certificate.Certificate
	// Optimal is set if the search found a schedule that meets Best.
	Optimal bool
}

// Bound works out every lower bound that applies to inst. It returns at the time limit or when
// ctx ends, with the bounds so far.
func Bound(ctx context.Context, inst *shop.Instance, options BoundOptions) (*Bounds, error) {
	r, err := begin(ctx, inst, Options{TimeLimit: options.TimeLimit, Threads: options.Threads}, false)
	if err != nil {
		return nil, err
	}
	share := r.record.TimeLimit
	if !options.NoSearch {
		share /= 2
	}
	ascending, cancel := context.WithDeadline(r.running, r.began.Add(share))
	defer cancel()
	r.weights.Run(ascending, search.WholeTime(ascending))
	r.weights, r.certified = search.NewScheduler(), search.NewScheduler()

	b := &Bounds{Certificate: r.board.Certificate()}
	if b.Certificate == nil {
		err = inst.Supported("a bound", search.FlowShops|search.ChoiceShops)
	} else if flaw := b.Certificate.Check(inst); flaw != nil {
		err = fmt.Errorf("%w: the certificate fails its check: %w", ErrFault, flaw)
	}
	if err == nil && !options.NoSearch && r.running.Err() == nil {
		err = r.search()
	}
	result, err := r.end(err)
	if err != nil {
		return nil, err
	}
	for _, bound := range r.board.Bounds() {
		bound.Reason = cmp.Or(bound.Reason, "An exact method has ruled out every schedule with a lower objective, in integer arithmetic.")
		b.All = append(b.All, bound)
		if b.Best.Name == "" || bound.Name == result.ProvedBy {
			b.Best = bound
		}
	}
	b.Optimal = result.Optimal()
	return b, nil
}
