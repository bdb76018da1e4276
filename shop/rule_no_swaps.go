package shop

import (
	"fmt"
	"slices"
	"strings"
)

// noSwapsRule forbids machines without a buffer to hand their jobs on to each other in a circle. In a flow shop
// they never do.
func noSwapsRule() rule {
	return rule{
		feature: FeatureNoSwaps, name: "a ban on swaps", used: (*Instance).bansSwaps, validate: (*Instance).validateNoSwaps, check: (*checker).noSwaps,
		hash: func(inst *Instance, text []byte) []byte {
			if inst.NoSwaps {
				return append(text, "no_swaps\n"...)
			}
			return text
		},
	}
}

func (m Machine) blocks() bool { return m.Buffer == Buffer{Limited: true} }

func (inst *Instance) bansSwaps() bool {
	return inst.NoSwaps && inst.Shop != FlowShop && slices.ContainsFunc(inst.Machines, Machine.blocks)
}

func (inst *Instance) validateNoSwaps() error {
	for _, machine := range inst.Machines {
		if inst.NoSwaps && machine.Buffer.Limited && machine.Buffer.Places > 0 {
			return fmt.Errorf("a ban on swaps is solved only with buffers that are 0 or unlimited: machine %q has %d", machine.Name, machine.Buffer.Places)
		}
	}
	return nil
}

// noSwaps reports the first circle.
func (c *checker) noSwaps() {
	circle := c.circle(slices.Concat(c.visits...))
	if circle == nil {
		return
	}
	var jobs []int
	var moves []string
	for _, v := range circle {
		route := c.inst.Jobs[v.job].Operations
		jobs = append(jobs, v.job)
		moves = append(moves, fmt.Sprintf("%s goes from %q to %q", c.job(v.job), c.inst.Machines[route[v.step].Machine].Name, c.inst.Machines[route[v.step+1].Machine].Name))
	}
	c.report(RuleSwap, c.machineOf(circle[0]), c.span(circle[0]).Leave, "jobs change places in a circle: "+strings.Join(moves, ", "), jobs...)
}

// circle returns a cycle of operations in which each job moves to the machine that the next job leaves at
// that instant, or nil if there is none. It is a depth-first search from the given operations.
func (c *checker) circle(from []visit) []visit {
	var path []visit
	// seen has 1 + the place on the path, or -1 once an operation has led nowhere.
	seen := map[visit]int{}
	var search func(v visit) []visit
	search = func(v visit) []visit {
		if seen[v] != 0 || !c.handsOn(v) {
			if seen[v] > 0 {
				return path[seen[v]-1:]
			}
			return nil
		}
		path = append(path, v)
		seen[v] = len(path)
		next := visit{v.job, v.step + 1}
		ahead := c.visits[c.machineOf(next)][:c.place(next)]
		for k := len(ahead) - 1; k >= 0 && c.span(ahead[k]).Leave == c.span(v).Leave; k-- {
			if ahead[k].job == v.job {
				continue
			}
			if circle := search(ahead[k]); circle != nil {
				return circle
			}
		}
		path, seen[v] = path[:len(path)-1], -1
		return nil
	}
	for _, v := range from {
		if circle := search(v); circle != nil {
			return circle
		}
	}
	return nil
}

// handsOn reports whether an operation is on a blocking machine, and its job goes straight from there to its next step.
func (c *checker) handsOn(v visit) bool {
	return v.step+1 < len(c.times[v.job]) && c.inst.Machines[c.machineOf(v)].blocks() && c.span(v).Leave == c.times[v.job][v.step+1].Start
}
