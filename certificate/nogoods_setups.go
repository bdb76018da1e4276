package certificate

import "math"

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
