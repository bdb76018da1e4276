package models

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/shop"
)

// disjunctive is what the pairwise and the waiting model share: a start time for each
// operation, and a binary for the order of two that compete (Manne 1960). Operation a
// takes p[a], and a+1 is its job's next. A group is a set of operations that compete for a machine:
// all of its operations in a job shop, and those of one step in a flow shop.
//
//	start[a]           from the job's head to its deadline less the tail
//	ahead[a][b]        binary: a comes before b; ahead[b][a] stands for 1 - ahead[a][b]
//	waits[a][b]        binary: a comes before b, and a+1 starts only after b does
//	open[g], close[g]  when group g can begin, and when it is through
//	ready[a]           when the setup of a begins; without setups it is start[a]
//	finish[j], makespan
//
// Each M is the least that the bounds of the start times allow.
type disjunctive struct {
	m      *milp.Model
	shop   *jobshop.Shop
	groups [][]int
	// ahead returns the literal ahead[a][b], for any two operations that the method pairs visits.
	ahead func(a, b int) literal

	start, ready, open, close []milp.Var
	rank                      map[int]milp.Var
	// chains is by group, for those with setups.
	chains map[int]*chain
	// finish has a column for each job, or the makespan alone.
	finish []milp.Var
	waits  []wait
}

// literal is a binary or its complement.
type literal struct {
	binary  milp.Var
	negated bool
}

func (l literal) chosen(values []float64) bool { return chosen(values, l.binary) != l.negated }

// times returns coef times the literal, as a term and a constant.
func (l literal) times(coef int64) (milp.Term, int64) {
	if l.negated {
		return milp.Term{Coef: -coef, Var: l.binary}, coef
	}
	return milp.Term{Coef: coef, Var: l.binary}, 0
}

// wait is the binary waits[a][b]. On a blocking machine it would be fixed at 0, so it does not exist.
type wait struct {
	a, b   int
	binary milp.Var
	exists bool
}

// disjunctiveSize counts nonzeros for groups of the given sizes.
func disjunctiveSize(s *jobshop.Shop, groups [][]int) (nonzeros float64) {
	for _, group := range groups {
		perPair := 5.0
		if len(group) > 0 && s.Fills(s.Ops[group[0]].Machine) {
			perPair += 7
		}
		if len(group) > 0 && s.HasSetups(s.Ops[group[0]].Machine) {
			perPair += 5
		}
		nonzeros += perPair * float64(len(group)) * float64(len(group))
	}
	return nonzeros
}

func newDisjunctive(m *milp.Model, s *jobshop.Shop, groups [][]int) disjunctive {
	return disjunctive{m: m, shop: s, groups: groups, rank: map[int]milp.Var{}, chains: map[int]*chain{}}
}

func (f *disjunctive) hasSetups(group []int) bool {
	return f.shop.HasSetups(f.shop.Ops[group[0]].Machine)
}

func (f *disjunctive) build(deadlines []int64) {
	f.addRoutes(deadlines)
	f.addObjective(deadlines)
	f.ready = slices.Clone(f.start)
	for g, group := range f.groups {
		if f.hasSetups(group) {
			f.addSetups(g, group)
		}
		f.addMachine(group)
		f.addBuffer(group)
		f.addLoads(g, group, slices.Max(deadlines))
	}
}

// name names something that belongs to some operations, each by its job and step.
func (f *disjunctive) name(word string, ops ...int) milp.Name {
	var indices []int
	for _, o := range ops {
		indices = append(indices, f.shop.Ops[o].Job, f.shop.Ops[o].Step)
	}
	return milp.N(word, indices...)
}

// addRoutes states start[a+1] >= start[a] + p[a], as an equation for a no-wait job.
func (f *disjunctive) addRoutes(deadlines []int64) {
	for a, op := range f.shop.Ops {
		f.start = append(f.start, f.m.Time(f.name("start", a), f.shop.Release(a), deadlines[op.Job]-op.Tail-op.Duration))
	}
	for a, op := range f.shop.Ops {
		if op.Tied {
			f.m.Equal(f.name("nowait", a), op.Duration, plus(f.start[a+1]), minus(f.start[a]))
		} else if !op.Last {
			f.m.AtLeast(f.name("route", a), op.Duration, plus(f.start[a+1]), minus(f.start[a]))
		}
	}
}

