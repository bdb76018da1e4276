// Package pathweight gives Lagrangian bounds for a flow shop. The multipliers are weights on paths through its
// grid of positions and steps.
//
// Whatever the order, the time at which a job leaves a step is at least the length of any path to that cell. So
// the objective is at least a weighted sum of path lengths, if the weights into each end that it counts add up to
// 1. With w(k,s) for the weight of the paths through position k and step s, job j at position k adds
//
//	c(k,j) = sum over steps s of w(k,s) * p(j,s)
//
// The cheapest assignment of jobs to positions under c is a lower bound. The rule that each job is placed once is
// relaxed too, with a multiplier for each job, its price:
//
//	bound = sum over j of price(j) + sum over k of min over j of (c(k,j) - price(j))
//
// A Grid is the graph, an Ascent searches for good weights and prices in floating point, and Weights are those
// rounded to integers. Every bound is worked out from Weights. Cut and Subsets apply them to partial orders.
package pathweight

import (
	"math"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/shop"
)

// Rule is the constraint that an arc stands for. Below, leave(k,s) is the time at which the job at position k
// leaves step s, and p(k,s) is its duration there.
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

// arc leads into a node. A term is a length that depends on the job at a position, such as its duration on one
// step, or on that job and its predecessor. The arc's length is sign times a term of its node's position.
type arc struct {
	from int32
	// term is an index into a job's singles, or len(singles) plus the index of a crossing.
	term int32
	sign int8
	rule Rule
}

// node is a cell of the grid. If all jobs are no-wait, each cell comes twice, once for the arcs along the job's
// route and once for the arcs back, so that the graph has no cycle. So does each cell of a no-idle machine, where
// the second node has the position that it is reached from. A node for a job's cost has the step after the last.
type node struct {
	position, step int32
	// The arcs into the node are arcs[first:last].
	first, last int32
}

// Grid is the graph of a flow shop. It does not change, so threads may share it.
type Grid struct {
	shop        *kernel.Shop
	jobs, steps int
	// singles has, by job, the terms that depend on that job alone. Its durations come first.
	singles [][]int64
	// longest is the largest sum of one job's terms. spread is the standard deviation of the durations about the
	// mean of their step.
	longest int64
	spread  float64
	// nodes is in topological order, and counted lists the nodes whose times the objective adds up.
	nodes   []node
	arcs    []arc
	counted []int32
	// crossings is nil unless the grid is from NewPairGrid. lengths[c][first*jobs+second] is the length of
	// crossing c for two jobs in a row.
	crossings []crossing
	lengths   [][]int64
}

// NewGrid returns the graph in which each arc is a single Rule. Its best bound is the optimum of the LP relaxation
// of the position model.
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
