package shop

import (
	"fmt"
	"slices"
)

// Routing is a schedule with its choices written into the instance: the machines, the factories, and the order of
// an open shop's operations. Code that knows only fixed routes can draw or measure it.
type Routing struct {
	// Instance has none of ChoiceFeatures. It lists the machines of each factory in turn.
	Instance *Instance
	Schedule *Schedule
	// steps[j][k] is the original's step that has become step k. It is nil if they are the same.
	steps [][]int
}

// Step returns the index in the original job j of the routing's step k. The two differ only in an open shop.
func (r Routing) Step(j, k int) int {
	if r.steps == nil {
		return k
	}
	return r.steps[j][k]
}

// Route returns the routing of a schedule that has all its times and valid choices. An instance without
// a choice is returned as it is. Any other becomes a job shop, which shares memory with inst.
func (inst *Instance) Route(schedule *Schedule) Routing {
	if !inst.HasChoice() {
		return Routing{Instance: inst, Schedule: schedule}
	}
	routed := *inst
	routed.Shop, routed.Factories, routed.Jobs = JobShop, 0, slices.Clone(inst.Jobs)
	r := Routing{Instance: &routed, Schedule: &Schedule{Times: schedule.Times}}
	if inst.isDistributed() {
		routed.Machines, routed.NoSwaps = nil, false
		for f := range inst.Factories {
			for _, machine := range inst.Machines {
				machine.Name = fmt.Sprintf("F%d %s", f+1, machine.Name)
				routed.Machines = append(routed.Machines, machine)
			}
		}
	}
	for j, job := range inst.Jobs {
		route := slices.Clone(job.Operations)
		for k := range route {
			if inst.isDistributed() {
				route[k].Machine += schedule.Factories[j] * len(inst.Machines)
			} else if inst.Shop == JobShop {
				route[k], _ = job.On(k, schedule.Machines[j][k])
			}
		}
		routed.Jobs[j].Operations, routed.Jobs[j].Alternatives = route, nil
	}
	if inst.Shop == OpenShop {
		r.sortSteps(inst)
	}
	return r
}

// sortSteps puts each job's operations in the order of time.
func (r *Routing) sortSteps(open *Instance) {
	times := r.Schedule.Times
	r.Schedule = open.blankSchedule()
	for j, spans := range times {
		steps := sortedIndices(spans, compareSpans)
		for k, step := range steps {
			r.Instance.Jobs[j].Operations[k], r.Schedule.Times[j][k] = open.Jobs[j].Operations[step], spans[step]
		}
		r.steps = append(r.steps, steps)
	}
}

// HasChoice reports whether inst has any of ChoiceFeatures.
func (inst *Instance) HasChoice() bool {
	return inst.Shop == OpenShop || inst.isDistributed() || inst.hasOptions()
}

// route checks a schedule's choices. If they are valid, the checker goes on with the routing in place of the instance.
func (c *checker) route(schedule *Schedule) {
	inst := c.inst
	if inst.hasOptions() {
		c.chosenMachines(schedule.Machines)
	}
	if inst.isDistributed() {
		c.chosenFactories(schedule.Factories)
	}
	if len(c.found) > 0 {
		return
	}
	c.routing = inst.Route(schedule)
	c.inst, c.times = c.routing.Instance, c.routing.Schedule.Times
	if inst.isDistributed() {
		c.inst.Shop, c.sequence = FlowShop, slices.Concat(inst.FactoryOrders(schedule)...)
	}
}
