package flowshop

import (
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// NoWait is the scope of a method for makespan flow shops of no-wait jobs only. Their
// buffers then do not matter.
func NoWait() search.Scope {
	return search.Scope{Description: "makespan flow shops in which every job is no-wait", Models: OneLevelMakespan, Requires: AllNoWait}
}

// Delay returns the least time from the start of one no-wait job to the start of the next, given their durations:
//
//	max over i of (first[0] + ... + first[i]) - (second[0] + ... + second[i-1])
//
// If the second job has length zero, the delay is the first job's length.
func Delay(first, second []int64) (delay int64) {
	var lead int64
	for i, duration := range first {
		lead += duration
		delay = max(delay, lead)
		lead -= second[i]
	}
	return delay
}

// Cities returns the durations of the jobs, and after them of one more job of length
// zero. The makespan of a no-wait order is the sum of the delays on the round trip from
// that job through the others.
func Cities(inst *shop.Instance) [][]int64 {
	return append(Durations(inst), make([]int64, len(inst.Machines)))
}

// NoWaitEither is the scope of a method for no-wait flow shops with either objective.
func NoWaitEither() search.Scope {
	return search.Scope{Description: "flow shops in which every job is no-wait", Models: OneLevelMakespan | shop.FeatureFlowTime, Requires: AllNoWait}
}

// AllNoWait reports whether no job may wait.
func AllNoWait(inst *shop.Instance) bool {
	return !slices.ContainsFunc(inst.Jobs, func(job shop.Job) bool { return !job.NoWait })
}

// IsTwoStep reports whether all jobs go from the first of two machines to the second.
// It may be a job shop.
func IsTwoStep(inst *shop.Instance) bool {
	return len(inst.Machines) == 2 && !slices.ContainsFunc(inst.Jobs, func(job shop.Job) bool {
		return len(job.Operations) != 2 || job.Operations[0].Machine != 0 || job.Operations[1].Machine != 1
	})
}

// Blocks reports whether machine i has no buffer after it.
func Blocks(inst *shop.Instance, i int) bool {
	buffer := inst.Machines[i].Buffer
	return buffer.Limited && buffer.Places == 0
}
