package lcg

import "slices"

// Lessons is what a solver has learned, in a form that can be stored. It rests on the model and on what was Required.
type Lessons struct {
	// Lower has each view's bound at the root, and Activity is by variable.
	Lower    []int64
	Activity []float64
	// The clauses' literals lie one after the other. Each clause has a length, a glue, and an age in conflicts.
	Views                []Var
	Bounds               []int64
	Lengths, Glues, Ages []int32
	// Limit is the number of clauses at which half of them are dropped.
	Limit int
}

// Lessons undoes any search, and returns what the solver has learned.
func (s *Solver) Lessons() Lessons {
	s.backtrack(0)
	l := Lessons{Lower: slices.Clone(s.lower), Limit: s.clauses.limit}
	for _, activity := range s.order.activity {
		l.Activity = append(l.Activity, activity/s.order.step)
	}
	for k, h := range s.clauses.headers {
		for _, lit := range s.clauses.lits(int32(k)) {
			l.Views, l.Bounds = append(l.Views, lit.Var), append(l.Bounds, lit.Bound)
		}
		l.Lengths, l.Glues, l.Ages = append(l.Lengths, h.end-h.start), append(l.Glues, h.glue), append(l.Ages, int32(s.Conflicts)-h.usedAt)
	}
	return l
}

// Unknown stands for a variable that a model lacks.
const Unknown Var = -2

// Learn adds the lessons of a solver for the same problem, and reports whether they are well formed. For each of that
// solver's variables, views has the view that means the same here, or Unknown. What speaks of the latter is left out.
func (s *Solver) Learn(l Lessons, views []Var) bool {
	clauses := len(l.Lengths)
	if len(l.Lower) != 2*len(views) || len(l.Activity) != len(views) || len(l.Views) != len(l.Bounds) || len(l.Glues) != clauses || len(l.Ages) != clauses {
		return false
	}
	translate := func(view Var, bound int64) Lit {
		if view < 0 || int(view) >= len(l.Lower) || views[view/2] == Unknown {
			return Lit{Var: Unknown}
		}
		own := views[view/2] ^ view&1
		if s.views[own].isBool {
			bound += int64(view&1 - own&1) // the negative of a boolean is its negation less 1
		}
		return Lit{own, bound}
	}
	for view, bound := range l.Lower {
		if fact := translate(Var(view), bound); fact.Var != Unknown {
			s.Require(fact)
		}
	}
	var lits []Lit
	at := 0
	for k, length := range l.Lengths {
		if length < 2 || at+int(length) > len(l.Views) {
			return false
		}
		for lits = lits[:0]; len(lits) < int(length); at++ {
			lits = append(lits, translate(l.Views[at], l.Bounds[at]))
		}
		if !slices.ContainsFunc(lits, func(lit Lit) bool { return lit.Var == Unknown }) {
			s.adopt(lits, l.Glues[k], int32(s.Conflicts)-l.Ages[k], 0)
		}
	}
	s.clauses.limit = min(max(s.clauses.limit, l.Limit), maxClauses)
	for theirs, own := range views {
		if own != Unknown && s.views[own].isBool {
			s.order.raise(own, l.Activity[theirs])
		}
	}
	return true
}
