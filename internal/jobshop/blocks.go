package jobshop

import (
	"math"
	"math/rand/v2"
	"slices"
)

// The two directions of the disjunctive graph. Code for one serves the other as its mirror image.
const (
	earlier = iota
	later
)

// BlockSearch is tabu search for the makespan with unlimited buffers and waits. A block is a run of
// the critical path on one machine. A move takes an operation of a block to one of its ends, or an
// end to the inside (N7 of Zhang, Li, Guan and Rao 2007), and is valued by the estimate of Balas and
// Vazacopoulos (1998). Undoing any order that a recent move has reversed is tabu.
type BlockSearch struct {
	shop   *Shop
	random *rand.Rand
	// none is the number that stands for no operation. The slices by operation have an entry for it.
	none     int32
	duration []int64
	// By direction and operation: the neighbours in the job and on the machine, and the longest
	// path from that side through the operation.
	job, machine [2][]int32
	through      [2][]int64
	// order has the operations so that each follows its predecessors, and rank is its inverse.
	order, rank []int32
	makespan    int64
	// Putting a before b is tabu until step tabu[row[a]+column[b]].
	tabu        []int
	row, column []int
	steps       int

	path, mirrored, move, dragged []int32
	starts                        []int64
	marked                        []bool
}

// NewBlockSearch returns a search that must be given an order before its first step.
func NewBlockSearch(s *Shop, random *rand.Rand) *BlockSearch {
	n := len(s.Ops)
	b := &BlockSearch{
		shop: s, random: random, none: int32(n), duration: make([]int64, n+1), order: make([]int32, n), rank: make([]int32, n),
		row: make([]int, n), column: make([]int, n), starts: make([]int64, n), marked: make([]bool, n+1),
	}
	for side := range b.job {
		b.job[side], b.machine[side], b.through[side] = slices.Repeat([]int32{b.none}, n+1), make([]int32, n+1), make([]int64, n+1)
	}
	for a, op := range s.Ops {
		b.duration[a] = op.Duration
		if !op.Last {
			b.job[later][a], b.job[earlier][a+1] = int32(a+1), int32(a)
		}
	}
	size := 0
	for _, ops := range s.OnMachine {
		for k, a := range ops {
			b.row[a], b.column[a], size = size, k, size+len(ops)
		}
	}
	b.tabu = make([]int, size)
	return b
}

// Start sets the machines' orders from a list of all operations in which each job's are in order.
func (b *BlockSearch) Start(order []int) {
	last := slices.Repeat([]int32{b.none}, len(b.shop.OnMachine))
	for k, a := range order {
		i := b.shop.Ops[a].Machine
		b.order[k], b.rank[a] = int32(a), int32(k)
		b.machine[earlier][a], b.machine[later][a], b.machine[later][last[i]] = last[i], b.none, int32(a)
		last[i] = int32(a)
	}
	b.steps += len(order) + 100 // which ends every tabu
	b.measure(0, len(order)-1)
}

// Makespan returns the makespan of the current orders.
func (b *BlockSearch) Makespan() int64 { return b.makespan }

// Save returns the earliest start times, and the operations in a topological order. It reuses the given slices.
func (b *BlockSearch) Save(starts []int64, order []int) ([]int64, []int) {
	starts, order = starts[:0], order[:0]
	for a, x := range b.order {
		starts, order = append(starts, b.through[earlier][a]-b.duration[a]), append(order, int(x))
	}
	return starts, order
}

// measure updates the heads, the tails and the makespan after a change between two ranks of the order.
func (b *BlockSearch) measure(low, high int) {
	ends, job, machine := b.through[earlier], b.job[earlier], b.machine[earlier]
	for _, a := range b.order[low:] {
		ends[a] = max(ends[job[a]], ends[machine[a]]) + b.duration[a]
	}
	tails, job, machine := b.through[later], b.job[later], b.machine[later]
	for _, a := range slices.Backward(b.order[:high+1]) {
		tails[a] = max(tails[job[a]], tails[machine[a]]) + b.duration[a]
	}
	b.makespan = 0
	for _, first := range b.shop.First[:len(b.shop.First)-1] {
		b.makespan = max(b.makespan, tails[first])
	}
}

// criticalPath returns a longest path, with ties broken at random.
func (b *BlockSearch) criticalPath() []int32 {
	tails, a, ties := b.through[later], b.none, 0
	for _, first := range b.shop.First[:len(b.shop.First)-1] {
		if tails[first] == b.makespan {
			ties++
			if b.random.IntN(ties) == 0 {
				a = int32(first)
			}
		}
	}
	for b.path = b.path[:0]; a != b.none; {
		b.path = append(b.path, a)
		inJob, onMachine := b.job[later][a], b.machine[later][a]
		a = inJob
		if tails[onMachine] > tails[inJob] || tails[onMachine] == tails[inJob] && b.random.IntN(2) == 0 {
			a = onMachine
		}
	}
	return b.path
}

// choice is the best move so far: the first of some operations goes past the others, which lie
// on one side of it. While all moves are tabu, it is a random one.
type choice struct {
	side     int
	estimate int64
	ties     int
}

