package twomachine

import (
	"context"
	"math/rand/v2"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// annealing is simulated annealing on how long the jobs of a permutation wait. Where the machines'
// orders are free it also anneals an interleaving, which starts anew whenever the permutation
// is better. An iteration is a hundred moves.
type annealing struct {
	board        *search.Board
	waits        *waits
	interleaving *interleaving
	steps        int
}

// NewAnnealing returns an engine for permutations and for free machine orders.
func NewAnnealing(board *search.Board, settings search.Settings) (search.Engine, error) {
	const bytesPerJob = 256
	jobs := jobsOf(board.Instance)
	threads := max(1, search.Affordable(settings.Threads, bytesPerJob*int64(len(jobs))))
	return search.NewWalks(board, settings, threads, func(_ context.Context, random *rand.Rand) search.Walk {
		order := noWaitOrder(jobs)
		if other := johnsonOrder(jobs); makespan(jobs, other) < makespan(jobs, order) {
			order = other
		}
		return &annealing{board: board, waits: newWaits(jobs, order, random)}
	}), nil
}

// Adopt leaves the walk on its own course.
func (a *annealing) Adopt(_ context.Context, _ *shop.Schedule, value int64) int64 { return value }

func (a *annealing) Iterate(ctx context.Context) int64 {
	a.steps++
	// In a job shop, the waits get the first lead steps, and then one step in share.
	const lead, share = 100, 4
	if a.board.Instance.Shop == shop.FlowShop || a.steps < lead || a.steps%share == 0 {
		a.waits.Step(ctx)
		a.board.OfferValued(a.waits.best, a.waits.bestValue, WalkName)
		return a.waits.bestValue
	}
	if a.interleaving == nil || a.waits.bestValue < a.interleaving.bestValue {
		a.interleaving = newInterleaving(a.waits.jobs, a.waits.best, a.waits.random)
	}
	a.interleaving.step(ctx)
	if a.interleaving.bestValue < a.board.Upper() {
		a.board.Offer(a.interleaving.schedule(), WalkName)
	}
	return a.interleaving.bestValue
}
