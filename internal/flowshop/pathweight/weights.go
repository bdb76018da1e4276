package pathweight

import (
	"context"
	"math"
	"slices"
)

// Weights is the Lagrangian multipliers in integers: a whole number of paths along each arc, and a price for each
// job. Every bound that comes from them is valid and free of rounding errors, however badly they were chosen.
type Weights struct {
	// Unit is the number of paths into each end that the objective counts: a power of two, and
	// what a weight of 1 is in every cost and price.
	Unit int64
	// Price is by job. Any prices give a valid bound.
	Price []int64

	grid *Grid
	flow []int64   // by arc; as much leaves a node as enters it
	term [][]int64 // by position and term: the paths that collect it
}

// Weights rounds the weights so far, to a unit of at most 2^bits. If times are so large that
// sums could overflow, there are no paths at all.
func (c *Ascent) Weights(bits int) *Weights {
	g := c.grid
	w := &Weights{Unit: 1 << bits, Price: make([]int64, g.jobs), grid: g, flow: make([]int64, len(g.arcs)), term: matrix[int64](g.jobs, g.terms())}
	// At one position a path collects a job's length each way, and crossings of two jobs.
	// That limits a cost and a price, and there is one of each for each position.
	most := 4 * float64(len(g.counted)) * float64(g.longest)
	for w.Unit > 0 && 4*float64(g.jobs+1)*most*float64(w.Unit) > math.MaxInt64/2 {
		w.Unit /= 2
	}
	if w.Unit == 0 {
		w.Unit = 1
		return w
	}
	prices := c.placer.prices()
	least := slices.Min(prices)
	for j, price := range prices {
		if scaled := (price - least) * g.spread * float64(len(g.counted)); scaled > 0 {
			w.Price[j] = int64(min(scaled, most) * float64(w.Unit))
		}
	}
	w.route(func(n node, paths int64) { apportion(w.flow[n.first:n.last], c.flow[n.first:n.last], paths) })
	return w
}

// route follows the paths back from the counted ends, and fills w.term. It calls split at each node with the
// number of paths through it. When split returns, w.flow must share out those paths among the node's arcs.
func (w *Weights) route(split func(n node, paths int64)) {
	g := w.grid
	through := make([]int64, len(g.nodes))
	for _, v := range g.counted {
		through[v] = w.Unit
	}
	for v := len(g.nodes) - 1; v > source; v-- {
		n := g.nodes[v]
		split(n, through[v])
		for a := n.first; a < n.last; a++ {
			arc := g.arcs[a]
			through[arc.from] += w.flow[a]
			w.term[n.position][arc.term] += int64(arc.sign) * w.flow[a]
		}
	}
}

// apportion splits total into parts that are not negative, about in the ratio of shares.
func apportion(parts []int64, shares []float64, total int64) {
	var all, sum float64
	for _, share := range shares {
		all += share
	}
	var given int64
	for k, share := range shares[:len(shares)-1] {
		sum += share
		if all > 0 {
			parts[k] = min(max(int64(math.Round(sum/all*float64(total)))-given, 0), total-given)
			given += parts[k]
		}
	}
	parts[len(parts)-1] = total - given
}

// jobCosts sets costs[j] to what the single rules' paths collect from job j at a position.
func (w *Weights) jobCosts(position int, costs []int64) {
	weights := w.term[position][:len(w.grid.singles[0])]
	for j, row := range w.grid.singles {
		var cost int64
		for step, duration := range row[:len(weights)] {
			cost += weights[step] * duration
		}
		costs[j] = cost
	}
}

// pairCosts sets costs[first*jobs+second] to what all paths collect at a position after the first.
func (w *Weights) pairCosts(position int, costs []int64) {
	g := w.grid
	w.jobCosts(position, costs)
	for first := 1; first < g.jobs; first++ {
		copy(costs[first*g.jobs:], costs[:g.jobs])
	}
	for c, weight := range w.term[position][len(g.singles[0]):] {
		if weight != 0 {
			for pair, length := range g.lengths[c][:len(costs)] {
				costs[pair] += weight * length
			}
		}
	}
}

// ToGo returns, for each position and the job there, the least sum over the later positions of cost minus price.
// Jobs may repeat in that sum, which only adds choices and so keeps it a lower bound. ToGo returns nil if ctx ends
// first.
func (w *Weights) ToGo(ctx context.Context) [][]int64 {
	n := w.grid.jobs
	toGo, costs := make([][]int64, n), make([]int64, n)
	if w.grid.crossings != nil {
		costs = make([]int64, n*n)
	}
	toGo[n-1] = make([]int64, n)
	for k := n - 1; k > 0; k-- {
		if ctx.Err() != nil {
			return nil
		}
		if w.grid.crossings == nil {
			w.jobCosts(k, costs)
			toGo[k-1] = slices.Repeat([]int64{w.cheapest(costs, toGo[k], -1)}, n)
			continue
		}
		w.pairCosts(k, costs)
		toGo[k-1] = make([]int64, n)
		for first := range n {
			toGo[k-1][first] = w.cheapest(costs[first*n:][:n], toGo[k], first)
		}
	}
	return toGo
}

func (w *Weights) cheapest(costs, toGo []int64, except int) int64 {
	least := int64(math.MaxInt64)
	for j, cost := range costs {
		if j != except {
			least = min(least, cost-w.Price[j]+toGo[j])
		}
	}
	return least
}

// Bound returns a lower bound on the objective, or 0 if ctx ends first. An order places every job once, so its
// cost is the sum of all prices plus its sum of cost minus price. The latter is at least the minimum over all
// sequences, with repeats or without.
func (w *Weights) Bound(ctx context.Context) int64 {
	toGo := w.ToGo(ctx)
	if toGo == nil {
		return 0
	}
	costs := make([]int64, w.grid.jobs)
	w.jobCosts(0, costs)
	total := w.cheapest(costs, toGo[0], -1)
	for _, price := range w.Price {
		total += price
	}
	return max(0, (total+w.Unit-1)/w.Unit)
}
