package kernel

import (
	"math"
	"slices"
)

// setupInserter is Taillard's acceleration with setups, release dates and due dates. The objective is a longest path
// from a release date or a first setup to a job's end less its due date. That path lies before the inserted
// job, or behind it, or passes through it.
type setupInserter struct {
	shop   *Shop
	setups *Setups
	table  []int64
	others []int
	heads  []int64 // by machine: when the jobs before the position at hand are done
	tails  []int64 // by position and machine: the longest path from that start
	// values has the objective by position. Before that is known, measureTails leaves there the longest path from
	// the release date of any job at that position or later.
	values []int64
}

// noPath stays far below zero whatever is added to it.
const noPath = math.MinInt64 / 2

func newSetupInserter(shop *Shop) *setupInserter {
	jobs, machines := len(shop.P), len(shop.Lags)
	s := &setupInserter{shop: shop, setups: shop.Setups, heads: aligned[int64](machines), tails: aligned[int64](jobs * machines), values: aligned[int64](jobs)}
	if s.setups == nil {
		s.setups, s.table = &Setups{column: make([]int, machines)}, []int64{0}
	} else {
		s.table = s.setups.table()
	}
	return s
}

func (*setupInserter) Lanes() int                    { return 1 }
func (s *setupInserter) Best(int) int64              { return slices.Min(s.values) }
func (s *setupInserter) Value(_, position int) int64 { return s.values[position] }

// between returns a row of the table, by column.
func (s *setupInserter) between(before, job int) []int64 {
	if s.setups.width == 0 {
		return s.table
	}
	return s.setups.in(s.table, before, job).times
}

func (s *setupInserter) Try(order, from []int) {
	moved, machines := order[from[0]], len(s.heads)
	s.others = append(append(s.others[:0], order[:from[0]]...), order[from[0]+1:]...)
	s.values = s.values[:len(order)]
	s.measureTails(moved)
	heads, column, p := s.heads, s.setups.column[:machines], s.shop.P[moved][:machines]
	clear(heads)
	before, earlier := -1, int64(0)
	for position := range order {
		// The last position has no job behind it, and tails that are no paths.
		job := moved
		if position < len(s.others) {
			job = s.others[position]
		}
		into, onto, past := s.between(before, moved), s.between(moved, job), s.between(before, job)
		tails, row := s.tails[position*machines:][:machines], s.shop.P[job][:machines]
		end, head, value := s.shop.Release[moved], s.shop.Release[job], max(earlier, s.values[position])
		for i, free := range heads {
			c := column[i]
			end = max(end, free+into[c]) + p[i]
			value = max(value, end+onto[c]+tails[i])
			head = max(head, free+past[c]) + row[i]
			heads[i] = head
		}
		s.values[position] = max(value, end-s.shop.Costs[moved].Origin)
		before, earlier = job, max(earlier, head-s.shop.Costs[job].Origin)
	}
}

func (s *setupInserter) measureTails(behind int) {
	machines, count := len(s.heads), len(s.others)
	column, next := s.setups.column[:machines], s.tails[count*machines:][:machines]
	for i := range next {
		next[i] = noPath
	}
	s.values[count] = 0
	for position, job := range slices.Backward(s.others) {
		row, tails, setups := s.shop.P[job][:machines], s.tails[position*machines:][:machines], s.between(job, behind)
		tail := -s.shop.Costs[job].Origin
		for i := machines - 1; i >= 0; i-- {
			tail = max(tail, next[i]+setups[column[i]]) + row[i]
			tails[i] = tail
		}
		s.values[position], next, behind = max(s.values[position+1], s.shop.Release[job]+tail), tails, job
	}
}
