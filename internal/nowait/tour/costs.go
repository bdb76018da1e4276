// Package tour sees a no-wait flow shop as an asymmetric travelling salesman problem (Wismer 1972). The cities are
// the jobs and a depot, which is a job of length zero. The cost of an arc is the least time from one job's start
// to the next one's, and the length of a round trip is the makespan.
//
// Engine joins the parts: Assignment gives the first bound, linKernighan finds good tours, and branchAndCut proves
// the optimum. Two machines need only GilmoreGomory. Throughout, a price is a dual variable.
package tour

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/shop"
)

// tableCities is the most cities whose costs are stored, in 128 MiB.
const tableCities = 4096

// These limit the steps spent on costs that are not stored: quickWork takes a few milliseconds, and fullWork under
// a second.
const quickWork, fullWork = 1 << 22, 1 << 27

// Costs gives the cost of each arc. It is safe for concurrent use.
type Costs struct {
	// Cities counts the jobs and the depot, which comes last.
	Cities int
	// Grain divides every cost, and is at least 1.
	Grain     int64
	durations [][]int64
	table     []int64
}

// NewCosts stores the costs of a flow shop in O(n²m) time. If there are too many, or ctx
// ends first, each is worked out in O(m) when it is asked for.
func NewCosts(ctx context.Context, inst *shop.Instance) *Costs {
	c := unstored(flowshop.Cities(inst))
	c.store(ctx)
	return c
}

// TableCosts returns any costs, given row by row. They serve only for an Assignment.
func TableCosts(cities int, table []int64) *Costs {
	return &Costs{Cities: cities, Grain: 1, table: table}
}

func unstored(durations [][]int64) *Costs {
	c := &Costs{Cities: len(durations), durations: durations}
	for _, row := range c.durations {
		for _, duration := range row {
			for duration > 0 {
				c.Grain, duration = duration, c.Grain%duration
			}
		}
	}
	c.Grain = max(c.Grain, 1)
	return c
}

func (c *Costs) store(ctx context.Context) {
	if c.Cities > tableCities {
		return
	}
	table := make([]int64, c.Cities*c.Cities)
	for from := range c.Cities {
		if ctx.Err() != nil {
			return
		}
		c.Row(from, table[from*c.Cities:])
	}
	c.table = table
}

// Depot returns the city that stands for the start and the end of the schedule.
func (c *Costs) Depot() int { return c.Cities - 1 }

// stored reports whether the costs are in a table, so that each takes constant time.
func (c *Costs) stored() bool { return c.table != nil }

// At returns the cost of an arc.
func (c *Costs) At(from, to int) int64 {
	if c.table == nil {
		return c.delay(from, to)
	}
	return c.table[from*c.Cities+to]
}

func (c *Costs) delay(from, to int) int64 { return flowshop.Delay(c.durations[from], c.durations[to]) }

// Row returns the costs of the arcs out of a city, which must not be changed. Unless
// they are stored, it puts them into scratch.
func (c *Costs) Row(from int, scratch []int64) []int64 {
	if c.table != nil {
		return c.table[from*c.Cities:][:c.Cities]
	}
	for to := range c.Cities {
		scratch[to] = c.delay(from, to)
	}
	return scratch[:c.Cities]
}

// Makespan returns the length of the round trip from the depot through the given jobs.
func (c *Costs) Makespan(order []int) (makespan int64) {
	last := c.Depot()
	for _, job := range order {
		makespan += c.At(last, job)
		last = job
	}
	return makespan + c.At(last, c.Depot())
}

// RoundUp returns the least multiple of the grain that is at least value.
func (c *Costs) RoundUp(value int64) int64 { return (max(value, 0) + c.Grain - 1) / c.Grain * c.Grain }

// Nearest is the nearest neighbour heuristic, from the city first. It always goes on to the cheapest of the first
// window jobs that are left, and ties go to the earlier job. If ctx ends, the rest follow as they come.
func Nearest(ctx context.Context, jobs []int, first, window int, cost func(from, to int) int64) []int {
	order, last := slices.Clone(jobs), first
	for done := 0; done < len(order) && ctx.Err() == nil; done++ {
		best, least := done, cost(last, order[done])
		for k := done + 1; k < min(len(order), done+window); k++ {
			if value := cost(last, order[k]); value < least {
				best, least = k, value
			}
		}
		last = order[best]
		copy(order[done+1:], order[done:best])
		order[done] = last
	}
	return order
}

// Jobs returns the jobs in their own order.
func (c *Costs) Jobs() []int { return kernel.Identity(c.Depot()) }

// window returns how many successors each city may consider, if all costs together may take the given number of
// steps.
func (c *Costs) window(work int) int {
	if c.stored() {
		return c.Cities
	}
	return min(c.Cities, max(16, work/c.Cities/len(c.durations[0])))
}

// meanHeads returns each job's head, averaged over the machines. Added to the cost of an arc into the job, it
// ranks the arcs out of a city by the idle time that they leave on the machines.
func (c *Costs) meanHeads() []int64 {
	meanHeads := make([]int64, c.Cities)
	for city, row := range c.durations {
		var head, rest int64
		for _, duration := range row {
			meanHeads[city] += head / int64(len(row))
			rest += head % int64(len(row))
			head += duration
		}
		meanHeads[city] += rest / int64(len(row))
	}
	return meanHeads
}

// costsAndGreedyOrder returns the costs of a flow shop and a nearest neighbour order, which it also offers. On a
// large shop it first offers a rougher order, since storing the costs takes a while.
func costsAndGreedyOrder(ctx context.Context, inst *shop.Instance, offer func(*Costs, []int)) (*Costs, []int) {
	c := unstored(flowshop.Cities(inst))
	if c.window(quickWork) < c.Cities {
		offer(c, c.greedy(ctx, quickWork))
	}
	c.store(ctx)
	order := c.greedy(ctx, fullWork)
	offer(c, order)
	return c, order
}

func (c *Costs) greedy(ctx context.Context, work int) []int {
	meanHeads := c.meanHeads()
	return Nearest(ctx, c.Jobs(), c.Depot(), c.window(work), func(from, to int) int64 { return c.At(from, to) + meanHeads[to] })
}

// follow returns the jobs on the cycle of next through the depot, which is the last city.
func follow(next []int) []int {
	depot := len(next) - 1
	order := make([]int, 0, depot)
	for city := next[depot]; city != depot; city = next[city] {
		order = append(order, city)
	}
	return order
}
