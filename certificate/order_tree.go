package certificate

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// orderTree reads a tree of partial job orders in preorder. A node has a prefix, a suffix, and the
// free jobs between them. It picks a side, where one of the free jobs must come next, so its
// children cover all its orders. Those that the proof omits must have a bound that reaches the claim.
// The rule holds the nodes along one path from the root by depth, which is the number of fixed jobs.
type orderTree struct {
	*reader
	// enter makes the node at depth+1 by fixing job at the front, which is side 0, or at the back.
	enter func(depth, job, side int)
	// refutes reports whether the child for each omitted job has a bound that reaches the claim.
	refutes func(depth, side int, free, omitted []int) bool
	// sides is 1 if jobs are fixed at the front only, and only then may there be dominance. Otherwise it is 2.
	sides     int
	dominance *dominance
	free      [][]int
}

func (t *orderTree) check(jobs int) {
	t.reserve(int(mul(int64(jobs), int64(jobs)))) // for the free and the fixed jobs at each depth
	t.free = append([][]int{upTo(jobs)}, make([][]int, jobs-1)...)
	t.node(0, t.free[0])
}

// node reads 0 for a leaf, 1 for a dominated node, or else twice the number of listed children plus the side.
func (t *orderTree) node(depth int, free []int) {
	switch kind := t.index(2*len(free) + 2); kind {
	case 0:
		require(t.refutes(depth, 0, free, free) || t.sides == 2 && t.refutes(depth, 1, free, free), "a leaf of the tree has a bound below the claim")
	case 1:
		require(t.dominance != nil, "this tree has no dominance")
		t.dominance.check(depth, free, t.index(len(t.dominance.nodes)))
	default:
		listed, side := kind/2, kind%2
		require(side < t.sides && len(free) > 1, "a node lists a whole order, or is on a side that this tree lacks")
		t.dominance.remember(t.reader, depth)
		for done := range listed {
			job := t.index(len(t.free))
			at := done + slices.Index(free[done:], job)
			require(at >= done, "a child is listed twice, or its job is not free")
			free[done], free[at] = job, free[done]
			t.free[depth+1] = append(append(t.free[depth+1][:0], free[:done]...), free[done+1:]...)
			t.enter(depth, job, side)
			t.node(depth+1, t.free[depth+1])
		}
		require(t.refutes(depth, side, free, free[listed:]), "a child that the tree omits has a bound below the claim")
	}
}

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

// flowLine is a flow shop as its rules see it. L(k,s) is the time at which the job at position k
// leaves step s, which on the last step is its end, and p(k,s) is its duration there.
type flowLine struct {
	*shop.Instance
	jobs, steps int
	// p is by job and step. before[j][s] is the work of job j before step s, for s up to steps.
	p, before [][]int64
	// lags is by step. If lags[s] is not 0, then L(k,s) >= L(k-lags[s],s+1), or the buffer would be overfull.
	lags             []int
	allNoWait        bool
	costs            []shop.Cost
	isSum, hasSetups bool
}

func newFlowLine(r *reader, inst *shop.Instance) *flowLine {
	jobs, steps := len(inst.Jobs), len(inst.Jobs[0].Operations)
	l := &flowLine{inst, jobs, steps, r.table(jobs, steps), r.table(jobs, steps+1), make([]int, steps), true,
		inst.Costs(), inst.Objective.IsSum(), inst.Features()&shop.FeatureSetups != 0}
	for j, job := range inst.Jobs {
		l.allNoWait = l.allNoWait && job.NoWait
		for s, op := range job.Operations {
			l.p[j][s], l.before[j][s+1] = op.Duration, l.before[j][s]+op.Duration
		}
	}
	for s, machine := range inst.Machines {
		if machine.Buffer.Limited && s < steps-1 && machine.Buffer.Places < jobs {
			l.lags[s] = machine.Buffer.Places + 1
		}
	}
	return l
}

