package lcg

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/shopgap/shopgap/internal/dev/shoptest" // seeds the property tests
)

// problem is a random model, with a plain statement of each constraint.
type problem struct {
	*Solver
	ints  []Var
	bools []Bool
	rules []func(value []int64) bool // value is by view
	// points holds every assignment within the first domains.
	points [][]int64
}

func satisfies(value []int64, l Lit) bool { return value[l.Var] >= l.Bound }

func (p *problem) extend(v Var) {
	var points [][]int64
	for _, point := range p.points {
		for x := p.Lower(v); x <= p.Upper(v); x++ {
			points = append(points, append(slices.Clone(point), x, -x))
		}
	}
	p.points = points
}

func newProblem() *problem { return &problem{Solver: New(), points: [][]int64{{1, -1}}} }

func (p *problem) newInt(lower, upper int64) Var {
	p.ints = append(p.ints, p.NewInt(lower, upper))
	p.extend(p.ints[len(p.ints)-1])
	return p.ints[len(p.ints)-1]
}

func (p *problem) newBool() Bool {
	b := p.NewBool(0)
	p.bools = append(p.bools, b, b.Not())
	p.extend(Var(b))
	return b
}

// require drops the points that break a rule.
func (p *problem) require(rule func([]int64) bool) {
	p.rules, p.points = append(p.rules, rule), slices.DeleteFunc(p.points, func(value []int64) bool { return !rule(value) })
}

func (p *problem) edge(condition Bool, from, to Var, lag int64) {
	p.AddEdge(condition, from, to, lag)
	p.require(func(value []int64) bool { return !satisfies(value, condition.Lit()) || value[to] >= value[from]+lag })
}

func drawMixed(t *rapid.T) *problem {
	p := newProblem()
	for range 4 {
		p.newInt(0, rapid.Int64Range(2, 4).Draw(t, "upper"))
	}
	for range 5 {
		p.newBool()
	}
	anyBool, anyInt := rapid.SampledFrom(append(slices.Clone(p.bools), True)), rapid.SampledFrom(p.ints)
	for range rapid.IntRange(6, 14).Draw(t, "edges") {
		p.edge(anyBool.Draw(t, "condition"), anyInt.Draw(t, "from"), anyInt.Draw(t, "to"), rapid.Int64Range(-1, 2).Draw(t, "lag"))
	}
	b := rapid.Permutation([]int{0, 2, 4, 6, 8}).Draw(t, "bools")
	pick := func(k int) Bool { return p.bools[b[k]+rapid.IntRange(0, 1).Draw(t, "sign")] }
	premise, conclusion := pick(0), pick(2)
	p.AddImplication(premise, conclusion)
	p.require(func(value []int64) bool {
		return !satisfies(value, premise.Lit()) || satisfies(value, conclusion.Lit())
	})

	terms, most := []Both{{pick(0), pick(1)}, {pick(2), pick(3)}, {True, pick(4)}}, rapid.IntRange(0, 2).Draw(t, "most")
	p.AddAtMost(True, terms, most)
	p.require(func(value []int64) bool {
		return len(slices.DeleteFunc(slices.Clone(terms), func(both Both) bool {
			return !satisfies(value, both[0].Lit()) || !satisfies(value, both[1].Lit())
		})) <= most
	})
	var costs []Term
	for _, v := range p.ints[:3] {
		costs = append(costs, Term{v, rapid.Int64Range(-1, 4).Draw(t, "origin"), rapid.Int64Range(0, 3).Draw(t, "rate"), rapid.SampledFrom([]int64{1, 2, 99}).Draw(t, "span")})
	}
	p.AddSum(costs, p.ints[3])
	p.require(func(value []int64) (holds bool) {
		total := value[p.ints[3]]
		for _, cost := range costs {
			total -= cost.Rate * min(max(value[cost.Var]-cost.Origin, 0), cost.Span)
		}
		return total >= 0
	})
	given, concluded, exceptions := pick(1), pick(3), []Both{{pick(0), pick(2)}, {True, pick(4)}}
	p.AddUnless(Both{given, True}, concluded, exceptions)
	p.require(func(value []int64) bool {
		return !satisfies(value, given.Lit()) || satisfies(value, concluded.Lit()) || slices.ContainsFunc(exceptions, func(both Both) bool {
			return satisfies(value, both[0].Lit()) && satisfies(value, both[1].Lit())
		})
	})
	return p
}

