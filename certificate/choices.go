package certificate

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// choices holds bounds on the variables of a schedule with a choice, whose objective is at most most. A unit is an
// operation, which is on a line, its machine. In a distributed shop it is a job, and its line a factory. In an open shop
// each job is a line too. Put all operations in one order that fits the machines' and the jobs' orders.
//
//	a, N + a     when operation a starts, and leaves
//	2N + a       its rank in that order
//	3N + a       the rank of its job's next move, if swaps are banned
//	4N + j       when job j completes; the integer after those is time 0
//	on           1 if a unit is on a line
//	before       1 if two units are on one line, and the first comes first
//
// Each constraint holds for the true values, and has a number. A step applies one.
type choices struct {
	domains
	*flexible
	r           *reader
	edges       map[[2]int][]precedence
	constraints []func()
	// sure is a fact that always holds. on is by unit and line, and before by two units.
	sure       fact
	on, before map[[2]int]fact
	// lines has the units that may be on each, and ordered the keys of before.
	lines   [][]int
	ordered [][2]int
}

// checkChoices reads loads, and then nogoods. It ends each job by the instance's horizon, as some optimal schedule does.
func checkChoices(r *reader, inst *shop.Instance, claim int64) {
	require(inst.HasChoice(), "the instance leaves no choice")
	m := &choices{flexible: newFlexible(inst), r: r, edges: map[[2]int][]precedence{}, on: map[[2]int]fact{}, before: map[[2]int]fact{}}
	m.model, m.contradiction = m, claim < 1
	m.addTimes(max(claim-1, 0))
	m.addChoices()
	m.addRoutes()
	for line, units := range m.lines {
		for h, u := range units {
			for _, v := range units[h+1:] {
				m.addOrder(u, v, line)
			}
		}
	}
	m.addRules()
	m.addSymmetry()
	m.addWindows()
	for range r.index(1 << 20) {
		terms, room := m.readLoad(r, claim-1, m.on)
		m.add(len(terms), func() { m.sum(terms, room) })
	}
	m.refute(r)
}

func (m *choices) addTimes(most int64) {
	n, horizon := len(m.ops), m.inst.Horizon()
	m.integers = 4*n + len(m.costs) + 1
	m.lower = make([]int64, 2*m.integers)
	limit := func(v int, low, high int64) {
		m.lower[2*v], m.lower[2*v+1], m.contradiction = low, -high, m.contradiction || low > high
	}
	for a, op := range m.ops {
		latest := m.costs[op.job].Deadline(most, horizon) - op.tail
		limit(a, op.head, latest-op.duration)
		limit(n+a, op.head+op.duration, latest)
		limit(2*n+a, 0, int64(n))
		limit(3*n+a, 0, int64(n))
	}
	var terms []term
	for j := range m.costs {
		limit(4*n+j, m.alone(j), m.costs[j].Deadline(most, horizon))
		terms = append(terms, term{4*n + j, m.costs[j]})
	}
	m.sure = m.newBoolean()
	m.lower[m.sure.view] = 1
	if m.inst.Objective.IsSum() {
		m.add(len(terms), func() { m.sum(terms, most) })
	}
}

func (m *choices) newBoolean() fact {
	m.r.reserve(16)
	m.lower = append(m.lower, 0, -1)
	return fact{len(m.lower) - 2, 1}
}

// add numbers a constraint that has so many terms.
func (m *choices) add(size int, apply func()) {
	m.r.reserve(8 + 4*size)
	m.constraints = append(m.constraints, apply)
}

// addNogood adds facts that cannot all hold.
func (m *choices) addNogood(facts ...fact) { m.add(len(facts), func() { m.resolve(facts) }) }

func (m *choices) addEdge(condition fact, from, to int, lag int64) {
	m.r.reserve(12)
	m.edges[[2]int{from, to}] = append(m.edges[[2]int{from, to}], precedence{condition, lag})
}

func (m *choices) arcs(list []precedence, from, to int) []precedence {
	return append(list, m.edges[[2]int{from, to}]...)
}

func (m *choices) apply(r *reader, step int) {
	require(step == stepSum, "the rule has no such step")
	m.constraints[r.index(len(m.constraints))]()
}

// lookUp returns a fact that never holds for a pair that is not there.
func (m *choices) lookUp(facts map[[2]int]fact, a, b int) fact {
	if f, exists := facts[[2]int{a, b}]; exists {
		return f
	}
	return m.sure.not()
}

// runs says that an operation is on one of its machines, in whichever factory.
func (m *choices) runs(a, machine int) fact {
	if m.distributed {
		return m.sure
	}
	return m.on[[2]int{a, machine}]
}

