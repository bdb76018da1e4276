package certificate

// window reads an operation and a set of others of its machine. They run one at a time, so the last of
// them all ends no sooner than their earliest start plus their work. If none of the set can end that
// late, the operation comes after them all. And if it does, it starts after the set's earliest start plus
// the set's work. With a direction of 1 and not 0, time runs backwards.
func (m *disjunctive) window(r *reader, direction int) {
	last := r.index(len(m.ops))
	ops := m.onMachine[m.ops[last].machine]
	// An operation holds the machine for some time before its start and some after it.
	extent := func(a int) (before, after int64) {
		after = m.ops[a].duration
		if s := m.setups[m.ops[a].machine]; s != nil {
			before, after = s.in[m.ops[a].place], after+s.out[m.ops[a].place]
		}
		if direction == 1 {
			return after, before
		}
		return before, after
	}
	opens, closes, work := int64(2*maxObjective), int64(-2*maxObjective), int64(0)
	orders, place := make([]fact, 0, 16), -1
	for range 1 + r.index(len(ops)) {
		place += 1 + r.index(len(ops)-place-1)
		a := ops[place]
		require(a != last, "an operation is in its own window")
		before, after := extent(a)
		opens, closes, work = min(opens, m.lower[2*a+direction]-before), max(closes, after-m.lower[2*a+1-direction]), work+before+after
		orders = append(orders, [...]fact{m.ahead(a, last), m.ahead(last, a)}[direction])
	}
	before, after := extent(last)
	overloaded, follows := min(opens, m.lower[2*last+direction]-before)+work+before+after > closes, true
	for _, order := range orders {
		if overloaded {
			m.raise(order)
		}
		follows = follows && m.holds(order)
	}
	if follows {
		m.raise(fact{2*last + direction, opens + work + before})
	}
}
