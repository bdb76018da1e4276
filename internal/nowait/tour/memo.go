package tour

import "github.com/shopgap/shopgap/internal/search"

// memo is what a checkpoint keeps of branch and cut.
type memo struct {
	Proved, Stride int64
	LastNodes      int
	// Open is empty between passes. A decision is 2 × (from × cities + to), plus 1 if the tour has that arc.
	Threshold int64
	Open      search.Subproblems
}

// recall goes on from what the board's checkpoint has. The relaxation at the root is solved again.
func (p *branchAndCut) recall() {
	p.recalled = search.Recall(p.board.Board, ProofName, p.memo)
	if m := p.recalled; m != nil {
		p.raise(m.Proved)
		p.stride, p.lastNodes = max(m.Stride, p.costs.Grain), m.LastNodes
	}
}

func (p *branchAndCut) memo() *memo {
	m := &memo{Proved: p.proved, Stride: p.stride, LastNodes: p.lastNodes}
	switch t := p.tree; {
	case t != nil:
		m.Threshold, m.Open = t.threshold, append(m.Open, t.pending...)
		for _, f := range t.forks {
			m.Open = append(m.Open, search.Subproblem{Path: f.path.Then(t.decision(f.column, f.value))})
		}
		m.Open = append(m.Open, search.Subproblem{Path: t.path})
	case p.recalled != nil:
		m.Threshold, m.Open = p.recalled.Threshold, p.recalled.Open
	}
	return m
}

func (t *tree) decision(column int, value int8) int32 {
	return int32(2*(t.arcs[column].from*t.cities+t.arcs[column].to)) + int32(value)
}

// enterPending moves to the next subproblem from a checkpoint, and reports whether there was one.
func (t *tree) enterPending() bool {
	for len(t.pending) > 0 {
		t.undo(0)
		t.path, t.pending, t.solves = t.pending[len(t.pending)-1].Path, t.pending[:len(t.pending)-1], 0
		possible := true
		for _, decision := range t.path.Decisions() {
			arc, value := int(decision/2), int8(decision%2)
			// An arc that the pass has closed is in no tour that it looks for.
			if column, known := t.columns[[2]int{arc / t.cities, arc % t.cities}]; known && t.arcs[column].lower < t.arcs[column].upper {
				t.fix(column, value)
			} else if value == 1 {
				possible = false
			}
		}
		if possible {
			return true
		}
	}
	return false
}