func drawMachine(t *rapid.T) *problem {
	const n = 4
	p, tasks, ahead := newProblem(), make([]Task, n), make([][]Bool, n)
	for k := range tasks {
		release := rapid.Int64Range(0, 3).Draw(t, "release")
		tasks[k] = Task{p.newInt(release, release+rapid.Int64Range(2, 6).Draw(t, "slack")), int64(rapid.SampledFrom([]int{2, 1, 3, 0}).Draw(t, "duration")), 0, True}
		ahead[k] = make([]Bool, n)
	}
	for b := range tasks {
		for a := range b {
			ahead[a][b] = p.newBool()
			ahead[b][a] = ahead[a][b].Not()
			p.edge(ahead[a][b], tasks[a].Start, tasks[b].Start, tasks[a].Duration)
			p.edge(ahead[b][a], tasks[b].Start, tasks[a].Start, tasks[b].Duration)
		}
	}
	p.AddMachine(tasks, ahead, EdgeFinding)
	return p
}

// entails reports whether every solution that satisfies the facts satisfies the conclusion.
func (p *problem) entails(facts []Lit, conclusion Lit) bool {
	return !slices.ContainsFunc(p.points, func(value []int64) bool {
		return !satisfies(value, conclusion) && !slices.ContainsFunc(facts, func(l Lit) bool { return !satisfies(value, l) })
	})
}

func (p *problem) drawLit(t *rapid.T) Lit {
	if rapid.Bool().Draw(t, "boolean") {
		return rapid.SampledFrom(p.bools).Draw(t, "bool").Lit()
	}
	l := Lit{rapid.SampledFrom(p.ints).Draw(t, "int"), rapid.Int64Range(1, 6).Draw(t, "bound")}
	if rapid.Bool().Draw(t, "upper") {
		return l.Not()
	}
	return l
}

// checkReasons holds each event against its reason, for every bound that it may be needed for.
func (p *problem) checkReasons(t *rapid.T, seen map[reasonKind]bool) {
	for at := range p.trail {
		e := &p.trail[at]
		for need := e.old + 1; need <= e.Bound && e.kind != decided && e.level > 0; need++ {
			facts := p.explain(nil, e, int32(at), need)
			seen[e.kind] = true
			if !p.entails(facts, Lit{e.Var, need}) ||
				slices.ContainsFunc(facts, func(l Lit) bool { return !p.holds(l) || p.cause(l) >= int32(at) }) {
				t.Fatalf("event %+v is not explained by %v", *e, facts)
			}
		}
	}
}

func eachKind(t *testing.T, property func(*rapid.T, *problem)) {
	t.Helper()
	for name, draw := range map[string]func(*rapid.T) *problem{"mixed": drawMixed, "machine": drawMachine} {
		t.Run(name, func(t *testing.T) { rapid.Check(t, func(t *rapid.T) { property(t, draw(t)) }) })
	}
}

// One wrong reason, conflict or clause would give a false proof.
func TestReasonsConflictsAndClausesFollowFromTheModel(t *testing.T) {
	seen := map[reasonKind]bool{}
	eachKind(t, func(t *rapid.T, p *problem) {
		for step := 0; step < 60 && !p.refuted; step++ {
			consistent := p.propagate()
			p.checkReasons(t, seen)
			if !consistent {
				if !p.entails(p.conflict, False.Lit()) || slices.ContainsFunc(p.conflict, func(l Lit) bool { return !p.holds(l) }) {
					t.Fatalf("%v is no conflict", p.conflict)
				}
				p.learn()
			} else if l := p.drawLit(t); step%10 == 0 {
				p.backtrack(0)
			} else if !p.holds(l) && !p.fails(l) {
				p.decide(l)
			}
		}
		for index := range p.clauses.headers {
			var negated []Lit
			for _, l := range p.clauses.lits(int32(index)) {
				negated = append(negated, l.Not())
			}
			if !p.entails(negated, False.Lit()) {
				t.Fatalf("a solution satisfies all of %v, which was learned to be impossible", negated)
			}
		}
		if p.refuted && len(p.points) > 0 {
			t.Fatal("refuted, but there are solutions")
		}
	})
	if len(seen) != int(bySum) {
		t.Errorf("only the reasons %v came up", seen)
	}
}

