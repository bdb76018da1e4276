package disjunctive

import (
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
)

// Part is a neighbourhood of a plan: the operations that may change places.
type Part struct {
	// free is by operation. On each machine, the others keep their order.
	free []bool
	// reach is how many places apart two operations may be, and still change their order.
	reach int
	// closed says that free operations change places only with each other. On each machine
	// they are then neighbours, and within reach.
	closed bool
}

// Window frees the operations from place first to place last of plan.ByTime.
func Window(plan *Plan, first, last int) Part {
	part := Part{free: make([]bool, len(plan.Starts)), closed: true}
	for _, a := range plan.ByTime[first : last+1] {
		part.free[a] = true
	}
	for _, order := range plan.Orders {
		count := 0
		for _, a := range order {
			if part.free[a] {
				count++
			}
		}
		part.reach = max(part.reach, count)
	}
	return part
}

// Jobs lets the operations of some jobs move by up to reach places.
func Jobs(s *jobshop.Shop, jobs []int, reach int) Part {
	part := Part{free: make([]bool, len(s.Ops)), reach: reach}
	for _, j := range jobs {
		for a := s.First[j]; a < s.First[j+1]; a++ {
			part.free[a] = true
		}
	}
	return part
}

// BuildPart states the schedules near a plan that have an objective of at most most. The
// plan itself is one of them, if most allows.
func (m *Model) BuildPart(plan *Plan, part Part, most int64) {
	m.buildRoutes(plan, most)
	for machine, order := range plan.Orders {
		for h := range order {
			m.addSuccessors(plan, part, order[h:])
		}
		m.finishMachine(plan, machine, part.reach)
	}
	m.Guide(plan)
}

// addSuccessors relates the first of some operations to those behind it. It leaves out what
// follows through a wall: an operation that stays behind the first, and that the other one
// stays behind in turn.
func (m *Model) addSuccessors(plan *Plan, part Part, order []int) {
	open := func(h, k int) bool {
		first, second := part.free[order[h]], part.free[order[k]]
		return k-h <= part.reach && (first && second || !part.closed && (first || second))
	}
	// The walls are places: one that follows the first, and one that also follows the start
	// of its job's next operation.
	a, wall, goneWall := order[0], 0, 0
	buffered := m.buffered(a)
	behind := func(wall, k int) bool { return wall > 0 && !open(wall, k) }
	for k := 1; k < len(order); k++ {
		b := order[k]
		if open(0, k) {
			m.addOrder(a, b, k)
			continue
		}
		if !behind(wall, k) {
			m.addSequence(lcg.True, a, b)
			if wall == 0 || part.free[order[wall]] {
				wall = k
			}
		}
		// A job that may move gets to wait for a little longer than it did.
		const leeway = 2
		switch {
		case !buffered || behind(goneWall, k) || m.shop.Ops[a].Job == m.shop.Ops[b].Job:
		case plan.Starts[a+1] > plan.Starts[b] || (part.free[a] || part.free[a+1]) && k < wall+leeway:
			m.addGone(lcg.True, a, b)
		default:
			m.AddEdge(lcg.True, m.start[a+1], m.start[b], 0)
			if goneWall == 0 || part.free[order[goneWall]] {
				goneWall = k
			}
		}
		settled := func(wall int) bool {
			return wall > 0 && (k >= wall+part.reach || part.closed && !part.free[order[wall]])
		}
		if settled(wall) && (!buffered || settled(goneWall)) {
			return
		}
	}
}

// Reverse requires one of the open orders of a part, picked by choose from their number, to be
// the opposite of the plan's. It does nothing if there is none.
func (m *Model) Reverse(choose func(count int) int) {
	var adjacent []lcg.Bool
	for _, p := range m.orders {
		if m.place[p.b] == m.place[p.a]+1 {
			adjacent = append(adjacent, p.is)
		}
	}
	if len(adjacent) > 0 {
		m.Require(adjacent[choose(len(adjacent))].Not().Lit())
	}
}
