package shop

import (
	"cmp"
	"slices"
)

// FromStarts completes a schedule from starts[j][k], which must have a time for each operation.
// It is for an instance without alternatives or factories, such as that of a Routing.
// Every job leaves its machine as soon as the buffer has room.
//
// If any leave times make these starts feasible, the result passes Check, with one exception: where setups
// or swaps depend on the order of operations of length zero that start together, it may pick the wrong order.
func (inst *Instance) FromStarts(starts [][]int64) *Schedule { return inst.fromStarts(starts, nil) }

// fromStarts is FromStarts with the order of each machine given. If orders is nil, the starts decide.
func (inst *Instance) fromStarts(starts [][]int64, orders [][]visit) *Schedule {
	type stay struct {
		visit
		span    *Span
		movesOn int64
	}
	schedule := inst.blankSchedule()
	stays := make([][]stay, len(inst.Machines))
	for j, job := range inst.Jobs {
		for k, op := range job.Operations {
			span, end := &schedule.Times[j][k], starts[j][k]+op.Duration
			*span = Span{Start: starts[j][k], End: end, Leave: end}
			if k+1 < len(job.Operations) && inst.Machines[op.Machine].Buffer.Limited {
				stays[op.Machine] = append(stays[op.Machine], stay{visit{j, k}, span, starts[j][k+1]})
			}
		}
	}
	position := make([]int, len(inst.Jobs))
	if inst.Shop == FlowShop {
		for at, j := range schedule.JobOrder() {
			position[j] = at
		}
	}
	for i, onMachine := range stays {
		// Of several operations of length zero at one instant, only the last can go on
		// holding the machine, so that is the one that waits longest, or else the later one
		// in a flow shop's order.
		slices.SortFunc(onMachine, func(a, b stay) int {
			return cmp.Or(cmp.Compare(a.span.Start, b.span.Start), cmp.Compare(a.span.End, b.span.End),
				cmp.Compare(a.movesOn, b.movesOn), position[a.job]-position[b.job])
		})
		if orders != nil {
			place := make(map[visit]int, len(orders[i]))
			for at, v := range orders[i] {
				place[v] = at
			}
			slices.SortFunc(onMachine, func(a, b stay) int { return place[a.visit] - place[b.visit] })
		}
		var buffer departures
		for _, s := range onMachine {
			s.span.Leave = max(s.span.End, buffer.admit(s.movesOn, inst.Machines[i].Buffer.Places))
		}
	}
	return schedule
}

// departures holds, in rising order, the latest times at which jobs move on
// from one buffer: as many as the buffer has places.
type departures []int64

// admit takes in a job that moves on at the given time, and returns when it can
// leave its machine: as soon as a place is free, or when it moves on.
func (d *departures) admit(movesOn int64, places int) int64 {
	at, _ := slices.BinarySearch(*d, movesOn+1)
	*d = slices.Insert(*d, at, movesOn)
	if len(*d) <= places {
		return 0
	}
	first := (*d)[0]
	*d = (*d)[1:]
	return first
}

// room returns the time from which a place is free. The buffer must have at least one place.
func (d departures) room(places int) int64 {
	if len(d) < places {
		return 0
	}
	return d[0]
}
