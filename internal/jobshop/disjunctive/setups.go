package disjunctive

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
)

// setups is the part of a Model for machines with setups. There ahead(a, b) implies only the least gap from a to b,
// since other operations may come between. Where the setup is longer than that, there is one more boolean:
//
//	apart(a, b)  b starts no sooner than a's leaving plus their setup
//
// It must hold if a is ahead of b, unless an operation is between them that can make the way shorter. For time 0 and b,
// it is apart(b, b). A setup begins only when the machine is free. So where jobs wait in a buffer, each has a time
// leave[b], and gone(a, b) says that a is b or ahead of it, and leave[b] >= start[a+1].
type setups struct {
	zero   lcg.Var
	leave  map[int]lcg.Var
	aparts []pair
	// For the machine being built: the open orders, and the pairs that may be neighbours.
	open       map[[2]int]lcg.Bool
	neighbours []pair
}

// gap returns the least time from when a leaves until a later b starts on the same machine. a may be jobshop.Start.
func (m *Model) gap(a, b int) int64 {
	machine := m.shop.Ops[b].Machine
	if !m.shop.HasSetups(machine) {
		return 0
	}
	if a != jobshop.Start {
		a = m.shop.Ops[a].Place
	}
	return m.shop.Gaps(machine).Least(a, m.shop.Ops[b].Place)
}

// task widens an operation by the parts of its setups that it has with any neighbours.
func (m *Model) task(a int) lcg.Task {
	op := &m.shop.Ops[a]
	task := lcg.Task{Start: m.start[a], Duration: op.Duration}
	if m.shop.HasSetups(op.Machine) {
		gaps := m.shop.Gaps(op.Machine)
		task.Lead, task.Duration = gaps.In[op.Place], gaps.In[op.Place]+op.Duration+gaps.Out[op.Place]
	}
	return task
}

// ahead returns ahead(a, b) on the machine being built.
func (m *Model) ahead(a, b int) lcg.Bool {
	is, isOpen := m.open[[2]int{a, b}]
	switch {
	case isOpen:
		return is
	case a == jobshop.Start || m.place[a] <= m.place[b]:
		return lcg.True
	default:
		return lcg.False
	}
}

// addSetups completes a machine whose orders are all there. No operation moves by more than reach places in its order.
func (m *Model) addSetups(plan *Plan, order []int, reach int) {
	for place, b := range order {
		if place == 0 || m.ahead(order[0], b) != lcg.True {
			m.neighbours = append(m.neighbours, pair{jobshop.Start, b, lcg.True})
		}
	}
	for _, p := range m.neighbours {
		if m.shop.Setup(p.a, p.b) > m.gap(p.a, p.b) {
			first := 0
			if p.a != jobshop.Start {
				first = m.place[p.a]
			}
			m.addApart(p, order[max(0, min(first, m.place[p.b])-reach):min(len(order), max(first, m.place[p.b])+reach+1)])
		}
	}
	for _, b := range order {
		if _, leaves := m.leave[b]; leaves {
			m.addLeaving(plan, order, b)
		}
	}
	clear(m.open)
	m.neighbours = m.neighbours[:0]
}

// addApart adds apart(p.a, p.b) with its exceptions. others has the operations that may come between the pair.
func (m *Model) addApart(p pair, others []int) {
	var shortcuts []lcg.Both
	setup := m.shop.Setup(p.a, p.b)
	for _, c := range others {
		if c == p.a || c == p.b || m.gap(p.a, c)+m.shop.Ops[c].Duration+m.gap(c, p.b) >= setup {
			continue
		}
		if between := (lcg.Both{m.ahead(p.a, c), m.ahead(c, p.b)}); !slices.Contains(between[:], lcg.False) {
			shortcuts = append(shortcuts, between)
		}
	}
	if slices.Contains(shortcuts, lcg.Both{lcg.True, lcg.True}) {
		return
	}
	apart, from, lag := pair{p.b, p.b, m.NewBool(0)}, m.zero, int64(0)
	if p.a != jobshop.Start {
		apart.a = p.a
		from, lag = m.leaving(p.a)
	}
	m.aparts = append(m.aparts, apart)
	m.Prefer(apart.is.Not())
	m.AddEdge(apart.is, from, m.start[p.b], lag+setup)
	m.AddUnless(lcg.Both{p.is, lcg.True}, apart.is, shortcuts)
}

// addLeaving adds gone(a, b) for each a that may be in the buffer when b leaves.
func (m *Model) addLeaving(plan *Plan, order []int, b int) {
	for _, a := range order {
		switch ahead := m.ahead(a, b); {
		case !m.shop.Ops[a].Waits || ahead == lcg.False || a != b && m.shop.Ops[a].Job == m.shop.Ops[b].Job:
		case ahead == lcg.True && m.place[a]+1 < m.place[b] && plan.Starts[a+1] <= plan.Starts[b]:
			m.AddEdge(lcg.True, m.start[a+1], m.leave[b], 0) // only a part has fixed orders
		default:
			m.addWaiter(ahead, a, b, m.leave[b])
		}
	}
}
