package shop

import (
	"fmt"
	"slices"
)

// noIdleRule is for machines that, once started, work without a pause until their last job ends.
func noIdleRule() rule {
	return rule{
		feature: FeatureNoIdle, name: "no-idle machines", used: (*Instance).hasNoIdle,
		validate: (*Instance).validateNoIdle, check: (*checker).noIdle, hash: (*Instance).hashNoIdle,
	}
}

func (inst *Instance) hasNoIdle() bool {
	return slices.ContainsFunc(inst.Machines, func(m Machine) bool { return m.NoIdle })
}

// validateNoIdle refuses the combinations in which a job order may have no schedule at all.
func (inst *Instance) validateNoIdle() error {
	if !inst.hasNoIdle() {
		return nil
	}
	other := ""
	switch {
	case inst.Shop == JobShop:
		other = "in a job shop"
	case inst.Shop == OpenShop:
		other = "in an open shop"
	case inst.isDistributed():
		other = "with several factories"
	case inst.Levels > 1:
		other = "with levels"
	case inst.hasLimitedBuffer():
		other = "with finite buffers"
	case inst.firstNoWait() >= 0:
		other = "with no-wait jobs"
	}
	for _, machine := range inst.Machines {
		switch {
		case machine.NoIdle && other != "":
			return fmt.Errorf("a no-idle machine is not solved %s: see machine %q", other, machine.Name)
		case machine.NoIdle && machine.Setups.Any():
			return fmt.Errorf("a no-idle machine is not solved with setup times of its own: see machine %q", machine.Name)
		}
	}
	return nil
}

// hashNoIdle appends a line for each such machine.
func (inst *Instance) hashNoIdle(text []byte) []byte {
	for i, machine := range inst.Machines {
		if machine.NoIdle {
			text = fmt.Appendf(text, "no_idle %d\n", i)
		}
	}
	return text
}

func (c *checker) noIdle() {
	for i, visits := range c.visits {
		for place := 1; place < len(visits) && c.inst.Machines[i].NoIdle; place++ {
			before, v := visits[place-1], visits[place]
			if end, start := c.span(before).End, c.span(v).Start; start > end {
				c.report(RuleNoIdle, i, end, fmt.Sprintf("the machine pauses from the end of job %s until job %s starts at %s",
					c.job(before.job), c.job(v.job), c.time(start)), before.job, v.job)
			}
		}
	}
}
