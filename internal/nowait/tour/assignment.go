package tour

import (
	"context"
	"math"
	"slices"
)

const unassigned = -1

// Assignment gives each city a successor and a predecessor at the least cost, by shortest augmenting paths in
// O(n³) time and linear memory. A tour is such an assignment, so no tour is shorter.
//
// The dual variables, or prices, keep cost(from, to) >= leave[from] + enter[to] after every step. A tour leaves
// and enters each city once, so the sum of the prices is a lower bound long before the work is done.
type Assignment struct {
	costs          *Costs
	leave, enter   []int64
	next, previous []int
	// sample is the same problem on every stride-th city. Its prices give a guess at the prices enter, which
	// shortens the augmenting paths and makes the first bound a good one.
	sample *Assignment
	stride int
	guess  []int64
	// guessed counts the cities of the sample that guessFrom has used, priced the cities that have a price for
	// leaving, and placed those with a successor.
	guessed, priced, placed int

	// This is the state of Dijkstra's method, which can be paused. It has yet to reach cities[:open], and next
	// scans the arcs out of the city from, whose distance is reach.
	scratch, distance []int64
	via, cities       []int
	open, from        int
	reach             int64
}

// NewAssignment returns an empty assignment. If ctx ends, it is only slower.
func NewAssignment(ctx context.Context, costs *Costs) *Assignment {
	const leastSample, mostSample = 32, 1024
	n := costs.Cities
	a := &Assignment{
		costs: costs, leave: make([]int64, n), enter: slices.Repeat([]int64{math.MaxInt64}, n), guess: make([]int64, n),
		next: slices.Repeat([]int{unassigned}, n), previous: slices.Repeat([]int{unassigned}, n), from: unassigned,
		scratch: make([]int64, n), distance: make([]int64, n), via: make([]int, n), cities: make([]int, n),
	}
	a.stride = max(2, (n+mostSample-1)/mostSample)
	if n/a.stride >= leastSample && costs.durations != nil {
		var rows [][]int64
		for city := 0; city < n; city += a.stride {
			rows = append(rows, costs.durations[city])
		}
		sample := unstored(rows)
		sample.store(ctx)
		a.sample, a.guess = NewAssignment(ctx, sample), slices.Clone(a.enter)
	}
	return a
}

// Solve works until the assignment is complete, which it reports, or until stop says so.
func (a *Assignment) Solve(stop func() bool) bool {
	if a.sample != nil && !a.sample.Solve(stop) {
		return false
	}
	for a.placed < len(a.next) {
		switch {
		case stop():
			return false
		case a.sample != nil && a.guessed < len(a.sample.next):
			a.guessFrom(a.guessed)
			a.guessed++
		case a.priced < len(a.next):
			a.price(a.priced)
			a.priced++
		default:
			a.search()
		}
	}
	return true
}

// guessFrom lowers each guess to at most the cost of the arc from a city of the sample, less that city's price.
func (a *Assignment) guessFrom(sampled int) {
	from := sampled * a.stride
	for to, cost := range a.costs.Row(from, a.scratch) {
		if to != from {
			a.guess[to] = min(a.guess[to], cost-a.sample.leave[sampled])
		}
	}
}

func (a *Assignment) price(from int) {
	row, least := a.costs.Row(from, a.scratch), int64(math.MaxInt64)
	for to, cost := range row {
		if to != from {
			least = min(least, cost-a.guess[to])
		}
	}
	a.leave[from] = least
	for to, cost := range row {
		if to != from {
			a.enter[to] = min(a.enter[to], cost-least)
		}
	}
}

// isPriced reports whether every city has its prices.
func (a *Assignment) isPriced() bool { return a.priced == len(a.next) }

// Bound returns a length that no tour falls below.
func (a *Assignment) Bound() (bound int64) {
	if !a.isPriced() {
		return 0
	}
	for city := range a.next {
		bound += a.leave[city] + a.enter[city]
	}
	return bound
}

// Prices returns the prices of leaving and of entering each city, which must not be changed.
func (a *Assignment) Prices() (leave, enter []int64) { return a.leave, a.enter }

// Successors returns the city after each in a complete assignment. They must not be changed.
func (a *Assignment) Successors() []int { return a.next }

// reduced returns what an arc adds to the bound of a tour that uses it.
func (a *Assignment) reduced(from, to int) int64 {
	return a.costs.At(from, to) - a.leave[from] - a.enter[to]
}

// search takes one step of Dijkstra's method, from the first city without a successor. When
// that reaches a city without a predecessor, it changes the prices and the path's arcs.
func (a *Assignment) search() {
	if a.from == unassigned {
		for city := range a.cities {
			a.cities[city], a.distance[city] = city, math.MaxInt64
		}
		a.open, a.from, a.reach = len(a.cities), a.placed, 0
	}
	nearest := a.relax(a.from, a.reach, a.cities[:a.open])
	end := a.cities[nearest]
	a.open--
	a.cities[nearest], a.cities[a.open] = a.cities[a.open], end
	a.from, a.reach = a.previous[end], a.distance[end]
	if a.from != unassigned {
		return
	}
	a.leave[a.placed] += a.reach
	for _, to := range a.cities[a.open+1:] {
		a.enter[to] -= a.reach - a.distance[to]
		a.leave[a.previous[to]] += a.reach - a.distance[to]
	}
	for end != unassigned {
		from := a.via[end]
		a.previous[end] = from
		a.next[from], end = end, a.next[from]
	}
	a.placed++
}

// relax follows the arcs out of a city, and returns the index of the nearest open one.
func (a *Assignment) relax(from int, reach int64, open []int) (nearest int) {
	row, offset, least := a.costs.Row(from, a.scratch), reach-a.leave[from], int64(math.MaxInt64)
	for k, to := range open {
		distance := a.distance[to]
		if through := row[to] + offset - a.enter[to]; through < distance && to != from {
			distance, a.distance[to], a.via[to] = through, through, from
		}
		if distance < least || distance == least && a.previous[to] == unassigned {
			nearest, least = k, distance
		}
	}
	return nearest
}

// Patch joins the cycles of a complete assignment into one order, as Karp (1979) does. It joins the cycle with the
// fewest cities to another by the cheapest exchange of two successors, until one cycle is left. It returns nil if
// ctx ends first.
func (a *Assignment) Patch(ctx context.Context) []int {
	next, cycles := slices.Clone(a.next), NewSets(len(a.next))
	for from, to := range next {
		cycles.Join(from, to)
	}
	for {
		members, index := cycles.groups()
		if len(members) == 1 {
			return follow(next)
		}
		var x, y int
		least := int64(math.MaxInt64)
		for _, from := range slices.MinFunc(members, func(a, b []int) int { return len(a) - len(b) }) {
			if ctx.Err() != nil {
				return nil
			}
			for other, to := range next {
				if index[other] == index[from] {
					continue
				}
				c := a.costs
				if extra := c.At(from, to) + c.At(other, next[from]) - c.At(from, next[from]) - c.At(other, to); extra < least {
					x, y, least = from, other, extra
				}
			}
		}
		next[x], next[y] = next[y], next[x]
		cycles.Join(x, y)
	}
}
