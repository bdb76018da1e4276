package kernel

import "math/bits"

// A node keeps its free jobs in blocks, one job to a lane. A block has one row for
// each machine, and a row has these vectors. Column s of the last three is the
// state of the child that fixes slot s, so descending copies nothing.
const (
	rowDuration = iota // the job's duration
	rowRest            // the load of the other free jobs
	rowHead            // the job's end, if it is next in the prefix
	rowTail            // the tail from the job's start, if it is next in the suffix
	vectorsPerRow
)

// laneTree is a Tree on vector code.
type laneTree[T lane] struct {
	code           routines[T]
	jobs, machines int
	laneShift      uint // log2 of the lanes
	horizon        int64
	// nodes[d+1] is the node at depth d. nodes[0] is a parent made up for the root:
	// it has one more job, of length zero, in its last slot.
	nodes []laneNode[T]
	// For each block of the last node, the children at the front and then those at
	// the back: their bounds, and one bit for each that is below the limit.
	bounds []T
	alive  []uint32
}

type laneNode[T lane] struct {
	blocks []T
	// front and back point at the first machine of a column in an ancestor.
	front, back *T
}

func newLaneTree[T lane](code routines[T], p [][]int64) *laneTree[T] {
	jobs, blocks := len(p), blocksOf(len(p), code.lanes)
	t := &laneTree[T]{
		code: code, jobs: jobs, machines: len(p[0]), horizon: plainHorizon(p),
		laneShift: uint(bits.TrailingZeros(uint(code.lanes))),
		nodes:     make([]laneNode[T], jobs+1),
		bounds:    aligned[T](2 * blocks * code.lanes), alive: aligned[uint32](2 * blocks),
	}
	top := t.allocate(jobs + 1)
	front, load, back := RootOf(p)
	for i := range t.machines {
		row := top[i*vectorsPerRow*code.lanes:]
		for j := range p {
			row[t.column(j, rowDuration)] = T(p[j][i])
		}
		row[t.column(jobs, rowRest)] = T(load[i])
		row[t.column(jobs, rowHead)] = T(front[i])
		row[t.column(jobs, rowTail)] = T(back[i])
	}
	t.nodes[0] = laneNode[T]{blocks: top, front: &top[t.column(jobs, rowHead)], back: &top[t.column(jobs, rowTail)]}
	return t
}

func (t *laneTree[T]) allocate(free int) []T {
	return aligned[T](blocksOf(free, t.code.lanes) * t.machines * vectorsPerRow * t.code.lanes)
}

// column returns the index of a slot's value on the first machine.
func (t *laneTree[T]) column(slot, vector int) int {
	shift := t.laneShift & 63
	return (slot>>shift*t.machines*vectorsPerRow+vector)<<shift + slot&(t.code.lanes-1)
}

func (t *laneTree[T]) Root(limit int64, stack []Child) []Child {
	return t.enter(0, t.jobs, false, limit, stack)
}

func (t *laneTree[T]) Descend(child Child, limit int64, stack []Child) []Child {
	return t.enter(int(child.Depth)+1, int(child.Slot), child.Back, limit, stack)
}

// enter builds the node at depth from a slot of its parent, and appends its children.
func (t *laneTree[T]) enter(depth, slot int, atBack bool, limit int64, stack []Child) []Child {
	parent, node := &t.nodes[depth], &t.nodes[depth+1]
	free, lanes, shift := t.jobs-depth, t.code.lanes, t.laneShift&63
	if node.blocks == nil {
		node.blocks = t.allocate(free)
	}
	taken := t.column(slot, rowDuration)
	if atBack {
		node.front, node.back = parent.front, &parent.blocks[taken+rowTail*lanes]
	} else {
		node.front, node.back = &parent.blocks[taken+rowHead*lanes], parent.back
	}
	blocks := (free + lanes - 1) >> shift
	alive := t.alive[:2*blocks]
	t.code.expand(&node.blocks[0], &parent.blocks[0], &parent.blocks[taken], &parent.blocks[t.column(free, rowDuration)],
		node.front, node.back, &t.bounds[0], &alive[0], slot, blocks, t.machines, uint32(min(limit-1, t.horizon)))

	// The lanes past the last free job hold leftovers.
	used := uint32(uint64(1)<<(free-(blocks-1)<<shift) - 1)
	alive[2*blocks-2] &= used
	alive[2*blocks-1] &= used
	var front, back int
	for k := 0; k < len(alive); k += 2 {
		front, back = front+bits.OnesCount32(alive[k]), back+bits.OnesCount32(alive[k+1])
	}
	if front == 0 || back == 0 || limit <= 0 {
		return stack
	}
	side := 0
	if front > back || front == back && t.sum(alive, 0) < t.sum(alive, 1) {
		side = 1
	}
	base := len(stack)
	for k := side; k < len(alive); k += 2 {
		for mask := alive[k]; mask != 0; mask &= mask - 1 {
			at := bits.TrailingZeros32(mask)
			child := Child{Bound: int64(t.bounds[k<<shift+at]), Slot: int32(k>>1<<shift + at), Depth: uint16(depth), Back: side == 1}
			stack = Push(stack, base, child)
		}
	}
	return stack
}

// sum adds up the bounds that are alive on one side.
func (t *laneTree[T]) sum(alive []uint32, side int) (total int64) {
	for k := side; k < len(alive); k += 2 {
		for mask := alive[k]; mask != 0; mask &= mask - 1 {
			total += int64(t.bounds[k*t.code.lanes+bits.TrailingZeros32(mask)])
		}
	}
	return total
}
