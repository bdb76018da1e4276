package disjunctive

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
)

// bottlenecks marks the machines whose load is within a tenth of the largest, and more than twice
// any job's length. Even where jobs block, the load of such a machine says much about the makespan.
func bottlenecks(s *jobshop.Shop) []bool {
	loads, marks := make([]int64, len(s.OnMachine)), make([]bool, len(s.OnMachine))
	var longest int64
	for _, op := range s.Ops {
		loads[op.Machine] += op.Duration
		longest = max(longest, s.Length(op.Job))
	}
	largest := slices.Max(loads)
	for machine, load := range loads {
		marks[machine] = load >= largest-largest/10 && load > 2*longest
	}
	return marks
}

// tight is a boolean that holds if the makespan is at most some slack above a machine's least.
type tight struct {
	machine int
	slack   int64
	is      lcg.Bool
}

// limitBlocking ties the time that jobs block a machine to the makespan. A blocked machine does no work, so
//
//	least head + load + least tail + all the time that it is blocked <= makespan
//
// If the makespan is at most some slack above the first three terms, no job blocks the machine for longer than that
// slack. There is a boolean for each of a series of slacks, which grow by a third, up to the longest duration.
func (m *Model) limitBlocking(machine int, most int64) {
	least, longest := m.leastMakespan(machine)
	for slack := int64(0); slack < longest && least+slack < most; slack += 1 + max(slack/3, longest/100) {
		is := m.NewBool(0)
		m.tights = append(m.tights, tight{machine, slack, is})
		m.Prefer(is.Not())
		m.AddEdge(is.Not(), m.zero, m.Objective, least+slack+1)
		m.limitWaits(is, machine, slack)
	}
}

// capBlocking is limitBlocking for a makespan that is fixed.
func (m *Model) capBlocking(machine int, most int64) {
	if least, longest := m.leastMakespan(machine); most-least < 2*longest {
		m.limitWaits(lcg.True, machine, max(0, most-least))
	}
}

// leastMakespan returns a machine's least head, load and least tail together, and its longest duration.
func (m *Model) leastMakespan(machine int) (least, longest int64) {
	var load int64
	head, tail := int64(math.MaxInt64), int64(math.MaxInt64)
	for _, a := range m.shop.OnMachine[machine] {
		op := &m.shop.Ops[a]
		load, longest, head, tail = load+op.Duration, max(longest, op.Duration), min(head, op.Head), min(tail, op.Tail)
	}
	return head + load + tail, longest
}

func (m *Model) limitWaits(condition lcg.Bool, machine int, slack int64) {
	for _, a := range m.shop.OnMachine[machine] {
		if m.blocks(a) {
			m.AddEdge(condition, m.start[a+1], m.start[a], -m.shop.Ops[a].Duration-slack)
		}
	}
}
