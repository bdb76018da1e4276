package disjunctive

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
)

// The steps of a nogood, by their numbers in a proof. From stepListed on, they name a slot or an arc in turn.
const (
	stepEnd = iota
	stepSum
	stepCycle
	stepBuffer
	stepWindow
	stepWindowBackwards
	stepListed
)

// recorder puts one solver's nogoods in the terms of the rule "nogoods", and into a store.
type recorder struct {
	store *store
	shop  *jobshop.Shop
	// operations counts those of the shop, and integers the proof's variables that are no booleans.
	operations, integers int
	zero                 lcg.Var
	// views has the proof's number of each view. waitsFor has the b of each variable gone(a, b), and else -1.
	views, waitsFor []int
	aparts          map[lcg.Var]pair
	places          []int
	entry           entry
}

func newRecorder(m *Model, store *store) *recorder {
	s, n := m.shop, len(m.shop.Ops)
	r := &recorder{
		store: store, shop: s, operations: n, integers: 2 * n, zero: m.zero,
		views: make([]int, m.Views()), waitsFor: slices.Repeat([]int{-1}, m.Views()/2), aparts: map[lcg.Var]pair{},
	}
	perPair := 2
	if s.Ordered() {
		r.integers, perPair = 3*n, 3
	}
	name := func(v lcg.Var, view int) { r.views[v], r.views[v.Neg()] = view, view^1 }
	pairs, next := make([]int, n), r.integers
	for a, op := range s.Ops {
		name(m.start[a], 2*a)
		pairs[a], next = next, next+perPair*len(s.OnMachine[op.Machine])
	}
	boolean := func(p pair, kind int) { name(lcg.Var(p.is), 2*(pairs[p.a]+perPair*s.Ops[p.b].Place+kind)) }
	for k, integers := range []map[int]lcg.Var{m.rank, m.move, m.leave} {
		for a, integer := range integers {
			name(integer, 2*(min(k+1, 2)*n+a)) // no shop has both moves and leaves
		}
	}
	for _, p := range m.orders {
		if p.a > p.b {
			p = pair{p.b, p.a, p.is.Not()}
		}
		boolean(p, 0)
	}
	for _, p := range m.gones {
		boolean(p, 1)
		r.waitsFor[p.is/2] = p.b
	}
	for _, p := range m.aparts {
		boolean(p, 2)
		r.aparts[lcg.Var(p.is)] = p
	}
	return r
}

func (r *recorder) record(nogood []lcg.Lit, steps []lcg.Step, units []lcg.ID) lcg.ID {
	return r.recordWith(r.addStep, nogood, steps, units)
}

func (r *recorder) recordWith(addStep func(*lcg.Step), nogood []lcg.Lit, steps []lcg.Step, units []lcg.ID) lcg.ID {
	e := &r.entry
	e.begin(len(nogood), units)
	for _, l := range nogood {
		e.numbers(r.views[l.Var])
		if r.views[l.Var] < 2*r.integers {
			e.signed(l.Bound)
		}
	}
	for k := range steps {
		addStep(&steps[k])
	}
	e.numbers(stepEnd)
	return r.store.add(e)
}

func (r *recorder) addStep(step *lcg.Step) {
	e := &r.entry
	switch step.Rule {
	case lcg.ByClause:
		e.refer(step.Clause)
	case lcg.BySum:
		e.numbers(stepSum)
	case lcg.ByEdge:
		// The checker follows the routes by itself. An arc from a start to itself stands for the first setup.
		from, to := r.views[step.Path[0]]/2, r.views[step.Path[1]]/2
		if step.Path[0] == r.zero {
			from = to
		}
		if !step.Always || from >= r.operations || r.shop.Ordered() {
			e.numbers(stepListed+1+2*from, to)
		}
	case lcg.ByCycle:
		e.numbers(stepCycle, len(step.Path)-1)
		for _, v := range step.Path {
			e.numbers(r.views[v] / 2)
		}
	case lcg.ByList:
		// Only a setup's constraint concludes apart, only a buffer's speak of gone, and a machine's are the only others.
		if p, isApart := r.aparts[step.Facts[len(step.Facts)-1].Var]; isApart {
			e.numbers(stepListed+1+2*p.a, p.b)
		} else if k := slices.IndexFunc(step.Facts, func(l lcg.Lit) bool { return r.waitsFor[l.Var/2] >= 0 }); k >= 0 {
			e.numbers(stepBuffer, r.waitsFor[step.Facts[k].Var/2])
		} else {
			r.addWindow(step.Facts)
		}
	}
}

// released returns the operations whose releases a machine has used. The first such fact gives the direction
// of time, and the last is about the operation that comes after the others.
func (r *recorder) released(facts []lcg.Lit) (direction int, ops []int) {
	direction, r.places = -1, r.places[:0]
	for _, l := range facts {
		// The constants, which order the operations of one job, are no starts.
		if view := r.views[l.Var]; view < 2*r.operations && l.Var > lcg.Var(lcg.False) && view%2 != 1-direction {
			direction, r.places = view%2, append(r.places, view/2)
		}
	}
	return direction, r.places
}

func (r *recorder) addWindow(facts []lcg.Lit) {
	direction, ops := r.released(facts)
	others, last := ops[:len(ops)-1], ops[len(ops)-1]
	for k, a := range others {
		others[k] = r.shop.Ops[a].Place
	}
	slices.Sort(others)
	r.entry.numbers(stepWindow+direction, last, len(others)-1)
	before := -1
	for _, place := range others {
		r.entry.numbers(place - before - 1)
		before = place
	}
}
