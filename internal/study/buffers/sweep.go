package buffers

import (
	"context"
	"time"

	"github.com/shopgap/shopgap/shop"
)

// Curve is the objective against a capacity that all buffers have.
type Curve struct {
	// Points[b] is for a capacity of b. The last point is the first whose schedule is as good as the best
	// schedule found with unlimited buffers.
	Points    []Point
	Unlimited Point
	// Least is a lower bound on the smallest capacity that loses nothing: every capacity below it is proved worse than Unlimited.
	Least int
	// Result has the schedule of the last point, which is for Allocation.
	Result     *shop.Result
	Allocation Allocation
}

// Point is the best schedule's objective, and a bound on the optimum.
type Point struct{ Objective, LowerBound int64 }

// Enough reports whether the last capacity is proved to lose nothing.
func (c *Curve) Enough() bool { return c.Unlimited.Objective == c.Unlimited.LowerBound }

// Smallest returns the least capacity that loses nothing, if that is proved.
func (c *Curve) Smallest() (capacity int, proved bool) {
	return c.Least, c.Enough() && c.Least == len(c.Points)-1
}

// Sweep finds the curve of a valid instance. It goes through the open points in rounds, each three times as long as
// the one before. If ctx ends, it returns what it has.
func Sweep(ctx context.Context, inst *shop.Instance, options Options) (*Curve, error) {
	const firstPart, growth = 60, 3
	k, err := newKnowledge(inst, options)
	if err != nil {
		return nil, err
	}
	for slice := max(options.TimeLimit/firstPart, 1); ; slice *= growth {
		if err := k.round(ctx, slice); err != nil {
			return nil, err
		}
		c := k.curve()
		if c.Enough() && c.Least == len(c.Points)-2 && !k.over(ctx) {
			// One search can settle the smallest capacity, so it gets most of what is left.
			decided := func(_, lower int64) bool { return lower > c.Unlimited.Objective }
			if err := k.solve(ctx, k.equal(c.Least), max(k.left()*9/10, slice), decided); err != nil {
				return nil, err
			}
			c = k.curve()
		}
		if c.open() == 0 || k.over(ctx) {
			c.Allocation = k.equal(len(c.Points) - 1)
			c.Result = k.result(ctx, c.Allocation)
			return c, nil
		}
	}
}

// round gives each open point a slice of time. Unlimited buffers get more, since all other points rest on their bound.
func (k *knowledge) round(ctx context.Context, slice time.Duration) error {
	const unlimitedSlices = 4
	search := func(capacity int, most time.Duration) error {
		if k.over(ctx) && k.best(k.equal(capacity)).Schedule != nil {
			return nil
		}
		if len(k.designs) > 0 && k.curve().open() == 1 {
			most = k.options.TimeLimit
		}
		return k.solve(ctx, k.equal(capacity), most, never)
	}
	err := search(unlimited, unlimitedSlices*slice)
	for capacity := 0; err == nil && capacity < k.enough(); capacity++ {
		err = search(capacity, slice)
	}
	return err
}

// enough returns the least capacity under which the best known objective has been reached.
func (k *knowledge) enough() int {
	best, capacity := k.best(k.equal(unlimited)).Objective, 0
	for k.best(k.equal(capacity)).Objective > best {
		capacity++
	}
	return capacity
}

func (k *knowledge) curve() *Curve {
	at := func(capacity int) Point {
		return Point{k.best(k.equal(capacity)).Objective, k.lower(k.equal(capacity)).Value}
	}
	c := &Curve{Unlimited: at(unlimited)}
	for capacity := range k.enough() + 1 {
		c.Points = append(c.Points, at(capacity))
		if c.Points[capacity].LowerBound > c.Unlimited.Objective {
			c.Least = capacity + 1
		}
	}
	return c
}

// open counts the points that have a gap. The last point is closed whenever Unlimited is, so Unlimited counts in its place.
func (c *Curve) open() (count int) {
	for _, p := range append([]Point{c.Unlimited}, c.Points[:len(c.Points)-1]...) {
		if p.LowerBound < p.Objective {
			count++
		}
	}
	return count
}