// pairs calls visit for each ordered pair of a group's operations that belong to different jobs.
// If the machine has setups, it also visits the pairs within one job.
func (f *disjunctive) pairs(group []int, visit func(a, b int)) {
	for _, b := range group {
		for _, a := range group {
			if f.shop.Ops[a].Job != f.shop.Ops[b].Job || a != b && f.hasSetups(group) {
				visit(a, b)
			}
		}
	}
}

// implies states later >= earlier + lag - M (1 - condition + the sum of unless).
func (f *disjunctive) implies(name milp.Name, condition literal, earlier, later milp.Var, lag int64, unless ...milp.Var) {
	bigM := max(0, f.m.Columns[earlier].Upper+lag-f.m.Columns[later].Lower)
	term, constant := condition.times(-bigM)
	terms := []milp.Term{plus(later), minus(earlier), term}
	for _, binary := range unless {
		terms = append(terms, milp.Term{Coef: bigM, Var: binary})
	}
	f.m.AtLeast(name, lag-bigM-constant, terms...)
}

// addMachine states
//
//	ready[b] >= start[a] + p[a] - M (1 - ahead[a][b])
func (f *disjunctive) addMachine(group []int) {
	f.pairs(group, func(a, b int) {
		f.implies(f.name("machine", a, b), f.ahead(a, b), f.start[a], f.ready[b], f.shop.Ops[a].Duration)
	})
}

// addBuffer lets b start only when at most B of those ahead of it still wait, for a
// buffer of B places. This is linear, and has one counting row for each operation where
// Zeng and Liu (2018) have one for each subset of B+1 jobs.
//
//	ready[b] >= start[a+1] - M (1 - ahead[a][b] + waits[a][b])
//	waits[a][b] <= ahead[a][b]
//	sum over a of waits[a][b] <= B
func (f *disjunctive) addBuffer(group []int) {
	counts := map[int][]milp.Term{}
	f.pairs(group, func(a, b int) {
		if !f.shop.Ops[a].Waits {
			return
		}
		w := wait{a: a, b: b, exists: f.shop.Places(f.shop.Ops[a].Machine) > 0}
		var unless []milp.Var
		if w.exists {
			w.binary = f.m.Binary(f.name("waits", a, b))
			term, constant := f.ahead(a, b).times(1)
			f.m.AtLeast(f.name("onlyahead", a, b), -constant, term, minus(w.binary))
			unless, counts[b] = append(unless, w.binary), append(counts[b], plus(w.binary))
		}
		f.implies(f.name("gone", a, b), f.ahead(a, b), f.start[a+1], f.ready[b], 0, unless...)
		f.waits = append(f.waits, w)
	})
	for _, b := range group {
		if len(counts[b]) > 0 {
			f.m.AtMost(f.name("buffer", b), int64(f.shop.Places(f.shop.Ops[b].Machine)), counts[b]...)
		}
	}
}

// addLoads gives the relaxation a machine's load, which big-M rows do not: the basic cuts
// of Applegate and Cook (1991). The least head and tail are over the group. On a no-idle machine, close[g] - open[g] is the load.
//
//	start[b] >= open[g] + sum over a of p[a] ahead[a][b],           open[g] >= least head
//	close[g] >= start[a] + p[a] + sum over b of p[b] ahead[a][b],   makespan >= close[g] + least tail
func (f *disjunctive) addLoads(g int, group []int, horizon int64) {
	head, tail := int64(math.MaxInt64), int64(math.MaxInt64)
	var load int64
	for _, a := range group {
		head, tail, load = min(head, f.shop.Release(a)), min(tail, f.shop.Ops[a].Tail), load+f.shop.Ops[a].Duration
	}
	f.open = append(f.open, f.m.Time(milp.N("open", g), head, horizon))
	f.close = append(f.close, f.m.Time(milp.N("close", g), head, horizon-tail))
	if f.shop.Instance.Objective == shop.Makespan {
		f.m.AtLeast(milp.N("tail", g), tail, plus(f.finish[0]), minus(f.close[g]))
	}
	if f.shop.Instance.Machines[f.shop.Ops[group[0]].Machine].NoIdle {
		f.m.Equal(milp.N("noidle", g), load, plus(f.close[g]), minus(f.open[g]))
	}
	for _, own := range group {
		before, after := []milp.Term{plus(f.start[own]), minus(f.open[g])}, []milp.Term{plus(f.close[g]), minus(f.start[own])}
		var least, most int64
		for _, other := range group {
			switch p := f.shop.Ops[other].Duration; {
			case f.shop.Ops[other].Job != f.shop.Ops[own].Job:
				term, constant := f.ahead(other, own).times(-p)
				before, least = append(before, term), least-constant
				term, constant = f.ahead(own, other).times(-p)
				after, most = append(after, term), most-constant
			case other < own:
				least += p
			default:
				most += p
			}
		}
		f.m.AtLeast(f.name("before", own), least, before...)
		f.m.AtLeast(f.name("after", own), most, after...)
	}
}

