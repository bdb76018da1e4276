package choice

import (
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search"
)

// Sink takes the variables and constraints of a model. It is an lcg.Solver, or an adapter that restates them as a MILP.
type Sink interface {
	NewInt(lower, upper int64) lcg.Var
	NewBool(priority float64) lcg.Bool
	AddEdge(condition lcg.Bool, from, to lcg.Var, lag int64)
	AddClause(clause ...lcg.Bool)
	AddAtMost(condition lcg.Bool, terms []lcg.Both, most int)
	AddUnless(premise lcg.Both, conclusion lcg.Bool, exceptions []lcg.Both)
	AddSum(terms []lcg.Term, total lcg.Var)
	AddMachine(tasks []lcg.Task, ahead [][]lcg.Bool, strength lcg.Strength)
}

// Model states a shop with a choice, in terms of the units and lines that the package comment defines. Its variables are
//
//	start[a], leave[a]  when operation a takes its machine and leaves it
//	end[j]              when job j completes
//	on(u, l)            unit u is on line l
//	before(u, v)        u comes before v on a line; then v's operations start after u's have left
//
// If u and v are on one line, then before(u, v) or before(v, u). A solution may also have before true for units on
// different lines, which only delays v. rules.go adds what buffers, setups and a ban on swaps need. A proof numbers the
// booleans and constraints of a whole model in the order in which they are made, which docs/proof-choice.md fixes.
type Model struct {
	Sink
	// Objective is at least the objective of the jobs' ends.
	Objective lcg.Var
	// Booleans lists every boolean, in the order in which they were made.
	Booleans []Boolean

	shop    *Shop
	plan    *Plan
	part    Part
	zero    lcg.Var
	start   []lcg.Var
	leave   []lcg.Var
	end     []lcg.Var
	on      [][]lcg.Bool // by unit and option
	before  map[[2]int32]lcg.Bool
	ordered []pair // before, where it is not False
	rules
}

// Boolean is a variable with its meaning. A and B are units or operations, and Line is a machine or a factory.
type Boolean struct {
	Is         lcg.Bool
	Kind       Kind
	A, B, Line int32
}

// Kind is the name of a boolean.
type Kind string

// The kinds. On and Before decide a schedule, and the others follow from them.
const (
	On     Kind = "on"
	Before Kind = "before"
	gone   Kind = "gone"
	apart  Kind = "apart"
	hands  Kind = "hands"
)

type pair struct {
	a, b int
	is   lcg.Bool
}

// Part is a neighbourhood of a plan. The zero Part is the whole shop.
type Part struct {
	// Free is by unit. The units that are not free are fixed: they keep their lines and their order.
	Free []bool
	// Reach is how many fixed units a free unit may pass.
	Reach int
}

// Demand says which model to build. If the optimum is at most Most, a model of the whole shop holds an optimal schedule.
type Demand struct {
	// Plan guides the search, and may be nil for the whole shop.
	Plan *Plan
	Part Part
	// The objective is from Least to Most.
	Least, Most int64
	// Loads only strengthen a whole model.
	Loads []Load
}

// NewModel returns a model that is yet to be built.
func NewModel(s *Shop, sink Sink) *Model {
	n := len(s.Ops)
	return &Model{
		Sink: sink, shop: s, start: make([]lcg.Var, n), leave: make([]lcg.Var, n), end: make([]lcg.Var, len(s.Costs)),
		on: make([][]lcg.Bool, s.Units()), before: map[[2]int32]lcg.Bool{}, rules: newRules(s),
	}
}

// Build fills the sink, which must be empty. If ctx ends, the model is left unfinished, and must not be used.
func (m *Model) Build(ctx context.Context, d Demand) error {
	m.plan, m.part, m.Booleans, m.ordered = d.Plan, d.Part, m.Booleans[:0], m.ordered[:0]
	clear(m.before)
	// An incumbent may end far beyond the horizon, and its value times the weights of a load would overflow.
	d.Most = min(d.Most, m.shop.Instance.ValueOf(func(int) int64 { return m.shop.Horizon }))
	m.addTimes(d)
	m.addChoices()
	m.addRoutes()
	for line, units := range m.lines() {
		if err := m.addOrders(ctx, line, units); err != nil {
			return err
		}
	}
	if err := m.addSequences(ctx); err != nil {
		return err
	}
	if m.part.Free == nil {
		m.addSymmetry()
		m.addMachines()
		for _, load := range d.Loads {
			m.addLoad(load, d.Most)
		}
	}
	return nil
}

