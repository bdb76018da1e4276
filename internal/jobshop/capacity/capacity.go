// Package capacity bounds a sum of the jobs' costs by Lagrangian relaxation of the machines'
// capacity (Fisher 1973).
//
// Put a price u(i,t) >= 0 on each unit of time t on each machine i. A schedule uses each unit at most once, so its
// jobs pay no more than the sum of all prices. No job can do better than its cheapest timing on its own, which is a
// shortest path. So
//
//	objective >= sum over jobs of min over timings (cost + prices paid) - sum of all u(i,t)
package capacity

import (
	"math"
	"slices"
	"sort"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const (
	name = "capacity-prices"
	// A price counts in parts of the relaxation's scale, and is at most mostPrice of those.
	priceUnit, mostPrice = 1 << 14, 1e5
	// The grid of times is so coarse that it has at most mostSlots, and one round at most mostWork.
	mostSlots, mostWork = 8000, 2e6
	// MostOperations is the size of the largest shop that is priced.
	MostOperations = 5000
)

// Method returns the row of the bound.
func Method() search.Method {
	return search.Method{Name: name, Summary: "prices on the machines' time, as a bound", BoundOnly: true, New: newEngine, Scope: search.Scope{
		Description: "sums of costs in shops of up to 5,000 operations; flow shops need weights or due dates",
		Models:      shop.FeatureJobShop | search.Sums | shop.FeatureWeights | shop.FeatureReleases,
		Ignores:     (search.FlowShops | search.JobShops) &^ search.Costs,
		Requires: func(inst *shop.Instance) bool {
			// Path weights are far stronger on the flow time of a flow shop.
			suits := inst.Shop == shop.JobShop || inst.Features()&shop.FeatureWeights != 0 || inst.Objective.NeedsDueDates()
			return suits && len(jobshop.New(inst).Ops) <= MostOperations
		},
	}}
}

// relaxation is the shop on a grid of slots. Starts and durations are rounded down to it, which
// keeps a schedule's orders, and ends no job later.
type relaxation struct {
	// A slot is as long as grain, and costs are rounded down to a multiple of scale.
	grain, scale int64
	jobs         [][]operation
	// charges[j][t] is what job j costs if it ends with slot t, in parts of the scale. It goes on past the slots.
	charges [][]int64
	// machines has the number here of each machine, or -1 if no job uses it.
	machines []int
	// Only the first slots have a price, so no job gains by waiting for longer than that.
	slots int
	// paid[i][t] is the sum of machine i's prices before slot t. It goes on past the slots.
	paid [][]int64
	// used[i][t] is how many more of the cheapest timings use slot t than the one before.
	used [][]int32
	// cost[k][w] is the least that the job at hand pays up to step k, if it has waited for at most w by then.
	cost [][]int64
}

type operation struct{ machine, head, duration int }

// newRelaxation prices the time up to a horizon. Any horizon gives a valid bound.
func newRelaxation(inst *shop.Instance, horizon int64) *relaxation {
	var operations, steps int
	for _, job := range inst.Jobs {
		operations, steps, horizon = operations+len(job.Operations), max(steps, len(job.Operations)), max(horizon, search.EarliestEnd(job))
	}
	r := &relaxation{grain: horizon/min(mostSlots, mostWork/int64(operations)) + 1}
	r.slots = int(horizon/r.grain) + 1
	r.machines = slices.Repeat([]int{-1}, len(inst.Machines))
	r.addCharges(inst)
	for _, job := range inst.Jobs {
		var route []operation
		head := int(job.Release / r.grain)
		for _, op := range job.Operations {
			if r.machines[op.Machine] < 0 {
				r.machines[op.Machine] = len(r.paid)
				r.paid, r.used = append(r.paid, make([]int64, 2*r.slots+1)), append(r.used, make([]int32, 2*r.slots+1))
			}
			route = append(route, operation{r.machines[op.Machine], head, int(op.Duration / r.grain)})
			head += route[len(route)-1].duration
		}
		r.jobs = append(r.jobs, route)
	}
	r.cost = slices.Collect(slices.Chunk(make([]int64, (steps+1)*(r.slots+1)), r.slots+1))
	return r
}

// addCharges takes a scale at which all jobs together lose no more than mostPrice by waiting for a slot.
func (r *relaxation) addCharges(inst *shop.Instance) {
	r.scale = r.grain
	if !search.Linear(inst) {
		r.scale = inst.ValueStep()
	}
	r.scale *= 1 + int64(search.MeanRate(inst)*float64(len(inst.Jobs))/float64(inst.ValueStep())/mostPrice)
	for _, cost := range inst.Costs() {
		charges := make([]int64, 2*r.slots+1)
		for t := range charges {
			// A lower cost only weakens the bound. The cap is for a due date long before time 0.
			const most = 1 << 34
			charges[t] = priceUnit * min(cost.At(int64(t)*r.grain)/r.scale, most)
		}
		r.charges = append(r.charges, charges)
	}
}

// evaluate returns the bound of some prices, in parts of the scale, and fills used.
func (r *relaxation) evaluate(prices [][]float64) (total int64) {
	for i, paid := range r.paid {
		clear(r.used[i])
		for t := range 2 * r.slots {
			paid[t+1] = paid[t]
			if t < r.slots {
				paid[t+1] += whole(prices[i][t])
			}
		}
		total -= paid[r.slots]
	}
	for j, route := range r.jobs {
		total += r.cheapest(route, r.charges[j])
	}
	return total
}

// whole rounds a price down to parts of priceUnit, within its range.
func whole(price float64) int64 {
	if price > 0 {
		return int64(min(price, mostPrice) * priceUnit)
	}
	return 0
}

// cheapest returns the least that a job's completion and its slots can cost.
func (r *relaxation) cheapest(route []operation, charges []int64) int64 {
	for k, op := range route {
		before, cost := r.cost[k], r.cost[k+1]
		from, to := r.paid[op.machine][op.head:][:len(cost)], r.paid[op.machine][op.head+op.duration:][:len(cost)]
		least := int64(math.MaxInt64)
		if k < len(route)-1 {
			for w := range cost {
				least = min(least, before[w]+to[w]-from[w])
				cost[w] = least
			}
			continue
		}
		for w, charge := range charges[op.head+op.duration:][:len(cost)] {
			least = min(least, before[w]+to[w]-from[w]+charge)
			cost[w] = least
		}
	}
	wait := r.slots
	for k, op := range slices.Backward(route) {
		cost := r.cost[k+1]
		wait = sort.Search(wait, func(w int) bool { return cost[w] == cost[wait] })
		r.used[op.machine][op.head+wait]++
		r.used[op.machine][op.head+wait+op.duration]--
	}
	return r.cost[len(route)][r.slots]
}

// bound turns a total in parts of the scale into a value of the objective.
func bound(total, scale int64) int64 { return (max(total, 0) + priceUnit - 1) / priceUnit * scale }
