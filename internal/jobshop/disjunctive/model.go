// Package disjunctive is the exact engine for job shops with any rules, and for shops with a choice. Model states a
// shop with fixed routes, or the neighbourhood of a schedule, as orders between operations for the solver in package
// lcg. The search in learning.go runs on that model, or on that of package choice.
package disjunctive

import (
	"cmp"
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/shop"
)

// Plan is a feasible schedule.
type Plan struct {
	Starts []int64
	Orders [][]int // by machine
	// ByTime lists all operations by their start.
	ByTime []int
	Value  int64
}

// NewPlan converts a schedule.
func NewPlan(s *jobshop.Shop, schedule *shop.Schedule) *Plan {
	plan := &Plan{Starts: s.Starts(schedule), Orders: s.Orders(schedule), Value: s.Instance.Value(schedule)}
	plan.ByTime = slices.Concat(plan.Orders...)
	slices.SortStableFunc(plan.ByTime, func(a, b int) int { return cmp.Compare(plan.Starts[a], plan.Starts[b]) })
	return plan
}

// Schedule returns the plan's times, or earlier ones. It is nil if the plan swaps jobs where that is banned.
func (plan *Plan) Schedule(s *jobshop.Shop) *shop.Schedule {
	if s.Ordered() {
		return s.InOrder(plan.Orders)
	}
	return s.Schedule(plan.Starts)
}

// Model has these variables, for operations a and b of one machine and different jobs:
//
//	start[a]
//	ahead(a, b)  a comes before b; it implies start[b] >= start[a] + duration[a]
//	gone(a, b)   a comes before b, and start[b] >= start[a+1]
//
// For each b, at most as many a as the buffer has places are ahead and not gone. With no
// places the two booleans are one. Where there is a buffer, operations of length zero also
// get a rank, since their times would let them be ordered in a circle. So do they with setups.
//
// Where swaps are banned, each move of a job from one blocking machine to its next has a rank too. If a is
// ahead of b, then a's job moves on before b's job moves in.
type Model struct {
	*lcg.Solver
	// Objective is at least the objective of the start times.
	Objective lcg.Var

	shop   *jobshop.Shop
	routes []jobshop.Arc
	byTime []int // of the plan that the model was built from
	start  []lcg.Var
	// move is by the operation that a job leaves.
	rank, move map[int]lcg.Var
	orders     []pair // ahead(a, b)
	gones      []pair
	tights     []tight
	setups
	// waiting[b] holds ahead(a, b) and not gone(a, b), for the machine being built.
	waiting [][]lcg.Both
	place   []int // scratch: of each operation in its machine's order
}

type pair struct {
	a, b int
	is   lcg.Bool
}

// NewModel returns a model that is yet to be built.
func NewModel(s *jobshop.Shop) *Model {
	n := len(s.Ops)
	return &Model{
		Solver: lcg.New(), shop: s, routes: s.RouteArcs(), start: make([]lcg.Var, n), rank: map[int]lcg.Var{}, move: map[int]lcg.Var{},
		setups: setups{leave: map[int]lcg.Var{}, open: map[[2]int]lcg.Bool{}}, waiting: make([][]lcg.Both, n), place: make([]int, n),
	}
}

// buildWhole states the whole shop. If any schedule has an objective of at most most, the model holds an optimal one.
// For a proof the objective is fixed at most, so that no nogood mentions it. The plan only guides the search. If ctx
// ends, the model is left unfinished, and must not be used.
func (m *Model) buildWhole(ctx context.Context, plan *Plan, most int64, strength lcg.Strength, forProof bool) error {
	limitBlocking := m.limitBlocking
	if forProof {
		limitBlocking = m.capBlocking
	}
	m.buildRoutes(plan, most)
	busy := bottlenecks(m.shop)
	for machine, order := range plan.Orders {
		tasks, ahead := make([]lcg.Task, len(order)), make([][]lcg.Bool, len(order))
		for k := range order {
			ahead[k] = make([]lcg.Bool, len(order))
		}
		for k, b := range order {
			if err := ctx.Err(); err != nil {
				return err
			}
			tasks[k] = m.task(b)
			for h, a := range order[:k] {
				ahead[h][k] = m.addOrder(a, b, k-h)
				ahead[k][h] = ahead[h][k].Not()
			}
		}
		m.finishMachine(plan, machine, len(order))
		blocked := slices.ContainsFunc(order, m.blocks)
		if blocked && busy[machine] && m.shop.Instance.Objective == shop.Makespan {
			limitBlocking(machine, most)
		}
		// Reasoning on loads costs more than it saves where jobs block, since they then hold
		// most machines for much longer than they work.
		if len(order) > 2 && (!blocked || busy[machine]) {
			m.AddMachine(tasks, ahead, strength)
		}
	}
	m.Guide(plan)
	if forProof {
		m.Require(lcg.Lit{Var: m.Objective, Bound: most})
	}
	return nil
}

