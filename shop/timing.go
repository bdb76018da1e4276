package shop

import (
	"container/heap"
	"slices"
)

// timing finds the earliest start times that keep given machine orders. Besides routes and orders there is
// the buffer rule: on a machine with b places, the setup of an operation begins only when at most b of the
// jobs ahead of it have yet to start their next operation.
//
// Raising starts until no rule is broken would creep around a cycle of waits, for a number
// of rounds that grows with the durations. So each start keeps the cause of its last rise,
// and leap jumps to the times that these causes alone imply. That is strategy iteration: no
// set of causes comes twice, whatever the durations are.
type timing struct {
	inst *Instance
	// Operations are numbered job by job, from first[j].
	first  []int
	visits []visit
	orders [][]int
	start  []int64
	causes []cause
}

// cause is the constraint that last raised the start of an operation o:
//
//	start[o] >= min over a in after of start[a] + lag
//
// It holds in every schedule with these orders. A start has a cause only by having risen, and never exceeds
// what its cause demands. So every cycle of causes has a positive length and is a deadlock, whereas a swap,
// whose length is zero, never forms one.
type cause struct {
	rule  Rule
	after []int
	lag   int64
}

// timed is an operation with a time.
type timed struct {
	op   int
	time int64
}

// timeHeap is a binary heap with the earliest time on top.
type timeHeap []timed

func (s timeHeap) Len() int           { return len(s) }
func (s timeHeap) Less(a, b int) bool { return s[a].time < s[b].time }
func (s timeHeap) Swap(a, b int)      { s[a], s[b] = s[b], s[a] }

// Push and Pop only complete heap.Interface: add and take do without boxing.
func (*timeHeap) Push(any) {}
func (*timeHeap) Pop() any { return nil }

func (s *timeHeap) add(t timed) {
	*s = append(*s, t)
	heap.Fix(s, len(*s)-1)
}

func (s *timeHeap) take() timed {
	heap.Pop(s) // moves the soonest to the end
	last := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return last
}

func newTiming(inst *Instance, orders [][]visit) *timing {
	t := &timing{inst: inst, orders: make([][]int, len(orders))}
	for j, job := range inst.Jobs {
		t.first = append(t.first, len(t.visits))
		for k := range job.Operations {
			t.visits = append(t.visits, visit{j, k})
		}
	}
	t.first = append(t.first, len(t.visits))
	for i, order := range orders {
		for _, v := range order {
			t.orders[i] = append(t.orders[i], t.first[v.job]+v.step)
		}
	}
	t.start, t.causes = make([]int64, len(t.visits)), make([]cause, len(t.visits))
	for j, job := range inst.Jobs {
		t.start[t.first[j]] = job.Release
	}
	for i, order := range orders {
		if len(order) > 0 {
			first := t.orders[i][0]
			t.start[first] = max(t.start[first], inst.Machines[i].Setups.Time(-1, order[0].job))
		}
	}
	return t
}

func (t *timing) operation(o int) Operation {
	return t.inst.Jobs[t.visits[o].job].Operations[t.visits[o].step]
}

func (t *timing) last(o int) bool { return o+1 == t.first[t.visits[o].job+1] }

// settle finds the start times, or returns operations of which each waits for the next,
// and the last for the first.
func (t *timing) settle() (cycle []int) {
	turns := t.turns()
	for t.sweep(turns) {
		if stuck := t.leap(); stuck >= 0 {
			return t.cycleFrom(stuck)
		}
	}
	return nil
}

// turns lists each machine once for each of its operations, so that an operation comes after the
// one before it in its job. One sweep then carries a delay through the whole schedule. Orders
// that contradict the routes allow no such list, and what is left of them goes at the end.
func (t *timing) turns() []int {
	turns := make([]int, 0, len(t.start))
	next, done := make([]int, len(t.orders)), make([]bool, len(t.start))
	var stack []int
	for i := range t.orders {
		stack = append(stack, i)
		for len(stack) > 0 {
			i := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if next[i] == len(t.orders[i]) {
				continue
			}
			o := t.orders[i][next[i]]
			if t.visits[o].step > 0 && !done[o-1] {
				continue
			}
			next[i]++
			done[o], turns, stack = true, append(turns, i), append(stack, i)
			if !t.last(o) {
				stack = append(stack, t.operation(o+1).Machine) // first, since a job that moves on frees a place
			}
		}
	}
	for i, order := range t.orders {
		turns = append(turns, slices.Repeat([]int{i}, len(order)-next[i])...)
	}
	return turns
}

