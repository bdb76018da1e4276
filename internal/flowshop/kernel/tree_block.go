package kernel

import (
	"cmp"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
)

// blockTree is a Tree for any shop in which all jobs may wait. Branch and bound uses it for no-idle machines, and
// for re-entrant shops with dates, weights or setups.
//
// Its bound schedules the fixed jobs step by step, around one block that stands for all free jobs. The block holds
// a machine for their load, has no setups, and ends no sooner than its start on the step before plus Johnson's
// makespan for the two steps. Every real order of the free jobs needs at least as long, so no time is later than
// in a real order.
type blockTree struct {
	shop *Shop
	// nodes is by depth.
	nodes []blockNode
	// johnson[s] has all jobs in Johnson's order for the steps s-1 and s. smith has them in Smith's order
	// (weighted shortest processing time) for the last step.
	johnson [][]int
	smith   []int
	// For the node at hand, load[s] is the free jobs' work on step s. rest[s*jobs+j] is Johnson's makespan for the
	// steps s-1 and s of the free jobs other than j.
	load, rest []int64
	isFree     []bool
	// These are scratch.
	order                 []int
	ends, machines        []int64
	atFront, atBack, best []int64
}

// blockNode has the prefix and the suffix in fixed, which the block divides at the index split.
type blockNode struct {
	free, fixed []int
	split       int
}

// block stands for the free jobs in an order.
const block = -2

// BlockTreeBytes estimates the memory of a tree that has been to its full depth.
func BlockTreeBytes(shop *Shop) int64 {
	jobs := int64(len(shop.P))
	return 24*jobs*jobs + 32*jobs*int64(len(shop.P[0]))
}

// NewBlockTree returns a tree for one goroutine. The shop must not be basic.
func NewBlockTree(shop *Shop) Tree {
	jobs, steps := len(shop.P), len(shop.P[0])
	t := &blockTree{
		shop: shop, nodes: make([]blockNode, jobs), johnson: make([][]int, steps), smith: Identity(jobs), isFree: make([]bool, jobs),
		load: make([]int64, steps), rest: make([]int64, steps*jobs), ends: make([]int64, jobs+1), machines: make([]int64, len(shop.Lags)),
		atFront: make([]int64, jobs), atBack: make([]int64, jobs), best: make([]int64, jobs),
	}
	t.nodes[0].free = Identity(jobs)
	for s := 1; s < steps; s++ {
		t.johnson[s] = JohnsonOrder(jobs, func(job int) (int64, int64) { return shop.P[job][s-1], shop.P[job][s] })
	}
	slices.SortFunc(t.smith, func(a, b int) int {
		return search.Smith(shop.P[a][steps-1], shop.Costs[a], shop.P[b][steps-1], shop.Costs[b])
	})
	return t
}

func (t *blockTree) Root(limit int64, stack []Child) []Child { return t.children(0, limit, stack) }

func (t *blockTree) Descend(child Child, limit int64, stack []Child) []Child {
	parent, node := &t.nodes[child.Depth], &t.nodes[child.Depth+1]
	node.fixed, node.split = slices.Insert(append(node.fixed[:0], parent.fixed...), parent.split, parent.free[child.Slot]), parent.split
	if !child.Back {
		node.split++
	}
	node.free = append(node.free[:0], parent.free...)
	node.free[child.Slot] = parent.free[len(parent.free)-1]
	node.free = node.free[:len(node.free)-1]
	return t.children(child.Depth+1, limit, stack)
}

func (t *blockTree) children(depth uint16, limit int64, stack []Child) []Child {
	if limit <= 0 {
		return stack
	}
	node := &t.nodes[depth]
	t.measure(node.free)
	for slot, job := range node.free {
		t.isFree[job] = false
		t.order = slices.Insert(append(t.order[:0], node.fixed...), node.split, job)
		if len(node.free) == 1 {
			t.atFront[slot] = t.bound(job)
			t.atBack[slot] = t.atFront[slot]
			continue
		}
		t.order = slices.Insert(t.order, node.split+1, block)
		t.atFront[slot] = t.bound(job)
		t.order[node.split], t.order[node.split+1] = block, job
		t.atBack[slot] = t.bound(job)
		t.isFree[job] = true
	}
	return pushSide(stack, t.atFront[:len(node.free)], t.atBack, depth, limit)
}

