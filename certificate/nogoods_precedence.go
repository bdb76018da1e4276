package certificate

import "slices"

// precedence is an arc. It says that one variable is at least another plus the lag, if the condition holds.
type precedence struct {
	condition fact
	lag       int64
}

// arcs appends those from one integer to another.
func (m *disjunctive) arcs(list []precedence, from, to int) []precedence {
	n := len(m.ops)
	require(from < m.integers, "an arc starts at no integer")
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

// follow moves both ends of each arc whose condition holds, and denies the condition of one that does not fit.
func (m *disjunctive) follow(from, to int) {
	if n := len(m.ops); from < n && to < n && m.meet(from, to) && m.setups[m.ops[to].machine] != nil {
		m.keepApart(from, to)
	}
	for _, a := range m.arcs(make([]precedence, 0, 4), from, to) {
		reach := fact{2 * to, m.lower[2*from] + a.lag}
		if m.holds(a.condition) {
			m.raise(reach)
			m.raise(fact{2*from + 1, m.lower[2*to+1] + a.lag})
		} else if m.holds(reach.not()) {
			m.raise(a.condition.not())
		}
	}
}

// cycle reads variables, each of which must be known to be at least the one before it plus a lag. If the
// lags add up to more than zero, the first would be more than itself.
func (m *disjunctive) cycle(r *reader) {
	count, first := 1+r.index(1<<30), r.index(m.integers)
	from, length, linked := first, int64(0), true
	for k := count - 1; k >= 0; k-- {
		to, lags := first, []int64{}
		if k > 0 {
			to = r.index(m.integers)
		}
		for _, a := range m.arcs(nil, from, to) {
			if m.holds(a.condition) {
				lags = append(lags, a.lag)
			}
		}
		for l := 0; from < len(m.ops) && l < len(m.routes[2*from]); l++ {
			if route := m.routes[2*from][l]; route.to == 2*to {
				lags = append(lags, route.lag)
			}
		}
		from, linked = to, linked && len(lags) > 0
		if linked {
			length = add(length, slices.Max(lags))
		}
	}
	m.contradiction = m.contradiction || linked && length > 0
}
