package shop

import (
	"cmp"
	"fmt"
	"slices"
)

// factoriesRule is the distributed flow shop: identical copies of the machines, of which a job visits one.
func factoriesRule() rule {
	return rule{
		feature: FeatureFactories, name: "several factories", used: (*Instance).isDistributed,
		validate: (*Instance).validateFactories, check: func(*checker) {},
		hash: func(inst *Instance, text []byte) []byte {
			if inst.isDistributed() {
				return fmt.Appendf(text, "factories %d\n", inst.Factories)
			}
			return text
		},
	}
}

func (inst *Instance) isDistributed() bool { return inst.Factories > 1 }

func (inst *Instance) validateFactories() error {
	switch most := MaxOperations / len(inst.Machines); {
	case inst.Factories < 0 || inst.Factories > most:
		return fmt.Errorf("factories is %d, expected 1 to %d", inst.Factories, most)
	case !inst.isDistributed():
	case inst.Shop != FlowShop:
		return fmt.Errorf("%d factories are solved only for a permutation flow shop", inst.Factories)
	case inst.Levels > 1:
		return fmt.Errorf("%d factories are not solved with levels", inst.Factories)
	}
	return nil
}

// chosenFactories checks that each job is in a factory.
func (c *checker) chosenFactories(factories []int) {
	if len(factories) != len(c.inst.Jobs) {
		c.report(RuleComplete, -1, 0, fmt.Sprintf("the schedule chooses factories for %d jobs, expected %d", len(factories), len(c.inst.Jobs)))
		return
	}
	for j, f := range factories {
		if f < 0 || f >= c.inst.Factories {
			c.report(RuleChoice, -1, 0, fmt.Sprintf("job %s is in factory %d, expected 1 to %d", c.job(j), f+1, c.inst.Factories), j)
		}
	}
}

// EarliestInFactories is Earliest for a flow shop in which factory f takes the jobs orders[f]. Each job must be
// listed once. Factories that have no order stay empty.
func (inst *Instance) EarliestInFactories(orders [][]int) (*Schedule, error) {
	if most := max(inst.Factories, 1); inst.Shop != FlowShop || len(orders) > most {
		return nil, fmt.Errorf("there are orders for %d factories, expected a flow shop with at least as many", len(orders))
	}
	sequence := slices.Concat(orders...)
	if !inst.isDistributed() {
		return inst.Earliest(sequence)
	}
	if err := cmp.Or(inst.Supported("the timing of job orders", timedFeatures|ChoiceFeatures), inst.validateOrder(sequence)); err != nil {
		return nil, err
	}
	schedule := inst.blankSchedule()
	schedule.Sequence, schedule.Factories = sequence, make([]int, len(inst.Jobs))
	for f, order := range orders {
		machines := inst.idleMachines()
		for _, j := range order {
			schedule.Factories[j] = f
			inst.timePass(j, &inst.Jobs[j], 0, machines, schedule.Times[j])
		}
	}
	return schedule, nil
}

// FactoryOrders returns the jobs of each factory, in order, in a schedule of a flow shop that passes Check.
func (inst *Instance) FactoryOrders(schedule *Schedule) [][]int {
	sequence := schedule.Sequence
	if sequence == nil {
		sequence = schedule.JobOrder()
	}
	if !inst.isDistributed() {
		return [][]int{sequence}
	}
	orders := make([][]int, inst.Factories)
	for _, j := range sequence {
		orders[schedule.Factories[j]] = append(orders[schedule.Factories[j]], j)
	}
	return orders
}

// assignGreedily gives each job in turn to the factory that has the least work so far.
func (inst *Instance) assignGreedily(order []int) [][]int {
	orders := make([][]int, min(inst.Factories, len(order)))
	var loads timeHeap
	for f := range orders {
		loads.add(timed{op: f})
	}
	for _, j := range order {
		least := loads.take()
		for _, op := range inst.Jobs[j].Operations {
			least.time += op.Duration
		}
		orders[least.op] = append(orders[least.op], j)
		loads.add(least)
	}
	return orders
}
