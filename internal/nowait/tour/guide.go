package tour

import (
	"context"
	"slices"
)

// Guide tells a local search which arcs are promising. It is never changed once made.
type Guide struct {
	costs *Costs
	// leave and enter are taken off the costs, which shortens all tours alike.
	leave, enter []int64
	successors   []shortlist
}

// NewGuide ranks the arcs by their costs less the prices of an assignment, if it is not nil.
// On a large shop a city looks only at those near it in order. It returns nil if ctx ends.
func NewGuide(ctx context.Context, costs *Costs, order []int, prices *Assignment) *Guide {
	n := costs.Cities
	g := &Guide{costs: costs, leave: make([]int64, n), enter: make([]int64, n), successors: make([]shortlist, n)}
	if prices != nil {
		copy(g.leave, prices.leave)
		copy(g.enter, prices.enter)
	} else {
		for city, head := range costs.meanHeads() {
			g.enter[city] = -head
		}
	}
	ring, window := append(slices.Clone(order), costs.Depot()), costs.window(fullWork)
	for at, from := range ring {
		if ctx.Err() != nil {
			return nil
		}
		g.successors[from] = make(shortlist, 0, guideWidth)
		for step := range window {
			if to := ring[(at+n-window/2+step)%n]; to != from {
				g.successors[from].add(g.cost(from, to), to)
			}
		}
	}
	return g
}

func (g *Guide) cost(from, to int) int64 { return g.costs.At(from, to) - g.leave[from] - g.enter[to] }

// Successors returns the promising cities to follow each city, the best first.
func (g *Guide) Successors() [][]int {
	cities := make([][]int, len(g.successors))
	for from, list := range g.successors {
		for _, to := range list {
			cities[from] = append(cities[from], to.index)
		}
	}
	return cities
}
