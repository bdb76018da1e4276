package choice

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/search/proof"
)

// Row is an inequality for an objective that is a maximum. Let S be the operations that run on Machine in Factory, and
// have a head of at least Head and a Shop.Late of at least Late. They run one at a time, so
//
//	Head + the work of S + Late <= objective
//
// This also holds if S is empty, because a row is made only if some operation that may run there meets both limits.
type Row struct {
	Machine, Factory   int
	Head, Late, Weight int64
}

// Load is a sum of rows, each times its Weight.
type Load []Row

// Write writes a load as a proof has it.
func (load Load) Write(w *proof.Writer) {
	w.Index(len(load))
	for _, row := range load {
		w.Index(row.Machine)
		w.Index(row.Factory)
		w.Integers(row.Head, row.Late)
		w.Natural(row.Weight)
	}
}

// Late is the tail of an operation less its job's due date.
func (s *Shop) Late(a int) int64 { return s.Ops[a].Tail - s.Costs[s.Ops[a].Job].Origin }

// wholeRow returns the row that has every operation of a machine. There must be at least one.
func (s *Shop) wholeRow(machine int) Row {
	row := Row{Machine: machine, Head: math.MaxInt64, Late: math.MaxInt64, Weight: 1}
	for _, a := range s.OnMachine[machine] {
		row.Head, row.Late = min(row.Head, s.Ops[a].Head), min(row.Late, s.Late(a))
	}
	return row
}

// MachineLoads returns the whole row of each machine in each factory. There are none for a sum, or in an open shop.
func (s *Shop) MachineLoads() (loads []Load) {
	for i, ops := range s.OnMachine {
		for f := 0; f < s.Factories && len(ops) > 0 && !s.Open && !s.Instance.Objective.IsSum(); f++ {
			row := s.wholeRow(i)
			row.Factory = f
			loads = append(loads, Load{row})
		}
	}
	return loads
}

// weigh returns the least value of a load over all assignments, and the sum of its weights. extra[u][o] is how much
// more the load is if unit u takes option o instead of its cheapest. extra[u] is nil if no row has the unit.
func (s *Shop) weigh(load Load) (least, weight int64, extra [][]int64) {
	extra = make([][]int64, s.Units())
	for _, row := range load {
		least, weight = least+row.Weight*(row.Head+row.Late), weight+row.Weight
		for _, a := range s.OnMachine[row.Machine] {
			if s.Ops[a].Head < row.Head || s.Late(a) < row.Late {
				continue
			}
			unit, option := s.Unit(a), row.Factory
			if !s.Distributed {
				option = s.Ops[a].Option(row.Machine)
			}
			if extra[unit] == nil {
				extra[unit] = make([]int64, s.options(unit))
			}
			extra[unit][option] += row.Weight * s.Duration(a, row.Machine)
		}
	}
	for _, costs := range extra {
		if costs != nil {
			cheapest := slices.Min(costs)
			least += cheapest
			for option := range costs {
				costs[option] -= cheapest
			}
		}
	}
	return least, weight, extra
}

// Bound returns the least weighted mean of a load's rows over all assignments, rounded up, and at least 0. The
// objective is at least each row, and so at least their mean.
func (s *Shop) Bound(load Load) int64 {
	least, weight, _ := s.weigh(load)
	return (max(least, 0) + weight - 1) / weight
}
