package certificate

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// blockOrder is a partial order: a prefix, the free jobs as the one job -1, and a suffix.
type blockOrder struct {
	*flowLine
	// johnson[s] has all jobs in Johnson's order for the steps s-1 and s.
	johnson [][]int
	isFree  []bool
	// ends is by place in the order, and machines has when each is free.
	ends, machines []int64
}

// checkBlock schedules the fixed jobs step by step, around one block for the free jobs. The block holds a machine for
// their load, and has no setups. It ends no sooner than Johnson's rule allows after its start on the step before. A
// no-idle machine then moves everything up to its last end. That only drops constraints, so no time is later than in a real order.
func checkBlock(r *reader, inst *shop.Instance, claim int64) {
	l := newFlowLine(r, inst)
	b := &blockOrder{l, make([][]int, l.steps), make([]bool, l.jobs), make([]int64, l.jobs+1), make([]int64, len(l.Machines))}
	for s := 1; s < l.steps; s++ {
		jobs := make([]waiter, l.jobs)
		for j, p := range l.p {
			jobs[j] = waiter{first: p[s-1], second: p[s], slack: int64(j)} // the slack only carries its number
		}
		johnson(jobs)
		for _, job := range jobs {
			b.johnson[s] = append(b.johnson[s], int(job.slack))
		}
	}
	orders := append([][]int{{-1}}, make([][]int, l.jobs)...)
	enter := func(depth, job, side int) {
		orders[depth+1] = slices.Insert(append(orders[depth+1][:0], orders[depth]...), slices.Index(orders[depth], -1)+side, job)
	}
	(&orderTree{reader: r, sides: 2, enter: enter, refutes: func(depth, side int, free, omitted []int) bool {
		return !slices.ContainsFunc(omitted, func(job int) bool {
			enter(depth, job, side)
			clear(b.isFree)
			for _, other := range free {
				b.isFree[other] = other != job
			}
			order := slices.DeleteFunc(orders[depth+1], func(j int) bool { return j < 0 && len(free) == 1 })
			return b.bound(order) < claim
		})
	}}).check(l.jobs)
}

func (b *blockOrder) bound(order []int) (value int64) {
	clear(b.machines)
	for k, job := range order {
		b.ends[k] = b.Jobs[max(job, 0)].Release // the block's is never read
	}
	var start int64
	for s := range b.steps {
		start = b.sweep(order, s, start)
	}
	// Each free job ends no sooner than if it were their first, and one of them is the last.
	var loads []load
	asLast := int64(maxObjective)
	for k, job := range order {
		if job >= 0 {
			value = b.charge(value, job, b.ends[k])
		}
	}
	fixed := value
	for job, isFree := range b.isFree {
		if duration := b.p[job][b.steps-1]; isFree {
			value, loads = b.charge(value, job, start+duration), append(loads, load{b.costs[job], duration, 0})
			asLast = min(asLast, b.costs[job].At(b.ends[slices.Index(order, -1)]))
		}
	}
	if b.Objective.IsSum() || len(loads) == 0 {
		return max(value, fixed+smith(start, loads))
	}
	return max(value, asLast)
}

// sweep schedules step s, given the block's start on the step before. It returns its start on this one.
func (b *blockOrder) sweep(order []int, s int, earlier int64) (start int64) {
	var work, arrival, leastEnd int64
	for job, p := range b.p {
		if b.isFree[job] {
			work += p[s]
		}
	}
	for _, job := range b.johnson[s] {
		if b.isFree[job] {
			arrival += b.p[job][s-1]
			leastEnd = max(leastEnd, earlier+arrival) + b.p[job][s]
		}
	}
	i := s % len(b.machines)
	machine, time := b.Machines[i], b.machines[i]
	for k, job := range order {
		switch before := order[(k+len(order)-1)%len(order)]; {
		case job < 0:
			start, time = time, max(time+work, leastEnd)
		case k == 0 && s == i:
			time = max(machine.Setups.Time(-1, job), b.ends[k]) + b.p[job][s]
		case before < 0:
			time = max(time, b.ends[k]) + b.p[job][s]
		default:
			time = max(time+machine.Setups.Time(before, job), b.ends[k]) + b.p[job][s]
		}
		b.ends[k] = time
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
