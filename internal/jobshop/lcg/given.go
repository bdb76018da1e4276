package lcg

// givenClauses holds the clauses of the model. They are short and have only booleans, so each is simply
// visited whenever one of its literals fails.
type givenClauses struct {
	all     []Bool
	headers []givenClause
	// visits has, by view, the clauses in which it makes a literal fail.
	visits [][]int32
}

type givenClause struct{ start, end, source int32 }

func (g *givenClauses) reset() {
	g.all, g.headers = g.all[:0], g.headers[:0]
	for v := range g.visits {
		g.visits[v] = g.visits[v][:0]
	}
}

// AddClause requires one of some booleans to be true.
func (s *Solver) AddClause(clause ...Bool) {
	g, start := &s.given, len(s.given.all)
	s.constraints++
	for _, b := range clause {
		if b == True {
			g.all = g.all[:start]
			return
		}
		if b != False {
			g.all = append(g.all, b)
		}
	}
	g.visits = append(g.visits, make([][]int32, max(0, len(s.views)-len(g.visits)))...)
	for _, b := range g.all[start:] {
		g.visits[b.Not()] = append(g.visits[b.Not()], int32(len(g.headers)))
	}
	g.headers = append(g.headers, givenClause{int32(start), int32(len(g.all)), s.constraints})
	s.refuted = s.refuted || len(g.all) == start || !s.visitGiven(g.headers[len(g.headers)-1])
}

func (s *Solver) propagateGiven(v Var) bool {
	for _, k := range s.given.visits[v] {
		if !s.visitGiven(s.given.headers[k]) {
			return false
		}
	}
	return true
}

func (s *Solver) visitGiven(h givenClause) bool {
	clause, open := s.given.all[h.start:h.end], False
	for _, b := range clause {
		if s.IsTrue(b.Not()) {
			continue
		}
		if open != False || s.IsTrue(b) {
			return true
		}
		open = b
	}
	if open == False {
		open = clause[0]
	}
	start := len(s.listed)
	for _, b := range clause {
		if b != open {
			s.listed = append(s.listed, b.Not().Lit())
		}
	}
	s.source = h.source
	return s.setListed(open.Lit(), byList, start)
}
