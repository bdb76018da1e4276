package lcg

import (
	"cmp"
	"slices"
)

// clauseStore holds the learned clauses. A clause says that one of its literals is true.
// It is watched through its first two, and when it implies one, that one is the first.
type clauseStore struct {
	all     []Lit
	headers []clause
	// limit is the number of clauses at which the less useful half is dropped.
	limit int
}

type clause struct {
	start, end int32
	// glue is the number of decision levels in the clause when it was learned, and usedAt
	// the last conflict that it took part in.
	glue, usedAt int32
	id           ID
}

// watch asks for a clause to be visited when a view reaches a bound, unless blocker holds.
type watch struct {
	bound   int64
	blocker Lit
	clause  int32
}

func (c *clauseStore) reset() { c.all, c.headers, c.limit = c.all[:0], c.headers[:0], firstLimit }

func (c *clauseStore) lits(index int32) []Lit {
	h := &c.headers[index]
	return c.all[h.start:h.end]
}

// attach stores a clause of two or more literals, and returns its index.
func (s *Solver) attach(lits []Lit, glue, usedAt int32, id ID) int32 {
	c := &s.clauses
	index, start := int32(len(c.headers)), int32(len(c.all))
	c.all = append(c.all, lits...)
	c.headers = append(c.headers, clause{start, int32(len(c.all)), glue, usedAt, id})
	s.watch(lits[0], lits[1], index)
	s.watch(lits[1], lits[0], index)
	return index
}

func (s *Solver) watch(l, blocker Lit, clause int32) {
	opposite := l.Not()
	w := &s.views[opposite.Var]
	w.watches = append(w.watches, watch{opposite.Bound, blocker, clause})
}

func (s *Solver) propagateClauses(v Var) bool {
	watches, bound := s.views[v].watches, s.lower[v]
	for k := 0; k < len(watches); k++ {
		w := &watches[k]
		if w.bound > bound || s.holds(w.blocker) {
			continue
		}
		lits := s.clauses.lits(w.clause)
		if lits[0].Var == v.Neg() {
			lits[0], lits[1] = lits[1], lits[0]
		}
		w.blocker = lits[0]
		if s.holds(lits[0]) {
			continue
		}
		other := 2
		for other < len(lits) && s.fails(lits[other]) {
			other++
		}
		if other == len(lits) {
			if !s.set(lits[0], byClause, reason{a: w.clause}) {
				s.views[v].watches = watches
				return false
			}
			continue
		}
		// A clause holds each view once, so the new watch goes to another list.
		lits[1], lits[other] = lits[other], lits[1]
		s.watch(lits[1], lits[0], w.clause)
		*w, watches = watches[len(watches)-1], watches[:len(watches)-1]
		k--
	}
	s.views[v].watches = watches
	return true
}

const (
	firstLimit, limitStep = 3000, 100
	maxClauses            = 60_000
	// maxLiterals and maxClauses cap the memory of the clauses at about 100 MB.
	maxLiterals = 4 << 20
	// youth is a number of conflicts within which it matters little when a clause was used.
	youth = 500
)

// reduce drops the half of the clauses that has gone unused for longest, sparing those of
// low glue. It needs the root level, fully propagated, where no reason is looked up again.
func (s *Solver) reduce() {
	c := &s.clauses
	if len(c.headers) < c.limit && len(c.all) < s.Literals {
		return
	}
	if s.log != nil {
		s.recordRoots()
	}
	c.limit = min(c.limit+limitStep, maxClauses)
	staleness := func(h clause) int64 { return int64(int32(s.Conflicts)-h.usedAt+youth) * int64(h.glue) }
	slices.SortStableFunc(c.headers, func(a, b clause) int { return cmp.Compare(staleness(a), staleness(b)) })
	kept, all := slices.Clone(c.headers[:len(c.headers)/2]), slices.Clone(c.all)
	c.all, c.headers = c.all[:0], c.headers[:0]
	for v := range s.views {
		s.views[v].watches = s.views[v].watches[:0]
	}
	for _, h := range kept {
		// After propagation, a clause that is not satisfied has two literals that are open.
		if lits := all[h.start:h.end]; !slices.ContainsFunc(lits, s.holds) {
			open, id := s.shorten(lits, h.id)
			s.attach(open, h.glue, h.usedAt, id)
		}
	}
}
