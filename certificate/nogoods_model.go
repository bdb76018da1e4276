package certificate

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// disjunctive holds bounds on the variables of a schedule whose objective is at most most. Put the
// operations of each machine in the order in which they start and then leave. Of ties, take an order that fits the rules.
//
//	a        the start of operation a
//	N + a    its rank in that order
//	ahead    1 if a comes before b there, and else 0
//	gone     1 if a is ahead of b, and its job's next operation starts no later than b
//
// A shop with setups or a ban on swaps has more. On a machine with setups, gone says that a is b or ahead of it, and
// that its job's next operation starts no later than b leaves.
//
//	2N + a   when a leaves; with a ban on swaps, the rank of its job's move among all moves
//	apart    1 if a is ahead of b, and b starts no sooner than a's leaving plus their setup; for a = b, than its first setup
//
// Variable v has the view 2v, and its negative the view 2v+1. So every bound is a lower one.
type disjunctive struct {
	inst          *shop.Instance
	most, horizon int64
	costs         []shop.Cost
	// integers counts the variables that are no booleans, and booleans those of each pair.
	integers, booleans int
	setups             []*setups // by machine, or nil
	bansSwaps          bool
	ops                []operation
	lasts              []int   // by job
	onMachine          [][]int // by number
	lower              []int64 // by view
	// routes has what a view's bound implies within its job.
	routes [][]link
	// trail has the bounds to restore. contradiction says that no schedule has the present ones.
	trail         []fact
	contradiction bool
}

type operation struct {
	job, machine, place  int
	duration, head, tail int64
	// pairs is the first of its booleans. It has some for each operation of its machine.
	pairs int
	// limited says that its job goes on, through a limited buffer of so many places.
	limited bool
	places  int
}

// fact says that a view is at least a bound.
type fact struct {
	view  int
	bound int64
}

func (f fact) not() fact { return fact{f.view ^ 1, 1 - f.bound} }

// link says that a view is at least another plus the lag.
type link struct {
	to  int
	lag int64
}

// newDisjunctive ends each job by the instance's horizon, as some optimal schedule does.
func newDisjunctive(r *reader, inst *shop.Instance, most int64) *disjunctive {
	m := &disjunctive{
		inst: inst, most: most, horizon: inst.Horizon(), costs: inst.Costs(), contradiction: most < 0,
		onMachine: make([][]int, len(inst.Machines)), setups: make([]*setups, len(inst.Machines)), bansSwaps: inst.Features()&shop.FeatureNoSwaps != 0,
	}
	for j, job := range inst.Jobs {
		head, tail := job.Release, lengthOf(job)
		for k, op := range job.Operations {
			buffer, place := inst.Machines[op.Machine].Buffer, len(m.onMachine[op.Machine])
			m.onMachine[op.Machine] = append(m.onMachine[op.Machine], len(m.ops))
			tail -= op.Duration
			m.ops = append(m.ops, operation{j, op.Machine, place, op.Duration, head, tail, 0, buffer.Limited && k+1 < len(job.Operations), buffer.Places})
			head += op.Duration
		}
		m.lasts = append(m.lasts, len(m.ops)-1)
	}
	m.linkRoutes(m.addVariables(r))
	for i, machine := range inst.Machines {
		if machine.Setups.Any() {
			m.setups[i] = m.newSetups(r, m.onMachine[i])
		}
	}
	for a := range m.ops {
		m.raise(fact{2 * a, m.gap(a, a)})
	}
	if inst.Objective.IsSum() {
		m.sum()
	}
	return m
}

