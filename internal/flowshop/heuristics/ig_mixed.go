package heuristics

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const (
	// An iteration removes from two jobs to mostRemoved. With blockChance they are neighbours, whose setups go together.
	mostRemoved, blockChance = 10, 0.7
	// The first cycle has firstCycle iterations for each job. Each cycle cools to coolsTo times the starting
	// temperature.
	firstCycle, coolsTo = 20, 0.06
)

func mixedGreedyMethod() search.Method {
	params := []search.Param{temperatureParam()}
	params[0].Default = 1
	const name = "ig-mixed"
	newEngine := func(board *search.Board, settings search.Settings) (search.Engine, error) {
		walks := walksOnOrders(name, newMixedGreedy, board, settings)
		walks.Grace = 3 * firstCycle * len(board.Instance.Jobs)
		return walks, nil
	}
	return search.Method{Name: name, Summary: "iterated greedy with varied removals, under cycles of cooling", Scope: flowshop.Any(), New: newEngine, Params: params}
}

// mixedGreedy is iterated greedy for shops with dates, weights or setups, where no one setting suits all. So each
// iteration draws how many jobs it removes, and which. The temperature falls in cycles, each half as long again as the last.
type mixedGreedy struct {
	*moves
	current solution
	hottest float64
	cooling search.Cooling
}

func newMixedGreedy(_ context.Context, p *moves) search.Walk {
	inst := p.board.Instance
	cooling := search.Cooling{Cycle: firstCycle * len(inst.Jobs), CoolsTo: coolsTo}
	return &mixedGreedy{moves: p, hottest: temperatureOf(inst, p.params), cooling: cooling}
}

func (g *mixedGreedy) Adopt(ctx context.Context, incumbent *shop.Schedule, value int64) int64 {
	g.current = g.descendByInsertions(ctx, solution{incumbent.Sequence, value}.clone())
	return g.current.value
}

func (g *mixedGreedy) Iterate(ctx context.Context) int64 {
	kept, removed := g.destroy(slices.Clone(g.current.order))
	trial := g.descendByInsertions(ctx, g.valued(g.rebuild(ctx, kept, removed)))
	if metropolis(g.random, trial.value-g.current.value, g.hottest*g.cooling.Next()) {
		g.current = trial
	}
	return g.current.value
}

func (g *mixedGreedy) destroy(order []int) (kept, removed []int) {
	count := min(2+g.random.IntN(mostRemoved-1), len(order))
	if g.random.Float64() >= blockChance {
		return g.remove(order, nil, count)
	}
	first := g.random.IntN(len(order) - count + 1)
	removed = slices.Clone(order[first : first+count])
	g.random.Shuffle(count, func(a, b int) { removed[a], removed[b] = removed[b], removed[a] })
	return slices.Delete(order, first, first+count), removed
}