// sweep raises the starts to what the rules demand, and reports whether any rose.
func (t *timing) sweep(turns []int) (raised bool) {
	next, movers := make([]int, len(t.orders)), make([]timeHeap, len(t.orders))
	for _, i := range turns {
		o := t.orders[i][next[i]]
		before := t.start[o]
		if t.visits[o].step > 0 {
			t.follow(o, RuleRoute, o-1, t.operation(o-1).Duration)
		}
		if next[i] > 0 {
			ahead := t.orders[i][next[i]-1]
			setup := t.inst.Machines[i].Setups.Time(t.visits[ahead].job, t.visits[o].job)
			t.follow(o, RuleMachine, ahead, t.operation(ahead).Duration+setup)
			if buffer := t.inst.Machines[i].Buffer; buffer.Limited {
				t.awaitRoom(o, ahead, &movers[i], buffer.Places, setup)
			}
		}
		if t.inst.Jobs[t.visits[o].job].NoWait && !t.last(o) {
			t.follow(o, RuleNoWait, o+1, -t.operation(o).Duration)
		}
		next[i]++
		raised = raised || t.start[o] > before
	}
	return raised
}

// follow enforces start[o] >= start[other] + lag.
func (t *timing) follow(o int, rule Rule, other int, lag int64) {
	if start := t.start[other] + lag; start > t.start[o] {
		t.start[o], t.causes[o] = start, cause{rule, append(t.causes[o].after[:0], other), lag}
	}
}

// awaitRoom applies the buffer rule to o, which follows ahead on its machine. movers keeps the
// next operations of the places+1 jobs before o that move on last.
func (t *timing) awaitRoom(o, ahead int, movers *timeHeap, places int, setup int64) {
	if !t.last(ahead) {
		movers.add(timed{ahead + 1, t.start[ahead+1]})
		if len(*movers)-1 > places {
			movers.take()
		}
	}
	if len(*movers) <= places || (*movers)[0].time+setup <= t.start[o] {
		return
	}
	after := t.causes[o].after[:0]
	for _, mover := range *movers {
		after = append(after, mover.op)
	}
	t.start[o], t.causes[o] = (*movers)[0].time+setup, cause{RuleBuffer, after, setup}
}

// leap raises every start to what the causes imply. That is a shortest path from the starts
// that have no cause, by Dijkstra's method on the amounts by which they rise. It returns an
// operation that no path reaches, and that can therefore never start, or -1.
func (t *timing) leap() (stuck int) {
	waiting := make([][]int, len(t.start))
	var queue timeHeap
	for o, c := range t.causes {
		if len(c.after) == 0 {
			queue.add(timed{op: o})
		}
		for _, other := range c.after {
			waiting[other] = append(waiting[other], o)
		}
	}
	done := make([]bool, len(t.start))
	for len(queue) > 0 {
		rise := queue.take()
		if done[rise.op] {
			continue
		}
		done[rise.op] = true
		t.start[rise.op] += rise.time
		for _, o := range waiting[rise.op] {
			if !done[o] {
				queue.add(timed{o, t.start[rise.op] + t.causes[o].lag - t.start[o]})
			}
		}
	}
	return slices.Index(done, false)
}

// cycleFrom follows the causes of a stuck operation, which are all stuck too.
func (t *timing) cycleFrom(o int) []int {
	var path []int
	seen := make([]bool, len(t.start))
	for ; !seen[o]; o = t.causes[o].after[0] {
		seen[o], path = true, append(path, o)
	}
	return path[slices.Index(path, o):]
}
