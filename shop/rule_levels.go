package shop

import "fmt"

// levelsRule is the re-entrant flow shop, in which a machine finishes one level for all jobs
// before it starts the next.
func levelsRule() rule {
	return rule{
		feature: FeatureLevels, name: "levels", used: func(inst *Instance) bool { return inst.Levels > 1 },
		validate: (*Instance).validateLevels, check: (*checker).levels,
		hash: func(inst *Instance, text []byte) []byte { return fmt.Appendf(text, " %d\n", inst.Levels) },
	}
}

func (inst *Instance) validateLevels() error {
	switch {
	case inst.Levels < 1 || inst.Levels > MaxOperations:
		return fmt.Errorf("levels is %d, expected 1 to %d", inst.Levels, MaxOperations)
	case inst.Levels > 1 && inst.Shop != FlowShop:
		return fmt.Errorf("%s shop has no levels, found %d; let its routes repeat machines instead", map[Kind]string{JobShop: "a job", OpenShop: "an open"}[inst.Shop], inst.Levels)
	}
	return nil
}

func refuseWithLevels(rule, owner, name string) error {
	return fmt.Errorf("a re-entrant flow shop with %s is not solved, because level-by-level order can deadlock: see %s %q", rule, owner, name)
}

func (c *checker) levels() {
	machines := len(c.inst.Machines)
	for k := machines; k < len(c.times[0]); k++ {
		last := 0
		for j, spans := range c.times {
			if spans[k-machines].Leave > c.times[last][k-machines].Leave {
				last = j
			}
		}
		for j, spans := range c.times {
			if done := c.times[last][k-machines].Leave; spans[k].Start < done {
				c.report(RuleLevel, k%machines, spans[k].Start, fmt.Sprintf("job %s starts level %d before job %s leaves level %d at %s",
					c.job(j), k/machines+1, c.job(last), k/machines, c.time(done)), last, j)
			}
		}
	}
}
