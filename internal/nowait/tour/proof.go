package tour

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// proof returns the section for the bound of the prices as they are now, for either objective.
func (a *Assignment) proof() proof.Section {
	prices := slices.Concat(a.leave, a.enter)
	return proof.Plain("assignment", func(w *proof.Writer) { w.Integers(prices...) })
}

// GilmoreGomoryProof returns the section for that bound on two machines of a shop.
func GilmoreGomoryProof(first, second int) proof.Section {
	return proof.Plain("gilmore-gomory", func(w *proof.Writer) {
		w.Index(first)
		w.Index(second)
	})
}

// proof returns the section for a bound that the search has reached. It solves the root again, and
// writes the one pass whose threshold is just below the bound.
func (p *branchAndCut) proof(bound int64) proof.Section {
	assignment, order, inst := p.assignment, p.first, p.board.Instance
	return func(ctx context.Context, w *proof.Writer) error {
		board, _ := search.NewBoard(ctx, inst, nil)
		board.OfferOrder(order, ProofName)
		again := newBranchAndCut(assignment, order, Reporter{board, ProofName})
		err := again.write(w, bound, func() bool { return ctx.Err() != nil || w.Err() != nil })
		result, fault := board.Close()
		if fault != nil {
			return fault
		}
		if result.Objective < bound {
			return fmt.Errorf("%w: %s proved the bound %d, and then found a tour of %d", search.ErrFault, ProofName, bound, result.Objective)
		}
		return cmp.Or(err, ctx.Err(), w.Err())
	}
}

func (p *branchAndCut) write(w *proof.Writer, bound int64, stop func() bool) error {
	for !p.solved && p.proved < bound && !stop() {
		p.rootRound(stop)
	}
	w.Rule("tour")
	w.Integers(slices.Concat(p.assignment.leave, p.assignment.enter)...)
	w.Integers(int64(p.scale.shift))
	w.Index(mostCuts(p.cities))
	p.log = &treeLog{w: w, cities: p.cities, cuts: make([][]int, mostCuts(p.cities)), last: make([]int64, 2*p.cities+mostCuts(p.cities))}
	p.log.prices(p.root)
	if p.proved >= bound || stop() {
		p.log.leaf()
		return nil
	}
	p.stride = bound - p.proved
	if !p.beginPass(stop) {
		return proof.ErrTooLarge
	}
	for !stop() {
		if p.tree.step(stop) {
			break
		}
	}
	return nil
}

// The steps of a node, by their numbers in a proof.
const (
	stepCut = iota
	stepPrices
	stepBranch
	stepLeaf
)

// treeLog writes the steps of a pass. A nil one does nothing.
type treeLog struct {
	w      *proof.Writer
	cities int
	// cuts and last are the cuts and the prices that the checker holds.
	cuts [][]int
	last []int64
}

func (l *treeLog) prices(p prices) {
	if l == nil {
		return
	}
	for k, c := range p.cuts {
		if p.rows[2*l.cities+k] != 0 && !slices.Equal(l.cuts[k], c.members) {
			l.cuts[k] = c.members
			for _, number := range slices.Concat([]int{stepCut, k, len(c.members) - 1}, c.members) {
				l.w.Index(number)
			}
		}
	}
	l.w.Index(stepPrices)
	for i, last := range l.last {
		l.last[i] = 0
		if i < len(p.rows) {
			l.last[i] = p.rows[i]
		}
		l.w.Integers(l.last[i] - last)
	}
}

func (l *treeLog) branch(a arc, value int8) {
	if l != nil {
		for _, number := range [...]int{stepBranch, a.from, a.to, int(value)} {
			l.w.Index(number)
		}
	}
}

func (l *treeLog) leaf() {
	if l != nil {
		l.w.Index(stepLeaf)
	}
}
