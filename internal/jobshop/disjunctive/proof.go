package disjunctive

import (
	"cmp"
	"context"
	"fmt"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// Bound returns one that the search has reached. Its proof comes from a second search, which demands an
// objective below the bound from the start, and records what it learns.
func (e *learning) Bound(value int64) search.Bound {
	incumbent, _ := e.board.Incumbent()
	s, threads := e.shop, len(e.threads)
	return search.BySearch(learningName, value).WithProof(func(ctx context.Context, w *proof.Writer) error {
		r := &refuter{shop: s, plan: NewPlan(s, incumbent), most: value - 1, store: &store{inMemory: int(search.EngineMemory() / 16)}}
		return r.write(ctx, w, threads)
	})
}

// refuter shows that no schedule has an objective of at most most.
type refuter struct {
	shop     *jobshop.Shop
	plan     *Plan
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
	w.Rule("nogoods")
	return r.store.write(ctx, w, r.refutation)
}

func (r *refuter) search(ctx context.Context, thread int, shares bool) {
	m := NewModel(r.shop)
	if m.buildFixed(ctx, r.plan, r.most, strengthOf(m.shop, thread)) != nil {
		return
	}
	m.Record(newRecorder(m, r.store).record)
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
		r.fault = fmt.Errorf("%w: %s proved the bound %d, and then found a schedule of %d", search.ErrFault, learningName, r.most+1, m.Solution().Value)
	}
}
