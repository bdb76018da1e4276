package certificate

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// The steps that refute a nogood. From stepListed on, they name a nogood or an arc in turn.
const stepEnd, stepSum, stepCycle, stepBuffer, stepWindow, stepWindowBackwards, stepListed = 0, 1, 2, 3, 4, 5, 6

func checkNogoods(r *reader, inst *shop.Instance, claim int64) {
	newDisjunctive(r, inst, claim-1).refute(r)
}

// refute reads sets of facts that no schedule below the claim has all at once. It assumes each
// set, and requires that its steps end in a contradiction. The last set is empty.
func (m *domains) refute(r *reader) {
	var slots [][]fact
	for {
		nogood, known := m.readFacts(r), m.contradiction
		m.trail = m.trail[:0]
		for _, f := range nogood {
			m.raise(f)
		}
		m.readSteps(r, slots)
		require(m.contradiction, "the steps of a nogood end in no contradiction")
		for _, f := range slices.Backward(m.trail) {
			m.lower[f.view] = f.bound
		}
		m.contradiction = known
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

func (m *domains) readFacts(r *reader) []fact {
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

func (m *domains) readSteps(r *reader, slots [][]fact) {
	for {
		switch step := r.index(stepListed + 2*max(len(slots), m.integers)); {
		case step == stepEnd:
			return
		case step == stepCycle:
			m.cycle(r)
		case step < stepListed:
			m.model.apply(r, step)
		case step%2 == 0:
			require((step-stepListed)/2 < len(slots), "a step names a nogood that is not there")
			m.resolve(slots[(step-stepListed)/2])
		default:
			require((step-stepListed)/2 < m.integers, "an arc starts at no integer")
			m.model.follow((step-stepListed)/2, r.index(m.integers))
		}
	}
}

// resolve denies a fact of a nogood if all the others hold.
func (m *domains) resolve(nogood []fact) {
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

// term is a cost of a variable.
type term struct {
	variable int
	shop.Cost
}

// sum lets no variable be so large that the terms pass a limit when the others are at their least.
func (m *domains) sum(terms []term, slack int64) {
	for _, t := range terms {
		slack = sub(slack, t.At(m.lower[2*t.variable]))
	}
	m.contradiction = m.contradiction || slack < 0
	for _, t := range terms {
		m.raise(fact{2*t.variable + 1, -t.Deadline(add(t.At(m.lower[2*t.variable]), max(slack, 0)), maxObjective)})
	}
}

// atMost lets no more than so many of some pairs of facts hold, if the condition does.
func (m *domains) atMost(condition fact, pairs [][2]fact, most int) {
	if !m.holds(condition) {
		return
	}
	open := slices.DeleteFunc(slices.Clone(pairs), func(p [2]fact) bool { return m.holds(p[0]) && m.holds(p[1]) })
	m.contradiction = m.contradiction || len(pairs)-len(open) > most
	for k := 0; len(pairs)-len(open) == most && k < len(open); k++ {
		m.resolve(open[k][:])
	}
}

// domains holds the bounds of a model's variables. Variable v has the view 2v, and its negative the view 2v+1. So every bound is a lower one.
type domains struct {
	model interface {
		// arcs appends those from one integer to another.
		arcs(list []precedence, from, to int) []precedence
		follow(from, to int)
		// apply reads and takes a step that is its own.
		apply(r *reader, step int)
	}
	// integers counts the variables that are no booleans, which come first.
	integers int
	lower    []int64 // by view
	// routes has what a view's bound implies at once.
	routes [][]link
	// trail has the bounds to restore. contradiction says that no schedule has the present ones.
	trail         []fact
	contradiction bool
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

func (m *domains) holds(f fact) bool { return m.lower[f.view] >= f.bound }

// raise adds a fact, and what follows from it along a route. Bounds never cross, and so stay in range.
func (m *domains) raise(f fact) {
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

// follow moves both ends of each arc whose condition holds, and denies the condition of one that does not fit.
func (m *domains) follow(from, to int) {
	for _, a := range m.model.arcs(make([]precedence, 0, 4), from, to) {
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
func (m *domains) cycle(r *reader) {
	count, first := 1+r.index(1<<30), r.index(m.integers)
	from, length, linked := first, int64(0), true
	for k := count - 1; k >= 0; k-- {
		to, lags := first, []int64{}
		if k > 0 {
			to = r.index(m.integers)
		}
		for _, a := range m.model.arcs(nil, from, to) {
			if m.holds(a.condition) {
				lags = append(lags, a.lag)
			}
		}
		for l := 0; 2*from < len(m.routes) && l < len(m.routes[2*from]); l++ {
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
