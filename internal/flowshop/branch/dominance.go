package branch

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
)

const (
	// maxDominanceJobs is the most jobs whose sets fit a word.
	maxDominanceJobs = 64
	// maxStates caps the states of one set, so that a lookup stays cheaper than searching the subtree.
	maxStates = 256
	// maxNumbered is how many nodes of a proof the checker remembers.
	maxNumbered = 1 << 27
	bytesPerSet = 96
)

// dominanceBytes caps the memory of the dominance table. When it is used up, states only replace others.
func dominanceBytes() int64 { return search.EngineMemory() / 16 * 5 }

// dominanceTable remembers, for each set of free jobs, the states of the prefixes that are not dominated. Threads
// share it. A state is a vector in which smaller is better; see prefixTree.stateAt.
//
// A prefix B is pruned for a known prefix A of the same jobs in two cases:
//
//   - A's state is smaller in every entry. Then every completion of B is worse than the same completion of A,
//     so none is optimal.
//   - A's state is larger in no entry, and A was admitted in this pass. Then A does at least as well as B, and
//     its subtree is searched instead.
//
// So by induction on the depth, a pass still reaches an optimal order if the optimum is below its limit.
type dominanceTable[T kernel.Time] struct {
	// A state is marked with the pass that admitted it. In a proof, which is one pass, the mark is the
	// number of its node instead. The marks of the current pass are those from first on.
	mark, first T
	room        atomic.Int64 // in bytes
	// shift scales an entry down for a sketch.
	shift  int
	shards [256]dominanceShard[T]
}

type dominanceShard[T kernel.Time] struct {
	sync.Mutex
	sets map[uint64]knownStates[T]
	_    [48]byte // keeps neighbours off its cache line
}

// knownStates are those of one set. They lie one after the other, each followed by its mark.
type knownStates[T kernel.Time] struct {
	states   []T
	sketches []sketch
}

// sketch has eight entries of a state, each cut down to 15 bits in a lane of 16. That keeps their order, so one state
// can dominate another only if its sketch is nowhere larger. Most pairs fail that test, which reads far less memory.
type sketch [2]uint64

const sketchMost, laneTops = 1<<15 - 1, 0x8000_8000_8000_8000

// nowhereAbove compares all lanes at once: a lane's top bit survives the subtraction unless that lane is larger.
func (s sketch) nowhereAbove(other sketch) bool {
	return ((other[0]|laneTops)-s[0])&((other[1]|laneTops)-s[1])&laneTops == laneTops
}

func (f *dominanceTable[T]) sketchOf(state []T) (s sketch) {
	for lane := range 8 {
		entry := state[lane*(len(state)-1)/7]
		s[lane/4] |= uint64(min(entry>>(f.shift&63), sketchMost)) << (lane % 4 * 16)
	}
	return s
}

// newDominanceTable returns an empty table. The largest entry to be expected affects only its speed.
func newDominanceTable[T kernel.Time](bytes int64, largest float64) *dominanceTable[T] {
	f := &dominanceTable[T]{shift: int(math.Log2(2+2*largest/sketchMost)) - 1}
	f.room.Store(bytes)
	return f
}

// newPass must be called before each pass, while no thread searches.
func (f *dominanceTable[T]) newPass() {
	f.mark++
	f.first = f.mark
}

// admit reports whether the subtree of a prefix must be searched. The caller must then do so in this pass.
func (f *dominanceTable[T]) admit(set uint64, state []T) bool { return f.dominator(set, state) < 0 }

// number replaces admit while a proof is written. It must be called for every node with children, in preorder, and
// numbers them. A nil state is only counted. If the node is dominated, age is how many nodes have been numbered
// since the one that dominates it.
func (f *dominanceTable[T]) number(set uint64, state []T) (age int64, dominated bool) {
	if state != nil {
		if by := f.dominator(set, state); 0 <= by && by < maxNumbered {
			return int64(f.mark - 1 - by), true
		}
	}
	f.mark = min(f.mark+1, maxNumbered)
	return 0, false
}

// dominator returns the mark of a known state that dominates the given state. If there is none, it returns -1,
// drops the known states that the new state dominates, and stores the new state if there is room.
func (f *dominanceTable[T]) dominator(set uint64, state []T) T {
	shard, own, size := &f.shards[set*0x9E3779B97F4A7C15>>56], f.sketchOf(state), len(state)+1
	shard.Lock()
	defer shard.Unlock()
	stored := shard.sets[set]
	states, sketches := stored.states, stored.sketches
	for len(sketches)*size < len(states) { // a checkpoint has no sketches
		sketches = append(sketches, f.sketchOf(states[len(sketches)*size:][:len(state)]))
		shard.sets[set] = knownStates[T]{states, sketches}
	}
	for k := 0; k < len(sketches); k++ {
		if !sketches[k].nowhereAbove(own) && !own.nowhereAbove(sketches[k]) {
			continue
		}
		known := states[k*size:][:size]
		switch smaller, larger, tied := compareStates(known, state); {
		case !larger && (!tied || known[size-1] >= f.first):
			return known[size-1]
		case !smaller && !larger:
			known[size-1] = f.mark
			return -1
		case !smaller:
			last := len(sketches) - 1
			copy(known, states[last*size:])
			sketches[k] = sketches[last]
			states, sketches, k = states[:last*size], sketches[:last], k-1
			shard.sets[set] = knownStates[T]{states, sketches}
		}
	}
	if len(states)+size > cap(states) {
		if len(sketches) >= maxStates || f.room.Load() <= 0 {
			return -1
		}
		more, before := max(1, len(sketches)/2), bytesOf(states)+bytesOf(sketches)
		states, sketches = slices.Grow(slices.Clip(states), more*size), slices.Grow(slices.Clip(sketches), more)
		f.room.Add(before - bytesOf(states) - bytesOf(sketches) - bytesPerSet)
	}
	if shard.sets == nil {
		shard.sets = map[uint64]knownStates[T]{}
	}
	shard.sets[set] = knownStates[T]{append(append(states, state...), f.mark), append(sketches, own)}
	return -1
}

func bytesOf[E sketch | kernel.Time](list []E) int64 {
	return int64(cap(list)) * int64(unsafe.Sizeof(list[0]))
}

// compareStates reports whether known is smaller than state in some entry, and whether it is larger in some entry.
// If it is larger in none, tied reports whether some entry is equal. No entry may be negative.
func compareStates[T kernel.Time](known, state []T) (smaller, larger, tied bool) {
	// The signs are gathered without a branch, from both ends, where states differ most.
	var below, above T
	known = known[:len(state)]
	for k, mirror := 0, len(state)-1; k <= mirror; k, mirror = k+1, mirror-1 {
		first, last := known[k]-state[k], known[mirror]-state[mirror]
		below, above = below|first|last, above|-first|-last
		if k%4 == 3 && below&above < 0 {
			return true, true, false
		}
	}
	if above < 0 {
		return below < 0, true, false
	}
	for k, time := range state {
		tied = tied || known[k] == time
	}
	return below < 0, false, tied
}
