package pathweight

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/simd"
)

// softWalk is the placer for jobs whose cost also depends on their predecessor. It gives each sequence of n jobs a
// chance in proportion to exp(-cost/temperature), by dynamic programming over the positions. A sequence may repeat
// jobs, and only the prices discourage that.
type softWalk struct {
	jobs    int
	threads int
	// The terms, with a row for each pair first*jobs+second, and for each first job with a row for each term.
	byPair  *kernel.Matrix
	byFirst []*kernel.Matrix
	// links has the likely successors of each job at each position. Those of job j before
	// position k end at links[k][ends[k][j]].
	links [][]link
	ends  [][]int32
	price []float64

	// costs is by the place of a position in its batch, and by first job. picks is by that place.
	costs [batch][][]float32
	picks [batch][]kernel.Pick
	near  *kernel.Near
	mean  []float32
	taken []kernel.Pick
	// By job. A factor is how much likelier the job has become since the links were made.
	toGo, factor, placed, here, next []float32
	// rest[k][j] is the product of the factors that can be expected from job j at position k on.
	rest [][]float32
}

// batch is how many positions are costed at once, while a job's terms are in the cache.
const batch = 12

// link is a job with its chance of coming next.
type link struct {
	job    int32
	chance float32
}

func newSoftWalk(g *Grid, level simd.Level) *softWalk {
	n := g.jobs
	byJob := func() []float32 { return make([]float32, n) }
	c := &softWalk{
		jobs: n, threads: 1, byPair: kernel.NewMatrix(level, n*n, g.terms()), near: kernel.NewNear(level, n), links: make([][]link, n),
		price: make([]float64, n), toGo: byJob(), factor: byJob(), placed: byJob(), here: byJob(), next: byJob(),
		rest: matrix[float32](n, n), ends: matrix[int32](n, n),
	}
	for first := range n {
		terms := kernel.NewMatrix(level, g.terms(), n)
		for term := range g.terms() {
			row := terms.Row(term)
			for second := range row {
				if singles := g.singles[second]; term < len(singles) {
					row[second] = g.unitless(singles[term])
				} else {
					row[second] = g.unitless(g.lengths[term-len(singles)][first*n+second])
				}
				c.byPair.Row(first*n + second)[term] = row[second]
			}
		}
		c.byFirst = append(c.byFirst, terms)
		for k := range c.costs {
			c.costs[k] = append(c.costs[k], terms.NewRow())
		}
	}
	c.mean = c.byPair.NewRow()
	return c
}

func (c *softWalk) prices() []float64 { return c.price }

func (c *softWalk) place(mean, weight [][]float32, temperature float64) {
	c.link(weight, float32(temperature))
	for j := range c.factor {
		c.factor[j] = 1
	}
	for _, rest := range c.rest {
		copy(rest, c.factor)
	}
	c.walk(nil)
	for j, times := range c.placed {
		// A full correction would overshoot, as a job that is too likely comes back again and again.
		factor := 1 / math.Sqrt(min(max(float64(times), 0.05), 20))
		c.factor[j], c.price[j] = float32(factor), c.price[j]+temperature*math.Log(factor)
	}
	c.expect()
	c.walk(mean)
}

// firsts returns how many jobs can come before a position. The first position has no crossings,
// so job 0 can stand for the start.
func (c *softWalk) firsts(position int) int { return max(1, c.jobs*min(position, 1)) }

func (c *softWalk) linksOf(position, first int) []link {
	var start int32
	if first > 0 {
		start = c.ends[position][first-1]
	}
	return c.links[position][start:c.ends[position][first]]
}

// link works out the chances from the last position to the first.
func (c *softWalk) link(weight [][]float32, temperature float32) {
	clear(c.toGo)
	for k := c.jobs - 1; k >= 0; k-- {
		if k == c.jobs-1 || k%batch == batch-1 {
			c.cost(weight[k-k%batch : k+1])
		}
		for j := range c.near.Offsets {
			c.near.Offsets[j] = c.toGo[j] - c.toGo[0] - float32(c.price[j])
		}
		links := c.links[k][:0]
		for first, row := range c.costs[k%batch][:c.firsts(k)] {
			if k > 0 {
				row[first] = math.MaxFloat32
			}
			links, c.toGo[first] = c.successors(links, row, temperature)
			c.ends[k][first] = int32(len(links))
		}
		c.links[k] = links
	}
}

