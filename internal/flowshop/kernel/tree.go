package kernel

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/search/simd"
)

// Child is a node of the front-and-back search tree, named by the step from its
// parent: one free job becomes the next in the prefix, or the next in the suffix.
type Child struct {
	// Bound is a lower bound on every order below the child, and the objective
	// itself when no job is left free.
	Bound int64
	// Slot is the job's place in the parent's list of free jobs. At the root that
	// list is 0..n-1; a job that is fixed is replaced by the list's last job.
	Slot int32
	// Depth is the number of jobs that the parent has fixed.
	Depth uint16
	Back  bool
}

// MaxTreeJobs is the most jobs that a Tree takes.
const MaxTreeJobs = math.MaxUint16

// Tree bounds the children of the nodes along one path from the root. A node is a partial order: a prefix, a
// suffix, and the free jobs that go between them. To give branch and bound a new bound, implement a Tree.
//
// Both methods append to stack the children with a bound below limit, by falling bound, so that the best is on
// top. Either all of them extend the prefix or all extend the suffix, since each side alone covers every order.
// With a limit of 0 the methods only retrace a path.
type Tree interface {
	// Root appends the children of the root.
	Root(limit int64, stack []Child) []Child
	// Descend moves to child and appends its children. The child must leave a job
	// free, and its parent must be the node last visited at that depth.
	Descend(child Child, limit int64, stack []Child) []Child
}

// NewTree returns a tree of a plain flow shop, for one goroutine. Its bound is the one-machine bound:
//
//	max over machines i of front(i) + load(i) + back(i)
//
// It is valid because on machine i the free jobs cannot start before the prefix is done at front(i), and need
// load(i) in all. The suffix then needs its tail back(i) from that machine on.
//
// The tree branches on the side with fewer children below the limit. On a tie, it takes the side whose bounds add
// up to more.
func NewTree(level simd.Level, p [][]int64) Tree {
	switch laneBits(level, p) {
	case 16:
		return newLaneTree(routines16(level), p)
	case 32:
		return newLaneTree(routines32(level), p)
	default:
		return newPlainTree(p)
	}
}

// TreeBytes estimates the memory of a tree that has been to its full depth.
func TreeBytes(level simd.Level, p [][]int64) int64 {
	jobs, machines := int64(len(p)), int64(len(p[0]))
	stack := 8 * jobs * jobs
	if bits := int64(laneBits(level, p)); bits < 64 {
		return stack + jobs*(jobs/2+32)*machines*vectorsPerRow*bits/8
	}
	return stack + 4*jobs*jobs + 24*jobs*machines
}

// Order returns the job order at the end of a path that fixes every job.
func Order(path []Child) []int {
	free := Identity(len(path))
	order := make([]int, len(path))
	front, back := 0, len(path)-1
	for _, child := range path {
		if child.Back {
			order[back] = free[child.Slot]
			back--
		} else {
			order[front] = free[child.Slot]
			front++
		}
		free[child.Slot] = free[len(free)-1]
		free = free[:len(free)-1]
	}
	return order
}

// Identity returns 0, 1, ..., count-1.
func Identity(count int) []int {
	numbers := make([]int, count)
	for k := range numbers {
		numbers[k] = k
	}
	return numbers
}

// RootOf returns, for each machine, the least head of any job, the load, and the least tail of any job. The heads
// and tails stand in for the empty prefix and suffix. They delay no job, since the first job of any order has at
// least that head, and the last job at least that tail.
func RootOf(p [][]int64) (front, load, back []int64) {
	machines := len(p[0])
	front, load = slices.Repeat([]int64{math.MaxInt64}, machines), make([]int64, machines)
	back = slices.Clone(front)
	for _, row := range p {
		var head, tail int64
		for i, duration := range row {
			mirror := machines - 1 - i
			front[i], back[mirror] = min(front[i], head), min(back[mirror], tail)
			head, tail = head+duration, tail+row[mirror]
			load[i] += duration
		}
	}
	return front, load, back
}

// pushSide appends the children below limit of the side that a Tree prefers.
func pushSide(stack []Child, atFront, atBack []int64, depth uint16, limit int64) []Child {
	// The front's surplus over the back. The sums may wrap on huge times, which
	// only changes the side.
	var count, sum int64
	for slot, front := range atFront {
		if front < limit {
			count, sum = count+1, sum+front
		}
		if back := atBack[slot]; back < limit {
			count, sum = count-1, sum-back
		}
	}
	bounds, back := atFront, count > 0 || count == 0 && sum < 0
	if back {
		bounds = atBack
	}
	base := len(stack)
	for slot, bound := range bounds[:len(atFront)] {
		if bound < limit {
			stack = Push(stack, base, Child{Bound: bound, Slot: int32(slot), Depth: depth, Back: back})
		}
	}
	return stack
}

// Push inserts child into stack[base:], which is sorted by falling bound.
func Push(stack []Child, base int, child Child) []Child {
	at := len(stack)
	stack = append(stack, child)
	for ; at > base && stack[at-1].Bound < child.Bound; at-- {
		stack[at] = stack[at-1]
	}
	stack[at] = child
	return stack
}
