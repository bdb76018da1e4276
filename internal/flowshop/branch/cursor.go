package branch

import (
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
)

// cursor is a tree with the path to the node that it last visited.
//
// A tree names a job by its slot among the free ones. A subproblem's decision is twice the job itself, plus 1 at the back.
type cursor struct {
	tree kernel.Tree
	// The tree holds the nodes down to depth, which is -1 before it has seen the root.
	path  []kernel.Child
	depth int
}

func newCursor(tree kernel.Tree, jobs int) cursor {
	return cursor{tree: tree, path: search.Unshared[kernel.Child](jobs), depth: -1}
}

func (c *cursor) root(limit int64, stack []kernel.Child) []kernel.Child {
	c.depth = 0
	return c.tree.Root(limit, stack)
}

// approach moves the tree to the parent of a subproblem, which must not be the root, and returns the subproblem as
// a child of that parent. It reports false if the decisions are not a path of the tree.
func (c *cursor) approach(s search.Subproblem) (child kernel.Child, fits bool) {
	if c.depth < 0 {
		c.root(0, nil)
	}
	free, slots := kernel.Identity(len(c.path)), kernel.Identity(len(c.path))
	for depth, decision := range s.Path.Decisions() {
		job := int(decision / 2)
		if job >= len(slots) || slots[job] < 0 {
			return child, false
		}
		child = kernel.Child{Bound: s.Bound, Slot: int32(slots[job]), Depth: uint16(depth), Back: decision%2 == 1}
		last := free[len(free)-1]
		free[child.Slot], slots[last] = last, int(child.Slot)
		free, slots[job] = free[:len(free)-1], -1
		onPath := depth < c.depth && c.path[depth].Slot == child.Slot && c.path[depth].Back == child.Back
		if depth < s.Path.Depth()-1 && !onPath {
			c.descend(child, 0, nil)
		}
	}
	return child, true
}

func (c *cursor) descend(child kernel.Child, limit int64, stack []kernel.Child) []kernel.Child {
	c.path[child.Depth], c.depth = child, int(child.Depth)+1
	return c.tree.Descend(child, limit, stack)
}

// subproblems converts a stack, whose children have their parents on the path and come by rising depth.
func subproblems(path, stack []kernel.Child) search.Subproblems {
	free, open := kernel.Identity(len(path)), slices.Grow(search.Subproblems(nil), len(stack))
	var parent *search.Path
	for _, child := range stack {
		for parent.Depth() < int(child.Depth) {
			step := path[parent.Depth()]
			parent = parent.Then(decision(free, step))
			free[step.Slot] = free[len(free)-1]
			free = free[:len(free)-1]
		}
		open = append(open, search.Subproblem{Path: parent.Then(decision(free, child)), Bound: child.Bound})
	}
	return open
}

func decision(free []int, child kernel.Child) int32 {
	if child.Back {
		return int32(2*free[child.Slot] + 1)
	}
	return int32(2 * free[child.Slot])
}
