package heuristics

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const reinsertionName = "reinsertion-tabu"

func reinsertionScope() search.Scope {
	return search.Scope{
		Description: "the makespan or the largest tardiness of flexible job shops in which every operation takes time",
		Models:      shop.FeatureJobShop | shop.FeatureOptions | search.Maxima | shop.FeatureReleases,
		Requires: func(inst *shop.Instance) bool {
			for _, job := range inst.Jobs {
				for k := range job.Operations {
					if job.Shortest(k) == 0 {
						return false
					}
				}
			}
			return inst.HasChoice()
		},
	}
}

const (
	// elite is the size of the population, and patience the steps for each operation that a search may go without a gain.
	elite    = 8
	patience = 25
	// shortestBan is in steps. A ban is longer by a random share of the critical path.
	shortestBan = 5
)

// reinsertion is the tabu search of Mastrolilli and Gambardella (2000), inside a small population. A move takes an operation
// of a critical path to the best place on any of its machines, and for a while it may not go back to the machine that it left. A
// search ends when it has not improved for a while. The next starts from a child of two members, which gives some of the jobs
// their machines and their order from one parent, and the others from the other.
type reinsertion struct {
	*graph
	board  *search.Board
	random *rand.Rand
	// until is by operation and option: the step from which it may go there again.
	until            [][]int
	step, improvedAt int
	// own is the best of the search at hand, and best the objective of the best of all.
	own     listing
	best    int64
	members []listing
	path    []int32
	chosen  insertion
}

type insertion struct {
	op, option, place int
	// estimate is the longest path through the operations that it moves, and ties counts the moves that are as good.
	estimate int64
	ties     int
}

func newReinsertion(board *search.Board, settings search.Settings) (search.Engine, error) {
	s := choice.New(board.Instance)
	return search.NewWalks(board, settings, settings.Threads, func(_ context.Context, random *rand.Rand) search.Walk {
		t := &reinsertion{graph: newGraph(s), board: board, random: random}
		for _, op := range s.Ops {
			t.until = append(t.until, make([]int, len(op.Options)))
		}
		return t
	}), nil
}

func (t *reinsertion) Adopt(_ context.Context, incumbent *shop.Schedule, value int64) int64 {
	plan, adopted := t.NewPlan(incumbent), listing{}
	for a, machine := range plan.Machine {
		adopted.machine, adopted.order = append(adopted.machine, int32(machine)), append(adopted.order, int32(plan.ByTime[a]))
	}
	t.best = value
	if t.step > 0 {
		t.admit()
	}
	t.restart(adopted)
	return value
}

func (t *reinsertion) restart(from listing) {
	t.load(from)
	t.save(&t.own)
	t.step += len(t.Ops) + 1000 // past every ban
	t.improvedAt = t.step
}

func (t *reinsertion) Iterate(context.Context) int64 {
	const stepsAtOnce = 50
	for range stepsAtOnce {
		t.advance()
	}
	if objective := max(t.own.value-search.LatestOrigin(t.Costs), 0); objective < t.best {
		t.best = objective
		if objective < t.board.Upper() {
			best := newGraph(t.Shop)
			best.load(t.own)
			t.board.Offer(t.Schedule(best.plan()), reinsertionName)
		}
	}
	if t.step-t.improvedAt > patience*len(t.Ops) {
		t.admit()
		t.restart(t.child())
	}
	return t.best
}

// advance makes the best move that is allowed.
func (t *reinsertion) advance() {
	t.step++
	t.findPath()
	t.chosen = insertion{op: -1, estimate: math.MaxInt64}
	for _, a := range t.path {
		for o := range t.Ops[a].Options {
			t.try(a, o)
		}
	}
	if t.chosen.op < 0 {
		return
	}
	a, op := t.chosen.op, &t.Ops[t.chosen.op]
	t.until[a][op.Option(int(t.machine[a]))] = t.step + shortestBan + t.random.IntN(1+len(t.path)+len(op.Options))
	option := op.Options[t.chosen.option]
	t.move(int32(a), int32(option.Machine), t.chosen.place, option.Duration)
	if t.value < t.own.value {
		t.save(&t.own)
		t.improvedAt = t.step
	}
}

// findPath draws a critical path.
func (t *reinsertion) findPath() {
	a, none, count := int32(0), int32(len(t.order)), 0
	for _, next := range t.First[1:] {
		if n := &t.nodes[next-1]; n.end+n.due == t.value {
			count++
			if t.random.IntN(count) == 0 {
				a = int32(next - 1)
			}
		}
	}
	for t.path = t.path[:0]; a != none; {
		n := &t.nodes[a]
		start := n.end - n.duration
		byJob, byMachine := t.nodes[n.before].end == start, t.nodes[n.ahead].end == start
		t.path = append(t.path, a)
		switch {
		case byMachine && (!byJob || t.random.IntN(2) == 0):
			a = n.ahead
		case byJob:
			a = n.before
		default:
			a = none
		}
	}
}

// around returns an operation's head and tail by its job alone.
func (t *reinsertion) around(n *node) (head, tail int64) {
	return max(n.release, t.nodes[n.before].end), max(n.due, t.nodes[n.after].rest)
}