// Step makes the best move that is not tabu, or that promises a makespan below record. It reports
// false if there is no move at all.
func (b *BlockSearch) Step(record int64, tenure int) bool {
	b.steps++
	best, path := choice{estimate: math.MaxInt64}, b.criticalPath()
	for start, end := 0, 1; end <= len(path); end++ {
		if end < len(path) && b.machine[later][path[end-1]] == path[end] {
			continue
		}
		block := path[start:end]
		b.mirrored = append(b.mirrored[:0], block...)
		slices.Reverse(b.mirrored)
		// Only a change at an inner end of a block can shorten the path.
		b.tryBlock(&best, block, later, start > 0, end < len(path), record)
		b.tryBlock(&best, b.mirrored, earlier, end < len(path), start > 0, record)
		start = end
	}
	if best.ties == 0 {
		return false
	}
	until := b.steps + tenure + b.random.IntN(tenure)
	for _, other := range b.move[1:] {
		*b.tabuOf(b.move[0], other, best.side) = until
	}
	if !b.apply(b.move, best.side) {
		*b.tabuOf(b.move[len(b.move)-1], b.move[0], best.side) = until
	}
	return true
}

// tabuOf returns until when it is tabu to have other on a side of a.
func (b *BlockSearch) tabuOf(a, other int32, side int) *int {
	if side == earlier {
		a, other = other, a
	}
	return &b.tabu[b.row[a]+b.column[other]]
}

// tryBlock tries the moves towards one side: of the first operation inwards, and of the others to the far end.
func (b *BlockSearch) tryBlock(best *choice, block []int32, side int, first, last bool, record int64) {
	shortest := 2
	if side == earlier {
		shortest = 3 // a swap is the same from both sides
	}
	for length := shortest; length <= len(block); length++ {
		if first || length == len(block) && last {
			b.try(best, block[:length], side, record)
		}
		if last && length < len(block) {
			b.try(best, block[len(block)-length:], side, record)
		}
	}
}

func (b *BlockSearch) try(best *choice, ops []int32, side int, record int64) {
	moved, passed := ops[0], ops[len(ops)-1]
	ahead, behind := b.through[1-side], b.through[side]
	// If the job's next operation is further from the end, a path may lead from it to a passed one.
	if next := b.job[side][moved]; len(ops) > 2 && behind[next]-b.duration[next] >= behind[passed] || next == passed {
		return
	}
	time, tabu := ahead[b.machine[1-side][moved]], false
	for k, a := range ops[1:] {
		b.starts[k] = max(time, ahead[b.job[1-side][a]])
		time, tabu = b.starts[k]+b.duration[a], tabu || *b.tabuOf(a, moved, side) > b.steps
	}
	tail := max(behind[b.machine[side][passed]], behind[b.job[side][moved]]) + b.duration[moved]
	estimate := max(time, ahead[b.job[1-side][moved]]) + tail
	for k, a := range slices.Backward(ops[1:]) {
		tail = max(tail, behind[b.job[side][a]]) + b.duration[a]
		estimate = max(estimate, b.starts[k]+tail)
	}
	if tabu && estimate >= record {
		estimate = math.MaxInt64
	}
	if estimate < best.estimate {
		best.estimate, best.ties = estimate, 0
	}
	if estimate == best.estimate {
		best.ties++
		if best.ties == 1 || b.random.IntN(best.ties) == 0 {
			best.side, b.move = side, append(b.move[:0], ops...)
		}
	}
}

// relink puts an operation next to another on their machine, on the given side of it.
func (b *BlockSearch) relink(a, anchor int32, side int) {
	towards, away := b.machine[side], b.machine[1-side]
	towards[away[a]], away[towards[a]] = towards[a], away[a]
	next := towards[anchor]
	towards[anchor], away[a], towards[a], away[next] = a, anchor, next, a
}

// apply makes a move, unless it would close a cycle. All that must stay behind the moved operation
// is dragged along in the order.
func (b *BlockSearch) apply(ops []int32, side int) bool {
	moved, passed, step := ops[0], ops[len(ops)-1], int32(2*side-1)
	from, to := b.rank[moved], b.rank[passed]
	b.relink(moved, passed, side)
	b.dragged, b.marked[moved] = append(b.dragged[:0], moved), true
	for k := from + step; k != to+step; k += step {
		if a := b.order[k]; b.marked[b.job[1-side][a]] || b.marked[b.machine[1-side][a]] {
			b.dragged, b.marked[a] = append(b.dragged, a), true
		}
	}
	acyclic, next := !b.marked[passed], from
	place := func(a int32) { b.order[next], b.rank[a], next = a, next, next+step }
	for k := from; acyclic && k != to+step; k += step {
		if a := b.order[k]; !b.marked[a] {
			place(a)
		}
	}
	for _, a := range b.dragged {
		b.marked[a] = false
		if acyclic {
			place(a)
		}
	}
	if acyclic {
		b.measure(int(min(from, to)), int(max(from, to)))
	} else {
		b.relink(moved, ops[1], 1-side)
	}
	return acyclic
}
