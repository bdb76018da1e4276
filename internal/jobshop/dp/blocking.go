package dp

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
)

// blocking is the space of a makespan shop with no buffers and no duration of zero.
//
// A job between two operations holds the machine of the first, so the key says who is on each
// machine. A step moves a job to a free machine, or rotates jobs that wait for each other's. Steps
// are taken in the order of time. A state has a time for each machine, before which no job can
// enter it, nor its present job leave.
type blocking struct {
	*layout
	// weights has each machine's part in a rank, and last that of the latest machine.
	weights []int32
	// waste is nil in a beam, and then all codes are 0.
	waste *waste
	codes []uint32
	// byTail has each machine's operations, by rising tail.
	byTail [][]int

	// nexts has each job's next operation in the state at hand, and open those of the unfinished jobs.
	nexts []int
	open  []int32
	// By machine: the operation that its job starts next or none, the work that is left, and the least tail of that work.
	awaits, work, tail []int32
	// unstarted is the code of the operations that have not started.
	unstarted uint32
	child     state
	moved     []int32
}

func coversBlocking(s *jobshop.Shop) bool {
	return s.Work*int64(mostWeight*(len(s.OnMachine)+1)) < mostTime && !slices.ContainsFunc(s.Ops, func(op jobshop.Op) bool {
		buffer := s.Instance.Machines[op.Machine].Buffer
		return op.Duration == 0 || op.Tied || !op.Last && (!buffer.Limited || buffer.Places > 0)
	})
}

const mostWeight = 16

func newBlocking(l *layout, weights []int32, w *waste) *blocking {
	m := len(l.OnMachine)
	b := &blocking{
		layout: l, weights: weights, waste: w, codes: make([]uint32, len(l.ops)), nexts: slices.Clone(l.First[1:]),
		awaits: make([]int32, m), work: make([]int32, m), tail: make([]int32, m), child: make(state, l.timesAt+m),
	}
	if w != nil {
		b.codes = w.codes
	}
	for _, ops := range l.OnMachine {
		b.byTail = append(b.byTail, slices.SortedFunc(slices.Values(ops), func(x, y int) int { return cmp.Compare(l.ops[x].tail, l.ops[y].tail) }))
	}
	return b
}

// dominates holds if no machine's time is later in first than in second. With one key, the same jobs hold the same
// machines, so any steps that complete second can be taken from first, and no later.
func (b *blocking) dominates(first, second []int32) bool {
	for i, time := range first {
		if time > second[i] {
			return false
		}
	}
	return true
}

// decode makes a state the one at hand. It goes by the difference from the last, which is small in a beam.
func (b *blocking) decode(from state) {
	for i := range b.awaits {
		b.awaits[i] = none
	}
	b.open = b.open[:0]
	for j, old := range b.nexts {
		next := b.next(from, j)
		for o := min(old, next); o < max(old, next); o++ {
			op := &b.ops[o]
			b.work[op.machine] += op.duration * int32(cmp.Compare(old, next))
			b.unstarted ^= b.codes[o]
		}
		b.nexts[j] = next
		if next == b.First[j+1] {
			continue
		}
		b.open = append(b.open, int32(next))
		if !b.ops[next].first {
			b.awaits[b.ops[next-1].machine] = int32(next)
		}
	}
	for i, ops := range b.byTail {
		for _, o := range ops {
			if op := &b.ops[o]; o >= b.nexts[op.job] {
				b.tail[i] = op.tail
				break
			}
		}
	}
}

func (b *blocking) expand(from state, limit int32, to *worker) {
	b.decode(from)
	for _, o := range b.open {
		if b.gather(o) && b.move(from, limit) {
			to.add(b.child, len(b.moved), b.ops[o].job)
		}
	}
}

// gather lists in moved the operations that start if this one does, and reports whether it can.
// Of those in a rotation, only the first takes the step.
func (b *blocking) gather(o int32) bool {
	b.moved = append(b.moved[:0], o)
	next := b.awaits[b.ops[o].machine]
	if next == none || b.ops[o].first {
		return next == none
	}
	for ; next > o && len(b.moved) < len(b.awaits); next = b.awaits[b.ops[next].machine] {
		b.moved = append(b.moved, next)
	}
	return next == o
}

// move makes the child in which the moved operations start, and reports whether it can end within the limit.
func (b *blocking) move(from state, limit int32) bool {
	var start int32
	before, times := from[b.timesAt:], b.child[b.timesAt:]
	for _, o := range b.moved {
		start = max(start, before[b.ops[o].machine])
		if !b.ops[o].first {
			start = max(start, before[b.ops[o-1].machine])
		}
	}
	for i, time := range before {
		times[i] = max(time, start)
	}
	copy(b.child, from[:b.timesAt])
	b.occupy()
	unstarted, fits := b.unstarted, true
	for _, o := range b.moved {
		op := &b.ops[o]
		times[op.machine] = start + op.duration
		fits = fits && start+op.duration+op.tail <= limit
		b.advance(b.child, op.job)
		if b.waste != nil && op.machine == b.waste.machine {
			unstarted ^= b.codes[o]
			b.waste.record(unstarted, times[op.machine]+b.work[op.machine])
		}
	}
	fits = fits && b.assess(times, limit) && (b.waste == nil || b.waste.allows(unstarted, times[b.waste.machine], b.work[b.waste.machine], limit))
	b.vacate()
	return fits
}

// occupy changes awaits and work to those after the move, and vacate changes them back.
func (b *blocking) occupy() {
	for _, o := range b.moved {
		if !b.ops[o].first {
			b.awaits[b.ops[o-1].machine] = none
		}
	}
	for _, o := range b.moved {
		op := &b.ops[o]
		b.work[op.machine] -= op.duration
		if !op.last {
			b.awaits[op.machine] = o + 1
		}
	}
}

func (b *blocking) vacate() {
	for _, o := range b.moved {
		op := &b.ops[o]
		b.work[op.machine] += op.duration
		b.awaits[op.machine] = none
	}
	for _, o := range b.moved {
		if !b.ops[o].first {
			b.awaits[b.ops[o-1].machine] = o
		}
	}
}

// assess holds each job back until its next machine can take it, ranks the child, and reports
// whether each machine can still do its work within the limit.
func (b *blocking) assess(times []int32, limit int32) bool {
	for changed := true; changed; {
		changed = false
		for i, next := range b.awaits {
			if next != none && times[b.ops[next].machine] > times[i] {
				times[i], changed = times[b.ops[next].machine], true
			}
		}
	}
	var rank, latest, left int32
	for i, work := range b.work {
		end := times[i] + work
		if work > 0 && end+b.tail[i] > limit {
			return false
		}
		rank, latest, left = rank+b.weights[i]*end, max(latest, end), left|work
	}
	b.child[rankAt] = rank + b.weights[len(b.work)]*latest
	if left == 0 {
		b.child[rankAt] = latest
	}
	return true
}

func (b *blocking) replay(jobs []int32) (started []int) {
	at := make(state, len(b.child))
	for _, j := range jobs {
		b.decode(at)
		b.gather(int32(b.next(at, int(j))))
		for _, o := range b.moved {
			started = append(started, int(o))
			b.advance(at, b.ops[o].job)
		}
	}
	return started
}
