package jobshop

import (
	"context"
	"math"
	"slices"
)

// Priority rates an operation that waits for a machine at a time, and would need a setup there. The highest goes first.
type Priority func(op int, now, setup int64) float64

// ByPriority returns the start times of a dispatch in which no machine stays free while a job waits for it. It
// takes all buffers as unlimited, and lets all jobs wait. It returns nil if ctx ends.
func (s *Shop) ByPriority(ctx context.Context, priority Priority) []int64 {
	starts := make([]int64, len(s.Ops))
	free, last := make([]int64, len(s.OnMachine)), slices.Repeat([]int{Start}, len(s.OnMachine))
	// next has the next operation of each unfinished job. Until that starts, starts has when it can.
	next := slices.Clone(s.First[:len(s.First)-1])
	for j, a := range next {
		starts[a] = s.Instance.Jobs[j].Release
	}
	for len(next) > 0 {
		if ctx.Err() != nil {
			return nil
		}
		now, machine := int64(math.MaxInt64), 0
		for _, a := range next {
			if i := s.Ops[a].Machine; max(starts[a], free[i]) < now {
				now, machine = max(starts[a], free[i]), i
			}
		}
		best, highest := -1, math.Inf(-1)
		for k, a := range next {
			if s.Ops[a].Machine != machine || starts[a] > now {
				continue
			}
			if rating := priority(a, now, s.Setup(last[machine], a)); best < 0 || rating > highest {
				best, highest = k, rating
			}
		}
		a := next[best]
		starts[a] = max(starts[a], free[machine]+s.Setup(last[machine], a))
		free[machine], last[machine] = starts[a]+s.Ops[a].Duration, a
		if s.Ops[a].Last {
			next = slices.Delete(next, best, best+1)
		} else {
			next[best], starts[a+1] = a+1, free[machine]
		}
	}
	return starts
}
