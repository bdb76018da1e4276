package certificate

import (
	"math"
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
type disjunctive struct {
	domains
	*flexible
	most, horizon int64
	// terms has the cost of the last start of each job, and booleans counts those of each pair.
	terms     []term
	booleans  int
	setups    []*setups // by machine, or nil
	bansSwaps bool
}

// newDisjunctive ends each job by the instance's horizon, as some optimal schedule does.
func newDisjunctive(r *reader, inst *shop.Instance, most int64) *disjunctive {
	m := &disjunctive{flexible: newFlexible(inst), most: most, horizon: inst.Horizon(), setups: make([]*setups, len(inst.Machines))}
	m.model, m.contradiction, m.bansSwaps = m, most < 0, m.features&shop.FeatureNoSwaps != 0
	for j, job := range inst.Jobs {
		last := term{m.first[j] + len(job.Operations) - 1, m.costs[j]}
		last.Origin -= m.ops[last.variable].duration
		m.terms = append(m.terms, last)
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
		m.sum(m.terms, most)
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
			if !m.goesOn(a) {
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

func (m *disjunctive) apply(r *reader, step int) {
	switch step {
	case stepSum:
		require(m.inst.Objective.IsSum(), "a step adds up the jobs' costs, but the objective is a maximum")
		m.sum(m.terms, m.most)
	case stepBuffer:
		m.buffer(r.index(len(m.ops)))
	default:
		m.readWindow(r, step-stepWindow)
	}
}

// setups has the least times between the operations of one machine, by their places. A setup binds neighbours
// only, so from one operation to a later one there may be a shorter way, through others.
type setups struct {
	// gaps[a][b] passes from when a leaves until a later b starts. The last row is for time 0.
	gaps [][]int64
	// Every setup from a to b is at least out[a] + in[b], and so is every way through others.
	in, out []int64
}

// setup returns that between two operations of one machine. From b to itself, it is the first setup.
func (m *disjunctive) setup(a, b int) int64 {
	before := m.ops[a].job
	if a == b {
		before = -1
	}
	return m.inst.Machines[m.ops[b].machine].Setups.Time(before, m.ops[b].job)
}

// newSetups finds the gaps by the method of Floyd and Warshall.
func (m *disjunctive) newSetups(r *reader, ops []int) *setups {
	n := len(ops)
	s := &setups{r.table(n+1, n), make([]int64, n), make([]int64, n)}
	leastOfOthers := func(own int, of func(other int) int64) int64 {
		least := int64(math.MaxInt64)
		for other := range n {
			if other != own {
				least = min(least, of(other))
			}
		}
		return least % math.MaxInt64 // 0 if there is no other
	}
	for from, a := range ops {
		s.out[from] = leastOfOthers(from, func(to int) int64 { return m.setup(a, ops[to]) })
	}
	for to, b := range ops {
		s.in[to], s.gaps[n][to] = leastOfOthers(to, func(from int) int64 { return m.setup(ops[from], b) - s.out[from] }), m.setup(b, b)
		for from, a := range ops {
			s.gaps[from][to] = m.setup(a, b)
		}
	}
	for via, c := range ops {
		for _, row := range s.gaps {
			for to, rest := range s.gaps[via] {
				row[to] = min(row[to], row[via]+m.ops[c].duration+rest)
			}
		}
	}
	return s
}

// gap is for two operations of one machine. From b to itself, it is the earliest start.
func (m *disjunctive) gap(a, b int) int64 {
	switch s := m.setups[m.ops[b].machine]; {
	case s == nil:
		return 0
	case a == b:
		return s.gaps[len(s.in)][m.ops[b].place]
	default:
		return s.gaps[m.ops[a].place][m.ops[b].place]
	}
}

// keepApart applies the setup from a to b, or the first setup of b if the two are one. If b comes later, it waits
// that long unless an operation is between them through which the way may be shorter.
func (m *disjunctive) keepApart(a, b int) {
	setup, apart, follows := m.setup(a, b), m.apart(a, b), m.holds(m.ahead(a, b))
	for _, c := range m.onMachine[m.ops[b].machine] {
		if !follows || c == a || c == b || m.holds(m.ahead(b, c)) {
			continue
		}
		if a == b {
			follows = m.gap(c, c)+m.ops[c].duration+m.gap(c, b) >= setup
		} else {
			follows = m.holds(m.ahead(c, a)) || m.gap(a, c)+m.ops[c].duration+m.gap(c, b) >= setup
		}
	}
	if follows {
		m.raise(apart)
	}
	if inTime := (fact{2 * b, setup}); a == b && m.holds(apart) {
		m.raise(inTime)
	} else if a == b && m.holds(inTime.not()) {
		m.raise(apart.not())
	}
}

// precedence is an arc. It says that one variable is at least another plus the lag, if the condition holds.
type precedence struct {
	condition fact
	lag       int64
}

func (m *disjunctive) arcs(list []precedence, from, to int) []precedence {
	n := len(m.ops)
	switch a, b, kinds := from%n, to%n, [2]int{from / n, to / n}; {
	case kinds == [2]int{1, 1}:
		require(a != b && m.meet(a, b), "an arc joins the ranks of two machines")
		return append(list, precedence{m.ahead(a, b), 1})
	case kinds == [2]int{0, 0}:
		return m.startArcs(list, a, b)
	case kinds == [2]int{2, 2} && m.bansSwaps:
		// A job moves out of a machine before another one that is behind it there moves in.
		require(m.blocks(a) && m.blocks(b) && m.meet(a, b+1) && m.ops[a].job != m.ops[b].job, "an arc joins moves that do not meet")
		return append(list, precedence{m.ahead(a, b+1), 1})
	case kinds == [2]int{2, 0} && !m.bansSwaps:
		return m.afterLeaving(list, a, b, 0)
	case kinds != [2]int{0, 2} || m.bansSwaps:
		refuse("an arc must join two starts, two ranks, two moves, or a start and a leaving")
	}
	// An operation leaves after it has ended, and after those that are gone by then have moved on.
	a, b := from, to%n
	if a == b {
		list = append(list, precedence{m.ahead(b, b), m.ops[b].duration})
	}
	if a > 0 && m.ops[a-1].limited && m.meet(a-1, b) && m.setups[m.ops[b].machine] != nil {
		list = append(list, precedence{m.gone(a-1, b), 0})
	}
	return list
}

func (m *disjunctive) meet(a, b int) bool { return m.ops[a].machine == m.ops[b].machine }
func (m *disjunctive) blocks(a int) bool  { return m.ops[a].limited && m.ops[a].places == 0 }

// startArcs starts an operation after one that is ahead of it has ended. With no buffer, it starts after that job has moved on, too.
func (m *disjunctive) startArcs(list []precedence, from, to int) []precedence {
	list = m.afterLeaving(list, from, to, m.ops[from].duration)
	switch a := from - 1; {
	case a < 0 || !m.ops[a].limited || a == to || !m.meet(a, to):
	case m.blocks(a):
		list = m.afterLeaving(list, a, to, 0)
	case m.setups[m.ops[a].machine] == nil:
		list = append(list, precedence{m.gone(a, to), 0})
	}
	return list
}

// afterLeaving appends the arcs to the start of b from a time that is at least a lag before a leaves.
func (m *disjunctive) afterLeaving(list []precedence, a, b int, lag int64) []precedence {
	if a == b || !m.meet(a, b) {
		return list
	}
	if m.setups[m.ops[a].machine] != nil {
		list = append(list, precedence{m.apart(a, b), lag + m.setup(a, b)})
	}
	return append(list, precedence{m.ahead(a, b), lag + m.gap(a, b)})
}

func (m *disjunctive) follow(from, to int) {
	if n := len(m.ops); from < n && to < n && m.meet(from, to) && m.setups[m.ops[to].machine] != nil {
		m.keepApart(from, to)
	}
	m.domains.follow(from, to)
}

// buffer applies the counting row of an operation. When it starts, each one that is ahead of it and not
// gone has left the machine, and its job has not moved on. So each takes a place in the buffer.
// With setups, the row is for when it leaves, and so counts the operation itself.
func (m *disjunctive) buffer(b int) {
	var inside [][2]fact
	for _, a := range m.onMachine[m.ops[b].machine] {
		if (a != b || m.setups[m.ops[b].machine] != nil) && m.ops[a].limited {
			m.resolve([]fact{m.gone(a, b), m.ahead(a, b).not()})
			inside = append(inside, [2]fact{m.ahead(a, b), m.gone(a, b).not()})
		}
	}
	m.atMost(m.ahead(b, b), inside, max(m.ops[b].places, 0))
}

// task is an operation that holds its machine for some time before its start and some after it. Its order
// says that it is ahead of the last task of a window, in the window's direction of time.
type task struct {
	start         int
	before, after int64
	order         fact
}

// readWindow reads an operation and a set of others of its machine.
func (m *disjunctive) readWindow(r *reader, direction int) {
	last := r.index(len(m.ops))
	ops, tasks, place := m.onMachine[m.ops[last].machine], make([]task, 0, 16), -1
	include := func(a int) {
		t := task{a, 0, m.ops[a].duration, [...]fact{m.ahead(a, last), m.ahead(last, a)}[direction]}
		if s := m.setups[m.ops[a].machine]; s != nil {
			t.before, t.after = s.in[m.ops[a].place], t.after+s.out[m.ops[a].place]
		}
		tasks = append(tasks, t)
	}
	for range 1 + r.index(len(ops)) {
		place += 1 + r.index(len(ops)-place-1)
		require(ops[place] != last, "an operation is in its own window")
		include(ops[place])
	}
	include(last)
	m.window(tasks, direction)
}

// window takes a set of tasks and one more. They run one at a time, so the last of them all ends no sooner than their
// earliest start plus their work. If none of the set can end that late, the other comes after them all. And if it
// does, it starts after the set's earliest start plus the set's work. With a direction of 1 and not 0, time runs backwards.
func (m *domains) window(tasks []task, direction int) {
	for k := 0; direction == 1 && k < len(tasks); k++ {
		tasks[k].before, tasks[k].after = tasks[k].after, tasks[k].before
	}
	set, last := tasks[:len(tasks)-1], tasks[len(tasks)-1]
	opens, closes, work := int64(2*maxObjective), int64(-2*maxObjective), int64(0)
	for _, t := range set {
		opens, closes, work = min(opens, m.lower[2*t.start+direction]-t.before), max(closes, t.after-m.lower[2*t.start+1-direction]), work+t.before+t.after
	}
	overloaded, follows := min(opens, m.lower[2*last.start+direction]-last.before)+work+last.before+last.after > closes, true
	for _, t := range set {
		if overloaded {
			m.raise(t.order)
		}
		follows = follows && m.holds(t.order)
	}
	if follows {
		m.raise(fact{2*last.start + direction, opens + work + last.before})
	}
}
