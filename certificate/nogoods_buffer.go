package certificate

// buffer applies the counting row of an operation. When it starts, each one that is ahead of it and not
// gone has left the machine, and its job has not moved on. So each takes a place in the buffer.
// With setups, the row is for when it leaves, and so counts the operation itself.
func (m *disjunctive) buffer(b int) {
	ops, inside, itself := m.onMachine[m.ops[b].machine], 0, m.setups[m.ops[b].machine] != nil
	for _, a := range ops {
		if a == b && !itself || !m.ops[a].limited {
			continue
		}
		switch ahead, gone := m.ahead(a, b), m.gone(a, b); {
		case m.holds(gone):
			m.raise(ahead)
		case m.holds(ahead.not()):
			m.raise(gone.not())
		case m.holds(ahead) && m.holds(gone.not()):
			inside++
			m.contradiction = m.contradiction || inside > m.ops[a].places
		}
	}
	for _, a := range ops {
		if a == b && !itself || !m.ops[a].limited || inside < m.ops[a].places {
			continue
		}
		switch ahead, gone := m.ahead(a, b), m.gone(a, b); {
		case m.holds(ahead) && !m.holds(gone.not()):
			m.raise(gone)
		case m.holds(gone.not()) && !m.holds(ahead):
			m.raise(ahead.not())
		}
	}
}
