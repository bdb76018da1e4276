package twomachine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// The directions of time, by their numbers in a proof.
const (
	forwards = iota
	backwards
)

// The nodes of a tree of waits.
const (
	bySplit = iota
	byPotential
	byFixedWaits
)

// write writes the potential with the given slopes, rounded as evaluate does.
func (p *potential) write(w *proof.Writer, slopes []float64) {
	w.Natural(1<<p.shift - 1)
	w.Natural(p.round(slopes[0]))
	w.Index(len(p.levels) - 1)
	for k := 1; k < len(p.levels); k++ {
		w.Natural(p.levels[k] - p.levels[k-1] - 1)
		w.Natural(p.round(slopes[k]))
	}
}

// proof returns the section for the highest bound so far.
func (c *ascent) proof(direction int) proof.Section {
	slopes := slices.Clone(c.best)
	return proof.Plain("waits", func(w *proof.Writer) {
		w.Index(direction)
		w.Index(byPotential)
		c.write(w, slopes)
	})
}

// prefixProof returns the section for a bound that the search of prefixes has reached, after this ascent.
func (c *ascent) prefixProof(direction int, bound int64) proof.Section {
	return func(ctx context.Context, w *proof.Writer) error {
		w.Rule("prefixes")
		w.Index(direction)
		c.write(w, c.best)
		return newPrefixSearch(c.potential).write(ctx, w, bound)
	}
}

// write writes the tree of the prefix on top of the stack, and pops that prefix. The checker finds the reason for
// each child that is left out. A prefix that dominates a child has another parent, so its tree has already been
// written.
func (d *prefixSearch) write(ctx context.Context, w *proof.Writer, bound int64) error {
	top := d.stack[len(d.stack)-1]
	d.stack = d.stack[:len(d.stack)-1]
	var listed []int
	for _, c := range slices.Backward(top.children) {
		next := d.extend(top.prefix, c.job)
		d.flip(c.job)
		if c.bound < bound && d.johnsonBound(next.free) < bound && d.gilmoreGomoryBound(next.free) < bound && !d.dominated(next.free) {
			listed = append(listed, c.job)
		}
		d.flip(c.job)
	}
	w.Index(2 * len(listed))
	for _, j := range listed {
		if len(d.order)+1 == len(d.jobs) {
			return belowBound(bound, makespan(d.jobs, append(d.order, j)))
		}
		w.Index(j)
		d.flip(j)
		d.order = append(d.order, j)
		d.expand(d.extend(top.prefix, j))
		if err := cmp.Or(d.write(ctx, w, bound), ctx.Err(), w.Err()); err != nil {
			return err
		}
		d.flip(j)
		d.order = d.order[:len(d.order)-1]
	}
	return nil
}

// waitProof returns the section for a bound that the search of waits has reached.
func waitProof(jobs []job, bound int64) proof.Section {
	return func(ctx context.Context, w *proof.Writer) error {
		w.Rule("waits")
		w.Index(forwards)
		s := newWaitSearch(jobs)
		s.log = w
		for over := false; !over && ctx.Err() == nil && w.Err() == nil; {
			var order []int
			order, over = s.step(bound)
			if order != nil && makespan(jobs, order) < bound {
				return belowBound(bound, makespan(jobs, order))
			}
		}
		return cmp.Or(ctx.Err(), w.Err())
	}
}

func belowBound(bound, makespan int64) error {
	return fmt.Errorf("%w: %s proved the bound %d, and then found an order of %d", search.ErrFault, ProofName, bound, makespan)
}

// note writes unsigned numbers, if there is a log.
func (s *waitSearch) note(numbers ...int64) {
	if s.log != nil {
		for _, number := range numbers {
			s.log.Natural(number)
		}
	}
}
