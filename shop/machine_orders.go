package shop

import (
	"cmp"
	"fmt"
	"slices"
)

// MachineOrders returns the jobs that each machine takes, in order, in a schedule that passes Check. A job is
// listed once for each of its visits. Operations of length zero at one instant come in an order that obeys the
// setups and any ban on swaps. The machines are those of the schedule's Routing.
func (inst *Instance) MachineOrders(schedule *Schedule) [][]int {
	c := checker{inst: inst, times: schedule.Times, sequence: schedule.Sequence}
	if inst.HasChoice() {
		c.route(schedule)
	}
	c.sortVisits()
	orders := make([][]int, len(c.visits))
	for i, visits := range c.visits {
		for _, v := range visits {
			orders[i] = append(orders[i], v.job)
		}
	}
	return orders
}

// EarliestOnMachines returns the schedule in which machine i takes the jobs in the order
// orders[i], and every operation starts as early as the rules allow. A job is listed once
// for each of its visits. If no schedule keeps these orders, the violations say why.
func (inst *Instance) EarliestOnMachines(orders [][]int) (*Schedule, []Violation) {
	c := checker{inst: inst}
	if err := inst.Supported("the timing of machine orders", timedFeatures); err != nil {
		c.report(RuleComplete, -1, 0, err.Error())
		return nil, c.found
	}
	visits := c.machineOrders(orders)
	if len(c.found) == 0 && inst.Shop == FlowShop {
		c.onePermutation(orders)
	}
	if len(c.found) > 0 {
		return nil, c.found
	}
	if inst.Shop == FlowShop {
		schedule, _ := inst.Earliest(orders[0][:len(inst.Jobs)]) // onePermutation has checked it
		return schedule, nil
	}
	t := newTiming(inst, visits)
	if cycle := t.settle(); cycle != nil {
		return nil, []Violation{t.explain(cycle)}
	}
	starts := make([][]int64, len(inst.Jobs))
	for j := range starts {
		starts[j] = t.start[t.first[j]:t.first[j+1]]
	}
	if !inst.hasSetups() && !inst.bansSwaps() {
		return inst.FromStarts(starts), nil
	}
	// Whether jobs swap depends on the orders alone, so a violation here rules out all other times too.
	schedule := inst.fromStarts(starts, visits)
	if violations := inst.Check(schedule); len(violations) > 0 {
		return nil, violations
	}
	return schedule, nil
}

// machineOrders finds the operation that each entry of the orders stands for.
func (c *checker) machineOrders(orders [][]int) [][]visit {
	if len(orders) != len(c.inst.Machines) {
		c.report(RuleComplete, -1, 0, fmt.Sprintf("there are orders for %d machines, expected %d", len(orders), len(c.inst.Machines)))
		return nil
	}
	byJob := c.inst.visitsByMachine()
	visits := make([][]visit, len(orders))
	for i, order := range orders {
		if !c.sameJobs(i, order, byJob[i]) {
			continue
		}
		visits[i] = make([]visit, len(order))
		for k, position := range sortedIndices(order, cmp.Compare) {
			visits[i][position] = byJob[i][k]
		}
	}
	return visits
}

// sameJobs checks that the order of machine i lists each job as often as it comes there.
func (c *checker) sameJobs(i int, order []int, visits []visit) bool {
	type count struct{ listed, visits int }
	counts := make(map[int]count, len(visits))
	for _, v := range visits {
		counts[v.job] = count{0, counts[v.job].visits + 1}
	}
	for _, j := range order {
		counts[j] = count{counts[j].listed + 1, counts[j].visits}
	}
	var wrong []int
	for j, n := range counts {
		if n.listed != n.visits {
			wrong = append(wrong, j)
		}
	}
	slices.Sort(wrong)
	for _, j := range wrong {
		subject := fmt.Sprintf("the order of machine %q", c.inst.Machines[i].Name)
		switch n := counts[j]; {
		case j < 0 || j >= len(c.inst.Jobs):
			c.report(RuleComplete, -1, 0, fmt.Sprintf("%s holds job index %d, expected 0 to %d", subject, j, len(c.inst.Jobs)-1))
		case n.listed == 0:
			c.report(RuleComplete, -1, 0, fmt.Sprintf("%s omits job %s", subject, c.job(j)), j)
		case n.visits == 0:
			c.report(RuleComplete, -1, 0, fmt.Sprintf("%s holds job %s, which never goes there", subject, c.job(j)), j)
		default:
			c.report(RuleComplete, -1, 0, fmt.Sprintf("%s holds job %s %s, expected %s", subject, c.job(j), often(n.listed), often(n.visits)), j)
		}
	}
	return len(wrong) == 0
}

func often(count int) string {
	switch count {
	case 1:
		return "once"
	case 2:
		return "twice"
	}
	return fmt.Sprintf("%d times", count)
}

// onePermutation checks that complete orders repeat one permutation, on every machine and at every level.
func (c *checker) onePermutation(orders [][]int) {
	jobs := len(c.inst.Jobs)
	seen := make([]bool, jobs)
	for _, j := range orders[0][:jobs] {
		if seen[j] {
			c.report(RuleLevel, -1, 0, fmt.Sprintf("machine %q takes job %s again before it has finished level 1", c.inst.Machines[0].Name, c.job(j)), j)
			return
		}
		seen[j] = true
	}
	for i, order := range orders {
		for position, j := range order {
			if due := orders[0][position%jobs]; j != due {
				c.report(RulePermutation, -1, 0, fmt.Sprintf(
					"a flow shop keeps one order, but machine %q takes job %s at position %d, where machine %q has job %s at position %d",
					c.inst.Machines[i].Name, c.job(j), position+1, c.inst.Machines[0].Name, c.job(due), position%jobs+1), j, due)
				break
			}
		}
	}
}