func (m *Model) addTimes(d Demand) {
	s := m.shop
	m.zero = m.NewInt(0, 0)
	for k := range s.Ops {
		a := k
		if d.Plan != nil {
			a = d.Plan.ByTime[k]
		}
		op := &s.Ops[a]
		latest := s.Costs[op.Job].Deadline(d.Most, s.Horizon) - op.Tail
		m.start[a], m.leave[a] = m.NewInt(op.Head, latest-op.Shortest), m.NewInt(op.Head+op.Shortest, latest)
		m.addRanks(a)
	}
	for j, job := range s.Instance.Jobs {
		m.end[j] = m.NewInt(search.EarliestEnd(job), s.Costs[j].Deadline(d.Most, s.Horizon))
	}
	m.Objective = m.NewInt(d.Least, d.Most)
	var terms []lcg.Term
	for j, cost := range s.Costs {
		if s.Instance.Objective.IsSum() {
			terms = append(terms, lcg.Term{Var: m.end[j], Origin: cost.Origin, Rate: cost.Rate, Span: cost.Span})
		} else {
			m.AddEdge(lcg.True, m.end[j], m.Objective, -cost.Origin)
		}
	}
	if terms != nil {
		m.AddSum(terms, m.Objective)
	}
}

func (m *Model) newBool(kind Kind, a, b, line int, priority float64) lcg.Bool {
	is := m.NewBool(priority)
	m.Booleans = append(m.Booleans, Boolean{is, kind, int32(a), int32(b), int32(line)})
	return is
}

func (m *Model) isFree(unit int) bool { return m.part.Free == nil || m.part.Free[unit] }

// addChoices puts each unit on exactly one line.
func (m *Model) addChoices() {
	s := m.shop
	for u := range m.on {
		options := s.options(u)
		m.on[u] = m.on[u][:0]
		var terms []lcg.Both
		for o := range options {
			on := lcg.False
			if options > 1 && m.isFree(u) {
				on = m.newBool(On, u, u, s.line(u, o), 0.4)
				terms = append(terms, lcg.Both{on, lcg.True})
			} else if options == 1 || s.lineIn(m.plan, u) == s.line(u, o) {
				on = lcg.True
			}
			m.on[u] = append(m.on[u], on)
		}
		if terms != nil {
			m.AddClause(m.on[u]...)
			m.AddAtMost(lcg.True, terms, 1)
		}
	}
}

// onLine returns on(unit, line). The lines of an open shop's jobs are numbered after those of its machines.
func (m *Model) onLine(unit, line int) lcg.Bool {
	s := m.shop
	switch {
	case s.Distributed:
		return m.on[unit][line]
	case line >= len(s.OnMachine):
		return lcg.True
	}
	if o := s.Ops[unit].Option(line); o >= 0 {
		return m.on[unit][o]
	}
	return lcg.False
}

// runs says that an operation takes one of its options, in whichever factory.
func (m *Model) runs(a, option int) lcg.Bool {
	if m.shop.Distributed {
		return lcg.True
	}
	return m.on[a][option]
}

func (m *Model) addRoutes() {
	s := m.shop
	for a, op := range s.Ops {
		job := &s.Instance.Jobs[op.Job]
		m.AddEdge(lcg.True, m.start[a], m.leave[a], op.Shortest)
		if op.Last {
			m.AddEdge(lcg.True, m.leave[a], m.end[op.Job], 0)
		} else {
			m.AddEdge(lcg.True, m.leave[a], m.start[a+1], 0)
		}
		if job.NoWait && s.Open {
			m.AddEdge(lcg.True, m.end[op.Job], m.start[a], -search.Length(*job))
		}
		for o, option := range op.Options {
			if option.Duration > op.Shortest {
				m.AddEdge(m.runs(a, o), m.start[a], m.leave[a], option.Duration)
			}
			if !op.Last && job.NoWait {
				m.AddEdge(m.runs(a, o), m.start[a+1], m.start[a], -option.Duration)
			}
			if !op.Last && m.blocks(option.Machine) {
				m.AddEdge(m.runs(a, o), m.start[a+1], m.leave[a], 0)
			}
		}
	}
}

