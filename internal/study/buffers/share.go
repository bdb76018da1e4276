package buffers

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/shopgap/shopgap/shop"
)

// Sharing is the best way found to share some places among the machines.
type Sharing struct {
	// Allocation has the places that the schedule of Result uses, so there may be some to spare.
	Allocation Allocation
	Result     *shop.Result
	// LowerBound holds for every allocation of the places.
	LowerBound int64
}

// box is a node of the branch and bound: the allocations a with least[i] <= a[i] <= most[i] on each machine i.
// The allocation most is a relaxation of them all, although it may have too many places in total.
type box struct {
	least, most Allocation
	// tries counts the searches that have neither closed nor split the box.
	tries, depth int
}

// boxSearch is a branch and bound on boxes.
type boxSearch struct {
	*knowledge
	places int
	open   []box
}

// Share divides at most the given places among the machines of a valid instance. If ctx ends, it returns the best so far.
func Share(ctx context.Context, inst *shop.Instance, places int, options Options) (*Sharing, error) {
	// The relaxation at the root gets this fraction of the time, and so does a first allocation that fits.
	const rootPart, firstPart = 8, 8
	k, err := newKnowledge(inst, options)
	if err != nil {
		return nil, err
	}
	s := &boxSearch{knowledge: k, places: places}
	s.push(box{least: k.equal(0), most: usable(inst)})
	root := s.open[0].most
	if err := k.solve(ctx, root, max(options.TimeLimit/rootPart, 1), never); err != nil {
		return nil, err
	}
	if err := k.solve(ctx, spread(places, k.best(root).Places), max(options.TimeLimit/firstPart, 1), never); err != nil {
		return nil, err
	}
	s.prune()
	for len(s.open) > 0 && !k.over(ctx) {
		if err := s.step(ctx); err != nil {
			return nil, err
		}
		s.prune()
	}
	best := s.incumbent()
	sharing := &Sharing{Allocation: best.Places, Result: k.result(ctx, best.Places), LowerBound: best.Objective}
	for _, b := range s.open {
		sharing.LowerBound = min(sharing.LowerBound, k.lower(b.most).Value)
	}
	return sharing, nil
}

// spread shares places about evenly, and gives no machine more than it wants.
func spread(places int, wanted Allocation) Allocation {
	given := make(Allocation, len(wanted))
	for range min(places, wanted.Total()) {
		next := -1
		for i := range given {
			if given[i] < wanted[i] && (next < 0 || cmp.Or(given[i]-given[next], wanted[next]-wanted[i]) < 0) {
				next = i
			}
		}
		given[next]++
	}
	return given
}

func (s *boxSearch) incumbent() design {
	return s.bestWhere(func(used Allocation) bool { return used.Total() <= s.places })
}

// push opens a box, after lowering most to what the spare places allow. It drops a box whose least has too many places.
func (s *boxSearch) push(b box) {
	spare := s.places - b.least.Total()
	for i := range b.most {
		b.most[i] = min(b.most[i], b.least[i]+spare)
	}
	if spare >= 0 {
		s.open = append(s.open, b)
	}
}

func (s *boxSearch) prune() {
	cutoff := s.incumbent().Objective
	s.open = slices.DeleteFunc(s.open, func(b box) bool { return s.lower(b.most).Value >= cutoff })
}

// step searches under the allocation most of one box: the box with the fewest tries, and of those the deepest.
// If most has too many places, the box is split once it has a schedule better than the incumbent, since no bound
// can then close it, or after mostTries searches in vain. Otherwise the box stays open, for a longer search.
func (s *boxSearch) step(ctx context.Context) error {
	const firstPart, growth, mostTries = 40, 3, 2
	slices.SortStableFunc(s.open, func(a, b box) int { return cmp.Or(a.tries-b.tries, b.depth-a.depth) })
	b, cutoff := s.open[0], s.incumbent().Objective
	s.open = s.open[1:]
	most := max(s.options.TimeLimit/firstPart, time.Millisecond)
	for range b.tries {
		most = min(growth*most, s.options.TimeLimit)
	}
	fits := b.most.Total() <= s.places
	if fits && len(s.open) == 0 {
		most = s.options.TimeLimit
	}
	err := s.solve(ctx, b.most, most, func(objective, lower int64) bool { return lower >= cutoff || !fits && objective < cutoff })
	best := s.best(b.most)
	b.tries++
	if fits || best.Objective >= s.incumbent().Objective && b.tries <= mostTries {
		s.open = append(s.open, b)
	} else {
		s.split(b, best.Places)
	}
	return err
}

// split branches on the machine i with the largest used[i] - least[i], halfway between those two numbers.
func (s *boxSearch) split(b box, used Allocation) {
	at := -1
	for i := range used {
		if b.least[i] < b.most[i] && (at < 0 || used[i]-b.least[i] > used[at]-b.least[at]) {
			at = i
		}
	}
	low := box{least: b.least, most: slices.Clone(b.most), depth: b.depth + 1}
	high := box{least: slices.Clone(b.least), most: slices.Clone(b.most), depth: b.depth + 1}
	low.most[at] = b.least[at] + max(0, used[at]-b.least[at])/2
	low.most[at] = min(low.most[at], b.most[at]-1)
	high.least[at] = low.most[at] + 1
	s.push(low)
	s.push(high)
}
