package lcg

import "slices"

// event is one rise of a lower bound.
type event struct {
	Lit
	old int64
	reason
	previous int32 // the view's event before this one, or none
	level    int32
	kind     reasonKind
}

// level marks where a decision was taken.
type level struct{ trail, listed int32 }

// reason says why an event happened. Its fields depend on the event's kind.
type reason struct {
	a, b  int32
	c     int32
	value int64
}

type reasonKind uint8

const (
	decided       reasonKind = iota // or, at the root, the opposite of the nogood with the ID a
	byEdge                          // view a, raised by event c, plus the lag value, under the condition b
	byTooLate                       // view a reached value, too late for its edge c, whose other end is the negative of view b
	byClause                        // clause a
	byList                          // listed[a:b], by constraint c
	byShiftedList                   // the same, whose integer bounds may fall by as much as the conclusion
	bySum                           // sums[a]
)

// set records a fact that does not hold yet. If its opposite holds, it records the conflict
// instead and returns false.
func (s *Solver) set(l Lit, kind reasonKind, why reason) bool {
	w, place := &s.views[l.Var], len(s.trail)
	s.trail = slices.Grow(s.trail, 1)[:place+1]
	// Field by field is twice as fast here as a composite literal.
	e := &s.trail[place]
	e.Lit, e.reason = l, why
	e.old, e.previous, e.level, e.kind = s.lower[l.Var], w.latest, int32(len(s.levels)), kind
	if s.fails(l) {
		opposite := Lit{l.Var.Neg(), s.lower[l.Var.Neg()]}
		s.conflict, s.trail = s.explain(append(s.conflict[:0], opposite), e, int32(place), opposite.Not().Bound), s.trail[:place]
		if s.log != nil {
			s.log.failed = *e
		}
		return false
	}
	w.latest, s.lower[l.Var] = int32(place), l.Bound
	return true
}

// setListed is set for a reason that the caller has appended to s.listed, from start on.
func (s *Solver) setListed(l Lit, kind reasonKind, start int) bool {
	return s.set(l, kind, reason{a: int32(start), b: int32(len(s.listed)), c: s.source})
}

// explain appends facts that held before the event at the given place in the trail, and
// imply that its view is at least need. The weaker they are, the more a clause prunes.
func (s *Solver) explain(out []Lit, e *event, place int32, need int64) []Lit {
	switch e.kind {
	case byEdge:
		return append(out, Lit{Var(e.a), need - e.value}, Bool(e.b).Lit())
	case byTooLate:
		return append(out, Lit{Var(e.a), e.value}, Lit{Var(e.b), 1 - e.value - s.views[e.a].edges[e.c].lag})
	case byClause:
		for _, l := range s.clauses.lits(e.a)[1:] {
			out = append(out, l.Not())
		}
	case byList:
		return append(out, s.listed[e.a:e.b]...)
	case byShiftedList:
		for _, l := range s.listed[e.a:e.b] {
			if !s.views[l.Var].isBool {
				l.Bound -= e.Bound - need
			}
			out = append(out, l)
		}
	case bySum:
		return s.sums[e.a].explain(s, out, e, place, need)
	}
	return out
}

// cause returns the first event from which a fact holds, or none if it needs no decision.
func (s *Solver) cause(l Lit) int32 {
	if at := s.origin(l); at != none && s.trail[at].level > 0 {
		return at
	}
	return none
}

// origin returns the first event from which a fact holds, or none if it always has.
func (s *Solver) origin(l Lit) int32 {
	at := s.views[l.Var].latest
	for at != none && s.trail[at].old >= l.Bound {
		at = s.trail[at].previous
		s.alarm.work++
	}
	return at
}

func (s *Solver) decide(l Lit) {
	s.levels = append(s.levels, level{int32(len(s.trail)), int32(len(s.listed))})
	s.set(l, decided, reason{})
}

// backtrack keeps the first depth decisions, and what follows from them.
func (s *Solver) backtrack(depth int) {
	if depth >= len(s.levels) {
		return
	}
	mark := s.levels[depth]
	for at := int32(len(s.trail)) - 1; at >= mark.trail; at-- {
		e := &s.trail[at]
		w := &s.views[e.Var]
		s.lower[e.Var], w.latest = e.old, e.previous
		if w.isBool {
			s.order.push(e.Var)
		}
	}
	s.trail, s.listed, s.levels, s.propagated = s.trail[:mark.trail], s.listed[:mark.listed], s.levels[:depth], mark.trail
	s.sweep.clear()
	for k, queue := range s.queues {
		for _, p := range queue {
			s.propagators[p].queued = false
		}
		s.queues[k] = queue[:0]
	}
}
