package lcg

import (
	"slices"
	"sync"
)

// Exchange passes short clauses between solvers that have the same variables. Whatever any of
// them Requires must be acceptable to all, since clauses rest on it. The zero value is ready.
type Exchange struct {
	mu sync.Mutex
	// recent is a ring: clause k is at k modulo its length. A slow reader misses some.
	recent [1 << 12]sharedClause
	count  int
}

// sharedGlue admits about half of all clauses.
const sharedGlue = 8

type sharedClause struct {
	lits []Lit
	glue int32
	id   ID
	from *Solver
}

// Join makes the solver give to the exchange and take from it, until the next Reset.
func (s *Solver) Join(x *Exchange) { s.exchange, s.taken = x, 0 }

func (s *Solver) give(lits []Lit, glue int32, id ID) {
	if x := s.exchange; x != nil && glue <= sharedGlue {
		shared := sharedClause{slices.Clone(lits), glue, id, s}
		x.mu.Lock()
		defer x.mu.Unlock()
		x.recent[x.count%len(x.recent)] = shared
		x.count++
	}
}

// take adds the others' new clauses, at the root.
func (s *Solver) take() {
	x := s.exchange
	if x == nil {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	for s.taken = max(s.taken, x.count-len(x.recent)); s.taken < x.count; s.taken++ {
		if shared := x.recent[s.taken%len(x.recent)]; shared.from != s {
			s.adopt(shared.lits, shared.glue, int32(s.Conflicts), shared.id)
		}
	}
}

// adopt adds a clause that was learned elsewhere, at the root.
func (s *Solver) adopt(lits []Lit, glue, usedAt int32, id ID) {
	if slices.ContainsFunc(lits, s.holds) {
		return
	}
	s.analysis.learned = append(s.analysis.learned[:0], lits...)
	switch lits, id := s.shorten(s.analysis.learned, id); len(lits) {
	case 0:
		s.refute(id)
	case 1:
		s.set(lits[0], decided, reason{a: int32(id)})
	default:
		s.attach(lits, glue, usedAt, id)
	}
}
