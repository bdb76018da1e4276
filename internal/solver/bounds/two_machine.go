package bounds

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/shop"
)

// twoMachineWork limits jobs times pairs, which keeps the bound to a few
// hundredths of a second. Past it, only the busiest machines are paired.
const twoMachineWork = 200_000

func hasTwoSteps(inst *shop.Instance) bool { return len(inst.Jobs[0].Operations) >= 2 }

// twoMachineBound is the bound of Lageweg, Lenstra and Rinnooy Kan (1978). Keep two
// steps of a flow shop and let the machines between them work on any number of jobs
// at once, which only removes constraints. Johnson's rule with time lags solves that
// problem, and the least head before it and the least tail after it come on top.
func twoMachineBound(ctx context.Context, inst *shop.Instance) (int64, evidence) {
	p := flowshop.Durations(inst)
	steps := busiestSteps(p, max(2, int(math.Sqrt(2*twoMachineWork/float64(len(p))))))
	heads := headsOf(p)
	var bound int64
	best := evidence{section: flowshop.TwoMachineProof(0, 0)}
	jobs := make([]flowshop.LaggedJob, len(p))
	for a, first := range steps {
		for _, second := range steps[a+1:] {
			if ctx.Err() != nil {
				return bound, best
			}
			head, tail := int64(math.MaxInt64), int64(math.MaxInt64)
			for j, before := range heads {
				jobs[j] = flowshop.LaggedJob{First: p[j][first], Lag: before[second] - before[first+1], Second: p[j][second]}
				head, tail = min(head, before[first]), min(tail, before[len(before)-1]-before[second+1])
			}
			if value := head + flowshop.JohnsonSort(jobs) + tail; value > bound {
				bound, best.section = value, flowshop.TwoMachineProof(first, second)
			}
		}
	}
	return bound, best
}

// busiestSteps returns up to count steps with the highest loads, in route order.
func busiestSteps(p [][]int64, count int) []int {
	steps, load := make([]int, len(p[0])), make([]int64, len(p[0]))
	for _, row := range p {
		for k, duration := range row {
			steps[k], load[k] = k, load[k]+duration
		}
	}
	slices.SortFunc(steps, func(a, b int) int { return cmp.Or(cmp.Compare(load[b], load[a]), a-b) })
	steps = steps[:min(count, len(steps))]
	slices.Sort(steps)
	return steps
}

// headsOf returns the work of each job before each step, and after the last its length.
func headsOf(p [][]int64) [][]int64 {
	heads := make([][]int64, len(p))
	for j, row := range p {
		heads[j] = make([]int64, len(row)+1)
		for k, duration := range row {
			heads[j][k+1] = heads[j][k] + duration
		}
	}
	return heads
}