// charge returns the objective of some jobs, whose own is value, together with one more that ends at a time.
func (l *flowLine) charge(value int64, job int, end int64) int64 {
	if l.isSum {
		return value + l.costs[job].At(end)
	}
	return max(value, l.costs[job].At(end))
}

// ready returns when the job at position k of an order can start step s, as far as its machine goes. Before position 0, that is time 0.
func (l *flowLine) ready(leaves [][]int64, order []int, k, s int) (time int64) {
	before := -1
	if k > 0 {
		before, time = order[k-1], leaves[k-1][s]
	}
	if k >= 0 && l.hasSetups {
		time += l.Machines[s%len(l.Machines)].Setups.Time(before, order[k])
	}
	return time
}

// leave sets leaves[k] to the earliest times at which the job at position k can leave its steps, given the rows before.
// A full buffer has room once the job so many places ahead can start its next step.
func (l *flowLine) leave(leaves [][]int64, order []int, k int) {
	job := order[k]
	row, p, time := leaves[k], l.p[job], l.Jobs[job].Release
	for s, lag := range l.lags {
		time = max(time, l.ready(leaves, order, k, s)) + p[s]
		if lag > 0 {
			time = max(time, l.ready(leaves, order, k+1-lag, s+1))
		}
		row[s] = time
	}
	for s := l.steps - 1; s > 0 && l.Jobs[job].NoWait; s-- {
		row[s-1] = row[s] - p[s]
	}
}

// margins returns for each step the least head of any job, the load of all, and the least tail.
func (l *flowLine) margins() (heads, loads, tails []int64) {
	for s := range l.steps {
		head, load, tail := int64(maxObjective), int64(0), int64(maxObjective)
		for j, before := range l.before {
			head, load, tail = min(head, before[s]), load+l.p[j][s], min(tail, before[l.steps]-before[s+1])
		}
		heads, loads, tails = append(heads, head), append(loads, load), append(tails, tail)
	}
	return heads, loads, tails
}

// checkFrontAndBack bounds the makespan by one machine. The free jobs start there no sooner than the
// prefix is done, they take their load, and the suffix then needs its time from that machine on.
// With time and the machines reversed, the suffix is a prefix. So side 1 has the machines in reverse.
func checkFrontAndBack(r *reader, inst *shop.Instance, claim int64) {
	l := newFlowLine(r, inst)
	// By side, p has the jobs' durations. By depth, done is when the machines are free of a side's jobs.
	p := [2][][]int64{l.p, newFlowLine(r, inst).p}
	done := [2][][]int64{r.table(l.jobs, l.steps), r.table(l.jobs, l.steps)}
	loads, need := r.table(l.jobs, l.steps), make([]int64, l.steps)
	// No job starts on a machine before the least head, so that stands in for an empty prefix.
	done[0][0], loads[0], done[1][0] = l.margins()
	for _, row := range append(p[1], done[1][0]) {
		slices.Reverse(row)
	}
	enter := func(depth, job, side int) {
		var time int64
		copy(done[1-side][depth+1], done[1-side][depth])
		for i, duration := range p[side][job] {
			time = max(time, done[side][depth][i]) + duration
			done[side][depth+1][i], loads[depth+1][i] = time, loads[depth][i]-l.p[job][i]
		}
	}
	(&orderTree{reader: r, sides: 2, enter: enter, refutes: func(depth, side int, _, omitted []int) bool {
		// A child is refuted if its job starts on some machine i no sooner than need[i].
		ready, other := done[side][depth], done[1-side][depth]
		for i := range need {
			mirror := len(need) - 1 - i
			need[i] = claim - loads[depth][[2]int{i, mirror}[side]] - other[mirror]
		}
		return !slices.ContainsFunc(omitted, func(job int) bool {
			var time int64
			for i, duration := range p[side][job] {
				if max(time, ready[i]) >= need[i] {
					return false
				}
				time = max(time, ready[i]) + duration
			}
			return true
		})
	}}).check(l.jobs)
}
