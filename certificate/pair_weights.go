package certificate

import "math"

// readPairs reads, for each step from, weights on L(k,to) >= L(k-1,from) + the least time from when
// the job at k-1 leaves that step until the next leaves step to. That depends on those two jobs alone.
func (w *weights) readPairs(r *reader) {
	w.pairs = r.table(w.jobs, w.jobs*w.jobs)
	lengths := r.table(w.jobs*w.jobs, w.steps)
	for from := range w.steps {
		count := r.index(w.jobs*w.steps + 1)
		r.reserve(5 * count)
		// Of the first job's earlier steps nothing is known unless it is no-wait. They are put at
		// time 0, which is too long before the origin to matter.
		const origin = 2 * maxObjective
		for a, ahead := 0, make([]int64, w.steps); a < w.jobs && count > 0; a++ {
			for s := range ahead {
				ahead[s] = origin + w.before[a][s+1] - w.before[a][from+1]
			}
			if !w.Jobs[a].NoWait {
				clear(ahead[:from])
			}
			for b := range w.jobs {
				w.leave([][]int64{ahead, lengths[a*w.jobs+b]}, []int{a, b}, 1)
			}
		}
		for range count {
			k, to, weight := r.index(w.jobs), r.index(w.steps), r.natural(math.MaxInt64)
			require(k > 0 && to >= from, "a crossing leads into the first position, or back to an earlier step")
			w.include(arc{k, to, k - 1, from, weight}, 0)
			for pair, leaves := range lengths {
				w.pairs[k][pair] = add(w.pairs[k][pair], mul(weight, leaves[to]-origin))
			}
		}
	}
}

func (w *weights) pairCost(k, a, b int) int64 {
	if w.pairs == nil {
		return 0
	}
	return w.pairs[k][a*w.jobs+b]
}