// addRanks forbids a cyclic order among operations of length zero. Their times would allow one, and then
// no operation would be last and count all the others against the buffer.
//
//	rank[b] >= rank[a] + 1 - M (1 - ahead[a][b])
func (f *disjunctive) addRanks(ops []int) {
	if len(ops) < 3 {
		return
	}
	for k, b := range ops {
		f.rank[b] = f.m.Continuous(f.name("rank", b), 0, int64(len(ops)-1))
		if k > 0 && f.shop.Ops[ops[k-1]].Job == f.shop.Ops[b].Job && !f.hasSetups(ops) {
			f.m.AtLeast(f.name("ranked", ops[k-1], b), 1, plus(f.rank[b]), minus(f.rank[ops[k-1]]))
		}
	}
	f.pairs(ops, func(a, b int) { f.implies(f.name("ranked", a, b), f.ahead(a, b), f.rank[a], f.rank[b], 1) })
}

func (f *disjunctive) isRanked(a int) bool {
	_, ranked := f.rank[a]
	return ranked
}

// point sets all columns, given each group in the order of the schedule.
func (f *disjunctive) point(schedule *shop.Schedule, orders [][]int, values []int64) {
	starts := f.shop.Starts(schedule)
	for a, start := range starts {
		values[f.start[a]] = start
	}
	f.pointObjective(starts, values)
	place := make([]int, len(starts))
	for g, order := range orders {
		for k, a := range order {
			place[a] = k
		}
		last := order[len(order)-1]
		values[f.open[g]], values[f.close[g]] = starts[order[0]], starts[last]+f.shop.Ops[last].Duration
		f.pairs(order, func(a, b int) {
			l := f.ahead(a, b)
			values[l.binary] = indicator(place[a] < place[b] != l.negated)
		})
		if f.hasSetups(order) {
			f.pointSetups(g, order, values)
		}
		for count, a := range slices.DeleteFunc(slices.Clone(order), func(a int) bool { return !f.isRanked(a) }) {
			values[f.rank[a]] = int64(count)
		}
	}
	for _, w := range f.waits {
		if w.exists {
			values[w.binary] = indicator(place[w.a] < place[w.b] && starts[w.a+1] > values[f.ready[w.b]])
		}
	}
}

// free leaves open the order of two operations of the window, and the waits that either is part of.
func (f *disjunctive) free(_ *shop.Schedule, w window, visit func(milp.Var)) {
	has := func(a int) bool { return w.has[f.shop.Ops[a].Job][f.shop.Ops[a].Step] }
	for _, group := range f.groups {
		members := slices.DeleteFunc(slices.Clone(group), func(a int) bool { return !has(a) })
		f.pairs(members, func(a, b int) { visit(f.ahead(a, b).binary) })
	}
	for _, c := range f.chains {
		c.free(visit)
	}
	for _, finish := range f.finish {
		visit(finish) // which may be a binary
	}
	for _, wait := range f.waits {
		if wait.exists && (has(wait.a) || has(wait.a+1) || has(wait.b)) {
			visit(wait.binary)
		}
	}
}

// binaries holds one binary for each unordered pair.
type binaries map[[2]int]milp.Var

// ahead returns the literal for a before b.
func (pairs binaries) ahead(a, b int) literal {
	return literal{binary: pairs[[2]int{min(a, b), max(a, b)}], negated: a > b}
}
