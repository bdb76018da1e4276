package jobshop

import (
	"context"
	"slices"
	"sort"
)

// Timetable places whole jobs one after the other, each at the earliest time at which it runs through without a wait. That
// is feasible under any rules, unless a job comes back to a machine with setups. Jobs that are not listed get start
// times of 0. It returns nil if ctx ends.
func (s *Shop) Timetable(ctx context.Context, jobs []int) []int64 {
	starts, busy := make([]int64, len(s.Ops)), make([][]int, len(s.OnMachine)) // in time order
	end := func(a int) int64 { return starts[a] + s.Ops[a].Duration }
	gap := func(a, b int) int64 {
		if s.NoSwaps {
			return max(s.Setup(a, b), 1)
		}
		return s.Setup(a, b)
	}
	// fit returns the first time from start on at which an operation's machine has room for it.
	fit := func(a int, start int64) (fitted int64) {
		taken := busy[s.Ops[a].Machine]
		for place := sort.Search(len(taken), func(k int) bool { return end(taken[k]) > start }); ; place++ {
			if place == 0 {
				fitted = max(start, s.Setup(Start, a))
			} else {
				fitted = max(start, end(taken[place-1])+gap(taken[place-1], a))
			}
			if place == len(taken) || fitted+s.Ops[a].Duration+gap(a, taken[place]) <= starts[taken[place]] {
				return fitted
			}
		}
	}
	for _, j := range jobs {
		first, steps, begin := s.First[j], s.First[j+1]-s.First[j], s.Instance.Jobs[j].Release
		for a, fitted := first, 0; fitted < steps; fitted++ {
			if ctx.Err() != nil {
				return nil
			}
			if start := fit(a, begin+s.Ops[a].Head); start > begin+s.Ops[a].Head {
				begin, fitted = start-s.Ops[a].Head, 0
			}
			a = first + (a+1-first)%steps
		}
		for a := first; a < first+steps; a++ {
			starts[a] = begin + s.Ops[a].Head
			taken := &busy[s.Ops[a].Machine]
			*taken = slices.Insert(*taken, sort.Search(len(*taken), func(k int) bool { return end((*taken)[k]) > starts[a] }), a)
		}
	}
	return starts
}
