package lcg

import (
	"cmp"
	"slices"
)

// Split returns the candidate on which to divide the solutions that meet the assumptions. Of the most active ones, it
// takes that which has most consequences both ways, as in cube and conquer (Heule and others 2011). It returns -1 if
// none is open, or if the assumptions fail at once.
func (s *Solver) Split(assumptions []Lit, candidates []Bool) (chosen int) {
	const tried = 32
	if s.Search(nil, 0, func() bool { return false }) != Undecided {
		return -1
	}
	defer s.backtrack(0)
	for _, l := range assumptions {
		if !s.holds(l) && (s.fails(l) || !s.try(l)) {
			return -1
		}
	}
	var open []int
	for k, b := range candidates {
		if !s.IsTrue(b) && !s.IsTrue(b.Not()) {
			open = append(open, k)
		}
	}
	slices.SortStableFunc(open, func(a, b int) int {
		return cmp.Compare(s.order.activity[candidates[b]/2], s.order.activity[candidates[a]/2])
	})
	depth, before, best := len(s.levels), len(s.trail), -1
	chosen = -1
	for _, k := range open[:min(tried, len(open))] {
		score := 1
		for _, b := range [...]Bool{candidates[k], candidates[k].Not()} {
			if !s.try(b.Lit()) {
				score = 0 // one side would have nothing to do
			}
			score *= len(s.trail) - before
			s.backtrack(depth)
		}
		if score > best {
			chosen, best = k, score
		}
	}
	return chosen
}

// try decides a literal, and reports whether that leads to no conflict.
func (s *Solver) try(l Lit) bool {
	s.decide(l)
	return s.propagate()
}
