package latency

import (
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/search"
)

// memo is what a checkpoint keeps: the recipes of the graph, and last the best prices on it. Any recipes give a valid graph.
type memo struct{ Recipes []recipe }

func (p *prover) recall() {
	saved := search.Recall(p.board.Board, tour.ProofName, func() *memo {
		if p.replay != nil {
			return nil
		}
		return &memo{append(slices.Clip(p.recipes), recipe{p.best, p.neighbours})}
	})
	misfit := func(r recipe) bool { return len(r.Prices) != len(p.best) || len(r.Recalls) != len(p.best) }
	if saved != nil && !slices.ContainsFunc(saved.Recipes, misfit) {
		p.replay = saved.Recipes
		p.followReplay()
	}
}

// followReplay takes the next recipe of a checkpoint, if there is one, and restarts the ascent. Each recipe but
// the last leads to a refinement. The last only has the prices to go on from.
func (p *prover) followReplay() {
	if len(p.replay) > 0 {
		p.best, p.neighbours, p.replay = p.replay[0].Prices, p.replay[0].Recalls, p.replay[1:]
		p.settled = len(p.replay) > 0
	}
	if !p.settled {
		p.replay = nil
	}
	p.restart(firstStepSize)
}
