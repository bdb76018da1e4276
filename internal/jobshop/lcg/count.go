package lcg

// Both is the conjunction of two booleans.
type Both [2]Bool

// count allows at most so many of its conjunctions to be true, if its condition is.
type count struct {
	condition Bool
	terms     []Both
	most      int
}

// AddAtMost allows at most so many of the terms to be true, if the condition is. It keeps the slice.
func (s *Solver) AddAtMost(condition Bool, terms []Both, most int) {
	s.constraints++
	if len(terms) <= most {
		return
	}
	views := append(make([]Var, 0, 1+2*len(terms)), Var(condition))
	for _, term := range terms {
		views = append(views, Var(term[0]), Var(term[1]))
	}
	s.post(&count{condition, terms, most}, quick, views)
}

func (c *count) propagate(s *Solver) bool {
	if !s.IsTrue(c.condition) {
		return true
	}
	start := len(s.listed)
	for _, term := range c.terms {
		if s.IsTrue(term[0]) && s.IsTrue(term[1]) {
			s.listed = append(s.listed, term[0].Lit(), term[1].Lit())
			if len(s.listed)-start > 2*c.most {
				s.conflict, s.listed = append(append(s.conflict[:0], s.listed[start:]...), c.condition.Lit()), s.listed[:start]
				return false
			}
		}
	}
	end, used := len(s.listed), false
	for k := 0; end-start == 2*c.most && k < 2*len(c.terms); k++ {
		if half, other := c.terms[k/2][k%2], c.terms[k/2][1-k%2]; s.IsTrue(half) && !s.IsTrue(other) && !s.IsTrue(other.Not()) {
			own := len(s.listed)
			s.listed, used = append(append(s.listed, s.listed[start:end]...), half.Lit(), c.condition.Lit()), true
			s.setListed(other.Not().Lit(), byList, own)
		}
	}
	if !used {
		s.listed = s.listed[:start]
	}
	return true
}