// addVariables returns the latest end of any job.
func (m *disjunctive) addVariables(r *reader) (latest int64) {
	for a, op := range m.ops {
		deadline := m.costs[op.job].Deadline(max(m.most, 0), m.horizon)
		m.lower, latest = append(m.lower, op.head, op.tail+op.duration-deadline), max(latest, deadline)
		m.contradiction = m.contradiction || m.lower[2*a]+m.lower[2*a+1] > 0
	}
	for _, op := range m.ops {
		m.lower = append(m.lower, 0, -int64(len(m.onMachine[op.machine])))
	}
	m.booleans = 2
	if m.bansSwaps {
		m.lower, m.booleans = append(m.lower, slices.Repeat([]int64{0, -int64(len(m.ops))}, len(m.ops))...), 3
	} else if m.inst.Features()&shop.FeatureSetups != 0 {
		m.lower, m.booleans = append(m.lower, slices.Repeat([]int64{0, -m.horizon}, len(m.ops))...), 3
	}
	m.integers = len(m.lower) / 2
	for a, op := range m.ops {
		m.ops[a].pairs = len(m.lower) / 2
		r.reserve(4 * m.booleans * len(m.onMachine[op.machine]))
		for _, b := range m.onMachine[op.machine] {
			m.lower = append(m.lower, []int64{0, -1, 0, -1, 0, -1}[:2*m.booleans]...)
			if a <= b && m.ops[b].job == op.job {
				m.lower[m.ahead(a, b).view] = 1
			}
		}
	}
	return latest
}

// linkRoutes starts each operation after the one before it has ended, and at once in a no-wait job.
// A job that has no buffer to go to holds its machine while it waits. That time, the machine's work, and
// its least head and tail add up to no more than the last end, which so limits the wait.
func (m *disjunctive) linkRoutes(latest int64) {
	m.routes = make([][]link, 2*len(m.ops))
	connect := func(from, to int, lag int64) {
		m.routes[2*from], m.routes[2*to+1] = append(m.routes[2*from], link{2 * to, lag}), append(m.routes[2*to+1], link{2*from + 1, lag})
	}
	for _, ops := range m.onMachine {
		spare, head, tail := latest, int64(maxObjective), int64(maxObjective)
		for _, a := range ops {
			spare, head, tail = spare-m.ops[a].duration, min(head, m.ops[a].head), min(tail, m.ops[a].tail)
		}
		for _, a := range ops {
			op := m.ops[a]
			if a == m.lasts[op.job] {
				continue
			}
			connect(a, a+1, op.duration)
			if m.inst.Jobs[op.job].NoWait {
				connect(a+1, a, -op.duration)
			} else if op.limited && op.places == 0 {
				connect(a+1, a, -op.duration-max(0, spare-head-tail))
			}
		}
	}
}

// ahead, gone and apart are for two operations of one machine. An operation counts as ahead of itself.
func (m *disjunctive) ahead(a, b int) fact {
	if a > b {
		return m.boolean(b, a, 0).not()
	}
	return m.boolean(a, b, 0)
}

func (m *disjunctive) gone(a, b int) fact  { return m.boolean(a, b, 1) }
func (m *disjunctive) apart(a, b int) fact { return m.boolean(a, b, 2) }

func (m *disjunctive) boolean(a, b, kind int) fact {
	return fact{2 * (m.ops[a].pairs + m.booleans*m.ops[b].place + kind), 1}
}

func (m *disjunctive) holds(f fact) bool { return m.lower[f.view] >= f.bound }

// raise adds a fact, and what follows from it along a route. Bounds never cross, and so stay in range.
func (m *disjunctive) raise(f fact) {
	m.contradiction = m.contradiction || m.holds(f.not())
	if m.contradiction || m.holds(f) {
		return
	}
	require(len(m.trail) < maxNumbers/4, "it is oversized: one nogood moves too many bounds")
	m.trail, m.lower[f.view] = append(m.trail, fact{f.view, m.lower[f.view]}), f.bound
	if f.view < len(m.routes) {
		for _, l := range m.routes[f.view] {
			m.raise(fact{l.to, f.bound + l.lag})
		}
	}
}

func (m *disjunctive) undo(contradiction bool) {
	for _, f := range slices.Backward(m.trail) {
		m.lower[f.view] = f.bound
	}
	m.contradiction = contradiction
}
