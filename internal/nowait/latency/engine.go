package latency

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/shop"
)

// graphJobs is the most jobs for which the graph is built. Labelling it takes O(n³) time.
const graphJobs = 1000

// ObjectiveOf returns the instance's objective for an engine on tours.
func ObjectiveOf(inst *shop.Instance) tour.Objective {
	if inst.Objective == shop.Makespan {
		return tour.Makespan()
	}
	return tour.Objective{
		Value: flowTime, Bound: assignmentBound,
		Starter: func(costs *tour.Costs, guide *tour.Guide) tour.Starter {
			successors := guide.Successors()
			return func(order []int, random *rand.Rand) tour.LocalSearch {
				return newWalk(costs, successors, order, random)
			}
		},
		Prover: func(e *tour.Engine) func(func() bool) bool {
			if len(inst.Jobs) > graphJobs {
				return nil
			}
			return newProver(e.Costs, e.Assignment, e.Board).run
		},
	}
}

// assignmentBound is a lower bound on flow time from the prices of an assignment. Each delay d(a,b) is at least
// leave(a) + enter(b). So with j(k) for the job at position k = 1..n, and h = leave + enter,
//
//	flow time >= sum over k of (n-k) * h(j(k)) + sum over jobs of (enter + length) - n * enter(j(1))
//
// The first sum is least with the jobs by rising h, and the last term is least with the largest price of entering.
func assignmentBound(costs *tour.Costs, assignment *tour.Assignment) int64 {
	leave, enter := assignment.Prices()
	n := costs.Depot()
	holds, bound := make([]int64, n), big.NewInt(slices.Max(enter[:n]))
	bound.Mul(bound, big.NewInt(-int64(n)))
	var term, count big.Int
	for job := range holds {
		holds[job] = leave[job] + enter[job]
		bound.Add(bound, term.SetInt64(costs.At(job, costs.Depot())+enter[job]))
	}
	slices.Sort(holds)
	// Prices may be negative, so the terms may be far larger than their sum.
	for k, hold := range holds {
		bound.Add(bound, term.Mul(term.SetInt64(hold), count.SetInt64(int64(n-1-k))))
	}
	if bound.Sign() < 0 {
		return 0
	}
	return bound.Int64()
}
