package choice

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/search/proof"
)

// Row takes the operations on a machine that have at least a Head, and at least a Late, which is the tail less the due date.
// The two and their work add up to at most the largest cost of a job. Some operation that may run there has
// both, so that holds even if none does run there.
type Row struct {
	Machine, Factory   int
	Head, Late, Weight int64
}

// Load is a weighted sum of rows.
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

// wholeRow has all operations of a machine that can be used.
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

// weigh returns the least that a load can be, and the sum of its weights. extra has how much a unit adds to that by each
// of its options, if it is in a row.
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

// Bound returns the least mean of a load's rows, rounded up, or 0 if that is less. The largest cost of a job is no less.
func (s *Shop) Bound(load Load) int64 {
	least, weight, _ := s.weigh(load)
	return (max(least, 0) + weight - 1) / weight
}
