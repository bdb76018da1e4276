package dp

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/search"
)

// sweep goes through the states layer by layer. A layer has those that have started the same
// number of operations. It is split into shards by the hash of the key, so that the threads need
// no locks, and each shard's table fits a cache. A sweep can pause after any shard.
type sweep struct {
	*layout
	size int // of a state
	// limit is the largest objective of interest. width is about how many states of a layer are
	// expanded, or 0 for all, in which case no steps are kept.
	limit   int32
	width   int
	workers []*worker

	layer int
	// kept has the layer's states that no other dominates, by shard.
	kept [][]int32
	// The layer's shards are first sifted and then expanded. taken counts those begun.
	sifted bool
	taken  atomic.Int32
	// cutoff is the worst standing that is expanded.
	cutoff int64

	// waiting counts the states of later layers, and nodes those expanded.
	waiting, nodes atomic.Int64
	// narrowed says that the width has cost a state.
	narrowed bool
	// best is the best complete schedule within the limit, or nil.
	best state
}

// worker is one thread's part of a sweep.
type worker struct {
	*sweep
	space  space
	thread int
	// inbox has the states that it has made, in blocks, by layer and shard. The layers form a ring.
	inbox [][][]block
	spare []block
	table []int32
	// steps has the states that it has expanded. parent is the number of the last.
	steps  []step
	parent int32
	made   int64
}

type block []int32

type step struct{ parent, job int32 }

const (
	statesPerBlock = 64
	// A shard should have about statesPerShard. With fewer than that in a layer, a second thread does not pay.
	statesPerShard, mostShards = 256, 256
	dominated                  = math.MaxInt32 // as a rank
)

// newSweep starts from the empty schedule. A state has so many times, and a layer is expected to have so many states.
func newSweep(l *layout, times int, spaces []space, limit int64, width, expected int) *sweep {
	s := &sweep{layout: l, size: l.timesAt + times, limit: int32(min(limit, mostTime)), width: width}
	s.kept = make([][]int32, min(1+expected/statesPerShard, mostShards))
	for thread, space := range spaces {
		// A step starts at most one operation on each machine.
		w := &worker{sweep: s, space: space, thread: thread, inbox: make([][][]block, len(l.OnMachine)+1), parent: none}
		for k := range w.inbox {
			w.inbox[k] = make([][]block, len(s.kept))
		}
		s.workers = append(s.workers, w)
	}
	s.workers[0].add(make(state, s.size), 0, none)
	s.waiting.Store(1)
	return s
}

func (s *sweep) done() bool { return s.layer > len(s.ops) }

// bytes is about the memory that its states take.
func (s *sweep) bytes() int64 {
	// Each thread may have a block that is nearly empty for each shard of two layers.
	words := (s.waiting.Load() + int64(2*statesPerBlock*len(s.workers)*len(s.kept))) * int64(s.size)
	for _, kept := range s.kept {
		words += int64(cap(kept))
	}
	return 4 * words
}

// advance works on the layer at hand, until it has sifted or expanded it, or the turn is over.
func (s *sweep) advance(ctx context.Context, turn search.Turn) {
	shards, states := len(s.kept), int(s.waiting.Load())+s.count()
	search.Parallel(min(len(s.workers), shards, 1+states/statesPerShard), func(thread int) {
		for w, worked := s.workers[thread], 0; worked < statesPerShard || !turn.Over(ctx); {
			switch shard := int(s.taken.Add(1)) - 1; {
			case shard >= shards:
				return
			case s.sifted:
				worked += w.expand(shard)
			default:
				worked += w.sift(shard)
			}
		}
	})
	if int(s.taken.Load()) < shards {
		return
	}
	s.taken.Store(0)
	s.sifted = !s.sifted
	switch {
	case s.sifted && s.layer < len(s.ops):
		s.narrow()
	case s.sifted:
		s.finish()
	case s.waiting.Load() == 0:
		s.layer = len(s.ops) + 1
	default:
		s.layer++
	}
}

// count returns the number of kept states.
func (s *sweep) count() (words int) {
	for _, kept := range s.kept {
		words += len(kept)
	}
	return words / s.size
}

// standing orders the states of a layer by rank, and then by their place in a shard.
func standing(kept []int32, at int) int64 { return int64(kept[at+rankAt])<<32 + int64(at) }