// addChoices puts each unit on exactly one of its lines.
func (m *choices) addChoices() {
	m.lines = make([][]int, len(m.inst.Machines))
	if m.distributed {
		m.lines = make([][]int, m.factories)
	} else if m.inst.Shop == shop.OpenShop {
		m.lines = make([][]int, len(m.lines)+len(m.costs))
	}
	for u, lines := range m.linesOf {
		none, terms, count := []fact{}, [][2]fact{}, len(lines)
		for _, line := range lines {
			on := m.sure
			if count > 1 {
				on = m.newBoolean()
			}
			m.on[[2]int{u, line}], m.lines[line] = on, append(m.lines[line], u)
			none, terms = append(none, on.not()), append(terms, [2]fact{on, m.sure})
		}
		if line := len(m.onMachine) + m.ops[u].job; m.inst.Shop == shop.OpenShop {
			m.on[[2]int{u, line}], m.lines[line] = m.sure, append(m.lines[line], u)
		} else if count > 1 {
			m.addNogood(none...)
			m.add(count, func() { m.atMost(m.sure, terms, 1) })
		}
	}
}

// addRoutes has a job leave after its work, and go on after it has left. A no-wait job of an open shop spans only its
// length. Other no-wait jobs go on as they end, and a job with no buffer to go to leaves as it goes on.
func (m *choices) addRoutes() {
	n := len(m.ops)
	for a, op := range m.ops {
		job, next := m.inst.Jobs[op.job], 4*n+op.job
		if m.goesOn(a) {
			next = a + 1
		} else if job.NoWait && m.inst.Shop == shop.OpenShop {
			m.addEdge(m.sure, next, a, -m.lengths[op.job])
		}
		m.addEdge(m.sure, a, n+a, op.duration)
		m.addEdge(m.sure, n+a, next, 0)
		for _, option := range job.Options(a - m.first[op.job]) {
			runs := m.runs(a, option.Machine)
			m.addEdge(runs, a, n+a, option.Duration)
			if m.goesOn(a) && job.NoWait {
				m.addEdge(runs, next, a, -option.Duration)
			}
			if m.goesOn(a) && m.places(option.Machine) == 0 {
				m.addEdge(runs, next, n+a, 0)
			}
		}
	}
}

// addOrder has one of two units before the other, if both are on a line. A route fixes which.
func (m *choices) addOrder(u, v, line int) {
	first, second := m.on[[2]int{u, line}], m.on[[2]int{v, line}]
	meet, free := first == m.sure && second == m.sure, m.distributed || m.inst.Shop == shop.OpenShop || m.ops[u].job != m.ops[v].job
	if _, known := m.before[[2]int{u, v}]; !known {
		forth := m.sure
		if free || !meet {
			forth = m.newBoolean()
		}
		m.before[[2]int{u, v}], m.ordered = forth, append(m.ordered, [2]int{u, v})
		if back := forth.not(); free {
			if !meet {
				back = m.newBoolean()
				m.addNogood(forth, back)
			}
			m.before[[2]int{v, u}], m.ordered = back, append(m.ordered, [2]int{v, u})
		}
	}
	if !meet {
		m.addNogood(first, second, m.before[[2]int{u, v}].not(), m.lookUp(m.before, v, u).not())
	}
}

// addSymmetry holds once identical lines are renamed, so that the one with the first unit comes first.
func (m *choices) addSymmetry() {
	for line := 1; line < len(m.lines); line++ {
		if !m.distributed && !m.areIdentical(line-1, line) {
			continue
		}
		var earlier []fact
		for _, u := range m.lines[line] {
			m.addNogood(slices.Concat(earlier, []fact{m.on[[2]int{u, line}]})...)
			earlier = append(earlier, m.on[[2]int{u, line - 1}].not())
		}
	}
}

// addWindows adds one for each machine of each factory, and each job of an open shop.
func (m *choices) addWindows() {
	for line, units := range m.lines {
		for i := 0; m.distributed && i < len(m.onMachine) && len(m.onMachine[i]) >= 3; i++ {
			m.add(0, func() { m.readWindow(line, i) })
		}
		if !m.distributed && len(units) >= 3 {
			m.add(0, func() { m.readWindow(line, line) })
		}
	}
}

// readWindow reads a direction, and operations of which the last may come after the others. They must be known to be on the line.
func (m *choices) readWindow(line, machine int) {
	direction, ops, present := m.r.index(2), make([]int, 2+m.r.index(len(m.ops))), true
	for k := range ops {
		ops[k] = m.r.index(len(m.ops))
		present = present && m.holds(m.lookUp(m.on, m.unit(ops[k]), line)) && (!m.distributed || m.ops[ops[k]].machine == machine)
	}
	require(len(slices.Compact(slices.Sorted(slices.Values(ops)))) == len(ops), "an operation is in a window twice")
	var tasks []task
	for k := 0; present && k < len(ops); k++ {
		two := [2]int{m.unit(ops[k]), m.unit(ops[len(ops)-1])}
		tasks = append(tasks, task{ops[k], 0, m.duration(ops[k], machine), m.lookUp(m.before, two[direction], two[1-direction])})
	}
	if present {
		m.window(tasks, direction)
	}
}