func (m *Model) buildRoutes(plan *Plan, most int64) {
	m.Reset()
	clear(m.rank)
	clear(m.move)
	clear(m.leave)
	m.orders, m.gones, m.tights, m.aparts = m.orders[:0], m.gones[:0], m.tights[:0], m.aparts[:0]
	s, deadlines := m.shop, m.shop.Deadlines(most)
	m.byTime = plan.ByTime
	m.locate(plan)
	m.zero = m.NewInt(0, 0)
	for _, a := range plan.ByTime {
		m.addTimes(a, deadlines[s.Ops[a].Job])
	}
	m.Objective = m.NewInt(0, most)
	for _, arc := range m.routes {
		m.AddEdge(lcg.True, m.start[arc.From], m.start[arc.To], arc.Lag)
	}
	var terms []lcg.Term
	for j, cost := range s.Costs {
		last := s.First[j+1] - 1
		if origin := cost.Origin - s.Ops[last].Duration; s.Instance.Objective.IsSum() {
			terms = append(terms, lcg.Term{Var: m.start[last], Origin: origin, Rate: cost.Rate, Span: cost.Span})
		} else {
			m.AddEdge(lcg.True, m.start[last], m.Objective, -origin)
		}
	}
	if len(terms) > 0 {
		m.AddSum(terms, m.Objective)
	}
}

// addTimes adds the integers of an operation whose job has a deadline.
func (m *Model) addTimes(a int, deadline int64) {
	s, op := m.shop, &m.shop.Ops[a]
	m.start[a] = m.NewInt(max(s.Release(a), m.gap(jobshop.Start, a)), deadline-op.Tail-op.Duration)
	if op.Duration == 0 && (s.Fills(op.Machine) || s.HasSetups(op.Machine)) {
		m.rank[a] = m.NewInt(0, int64(len(s.OnMachine[op.Machine])))
	}
	if op.Waits && !m.blocks(a) && s.HasSetups(op.Machine) {
		m.leave[a] = m.NewInt(0, s.Horizon)
		m.AddEdge(lcg.True, m.start[a], m.leave[a], op.Duration)
	}
	if s.NoSwaps && !op.Last && s.Blocks(op.Machine) && s.Blocks(s.Ops[a+1].Machine) {
		m.move[a] = m.NewInt(0, int64(len(s.Ops)))
	}
}

// addOrder lets two operations of a machine come in either order that their routes allow, and
// returns ahead(a, b). They are so many places apart in the plan.
func (m *Model) addOrder(a, b, apart int) lcg.Bool {
	if m.shop.Ops[a].Job == m.shop.Ops[b].Job {
		ahead := lcg.True.Equals(a < b)
		if m.shop.HasSetups(m.shop.Ops[a].Machine) {
			m.addSequence(lcg.True, min(a, b), max(a, b))
		} else {
			m.addRanks(lcg.True, min(a, b), max(a, b))
		}
		return ahead
	}
	ahead := m.NewBool(1 / float64(1+apart))
	m.orders = append(m.orders, pair{a, b, ahead})
	if m.shop.HasSetups(m.shop.Ops[a].Machine) {
		m.open[[2]int{a, b}], m.open[[2]int{b, a}] = ahead, ahead.Not()
	}
	m.addSequence(ahead, a, b)
	m.addSequence(ahead.Not(), b, a)
	m.addGone(ahead, a, b)
	m.addGone(ahead.Not(), b, a)
	return ahead
}

func (m *Model) blocks(a int) bool {
	op := &m.shop.Ops[a]
	return op.Waits && m.shop.Places(op.Machine) == 0
}

