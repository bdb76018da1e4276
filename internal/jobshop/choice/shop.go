// Package choice is the view of a shop with a choice: a flexible, distributed or open shop, in which the schedule
// also chooses machines, factories or the order of a job's operations. Model states such a shop as constraints, and
// Solver searches that model with package lcg.
//
// Two words let one model serve all three kinds. A unit is what gets assigned and sequenced, and a line is what it
// is assigned to:
//
//	flexible shop     a unit is an operation, and a line is a machine
//	distributed shop  a unit is a job, and a line is a factory
//	open shop         a unit is an operation, and it is on two lines: its machine and its job
package choice

import (
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Scope is the shops with a choice, under any rules.
func Scope() search.Scope {
	return search.Scope{Description: "flexible, distributed and open shops", Models: search.ChoiceShops, Requires: (*shop.Instance).HasChoice}
}

// OrFixed is Scope together with the job shops that have fixed routes.
func OrFixed() search.Scope {
	return search.Scope{
		Description: "job shops, and flexible, distributed and open shops", Models: search.ChoiceShops,
		Requires: func(inst *shop.Instance) bool { return inst.HasChoice() || inst.Shop == shop.JobShop },
	}
}

// Shop numbers the operations job by job.
type Shop struct {
	Instance *shop.Instance
	Costs    []shop.Cost
	Horizon  int64
	Ops      []Op
	// The operations of job j are those from First[j] to before First[j+1].
	First []int
	// OnMachine has those that may run on each machine.
	OnMachine [][]int
	// Factories is 1 unless the shop is Distributed, and at most the number of jobs.
	Factories         int
	Distributed, Open bool
	// Twin marks the machines that are identical to the one before them.
	Twin []bool
}

// Op is an operation. Its Head is its job's release date and least work before it, and its Tail the least work after it.
type Op struct {
	Job                  int
	Options              []shop.Operation
	Shortest, Head, Tail int64
	// Last says that no operation is known to follow it, as in an open shop.
	Last bool
}

// Option returns the index of a machine among the options, or -1.
func (op *Op) Option(machine int) int {
	// The machines of a stage come in a row, and there may be hundreds.
	if k := machine - op.Options[0].Machine; 0 <= k && k < len(op.Options) && op.Options[k].Machine == machine {
		return k
	}
	return slices.IndexFunc(op.Options, func(o shop.Operation) bool { return o.Machine == machine })
}

// New returns the view of a valid instance.
func New(inst *shop.Instance) *Shop {
	s := &Shop{
		Instance: inst, Costs: inst.Costs(), Horizon: inst.Horizon(), OnMachine: make([][]int, len(inst.Machines)),
		Factories: min(max(inst.Factories, 1), len(inst.Jobs)), Distributed: inst.Factories > 1, Open: inst.Shop == shop.OpenShop,
	}
	for j := range inst.Jobs {
		job := &inst.Jobs[j]
		s.First = append(s.First, len(s.Ops))
		head, tail := job.Release, search.Length(*job)
		for k := range job.Operations {
			op := Op{Job: j, Options: job.Options(k), Shortest: job.Shortest(k), Head: job.Release, Last: s.Open || k+1 == len(job.Operations)}
			if !s.Open {
				op.Head, op.Tail, head, tail = head, tail-op.Shortest, head+op.Shortest, tail-op.Shortest
			}
			for _, option := range op.Options {
				s.OnMachine[option.Machine] = append(s.OnMachine[option.Machine], len(s.Ops))
			}
			s.Ops = append(s.Ops, op)
		}
	}
	s.First = append(s.First, len(s.Ops))
	for i := range inst.Machines {
		s.Twin = append(s.Twin, i > 0 && s.identical(i-1, i))
	}
	return s
}

// Duration returns the time of operation a on a machine, which must be one of its options.
func (s *Shop) Duration(a, machine int) int64 {
	return s.Ops[a].Options[s.Ops[a].Option(machine)].Duration
}

// identical reports whether two machines are interchangeable: they have the same buffer, operations, times and setups.
func (s *Shop) identical(first, second int) bool {
	x, y := s.Instance.Machines[first], s.Instance.Machines[second]
	same := x.Buffer == y.Buffer && slices.EqualFunc(s.OnMachine[first], s.OnMachine[second], func(a, b int) bool {
		return a == b && s.Duration(a, first) == s.Duration(a, second)
	})
	for a := -1; same && x.Setups != y.Setups && a < len(s.Costs); a++ {
		for b := range s.Costs {
			same = same && x.Setups.Time(a, b) == y.Setups.Time(a, b)
		}
	}
	return same
}

// Pairs measures the size of a whole model: the pairs of operations that may meet, and more for each with setups.
func (s *Shop) Pairs() (pairs int64) {
	among := func(count int) int64 { return int64(count) * int64(count-1) / 2 }
	for i, ops := range s.OnMachine {
		pairs += among(len(ops)) * int64(1+s.Factories/4)
		if s.Instance.Machines[i].Setups.Any() {
			pairs += among(len(ops)) * int64(len(ops)) / 30
		}
	}
	for j := 0; s.Open && j < len(s.Costs); j++ {
		pairs += among(s.First[j+1] - s.First[j])
	}
	return pairs
}

// Units returns the number of units: the jobs of a distributed shop, and otherwise the operations.
func (s *Shop) Units() int {
	if s.Distributed {
		return len(s.Costs)
	}
	return len(s.Ops)
}

// Unit returns the unit that operation a belongs to.
func (s *Shop) Unit(a int) int {
	if s.Distributed {
		return s.Ops[a].Job
	}
	return a
}

// options returns how many lines a unit can be on.
func (s *Shop) options(unit int) int {
	if s.Distributed {
		return s.Factories
	}
	return len(s.Ops[unit].Options)
}

// line returns the machine or the factory that an option of a unit stands for.
func (s *Shop) line(unit, option int) int {
	if s.Distributed {
		return option
	}
	return s.Ops[unit].Options[option].Machine
}

// Occupy is a step of list scheduling on identical machines. free has the times at which they are free, in rising order.
// The first of them works until end, and takes its new place in that order without a branch.
func Occupy(free []int64, end int64) {
	for i := 1; i < len(free); i++ {
		free[i-1] = min(free[i], max(free[i-1], end))
	}
	free[len(free)-1] = max(free[len(free)-1], end)
}