// addRules adds what follows from each before, and then the rows of the buffers. It has more booleans, for operations
// a and b that are one, or of which a is before b:
//
//	gone   1 if a's job has moved on when b leaves
//	apart  1 if b is on a machine, and starts no sooner than a's leaving plus their setup there; for a = b, than its first setup
//	hands  1 if they are on a machine that blocks, so that a's job moves out before b's moves in
func (m *choices) addRules() {
	n, waiting := len(m.ops), map[[2]int][][2]fact{}
	for _, two := range m.ordered {
		before, steps := m.before[two], 1
		for k := 0; m.features&(shop.FeatureSetups|shop.FeatureOpenShop) == shop.FeatureSetups && k < len(m.linesOf[two[0]]); k++ {
			line := m.linesOf[two[0]][k]
			m.addNogood(before, m.on[[2]int{two[0], line}], m.lookUp(m.on, two[1], line).not())
		}
		if m.distributed {
			two, steps = [2]int{m.first[two[0]], m.first[two[1]]}, len(m.onMachine)
		}
		for k := range steps {
			m.addEdge(before, n+two[0]+k, two[1]+k, 0)
			if m.ops[two[0]+k].duration == 0 && m.ops[two[1]+k].duration == 0 {
				m.addEdge(before, 2*n+two[0]+k, 2*n+two[1]+k, 1)
			}
			m.addShared(two[0]+k, two[1]+k, before, waiting)
		}
	}
	// When b leaves, each one that is b or before it and not gone takes a place in the buffer.
	for b := range n {
		m.addShared(b, b, m.sure, waiting)
		for _, i := range m.machinesOf[b] {
			if terms := waiting[[2]int{b, i}]; terms != nil {
				m.add(len(terms), func() { m.atMost(m.runs(b, i), terms, m.places(i)) })
			}
		}
	}
}

// addShared goes through the machines that two operations share.
func (m *choices) addShared(a, b int, before fact, waiting map[[2]int][][2]fact) {
	gone, hands, n := fact{}, fact{}, len(m.ops)
	for _, i := range m.machinesOf[b] {
		if !slices.Contains(m.machinesOf[a], i) {
			continue
		}
		if m.places(i) > 0 && m.goesOn(a) && m.goesOn(b) {
			if gone == (fact{}) {
				gone = m.newBoolean()
				m.addNogood(gone, before.not())
				m.addEdge(gone, a+1, n+b, 0)
			}
			waiting[[2]int{b, i}] = append(waiting[[2]int{b, i}], [2]fact{before, gone.not()})
		}
		m.addSetup(a, b, i, before)
		if job := m.ops[b].job; m.features&shop.FeatureNoSwaps != 0 && m.places(i) == 0 && m.goesOn(a) && b > m.first[job] && m.ops[a].job != job {
			if hands == (fact{}) {
				hands = m.newBoolean()
				m.addEdge(hands, 3*n+a, 3*n+b-1, 1)
			}
			m.addNogood(before, m.runs(b, i), m.runs(a, i), hands.not())
		}
	}
}

// addSetup is for a setup that takes time. If the two are no neighbours, some c directly follows a, or is the first.
// Unless the setup to c and c itself are shorter than the setup to b, that has passed too.
func (m *choices) addSetup(a, b, machine int, before fact) {
	setups, from, job := m.inst.Machines[machine].Setups, len(m.ops)+a, m.ops[a].job
	if a == b {
		from, job = m.integers-1, -1
	}
	setup := setups.Time(job, m.ops[b].job)
	if setup == 0 {
		return
	}
	var shortcuts []int
	for _, c := range m.onMachine[machine] {
		if c != a && c != b && setups.Time(job, m.ops[c].job)+m.duration(c, machine) < setup {
			shortcuts = append(shortcuts, m.unit(c))
		}
	}
	apart := m.newBoolean()
	m.addEdge(apart, from, b, setup)
	m.add(len(shortcuts), func() {
		mayBeBetween := func(unit int) bool {
			return !m.holds(m.lookUp(m.before, unit, m.unit(b)).not()) && (a == b || !m.holds(m.lookUp(m.before, m.unit(a), unit).not()))
		}
		if m.holds(before) && m.holds(m.runs(b, machine)) && !slices.ContainsFunc(shortcuts, mayBeBetween) {
			m.raise(apart)
		}
	})
}
