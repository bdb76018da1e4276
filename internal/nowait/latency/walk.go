// Package latency solves no-wait flow shops for flow time. With n jobs, and d(k) for the delay between the starts
// of the k-th job and the next,
//
//	flow time = sum over k of (n-k) * d(k) + the sum of the jobs' lengths
//
// So this is the travelling repairman, or minimum latency, problem on the costs of package tour. An iterated local
// search, walk, finds orders. The prover raises a Lagrangian bound on a layered graph, and refines the graph until
// its cheapest path is an order.
package latency

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
)

const (
	// reach limits the length of the stretches that the search for a move tries.
	reach = 100
	// A kick makes kicks exchanges, of stretches of up to kickReach jobs.
	kicks, kickReach = 2, 20
	// The temperature is temperatureShare times the mean flow time of a job. With n > 50 jobs it is scaled by
	// 50/n.
	temperatureShare = 0.06
)

// flowTime returns the objective of an order.
func flowTime(costs *tour.Costs, order []int) (total int64) {
	last, start := costs.Depot(), int64(0)
	for _, job := range order {
		start += costs.At(last, job)
		total, last = total+start+costs.At(job, costs.Depot()), job
	}
	return total
}

// walk is an iterated local search that accepts a worse order by the Metropolis rule. Its
// move exchanges two stretches that follow each other. That shifts each of them, and all
// later jobs, by one amount, so the starts give its value in constant time.
type walk struct {
	costs      *tour.Costs
	successors [][]int
	random     *rand.Rand
	// jobs has the depot and then the order, starts their starts, and place its inverse.
	jobs, place []int
	starts      []int64
	value       int64
	log         []exchange
	queue       []int
	queued      []bool
	best        []int
	bestValue   int64
}

// exchange swaps the positions from i to before j with those from j to before k.
type exchange struct{ i, j, k int }

func newWalk(costs *tour.Costs, successors [][]int, order []int, random *rand.Rand) *walk {
	n := costs.Cities
	w := &walk{
		costs: costs, successors: successors, random: random, jobs: slices.Concat([]int{costs.Depot()}, order),
		place: make([]int, n), starts: make([]int64, n), queued: make([]bool, n), value: flowTime(costs, order), best: slices.Clone(order),
	}
	w.bestValue = w.value
	w.retime(1, n)
	for at := range w.jobs {
		w.wake(n - 1 - at)
	}
	return w
}

func (w *walk) Value() int64 { return w.bestValue }
func (w *walk) Order() []int { return w.best }

func (w *walk) Step(ctx context.Context) {
	before := w.value
	if len(w.queue) == 0 {
		w.kick()
	}
	for len(w.queue) > 0 && ctx.Err() == nil {
		job := w.queue[len(w.queue)-1]
		w.queue, w.queued[job] = w.queue[:len(w.queue)-1], false
		if e, gains := w.bestAround(job); gains {
			w.do(e)
		}
	}
	if w.value < w.bestValue {
		w.bestValue = w.value
		copy(w.best, w.jobs[1:])
	}
	temperature := temperatureShare * float64(w.bestValue) / float64(len(w.best)) * min(1, 50/float64(len(w.best)))
	if w.value > before && w.random.Float64() >= math.Exp(float64(before-w.value)/temperature) {
		for _, e := range slices.Backward(w.log) {
			w.apply(exchange{e.i, e.i + e.k - e.j, e.k})
		}
	}
	w.log = w.log[:0]
}

func (w *walk) kick() {
	n := len(w.best)
	if n < 2 {
		return
	}
	centre := w.random.IntN(n)
	for range kicks {
		i := min(max(1, centre-2*kickReach+w.random.IntN(3*kickReach)), n-1)
		j := i + 1 + w.random.IntN(min(kickReach, n-i))
		w.do(exchange{i, j, j + 1 + w.random.IntN(min(kickReach, n+1-j))})
	}
}

func (w *walk) wake(at int) {
	if at < len(w.jobs) && !w.queued[w.jobs[at]] {
		w.queue, w.queued[w.jobs[at]] = append(w.queue, w.jobs[at]), true
	}
}

func (w *walk) do(e exchange) {
	for _, at := range [...]int{e.i - 1, e.i, e.j - 1, e.j, e.k - 1, e.k} {
		w.wake(at)
	}
	w.apply(e)
	w.log = append(w.log, e)
}

func (w *walk) apply(e exchange) {
	w.value += w.delta(e)
	slices.Reverse(w.jobs[e.i:e.j])
	slices.Reverse(w.jobs[e.j:e.k])
	slices.Reverse(w.jobs[e.i:e.k])
	w.retime(e.i, min(e.k+1, len(w.jobs)))
}

// retime follows a change of the positions from first to before end.
func (w *walk) retime(first, end int) {
	old := w.starts[end-1]
	for at := first; at < end; at++ {
		w.place[w.jobs[at]], w.starts[at] = at, w.starts[at-1]+w.costs.At(w.jobs[at-1], w.jobs[at])
	}
	shift := w.starts[end-1] - old
	for at := end; at < len(w.starts); at++ {
		w.starts[at] += shift
	}
}

func (w *walk) delta(e exchange) int64 {
	jobs, starts := w.jobs, w.starts
	second := starts[e.i-1] + w.costs.At(jobs[e.i-1], jobs[e.j]) - starts[e.j]
	first := starts[e.k-1] + second + w.costs.At(jobs[e.k-1], jobs[e.i]) - starts[e.i]
	delta := first*int64(e.j-e.i) + second*int64(e.k-e.j)
	if e.k < len(jobs) {
		delta += (starts[e.j-1] + first + w.costs.At(jobs[e.j-1], jobs[e.k]) - starts[e.k]) * int64(len(jobs)-e.k)
	}
	return delta
}

// bestAround tries the exchanges that move the job alone, and those that give it a promising successor.
func (w *walk) bestAround(job int) (best exchange, gains bool) {
	var least int64
	try := func(e exchange) {
		if delta := w.delta(e); delta < least {
			best, least = e, delta
		}
	}
	at, end := w.place[job], len(w.jobs)
	for i := max(1, at-reach); i < at; i++ {
		try(exchange{i, at, at + 1})
	}
	for k := at + 2; k <= min(end, at+reach) && at > 0; k++ {
		try(exchange{at, at + 1, k})
	}
	for _, successor := range w.successors[job] {
		switch to := w.place[successor]; {
		case to > at+1:
			for k := to + 1; k <= min(end, to+reach); k++ {
				try(exchange{at + 1, to, k})
			}
			for i := max(1, at-reach); i <= at; i++ {
				try(exchange{i, at + 1, to})
			}
		case to > 0 && to < at:
			for j := to + 1; j <= at; j++ {
				if j == to+reach {
					j = max(j, at-reach)
				}
				try(exchange{to, j, at + 1})
			}
		}
	}
	return best, least < 0
}
