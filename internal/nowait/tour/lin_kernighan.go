package tour

import (
	"context"
	"math/rand/v2"
	"slices"
)

const (
	// guideWidth is how many successors a city tries, and chainDepth how many exchanges
	// may pass before one gains.
	guideWidth = 8
	chainDepth = 12
	// kickReach is the longest stretch that a kick moves.
	kickReach = 30
)

// linKernighan is an iterated local search. Its move exchanges two adjacent stretches of the tour, which is the
// only 3-opt move that reverses nothing. Moves are chained while the running gain is positive, in the manner of
// Lin and Kernighan (1973).
type linKernighan struct {
	guide  *Guide
	random *rand.Rand
	// ring is the tour, and place its inverse.
	ring, place []int
	length      int64
	// log has the exchanges since the last tour that was kept.
	log     []exchange
	queue   []int
	queued  []bool
	scratch []int
	// added[city] equals stamp if the chain at hand gave the city its successor.
	added []int
	stamp int
}

// exchange swaps two adjacent stretches of the ring. They begin at the place at, and have first and second cities.
type exchange struct{ at, first, second int }

// newLinKernighan starts a search from an order.
func newLinKernighan(guide *Guide, order []int, random *rand.Rand) *linKernighan {
	n := guide.costs.Cities
	c := &linKernighan{
		guide: guide, random: random, ring: append(slices.Clone(order), n-1), length: guide.costs.Makespan(order),
		place: make([]int, n), queued: make([]bool, n), added: make([]int, n),
	}
	for at, city := range c.ring {
		c.place[city] = at
		c.wake(city)
	}
	return c
}

// Value returns the makespan of the current order.
func (c *linKernighan) Value() int64 { return c.length }

// Order returns the current order.
func (c *linKernighan) Order() []int {
	at := c.place[len(c.ring)-1]
	return slices.Concat(c.ring[at+1:], c.ring[:at])
}

// Step kicks the tour and descends, and takes that back if the tour got longer. The first
// step only descends, and so does one after a first that ctx cut short.
func (c *linKernighan) Step(ctx context.Context) {
	before := c.length
	if len(c.queue) == 0 {
		c.kick()
	}
	for len(c.queue) > 0 && ctx.Err() == nil {
		city := c.queue[len(c.queue)-1]
		c.queue, c.queued[city] = c.queue[:len(c.queue)-1], false
		c.improve(city)
	}
	if c.length > before {
		c.undo(0)
		c.length = before
	}
	c.log = c.log[:0]
}

func (c *linKernighan) wake(cities ...int) {
	for _, city := range cities {
		if !c.queued[city] {
			c.queue, c.queued[city] = append(c.queue, city), true
		}
	}
}

// wrap brings a place from 0..2n-1 into the ring.
func (c *linKernighan) wrap(at int) int {
	if at >= len(c.ring) {
		return at - len(c.ring)
	}
	return at
}

func (c *linKernighan) after(city int) int  { return c.ring[c.wrap(c.place[city]+1)] }
func (c *linKernighan) before(city int) int { return c.ring[c.wrap(c.place[city]+len(c.ring)-1)] }

// ahead returns the number of arcs on the way from one city to another.
func (c *linKernighan) ahead(from, to int) int {
	return c.wrap(c.place[to] - c.place[from] + len(c.ring))
}

// kick turns three stretches A B C into C B A, which no single move takes back.
func (c *linKernighan) kick() {
	n := len(c.ring)
	if n < 4 {
		c.move(c.ring[0], c.ring[1], c.ring[n-1])
		return
	}
	var ends [4]int
	at := c.random.IntN(n)
	for k := range ends {
		ends[k] = c.ring[at%n]
		at += 1 + c.random.IntN(min(kickReach, (n-1)/3))
	}
	c.move(ends[0], ends[1], ends[3])
	c.move(ends[0], ends[2], ends[3])
	c.wake(ends[:]...)
}

// move gives x the successor of y, y that of z, and z that of x. They lie in that order.
func (c *linKernighan) move(x, y, z int) {
	if y == z {
		return
	}
	cost, nextX, nextY, nextZ := c.guide.costs.At, c.after(x), c.after(y), c.after(z)
	c.length += cost(x, nextY) + cost(y, nextZ) + cost(z, nextX) - cost(x, nextX) - cost(y, nextY) - cost(z, nextZ)
	// On a ring, swapping any two of the three stretches gives the same tour.
	xy, yz, zx := c.ahead(x, y), c.ahead(y, z), c.ahead(z, x)
	e := exchange{c.place[nextX], xy, yz}
	if xy > max(yz, zx) {
		e = exchange{c.place[nextY], yz, zx}
	} else if yz > zx {
		e = exchange{c.place[nextZ], zx, xy}
	}
	c.swap(e)
	c.log = append(c.log, e)
}

func (c *linKernighan) swap(e exchange) {
	count := e.first + e.second
	head := c.ring[e.at:min(e.at+count, len(c.ring))]
	c.scratch = append(append(c.scratch[:0], head...), c.ring[:count-len(head)]...)
	at := e.at
	for _, stretch := range [2][]int{c.scratch[e.first:], c.scratch[:e.first]} {
		for _, city := range stretch {
			c.ring[at], c.place[city] = city, at
			at = c.wrap(at + 1)
		}
	}
}

func (c *linKernighan) undo(kept int) {
	for _, e := range slices.Backward(c.log[kept:]) {
		c.swap(exchange{e.at, e.second, e.first})
	}
	c.log = c.log[:kept]
}

// improve looks for a chain that begins by taking away the arc out of x.
func (c *linKernighan) improve(x int) {
	c.stamp++
	kept, length, loose := len(c.log), c.length, c.after(x)
	touched := append(make([]int, 0, 2*chainDepth+1), x)
	for range chainDepth {
		y, z, found := c.bestMove(x, length-c.length+c.guide.cost(x, loose))
		if !found {
			break
		}
		c.move(x, y, z)
		touched = append(touched, y, z)
		if c.length < length {
			c.wake(touched...)
			return
		}
		c.added[x], c.added[y], x = c.stamp, c.stamp, z
	}
	c.undo(kept)
	c.length = length
}

// bestMove returns a move that shortens the tour, or else the one that leaves the most gain.
func (c *linKernighan) bestMove(x int, gain int64) (y, z int, found bool) {
	g, loose := c.guide, c.after(x)
	var most int64
	for _, first := range g.successors[x] {
		if first.key >= gain {
			break
		}
		second := c.before(first.index)
		if second == x || c.added[second] == c.stamp {
			continue
		}
		open, passed := gain-first.key+g.cost(second, first.index), c.ahead(x, second)
		for _, next := range g.successors[second] {
			if next.key >= open {
				break
			}
			third := c.before(next.index)
			if c.ahead(x, third) <= passed || c.added[third] == c.stamp {
				continue
			}
			left := open - next.key + g.cost(third, next.index)
			if left > g.cost(third, loose) {
				return second, third, true
			}
			if !found || left > most {
				y, z, most, found = second, third, left, true
			}
		}
	}
	return y, z, found
}
