package lcg

// unless is an implication with exceptions.
type unless struct {
	premise    Both
	conclusion Bool
	exceptions []Both
}

// AddUnless requires the conclusion if the premise is true, unless one of the exceptions is. It keeps the slice.
func (s *Solver) AddUnless(premise Both, conclusion Bool, exceptions []Both) {
	s.constraints++
	views := []Var{Var(premise[0]), Var(premise[1])}
	for _, both := range exceptions {
		views = append(views, Var(both[0].Not()), Var(both[1].Not()))
	}
	s.post(&unless{premise, conclusion, exceptions}, quick, views)
}

func (u *unless) propagate(s *Solver) bool {
	if !s.IsTrue(u.premise[0]) || !s.IsTrue(u.premise[1]) || s.IsTrue(u.conclusion) {
		return true
	}
	start := len(s.listed)
	s.listed = append(s.listed, u.premise[0].Lit(), u.premise[1].Lit())
	for _, both := range u.exceptions {
		switch {
		case s.IsTrue(both[0].Not()):
			s.listed = append(s.listed, both[0].Not().Lit())
		case s.IsTrue(both[1].Not()):
			s.listed = append(s.listed, both[1].Not().Lit())
		default:
			s.listed = s.listed[:start]
			return true
		}
	}
	return s.setListed(u.conclusion.Lit(), byList, start)
}
