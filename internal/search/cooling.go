package search

import "math"

// Cooling lowers the temperature of an annealing in cycles, each half as long again as the last.
type Cooling struct {
	// Cycle is the number of iterations in the cycle at hand. Each ends at CoolsTo times the starting temperature.
	Cycle   int
	CoolsTo float64
	step    int
}

// Next counts an iteration, and returns its share of the starting temperature.
func (c *Cooling) Next() float64 {
	c.step++
	share := math.Pow(c.CoolsTo, float64(c.step)/float64(c.Cycle))
	if c.step >= c.Cycle {
		c.step, c.Cycle = 0, c.Cycle*3/2
	}
	return share
}
