package kernel

import (
	"slices"

	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// isSegmented reports whether the shop has no-idle machines, the makespan, and neither release dates nor setups.
//
// Such a shop splits into segments, which are plain flow shops from one no-idle machine to the next. A no-idle
// machine starts at its end minus its load and then never pauses, just as the first machine of a shop does. So
//
//	makespan = sum of the segments' makespans - sum of the loads of the machines that two segments share
func (s *Shop) isSegmented() bool {
	return s.NoIdle != nil && !s.Sum && s.Setups == nil && slices.Max(s.Release) == 0 &&
		!slices.ContainsFunc(s.Costs, func(cost shop.Cost) bool { return cost.Origin != 0 })
}

// segments returns the first and the last machine of each segment.
func (s *Shop) segments() (segments [][2]int) {
	first := 0
	for i, noIdle := range s.NoIdle {
		if noIdle && i > 0 || i == len(s.NoIdle)-1 {
			segments, first = append(segments, [2]int{first, i}), i
		}
	}
	return segments
}

// segmentInserter has an inserter for each segment.
type segmentInserter struct {
	segments []basicInserter
	// shared is each job's work on the machines that are in two segments, and load that of the order.
	shared []int64
	load   int64
	// sums caches, by position, the sum of the segments' makespans in one lane. lane is -1 if nothing is cached.
	sums []int64
	lane int
}

func newSegmentInserter(level simd.Level, whole *Shop) *segmentInserter {
	s := &segmentInserter{shared: make([]int64, len(whole.P))}
	for k, ends := range whole.segments() {
		part := &Shop{Lags: whole.Lags[ends[0] : ends[1]+1], NoWait: whole.NoWait}
		for j, row := range whole.P {
			part.P = append(part.P, row[ends[0]:ends[1]+1])
			s.shared[j] += int64(min(k, 1)) * row[ends[0]]
		}
		s.segments = append(s.segments, newBasicInserter(level, part))
	}
	return s
}

func (s *segmentInserter) Lanes() int {
	return slices.MinFunc(s.segments, func(a, b basicInserter) int { return a.Lanes() - b.Lanes() }).Lanes()
}

func (s *segmentInserter) Try(order, from []int) {
	s.load, s.lane, s.sums = 0, -1, slices.Grow(s.sums[:0], len(order))[:len(order)]
	for _, job := range order {
		s.load += s.shared[job]
	}
	for _, segment := range s.segments {
		segment.Try(order, from)
	}
}

func (s *segmentInserter) Best(lane int) int64            { return slices.Min(s.sumsOf(lane)) - s.load }
func (s *segmentInserter) Value(lane, position int) int64 { return s.sumsOf(lane)[position] - s.load }

func (s *segmentInserter) sumsOf(lane int) []int64 {
	if s.lane != lane {
		s.lane = lane
		clear(s.sums)
		for _, segment := range s.segments {
			segment.addTo(s.sums, lane)
		}
	}
	return s.sums
}
