package shop

import (
	"fmt"
	"slices"
	"strconv"
)

// noWaitRule is for jobs that start each operation at the end of the one before.
func noWaitRule() rule {
	return rule{
		feature: FeatureNoWait, name: "no-wait jobs", used: func(inst *Instance) bool { return inst.firstNoWait() >= 0 },
		validate: (*Instance).validateNoWait, check: (*checker).noWait, hash: (*Instance).hashJobs,
	}
}

func (inst *Instance) firstNoWait() int {
	return slices.IndexFunc(inst.Jobs, func(job Job) bool { return job.NoWait })
}

func (inst *Instance) validateNoWait() error {
	if j := inst.firstNoWait(); j >= 0 && inst.Levels > 1 {
		return refuseWithLevels("a no-wait job", "job", inst.Jobs[j].Name)
	}
	return nil
}

// hashJobs appends a line for each job: whether it is no-wait, and then its route.
func (inst *Instance) hashJobs(text []byte) []byte {
	for _, job := range inst.Jobs {
		text = strconv.AppendBool(text, job.NoWait)
		text = inst.hashRoute(text, job)
	}
	return text
}

// noWait reports steps that start late. A step that starts too early is reported under RuleRoute.
func (c *checker) noWait() {
	for j, job := range c.inst.Jobs {
		for k := 1; job.NoWait && k < len(job.Operations); k++ {
			before, start := c.times[j][k-1], c.times[j][k].Start
			if start >= before.Leave && start != before.End {
				c.reportStep(RuleNoWait, visit{j, k}, start, fmt.Sprintf("must start when step %d ends at %s", c.step(j, k-1), c.time(before.End)))
			}
		}
	}
}
