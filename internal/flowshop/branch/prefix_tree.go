package branch

import (
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
)

// prefixTree is the tree of a basic flow shop of one level. It fixes jobs at the front only.
//
// Its bound is the Lagrangian bound of package pathweight, with the weights of the root. Any weights are valid at
// any node, and a path may start from the prefix's true leave times; see pathweight.Cut. The later positions add
// the least that the free jobs can cost there. For the makespan, the tree also prunes by the one-machine bound.
type prefixTree[T kernel.Time] struct {
	*prefixPlan
	scorer *kernel.Scorer[T]
	query  kernel.Query[T]
	// dominance is nil where there are too many jobs for it.
	dominance *dominanceTable[T]
	// leaves has a row of machines for each position on the path, after rows of zeros.
	leaves []T
	nodes  []prefixNode[T] // by depth
	state  []T
}

// fewestFree is the fewest free jobs for which a node is looked up in the dominance table, since a lookup costs
// more than a node.
const fewestFree = 4

type prefixNode[T kernel.Time] struct {
	free []int
	// set has a bit for each of the first 64 jobs that is free.
	set uint64
	// price is the sum of the free jobs' Lagrangian prices. flowTime is the prefix's flow time, or 0 for the
	// makespan.
	price    int64
	flowTime T
	// after is by machine, for the makespan: the free jobs' load, and the least tail.
	after []T
}

func newPrefixTree[T kernel.Time](plan *prefixPlan, scorer *kernel.Scorer[T], dominance *dominanceTable[T]) *prefixTree[T] {
	jobs, machines := len(plan.shop.P), len(plan.shop.Lags)
	t := &prefixTree[T]{
		prefixPlan: plan, scorer: scorer, dominance: dominance, nodes: make([]prefixNode[T], jobs),
		leaves: make([]T, (plan.memory+jobs)*machines), query: kernel.Query[T]{Terms: make([]kernel.Term[T], machines)},
	}
	root := &t.nodes[0]
	for j, price := range plan.weights.Price {
		root.free, root.set, root.price = append(root.free, j), root.set|1<<j, root.price+price
	}
	if !plan.shop.Sum {
		_, load, tail := kernel.RootOf(plan.shop.P)
		for i := range load {
			root.after = append(root.after, T(load[i]+tail[i]))
		}
	}
	return t
}

// upTo returns the rows of leaves that come before a position.
func (t *prefixTree[T]) upTo(position int) []T {
	return t.leaves[:(t.memory+position)*len(t.shop.Lags)]
}

func (t *prefixTree[T]) Root(limit int64, stack []kernel.Child) []kernel.Child {
	return t.children(0, limit, stack)
}

func (t *prefixTree[T]) Descend(child kernel.Child, limit int64, stack []kernel.Child) []kernel.Child {
	depth := int(child.Depth) + 1
	parent, node := &t.nodes[depth-1], &t.nodes[depth]
	job, leaves := parent.free[child.Slot], t.upTo(depth)
	node.set, node.price = parent.set&^(1<<job), parent.price-t.weights.Price[job]
	t.subsets.Expect(node.set)
	kernel.Leave(t.shop, job, leaves)
	if t.shop.Sum {
		node.flowTime = parent.flowTime + leaves[len(leaves)-1]
	}
	node.free = append(node.free[:0], parent.free...)
	node.free[child.Slot] = parent.free[len(parent.free)-1]
	node.free = node.free[:len(node.free)-1]
	node.after = append(node.after[:0], parent.after...)
	for i := range node.after {
		node.after[i] -= T(t.shop.P[job][i])
	}
	grown := t.children(depth, limit, stack)
	if len(grown) > len(stack) && t.dominance != nil && len(node.free) >= fewestFree && !t.dominance.admit(node.set, t.stateAt(depth)) {
		return grown[:len(stack)]
	}
	return grown
}

// stateAt returns the state for the dominance rule. Of two prefixes with the same jobs, one whose state is larger
// in no entry does at least as well with every completion.
//
// The future depends only on the last job's leave times, and on those of earlier jobs that a full buffer can still
// wait for. For the makespan, these times are the state. If each comes at most d later, every later job ends at
// most d later. So for flow time, each time t becomes
//
//	flow time of the prefix + number of free jobs * t
func (t *prefixTree[T]) stateAt(depth int) []T {
	machines, leaves, free := len(t.shop.Lags), t.upTo(depth), len(t.nodes)-depth
	own := len(leaves) - machines
	state := t.state[:0]
	state = append(state, leaves[own:]...)
	for i, lag := range t.shop.Lags {
		for later := 1; later < lag && later <= free; later++ {
			// The job that comes this many positions later cannot end on machine i before soonest. Raising the
			// entry to that time changes no schedule, and lets more states dominate.
			soonest := leaves[own+i] + T(t.shortest[i][later])
			state = append(state, max(leaves[own-(lag-later)*machines+i+1], soonest))
		}
	}
	if t.shop.Sum {
		for k, time := range state {
			state[k] = t.nodes[depth].flowTime + T(free)*time
		}
	}
	t.state = state
	return state
}

func (t *prefixTree[T]) children(depth int, limit int64, stack []kernel.Child) []kernel.Child {
	if limit <= 0 {
		return stack
	}
	node, unit := &t.nodes[depth], t.weights.Unit
	base := t.score(depth, limit) + unit*int64(node.flowTime) + unit - 1
	var after []int32
	if t.subsets != nil {
		after = t.subsets.After(node.set)
	}
	first, shift := len(stack), t.unitBits&63
	for slot, job := range node.free {
		total := base + int64(t.scorer.Scores[job])
		if after != nil {
			total += int64(after[job]) << t.subsets.Shift
		} else {
			total += t.toGo[depth][job] + node.price - t.weights.Price[job]
		}
		if bound := total >> shift; bound < limit && t.scorer.Wanted[job/8]>>(job%8)&1 != 0 {
			stack = kernel.Push(stack, first, kernel.Child{Bound: bound, Slot: int32(slot), Depth: uint16(depth)})
		}
	}
	return stack
}

// score has the scorer weigh each job's leave times at the next position. It returns the part of the cut that is
// the same for all jobs.
func (t *prefixTree[T]) score(depth int, limit int64) (shared int64) {
	machines, leaves, cut := len(t.shop.Lags), t.upTo(depth), &t.cuts[depth]
	terms, ready := t.query.Terms[:machines], leaves[len(leaves)-machines:]
	for i, lag := range t.shop.Lags {
		terms[i].Ready, terms[i].Weight = ready[i], T(cut.Own[i])
		if lag > 0 {
			terms[i].Blocked = leaves[len(leaves)-lag*machines+i+1]
		}
	}
	for i, after := range t.nodes[depth].after {
		terms[i].After = after
	}
	t.query.Limit, t.query.Cutoff = T(min(limit, t.largest)), T(t.largest)
	t.scorer.Score(&t.query)
	for _, passing := range cut.Earlier {
		shared += passing.Weight * int64(leaves[len(leaves)-passing.Back*machines+passing.Step])
	}
	return shared
}

func (t *prefixTree[T]) keyedState(depth int) (key uint64, state []T) { //nolint:unused // called through a generic interface
	return t.nodes[depth].set, t.stateAt(depth)
}