// try values the insertions of operation a on the machine of its option o. Operations there that end by a's head and
// have a longer tail must precede a, and those that end later and have no longer tail must follow it. No place between
// these two groups closes a cycle, and the best place is among them (Mastrolilli and Gambardella 2000).
func (t *reinsertion) try(a int32, o int) {
	option, n := t.Ops[a].Options[o], &t.nodes[a]
	head, tail := t.around(n)
	line := t.lines[option.Machine]
	if t.until[a][o] > t.step || head+option.Duration+tail > t.chosen.estimate {
		return
	}
	if int32(option.Machine) == t.machine[a] {
		t.tryOwn(a, o)
		return
	}
	early, long := 0, 0
	for _, b := range line {
		other := &t.nodes[b]
		if other.end <= head {
			early++
		}
		if other.rest > tail {
			long++
		}
	}
	for place := min(early, long); place <= max(early, long); place++ {
		from, to := head, tail
		if place > 0 {
			from = max(from, t.nodes[line[place-1]].end)
		}
		if place < len(line) {
			to = max(to, t.nodes[line[place]].rest)
		}
		t.consider(a, o, place, from+option.Duration+to)
		if early >= long {
			break
		}
	}
}

// tryOwn moves an operation along its machine, with new heads or tails for those that it passes.
func (t *reinsertion) tryOwn(a int32, o int) {
	n, line := &t.nodes[a], t.lines[t.machine[a]]
	head, tail := t.around(n)
	time, longest := t.nodes[n.ahead].end, int64(0)
	for place := int(n.place) + 1; place < len(line) && t.nodes[line[place]].rest > tail; place++ {
		other := &t.nodes[line[place]]
		from, to := t.around(other)
		time = max(time, from) + other.duration
		longest = max(longest, time+to)
		t.consider(a, o, place, max(longest, max(head, time)+n.duration+max(tail, t.nodes[other.behind].rest)))
	}
	time, longest = t.nodes[n.behind].rest, 0
	for place := int(n.place) - 1; place >= 0 && t.nodes[line[place]].end > head; place-- {
		other := &t.nodes[line[place]]
		from, to := t.around(other)
		time = max(time, to) + other.duration
		longest = max(longest, time+from)
		t.consider(a, o, place, max(longest, max(tail, time)+n.duration+max(head, t.nodes[other.ahead].end)))
	}
}

func (t *reinsertion) consider(a int32, option, place int, estimate int64) {
	c := &t.chosen
	switch {
	case estimate > c.estimate:
	case estimate < c.estimate:
		*c = insertion{int(a), option, place, estimate, 1}
	default:
		c.ties++
		if t.random.IntN(c.ties) == 0 {
			c.op, c.option, c.place = int(a), option, place
		}
	}
}

// admit puts the best of the last search into the population: in place of a member that is near it, or of the worst.
func (t *reinsertion) admit() {
	own := listing{slices.Clone(t.own.machine), slices.Clone(t.own.order), t.own.value}
	out := slices.IndexFunc(t.members, func(member listing) bool { return distance(member, own) < len(t.Ops)/10 })
	if out < 0 && len(t.members) < elite {
		t.members = append(t.members, own)
		return
	}
	if out < 0 {
		worst := slices.MaxFunc(t.members, func(a, b listing) int { return cmp.Compare(a.value, b.value) }).value
		out = slices.IndexFunc(t.members, func(member listing) bool { return member.value == worst })
	}
	if own.value <= t.members[out].value {
		t.members[out] = own
	}
}

// distance counts the operations that differ in their machine, or in the one ahead of them there.
func distance(x, y listing) (count int) {
	ahead := func(l listing) []int32 {
		last, result := map[int32]int32{}, make([]int32, len(l.order))
		for _, a := range l.order {
			result[a], last[l.machine[a]] = last[l.machine[a]], a+1
		}
		return result
	}
	first, second := ahead(x), ahead(y)
	for a := range first {
		if x.machine[a] != y.machine[a] || first[a] != second[a] {
			count++
		}
	}
	return count
}

// child crosses two members. Until the population is full, the second parent is random.
func (t *reinsertion) child() listing {
	two := t.random.Perm(len(t.members))
	mother, father := t.members[two[0]], t.randomListing()
	if len(t.members) >= elite {
		father = t.members[two[1]]
	}
	fromFather := make([]bool, len(t.Costs))
	for j := range fromFather {
		fromFather[j] = t.random.IntN(2) == 0
	}
	child, next := listing{machine: slices.Clone(mother.machine), order: slices.Clone(t.byStart(mother))}, 0
	fathers := slices.DeleteFunc(t.byStart(father), func(a int32) bool { return !fromFather[t.Ops[a].Job] })
	for rank, a := range child.order {
		if fromFather[t.Ops[a].Job] {
			b := fathers[next]
			child.order[rank], child.machine[b], next = b, father.machine[b], next+1
		}
	}
	return child
}

// byStart loads a listing, and returns its operations in the order of time.
func (t *reinsertion) byStart(l listing) []int32 {
	t.load(l)
	middle := func(a int32) int64 { return t.nodes[a].end - t.nodes[a].rest }
	return slices.SortedFunc(slices.Values(l.order), func(a, b int32) int { return cmp.Compare(middle(a), middle(b)) })
}

// randomListing gives each operation the faster of two machines.
func (t *reinsertion) randomListing() (l listing) {
	for _, op := range t.Ops {
		first, second := op.Options[t.random.IntN(len(op.Options))], op.Options[t.random.IntN(len(op.Options))]
		if second.Duration < first.Duration {
			first = second
		}
		l.machine, l.order = append(l.machine, int32(first.Machine)), append(l.order, int32(op.Job))
	}
	t.random.Shuffle(len(l.order), func(a, b int) { l.order[a], l.order[b] = l.order[b], l.order[a] })
	next := slices.Clone(t.First)
	for rank, j := range l.order {
		l.order[rank] = int32(next[j])
		next[j]++
	}
	return l
}
