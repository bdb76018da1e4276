package certificate

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// capacity bounds a sum by a price of zero or more on each slot of time on each machine.
//
// Round all starts and durations down to whole slots. That keeps every order, and ends no job later.
// The schedule then uses each slot at most once, so its objective is at least that plus what its jobs
// pay, less the sum of all prices. No job does better than its cheapest timing on its own.
type capacity struct {
	// A slot has a width. Costs are rounded down to a multiple of scale, which is a price of unit.
	width, scale, unit int64
	// after[i][t] is the sum of machine i's prices from slot t on. from[j][k][t] is the least that job j pays for its
	// end and its steps from k on, if that starts no sooner than slot t. A later slot counts as the last.
	after [][]int64
	from  [][][]int64
}

func checkCapacity(r *reader, inst *shop.Instance, claim int64) {
	c, sum := readCapacity(r, inst), int64(0)
	for j, job := range inst.Jobs {
		sum = add(sum, c.at(c.from[j][0], job.Release))
	}
	for _, after := range c.after {
		sum = sub(sum, after[0])
	}
	reaches(inst, c.value(sum), claim)
}

func readCapacity(r *reader, inst *shop.Instance) *capacity {
	c := &capacity{width: r.natural(maxObjective) + 1, scale: r.natural(maxObjective) + 1, unit: r.natural(1<<30) + 1}
	c.after = slices.Repeat([][]int64{{0}}, len(inst.Machines))
	slots := r.index(1 << 20)
	for range r.index(len(inst.Machines) + 1) {
		sums := r.table(1, slots+1)[0]
		c.after[r.index(len(inst.Machines))] = sums
		for t := range slots {
			sums[t] = r.natural(math.MaxInt64)
		}
		for t := slots - 1; t >= 0; t-- {
			sums[t] = add(sums[t], sums[t+1])
		}
	}
	for j, cost := range inst.Costs() {
		c.from = append(c.from, c.cheapest(r, inst.Jobs[j].Operations, cost, 2*slots))
	}
	return c
}

// cheapest returns the tables of one job, up to a last slot. To count a later end or a higher cost as less only lowers the bound.
func (c *capacity) cheapest(r *reader, route []shop.Operation, cost shop.Cost, last int) [][]int64 {
	from := r.table(len(route)+1, last+1)
	for t := range from[len(route)] {
		late := min(max(sub(mul(int64(t), c.width), cost.Origin), 0), cost.Span)
		from[len(route)][t] = mul(c.unit, min(mul(cost.Rate, late)/c.scale, 1<<34))
	}
	for k, op := range slices.Backward(route) {
		after, least := c.after[op.Machine], int64(math.MaxInt64)
		for t := last; t >= 0; t-- {
			end := int(min(int64(t)+op.Duration/c.width, int64(last)))
			least = min(least, add(after[min(t, len(after)-1)]-after[min(end, len(after)-1)], from[k+1][end]))
			from[k][t] = least
		}
	}
	return from
}

func (c *capacity) at(table []int64, time int64) int64 {
	return table[min(time/c.width, int64(len(table)-1))]
}

// value turns a sum of prices into a value of the objective.
func (c *capacity) value(sum int64) int64 { return mul(ceilDiv(max(sum, 0), c.unit), c.scale) }
