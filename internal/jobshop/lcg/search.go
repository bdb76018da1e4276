package lcg

import (
	"context"
	"slices"
)

// Status is how a search ended.
type Status int

const (
	// Undecided means that it was stopped, or used up its conflicts.
	Undecided Status = iota
	// Solved means that the lower bounds of all variables are a solution.
	Solved
	// Excluded means that no solution satisfies the assumptions.
	Excluded
	// Refuted means that the model has no solution.
	Refuted
)

// Prefer makes the search try b before its negation.
func (s *Solver) Prefer(b Bool) { s.order.preferred[b/2] = b }

// Search looks for a solution in which the assumptions hold, starting from the root. It
// keeps the clauses that it learns, which do not depend on them. Unless it returns
// Solved, the bounds afterwards are those that the model alone implies.
func (s *Solver) Search(assumptions []Lit, conflicts int, stop func() bool) Status {
	s.backtrack(0)
	s.take()
	limit := s.Conflicts + conflicts
	s.alarm = alarm{stop: stop, interval: s.alarm.interval}
	for !s.refuted {
		s.alarm.work += stepWork
		if !s.propagate() {
			s.learn()
			s.log.forget()
			s.Conflicts++
			continue
		}
		if s.alarm.stopped {
			s.backtrack(0)
			return Undecided
		}
		if len(s.levels) == 0 {
			s.reduce()
		}
		// The assumptions are decided first, so one that fails does so by the others.
		unmet := slices.IndexFunc(assumptions, func(l Lit) bool { return !s.holds(l) })
		switch {
		case unmet >= 0 && s.fails(assumptions[unmet]):
			s.backtrack(0)
			return Excluded
		case s.Conflicts >= limit:
			s.backtrack(0)
			return Undecided
		case unmet >= 0:
			s.decide(assumptions[unmet])
		case !s.branch():
			return Solved
		}
	}
	return Refuted
}

// Minimize searches for ever better solutions, until the solver has had so many conflicts in all. It calls found at
// each solution, and then requires the objective to be below the value that found returns.
func (s *Solver) Minimize(ctx context.Context, objective Var, conflicts int, found func() (value int64)) Status {
	stop := func() bool { return ctx.Err() != nil }
	for {
		status := s.Search(nil, conflicts-s.Conflicts, stop)
		if status != Solved {
			return status
		}
		s.Require(AtMost(objective, found()-1))
	}
}

// branch decides the most active boolean that is open, and reports whether there was one.
func (s *Solver) branch() bool {
	for len(s.order.heap) > 0 {
		if b := s.order.pop(); !s.IsTrue(b) && !s.IsTrue(b.Not()) {
			s.decide(b.Lit())
			return true
		}
	}
	return false
}

// Luby returns the k-th term, from 0, of the restart sequence 1 1 2 1 1 2 4 ... of Luby,
// Sinclair and Zuckerman (1993).
func Luby(k int) int {
	for size := 1; ; size = 2*size + 1 {
		if size == k+1 {
			return (size + 1) / 2
		}
		if size > k+1 {
			return Luby(k - size/2)
		}
	}
}
