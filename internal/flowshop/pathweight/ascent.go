package pathweight

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search/simd"
)

// Ascent searches for the Lagrangian multipliers, by a primal-dual method on the saddle point problem
//
//	max over path weights, min over fractional placings of the jobs, of the weighted length of the paths
//
// A placing sets the mean length of each arc, and the paths reply to it with a softmax of their lengths. The jobs
// reply to the weights with a soft minimum of their cost. Each step moves both sides a little towards their reply,
// with the weights extrapolated as in the method of Chambolle and Pock (2011).
//
// Lengths are in units of the durations' spread, and the weights into the objective add up to 1.
type Ascent struct {
	grid         *Grid
	placer       placer
	steps        int
	dueDateShift float64
	// All are by position and term. mean is the term's length under the running mean of the placings, and placed
	// under the latest. weight is the running mean of the extrapolated path weights. reply and before are the
	// paths' last two replies.
	mean, placed, weight, reply, before [][]float32
	// By node: the soft length of the paths to it, and their weight.
	head, through []float64
	// By arc: its part of the weight into its node, and the mean of its weights so far.
	part, flow []float64
}

// placer is the side that places the jobs.
type placer interface {
	// place sets the mean of each term at each position, under a soft minimum of the cost.
	place(mean, weight [][]float32, temperature float64)
	// prices returns what each job is paid for being placed, so that all are placed once.
	prices() []float64
}

func matrix[T float32 | int32 | int64](rows, columns int) [][]T {
	return slices.Collect(slices.Chunk(make([]T, rows*columns), columns))
}

// NewAscent returns an ascent for one goroutine. In a grid without pairs, the positions are grouped into at most
// the given number of buckets, and those of a bucket share one placing. That keeps a step linear in the jobs.
func NewAscent(g *Grid, level simd.Level, buckets int) *Ascent {
	table := func() [][]float32 { return matrix[float32](g.jobs, g.terms()) }
	c := &Ascent{
		grid: g, mean: table(), placed: table(), weight: table(), reply: table(), before: table(),
		head: make([]float64, len(g.nodes)), through: make([]float64, len(g.nodes)),
		part: make([]float64, len(g.arcs)), flow: make([]float64, len(g.arcs)),
	}
	if g.crossings == nil {
		c.placer = newSoftAssignment(g, level, buckets)
	} else {
		c.placer = newSoftWalk(g, level)
	}
	c.placer.place(c.mean, c.weight, 1)
	return c
}

// SetThreads lets each step on a grid with pairs use up to the given number of threads.
func (c *Ascent) SetThreads(threads int) {
	const jobsPerThread = 64
	if walk, ok := c.placer.(*softWalk); ok {
		walk.threads = min(threads, 1+c.grid.jobs/jobsPerThread)
	}
}

// AdvanceDueDates has the ascent act as if all due dates were earlier by the given time. Any weights are valid, so
// these are too. They bound the root less well and deep nodes better, since real jobs end later than the
// relaxation expects.
func (c *Ascent) AdvanceDueDates(time int64) { c.dueDateShift = float64(time) / c.grid.spread }

// Steps returns how many steps were taken.
func (c *Ascent) Steps() int { return c.steps }

// Step goes towards the best bound. Its rate and its temperatures fall as 1/steps.
func (c *Ascent) Step() {
	// Flow time has little weight on late positions, and needs bolder replies by the jobs.
	pathGain, jobGain := 0.3, 1.0
	if c.grid.crossings != nil {
		pathGain, jobGain = 0.7, 2
	}
	if len(c.grid.counted) > 1 {
		jobGain = 3.5
	} else {
		jobGain *= min(1, 100/float64(c.grid.jobs)) // or the two sides chase each other along a long order
	}
	rate := 2 / float64(c.steps+4)
	c.step(rate, rate/pathGain, rate/jobGain)
}

// Smooth goes towards weights that guide a heuristic. The temperatures stand for the
// randomness that a real order has and a mean does not. It reports when they have settled.
func (c *Ascent) Smooth(pathTemperature, jobTemperature float64) bool {
	const steps, rate = 70, 0.06
	c.step(rate, pathTemperature, jobTemperature)
	return c.steps >= steps
}

func (c *Ascent) step(rate, pathTemperature, jobTemperature float64) {
	c.measurePaths(pathTemperature)
	c.reply, c.before = c.before, c.reply
	weightRate := rate
	if c.steps == 0 {
		weightRate = 1
	}
	c.weighPaths(weightRate)
	if c.steps == 0 {
		for k, row := range c.reply {
			copy(c.before[k], row)
		}
	}
	for k, row := range c.weight {
		for t := range row {
			row[t] = flush(row[t] + float32(weightRate)*(2*c.reply[k][t]-c.before[k][t]-row[t]))
		}
	}
	c.placer.place(c.placed, c.weight, jobTemperature)
	for k, row := range c.mean {
		for t := range row {
			row[t] += float32(rate) * (c.placed[k][t] - row[t])
		}
	}
	c.steps++
}

// negligible is a weight or a chance that is not worth the work.
const negligible = 1e-6

// flush keeps a fading weight away from the subnormal numbers, which are slow.
func flush(x float32) float32 {
	if -negligible*negligible < x && x < negligible*negligible {
		return 0
	}
	return x
}

// expOrZero returns e^x for x <= 0, and 0 where that is negligible.
func expOrZero(x float64) float64 {
	if x < -14 {
		return 0
	}
	return math.Exp(x)
}

// measurePaths is the forward pass: the longest-path recursion with a softmax in place of the maximum.
func (c *Ascent) measurePaths(temperature float64) {
	for v := source + 1; v < len(c.head); v++ {
		n := c.grid.nodes[v]
		mean, parts, longest := c.mean[n.position], c.part[n.first:n.last], math.Inf(-1)
		for a, arc := range c.grid.arcs[n.first:n.last] {
			parts[a] = c.head[arc.from] + float64(arc.sign)*float64(mean[arc.term])
			if arc.rule == cost && arc.from == source {
				parts[a] -= c.dueDateShift
			}
			longest = max(longest, parts[a])
		}
		var sum float64
		for a, length := range parts {
			parts[a] = expOrZero((length - longest) / temperature)
			sum += parts[a]
		}
		for a := range parts {
			parts[a] /= sum
		}
		c.head[v] = longest + temperature*math.Log(sum)
	}
}

// weighPaths is the backward pass. It sends weight from the counted ends to the source, split as measurePaths
// found.
func (c *Ascent) weighPaths(rate float64) {
	clear(c.through)
	for _, v := range c.grid.counted {
		c.through[v] = 1 / float64(len(c.grid.counted))
	}
	for _, row := range c.reply {
		clear(row)
	}
	for v := len(c.through) - 1; v > source; v-- {
		n, through := c.grid.nodes[v], float64(flush(float32(c.through[v])))
		for a := n.first; a < n.last; a++ {
			arc, weight := c.grid.arcs[a], through*c.part[a]
			c.through[arc.from] += weight
			c.reply[n.position][arc.term] += float32(arc.sign) * float32(weight)
			c.flow[a] += rate * (weight - c.flow[a])
		}
	}
}

// picked lists the rows whose weight is further from 0 than least.
func picked(picks []kernel.Pick, weights []float32, least float32) []kernel.Pick {
	picks = picks[:0]
	for row, weight := range weights {
		if weight > least || weight < -least {
			picks = append(picks, kernel.Pick{Row: int32(row), Weight: weight})
		}
	}
	return picks
}
