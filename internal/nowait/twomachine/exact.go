package twomachine

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// The names under which the engines report.
const (
	WalkName  = "anneal"
	ProofName = "backlog"
)

// searcher is an exhaustive search. A step returns an order or nil, and whether no order below upper is left.
type searcher func(upper int64) (order []int, over bool)

// prover first raises the bound of a potential. Then three exact searches take turns: on prefixes, on prefixes
// with time reversed, and on the waits. Each is the quickest on some shops.
type prover struct {
	board    tour.Reporter
	jobs     []job
	ascents  []*ascent
	searches search.Engine
}

// NewExact returns an engine for permutations, which anneals the waits beside the proof.
func NewExact(board *search.Board, settings search.Settings) (search.Engine, error) {
	walks, jobs := tour.NewWalks(board, settings, WalkName), jobsOf(board.Instance)
	walks.Prepare = func(context.Context) {
		board.OfferOrder(johnsonOrder(jobs), "johnson")
		board.OfferOrder(noWaitOrder(jobs), "gilmore-gomory")
		walks.Start(func(order []int, random *rand.Rand) tour.LocalSearch { return newWaits(jobs, order, random) })
	}
	ascents := []*ascent{newAscent(jobs, thorough), newAscent(mirrorOf(jobs), thorough)}
	walks.Beside(&prover{board: tour.Reporter{Board: board, By: ProofName}, jobs: jobs, ascents: ascents})
	return walks, nil
}

func (p *prover) Run(ctx context.Context, turn search.Turn) search.Outlook {
	for p.searches == nil {
		if turn.Over(ctx) {
			return search.Working
		}
		over := p.ascend()
		if over && len(p.jobs) > searchJobs {
			return search.Done
		}
		if over {
			p.startSearches()
		}
	}
	return p.searches.Run(ctx, turn)
}

// ascend takes a step in both directions of time, and reports whether both ascents are over.
func (p *prover) ascend() (over bool) {
	over = true
	for direction, a := range p.ascents {
		base := a.start + secondWork(a.jobs)
		over = (a.over() || a.step(p.board.Upper()-base)) && over
		p.board.Board.Raise(search.ByFormula(ProofName, base+a.idle(a.highest)).WithProof(a.proof(direction)))
	}
	return over
}

func (p *prover) startSearches() {
	waits := newWaitSearch(p.jobs)
	front, back := newPrefixSearch(p.ascents[forwards].potential), newPrefixSearch(p.ascents[backwards].potential)
	saved := search.Recall(p.board.Board, ProofName, func() *memo { return &memo{[2][]frameMemo{front.memo(), back.memo()}, waits.memo()} })
	if saved != nil && (!front.restore(saved.Prefixes[forwards]) || !back.restore(saved.Prefixes[backwards]) || !waits.restore(saved.Waits)) {
		p.board.Misfit(ProofName)
	}
	proveWaits := func(bound int64) proof.Section { return waitProof(p.jobs, bound) }
	p.searches = search.NewScheduler(p.prefixes(front, forwards), p.engine(waits.step, proveWaits), p.prefixes(back, backwards))
}

func (p *prover) prefixes(d *prefixSearch, direction int) search.Engine {
	a := p.ascents[direction]
	return p.engine(func(upper int64) ([]int, bool) {
		order, over := d.step(upper)
		if direction == backwards {
			slices.Reverse(order)
		}
		return order, over
	}, func(bound int64) proof.Section { return a.prefixProof(direction, bound) })
}

func (p *prover) engine(step searcher, prove func(bound int64) proof.Section) search.Engine {
	return search.EngineFunc(func(ctx context.Context, turn search.Turn) search.Outlook {
		for !turn.Over(ctx) {
			upper := p.board.Upper()
			order, over := step(upper)
			if over {
				p.board.Raise(upper, prove(upper))
				return search.Done
			}
			if order != nil {
				p.board.Offer(order, makespan(p.jobs, order))
			}
		}
		return search.Working
	})
}
