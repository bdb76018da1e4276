package lcg

import "slices"

// analysis is the scratch space for turning a conflict into a clause.
type analysis struct {
	marks []mark // by event
	// marked lists the events whose marks must be cleared.
	marked []int32
	// earlier holds the events of the nogood from before the level of the conflict, and
	// strongest, for each view, 1 + the latest of them.
	earlier   []int32
	strongest []int32
	// open counts the marked events of the conflict's level that are still to be explained.
	open    int
	level   int32
	reasons []Lit
	learned []Lit
}

type mark struct {
	// need is how much of the event's bound the nogood rests on, if it is inNogood.
	need     int64
	inNogood bool
	// implied is a bound known to follow from the nogood, if the verdict is yes.
	implied int64
	verdict verdict
}

type verdict uint8

const (
	unknown verdict = iota
	yes
	no
)

// learn derives a clause from s.conflict at its first unique implication point, jumps back
// to where that clause deduces something, and deduces it. If the conflict rests on no
// decision, the model is refuted. If the alarm rings first, it returns to the root without a clause.
func (s *Solver) learn() {
	a := &s.analysis
	a.marks = append(a.marks, make([]mark, max(0, len(s.trail)-len(a.marks)))...)
	a.strongest = append(a.strongest, make([]int32, max(0, len(s.views)-len(a.strongest)))...)
	// A weakened reason may leave the latest levels out altogether.
	at := int32(none)
	for _, l := range s.conflict {
		at = max(at, s.cause(l))
	}
	if at == none {
		s.refute(s.recordLearned(nil))
		return
	}
	a.level, a.open, a.earlier = s.trail[at].level, 0, a.earlier[:0]
	s.include(s.conflict)
	for ; (!a.marks[at].inNogood || a.open > 1) && !s.alarm.rings(); at-- {
		if m := &a.marks[at]; m.inNogood {
			m.inNogood, a.open = false, a.open-1
			s.expand(at)
		}
	}
	s.retrace()
	if s.alarm.stopped {
		s.clearMarks()
		s.backtrack(0)
		return
	}
	depth, glue := s.buildClause(at)
	id := s.recordLearned(a.learned)
	s.give(a.learned, glue, id)
	s.order.decay()
	s.backtrack(depth)
	if len(a.learned) == 1 {
		s.set(a.learned[0], decided, reason{a: int32(id)})
	} else {
		s.set(a.learned[0], byClause, reason{a: s.attach(a.learned, glue, int32(s.Conflicts), id)})
	}
}

// expand replaces an event of the nogood with its reason.
func (s *Solver) expand(at int32) {
	a, e := &s.analysis, &s.trail[at]
	if e.kind == byClause {
		s.clauses.headers[e.a].usedAt = int32(s.Conflicts)
	}
	if s.log != nil {
		s.log.expanded = append(s.log.expanded, use{at, a.marks[at].need})
	}
	a.reasons = s.explain(a.reasons[:0], e, at, a.marks[at].need)
	s.include(a.reasons)
}

// retrace follows the nogood's earlier bounds back along the edges that always hold. Bounds
// with a common source then merge.
func (s *Solver) retrace() {
	a, kept := &s.analysis, 0
	for k := 0; k < len(a.earlier) && !s.alarm.rings(); k++ { // expand appends to it
		if at := a.earlier[k]; s.trail[at].kind == byEdge && Bool(s.trail[at].b) == True {
			a.marks[at].inNogood = false
			s.expand(at)
		} else {
			a.earlier[kept], kept = at, kept+1
		}
	}
	a.earlier = a.earlier[:kept]
}

// include adds facts to the nogood.
func (s *Solver) include(facts []Lit) {
	a := &s.analysis
	for _, l := range facts {
		at := s.cause(l)
		if at == none {
			continue
		}
		m := &a.marks[at]
		if m.inNogood {
			m.need = max(m.need, l.Bound)
			continue
		}
		m.need, m.inNogood, a.marked = l.Bound, true, append(a.marked, at)
		if s.views[l.Var].isBool {
			s.order.raise(l.Var, 1)
		}
		if s.trail[at].level == a.level {
			a.open++
		} else {
			a.earlier = append(a.earlier, at)
		}
	}
}

// buildClause negates the nogood, without the facts that the others imply, and clears the
// marks. The event point comes first, and the latest of the others second.
func (s *Solver) buildClause(point int32) (depth int, glue int32) {
	a := &s.analysis
	slices.Sort(a.earlier)
	for _, at := range a.earlier {
		a.strongest[s.trail[at].Var] = at + 1
	}
	a.strongest[s.trail[point].Var] = point + 1
	a.learned, glue = append(a.learned[:0], Lit{s.trail[point].Var, a.marks[point].need}.Not()), 1
	for _, at := range a.earlier {
		e, need := &s.trail[at], a.marks[at].need
		if a.strongest[e.Var] != at+1 || s.follows(at, need, at, 0) {
			continue
		}
		if int(e.level) != depth {
			depth, glue = int(e.level), glue+1
		}
		a.learned = append(a.learned, Lit{e.Var, need}.Not())
	}
	if last := len(a.learned) - 1; last > 1 {
		a.learned[1], a.learned[last] = a.learned[last], a.learned[1]
	}
	s.clearMarks()
	return depth, glue
}

func (s *Solver) clearMarks() {
	a := &s.analysis
	for _, at := range a.marked {
		a.marks[at], a.strongest[s.trail[at].Var] = mark{}, 0
	}
	a.marked = a.marked[:0]
}

// follows reports whether the bound need of an event follows from the nogood's facts that
// come before the event limit. That order keeps two facts from excusing each other. The
// caller must ask in the order of the trail, so that an earlier yes stays true.
func (s *Solver) follows(at int32, need int64, limit int32, depth int) bool {
	const maxDepth = 8
	a, e := &s.analysis, &s.trail[at]
	if e.kind == decided || depth > maxDepth || s.alarm.rings() {
		return false
	}
	start := len(a.reasons)
	a.reasons = s.explain(a.reasons, e, at, need)
	result := true
	for k, end := start, len(a.reasons); k < end && result; k++ {
		l := a.reasons[k]
		if own := a.strongest[l.Var] - 1; own != none && own < limit && a.marks[own].need >= l.Bound {
			continue
		}
		cause := s.cause(l)
		if cause == none {
			continue
		}
		m := &a.marks[cause]
		if m.verdict == unknown || m.verdict == yes && m.implied < l.Bound {
			a.marked, m.verdict = append(a.marked, cause), no
			if s.follows(cause, l.Bound, limit, depth+1) {
				m.verdict, m.implied = yes, l.Bound
			}
		}
		result = m.verdict == yes
	}
	a.reasons = a.reasons[:start]
	if result && s.log != nil {
		s.log.implied = append(s.log.implied, use{at, need})
	}
	return result
}
