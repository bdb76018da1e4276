package disjunctive

import (
	"cmp"
	"context"
	"fmt"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// Bound returns a lower bound that the search has reached. Its proof comes from a second search, which demands an
// objective below the bound from the start, and records what it learns.
func (e *learning) Bound(value int64) search.Bound {
	incumbent, _ := e.board.Incumbent()
	p, threads := e.problem, len(e.threads)
	return search.BySearch(learningName, value).WithProof(func(ctx context.Context, w *proof.Writer) error {
		r := &refuter{problem: p, guide: incumbent, most: value - 1, store: &store{inMemory: int(search.EngineMemory() / 16)}}
		return r.write(ctx, w, threads)
	})
}

// refuter shows that no schedule has an objective of at most most.
type refuter struct {
	problem  problem
	guide    *shop.Schedule
	most     int64
	store    *store
	exchange lcg.Exchange
	// The first thread to end sets over, and then one of the other two.
	over       atomic.Bool
	refutation lcg.ID
	fault      error
}

func (r *refuter) write(ctx context.Context, w *proof.Writer, threads int) error {
	defer r.store.close()
	search.Parallel(threads, func(thread int) { r.search(ctx, thread, threads > 1) })
	if err := cmp.Or(r.fault, ctx.Err(), r.store.failure()); err != nil {
		return err
	}
	r.problem.beginProof(w)
	return r.store.write(ctx, w, r.refutation)
}

func (r *refuter) search(ctx context.Context, thread int, shares bool) {
	m := r.problem.state(ctx, r.guide, r.most, thread, true)
	if m == nil {
		return
	}
	m.Record(m.recorder(r.store))
	if shares {
		m.Join(&r.exchange)
	}
	stop := func() bool { return r.over.Load() || ctx.Err() != nil || r.store.failure() != nil }
	status := lcg.Undecided
	for restarts := 5 * thread; status == lcg.Undecided && !stop(); restarts++ {
		status = m.Search(nil, restartUnit*lcg.Luby(restarts), stop)
	}
	switch {
	case r.over.Swap(true):
	case status == lcg.Refuted:
		r.refutation = m.Refutation()
	case status == lcg.Solved:
		r.fault = fmt.Errorf("%w: %s proved the bound %d, and then found a schedule below it", search.ErrFault, learningName, r.most+1)
	}
}
