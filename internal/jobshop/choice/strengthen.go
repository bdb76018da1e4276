package choice

import "github.com/shopgap/shopgap/internal/jobshop/lcg"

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

// addLoad keeps a load at or below the objective times its weights.
func (m *Model) addLoad(load Load, most int64) {
	least, weight, extra := m.shop.weigh(load)
	var terms []lcg.Term
	for unit, costs := range extra {
		for option, cost := range costs {
			if cost > 0 {
				terms = append(terms, lcg.Term{Var: lcg.Var(m.on[unit][option]), Rate: cost, Span: 1})
			}
		}
	}
	room := weight*most - least
	m.AddSum(append(terms, lcg.Term{Var: m.Objective.Neg(), Origin: -most, Rate: weight, Span: most}), m.NewInt(room, room))
}
