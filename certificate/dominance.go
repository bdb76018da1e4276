package certificate

import (
	"math"
	"slices"
)

// dominance refutes a prefix by an earlier one of the same jobs that does at least as well with every
// continuation. Being as long, that is no ancestor, so its subtree has been checked and no argument runs
// in a circle. The future depends on the last job's leave times, and on those of earlier jobs that a full
// buffer can still wait for. If these all come at most d later, so does each later end. With setups, it depends on the last job too.
type dominance struct {
	*flowLine
	// order and leaves are the current prefix, by position. others are the leave times of the earlier one.
	order          []int
	leaves, others [][]int64
	// nodes has a parent and a last job for each remembered node. path[depth+1] numbers the current one at a depth.
	nodes [][2]int32
	path  []int32
	// shortest[s] has the durations on step s, in rising order.
	shortest [][]int64
	isBasic  bool
}

func newDominance(r *reader, l *flowLine) *dominance {
	d := &dominance{l, make([]int, l.jobs), r.table(l.jobs, l.steps), r.table(l.jobs, l.steps), nil, make([]int32, l.jobs+1), r.table(l.steps, l.jobs), isBasic(l.Instance)}
	for s, durations := range d.shortest {
		for j, p := range l.p {
			durations[j] = p[s]
		}
		slices.Sort(durations)
	}
	return d
}

// remember gives the next number to the current node, for the first 2^27. The root gets 0.
func (d *dominance) remember(r *reader, depth int) {
	if d != nil && len(d.nodes) < 1<<27 {
		r.reserve(1)
		d.path[depth+1], d.nodes = int32(len(d.nodes)), append(d.nodes, [2]int32{d.path[depth], int32(d.order[max(depth-1, 0)])})
	}
}

// check tests the current node against the one that was remembered so many before the latest.
func (d *dominance) check(depth int, free []int, age int) {
	other := make([]int, 0, 32)
	for node := int32(len(d.nodes) - 1 - age); node > 0; node = d.nodes[node][0] {
		other = append(other, int(d.nodes[node][1]))
	}
	require(len(other) == depth, "a prefix is dominated by one of another length, so the argument may be cyclic")
	slices.Reverse(other)
	last, own, theirs, late := depth-1, int64(0), int64(0), int64(math.MinInt64)
	for k, job := range other {
		require(!slices.Contains(free, job), "a prefix is dominated by one of other jobs")
		d.leave(d.others, other, k)
		own, theirs = d.charge(own, d.order[k], d.leaves[k][d.steps-1]), d.charge(theirs, job, d.others[k][d.steps-1])
	}
	require(!d.hasSetups || other[last] == d.order[last], "a prefix is dominated by one that ends with another job")
	for s, lag := range d.lags {
		late = max(late, d.others[last][s]-d.leaves[last][s])
		// With room for all jobs but one, only the last can wait, and only for what the first waits for too.
		for later := 1; later < lag && lag < depth+len(free) && later <= len(free); later++ {
			// The job so many positions later waits for position k, but needs this much work here anyway.
			k, work := depth+later-lag, total(d.shortest[s][:later])
			late = max(late, max(d.ready(d.others, other, k, s+1), d.others[last][s]+work)-max(d.ready(d.leaves, d.order, k, s+1), d.leaves[last][s]+work))
		}
	}
	var rate int64
	for _, job := range free {
		rate += d.costs[job].Rate
	}
	// Times that come sooner are sure to save something only in a basic shop. A lead in a sum of linear
	// costs makes up for so much lateness of each free job.
	if !d.isBasic {
		late = max(late, 0)
	}
	require(late <= 0 && theirs <= own || d.isSum && d.costs[0].Span > 1 && mul(late, rate) <= own-theirs, "a prefix is dominated by one that may do worse")
}
