package heuristics

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// population is the solutions of a walk that keeps several.
type population []solution

func (members population) best() solution { return slices.MinFunc(members, byValue) }

func (members population) worst() *solution {
	worst := &members[0]
	for k := range members {
		if members[k].value > worst.value {
			worst = &members[k]
		}
	}
	return worst
}

func (members population) has(s solution) bool {
	return slices.ContainsFunc(members, func(m solution) bool { return m.value == s.value && slices.Equal(m.order, s.order) })
}

// tournament draws two members, and returns their indices.
func (members population) tournament(p *moves) (better, worse int) {
	better, worse = p.twoPositions(len(members))
	if members[worse].value < members[better].value {
		return worse, better
	}
	return better, worse
}

// Adopt lets a schedule that the user gave take the place of the worst member.
func (members population) Adopt(_ context.Context, incumbent *shop.Schedule, value int64) int64 {
	*members.worst() = solution{incumbent.Sequence, value}.clone()
	return value
}

// grow adds members until there are as many as the parameter "population" says, or ctx ends.
func (p *moves) grow(ctx context.Context, members population, next func() solution) population {
	for len(members) < p.whole("population") && ctx.Err() == nil {
		members = append(members, next())
	}
	return members
}

func (p *moves) randomSolution() solution {
	return p.offer(p.valued(atRandom(p.board.Instance, p.random)))
}

func populationParam(size float64) search.Param {
	return search.Param{Name: "population", Summary: "solutions that are kept", Default: size, Min: 2, Max: 1000, Whole: true}
}
