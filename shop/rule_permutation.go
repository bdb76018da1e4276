package shop

import "fmt"

// permutationRule is the flow shop, in which jobs visit the machines in order, and all machines
// take the jobs in one order. The hash begins with the kind of shop, so the rule adds nothing.
func permutationRule() rule {
	return rule{
		feature: FeatureFlowShop, name: "permutation flow shops", used: func(inst *Instance) bool { return inst.Shop == FlowShop },
		validate: (*Instance).validateFlowRoutes, check: (*checker).permutation,
		hash: func(_ *Instance, text []byte) []byte { return text },
	}
}

func (inst *Instance) validateFlowRoutes() error {
	if inst.Shop != FlowShop {
		return nil
	}
	machines := len(inst.Machines)
	for _, job := range inst.Jobs {
		if steps := int64(machines) * int64(inst.Levels); int64(len(job.Operations)) != steps {
			return fmt.Errorf("job %q has %d operations, expected %d: in a flow shop, one on each machine at each level",
				job.Name, len(job.Operations), steps)
		}
		for k, op := range job.Operations {
			if op.Machine != k%machines {
				return fmt.Errorf("job %q, step %d: machine is %q, expected %q: in a flow shop, jobs visit the machines in order",
					job.Name, k+1, inst.Machines[op.Machine].Name, inst.Machines[k%machines].Name)
			}
		}
	}
	return nil
}

// permutation checks that each job of the sequence follows the one before it on
// every machine. Jobs that overlap are left to the machine rule.
func (c *checker) permutation() {
	sequence := c.jobOrder()
	for position := 1; position < len(sequence); position++ {
		ahead, behind := sequence[position-1], sequence[position]
		if c.machineOf(visit{job: ahead}) != c.machineOf(visit{job: behind}) {
			continue // they are in different factories
		}
		for k, first := range c.times[ahead] {
			if second := c.times[behind][k]; second.Start < first.Leave && second.Leave <= first.Start {
				c.report(RulePermutation, c.machineOf(visit{ahead, k}), second.Start,
					fmt.Sprintf("job %s overtakes job %s", c.job(behind), c.job(ahead)), ahead, behind)
				break
			}
		}
	}
}

func (c *checker) jobOrder() []int {
	if c.sequence == nil {
		return (&Schedule{Times: c.times}).JobOrder()
	}
	return c.sequence
}
