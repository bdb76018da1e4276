package kernel

import (
	"slices"

	"github.com/shopgap/shopgap/internal/search/simd"
)

// NewBandTree returns a tree of a basic re-entrant flow shop, for one goroutine. It picks sides as NewTree does.
//
// The bound schedules the fixed jobs exactly, level by level, around a band that stands for all free jobs. On each
// step the band holds the machine for their total load, and does not wait for the step before. That only drops
// constraints, so no fixed job ends later than in a real order. For flow time, the free jobs also follow the
// prefix on the last step, the shortest first, which is optimal on one machine.
func NewBandTree(level simd.Level, shop *Shop) Tree {
	// Most nodes have about five jobs fixed. The rest then fit the 16 lanes of AVX2, which runs faster.
	const narrow = 16 + 5
	if level == simd.AVX512 && len(shop.P) <= narrow {
		level = simd.AVX2
	}
	switch bitsFor(level, shop.Horizon()) {
	case 16:
		return newBandTree(newLaneBand(routines16(level), shop), shop)
	case 32:
		return newBandTree(newLaneBand(routines32(level), shop), shop)
	default:
		return newBandTree(plainBand{shop}, shop)
	}
}

// BandTreeBytes estimates the memory of such a tree that has been to its full depth.
func BandTreeBytes(shop *Shop) int64 {
	jobs, steps := int64(len(shop.P)), int64(len(shop.P[0]))
	return 24*jobs*jobs + 16*jobs*(jobs/2+32)*steps
}

// bandTime is the type of a time in a band tree: a lane, or the twin's.
type bandTime interface{ lane | int64 }

// bandCode works on blocks of children, one to a lane. Its slices hold pairs of vectors. In a
// block there is a pair for each step: the child's duration, and the load of the other free jobs.
// Elsewhere the first of a pair is for the child at the front, and the second for it at the back.
type bandCode[T bandTime] interface {
	Lanes() int
	// Shrink makes a block from its parent's, by dropping the job taken. If slot is one of the
	// lanes, the job last moves there.
	Shrink(block, parent []T, slot, taken, last int)
	// Level schedules the level that begins at step. It updates when each machine is free, and
	// the ends of the prefix's jobs, the child and the suffix's jobs.
	Level(free, ends, block []T, fixed []int, prefix, step int)
}

type bandTree[T bandTime] struct {
	code            bandCode[T]
	shop            *Shop
	lanes, size     int           // size is the length of a block
	nodes           []bandNode[T] // by depth
	free, ends      []T
	atFront, atBack []int64
	shortest        []int64
}

type bandNode[T bandTime] struct {
	free []int
	// fixed has the prefix, and then the suffix.
	fixed  []int
	prefix int
	blocks []T
}

func newBandTree[T bandTime](code bandCode[T], shop *Shop) *bandTree[T] {
	jobs, steps, lanes := len(shop.P), len(shop.P[0]), code.Lanes()
	t := &bandTree[T]{
		code: code, shop: shop, lanes: lanes, size: 2 * steps * lanes, nodes: make([]bandNode[T], jobs),
		free: aligned[T](2 * len(shop.Lags) * lanes), ends: aligned[T](2 * jobs * lanes),
		atFront: aligned[int64](jobs), atBack: aligned[int64](jobs),
	}
	root := &t.nodes[0]
	root.free, root.fixed, root.blocks = Identity(jobs), make([]int, 0, 1), aligned[T](blocksOf(jobs, lanes)*t.size)
	for step := range steps {
		var load int64
		for _, row := range shop.P {
			load += row[step]
		}
		for j, row := range shop.P {
			pair := root.blocks[j/lanes*t.size+2*step*lanes+j%lanes:]
			pair[0], pair[lanes] = T(row[step]), T(load-row[step])
		}
	}
	return t
}

func (t *bandTree[T]) Root(limit int64, stack []Child) []Child { return t.children(0, limit, stack) }

func (t *bandTree[T]) Descend(child Child, limit int64, stack []Child) []Child {
	parent, node := &t.nodes[child.Depth], &t.nodes[child.Depth+1]
	slot, free := int(child.Slot), len(parent.free)-1
	taken, last := parent.free[slot], parent.free[free]
	node.free = append(node.free[:0], parent.free...)
	node.free[slot] = last
	node.free = node.free[:free]
	node.fixed, node.prefix = slices.Insert(append(node.fixed[:0], parent.fixed...), parent.prefix, taken), parent.prefix
	if !child.Back {
		node.prefix++
	}
	if node.blocks == nil {
		node.blocks = aligned[T](blocksOf(free, t.lanes) * t.size)
	}
	for at := 0; at < len(node.blocks); at, slot = at+t.size, slot-t.lanes {
		t.code.Shrink(node.blocks[at:][:t.size], parent.blocks[at:][:t.size], slot, taken, last)
	}
	return t.children(child.Depth+1, limit, stack)
}

func (t *bandTree[T]) children(depth uint16, limit int64, stack []Child) []Child {
	if limit <= 0 {
		return stack
	}
	node, lanes, machines := &t.nodes[depth], t.lanes, len(t.shop.Lags)
	ends, shortest := t.ends[:2*(len(node.fixed)+1)*lanes], t.shortestFirst(node)
	for first := 0; first < len(node.free); first += lanes {
		clear(t.free)
		clear(ends)
		block := node.blocks[first/lanes*t.size:][:t.size]
		for step := 0; step < len(t.shop.P[0]); step += machines {
			t.code.Level(t.free, ends, block, node.fixed, node.prefix, step)
		}
		last := t.free[len(t.free)-2*lanes:]
		for lane := range min(lanes, len(node.free)-first) {
			front, back := int64(last[lane]), int64(last[lanes+lane])
			if t.shop.Sum {
				front, back = shortest+t.flowTime(node, ends[lane:], node.prefix), shortest+t.flowTime(node, ends[lanes+lane:], node.prefix-1)
			}
			t.atFront[first+lane], t.atBack[first+lane] = front, back
		}
	}
	return pushSide(stack, t.atFront[:len(node.free)], t.atBack, depth, limit)
}

// flowTime adds up the ends in one lane. Each free job but the child counts with the end of
// the job at position ahead, if there is one.
func (t *bandTree[T]) flowTime(node *bandNode[T], ends []T, ahead int) (total int64) {
	for k := 0; k < len(ends); k += 2 * t.lanes {
		total += int64(ends[k])
	}
	if ahead >= 0 {
		total += int64(len(node.free)-1) * int64(ends[2*ahead*t.lanes])
	}
	return total
}

// shortestFirst returns the least flow time of all free jobs but one on the last step alone.
func (t *bandTree[T]) shortestFirst(node *bandNode[T]) (total int64) {
	if !t.shop.Sum {
		return 0
	}
	t.shortest = t.shortest[:0]
	for _, job := range node.free {
		row := t.shop.P[job]
		t.shortest = append(t.shortest, row[len(row)-1])
	}
	slices.Sort(t.shortest)
	for k, duration := range t.shortest {
		total += int64(len(t.shortest)-1-k) * duration
	}
	return total
}
