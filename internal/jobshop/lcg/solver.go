// Package lcg is a small constraint solver with lazy clause generation (Ohrimenko, Stuckey
// and Codish 2009). It knows integer variables, conditional differences, clauses, and a
// few propagators; it knows nothing of jobs.
//
// Every fact is a lower bound. A variable has a second view, its negative, whose lower
// bound is the variable's upper bound, and a boolean is an integer from 0 to 1. Each
// deduction has a reason: facts that imply it. A conflict is traced back through the
// reasons to a clause, which keeps the search from repeating it.
package lcg

import "slices"

// Var is one view of a variable.
type Var int32

// Neg returns the view of the variable's negative.
func (v Var) Neg() Var { return v ^ 1 }

// Lit is the statement Var >= Bound.
type Lit struct {
	Var   Var
	Bound int64
}

// AtMost returns the statement v <= bound.
func AtMost(v Var, bound int64) Lit { return Lit{v.Neg(), -bound} }

// Not returns the opposite statement.
func (l Lit) Not() Lit { return AtMost(l.Var, l.Bound-1) }

// Bool is a boolean variable or its negation.
type Bool Var

// The constants, which every solver has.
const (
	True  Bool = 0
	False Bool = 1
)

// Not returns the negation.
func (b Bool) Not() Bool { return b ^ 1 }

// Equals returns the statement that b has a value: b itself for true, and its negation for false.
func (b Bool) Equals(value bool) Bool {
	if value {
		return b
	}
	return b.Not()
}

// Lit returns the statement that b is true.
func (b Bool) Lit() Lit { return Lit{Var(b), int64(1 - b&1)} }

// Solver holds a model and the state of its search. Constraints may be added only while no
// search is under way. It is for one goroutine.
type Solver struct {
	lower []int64 // by view
	views []view
	// refuted is set once the model is known to have no solution.
	refuted bool

	trail  []event
	levels []level
	// propagated is how much of the trail the constraints have seen, and wave is where the
	// trail stood when the propagation at hand began.
	propagated, wave int32
	listed           []Lit // the reasons that are stored as lists
	conflict         []Lit // facts that cannot all hold

	sweep       sweep
	propagators []scheduled
	queues      [2][]int32 // the quick propagators, then the slow ones
	sums        []*sum
	clauses     clauseStore
	given       givenClauses
	// constraints counts those that are no edges or implications, and source is the one at work, from 1.
	constraints, source int32
	analysis            analysis
	alarm               alarm
	order               activityHeap
	exchange            *Exchange
	taken               int // of the exchange's clauses
	// log is nil unless the nogoods are recorded.
	log *proofLog

	// Conflicts counts the conflicts of all searches since the last Reset.
	Conflicts int
	// Literals is how many literals the learned clauses may have before half of the clauses are dropped.
	Literals int
}

// view is what listens to the lower bound of a Var.
type view struct {
	latest int32 // the event that set the bound, or none
	bit    int32 // of an integer, in the sweep
	isBool bool
	// edges are the differences that start here, or that a boolean switches on.
	edges   []edge
	implies []Bool
	watches []watch
	wakes   []int32 // propagators
}

const none = -1

// New returns a solver with an empty model.
func New() *Solver {
	s := &Solver{alarm: alarm{stop: func() bool { return false }, interval: alarmInterval}, Literals: maxLiterals}
	s.Reset()
	return s
}

// Reset empties the model, and keeps its memory for the next.
func (s *Solver) Reset() {
	s.lower, s.views, s.trail, s.levels, s.listed = s.lower[:0], s.views[:0], s.trail[:0], s.levels[:0], s.listed[:0]
	s.propagators, s.sums, s.queues = s.propagators[:0], s.sums[:0], [2][]int32{s.queues[0][:0], s.queues[1][:0]}
	s.refuted, s.propagated, s.Conflicts, s.exchange, s.log = false, 0, 0, nil, nil
	s.sweep.reset()
	s.clauses.reset()
	s.given.reset()
	s.constraints = 0
	s.order.reset()
	s.newVar(1, 1, true)
}

// NewInt adds a variable from lower to upper. The search does not branch on it: a solution
// gives it its lower bound. Propagation is fastest if most edges lead to later variables.
func (s *Solver) NewInt(lower, upper int64) Var { return s.newVar(lower, upper, false) }

// NewBool adds a boolean. Until conflicts say otherwise, the search branches first on those
// with the highest priority, which must be from 0 to 1.
func (s *Solver) NewBool(priority float64) Bool {
	v := s.newVar(0, 1, true)
	s.order.add(v, priority)
	return Bool(v)
}

func (s *Solver) newVar(lower, upper int64, isBool bool) Var {
	v := Var(len(s.lower))
	s.lower, s.refuted = append(s.lower, lower, -upper), s.refuted || lower > upper
	var bit int32
	if !isBool {
		bit = s.sweep.grow(v)
	}
	for range 2 {
		s.views = slices.Grow(s.views, 1)[:len(s.views)+1]
		w := &s.views[len(s.views)-1]
		w.latest, w.bit, w.isBool = none, bit, isBool
		w.edges, w.implies, w.watches, w.wakes = w.edges[:0], w.implies[:0], w.watches[:0], w.wakes[:0]
	}
	s.order.grow()
	return v
}

// Views returns the number of views, which is twice that of the variables. Views count from 0.
func (s *Solver) Views() int { return len(s.views) }

// Lower returns the lower bound of v.
func (s *Solver) Lower(v Var) int64 { return s.lower[v] }

// Upper returns the upper bound of v.
func (s *Solver) Upper(v Var) int64 { return -s.lower[v.Neg()] }

// IsTrue reports whether b is known to be true.
func (s *Solver) IsTrue(b Bool) bool { return s.lower[b]+int64(b&1) > 0 }

func (s *Solver) holds(l Lit) bool { return s.lower[l.Var] >= l.Bound }
func (s *Solver) fails(l Lit) bool { return s.lower[l.Var.Neg()]+l.Bound > 0 }

// Require adds a fact to the model. It first undoes any search.
func (s *Solver) Require(l Lit) {
	s.backtrack(0)
	s.refuted = s.refuted || !s.holds(l) && !s.set(l, decided, reason{})
}
