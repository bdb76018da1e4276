package heuristics

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// neighbourhood is one of the three of Wang and Xu.
type neighbourhood struct {
	// shake makes one random move.
	shake func(order []int) []int
	// best returns the best solution among the moves of the job at one position, or nil if none is below limit.
	best func(ctx context.Context, order []int, from int, limit int64) *solution
}

// neighbourhoods returns insertion, swap, and the insertion of two adjacent jobs one after the other.
func (p *moves) neighbourhoods() []neighbourhood {
	return []neighbourhood{{p.shift, p.bestInsertion}, {p.exchange, p.bestSwap}, {p.shiftTwo, p.bestDoubleInsertion}}
}

func (p *moves) bestInsertion(_ context.Context, order []int, from int, limit int64) *solution {
	p.from = append(p.from[:0], from)
	p.Try(order, p.from)
	if p.Best(0) >= limit {
		return nil
	}
	better := solution{order, p.Best(0)}.clone()
	p.apply(better.order, 0)
	return &better
}

func (p *moves) bestSwap(_ context.Context, order []int, from int, limit int64) *solution {
	values := p.mover.Swaps(order, from)
	best := slices.Min(values)
	if best >= limit {
		return nil
	}
	better, to := solution{order, best}.clone(), slices.Index(values, best)
	better.order[from], better.order[to] = order[to], order[from]
	return &better
}

func (p *moves) bestDoubleInsertion(ctx context.Context, order []int, from int, limit int64) *solution {
	if from+2 > len(order) {
		return nil
	}
	if s := p.valued(p.rebuild(ctx, slices.Delete(slices.Clone(order), from, from+2), order[from:from+2])); s.value < limit {
		return &s
	}
	return nil
}

// shiftTwo moves two adjacent jobs, each to a random position.
func (p *moves) shiftTwo(order []int) []int {
	if len(order) < 2 {
		return order
	}
	from := p.random.IntN(len(order) - 1)
	pair := []int{order[from], order[from+1]}
	order = slices.Delete(order, from, from+2)
	for _, job := range pair {
		order = slices.Insert(order, p.random.IntN(len(order)+1), job)
	}
	return order
}

// explore shakes a copy of s, and then makes the best move of the neighbourhood while it gains.
func (p *moves) explore(ctx context.Context, n neighbourhood, s solution) solution {
	s = p.valued(n.shake(slices.Clone(s.order)))
	for {
		best := s
		for from := 0; from < len(s.order) && ctx.Err() == nil; from++ {
			if better := n.best(ctx, s.order, from, best.value); better != nil {
				best = *better
			}
		}
		if best.value == s.value {
			return p.offer(s)
		}
		s = best
	}
}

// vns is variable neighbourhood search, as in algorithm 1 of Wang and Xu. It starts, as
// they do, from NEH by rising total time. An iteration explores one neighbourhood: the first
// again after a gain, and otherwise the next.
type vns struct {
	*moves
	current solution
	next    int
}

func newVNS(ctx context.Context, p *moves) search.Walk {
	return &vns{moves: p, current: p.neh(ctx, shortestFirst)}
}

func (v *vns) Adopt(_ context.Context, incumbent *shop.Schedule, value int64) int64 {
	v.current = solution{incumbent.Sequence, value}.clone()
	return value
}

func (v *vns) Iterate(ctx context.Context) int64 {
	all := v.neighbourhoods()
	found := v.explore(ctx, all[v.next], v.current)
	if found.value < v.current.value {
		v.current, v.next = found, 0
	} else {
		v.next = (v.next + 1) % len(all)
	}
	return v.current.value
}