// narrow sets the cutoff from a sample of the layer.
func (s *sweep) narrow() {
	const samples = 256
	s.cutoff = dominated<<32 - 1
	count := s.count()
	if s.width == 0 || count <= s.width {
		return
	}
	var sample []int64
	at, stride := 0, s.size*(1+min(count/samples, s.width/32))
	for _, kept := range s.kept {
		for ; at < len(kept); at += stride {
			sample = append(sample, standing(kept, at))
		}
		at -= len(kept)
	}
	slices.Sort(sample)
	s.cutoff, s.narrowed = min(s.cutoff, sample[len(sample)*s.width/count]), true
}

func (s *sweep) finish() {
	for _, kept := range s.kept {
		for complete := range slices.Chunk(kept, s.size) {
			if complete[rankAt] <= s.limit && (s.best == nil || complete[rankAt] < s.best[rankAt]) {
				s.best = complete
			}
		}
	}
	s.layer++
}

// started returns the operations of the best schedule, in order. The sweep must have a width.
func (s *sweep) started() []int {
	var jobs []int32
	for at := (step{s.best[parentAt], s.best[jobAt]}); at.parent != none; {
		jobs = append(jobs, at.job)
		at = s.workers[int(at.parent)%len(s.workers)].steps[int(at.parent)/len(s.workers)]
	}
	slices.Reverse(jobs)
	return s.workers[0].space.replay(jobs)
}

// add takes a copy of a state that has started so many operations more, the first of them this job's.
func (w *worker) add(child state, operations int, job int32) {
	child[parentAt], child[jobAt] = w.parent, job
	shard, _ := bits.Mul64(w.hash(child), uint64(len(w.kept)))
	blocks := &w.inbox[(w.layer+operations)%len(w.inbox)][shard]
	if n := len(*blocks); n == 0 || len((*blocks)[n-1]) == statesPerBlock*w.size {
		if len(w.spare) == 0 {
			w.spare = append(w.spare, make(block, statesPerBlock*w.size))
		}
		*blocks, w.spare = append(*blocks, w.spare[len(w.spare)-1][:0]), w.spare[:len(w.spare)-1]
	}
	last := &(*blocks)[len(*blocks)-1]
	*last = append(*last, child...)
	w.made++
}

// sift moves a shard's states from the inboxes to kept, but for the dominated. It returns how many there were.
func (w *worker) sift(shard int) (count int) {
	var blocks []block
	for _, maker := range w.workers {
		inbox := &maker.inbox[w.layer%len(w.inbox)][shard]
		blocks, *inbox = append(blocks, *inbox...), (*inbox)[:0]
	}
	for _, b := range blocks {
		count += len(b) / w.size
	}
	w.table = append(w.table[:0], make([]int32, 1<<bits.Len(uint(2*count)))...)
	kept := w.kept[shard][:0]
	for _, b := range blocks {
		for ; len(b) > 0; b = b[w.size:] {
			kept = w.keep(kept, state(b[:w.size]))
		}
	}
	w.kept[shard], w.spare = kept, append(w.spare, blocks...)
	w.waiting.Add(int64(-count))
	return count
}

// keep adds a state to kept unless one there dominates it, and marks those that it dominates.
// The table has the end of each kept state, by open addressing.
func (w *worker) keep(kept []int32, fresh state) []int32 {
	key, times, mask := fresh[keyAt:w.timesAt], fresh[w.timesAt:], uint64(len(w.table)-1)
	var vacant state
	slot := w.hash(fresh) >> 24 & mask
	for ; w.table[slot] != 0; slot = (slot + 1) & mask {
		switch old := state(kept[int(w.table[slot])-w.size : w.table[slot]]); {
		case !slices.Equal(old[keyAt:w.timesAt], key):
		case old[rankAt] == dominated:
			vacant = old
		case w.space.dominates(old[w.timesAt:], times):
			return kept
		case w.space.dominates(times, old[w.timesAt:]):
			old[rankAt], vacant = dominated, old
		}
	}
	if vacant != nil {
		copy(vacant, fresh)
		return kept
	}
	w.table[slot] = int32(len(kept) + w.size)
	return append(kept, fresh...)
}

// expand makes the children of a shard's states, and returns how many states those were.
func (w *worker) expand(shard int) (count int) {
	kept := w.kept[shard]
	w.made = 0
	for at := 0; at < len(kept); at += w.size {
		if standing(kept, at) > w.cutoff {
			continue
		}
		from := state(kept[at : at+w.size])
		if w.width > 0 {
			w.parent, w.steps = int32(len(w.steps)*len(w.workers)+w.thread), append(w.steps, step{from[parentAt], from[jobAt]})
		}
		w.space.expand(from, w.limit, w)
		count++
	}
	w.waiting.Add(w.made)
	w.nodes.Add(int64(count))
	return count
}
