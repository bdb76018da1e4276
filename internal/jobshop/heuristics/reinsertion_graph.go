package heuristics

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search"
)

// listing is a schedule of a flexible shop: each operation's machine, and all operations in an order that fits the jobs and the machines.
type listing struct {
	machine, order []int32
	value          int64
}

// graph is a listing with its heads and tails. The number after the last operation's stands for none.
type graph struct {
	*choice.Shop
	listing
	nodes []node
	// lines has the operations of each machine.
	lines [][]int32
	// scratch is for reordering, and marked is by operation.
	scratch []int32
	marked  []bool
}

type node struct {
	// end is the head plus the duration, and rest the duration plus the tail. release is set for a job's first
	// operation, and due for its last: the latest due date less the job's own, which acts as a tail.
	end, rest, duration, release, due int64
	// before and after are the neighbours in the job, and ahead and behind those on the machine. place is the index
	// on the machine, and rank the index in the order.
	before, after, ahead, behind, place, rank int32
}

func newGraph(s *choice.Shop) *graph {
	none, latestDue := int32(len(s.Ops)), search.LatestOrigin(s.Costs)
	g := &graph{Shop: s, nodes: make([]node, none+1), lines: make([][]int32, len(s.OnMachine)), marked: make([]bool, none+1)}
	for a, op := range s.Ops {
		n := node{before: int32(a - 1), after: int32(a + 1)}
		if a == s.First[op.Job] {
			n.before, n.release = none, op.Head
		}
		if op.Last {
			n.after, n.due = none, latestDue-s.Costs[op.Job].Origin
		}
		g.nodes[a] = n
	}
	return g
}

func (g *graph) load(l listing) {
	g.machine, g.order = append(g.machine[:0], l.machine...), append(g.order[:0], l.order...)
	for i := range g.lines {
		g.lines[i] = g.lines[i][:0]
	}
	for rank, a := range g.order {
		i := g.machine[a]
		g.lines[i], g.nodes[a].rank, g.nodes[a].duration = append(g.lines[i], a), int32(rank), g.Duration(int(a), int(i))
	}
	for i := range g.lines {
		g.link(int32(i), 0)
	}
	g.time(0, len(g.order)-1)
}

func (g *graph) save(into *listing) {
	into.machine, into.order, into.value = append(into.machine[:0], g.machine...), append(into.order[:0], g.order...), g.value
}

// link renews the neighbours on a machine, from a place on.
func (g *graph) link(machine int32, from int) {
	line, none := g.lines[machine], int32(len(g.order))
	for place := max(from-1, 0); place < len(line); place++ {
		n := &g.nodes[line[place]]
		n.place, n.ahead, n.behind = int32(place), none, none
		if place > 0 {
			n.ahead = line[place-1]
		}
		if place+1 < len(line) {
			n.behind = line[place+1]
		}
	}
}

// time renews the heads from one rank on, the tails up to another, and the value.
func (g *graph) time(first, last int) {
	nodes := g.nodes
	for _, a := range g.order[first:] {
		n := &nodes[a]
		n.end = max(n.release, nodes[n.before].end, nodes[n.ahead].end) + n.duration
	}
	for _, a := range slices.Backward(g.order[:last+1]) {
		n := &nodes[a]
		n.rest = max(n.due, nodes[n.after].rest, nodes[n.behind].rest) + n.duration
	}
	g.value = 0
	for _, next := range g.First[1:] {
		g.value = max(g.value, nodes[next-1].end+nodes[next-1].due)
	}
}

// move takes operation a off its machine, and inserts it at a place on a machine. The move must close no cycle.
func (g *graph) move(a, machine int32, place int, duration int64) {
	n, old := &g.nodes[a], g.machine[a]
	from, rank := int(n.place), int(n.rank)
	g.lines[old] = slices.Delete(g.lines[old], from, from+1)
	g.lines[machine] = slices.Insert(g.lines[machine], place, a)
	g.machine[a], n.duration = machine, duration
	g.link(old, min(from, place))
	if machine != old {
		g.link(machine, place)
	}
	first, last, none := rank, rank, int32(len(g.order))
	if n.ahead != none && int(g.nodes[n.ahead].rank) > rank {
		last = int(g.nodes[n.ahead].rank)
		g.shift(rank, last, 1)
	} else if n.behind != none && int(g.nodes[n.behind].rank) < rank {
		first = int(g.nodes[n.behind].rank)
		g.shift(rank, first, -1)
	}
	g.time(first, last)
}

// shift repairs the order after a move. The operation at one rank goes past that at another, with all between that depend on it.
func (g *graph) shift(from, to, step int) {
	g.scratch = g.scratch[:0]
	put := from
	for rank := from; rank != to+step; rank += step {
		a := g.order[rank]
		n := &g.nodes[a]
		if rank == from || step > 0 && (g.marked[n.before] || g.marked[n.ahead]) || step < 0 && (g.marked[n.after] || g.marked[n.behind]) {
			g.marked[a], g.scratch = true, append(g.scratch, a)
		} else {
			g.order[put], n.rank, put = a, int32(put), put+step
		}
	}
	for _, a := range g.scratch {
		g.order[put], g.nodes[a].rank, g.marked[a], put = a, int32(put), false, put+step
	}
}

// plan has only machines and starts.
func (g *graph) plan() *choice.Plan {
	plan := &choice.Plan{}
	for a, machine := range g.machine {
		plan.Machine, plan.Start = append(plan.Machine, int(machine)), append(plan.Start, g.nodes[a].end-g.nodes[a].duration)
	}
	return plan
}
