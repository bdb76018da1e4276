package branch

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
)

// worker is one thread's depth-first search.
type worker struct {
	board *search.Board
	// Every child on the stack has its parent on the cursor's path, and the shallowest ones are at the bottom.
	cursor
	stack []kernel.Child
	// stride is how many nodes it visits between looks at the clock and at the other workers.
	stride int64
}

func newWorker(board *search.Board, tree kernel.Tree) *worker {
	// A stride is some tens of microseconds: nodes cost more with more jobs.
	inst := board.Instance
	stride := 1 + 100_000/(len(inst.Jobs)*len(inst.Jobs[0].Operations)*inst.Levels)
	w := &search.Unshared[worker](1)[0]
	*w = worker{board: board, cursor: newCursor(tree, len(inst.Jobs)), stride: int64(stride)}
	return w
}

// work searches until the pass is paused or has no nodes left.
func (w *worker) work(ctx context.Context, turn search.Turn, pass *pool) {
	for {
		if len(w.stack) == 0 {
			task, ok := pass.take()
			if !ok {
				return
			}
			w.enter(task, w.limit(pass))
		}
		nodes := pass.nodes.Add(w.descend(pass))
		if nodes > pass.NodeLimit || turn.Over(ctx) {
			pass.pause()
			return
		}
		for pass.idle.Load() && len(w.stack) > 1 {
			pass.give(subproblems(w.path, w.stack[:1])[0])
			w.stack = slices.Delete(w.stack, 0, 1)
		}
	}
}

func (w *worker) limit(pass *pool) int64 { return min(pass.Threshold, w.board.Upper()) }

// enter puts a task on the empty stack.
func (w *worker) enter(task search.Subproblem, limit int64) {
	switch {
	case task.Bound >= limit:
	case task.Path == nil:
		w.stack = w.root(limit, w.stack)
	default:
		if child, fits := w.approach(task); fits {
			w.stack = append(w.stack, child)
		} else {
			w.board.Misfit(branchName)
		}
	}
}

// descend visits up to stride nodes, and returns how many.
func (w *worker) descend(pass *pool) (nodes int64) {
	stack, limit := w.stack, w.limit(pass)
	for len(stack) > 0 && nodes < w.stride {
		child := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if child.Bound >= limit {
			continue
		}
		nodes++
		w.path[child.Depth], w.depth = child, int(child.Depth)
		if int(child.Depth) == len(w.path)-1 {
			w.board.OfferValued(kernel.Order(w.path), child.Bound, branchName)
			limit = w.limit(pass)
		} else {
			stack, w.depth = w.tree.Descend(child, limit, stack), w.depth+1
		}
	}
	w.stack = stack
	return nodes
}
