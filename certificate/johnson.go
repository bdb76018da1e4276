package certificate

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// waiter is a job on two machines that waits between them for at least wait, and at most slack more.
// Both its steps are lengthened by the least wait. Without slack it then acts as a no-wait job.
type waiter struct{ first, second, wait, slack int64 }

// checkTwoMachine keeps two steps, and lets all jobs wait. One order on both is then best in a job shop too.
func checkTwoMachine(r *reader, inst *shop.Instance, claim int64) {
	jobs, margin := readTwoSteps(r, inst)
	reaches(inst, margin+johnson(jobs), claim)
}

// readTwoSteps returns the jobs on two steps, and the least head plus the least tail. A job's work between
// the steps is its least wait, and a fixed one if it is no-wait. So is none if they are neighbours with
// no buffer, since a job that would block may as well start later.
func readTwoSteps(r *reader, inst *shop.Instance) (jobs []waiter, margin int64) {
	for _, job := range inst.Jobs {
		route := job.Operations
		require(inst.Shop == shop.FlowShop || len(inst.Machines) == 2 && len(route) == 2 && route[0].Machine == 0 && route[1].Machine == 1,
			"the rule takes a job shop only if it is two machines in a row")
	}
	l := newFlowLine(r, inst)
	first, second := r.index(l.steps), r.index(l.steps)
	require(first <= second, "the steps are not in order")
	for j, before := range l.before {
		job := waiter{before[second] - before[first], before[second+1] - before[first+1], before[second] - before[first+1], 1}
		if inst.Jobs[j].NoWait || second == first+1 && l.lags[first] == 1 {
			job.slack = 0
		}
		jobs = append(jobs, job)
	}
	heads, _, tails := l.margins()
	return jobs, heads[first] + tails[second]
}

// johnson sorts jobs into the order that is best if all may wait, and returns its makespan (Johnson 1954).
// Swapping two neighbours into that order lengthens no path. A path counts each job's wait once too often.
func johnson(jobs []waiter) int64 {
	rank := func(job waiter) int64 {
		if job.first < job.second {
			return job.first
		}
		return 3*maxObjective - job.second
	}
	slices.SortFunc(jobs, func(a, b waiter) int { return cmp.Compare(rank(a), rank(b)) })
	var first, second, waits int64
	for _, job := range jobs {
		first += job.first
		second, waits = max(first, second)+job.second, waits+job.wait
	}
	return second - waits
}

// checkGilmoreGomory keeps two machines. In a job shop, only the jobs that cannot wait are kept. Each
// holds the first machine up to some time and the second from then on, so they keep one order on both.
func checkGilmoreGomory(r *reader, inst *shop.Instance, claim int64) {
	jobs, margin := readTwoSteps(r, inst)
	jobs = slices.DeleteFunc(jobs, func(job waiter) bool { return job.slack > 0 && inst.Shop == shop.JobShop })
	reaches(inst, margin+gilmoreGomory(jobs), claim)
}

// gilmoreGomory bounds the makespan of jobs that keep one order (Gilmore and Gomory 1964). One with
// slack delays both machines by at least its shorter step, and is then left out.
//
// The others make a tour with a job of length zero. It takes the first machine's work, and the fall
// wherever a second step is longer than the next first step. The falls are least if the k-th shortest
// second step leads to the k-th shortest first step. Between that pair and the next there may be a gap
// with no step in it. As many first as second steps lie below it, so a tour that crosses it at all
// also falls across it, at the extra cost of its width. The gaps that a tour crosses must join all the
// cycles of those pairs, and so cost at least a least spanning tree.
func gilmoreGomory(jobs []waiter) (bound int64) {
	type step struct {
		length int64
		index  int
	}
	firsts, seconds, parents := []step{{}}, []step{{}}, []int{0}
	for _, job := range jobs {
		if job.slack > 0 {
			bound += min(job.first, job.second) - job.wait
			continue
		}
		k := len(parents)
		firsts, seconds, parents = append(firsts, step{job.first, k}), append(seconds, step{job.second, k}), append(parents, k)
		bound += job.first - job.wait
	}
	root := func(k int) int {
		for parents[k] != k {
			parents[k] = parents[parents[k]]
			k = parents[k]
		}
		return k
	}
	join := func(a, b step) (wereApart bool) {
		x, y := root(a.index), root(b.index)
		parents[x] = y
		return x != y
	}
	byLength := func(a, b step) int { return cmp.Compare(a.length, b.length) }
	slices.SortFunc(firsts, byLength)
	slices.SortFunc(seconds, byLength)
	var gaps []step
	for k := range firsts {
		join(firsts[k], seconds[k])
		bound += max(0, seconds[k].length-firsts[k].length)
		if k > 0 {
			gaps = append(gaps, step{max(0, min(firsts[k].length, seconds[k].length)-max(firsts[k-1].length, seconds[k-1].length)), k})
		}
	}
	slices.SortFunc(gaps, byLength)
	for _, gap := range gaps {
		if join(firsts[gap.index-1], firsts[gap.index]) {
			bound += gap.length
		}
	}
	return bound
}

