package heuristics

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
)

// solution is a job order with its objective.
type solution struct {
	order []int
	value int64
}

func (s solution) clone() solution { return solution{slices.Clone(s.order), s.value} }

func byValue(a, b solution) int { return cmp.Compare(a.value, b.value) }

// moves has the moves that the papers' flow shop metaheuristics are made of. Each may change
// the order that it is given, and returns a whole order with its true value even if ctx ends.
type moves struct {
	inserter
	name   string
	board  *search.Board
	params map[string]float64
	mover  kernel.Mover
	grid   *kernel.Grid
}

// onOrders returns the row of a metaheuristic for all flow shops. Each thread calls start once, which must build
// the walk's first solutions.
func onOrders(name, summary string, start func(context.Context, *moves) search.Walk, params []search.Param) search.Method {
	newEngine := func(board *search.Board, settings search.Settings) (search.Engine, error) {
		return walksOnOrders(name, start, board, settings), nil
	}
	return search.Method{Name: name, Summary: summary, Scope: flowshop.Any(), New: newEngine, Params: params, Constructs: true}
}

func walksOnOrders(name string, start func(context.Context, *moves) search.Walk, board *search.Board, settings search.Settings) *search.Walks {
	inst := board.Instance
	threads := max(1, search.Affordable(settings.Threads, 2*kernel.MoverBytes*int64(len(inst.Jobs)*len(inst.Jobs[0].Operations))))
	return search.NewWalks(board, settings, threads, func(ctx context.Context, random *rand.Rand) search.Walk {
		return start(ctx, &moves{
			inserter: inserter{Inserter: flowshop.NewInserter(ctx, inst, settings.Kernel), random: random}, name: name, board: board,
			params: settings.Params, mover: flowshop.NewMover(ctx, inst, settings.Kernel), grid: kernel.NewGrid(kernel.NewShop(inst)),
		})
	})
}

// whole returns the integer parameter with the given name.
func (p *moves) whole(name string) int { return int(p.params[name]) }

func (p *moves) valued(order []int) solution { return solution{order, p.grid.Value(order, 0)} }

func (p *moves) offer(s solution) solution {
	p.board.OfferValued(s.order, s.value, p.name)
	return s
}

func (p *moves) neh(ctx context.Context, jobs priority) solution {
	order, _ := p.construct(ctx, jobs(p.board.Instance, p.random), search.WholeTime(ctx).Left)
	return p.offer(p.valued(order))
}

// twoPositions draws two positions, which differ if they can.
func (p *moves) twoPositions(count int) (a, b int) {
	a = p.random.IntN(count)
	return a, (a + 1 + p.random.IntN(max(1, count-1))) % count
}

// shift moves a random job to another random position.
func (p *moves) shift(order []int) []int {
	from, to := p.twoPositions(len(order))
	moveJob(order, from, to)
	return order
}

// exchange swaps two random jobs.
func (p *moves) exchange(order []int) []int {
	a, b := p.twoPositions(len(order))
	order[a], order[b] = order[b], order[a]
	return order
}

// destroyAndBuild takes out so many random jobs, and puts each back at its best position.
func (p *moves) destroyAndBuild(ctx context.Context, order []int, jobs int) solution {
	kept, removed := p.remove(order, nil, jobs)
	return p.valued(p.rebuild(ctx, kept, removed))
}

// descendByInsertions is the insertion-based local search (ILS) of Deng, Yang and Zhang (2016).
func (p *moves) descendByInsertions(ctx context.Context, s solution) solution {
	return p.offer(solution{s.order, p.descend(ctx, s.order, s.value)})
}

// descendBySwaps is their swap-based local search (SLS). The jobs take turns in one random order, and each makes
// its best swap if that improves the objective, until no swap does.
func (p *moves) descendBySwaps(ctx context.Context, s solution) solution {
	jobs := p.random.Perm(len(s.order))
	for next, settled := 0, 0; settled < len(jobs) && ctx.Err() == nil; next, settled = next+1, settled+1 {
		from := slices.Index(s.order, jobs[next%len(jobs)])
		values := p.mover.Swaps(s.order, from)
		if best := slices.Min(values); best < s.value {
			to := slices.Index(values, best)
			s.order[from], s.order[to], s.value, settled = s.order[to], s.order[from], best, 0
		}
	}
	return p.offer(s)
}

// descendByBoth is their combined local search (CLS): insertions and swaps in turn, until neither improves.
func (p *moves) descendByBoth(ctx context.Context, s solution) solution {
	for {
		s = p.descendByInsertions(ctx, s)
		before := s.value
		s = p.descendBySwaps(ctx, s)
		if s.value == before {
			return s
		}
	}
}
