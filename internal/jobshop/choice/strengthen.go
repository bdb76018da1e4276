package choice

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
)

// addSymmetry lets a unit onto a line only if an earlier unit is on the identical line before it. Any schedule can be renamed so.
func (m *Model) addSymmetry() {
	for line, units := range m.lines() {
		if m.shop.Distributed && line == 0 || !m.shop.Distributed && (line >= len(m.shop.Twin) || !m.shop.Twin[line]) {
			continue
		}
		clause := []lcg.Bool{lcg.False}
		for _, u := range units {
			clause[0] = m.onLine(u, line).Not()
			m.AddClause(clause...)
			clause = append(clause, m.onLine(u, line-1))
		}
	}
}

// resource is a machine of one factory, or a job of an open shop. Each task is one of its operations.
type resource struct {
	ops   []int
	tasks []lcg.Task
}

func (m *Model) resources() (all []resource) {
	s := m.shop
	add := func(line, machine int, ops []int) {
		r := resource{ops: ops}
		for _, a := range ops {
			task := lcg.Task{Start: m.start[a], Duration: s.Ops[a].Shortest, Present: m.onLine(s.Unit(a), line)}
			if machine >= 0 {
				task.Duration = s.Duration(a, machine)
			}
			r.tasks = append(r.tasks, task)
		}
		all = append(all, r)
	}
	for line, units := range m.lines() {
		switch {
		case s.Distributed:
			for i, ops := range s.OnMachine {
				add(line, i, ops)
			}
		case line < len(s.OnMachine):
			add(line, line, units)
		default:
			add(line, -1, units)
		}
	}
	return all
}

func (m *Model) addMachines() {
	for _, r := range m.resources() {
		if len(r.ops) < 3 {
			continue
		}
		ahead := make([][]lcg.Bool, len(r.ops))
		for h, a := range r.ops {
			for _, b := range r.ops {
				ahead[h] = append(ahead[h], m.ahead(m.shop.Unit(a), m.shop.Unit(b)))
			}
		}
		m.AddMachine(r.tasks, ahead, lcg.EdgeFinding)
	}
}

// Margin returns the least head of the operations that may run on a machine, plus their least tail less due date. With the
// machine's load, that is at most the largest cost of a job, even if the load is nothing.
func (s *Shop) Margin(machine int) int64 {
	var head, tail int64
	for k, a := range s.OnMachine[machine] {
		op := &s.Ops[a]
		if k == 0 {
			head, tail = op.Head, op.Tail-s.Costs[op.Job].Origin
		}
		head, tail = min(head, op.Head), min(tail, op.Tail-s.Costs[op.Job].Origin)
	}
	return head + tail
}

// addLoads ties the load of each machine to a maximum, and then their weighted sum.
func (m *Model) addLoads(d Demand) {
	s := m.shop
	if s.Instance.Objective.IsSum() || s.Open {
		return
	}
	for k, r := range m.resources() {
		var terms []lcg.Term
		fixed := s.Margin(k % len(s.OnMachine))
		for _, task := range r.tasks {
			if task.Present == lcg.True {
				fixed += task.Duration
			} else {
				terms = append(terms, lcg.Term{Var: lcg.Var(task.Present), Rate: task.Duration, Span: 1})
			}
		}
		m.addLoad(terms, fixed, 1, d.Most)
	}
	if d.Weights == nil {
		return
	}
	var terms []lcg.Term
	for a, op := range s.Ops {
		least := op.cheapest(d.Weights)
		for o, option := range op.Options {
			if more := d.Weights[option.Machine]*option.Duration - least; more > 0 {
				terms = append(terms, lcg.Term{Var: lcg.Var(m.on[a][o]), Rate: more, Span: 1})
			}
		}
	}
	fixed, unit := s.WeightedLoad(d.Weights)
	m.addLoad(slices.Clip(terms), fixed, unit, d.Most)
}

// addLoad requires fixed + terms <= unit × objective.
func (m *Model) addLoad(terms []lcg.Term, fixed, unit, most int64) {
	room := unit*most - fixed
	m.AddSum(append(terms, lcg.Term{Var: m.Objective.Neg(), Origin: -most, Rate: unit, Span: most}), m.NewInt(room, room))
}
