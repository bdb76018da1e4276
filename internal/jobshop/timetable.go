package jobshop

import (
	"context"
	"slices"
	"sort"
)

// Timetable places whole jobs one after the other, each at the earliest time at which it
// runs through without a wait. That is feasible under any buffers, and for no-wait
// jobs. Jobs that are not listed get start times of 0. It returns nil if ctx ends.
func (s *Shop) Timetable(ctx context.Context, jobs []int) []int64 {
	type interval struct{ start, end int64 }
	busy := make([][]interval, len(s.OnMachine)) // in time order
	// firstAfter returns the place of the first interval that ends after t.
	firstAfter := func(machine int, t int64) int {
		return sort.Search(len(busy[machine]), func(k int) bool { return busy[machine][k].end > t })
	}
	starts := make([]int64, len(s.Ops))
	for _, j := range jobs {
		route := s.Ops[s.First[j]:s.First[j+1]]
		var begin int64
		for k, fitted := 0, 0; fitted < len(route); fitted++ {
			if ctx.Err() != nil {
				return nil
			}
			op, taken := route[k], busy[route[k].Machine]
			for at := firstAfter(op.Machine, begin+op.Head); at < len(taken); at++ {
				if start := begin + op.Head; taken[at].start >= start+op.Duration {
					break
				} else if taken[at].end > start {
					begin, fitted = taken[at].end-op.Head, 0
				}
			}
			k = (k + 1) % len(route)
		}
		for k, op := range route {
			start := begin + op.Head
			starts[s.First[j]+k] = start
			busy[op.Machine] = slices.Insert(busy[op.Machine], firstAfter(op.Machine, start), interval{start, start + op.Duration})
		}
	}
	return starts
}
