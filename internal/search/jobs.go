package search

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// Length returns the sum of a job's durations, each on its fastest machine.
func Length(job shop.Job) (total int64) {
	for k := range job.Operations {
		total += job.Shortest(k)
	}
	return total
}

// EarliestEnd returns when a job would complete if it had the shop to itself: its release date plus its Length.
func EarliestEnd(job shop.Job) int64 { return job.Release + Length(job) }

// LeastValue returns the objective if every job completed at its EarliestEnd, which no schedule can beat.
func LeastValue(inst *shop.Instance) int64 {
	return inst.ValueOf(func(j int) int64 { return EarliestEnd(inst.Jobs[j]) })
}

// LatestOrigin returns the latest time from which a job's cost counts. That is the latest due date if the objective
// has due dates, and 0 for the makespan.
func LatestOrigin(costs []shop.Cost) int64 {
	return slices.MaxFunc(costs, func(a, b shop.Cost) int { return cmp.Compare(a.Origin, b.Origin) }).Origin
}

// ByUrgency sorts the jobs as suits the objective: by due date if it has those, the shortest for their weight first
// for a sum, and else the longest first (Framinan, Leisten and Ruiz-Usano 2002).
func ByUrgency(inst *shop.Instance) []int {
	if inst.Objective.NeedsDueDates() {
		return ByDueDate(inst)
	}
	if !inst.Objective.IsSum() {
		return ByLength(inst, -1)
	}
	jobs, costs := ByLength(inst, +1), inst.Costs()
	slices.SortStableFunc(jobs, func(a, b int) int { return Smith(Length(inst.Jobs[a]), costs[a], Length(inst.Jobs[b]), costs[b]) })
	return jobs
}

// ByDueDate sorts the jobs by rising due date, which every job must have. Ties go to the lower job number.
func ByDueDate(inst *shop.Instance) []int {
	jobs := ByLength(inst, 0)
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(*inst.Jobs[a].Due, *inst.Jobs[b].Due) })
	return jobs
}

// Smith compares two jobs by their duration over their rate, which is the order with the least sum of weighted ends on
// one machine (Smith 1956). A job with no rate comes last.
func Smith(first int64, firstCost shop.Cost, second int64, secondCost shop.Cost) int {
	if firstCost.Rate == 0 || secondCost.Rate == 0 {
		return cmp.Compare(secondCost.Rate, firstCost.Rate)
	}
	// Products of more than 64 bits arise when jobs are counted in a fine unit.
	high, low := bits.Mul64(uint64(first), uint64(secondCost.Rate))
	otherHigh, otherLow := bits.Mul64(uint64(second), uint64(firstCost.Rate))
	return cmp.Or(cmp.Compare(high, otherHigh), cmp.Compare(low, otherLow))
}

// Linear reports whether the costs go on rising with the jobs' ends, as they do unless tardy jobs are counted.
func Linear(inst *shop.Instance) bool { return inst.Objective != shop.TardyJobs }

// MeanRate returns the mean of the rates at which the jobs' costs rise, which for a sum is their mean weight.
func MeanRate(inst *shop.Instance) (mean float64) {
	for _, cost := range inst.Costs() {
		mean += float64(cost.Rate) / float64(len(inst.Jobs))
	}
	return mean
}

// ByLength sorts the jobs: the shortest first if sign is +1, the longest first if it is -1, and by number if it is 0.
// Ties go to the lower job number.
func ByLength(inst *shop.Instance, sign int64) []int {
	jobs, key := make([]int, len(inst.Jobs)), make([]int64, len(inst.Jobs))
	for j, job := range inst.Jobs {
		jobs[j], key[j] = j, sign*Length(job)
	}
	slices.SortFunc(jobs, func(a, b int) int { return cmp.Or(cmp.Compare(key[a], key[b]), a-b) })
	return jobs
}

// HasDueDates reports whether every job has a due date, whatever the objective.
func HasDueDates(inst *shop.Instance) bool {
	return !slices.ContainsFunc(inst.Jobs, func(job shop.Job) bool { return job.Due == nil })
}

// Grain is what the delay of one job by one mean operation costs, which is the scale of an annealing temperature.
func Grain(inst *shop.Instance) float64 {
	if !Linear(inst) {
		return MeanRate(inst)
	}
	var work, operations float64
	for _, job := range inst.Jobs {
		work, operations = work+float64(Length(job)), operations+float64(len(job.Operations))
	}
	return MeanRate(inst) * work / operations
}