func TestSearchEqualsEnumeration(t *testing.T) {
	eachKind(t, func(t *rapid.T, p *problem) {
		for range 8 {
			p.clauses.limit = 2
			assumption := p.drawLit(t)
			// A search that is stopped at any point, inside an analysis too, must leave nothing behind.
			p.alarm.interval = 0
			status, searches := Undecided, rapid.IntRange(0, 20).Draw(t, "searches")
			for asked := 1; asked <= searches && status == Undecided; asked++ {
				left := asked
				status = p.Search([]Lit{assumption}, 1000, func() bool { left--; return left == 0 })
				if slices.ContainsFunc(p.analysis.marks, func(m mark) bool { return m != mark{} }) {
					t.Fatal("a stopped search left marks")
				}
			}
			if status == Undecided {
				status = p.Search([]Lit{assumption}, 1000, func() bool { return false })
			}
			if solvable := !p.entails([]Lit{assumption}, False.Lit()); solvable != (status == Solved) || status == Refuted && len(p.points) > 0 {
				t.Fatalf("status %v under %v, with %d solutions in all", status, assumption, len(p.points))
			}
			value := slices.Clone(p.lower)
			for v := 0; v < len(value); v += 2 {
				value[v+1] = -value[v]
			}
			if status == Solved && (!satisfies(value, assumption) || slices.ContainsFunc(p.rules, func(rule func([]int64) bool) bool { return !rule(value) })) {
				t.Fatalf("%v is no solution", value)
			}
		}
	})
}

func TestEdgeFindingOrdersATaskAfterASet(t *testing.T) {
	s := New()
	// The first two share [1, 9] and leave a gap of 2, which the third does not fit.
	tasks := []Task{{s.NewInt(1, 6), 3, 0, True}, {s.NewInt(1, 6), 3, 0, True}, {s.NewInt(1, 20), 3, 0, True}}
	ahead := [][]Bool{make([]Bool, 3), make([]Bool, 3), make([]Bool, 3)}
	for b := range tasks {
		for a := range b {
			ahead[a][b] = s.NewBool(0)
			ahead[b][a] = ahead[a][b].Not()
			s.AddEdge(ahead[a][b], tasks[a].Start, tasks[b].Start, 3)
			s.AddEdge(ahead[b][a], tasks[b].Start, tasks[a].Start, 3)
		}
	}
	if !s.propagate() || s.Lower(tasks[2].Start) != 1 {
		t.Fatal("the edges alone already deduce it")
	}
	s.AddMachine(tasks, ahead, EdgeFinding)
	if !s.propagate() || s.Lower(tasks[2].Start) != 7 {
		t.Errorf("the third task starts from %d, want 7", s.Lower(tasks[2].Start))
	}
}

func TestShortCycleUnderWideBoundsIsFoundAtOnce(t *testing.T) {
	s := New()
	x, y, b := s.NewInt(0, 1e17), s.NewInt(0, 1e17), s.NewBool(0)
	s.AddEdge(True, x, y, 1)
	s.AddEdge(b, y, x, 0)
	if status := s.Search([]Lit{b.Lit()}, 10, func() bool { return false }); status != Excluded {
		t.Errorf("status %v", status)
	}
}

func TestLuby(t *testing.T) {
	for k, want := range []int{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, 1} {
		if got := Luby(k); got != want {
			t.Errorf("term %d is %d, want %d", k, got, want)
		}
	}
}

func TestAStopInterruptsOneLongPropagation(t *testing.T) {
	const length = 2 * alarmInterval
	s := New()
	last := s.NewInt(0, length)
	for range length {
		next := s.NewInt(0, length)
		s.AddEdge(True, last, next, 1)
		last = next
	}
	if status := s.Search(nil, 1, func() bool { return true }); status != Undecided || s.Lower(last) == length {
		t.Fatalf("status %v, and the bound has come to %d", status, s.Lower(last))
	}
	if status := s.Search(nil, 1, func() bool { return false }); status != Solved || s.Lower(last) != length {
		t.Fatalf("going on gives status %v and the bound %d", status, s.Lower(last))
	}
}
