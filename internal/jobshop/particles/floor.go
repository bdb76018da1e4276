// Package particles schedules large job shops with small buffers by a population of randomised
// dispatch simulations. All run side by side in simulated time, and every few events the most
// promising replace the others, as in a particle filter or a beam search.
package particles

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
)

const (
	none  = -1
	never = math.MaxInt32
	// meanDuration is what the durations are scaled to. The simulations only choose the machines'
	// orders, and those are timed exactly afterwards.
	meanDuration = 50
)

// model is the shop as a simulation sees it. It does not change, so threads share it.
type model struct {
	ops []operation
	// places is by machine, and never for a buffer that cannot fill.
	places []int32
	tuning *tuning
}

type operation struct {
	machine, duration int32
	// from and next are the machines of the job's neighbouring operations, or none.
	from, next int32
	// rest is the job's work from here on, and relief is how much its fourth power falls with this operation.
	rest   float32
	relief float64
}

// floor is one particle: the state of the shop floor in one simulation. Its slices are parts of a population's.
type floor struct {
	*totals
	machines []machine
	// jobs links the lists of waiting operations.
	jobs []link
}

type totals struct {
	// rests is the sum of the fourth powers of the jobs' work that has not started.
	rests float64
	// left counts the jobs that have not ended, and entered those of them that have begun.
	left, entered, now int32
}

type machine struct {
	// holder is the job on the machine, or none. If it has no end, it blocks the machine.
	holder int32
	// end is when the holder's work ends, or when an idle machine looks for work again, or never.
	end int32
	// stored counts the jobs in the buffer. Only one that can fill is kept track of.
	stored int32
	// queue and outside are the first of the jobs that wait for the machine, inside the shop and yet to enter it.
	queue, outside int32
	// demand counts the jobs in the shop that come here next, and demandWork is their work here.
	demand, demandWork int32
	// load is the work that has not started.
	load int32
}

// link is a job's operation at hand, and the next job in the same list.
type link struct{ op, next int32 }

func (m *machine) blocked() bool { return m.holder != none && m.end == never }

func newModel(s *jobshop.Shop, t *tuning) *model {
	m := &model{tuning: t}
	scale := meanDuration * float64(len(s.Ops)) / float64(max(s.Work, 1))
	for a, op := range s.Ops {
		o := operation{machine: int32(op.Machine), duration: max(1, int32(scale*float64(op.Duration)+0.5)), from: none, next: none}
		if op.Step > 0 {
			o.from = int32(s.Ops[a-1].Machine)
		}
		if !op.Last {
			o.next = int32(s.Ops[a+1].Machine)
		}
		m.ops = append(m.ops, o)
	}
	var rest float64
	for a := range slices.Backward(m.ops) {
		o := &m.ops[a]
		if o.next == none {
			rest = 0
		}
		o.relief = math.Pow(rest+float64(o.duration), 4) - math.Pow(rest, 4)
		rest += float64(o.duration)
		o.rest = float32(rest)
	}
	for i := range s.OnMachine {
		m.places = append(m.places, never)
		if s.Fills(i) {
			m.places[i] = int32(s.Places(i))
		}
	}
	return m
}

// empty sets a floor to time 0, where each machine is about to look for work.
func (m *model) empty(f floor) {
	*f.totals = totals{left: int32(len(f.jobs))}
	for i := range f.machines {
		f.machines[i] = machine{holder: none, queue: none, outside: none}
	}
	job := int32(0)
	for a, op := range m.ops {
		at := &f.machines[op.machine]
		at.load += op.duration
		f.rests += op.relief
		if op.from == none {
			f.jobs[job], at.outside = link{int32(a), at.outside}, job
			job++
		}
	}
}

func (f floor) copyFrom(other floor) {
	*f.totals = *other.totals
	copy(f.machines, other.machines)
	copy(f.jobs, other.jobs)
}

// cost estimates the time that is left, up to a constant. It counts the work that remains, with
// more weight on the busiest machines and the longest jobs, and the signs of a coming jam.
func (m *model) cost(f floor) float32 {
	t := m.tuning
	var load, peak, jam float64
	for i := range f.machines {
		at := &f.machines[i]
		var running float64
		switch {
		case at.holder == none:
			jam += t.idle
		case at.end == never:
			jam += t.blocked
		default:
			running = float64(at.end - f.now)
		}
		rest := float64(at.load) + t.running*running
		demand, work := float64(at.demand), (running+float64(at.demandWork))/meanDuration
		load += rest
		peak += rest * rest * rest * rest
		jam += t.stored*float64(at.stored) + demand*(t.demand*demand+t.entered) + work*(t.work*work+t.supply)
	}
	machines := float64(len(f.machines))
	return float32(load + meanDuration*jam + t.peak*machines*math.Sqrt(math.Sqrt(max(0, peak+t.longJobs*f.rests)/machines)))
}