// cost fills costs for the weights of a batch.
func (c *softWalk) cost(weight [][]float32) {
	for k, row := range weight {
		c.picks[k] = picked(c.picks[k], row, 100*negligible)
	}
	var taken atomic.Int32
	search.Parallel(c.threads, func(int) {
		for first := int(taken.Add(1)) - 1; first < c.jobs; first = int(taken.Add(1)) - 1 {
			for k := range weight {
				c.byFirst[first].Combine(c.costs[k][first], c.picks[k])
			}
		}
	})
}

// successors appends the links from one job, and returns the soft minimum of their cost. For
// speed, e^-x is taken as (1 - x/16)^16, and as 0 from x = 6 on.
func (c *softWalk) successors(links []link, costs []float32, temperature float32) ([]link, float32) {
	least := c.near.Mark(costs, 6*temperature)
	base, scale := len(links), 1/(16*temperature)
	links = slices.Grow(links, len(costs))
	found, count := links[base:][:len(costs)], 0
	for at := 0; at < len(c.near.Marks); at += 8 {
		for word := binary.LittleEndian.Uint64(c.near.Marks[at:]); word != 0; word &= word - 1 {
			job := 8*at + bits.TrailingZeros64(word)
			found[count] = link{int32(job), 1 - (costs[job]-least)*scale}
			count++
		}
	}
	if count == 1 {
		return links[:base+1], least
	}
	var sum float32
	for l := range found[:count] {
		x := found[l].chance
		x *= x
		x *= x
		x *= x
		found[l].chance = x * x
		sum += x * x
	}
	for l, share := 0, 1/sum; l < count; l++ {
		found[l].chance *= share
	}
	return links[:base+count], least - temperature*float32(math.Log(float64(sum)))
}

// expect fills rest, up to a factor for each position.
func (c *softWalk) expect() {
	copy(c.rest[c.jobs-1], c.factor)
	for k := c.jobs - 1; k > 0; k-- {
		rest, scale := c.rest[k], 1/slices.Max(c.rest[k])
		for first := range c.jobs {
			var sum float32
			for _, l := range c.linksOf(k, first) {
				sum += l.chance * rest[l.job]
			}
			c.rest[k-1][first] = max(c.factor[first]*sum*scale, negligible*negligible)
		}
	}
}

// walk counts how often each job is placed, where a link's chance is weighted by rest. It fills
// mean unless that is nil.
func (c *softWalk) walk(mean [][]float32) {
	clear(c.placed)
	c.here[0] = 1
	for k, rest := range c.rest {
		clear(c.next)
		c.taken = c.taken[:0]
		for first, reached := range c.here[:c.firsts(k)] {
			if reached < 100*negligible {
				continue
			}
			links, sum := c.linksOf(k, first), float32(0)
			for _, l := range links {
				sum += l.chance * rest[l.job]
			}
			reached /= sum
			for _, l := range links {
				chance := reached * l.chance * rest[l.job]
				c.next[l.job] += chance
				if mean != nil && chance > 10*negligible {
					c.taken = append(c.taken, kernel.Pick{Row: int32(first*c.jobs) + l.job, Weight: chance})
				}
			}
		}
		c.finish(k, mean)
	}
}

// finish ends a position of a walk. It makes up for the chances that were too small to follow.
func (c *softWalk) finish(position int, mean [][]float32) {
	var reached, picked float32
	for _, chance := range c.next {
		reached += chance
	}
	for j, chance := range c.next {
		c.here[j] = chance / reached
		c.placed[j] += c.here[j]
	}
	if mean == nil {
		return
	}
	for _, pick := range c.taken {
		picked += pick.Weight
	}
	c.byPair.Combine(c.mean, c.taken)
	for term, sum := range c.mean {
		mean[position][term] = sum / picked
	}
}
