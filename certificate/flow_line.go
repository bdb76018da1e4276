package certificate

import "github.com/shopgap/shopgap/shop"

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

// pass takes a job from a time on over machines that are ready at the given times. It sets and returns its ends.
func pass(time int64, ready, durations, ends []int64) int64 {
	for i, duration := range durations[:len(ready)] {
		time = max(time, ready[i]) + duration
		ends[i] = time
	}
	return time
}
