package dp

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/capacity"
	"github.com/shopgap/shopgap/shop"
)

// flowTime is the space of a shop with unlimited buffers, for a sum of linear costs such as the flow time. Its steps are those of Giffler
// and Thompson (1960), which make all active schedules, and its ranks are bounds from capacity prices.
//
// The times of a state are the fields below, then the earliest next start of each job, and then that
// on each machine. Those with nothing left to start have 0.
type flowTime struct {
	*layout
	prices *capacity.Prices
	costs  []shop.Cost
	// rate is the sum of all jobs' weights.
	rate int32
	// nexts is by job, and arrival by machine.
	nexts   []int
	arrival []int32
	child   state
}

const (
	costAt  = iota // the sum of the finished jobs' costs
	endedAt        // the sum of their weights
	readyAt
)

func coversFlowTime(s *jobshop.Shop) bool {
	horizon, rate := s.Horizon, int64(1)
	for _, cost := range s.Instance.Costs() {
		horizon, rate = max(horizon, s.Horizon-cost.Origin), rate+max(cost.Rate, 1)
	}
	return horizon < mostTime/rate
}

func flowTimes(l *layout) int { return readyAt + len(l.fields) + len(l.OnMachine) }

func newFlowTime(l *layout, prices *capacity.Prices) *flowTime {
	f := &flowTime{l, prices, l.Instance.Costs(), 0, make([]int, len(l.fields)), make([]int32, len(l.OnMachine)), make(state, l.timesAt+flowTimes(l))}
	for _, cost := range f.costs {
		f.rate += int32(cost.Rate)
	}
	return f
}

// dominates holds if cost(a) + W × delay <= cost(b), where W is the weight of the unfinished jobs, and delay is the
// most by which a time of a exceeds that of b, or 0. Any completion of b, shifted by that delay, completes a. The
// shift costs each unfinished job at most its weight times the delay.
func (f *flowTime) dominates(a, b []int32) bool {
	saved, unfinished := b[costAt]-a[costAt], f.rate-a[endedAt]
	for k := readyAt; k < len(a) && saved >= 0; k++ {
		if unfinished*(a[k]-b[k]) > saved {
			return false
		}
	}
	return saved >= 0
}

func (f *flowTime) expand(from state, limit int32, to *worker) {
	ready := from[f.timesAt+readyAt:]
	first, end := none, int32(mostTime)
	for j := range f.nexts {
		f.nexts[j] = f.next(from, j)
		if f.nexts[j] == f.First[j] {
			ready[j] = max(ready[j], int32(f.Instance.Jobs[j].Release)) // the first state has only zeros
		}
		if o := f.nexts[j]; o < f.First[j+1] && ready[j]+f.ops[o].duration < end {
			first, end = o, ready[j]+f.ops[o].duration
		}
	}
	// Branch on the operations of first's machine that can start before first can end. Ahead of any other, first
	// would fit without delaying it, so the schedule would not be active.
	for j, o := range f.nexts {
		if o < f.First[j+1] && (o == first || f.ops[o].machine == f.ops[first].machine && ready[j] < end) {
			f.nexts[j]++
			if bound := f.start(from, &f.ops[o]); bound <= int64(limit) {
				f.child[rankAt] = int32(bound)
				to.add(f.child, 1, int32(j))
			}
			f.nexts[j]--
		}
	}
}

// start makes the child in which an operation starts as soon as it can, and returns its bound.
func (f *flowTime) start(from state, op *operation) int64 {
	copy(f.child, from)
	f.advance(f.child, op.job)
	times := f.child[f.timesAt:]
	ready, free := times[readyAt:][:len(f.nexts)], times[readyAt+len(f.nexts):]
	ready[op.job] += op.duration
	free[op.machine] = ready[op.job]
	if op.last {
		cost := f.costs[op.job]
		times[costAt], times[endedAt], ready[op.job] = times[costAt]+int32(cost.At(int64(ready[op.job]))), times[endedAt]+int32(cost.Rate), 0
	}
	for i := range f.arrival {
		f.arrival[i] = mostTime
	}
	var priced int64
	for j, next := range f.nexts {
		if next == f.First[j+1] {
			continue
		}
		ready[j] = max(ready[j], free[f.ops[next].machine])
		time, least := ready[j], f.prices.From(next, int64(ready[j]))
		for o := next; o < f.First[j+1]; o++ {
			machine := f.ops[o].machine
			if free[machine] > time {
				time = free[machine]
				least = max(least, f.prices.From(o, int64(time)))
			}
			f.arrival[machine] = min(f.arrival[machine], time)
			time += f.ops[o].duration
		}
		priced += least
	}
	clear(free)
	for i, arrival := range f.arrival {
		if arrival < mostTime {
			free[i], priced = arrival, priced-f.prices.After(i, int64(arrival))
		}
	}
	return int64(times[costAt]) + f.prices.Bound(priced)
}

func (f *flowTime) replay(jobs []int32) (started []int) {
	nexts := slices.Clone(f.First)
	for _, j := range jobs {
		started = append(started, nexts[j])
		nexts[j]++
	}
	return started
}