// measure fills load and rest. With a and b for the durations on two steps, the makespan of an order is
//
//	max over k of (a(1) + ... + a(k)) + (b(k) + ... + b(n))
//
// Removing job j takes b(j) off the terms before it and a(j) off those after it, and the order remains Johnson's.
// So one pass in each direction gives the makespan without each job.
func (t *blockTree) measure(free []int) {
	p, jobs := t.shop.P, len(t.isFree)
	clear(t.isFree)
	clear(t.load)
	for _, job := range free {
		t.isFree[job] = true
		for s, duration := range p[job] {
			t.load[s] += duration
		}
	}
	for s := 1; s < len(t.load); s++ {
		rest, path, longest := t.rest[s*jobs:][:jobs], t.load[s], int64(noPath)
		t.order = t.order[:0]
		for _, job := range t.johnson[s] {
			if t.isFree[job] {
				path += p[job][s-1]
				t.order, t.best[job], rest[job] = append(t.order, job), path, longest-p[job][s]
				longest, path = max(longest, path), path-p[job][s]
			}
		}
		longest = noPath
		for _, job := range slices.Backward(t.order) {
			rest[job], longest = max(rest[job], longest-p[job][s-1]), max(longest, t.best[job])
		}
	}
}

// bound returns the lower bound of t.order, in which the given job has just been fixed.
func (t *blockTree) bound(fixed int) (value int64) {
	s, order, ends := t.shop, t.order, t.ends[:len(t.order)]
	for position, job := range order {
		if job != block {
			ends[position] = s.Release[job]
		}
	}
	clear(t.machines)
	var blockStart int64
	for step, load := range t.load {
		blockStart = t.sweep(step, load-s.P[fixed][step], blockStart+t.rest[step*len(t.isFree)+fixed])
	}
	for position, job := range order {
		if job != block {
			value = s.Charge(value, job, ends[position])
		}
	}
	if at := slices.Index(order, block); at >= 0 {
		return t.chargeBlock(value, blockStart, ends[at])
	}
	return value
}

// sweep schedules one step, on which the block has a load and a least end. It returns the block's start.
func (t *blockTree) sweep(step int, load, leastEnd int64) (blockStart int64) {
	s, order, ends, machine := t.shop, t.order, t.ends[:len(t.order)], step%len(t.machines)
	time, before := t.machines[machine], -1
	if step >= len(t.machines) {
		before = order[len(order)-1]
	}
	for position, job := range order {
		switch {
		case job == block:
			blockStart, time = time, max(time+load, leastEnd)
		case before == block:
			time = max(time, ends[position]) + s.P[job][step]
		default:
			time = max(time+s.Setups.Between(before, job).On(machine), ends[position]) + s.P[job][step]
		}
		ends[position], before = time, job
	}
	t.machines[machine] = time
	for position := len(order) - 1; s.NoIdle != nil && s.NoIdle[machine] && position >= 0; position-- {
		ends[position] = time
		if order[position] == block {
			time -= load
			blockStart = time
		} else {
			time -= s.P[order[position]][step]
		}
	}
	return blockStart
}

// chargeBlock adds to value a lower bound on the cost of the free jobs, whose block runs from start to end on the
// last step. Each of them ends no sooner than if it were first in the block. For a maximum, one of them ends with
// the block; for a sum, they cost no less than in Smith's order, which is optimal on one machine.
func (t *blockTree) chargeBlock(value, start, end int64) int64 {
	s, last := t.shop, len(t.load)-1
	alone, together, asLast, time := value, value, int64(-noPath), start
	for _, job := range t.smith {
		if t.isFree[job] {
			cost := s.Costs[job]
			time += s.P[job][last]
			alone, asLast = s.Charge(alone, job, start+s.P[job][last]), min(asLast, cost.At(end))
			if cost.Span > 1 {
				together += cost.Rate * (time - cost.Origin)
			}
		}
	}
	if s.Sum {
		return max(alone, together)
	}
	return max(alone, asLast)
}

// JohnsonOrder returns the order with the least makespan on two machines (Johnson 1954). Jobs that are shorter on the
// first machine lead, by rising first duration. The others follow by falling second duration. Ties go to the lower job.
func JohnsonOrder(jobs int, durations func(job int) (first, second int64)) []int {
	rank := func(job int) int64 {
		first, second := durations(job)
		if first < second {
			return math.MinInt64 + first
		}
		return -second
	}
	return slices.SortedStableFunc(slices.Values(Identity(jobs)), func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
}
