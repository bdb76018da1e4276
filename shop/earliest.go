package shop

import (
	"cmp"
	"fmt"
	"slices"
)

// Earliest returns the schedule in which every machine takes the jobs in the
// given order, a permutation of the job indices, and every operation starts as
// early as the rules allow. No schedule with that order has a lower objective.
// An order that is no permutation is an error.
//
// In a shop with a choice, the choices are greedy, so other choices may give a lower objective. Each step goes to
// the machine that ends it first, each job to the factory with the least work, and an open shop's operations
// run in the order in which they are listed.
func (inst *Instance) Earliest(order []int) (*Schedule, error) {
	if err := cmp.Or(inst.Supported("the timing of a job order", timedFeatures|ChoiceFeatures), inst.validateOrder(order)); err != nil {
		return nil, err
	}
	if inst.isDistributed() {
		return inst.EarliestInFactories(inst.assignGreedily(order))
	}
	schedule := inst.blankSchedule()
	if inst.Shop == FlowShop {
		schedule.Sequence = slices.Clone(order)
	}
	if inst.hasNoIdle() {
		inst.timeByMachine(order, schedule.Times)
		return schedule, nil
	}
	if inst.hasOptions() {
		schedule.Machines = make([][]int, len(inst.Jobs))
	}
	machines := inst.idleMachines()
	for level := range inst.Levels {
		for _, j := range order {
			job := &inst.Jobs[j]
			if schedule.Machines != nil {
				job = inst.chooseSoonest(j, machines)
				for _, op := range job.Operations {
					schedule.Machines[j] = append(schedule.Machines[j], op.Machine)
				}
			}
			inst.timePass(j, job, level, machines, schedule.Times[j])
		}
	}
	return schedule, nil
}

func (inst *Instance) idleMachines() []machineState {
	machines := make([]machineState, len(inst.Machines))
	for i := range machines {
		machines[i] = machineState{Machine: &inst.Machines[i], last: -1}
	}
	return machines
}

// machineState is the state of a machine after the jobs that have been scheduled so far.
type machineState struct {
	*Machine
	// last is the machine's latest job, or -1, and free is when that job leaves.
	last   int
	free   int64
	buffer departures
}

// readyFor returns when the machine is free and set up for a job.
func (m *machineState) readyFor(job int) int64 { return m.free + m.Setups.Time(m.last, job) }

// timePass sets the times of job j on one level.
func (inst *Instance) timePass(j int, job *Job, level int, machines []machineState, spans []Span) {
	pass := len(job.Operations) / inst.Levels
	first, last, ready := level*pass, (level+1)*pass-1, job.Release
	if first > 0 {
		ready = spans[first-1].End
	} else if job.NoWait {
		ready = noWaitStart(j, job, machines)
	}
	var before *machineState
	for k := first; k <= last; k++ {
		op := job.Operations[k]
		m := &machines[op.Machine]
		if m == before && m.Buffer.Limited && m.Setups.Time(j, j) > 0 {
			m.free = max(m.free, m.buffer.room(m.Buffer.Places)) // it must go into the buffer for the setup
		}
		start := max(ready, m.readyFor(j))
		if before != nil && before.Buffer.Limited {
			before.free = max(before.free, before.buffer.admit(start, before.Buffer.Places))
			spans[k-1].Leave = before.free
		}
		ready, before = start+op.Duration, m
		spans[k], m.last, m.free = Span{Start: start, End: ready, Leave: ready}, j, ready
	}
}

// noWaitStart returns the earliest start at which job j finds each machine ready on arrival. If the job
// returns to a machine, validateReturns has ensured that there is time for the setup between its visits.
func noWaitStart(j int, job *Job, machines []machineState) int64 {
	start, offset := job.Release, int64(0)
	for _, op := range job.Operations {
		start = max(start, machines[op.Machine].readyFor(j)-offset)
		offset += op.Duration
	}
	return start
}

// timeByMachine times a flow shop with no-idle machines, one machine after the other. A forward pass finds
// when a machine could end if it were allowed to pause. On a no-idle machine, a backward pass then delays
// the earlier jobs until no pause is left.
func (inst *Instance) timeByMachine(order []int, times [][]Span) {
	for i := range inst.Machines {
		m := machineState{Machine: &inst.Machines[i], last: -1}
		for _, j := range order {
			ready := inst.Jobs[j].Release
			if i > 0 {
				ready = times[j][i-1].End
			}
			m.last, m.free = j, max(ready, m.readyFor(j))+inst.Jobs[j].Operations[i].Duration
			times[j][i].End = m.free
		}
		for _, j := range slices.Backward(order) {
			end := times[j][i].End
			if m.NoIdle {
				end = m.free
			}
			m.free = end - inst.Jobs[j].Operations[i].Duration
			times[j][i] = Span{Start: m.free, End: end, Leave: end}
		}
	}
}

func (inst *Instance) validateOrder(order []int) error {
	seen := make([]bool, len(inst.Jobs))
	for position, j := range order {
		switch {
		case j < 0 || j >= len(seen):
			return fmt.Errorf("position %d of the order holds job index %d, expected 0 to %d", position+1, j, len(seen)-1)
		case seen[j]:
			return fmt.Errorf("position %d of the order repeats job %q", position+1, inst.Jobs[j].Name)
		}
		seen[j] = true
	}
	if j := slices.Index(seen, false); j >= 0 {
		return fmt.Errorf("the order omits job %q", inst.Jobs[j].Name)
	}
	return nil
}
