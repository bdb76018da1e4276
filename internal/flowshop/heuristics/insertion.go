package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
)

// inserter has the insertion moves that flow shop heuristics share. Its moves do
// not depend on the number of lanes, so a seed repeats on every processor.
type inserter struct {
	kernel.Inserter
	// random breaks ties between positions. If it is nil, the first position wins, or with prefersLast the last.
	random            *rand.Rand
	prefersLast       bool
	from, jobs, where []int
	// A descent goes through jobs in a cycle, and tries jobs[next%n] next. settled counts the jobs in a row that
	// have no better position.
	next, settled int
}

// insert adds job to order at its best position, and returns the new order and its value.
func (s *inserter) insert(order []int, job int) ([]int, int64) {
	order = append(order, job)
	s.from = append(s.from[:0], len(order)-1)
	s.Try(order, s.from)
	s.apply(order, 0)
	return order, s.Best(0)
}

// apply makes a lane's best move.
func (s *inserter) apply(order []int, lane int) {
	from, to, best := s.from[lane], 0, s.Best(lane)
	step := 1
	if s.random != nil {
		to = s.random.IntN(len(order))
	} else if s.prefersLast {
		to, step = len(order)-1, len(order)-1
	}
	for s.Value(lane, to) != best {
		to = (to + step) % len(order)
	}
	moveJob(order, from, to)
}

func moveJob(order []int, from, to int) {
	job := order[from]
	_ = slices.Insert(slices.Delete(order, from, from+1), to, job) // in place
}

// remove takes up to count random jobs out of order, and appends them to removed.
func (s *inserter) remove(order, removed []int, count int) (kept, gone []int) {
	for range min(count, len(order)) {
		position := s.random.IntN(len(order))
		removed = append(removed, order[position])
		order = slices.Delete(order, position, position+1)
	}
	return order, removed
}

// rebuild inserts the jobs one after the other. Once ctx has ended, it appends them.
func (s *inserter) rebuild(ctx context.Context, order, jobs []int) []int {
	for k, job := range jobs {
		if ctx.Err() != nil {
			return append(order, jobs[k:]...)
		}
		order, _ = s.insert(order, job)
	}
	return order
}

// descend moves one job after the other to a better position, until none has one
// or ctx ends. It takes the value of order and returns the new one.
func (s *inserter) descend(ctx context.Context, order []int, value int64) int64 {
	s.beginDescent(order)
	return s.continueDescent(ctx, order, value, math.MaxInt)
}

func (s *inserter) beginDescent(order []int) {
	s.jobs = append(s.jobs[:0], order...)
	s.random.Shuffle(len(s.jobs), func(a, b int) { s.jobs[a], s.jobs[b] = s.jobs[b], s.jobs[a] })
	s.locate(order)
	s.next, s.settled = 0, 0
}

func (s *inserter) descending() bool { return s.settled < len(s.jobs) }

// continueDescent goes on with a descent for at most tries calls of Try, and returns the new value of order.
func (s *inserter) continueDescent(ctx context.Context, order []int, value int64, tries int) int64 {
	for ; tries > 0 && s.descending() && ctx.Err() == nil; tries-- {
		s.from = s.from[:0]
		for lane := range min(s.Lanes(), len(order)-s.settled) {
			s.from = append(s.from, s.where[s.jobs[(s.next+lane)%len(order)]])
		}
		s.Try(order, s.from)
		for lane := range s.from {
			s.next++
			s.settled++
			if best := s.Best(lane); best < value {
				s.apply(order, lane)
				s.locate(order)
				value, s.settled = best, 1
				break // the later lanes looked at the old order
			}
		}
	}
	return value
}

func (s *inserter) locate(order []int) {
	if size := slices.Max(order) + 1; size > len(s.where) {
		s.where = make([]int, size)
	}
	for position, job := range order {
		s.where[job] = position
	}
}
