package certificate

import "github.com/shopgap/shopgap/shop"

// The steps that refute a nogood. From stepListed on, they name a nogood or an arc in turn.
const (
	stepEnd = iota
	stepSum
	stepCycle
	stepBuffer
	stepWindow
	stepWindowBackwards
	stepListed
)

// checkNogoods reads sets of facts that no schedule below the claim has all at once. It assumes each
// set, and requires that its steps end in a contradiction. The last set is empty.
func checkNogoods(r *reader, inst *shop.Instance, claim int64) {
	m := newDisjunctive(r, inst, claim-1)
	var slots [][]fact
	for {
		nogood, known := m.readFacts(r), m.contradiction
		m.trail = m.trail[:0]
		for _, f := range nogood {
			m.raise(f)
		}
		m.readSteps(r, slots)
		require(m.contradiction, "the steps of a nogood end in no contradiction")
		m.undo(known)
		switch len(nogood) {
		case 0:
			return
		case 1:
			m.raise(nogood[0].not())
			r.reserve(-2)
		default:
			slot := r.index(len(slots) + 1)
			if slot == len(slots) {
				r.reserve(3)
				slots = append(slots, nil)
			}
			r.reserve(-2 * len(slots[slot]))
			slots[slot] = nogood
		}
	}
}

func (m *disjunctive) readFacts(r *reader) []fact {
	count := r.index(len(m.lower) + 1)
	r.reserve(2 * count)
	facts := make([]fact, count)
	for k := range facts {
		view := r.index(len(m.lower))
		facts[k] = fact{view, int64(1 - view%2)}
		if view < 2*m.integers {
			facts[k].bound = r.integer()
			require(-2*maxObjective <= facts[k].bound && facts[k].bound <= 2*maxObjective, "a bound is out of range")
		}
	}
	return facts
}

func (m *disjunctive) readSteps(r *reader, slots [][]fact) {
	for {
		switch step := r.index(stepListed + 2*max(len(slots), m.integers)); {
		case step == stepEnd:
			return
		case step == stepSum:
			m.sum()
		case step == stepCycle:
			m.cycle(r)
		case step == stepBuffer:
			m.buffer(r.index(len(m.ops)))
		case step < stepListed:
			m.window(r, step-stepWindow)
		case step%2 == 0:
			require((step-stepListed)/2 < len(slots), "a step names a nogood that is not there")
			m.resolve(slots[(step-stepListed)/2])
		default:
			m.follow((step-stepListed)/2, r.index(m.integers))
		}
	}
}

// resolve denies a fact of a nogood if all the others hold.
func (m *disjunctive) resolve(nogood []fact) {
	last, open := nogood[0], 0
	for _, f := range nogood {
		if !m.holds(f) {
			last, open = f, open+1
		}
	}
	if open <= 1 {
		m.raise(last.not())
	}
}

// sum ends no job so late that the objective passes the limit when the others end at their earliest.
func (m *disjunctive) sum() {
	require(m.inst.Objective.IsSum(), "a step adds up the jobs' costs, but the objective is a maximum")
	slack := m.most
	cost := func(j int) int64 { return m.costs[j].At(m.lower[2*m.lasts[j]] + m.ops[m.lasts[j]].duration) }
	for j := range m.lasts {
		slack -= cost(j)
	}
	m.contradiction = m.contradiction || slack < 0
	for j, a := range m.lasts {
		m.raise(fact{2*a + 1, m.ops[a].duration - m.costs[j].Deadline(cost(j)+max(slack, 0), m.horizon)})
	}
}
