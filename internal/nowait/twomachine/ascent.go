package twomachine

import (
	"math"
	"slices"
)

// ascent raises a potential by deflected subgradient steps.
type ascent struct {
	*potential
	current, best, direction []float64
	highest                  int64
	stepSize                 float64
	failures, patience       int
}

// These are values of patience: an ascent halves its step size after that many steps in a row that gain little.
const quick, thorough = 10, 60

func newAscent(jobs []job, patience int) *ascent {
	p := newPotential(jobs)
	c := &ascent{potential: p, direction: make([]float64, len(p.levels)), highest: math.MinInt64, stepSize: 1, patience: patience}
	c.current = slices.Repeat([]float64{0.5}, len(p.levels))
	c.best = slices.Clone(c.current)
	return c
}

// step takes one step towards a target for the idle time after the start. It reports whether
// the ascent is over, and has then left the potential at its best.
func (c *ascent) step(target int64) (over bool) {
	const blend = 0.3
	gradient := make([]float64, len(c.levels))
	idle := c.evaluate(c.current, gradient)
	c.failures++
	if idle > c.highest {
		if float64(idle)-float64(c.highest) > 1e-3*math.Ldexp(float64(target)-math.Ldexp(float64(idle), -c.shift), c.shift) {
			c.failures = 0
		}
		c.highest = idle
		copy(c.best, c.current)
	}
	var norm float64
	for k, slope := range c.current {
		width := float64(c.levels[len(c.levels)-1]+1) / 4
		if k+1 < len(c.levels) {
			width = float64(c.levels[k+1] - c.levels[k])
		}
		c.direction[k] += blend * (gradient[k]/width - c.direction[k])
		if d := c.direction[k]; d > 0 && slope < 1 || d < 0 && slope > 0 {
			norm += d * d * width
		}
	}
	length := c.stepSize * (float64(target) - math.Ldexp(float64(c.highest), -c.shift)) / max(norm, 1e-9)
	for k, d := range c.direction {
		c.current[k] = max(0, min(1, c.current[k]+length*d))
	}
	if c.failures > c.patience {
		c.failures, c.stepSize = 0, c.stepSize/2
		copy(c.current, c.best)
	}
	if c.over() {
		c.evaluate(c.best, gradient)
	}
	return c.over()
}

func (c *ascent) over() bool {
	const lastStepSize = 1e-3
	return c.stepSize < lastStepSize
}
