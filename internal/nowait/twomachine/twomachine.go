// Package twomachine solves the makespan of two machines in a row on which some jobs are no-wait and the others
// may wait. Chen and Wang (2013) show that this is NP-hard as a permutation, and that the best schedule need not
// be a permutation.
//
// The backlog is the time at which the second machine is free, minus the time at which the first is. It rises
// while the second machine is idle, and falls while the first is. A job with durations a and b that waits w
// between them begins at a backlog of a+w, and leaves a backlog of b+w. The makespan is the second machine's work
// plus its idle time, so the task is to order the jobs and choose their waits so that the backlog rises least
// between jobs.
//
// The bound is in potential.go, and the exact searches are in prefix_search.go and wait_search.go. The annealings
// are in waits.go and interleave.go.
package twomachine

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Scope covers two machines in a row, as a flow shop or as a job shop, with any number of no-wait jobs.
func Scope() search.Scope {
	return search.Scope{
		Description: "the makespan of two machines in a row, with an unlimited buffer between them",
		Models:      flowshop.OneLevelMakespan | shop.FeatureJobShop,
		Requires: func(inst *shop.Instance) bool {
			_, binds := kernel.Places(inst, 0)
			return flowshop.IsTwoStep(inst) && !binds
		},
	}
}

type job struct {
	tour.Pair
	// slack is the longest that the job may wait.
	slack int64
}

func (j job) noWait() bool { return j.slack == 0 }

func jobsOf(inst *shop.Instance) []job {
	jobs := make([]job, len(inst.Jobs))
	for j, given := range inst.Jobs {
		jobs[j].Pair = tour.Pair{First: given.Operations[0].Duration, Second: given.Operations[1].Duration}
		if !given.NoWait {
			jobs[j].slack = 1
		}
	}
	return withSlack(jobs)
}

// mirrorOf returns the shop in which time runs backwards. It has the same optimum.
func mirrorOf(jobs []job) []job {
	mirror := slices.Clone(jobs)
	for j, job := range jobs {
		mirror[j].First, mirror[j].Second = job.Second, job.First
	}
	return withSlack(mirror)
}

// withSlack sets the slack of each job that may wait to the longest wait that it can have in an earliest schedule.
// A backlog is at most one job's second step, plus Second-First for each job that has waited since. A job's wait
// is the backlog before it less its first step.
func withSlack(jobs []job) []job {
	var longest, added int64
	for _, j := range jobs {
		longest = max(longest, j.Second)
		if !j.noWait() {
			added += max(0, j.Second-j.First)
		}
	}
	for k, j := range jobs {
		if !j.noWait() {
			jobs[k].slack = max(1, longest+added-max(j.First, j.Second))
		}
	}
	return jobs
}

// free has the times at which the two machines are free.
type free struct{ first, second int64 }

// after returns the times once a job has been appended as early as possible.
func (f free) after(j job) free {
	f.first += j.First
	f.second = max(f.first, f.second)
	if j.noWait() {
		f.first = f.second
	}
	return free{f.first, f.second + j.Second}
}

func makespan(jobs []job, order []int) int64 {
	var f free
	for _, j := range order {
		f = f.after(jobs[j])
	}
	return f.second
}

func secondWork(jobs []job) (work int64) {
	for _, j := range jobs {
		work += j.Second
	}
	return work
}

// johnsonOrder returns the best order for the case that all jobs may wait.
func johnsonOrder(jobs []job) []int {
	return kernel.JohnsonOrder(len(jobs), func(j int) (int64, int64) { return jobs[j].First, jobs[j].Second })
}

// noWaitOrder returns the best order for the case that no job waits.
func noWaitOrder(jobs []job) []int { return orderForWaits(jobs, make([]int64, len(jobs))) }

// orderForWaits returns the best order if each job j waits exactly waits[j]. Such a job acts like a no-wait job whose
// two steps are both longer by the wait, so Gilmore and Gomory's method applies.
func orderForWaits(jobs []job, waits []int64) []int {
	pairs := make([]tour.Pair, len(jobs))
	for j, job := range jobs {
		pairs[j] = tour.Pair{First: job.First + waits[j], Second: job.Second + waits[j]}
	}
	order, _ := tour.GilmoreGomory(pairs)
	return order
}

// movesPerStep is the length of an iteration of either annealing.
const movesPerStep = 100

// cooling lowers a temperature in rounds, each half as long again as the last.
type cooling struct {
	hot, cold    float64
	moves, round int
}

// newCooling takes the temperatures as parts of the mean duration.
func newCooling(jobs []job, hot, cold float64, round int) cooling {
	var mean float64
	for _, j := range jobs {
		mean += float64(j.First+j.Second+1) / float64(2*len(jobs))
	}
	return cooling{hot: hot * mean, cold: cold * mean, round: round}
}

// next returns the temperature of the next iteration.
func (c *cooling) next() float64 {
	if c.moves >= c.round {
		c.moves, c.round = 0, c.round+c.round/2
	}
	c.moves += movesPerStep
	return c.hot * math.Pow(c.cold/c.hot, float64(c.moves)/float64(c.round))
}
