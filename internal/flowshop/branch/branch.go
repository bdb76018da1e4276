// Package branch is branch and bound on the job orders of a permutation flow shop.
//
// One search serves all variants. They differ in their kernel.Tree, which holds the branching rule and the bound.
// newBranchAndBound picks the tree:
//
//   - A plain shop has kernel.NewTree, with the one-machine bound.
//   - A shop with levels or no-idle machines has kernel.NewBandTree or kernel.NewBlockTree.
//   - Any other basic shop has prefixTree, with the Lagrangian bound of package pathweight and a dominance
//     rule.
//   - A shop with dates, weights or setups has costTree, with several bounds and a dominance rule.
//
// The checker in package certificate must be able to repeat each bound, so a new bound also needs a rule there.
// Distributed flow shops have a search of their own, JobSets.
package branch

import (
	"context"
	"slices"
	"time"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
)

const branchName = "branch-and-bound"

// Method returns the search's row in the table of methods.
func Method() search.Method {
	return search.Method{Name: branchName, Summary: "branch and bound on job orders", Scope: flowshop.Any(), New: newBranchAndBound}
}

// branchAndBound is a parallel depth-first search that fixes jobs at the front or at the back, after Gmys, Mezmaz,
// Melab and Tuyttens (2020).
//
// It is a threshold search, and works in passes. A pass visits every node whose bound is below both a threshold
// and the incumbent, and offers every leaf that it reaches. When it ends, no order is below the smaller of the
// two, which is therefore a lower bound. The threshold rises from pass to pass, so the bound rises long before
// optimality is proved.
type branchAndBound struct {
	board *search.Board
	// buildTrees makes a tree for each thread, and returns newPass, which must be called before each pass. It
	// returns no trees if it needs another turn.
	buildTrees func(context.Context, search.Turn) ([]kernel.Tree, func())
	newPass    func()
	// samplingTree returns a further tree without a dominance table, for estimates of the work that is left.
	samplingTree func() kernel.Tree
	dominates    bool
	// beginProof writes the rule of the tree, and returns new trees that record their nodes.
	beginProof func(*proof.Writer) []*recorder
	workers    []*worker
	passes     *search.Passes
	// sampled has, by threshold, the estimates of the size of a whole pass so far: their weighted sum, and the sum
	// of the weights.
	sampled map[int64][2]float64
	pool    *pool
}

// Thresholds returns the policy for raising the threshold. Each pass starts anew, so each is planned to be four
// times as large as the last. All earlier passes together then cost at most a third of the latest.
func Thresholds() search.Thresholds {
	return search.Thresholds{Small: 2000, Growth: 4, Leap: 12, Hope: 1}
}

func newBranchAndBound(board *search.Board, settings search.Settings) (search.Engine, error) {
	inst, level := board.Instance, settings.Kernel
	b, view := &branchAndBound{board: board, pool: newPool(nil), sampled: map[int64][2]float64{}}, kernel.NewShop(inst)
	var threads int
	each := func(rule string, bytes int64, newTree func() kernel.Tree) {
		threads, b.samplingTree = search.Affordable(settings.Threads, bytes), newTree
		b.buildTrees = func(context.Context, search.Turn) (trees []kernel.Tree, newPass func()) {
			for range threads {
				trees = append(trees, newTree())
			}
			return trees, func() {}
		}
		b.beginProof = func(w *proof.Writer) (recorders []*recorder) {
			w.Rule(rule)
			for range threads {
				recorders = append(recorders, &recorder{tree: newTree()})
			}
			return recorders
		}
	}
	switch {
	case flowshop.IsPlain(inst):
		each("front-and-back", kernel.TreeBytes(level, view.P), func() kernel.Tree { return kernel.NewTree(level, view.P) })
	case view.NoIdle != nil || inst.Levels > 1 && !view.Basic():
		each("block", kernel.BlockTreeBytes(view), func() kernel.Tree { return kernel.NewBlockTree(view) })
	case inst.Levels > 1:
		each("block", kernel.BandTreeBytes(view), func() kernel.Tree { return kernel.NewBandTree(level, view) })
	case pathweight.Fits(inst):
		threads = search.Affordable(settings.Threads, prefixTreeBytes(inst))
		plan := newPrefixPlan(inst, level, threads)
		plan.join(board)
		b.dominates = plan.dominates()
		b.buildTrees, b.samplingTree, b.beginProof = plan.buildTrees, plan.samplingTree, plan.beginProof
	}
	if threads == 0 || len(inst.Jobs) > kernel.MaxTreeJobs {
		return search.TooLarge(board), nil
	}
	b.passes = search.NewPasses(branchName, board, settings, threads, b, Thresholds())
	board.AddForecast(b.forecast)
	return b, nil
}

// ready reports whether the workers have their trees.
func (b *branchAndBound) ready(ctx context.Context, turn search.Turn) bool {
	if b.workers == nil {
		var trees []kernel.Tree
		trees, b.newPass = b.buildTrees(ctx, turn)
		for _, tree := range trees {
			b.workers = append(b.workers, newWorker(b.board, tree))
		}
	}
	return b.workers != nil
}

func (b *branchAndBound) Run(ctx context.Context, turn search.Turn) search.Outlook {
	began := time.Now()
	if !b.ready(ctx, turn) {
		return search.Promising
	}
	working := b.passes.Run(ctx, turn.After(time.Since(began)))
	// Another bound may be so far ahead that not even a first pass gets past it.
	t := b.passes.Thresholds()
	if !working || t.Last.Nodes == 0 && t.Work/float64(len(b.workers)) > turn.Left.Seconds()/40 {
		return search.Dormant
	}
	return t.Outlook(b.board.Upper(), b.passes.Nodes(), turn.Left)
}

// Forget begins a new pass in the dominance table. Otherwise a prefix that was admitted, but whose subtree was
// then abandoned, would prune the prefixes that tie with it.
func (b *branchAndBound) Forget() { b.newPass() }

func (b *branchAndBound) Assign(open search.Subproblems) {
	b.pool = newPool(open.Sorted())
	for _, w := range b.workers {
		w.stack = w.stack[:0]
	}
}

func (b *branchAndBound) Explore(ctx context.Context, turn search.Turn, threshold, nodes int64) search.Explored {
	b.pool.open(len(b.workers), search.Pass{Threshold: threshold, NodeLimit: nodes})
	search.Parallel(len(b.workers), func(thread int) { b.workers[thread].work(ctx, turn, b.pool) })
	done := len(b.pool.tasks) == 0 && !slices.ContainsFunc(b.workers, func(w *worker) bool { return len(w.stack) > 0 })
	return search.Explored{Nodes: b.pool.nodes.Load(), Done: done}
}

func (b *branchAndBound) Open(int) search.Subproblems {
	open := slices.Clone(b.pool.tasks)
	for _, w := range b.workers {
		open = append(open, subproblems(w.path, w.stack)...)
	}
	return open
}

func (b *branchAndBound) Bound(value int64) search.Bound {
	return search.BySearch(branchName, value).WithProof(treeProof(len(b.board.Instance.Jobs), value, b.beginProof))
}
