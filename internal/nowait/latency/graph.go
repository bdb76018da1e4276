package latency

import (
	"math"
	"math/bits"

	"github.com/shopgap/shopgap/internal/nowait/tour"
)

// unreachable is the cost of a path that does not exist. Three such costs can be added without overflow.
const unreachable = math.MaxInt64 / 4

// graph has a layer of nodes for each position. Every order that is better than the incumbent is a path through
// the layers. Other paths may repeat jobs and omit others.
//
// The rule that each job comes once is relaxed with a Lagrangian multiplier for each job, its price, which is
// taken off a path's cost at each visit. An order visits each job once, so it costs at least the sum of all prices
// plus the cheapest path.
type graph struct {
	// delays[a][b] is the scaled time between the starts of two jobs.
	delays [][]int64
	layers []layer
	arcs   int
	// complete is set if each layer has one node for each job, with all arcs.
	complete bool
	rests    []int64
	jobs     []int32
}

type layer []node

type node struct {
	job int32
	// rest is the cost of the cheapest path to the end, with this job's price taken off. That path goes on to the
	// node via, whose job is viaJob. The cheapest path with another next job goes by detour, and costs second.
	via, detour  int32
	viaJob       int32
	rest, second int64
	// next indexes the following layer, and may be shared between nodes. An arc to a node of the same job is
	// ignored.
	next []int32
}

// scaleDelays multiplies the delays by 2^shift, so that prices can be finer than a unit of time
// and no path overflows. Where the shift must be negative they are rounded down.
func scaleDelays(costs *tour.Costs) (delays [][]int64, shift int) {
	const finest = 10
	n, longest := costs.Depot(), int64(0)
	for job := range n {
		longest = max(longest, costs.At(job, costs.Depot()))
	}
	shift = min(finest, 58-bits.Len64(uint64(longest))-bits.Len(uint(n*n)))
	delays = make([][]int64, n)
	for from := range delays {
		delays[from] = make([]int64, n)
		for to := range n {
			delays[from][to] = shifted(costs.At(from, to), shift)
		}
	}
	return delays, shift
}

func shifted(value int64, shift int) int64 {
	if shift < 0 {
		return value >> -shift
	}
	return value << shift
}

// newGraph returns the graph with every job at every position.
func newGraph(delays [][]int64) *graph {
	n := len(delays)
	g := &graph{delays: delays, layers: make([]layer, n), arcs: n * n * (n - 1), complete: true}
	all := make([]int32, n)
	for job := range all {
		all[job] = int32(job)
	}
	for k := range g.layers {
		g.layers[k] = make(layer, n)
		for job := range n {
			g.layers[k][job] = node{job: int32(job), next: all}
		}
	}
	return g
}

// weight returns how often the delay after the job of layer k counts.
func (g *graph) weight(k int) int64 { return int64(len(g.layers) - 1 - k) }

// label computes the cheapest paths to the end from layer k, given those from layer k+1. It leaves out 2-cycles,
// that is paths with jobs a, b, a in a row, which no order has.
func (g *graph) label(k int, prices []int64) {
	if k == len(g.layers)-1 {
		for v := range g.layers[k] {
			last := &g.layers[k][v]
			last.rest, last.second, last.viaJob = -prices[last.job], unreachable, -1
		}
		return
	}
	following, weight := g.layers[k+1], g.weight(k)
	// Most arcs are turned down on these two fields, so they are packed for the cache.
	g.rests, g.jobs = g.rests[:0], g.jobs[:0]
	for t := range following {
		g.rests, g.jobs = append(g.rests, following[t].rest), append(g.jobs, following[t].job)
	}
	for v := range g.layers[k] {
		from := &g.layers[k][v]
		c := choice{best: unreachable, second: unreachable}
		delays, rests, jobs := g.delays[from.job], g.rests, g.jobs[:len(g.rests)]
		if g.complete {
			for t, delay := range delays[:len(rests)] {
				if cost := weight*delay + rests[t]; cost < c.second {
					c.consider(from.job, &following[t], int32(t), cost)
				}
			}
		} else {
			for _, t := range from.next {
				if cost := weight*delays[jobs[t]] + rests[t]; cost < c.second {
					c.consider(from.job, &following[t], t, cost)
				}
			}
		}
		from.rest, from.second, from.via, from.detour, from.viaJob = unreachable, unreachable, c.via, c.detour, -1
		if c.best < unreachable/2 {
			from.rest, from.viaJob = c.best-prices[from.job], jobs[c.via]
		}
		if c.second < unreachable/2 {
			from.second = c.second - prices[from.job]
		}
	}
}

// choice is the two cheapest arcs out of a node so far.
type choice struct {
	best, second int64
	via, detour  int32
}

func (c *choice) consider(job int32, to *node, index int32, cost int64) {
	if to.viaJob == job {
		cost += to.second - to.rest
	}
	switch {
	case to.job == job:
	case cost < c.best:
		*c = choice{cost, c.best, index, c.via}
	case cost < c.second:
		c.second, c.detour = cost, index
	}
}

// cheapest returns the jobs on the cheapest path of a labelled graph, and its cost. Without
// a path there are no jobs.
func (g *graph) cheapest() (jobs []int, cost int64) {
	at, cost := int32(0), int64(unreachable)
	for v, first := range g.layers[0] {
		if first.rest < cost {
			at, cost = int32(v), first.rest
		}
	}
	if cost == unreachable {
		return nil, cost
	}
	for k, l := range g.layers {
		here := l[at]
		jobs, at = append(jobs, int(here.job)), here.via
		if k > 0 && int(here.viaJob) == jobs[k-1] {
			at = here.detour
		}
	}
	return jobs, cost
}