// blockOrder is a partial order: a prefix, the free jobs as the one job -1, and a suffix.
type blockOrder struct {
	*flowLine
	// johnson[s] has all jobs in Johnson's order for the steps s-1 and s. Each one's slack only carries its number.
	johnson [][]waiter
	isFree  []int64 // 1 or 0, so that the inner loop needs no branch
	// ends is by place in the order, and machines has when each is free.
	ends, machines []int64
	free           []load // room for bound
}

// checkBlock schedules the fixed jobs step by step, around one block for the free jobs. The block holds a machine for
// their load, and has no setups. It ends no sooner than Johnson's rule allows after its start on the step before. A
// no-idle machine then moves everything up to its last end. That only drops constraints, so no time is later than in a real order.
func checkBlock(r *reader, inst *shop.Instance, claim int64) {
	l := newFlowLine(r, inst)
	b := &blockOrder{l, make([][]waiter, l.steps), make([]int64, l.jobs), make([]int64, l.jobs+1), make([]int64, len(l.Machines)), make([]load, l.jobs)}
	for s := range l.steps {
		for j, p := range l.p {
			b.johnson[s] = append(b.johnson[s], waiter{first: l.before[j][s] - l.before[j][max(s-1, 0)], second: p[s], slack: int64(j)})
		}
		johnson(b.johnson[s])
	}
	orders, work := append([][]int{{-1}}, make([][]int, l.jobs)...), r.table(l.jobs+1, l.steps)
	_, work[0], _ = l.margins()
	enter := func(depth, job, side int) {
		orders[depth+1] = slices.Insert(append(orders[depth+1][:0], orders[depth]...), slices.Index(orders[depth], -1)+side, job)
		for s, duration := range l.p[job] {
			work[depth+1][s] = work[depth][s] - duration
		}
	}
	(&orderTree{reader: r, sides: 2, enter: enter, refutes: func(depth, side int, free, omitted []int) bool {
		return !slices.ContainsFunc(omitted, func(job int) bool {
			enter(depth, job, side)
			clear(b.isFree)
			for _, other := range free {
				b.isFree[other] = 1
			}
			b.isFree[job] = 0
			order := slices.DeleteFunc(orders[depth+1], func(j int) bool { return j < 0 && len(free) == 1 })
			// Most children of a re-entrant shop fall without Johnson's rule, which takes most of the time.
			return (l.Levels == 1 || b.bound(order, work[depth+1], 0) < claim) && b.bound(order, work[depth+1], l.jobs) < claim
		})
	}}).check(l.jobs)
}

// bound takes the block's work on each step, and applies Johnson's rule to so many jobs.
func (b *blockOrder) bound(order []int, work []int64, paired int) (value int64) {
	clear(b.machines)
	for k, job := range order {
		b.ends[k] = b.Jobs[max(job, 0)].Release // the block's is never read
	}
	var start int64
	for s := range b.steps {
		start = b.sweep(order, b.johnson[s][:paired], s, work[s], start)
	}
	// Each free job ends no sooner than if it were their first, and one of them is the last.
	loads, asLast, block := b.free[:0], int64(maxObjective), slices.Index(order, -1)
	for k, job := range order {
		if job >= 0 {
			value = b.charge(value, job, b.ends[k])
		}
	}
	fixed := value
	for job, isFree := range b.isFree {
		if duration := b.p[job][b.steps-1]; isFree == 1 {
			value, loads = b.charge(value, job, start+duration), append(loads, load{b.costs[job], duration, 0})
			asLast = min(asLast, b.costs[job].At(b.ends[block]))
		}
	}
	if b.Objective.IsSum() || len(loads) == 0 {
		return max(value, fixed+smith(start, loads, 1))
	}
	return max(value, asLast)
}

// sweep schedules step s, given the block's start on the step before. It returns its start on this one.
func (b *blockOrder) sweep(order []int, paired []waiter, s int, work, earlier int64) (start int64) {
	var arrival, leastEnd int64
	for _, job := range paired {
		free := b.isFree[job.slack]
		arrival += free * job.first
		leastEnd = max(leastEnd, free*(earlier+arrival)) + free*job.second
	}
	i := s % len(b.machines)
	machine, time, ends := &b.Machines[i], b.machines[i], b.ends[:len(order)]
	for k, job := range order {
		switch {
		case job < 0:
			start, time = time, max(time+work, leastEnd)
			ends[k] = time
			continue
		case !b.hasSetups:
		case k == 0 && s == i:
			time = machine.Setups.Time(-1, job)
		case order[(k+len(order)-1)%len(order)] >= 0:
			time += machine.Setups.Time(order[(k+len(order)-1)%len(order)], job)
		}
		time = max(time, ends[k]) + b.p[job][s]
		ends[k] = time
	}
	b.machines[i] = time
	for k := len(order) - 1; k >= 0 && machine.NoIdle; k-- {
		b.ends[k] = time
		if order[k] < 0 {
			start, time = time-work, time-work
		} else {
			time -= b.p[order[k]][s]
		}
	}
	return start
}
