// Package pathweight gives Lagrangian bounds for a flow shop. The multipliers are weights on
// paths through its grid of positions and steps.
//
// Whatever the order, the time at which a job leaves a step is at least the length of any
// path to that cell. So the objective is at least a weighted sum of path lengths, if the
// weights into each end that it counts add up to 1. That sum splits into a cost for each
// job at each position, and the cheapest way to place the jobs is a lower bound.
//
// Floating point only picks the weights. They are then rounded to integers, and every bound
// is worked out from those.
package pathweight

import (
	"math"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/shop"
)

// Rule is the reason for an arc. With leave(k,s) for the time at which the job at position k
// leaves step s, and p(k,s) for its duration there:
type Rule uint8

const (
	// Route is leave(k,s) >= leave(k,s-1) + p(k,s), where a job's first step follows its release date.
	Route Rule = iota
	// Machine is leave(k,s) >= leave(k-1,s) + p(k,s). On later levels, the first position
	// follows the last one of the level before. The job's least setup comes on top, or its first setup after time 0.
	Machine
	// Buffer is leave(k,s) >= leave(k-b-1,s+1), for b places after machine s.
	Buffer
	// NoWait is leave(k,s) >= leave(k,s+1) - p(k,s+1), if all jobs are no-wait.
	NoWait
	// NoIdle is leave(k-1,s) >= leave(k,s) - p(k,s), on a no-idle machine.
	NoIdle
	// cost leads from a job's end, or from time 0, to what the objective counts.
	cost
	// pair is leave(k,s) >= leave(k-1,s-d) + the longest way through those two jobs.
	pair
)

// source is the node for time 0.
const source = 0

// arc leads into a node. Its length is sign times a term of that node's position.
type arc struct {
	from int32
	// term is an index into a job's singles, or their number plus a crossing.
	term int32
	sign int8
	rule Rule
}

// node is a cell of the grid. In a no-wait shop each cell comes twice, on the way along
// its job and on the way back, so that no path runs in a circle. So does each on a no-idle machine, where
// a node on the way back has the position that it is reached from. A cost has the step after the last.
type node struct {
	position, step int32
	// The arcs into the node are arcs[first:last].
	first, last int32
}

// Grid is the graph of a flow shop. It does not change, so threads may share it.
type Grid struct {
	shop        *kernel.Shop
	jobs, steps int
	// singles has, by job, the lengths of arcs that depend on it alone. Its durations come first.
	singles [][]int64
	// longest is the most that the terms of one job add up to, and spread the deviation of the durations from
	// their steps' means.
	longest int64
	spread  float64
	// nodes come after all that lead to them, and counted are those in the objective.
	nodes   []node
	arcs    []arc
	counted []int32
	// crossings is nil in a grid of single rules. Their lengths are by first*jobs+second.
	crossings []crossing
	lengths   [][]int64
}

// NewGrid returns the graph whose arcs are single rules. Its best bound is the optimum of
// the position model's LP.
func NewGrid(inst *shop.Instance) *Grid { return newGrid(inst, nil) }

func newGrid(inst *shop.Instance, crossings []crossing) *Grid {
	g := &Grid{shop: kernel.NewShop(inst), jobs: len(inst.Jobs), steps: len(inst.Jobs[0].Operations), nodes: []node{source: {position: -1}}, crossings: crossings}
	b := &builder{Grid: g, at: make([]int32, g.jobs*g.steps), into: make([][]int32, g.steps)}
	b.addSingles()
	g.measureJobs(inst)
	for c, crossing := range crossings {
		b.into[crossing.to] = append(b.into[crossing.to], int32(c))
	}
	if g.shop.NoIdle == nil {
		b.addByJob()
	} else {
		b.addByMachine()
	}
	b.addCosts(inst.Objective)
	return g
}

// closeNode adds a node with the arcs that came since the last one.
func (g *Grid) closeNode(k, s int) int32 {
	g.nodes = append(g.nodes, node{int32(k), int32(s), g.nodes[len(g.nodes)-1].last, int32(len(g.arcs))})
	return int32(len(g.nodes) - 1)
}

func (g *Grid) measureJobs(inst *shop.Instance) {
	stepMean, mean := make([]float64, g.steps), 0.0
	for _, row := range g.shop.P {
		var length int64
		for s, duration := range row {
			length += duration
			stepMean[s] += float64(duration) / float64(g.jobs)
		}
		g.longest, mean = max(g.longest, length), mean+float64(length)/float64(g.jobs*g.steps)
	}
	if !g.shop.Basic() {
		g.longest = max(g.longest, longestWithDates(inst))
	}
	var squares float64
	for _, row := range g.shop.P {
		for s, duration := range row {
			squares += (float64(duration) - stepMean[s]) * (float64(duration) - stepMean[s])
		}
	}
	g.spread = max(math.Sqrt(squares/float64(g.jobs*g.steps)), mean/20, 0.1)
}

func (g *Grid) unitless(length int64) float32 { return float32(float64(length) / g.spread) }

func (g *Grid) terms() int { return len(g.singles[0]) + len(g.crossings) }

// longestWithDates returns the most that a job's durations, setups and dates add up to.
func longestWithDates(inst *shop.Instance) (most int64) {
	costs := inst.Costs()
	for j, job := range inst.Jobs {
		total := job.Release + max(costs[j].Origin, -costs[j].Origin)
		for _, op := range job.Operations {
			setups := inst.Machines[op.Machine].Setups
			setup := setups.Time(-1, j)
			for before := 0; setups != nil && before < len(setups.Between); before++ {
				setup = max(setup, setups.Between[before][j])
			}
			total += setup + op.Duration
		}
		most = max(most, total)
	}
	return most
}
