package shop

import (
	"fmt"
	"slices"
)

// optionsRule is the flexible shop, in which an operation runs on one of several machines.
func optionsRule() rule {
	return rule{
		feature: FeatureOptions, name: "a choice of machines", used: (*Instance).hasOptions,
		validate: (*Instance).validateOptions, check: func(*checker) {}, hash: (*Instance).hashOptions,
	}
}

// Options returns the ways to do step k: Operations[k], and then its alternatives. The caller must not change them.
func (job *Job) Options(k int) []Operation {
	if k >= len(job.Alternatives) || len(job.Alternatives[k]) == 0 {
		return job.Operations[k : k+1 : k+1]
	}
	return slices.Concat(job.Operations[k:k+1], job.Alternatives[k])
}

// On returns step k as it runs on a machine. If that machine cannot do the step, it returns Operations[k] and false.
func (job *Job) On(k, machine int) (Operation, bool) {
	for _, op := range job.Options(k) {
		if op.Machine == machine {
			return op, true
		}
	}
	return job.Operations[k], false
}

// Shortest returns the least duration of step k.
func (job *Job) Shortest(k int) int64 {
	shortest := job.Operations[k].Duration
	for _, op := range job.Options(k) {
		shortest = min(shortest, op.Duration)
	}
	return shortest
}

func (inst *Instance) hasOptions() bool {
	return slices.ContainsFunc(inst.Jobs, func(job Job) bool {
		return slices.ContainsFunc(job.Alternatives, func(others []Operation) bool { return len(others) > 0 })
	})
}

func (inst *Instance) validateOptions() error {
	for _, job := range inst.Jobs {
		if job.Alternatives != nil && len(job.Alternatives) != len(job.Operations) {
			return fmt.Errorf("job %q has alternatives for %d operations, expected %d", job.Name, len(job.Alternatives), len(job.Operations))
		}
		for k, others := range job.Alternatives {
			if len(others) > 0 && inst.Shop != JobShop {
				return fmt.Errorf("job %q, step %d: a choice of machines is solved only in a job shop, which a hybrid flow shop is too", job.Name, k+1)
			}
			seen := map[int]bool{job.Operations[k].Machine: true}
			for _, op := range others {
				if seen[op.Machine] {
					return fmt.Errorf("job %q, step %d: machine %q is among its options twice", job.Name, k+1, inst.Machines[op.Machine].Name)
				}
				seen[op.Machine] = true
			}
		}
	}
	return nil
}

// hashOptions appends a line for each operation with alternatives.
func (inst *Instance) hashOptions(text []byte) []byte {
	for j, job := range inst.Jobs {
		for k, others := range job.Alternatives {
			if len(others) > 0 {
				text = inst.hashRoute(fmt.Appendf(text, "options %d %d", j, k), Job{Operations: others})
			}
		}
	}
	return text
}

// chosenMachines checks that each operation is on one of its machines.
func (c *checker) chosenMachines(machines [][]int) {
	if len(machines) != len(c.inst.Jobs) {
		c.report(RuleComplete, -1, 0, fmt.Sprintf("the schedule chooses machines for %d jobs, expected %d", len(machines), len(c.inst.Jobs)))
		return
	}
	for j, job := range c.inst.Jobs {
		if len(machines[j]) != len(job.Operations) {
			c.report(RuleComplete, -1, 0, fmt.Sprintf("job %s has machines for %d operations, expected %d", c.job(j), len(machines[j]), len(job.Operations)), j)
			continue
		}
		for k, i := range machines[j] {
			if i < 0 || i >= len(c.inst.Machines) {
				c.report(RuleChoice, -1, 0, fmt.Sprintf("step %d of job %s is on machine index %d, expected 0 to %d", k+1, c.job(j), i, len(c.inst.Machines)-1), j)
			} else if _, can := job.On(k, i); !can {
				c.report(RuleChoice, -1, 0, fmt.Sprintf("step %d of job %s cannot run on machine %q", k+1, c.job(j), c.inst.Machines[i].Name), j)
			}
		}
	}
}

// chooseSoonest returns a copy of job j in which each step is on the machine that would end it first.
func (inst *Instance) chooseSoonest(j int, machines []machineState) *Job {
	job := inst.Jobs[j]
	job.Operations = make([]Operation, len(job.Operations))
	ready := job.Release
	for k := range job.Operations {
		var soonest int64
		for o, op := range inst.Jobs[j].Options(k) {
			if end := max(ready, machines[op.Machine].readyFor(j)) + op.Duration; o == 0 || end < soonest {
				job.Operations[k], soonest = op, end
			}
		}
		ready = soonest
	}
	return &job
}
