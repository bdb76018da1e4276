package dp

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/shop"
)

// waste is a bidirectional bound for a blocking shop: two sweeps that meet in the middle are far cheaper than one.
//
// The waste of the busiest machine is the time in which it is idle or blocked. A blocking schedule run backwards is a
// schedule of the mirrored shop, whose routes are reversed. The first sweep is of that shop, and stops where the waste
// passes a cap. For each set S of the machine's operations, it records the least waste with which S can come first.
// So in the real shop, a state that has S left ends no sooner than the machine's time + the work of S + that waste,
// and the second sweep prunes by this.
type waste struct {
	machine, load int32
	// codes has a code for each operation of the machine, in the shop being swept. That of a set is
	// their exclusive or. Sets with one code share an entry, which only lowers it.
	codes []uint32
	all   uint32
	// least is by the code of a set. It is above the cap where nothing was recorded.
	least     []atomic.Int32
	cap       int32
	recording bool
}

const codeBits = 20

// mirror returns the shop with every route reversed.
func mirror(s *jobshop.Shop) *jobshop.Shop {
	inst := &shop.Instance{Machines: s.Instance.Machines}
	for _, job := range s.Instance.Jobs {
		route := slices.Clone(job.Operations)
		slices.Reverse(route)
		inst.Jobs = append(inst.Jobs, shop.Job{Operations: route})
	}
	return jobshop.New(inst)
}

// mirrored returns the number that an operation has in the mirror of its shop.
func mirrored(s *jobshop.Shop, o int) int { return s.First[s.Ops[o].Job+1] - 1 - s.Ops[o].Step }

func loads(l *layout) []int32 {
	loads := make([]int32, len(l.OnMachine))
	for _, op := range l.ops {
		loads[op.machine] += op.duration
	}
	return loads
}

// newWaste is for the first sweep. The cap is a share of the waste that the limit allows.
func newWaste(l *layout, limit int64, share float64) *waste {
	loads := loads(l)
	w := &waste{load: slices.Max(loads), codes: make([]uint32, len(l.ops)), recording: true}
	w.machine, w.cap = int32(slices.Index(loads, w.load)), int32(share*float64(max(0, limit-int64(w.load))))
	ops, random := l.OnMachine[w.machine], rand.New(rand.NewPCG(0, 0))
	for k, o := range ops {
		w.codes[o] = 1 << k
		if k >= codeBits {
			w.codes[o] = random.Uint32N(1 << codeBits)
		}
		w.all ^= w.codes[o]
	}
	w.least = make([]atomic.Int32, 1<<min(len(ops), codeBits))
	for code := range w.least {
		w.least[code].Store(w.cap + 1)
	}
	return w
}

// turn switches from recording to pruning, once the sweep of the mirrored shop l is done.
func (w *waste) turn(l *layout) {
	codes := make([]uint32, len(w.codes))
	for o, code := range w.codes {
		codes[mirrored(l.Shop, o)] = code
	}
	w.codes, w.recording = codes, false
}

// record notes the waste, end - load, of the operations that have started. end is when the machine would finish if
// it wasted no more time.
func (w *waste) record(unstarted uint32, end int32) {
	for least := &w.least[w.all^unstarted]; w.recording; {
		if old := least.Load(); old <= end-w.load || least.CompareAndSwap(old, end-w.load) {
			return
		}
	}
}

// allows reports whether to keep a state in which the machine can start its remaining work at time.
func (w *waste) allows(unstarted uint32, time, work, limit int32) bool {
	if w.recording {
		return work > 0 && time+work-w.load <= w.cap
	}
	return work == 0 || time+work+w.least[unstarted].Load() <= limit
}
