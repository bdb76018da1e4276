package jobshop

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
)

// Dispatcher simulates a shop without no-wait jobs or setups from event to event. A job that ends
// an operation goes on to its next machine if that takes it, or else into the buffer if
// there is room, or else blocks its machine. Jobs that wait for each other in a circle
// all move at once, so the simulation never deadlocks.
type Dispatcher struct {
	shop     *Shop
	starts   []int64
	state    []opState
	machines []machineState
	now      int64
	strict   bool
	// left counts the operations that have not started, and room the jobs that may yet enter.
	left, room int
	// seen and circle belong to the search for a swap.
	seen   []int
	circle []int
	// releases has the dates after time 0, in order.
	releases []int64
}

type opState uint8

const (
	ahead opState = iota // its job has not ended the operation before
	ready
	started
)

const idle = -1

type machineState struct {
	order []int // from the first operation that has not started
	// holder is the operation on the machine, or idle. It blocks once it has ended.
	holder  int
	blocked bool
	buffer  []int // ended operations, kept only if the buffer can fill
}

// NewDispatcher returns a dispatcher for one goroutine.
func NewDispatcher(s *Shop) *Dispatcher {
	machines := len(s.OnMachine)
	d := &Dispatcher{shop: s, starts: make([]int64, len(s.Ops)), state: make([]opState, len(s.Ops)),
		machines: make([]machineState, machines), seen: make([]int, machines)}
	for _, job := range s.Instance.Jobs {
		if job.Release > 0 {
			d.releases = append(d.releases, job.Release)
		}
	}
	slices.Sort(d.releases)
	return d
}

// Rule says how machines pick from their orders.
type Rule struct {
	// A free machine takes the first ready operation of its order. If Strict, it waits for the
	// very next one instead, unless the whole shop would then stand still.
	Strict bool
	// Crowd is the most jobs that may be in the shop at once, or 0 for no limit. Where buffers
	// are small, a crowded shop jams.
	Crowd int
}

// Run returns start times, which are valid until the next call, or nil if ctx ends. Jobs
// that are not in the orders stay out, with start times of 0.
func (d *Dispatcher) Run(ctx context.Context, orders [][]int, rule Rule) []int64 {
	clear(d.starts)
	clear(d.state)
	d.now, d.left, d.strict, d.room = 0, 0, rule.Strict, cmp.Or(rule.Crowd, math.MaxInt)
	for i, order := range orders {
		d.machines[i] = machineState{order: order, holder: idle, buffer: d.machines[i].buffer[:0]}
		d.left += len(order)
		for _, o := range order {
			if d.shop.Ops[o].Step == 0 {
				d.state[o] = ready
			}
		}
	}
	for d.left > 0 {
		if ctx.Err() != nil {
			return nil
		}
		if !d.move() && !d.swap() && !d.tick() {
			d.strict = false
			_ = d.startOne() || d.swap()
			d.strict = rule.Strict
		}
	}
	return d.starts
}

// tick ends the operations that end next, or waits for a release. It reports false if there is neither.
func (d *Dispatcher) tick() bool {
	end := func(m *machineState) int64 {
		if m.holder == idle || m.blocked {
			return math.MaxInt64
		}
		return d.starts[m.holder] + d.shop.Ops[m.holder].Duration
	}
	next := int64(math.MaxInt64)
	for i := range d.machines {
		next = min(next, end(&d.machines[i]))
	}
	if k := sort.Search(len(d.releases), func(k int) bool { return d.releases[k] > d.now }); k < len(d.releases) {
		next = min(next, d.releases[k])
	}
	if next == math.MaxInt64 {
		return false
	}
	d.now = next
	for i := range d.machines {
		if m := &d.machines[i]; end(m) == next {
			op := d.shop.Ops[m.holder]
			if op.Last {
				d.room++
			} else {
				d.state[m.holder+1] = ready
			}
			m.blocked = op.Waits
			if !m.blocked {
				m.holder = idle
			}
			d.unblock(i)
		}
	}
	return true
}

// unblock moves a blocked job into the buffer if there is room.
func (d *Dispatcher) unblock(machine int) {
	if m := &d.machines[machine]; m.blocked && len(m.buffer) < d.shop.Places(machine) {
		m.buffer, m.holder, m.blocked = append(m.buffer, m.holder), idle, false
	}
}

func (d *Dispatcher) move() (moved bool) {
	for i := range d.machines {
		moved = d.startOn(i) || moved
	}
	return moved
}

func (d *Dispatcher) startOne() bool {
	for i := range d.machines {
		if d.startOn(i) {
			return true
		}
	}
	return false
}

func (d *Dispatcher) startOn(machine int) bool {
	m := &d.machines[machine]
	if m.holder != idle {
		return false
	}
	for _, o := range m.order {
		if d.state[o] == ready && (d.shop.Ops[o].Step > 0 || d.room > 0 && d.shop.Release(o) <= d.now) {
			d.release(o)
			d.start(o)
			return true
		}
		if d.strict {
			break
		}
	}
	return false
}

// release frees the place where the job of o has waited.
func (d *Dispatcher) release(o int) {
	if d.shop.Ops[o].Step == 0 || !d.shop.Ops[o-1].Waits {
		return
	}
	machine := d.shop.Ops[o-1].Machine
	if m := &d.machines[machine]; m.holder == o-1 {
		m.holder, m.blocked = idle, false
	} else {
		at := slices.Index(m.buffer, o-1)
		m.buffer = slices.Delete(m.buffer, at, at+1)
		d.unblock(machine)
	}
}

func (d *Dispatcher) start(o int) {
	m := &d.machines[d.shop.Ops[o].Machine]
	d.starts[o], d.state[o], m.holder = d.now, started, o
	if d.shop.Ops[o].Step == 0 {
		d.room--
	}
	d.left--
	for len(m.order) > 0 && d.state[m.order[0]] == started {
		m.order = m.order[1:]
	}
}

// swap moves one circle of jobs, each from a blocked machine or its buffer to the next
// such machine, and reports whether there was one.
func (d *Dispatcher) swap() bool {
	clear(d.seen)
	d.circle = d.circle[:0]
	for i := range d.machines {
		if d.machines[i].blocked && d.seen[i] == 0 && d.findCircle(i) {
			for _, o := range d.circle {
				d.release(o)
			}
			for _, o := range d.circle {
				d.start(o)
			}
			return true
		}
	}
	return false
}

// findCircle is a depth-first search from a blocked machine. A machine on the path is
// seen as 1 + its place in the circle, and one that led nowhere as -1.
func (d *Dispatcher) findCircle(machine int) bool {
	m := &d.machines[machine]
	d.seen[machine] = len(d.circle) + 1
	for k := -1; k < len(m.buffer); k++ {
		next := m.holder + 1
		if k >= 0 {
			next = m.buffer[k] + 1
		}
		to := d.shop.Ops[next].Machine
		if target := &d.machines[to]; !target.blocked || d.seen[to] < 0 || d.strict && target.order[0] != next {
			continue
		}
		d.circle = append(d.circle, next)
		if place := d.seen[to]; place > 0 {
			d.circle = append(d.circle[:0], d.circle[place-1:]...)
			return true
		}
		if d.findCircle(to) {
			return true
		}
		d.circle = d.circle[:len(d.circle)-1]
	}
	d.seen[machine] = -1
	return false
}
