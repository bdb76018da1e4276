package branch

import (
	"math"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// statedTree is a tree whose nodes have states for a dominance table.
type statedTree[T kernel.Time] interface {
	kernel.Tree
	keyedState(depth int) (key uint64, state []T)
}

// tree32 computes in 32 bits, and tree64 in 64. The table may be nil.
func (p *prefixPlan) tree32(table *dominanceTable[int32]) statedTree[int32] {
	return newPrefixTree(p, kernel.NewScorer(p.level, p.shop), table)
}

func (p *prefixPlan) tree64(table *dominanceTable[int64]) statedTree[int64] {
	if !p.shop.Basic() {
		return newCostTree(p, table)
	}
	return newPrefixTree(p, kernel.NewPlainScorer[int64](p.shop), table)
}

// samplingTree returns a tree without dominance. It must follow buildTrees.
func (p *prefixPlan) samplingTree() kernel.Tree {
	if p.largest == math.MaxInt32 {
		return p.tree32(nil)
	}
	return p.tree64(nil)
}

func newTrees[T kernel.Time](p *prefixPlan, newTree func(*dominanceTable[T]) statedTree[T]) (trees []kernel.Tree, newPass func()) {
	var shared *dominanceTable[T]
	newPass = func() {}
	if p.dominates() {
		shared = newDominanceTable[T](dominanceBytes(), p.largestEntry())
		newPass = shared.newPass
		if p.keeper != nil {
			p.keeper.Keep("dominance", shared)
		}
	}
	for range p.threads {
		trees = append(trees, newTree(shared))
	}
	return trees, newPass
}

// beginProof writes the weights and the prices, and returns new trees for a proof. It must follow buildTrees.
func (p *prefixPlan) beginProof(w *proof.Writer) []*recorder {
	w.Rule("weighted-prefixes")
	if p.weights != nil {
		p.weights.Write(w)
	} else {
		w.Singles(&certificate.PathWeights{Unit: 1, Prices: make([]int64, len(p.shop.P))})
		w.Flag(false) // it has no pairs
	}
	w.Flag(p.subsets != nil)
	w.Flag(p.prices != nil)
	if p.prices != nil {
		p.prices.Write(w)
	}
	if p.largest == math.MaxInt32 {
		return newRecorders(p, p.tree32)
	}
	return newRecorders(p, p.tree64)
}

// newRecorders returns a recorder for each thread. With dominance it returns only one, since a dominated node
// refers to an earlier node by its number in preorder.
func newRecorders[T kernel.Time](p *prefixPlan, newTree func(*dominanceTable[T]) statedTree[T]) (recorders []*recorder) {
	if p.dominates() {
		tree, table := newTree(nil), newDominanceTable[T](dominanceBytes(), p.largestEntry())
		return []*recorder{{tree: tree, dominator: func(depth int) (int64, bool) {
			if depth == 0 || len(p.shop.P)-depth < fewestFree {
				return table.number(0, nil)
			}
			return table.number(tree.keyedState(depth))
		}}}
	}
	for range p.threads {
		recorders = append(recorders, &recorder{tree: newTree(nil)})
	}
	return recorders
}