// leaving returns when an operation leaves its machine, as far as the model says, by a variable and a lag.
func (m *Model) leaving(a int) (lcg.Var, int64) {
	if m.blocks(a) {
		return m.start[a+1], 0
	}
	if leave, has := m.leave[a]; has {
		return leave, 0
	}
	return m.start[a], m.shop.Ops[a].Duration
}

// addSequence makes b follow a, if ahead is true.
func (m *Model) addSequence(ahead lcg.Bool, a, b int) {
	from, lag := m.leaving(a)
	m.AddEdge(ahead, from, m.start[b], lag+m.gap(a, b))
	m.addRanks(ahead, a, b)
	if m.shop.HasSetups(m.shop.Ops[a].Machine) {
		m.neighbours = append(m.neighbours, pair{a, b, ahead})
	}
	if out, movesOut := m.move[a]; movesOut && m.shop.Ops[a].Job != m.shop.Ops[b].Job {
		if in, movesIn := m.move[b-1]; movesIn {
			m.AddEdge(ahead, out, in, 1)
		}
	}
}

func (m *Model) addRanks(ahead lcg.Bool, a, b int) {
	if m.shop.Ops[a].Duration > 0 || m.shop.Ops[b].Duration > 0 {
		return
	}
	if first, ranked := m.rank[a]; ranked {
		m.AddEdge(ahead, first, m.rank[b], 1)
	}
}

// buffered reports whether the job of an operation can wait in a buffer, on a machine without setups.
func (m *Model) buffered(a int) bool {
	return m.shop.Ops[a].Waits && !m.blocks(a) && !m.shop.HasSetups(m.shop.Ops[a].Machine)
}

func (m *Model) addGone(ahead lcg.Bool, a, b int) {
	if m.buffered(a) {
		m.addWaiter(ahead, a, b, m.start[b])
	}
}

// addWaiter adds gone(a, b), which says that a's job has moved on by the time by. That is when b starts or leaves.
func (m *Model) addWaiter(ahead lcg.Bool, a, b int, by lcg.Var) {
	gone := m.NewBool(0)
	m.gones = append(m.gones, pair{a, b, gone})
	m.AddImplication(gone, ahead)
	m.AddEdge(gone, m.start[a+1], by, 0)
	m.waiting[b] = append(m.waiting[b], lcg.Both{ahead, gone.Not()})
}

// finishMachine adds what needs all the orders of a machine. No operation moves by more than reach places.
func (m *Model) finishMachine(plan *Plan, machine, reach int) {
	if m.shop.HasSetups(machine) {
		m.addSetups(plan, plan.Orders[machine], reach)
	}
	for _, b := range m.shop.OnMachine[machine] {
		if len(m.waiting[b]) > 0 {
			m.AddAtMost(lcg.True, slices.Clone(m.waiting[b]), m.shop.Places(machine))
			m.waiting[b] = m.waiting[b][:0]
		}
	}
}

// Guide makes the search try the choices of a plan first.
func (m *Model) Guide(plan *Plan) {
	m.locate(plan)
	for _, p := range m.orders {
		m.Prefer(p.is.Equals(m.place[p.a] < m.place[p.b]))
	}
	for _, p := range m.gones {
		m.Prefer(p.is.Equals(m.place[p.a] < m.place[p.b] && plan.Starts[p.a+1] <= plan.Starts[p.b]))
	}
}

func (m *Model) locate(plan *Plan) {
	for _, order := range plan.Orders {
		for k, a := range order {
			m.place[a] = k
		}
	}
}

// Solution returns the plan that the solver holds after a search that ended Solved.
func (m *Model) Solution() *Plan {
	plan := &Plan{Starts: make([]int64, len(m.start))}
	for a, start := range m.start {
		plan.Starts[a] = m.Lower(start)
	}
	rank := func(a int) int64 {
		if v, ranked := m.rank[a]; ranked {
			return m.Lower(v)
		}
		return 0
	}
	plan.ByTime = slices.Clone(m.byTime)
	slices.SortFunc(plan.ByTime, func(a, b int) int {
		if plan.Starts[a] != plan.Starts[b] {
			return cmp.Compare(plan.Starts[a], plan.Starts[b])
		}
		return cmp.Or(cmp.Compare(m.shop.Ops[a].Duration, m.shop.Ops[b].Duration), cmp.Compare(rank(a), rank(b)), a-b)
	})
	plan.Orders, plan.Value = m.shop.ByMachine(plan.ByTime), m.shop.Value(plan.Starts)
	return plan
}
