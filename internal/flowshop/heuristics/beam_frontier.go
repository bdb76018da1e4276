package heuristics

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
)

// frontier is the nodes of a sweep: the layer at hand, the candidates for the next, and the
// way back to the root.
type frontier struct {
	jobs int
	// size is the number of times in a node, and words that in its set of free jobs.
	size, words int
	layer, next layer
	pool        pool
	trail       [][]link // by depth, for each node
	// The layer at hand has been expanded up to this node.
	expanded int
}

// layer holds the nodes of one depth, as parallel slices. Their meaning is the sweep's.
type layer struct {
	times []int32
	free  []uint64
	key   []uint64
	// paid is the part of the guide's estimate that the fixed jobs have settled, and work is their total length.
	paid, work []int64
}

func newFrontier(jobs, size int) frontier {
	return frontier{jobs: jobs, size: size, words: (jobs + 63) / 64, trail: make([][]link, jobs)}
}

// root makes the root the only node, and returns its times.
func (f *frontier) root() []int32 {
	f.layer = layer{make([]int32, f.size), make([]uint64, f.words), []uint64{0}, []int64{0}, []int64{0}}
	for j := range f.jobs {
		f.layer.free[j/64] |= 1 << (j % 64)
	}
	return f.layer.times
}

func (f *frontier) timesOf(node int) []int32 { return f.layer.times[node*f.size:][:f.size] }

func (f *frontier) open(width int) {
	f.expanded = 0
	f.pool.reset(width)
}

// expandSome expands a few nodes, and reports whether the layer is done.
func (f *frontier) expandSome(expand func(node int)) bool {
	const batch = 64
	for end := min(f.expanded+batch, len(f.layer.key)); f.expanded < end; f.expanded++ {
		expand(f.expanded)
	}
	return f.expanded == len(f.layer.key)
}

// offer scores the children of a node, and gives the promising ones to the pool.
func (f *frontier) offer(node int, scorer *kernel.Scorer[int32], query *kernel.Query[int32], base int64, keys []uint64) {
	query.Cutoff = math.MaxInt32
	if f.pool.cutoff != math.MaxInt64 {
		query.Cutoff = int32(min(max(f.pool.cutoff-base, math.MinInt32), math.MaxInt32))
	}
	scorer.Score(query)
	for word, free := range f.layer.free[node*f.words:][:f.words] {
		for wanted := free & binary.LittleEndian.Uint64(scorer.Wanted[8*word:]); wanted != 0; wanted &= wanted - 1 {
			job := 64*word + bits.TrailingZeros64(wanted)
			f.pool.add(candidate{base + int64(scorer.Scores[job]), f.layer.key[node] ^ keys[job], link{int32(node), int32(job)}})
		}
	}
}

// descend makes the best candidates the layer at hand. Each starts as a copy of its parent, to
// which place adds its job.
func (f *frontier) descend(depth int, place func(node, job int)) {
	from := f.layer
	f.layer, f.next = layer{f.next.times[:0], f.next.free[:0], f.next.key[:0], f.next.paid[:0], f.next.work[:0]}, from
	f.trail[depth] = f.trail[depth][:0]
	for node, c := range f.pool.best() {
		to, parent, job := &f.layer, int(c.parent), int(c.job)
		f.trail[depth] = append(f.trail[depth], c.link)
		to.key, to.paid, to.work = append(to.key, c.key), append(to.paid, from.paid[parent]), append(to.work, from.work[parent])
		to.free = append(to.free, from.free[parent*f.words:][:f.words]...)
		to.free[node*f.words+job/64] &^= 1 << (job % 64)
		to.times = append(to.times, from.times[parent*f.size:][:f.size]...)
		place(node, job)
	}
}

// retrace returns the jobs on the way to a leaf, by depth.
func (f *frontier) retrace(leaf int) []int {
	jobs := make([]int, f.jobs)
	for depth := f.jobs - 1; depth >= 0; depth-- {
		step := f.trail[depth][leaf]
		jobs[depth], leaf = int(step.job), int(step.parent)
	}
	return jobs
}
