package diagnosis

import (
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// neighbour is a problem that a slip in a program turns an instance into. Its jobs are the
// instance's, and its routes the same or shorter.
type neighbour struct {
	// name completes "the makespan ...".
	name string
	// lacks is the rule that the neighbour drops, if dropping it is the only change.
	lacks shop.Rule
	// change edits a copy of the instance. It may leave it as it is, or make it invalid.
	change func(*shop.Instance)
}

// neighbours has the likeliest slips first.
func neighbours() []neighbour {
	return []neighbour{
		{"with unlimited buffers", shop.RuleBuffer, everyBuffer(func(shop.Buffer) shop.Buffer { return shop.Buffer{} })},
		{"with one more place in each buffer", "", everyBuffer(addPlaces(1))},
		{"with one place fewer in each buffer", "", everyBuffer(addPlaces(-1))},
		{"without the no-wait rule", shop.RuleNoWait, everyJobNoWait(false)},
		{"without the setups", shop.RuleSetup, everySetups(func(s *shop.Setups) { *s = shop.Setups{} })},
		{"without the setups before the first jobs", "", everySetups(func(s *shop.Setups) { s.First = nil })},
		{"with each setup read from the job after to the job before", "", everySetups(transpose)},
		{"without the release dates", shop.RuleRelease, everyJob(func(job *shop.Job) { job.Release = 0 })},
		{"without the weights", "", everyJob(func(job *shop.Job) { job.Weight = nil })},
		{"if a job that ends at its due date is tardy", "", advanceDueDates},
		{"without the no-idle rule", shop.RuleNoIdle, everyMachineNoIdle(false)},
		{"if swaps are allowed", "", func(inst *shop.Instance) { inst.NoSwaps = false }},
		{"with blocking", "", func(inst *shop.Instance) {
			everyJobNoWait(false)(inst)
			everyBuffer(func(shop.Buffer) shop.Buffer { return shop.Buffer{Limited: true} })(inst)
		}},
		{"if no job may wait", "", everyJobNoWait(true)},
		{"if no machine may pause", "", func(inst *shop.Instance) { everyMachineNoIdle(inst.Features()&shop.FeatureNoIdle != 0)(inst) }},
		{"if each machine has the buffer of the next", "", shiftBuffers(1)},
		{"if each machine has the buffer of the one before", "", shiftBuffers(-1)},
		{"if each level has machines of its own", shop.RuleLevel, unrollLevels},
		{"without the last level", "", dropLastLevel},
		{"without each job's last operation", "", dropLastStep},
	}
}

// of returns the neighbour of inst, or nil if it has none of this kind.
func (n neighbour) of(inst *shop.Instance) *shop.Instance {
	other := inst.Clone()
	n.change(other)
	if other.Validate() != nil || other.Hash() == inst.Hash() {
		return nil
	}
	return other
}

func everyBuffer(change func(shop.Buffer) shop.Buffer) func(*shop.Instance) {
	return func(inst *shop.Instance) {
		for i, machine := range inst.Machines {
			inst.Machines[i].Buffer = change(machine.Buffer)
		}
	}
}

func addPlaces(places int) func(shop.Buffer) shop.Buffer {
	return func(buffer shop.Buffer) shop.Buffer {
		if buffer.Limited {
			buffer.Places = max(0, buffer.Places+places)
		}
		return buffer
	}
}

func shiftBuffers(by int) func(*shop.Instance) {
	return func(inst *shop.Instance) {
		before := slices.Clone(inst.Machines)
		for i := range inst.Machines {
			inst.Machines[i].Buffer = before[(i+by+len(before))%len(before)].Buffer
		}
	}
}

func everyJob(change func(*shop.Job)) func(*shop.Instance) {
	return func(inst *shop.Instance) {
		for j := range inst.Jobs {
			change(&inst.Jobs[j])
		}
	}
}

func everyJobNoWait(noWait bool) func(*shop.Instance) {
	return everyJob(func(job *shop.Job) { job.NoWait = noWait })
}

func everyMachineNoIdle(noIdle bool) func(*shop.Instance) {
	return func(inst *shop.Instance) {
		for i := range inst.Machines {
			inst.Machines[i].NoIdle = noIdle
		}
	}
}

func everySetups(change func(*shop.Setups)) func(*shop.Instance) {
	return func(inst *shop.Instance) {
		for _, machine := range inst.Machines {
			if machine.Setups != nil {
				change(machine.Setups)
			}
		}
	}
}

func transpose(s *shop.Setups) {
	for a := range s.Between {
		for b := range a {
			s.Between[a][b], s.Between[b][a] = s.Between[b][a], s.Between[a][b]
		}
	}
}

func advanceDueDates(inst *shop.Instance) {
	if inst.Objective == shop.TardyJobs {
		everyJob(func(job *shop.Job) { *job.Due-- })(inst)
	}
}

func unrollLevels(inst *shop.Instance) {
	if inst.Levels == 1 {
		return
	}
	inst.Machines, inst.Levels = slices.Repeat(inst.Machines, inst.Levels), 1
	for i, machine := range inst.Machines {
		inst.Machines[i] = shop.Machine{Name: fmt.Sprint(i), Setups: machine.Setups}
		for _, job := range inst.Jobs {
			job.Operations[i].Machine = i
		}
	}
}

func dropLastLevel(inst *shop.Instance) {
	if inst.Levels == 1 {
		return
	}
	inst.Levels--
	for j, job := range inst.Jobs {
		inst.Jobs[j].Operations = job.Operations[:inst.Levels*len(inst.Machines)]
	}
}

// dropLastStep is for flow shops, where it is a loop that stops one machine early.
func dropLastStep(inst *shop.Instance) {
	if inst.Shop != shop.FlowShop || inst.Levels > 1 {
		return
	}
	inst.Machines = inst.Machines[:len(inst.Machines)-1]
	for j, job := range inst.Jobs {
		inst.Jobs[j].Operations = job.Operations[:len(inst.Machines)]
	}
}