// lines returns, for each line, the units that may be on it. In a part they are in the order of the plan.
func (m *Model) lines() [][]int {
	s, lines := m.shop, make([][]int, len(m.shop.OnMachine))
	if s.Distributed {
		lines = make([][]int, s.Factories)
	}
	for u, options := range m.on {
		for o, on := range options {
			if on != lcg.False {
				lines[s.line(u, o)] = append(lines[s.line(u, o)], u)
			}
		}
	}
	for j := 0; s.Open && j < len(s.Costs); j++ {
		lines = append(lines, nil)
		for a := s.First[j]; a < s.First[j+1]; a++ {
			lines[len(lines)-1] = append(lines[len(lines)-1], a)
		}
	}
	for k := 0; m.part.Free != nil && k < len(lines); k++ {
		slices.SortFunc(lines[k], func(u, v int) int { return s.compareUnits(m.plan, u, v) })
	}
	return lines
}

// addOrders relates the units of a line. walls counts the fixed units between a pair. In a part, a pair with many
// walls keeps its order through them, and needs no constraint of its own.
func (m *Model) addOrders(ctx context.Context, line int, units []int) error {
	for h, u := range units {
		reach, walls := m.part.Reach, 0
		for _, v := range units[h+1:] {
			switch free := m.isFree(v); {
			case m.isFree(u) && free, walls < reach && (m.isFree(u) || free):
				m.addOrder(u, v, line, true)
			case walls == 0 || (m.isFree(u) || free || m.buffered) && walls <= reach || m.stillWaits(u, v, walls):
				m.addOrder(u, v, line, false)
			}
			if !m.isFree(v) {
				walls++
			}
		}
		if m.part.Free == nil && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// addOrder requires u and v to be ordered if both are on the line. Unless the order is open, u comes first.
func (m *Model) addOrder(u, v, line int, open bool) {
	s, both := m.shop, [...]lcg.Bool{m.onLine(u, line), m.onLine(v, line)}
	sure := both == [...]lcg.Bool{lcg.True, lcg.True}
	if !s.Distributed && !s.Open && s.Ops[u].Job == s.Ops[v].Job {
		u, v, open = min(u, v), max(u, v), false
	}
	if m.ahead(u, v) == lcg.False && m.ahead(v, u) == lcg.False {
		forth, back := lcg.True, lcg.False
		if open || !sure {
			forth = m.newBool(Before, u, v, 0, m.priority(u, v))
		}
		if open && sure {
			back = forth.Not()
		} else if open {
			back = m.newBool(Before, v, u, 0, m.priority(u, v))
			m.AddClause(forth.Not(), back.Not())
		}
		m.setAhead(u, v, forth)
		m.setAhead(v, u, back)
	}
	if !sure {
		m.AddClause(both[0].Not(), both[1].Not(), m.ahead(u, v), m.ahead(v, u))
	}
}

func (m *Model) ahead(u, v int) lcg.Bool {
	if is, exists := m.before[[2]int32{int32(u), int32(v)}]; exists {
		return is
	}
	return lcg.False
}

func (m *Model) setAhead(u, v int, is lcg.Bool) {
	if is != lcg.False {
		m.before[[2]int32{int32(u), int32(v)}], m.ordered = is, append(m.ordered, pair{u, v, is})
	}
}

// priority is high for units that the plan has close together.
func (m *Model) priority(u, v int) float64 {
	s := m.shop
	if m.plan == nil || !s.meet(m.plan, u, v) {
		return 0
	}
	if s.Distributed {
		u, v = s.First[u], s.First[v]
	}
	return 1 / (1 + math.Abs(float64(m.plan.Rank[u]-m.plan.Rank[v]))/float64(len(s.OnMachine)))
}

// Integer is a variable with its meaning: a kind, and an operation or a job.
type Integer struct {
	Is   lcg.Var
	Kind Kind
	A    int
	// Number is the variable's number in a proof.
	Number int
}

// Integers lists the model's integer variables other than the objective. The first is the constant for time 0.
func (m *Model) Integers() []Integer {
	n := len(m.start)
	all := []Integer{{m.zero, "zero", 0, 4*n + len(m.end)}}
	for k, vars := range [][]lcg.Var{m.start, m.leave, m.rank, m.move, m.end} {
		for a, v := range vars {
			if v != unranked {
				all = append(all, Integer{v, []Kind{"start", "leave", "rank", "move", "finish"}[k], a, k*n + a})
			}
		}
	}
	return all
}
