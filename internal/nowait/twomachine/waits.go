package twomachine

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
)

// joinedJobs is the most jobs for which each move pays for joining the assignment's cycles.
// With more, that costs next to nothing in makespan and much in time.
const joinedJobs = 1000

// waits is simulated annealing on how long each job waits. A job with a fixed wait is a no-wait
// job with both steps longer by that, so Gilmore and Gomory's method gives the best order
// for the waits. This landscape is far smoother than that of the orders.
type waits struct {
	jobs    []job
	mayWait []int
	random  *rand.Rand
	cooling cooling
	wait    []int64
	// firsts and seconds are the lengthened steps, sorted, with those of a job of length zero.
	firsts, seconds []step
	// assigned is the cost of the assignment less the waits, and value that with the cycles joined.
	assigned, value int64
	cycles          tour.Sets
	exchanges       []step

	lowest    int64
	best      []int
	bestValue int64
}

type step struct {
	length int64
	job    int
}

func byLength(a, b step) int { return cmp.Or(cmp.Compare(a.length, b.length), a.job-b.job) }

func newWaits(jobs []job, order []int, random *rand.Rand) *waits {
	n := len(jobs)
	w := &waits{
		jobs: jobs, random: random, cooling: newCooling(jobs, 0.03, 0.003, 20*n), wait: make([]int64, n), cycles: tour.NewSets(n + 1),
		firsts: []step{{0, n}}, seconds: []step{{0, n}}, best: slices.Clone(order), bestValue: makespan(jobs, order),
	}
	var f free
	for _, j := range order {
		f = f.after(jobs[j])
		w.wait[j] = f.second - f.first - jobs[j].Second
		w.firsts, w.seconds = append(w.firsts, step{jobs[j].First + w.wait[j], j}), append(w.seconds, step{jobs[j].Second + w.wait[j], j})
		if !jobs[j].noWait() {
			w.mayWait = append(w.mayWait, j)
		}
	}
	slices.SortFunc(w.firsts, byLength)
	slices.SortFunc(w.seconds, byLength)
	// Sums of waits may wrap around. They cancel, and the result is a makespan.
	for k := range w.firsts {
		w.assigned += max(w.firsts[k].length, w.seconds[k].length)
	}
	for _, wait := range w.wait {
		w.assigned -= wait
	}
	w.value, w.lowest = w.assigned+w.joining(), w.bestValue
	return w
}

func (w *waits) Value() int64 { return w.bestValue }
func (w *waits) Order() []int { return w.best }

func (w *waits) Step(ctx context.Context) {
	temperature := w.cooling.next()
	for range min(movesPerStep, movesPerStep*len(w.mayWait)) {
		j := w.mayWait[w.random.IntN(len(w.mayWait))]
		old, limit := w.wait[j], w.value+int64(min(temperature*w.random.ExpFloat64(), float64(w.value)))
		w.set(j, w.propose(j))
		value := w.assigned
		if value <= limit {
			value += w.joining()
		}
		if value > limit || value > 2*w.bestValue {
			w.set(j, old)
			continue
		}
		w.value = value
		if len(w.jobs) <= joinedJobs {
			w.keep()
		} else if ctx.Err() != nil {
			break
		}
	}
	w.keep()
}

// keep works out the order if the waits are the best so far.
func (w *waits) keep() {
	if w.value >= w.lowest {
		return
	}
	order := orderForWaits(w.jobs, w.wait)
	w.lowest = w.value
	if makespan(w.jobs, order) < w.bestValue {
		w.best, w.bestValue = order, makespan(w.jobs, order)
	}
}

// propose returns a wait near the present one, or one with which the job fits right after or before another.
func (w *waits) propose(j int) (wait int64) {
	other := w.random.IntN(len(w.firsts))
	switch w.random.IntN(4) {
	case 0:
		wait = w.seconds[other].length - w.jobs[j].First
	case 1:
		wait = w.firsts[other].length - w.jobs[j].Second
	default:
		reach := 1 + (w.jobs[j].First+w.jobs[j].Second)>>(2+w.random.IntN(6))
		wait = w.wait[j] + w.random.Int64N(2*reach+1) - reach
	}
	return min(max(wait, 0), w.bestValue)
}

func (w *waits) set(j int, wait int64) {
	w.slide(w.firsts, step{w.jobs[j].First + w.wait[j], j}, w.jobs[j].First+wait, w.seconds)
	w.slide(w.seconds, step{w.jobs[j].Second + w.wait[j], j}, w.jobs[j].Second+wait, w.firsts)
	w.assigned, w.wait[j] = w.assigned+w.wait[j]-wait, wait
}

// slide gives a step a new length, and keeps its list sorted.
func (w *waits) slide(steps []step, old step, length int64, partners []step) {
	moved := step{length, old.job}
	from, _ := slices.BinarySearchFunc(steps, old, byLength)
	to, _ := slices.BinarySearchFunc(steps, moved, byLength)
	direction := -1
	if to > from {
		to, direction = to-1, 1
	}
	var change int64
	for k := from; k != to; k += direction {
		change += max(steps[k+direction].length, partners[k].length) - max(steps[k].length, partners[k].length)
		steps[k] = steps[k+direction]
	}
	w.assigned += change + max(length, partners[to].length) - max(steps[to].length, partners[to].length)
	steps[to] = moved
}

// joining returns the cost of the least tree of exchanges that makes one cycle of the assignment.
func (w *waits) joining() (cost int64) {
	if len(w.jobs) > joinedJobs {
		return 0
	}
	w.cycles.Reset()
	w.exchanges = w.exchanges[:0]
	for k, second := range w.seconds {
		first := w.firsts[k]
		w.cycles.Join(first.job, second.job)
		if k == len(w.jobs) {
			break
		}
		if gap := min(w.firsts[k+1].length, w.seconds[k+1].length) - max(first.length, second.length); gap > 0 {
			w.exchanges = append(w.exchanges, step{gap, k})
		} else {
			w.cycles.Join(w.seconds[k+1].job, second.job)
		}
	}
	slices.SortFunc(w.exchanges, byLength)
	for _, e := range w.exchanges {
		if w.cycles.Join(w.seconds[e.job].job, w.seconds[e.job+1].job) {
			cost += e.length
		}
	}
	return cost
}
