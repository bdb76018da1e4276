package branch

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// The kinds of node in a proof, beside those that list children.
const leafNode, dominatedNode = 0, 1

// recorder writes down the nodes that it visits in one tree.
type recorder struct {
	tree kernel.Tree
	// dominator, unless it is nil, is asked about the node at a depth, which has children. It returns how many
	// nodes with children have come since one that dominates it. Then all nodes must come in order.
	dominator func(depth int) (age int64, found bool)
	path      []kernel.Child
	stack     []kernel.Child
	// free has the free jobs by depth, in the slots of the tree.
	free [][]int
}

// part is a stretch of a proof. Until it is written, it is the path to the root of a subtree. Afterwards it is the
// encoded numbers.
type part struct {
	path    []kernel.Child
	written bool
	numbers []byte
	// rest has the subtrees that were still open when the writing stopped.
	rest []part
}

// proofStride is how many nodes each thread writes between looks at the others.
const proofStride = 1 << 16

// treeProof is the section that repeats one pass with the bound as its threshold, and writes the
// tree in preorder. begin writes what comes before the tree, and returns a recorder for each thread.
func treeProof(jobs int, bound int64, begin func(*proof.Writer) []*recorder) proof.Section {
	return func(ctx context.Context, w *proof.Writer) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		recorders := begin(w)
		for _, r := range recorders {
			r.path, r.free = make([]kernel.Child, jobs), make([][]int, jobs)
			r.free[0] = kernel.Identity(jobs)
		}
		// parts is a stack: the part that comes next in the proof is on top.
		for parts := []part{{}}; len(parts) > 0; {
			if err := ctx.Err(); err != nil {
				return err
			}
			var err error
			if parts, err = advance(w, recorders, parts, bound); err != nil {
				return err
			}
		}
		return w.Err()
	}
}

// advance has the threads write the next subtrees for a while, and returns the parts that are left.
// One of them first passes on the parts that are ready, since compressing takes time too.
func advance(w *proof.Writer, recorders []*recorder, parts []part, bound int64) ([]part, error) {
	end := len(parts)
	for end > 0 && parts[end-1].written {
		end--
	}
	var taken, nodes atomic.Int64
	var beaten atomic.Bool
	search.Parallel(len(recorders), func(thread int) {
		for k := len(parts) - 1; thread == 0 && k >= end; k-- {
			w.Append(parts[k].numbers)
		}
		for nodes.Load() < proofStride*int64(len(recorders)) {
			k := end - int(taken.Add(1))
			if k < 0 {
				return
			}
			if !parts[k].written {
				visited, holds := recorders[thread].write(&parts[k], bound)
				nodes.Add(visited)
				beaten.CompareAndSwap(false, !holds)
			}
		}
	})
	if beaten.Load() {
		return nil, fmt.Errorf("%w: %s proved a bound, and then found a schedule below it", search.ErrFault, branchName)
	}
	var left []part
	for _, p := range parts[:end] {
		left = append(append(left, p.rest...), part{path: p.path, written: p.written, numbers: p.numbers})
	}
	return left, w.Err()
}

// write turns a part into numbers, for up to proofStride nodes. It reports false if it reaches a whole order.
func (r *recorder) write(p *part, bound int64) (nodes int64, holds bool) {
	var w proof.Writer
	r.stack = r.stack[:0]
	if len(p.path) == 0 {
		r.stack = r.tree.Root(bound, r.stack)
		r.describe(&w, 0, 0)
	} else {
		r.tree.Root(0, nil)
		for _, child := range p.path[:len(p.path)-1] {
			r.enter(child)
			r.tree.Descend(child, 0, nil)
		}
		r.stack = append(r.stack, p.path[len(p.path)-1])
	}
	for ; len(r.stack) > 0 && nodes < proofStride; nodes++ {
		below := len(r.stack) - 1
		child := r.stack[below]
		if int(child.Depth) == len(r.path)-1 {
			return nodes, false
		}
		w.Index(r.enter(child))
		r.stack = r.tree.Descend(child, bound, r.stack[:below])
		r.describe(&w, int(child.Depth)+1, below)
	}
	*p = part{written: true, numbers: w.Bytes()}
	for _, child := range r.stack {
		p.rest = append(p.rest, part{path: append(slices.Clone(r.path[:child.Depth]), child)})
	}
	return nodes, true
}

// enter follows the tree to a child, and returns its job.
func (r *recorder) enter(child kernel.Child) (job int) {
	parent, free := r.free[child.Depth], r.free[child.Depth+1]
	free = append(free[:0], parent...)
	free[child.Slot] = parent[len(parent)-1]
	r.path[child.Depth], r.free[child.Depth+1] = child, free[:len(free)-1]
	return parent[child.Slot]
}

// describe writes the kind of the node at depth, whose children are on the stack from below on.
func (r *recorder) describe(w *proof.Writer, depth, below int) {
	children := len(r.stack) - below
	if children == 0 {
		w.Index(leafNode)
		return
	}
	if r.dominator != nil {
		if age, found := r.dominator(depth); found {
			w.Index(dominatedNode)
			w.Natural(age)
			r.stack = r.stack[:below]
			return
		}
	}
	side := 0
	if r.stack[below].Back {
		side = 1
	}
	w.Index(2*children + side)
}
