package disjunctive

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search"
)

// cube returns the literals of a subproblem. Its decisions come in twos: an operation, and one that it is ahead of.
// It reports false if those are no pair of the model.
func (m *statement) cube(path *search.Path) (cube []lcg.Lit, fits bool) {
	for two := range slices.Chunk(path.Decisions(), 2) {
		a, b := int(two[0]), int(two[len(two)-1])
		k := slices.IndexFunc(m.orders, func(p pair) bool { return p.a == a && p.b == b || p.a == b && p.b == a })
		if k < 0 {
			return nil, false
		}
		ahead := m.orders[k].is.Equals(m.orders[k].a == a)
		cube = append(cube, ahead.Lit())
	}
	return cube, true
}

// Open splits the largest subproblems in two, by the order of a pair of operations.
func (e *learning) Open(pieces int) search.Subproblems {
	m, open := e.threads[0].model, slices.Clone(e.open)
	var candidates []lcg.Bool
	for len(open) > 0 && len(open) < pieces {
		for _, p := range m.orders[len(candidates):] {
			candidates = append(candidates, p.is)
		}
		whole := open[0].Path
		cube, _ := m.cube(whole) // it only guides the choice
		k := m.Split(append(cube, lcg.AtMost(m.objective, e.passes.Ledger.Pass.Threshold-1)), candidates)
		if k < 0 {
			break
		}
		a, b := int32(m.orders[k].a), int32(m.orders[k].b)
		open = append(open[1:], search.Subproblem{Path: whole.Then(a).Then(b)}, search.Subproblem{Path: whole.Then(b).Then(a)}).Sorted()
	}
	return open
}
