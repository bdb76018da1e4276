package shop

import (
	"cmp"
	"slices"
)

// tie is a set of operations of length zero on one machine at one instant: visits[machine][first:end].
// Their times leave their order open, but setups and swaps depend on that order.
type tie struct {
	machine, first, end int
	at                  int64
}

// untie puts the operations of each tie in an order that breaks no rule, if it finds one.
func (c *checker) untie() {
	if !c.inst.hasSetups() && !c.inst.bansSwaps() {
		return
	}
	position := c.positions()
	var ties []tie
	for i, visits := range c.visits {
		for first, end := 0, 1; first < len(visits); first, end = end, end+1 {
			for end < len(visits) && compareSpans(c.span(visits[first]), c.span(visits[end])) == 0 {
				end++
			}
			slices.SortFunc(visits[first:end], func(a, b visit) int {
				if c.inst.Shop == FlowShop {
					return cmp.Or(a.step-b.step, position[a.job]-position[b.job])
				}
				return cmp.Or(a.job-b.job, a.step-b.step)
			})
			if span := c.span(visits[first]); end-first > 1 && span.Start == span.Leave && c.inst.Shop != FlowShop {
				ties = append(ties, tie{i, first, end, span.Start})
			}
		}
	}
	slices.SortStableFunc(ties, func(a, b tie) int { return cmp.Compare(a.at, b.at) })
	// Ordering a tie under setups is a Hamiltonian path problem, so the search has a limit.
	const spareSteps = 1_000_000
	search := tieSearch{checker: c, ties: ties, bansSwaps: c.inst.bansSwaps(), steps: spareSteps}
	for _, t := range ties {
		search.steps += t.end - t.first
	}
	if len(ties) > 0 {
		search.order(0, ties[0].first)
	}
}

// positions returns each job's place in the order of a flow shop.
func (c *checker) positions() []int {
	position := make([]int, len(c.times))
	if c.inst.Shop == FlowShop {
		for at, j := range c.jobOrder() {
			position[j] = at
		}
	}
	return position
}

// tieSearch is a backtracking search through the ties, in the order of time.
type tieSearch struct {
	*checker
	ties      []tie
	bansSwaps bool
	steps     int
}

// order chooses the operations of tie k from a place on, and then those of all later ties.
// If no choice is feasible, it restores their order and returns false.
func (s *tieSearch) order(k, place int) bool {
	t := s.ties[k]
	visits := s.visits[t.machine]
	if place == t.end {
		return s.fits(k) && (k+1 == len(s.ties) || s.order(k+1, s.ties[k+1].first))
	}
	for other := place; other < t.end && s.steps > 0; other++ {
		s.steps--
		// The rest stay sorted, so each job's first is the one that may come next.
		v := visits[other]
		if other > place && visits[other-1].job == v.job {
			continue
		}
		copy(visits[place+1:], visits[place:other])
		visits[place] = v
		if s.isSetUp(t.machine, place) && s.order(k, place+1) {
			return true
		}
		copy(visits[place:], visits[place+1:other+1])
		visits[other] = v
	}
	return false
}

// fits checks tie k once it is ordered: the setup of the operation after it, and, if no other tie
// follows at the same instant, the ban on swaps.
func (s *tieSearch) fits(k int) bool {
	t := s.ties[k]
	after := s.visits[t.machine][t.end:]
	tieFollows := len(after) > 1 && compareSpans(s.span(after[0]), s.span(after[1])) == 0
	if len(after) > 0 && !tieFollows && !s.isSetUp(t.machine, t.end) {
		return false
	}
	if !s.bansSwaps || k+1 < len(s.ties) && s.ties[k+1].at == t.at {
		return true
	}
	var tied []visit
	for ; k >= 0 && s.ties[k].at == t.at; k-- {
		tied = append(tied, s.visits[s.ties[k].machine][s.ties[k].first:s.ties[k].end]...)
	}
	s.steps -= len(tied) / 8
	return s.circle(tied) == nil
}

// place returns the index of an operation among the visits of its machine.
func (c *checker) place(v visit) int {
	visits := c.visits[c.machineOf(v)]
	first, _ := slices.BinarySearchFunc(visits, v, func(a, b visit) int { return compareSpans(c.span(a), c.span(b)) })
	return first + slices.Index(visits[first:], v)
}
