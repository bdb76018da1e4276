// Package buffers solves the buffer allocation problem. Sweep finds the objective for each capacity that all
// buffers may have, and Share divides a number of places among the machines. docs/buffers.md describes both.
//
// Both rest on monotonicity: more places never forbid a schedule. So a schedule is feasible under every
// allocation that has the places it uses, and a lower bound for one allocation holds for every allocation
// that has no more places on any machine.
package buffers

import (
	"math"
	"slices"
	"time"

	"github.com/shopgap/shopgap/shop"
)

// Allocation has the places of each machine's buffer.
type Allocation []int

// unlimited stands for a buffer without a limit.
const unlimited = math.MaxInt32

// Total returns the sum of the places.
func (a Allocation) Total() (total int) {
	for _, places := range a {
		total += places
	}
	return total
}

// within reports whether no machine has more places than in another allocation.
func (a Allocation) within(other Allocation) bool {
	for i, places := range a {
		if places > other[i] {
			return false
		}
	}
	return true
}

// Apply returns a copy of an instance with these buffers in place of its own.
func (a Allocation) Apply(inst *shop.Instance) *shop.Instance {
	changed := *inst
	changed.Machines = slices.Clone(inst.Machines)
	for i, places := range a {
		changed.Machines[i].Buffer = shop.Buffer{}
		if places != unlimited {
			changed.Machines[i].Buffer = shop.Buffer{Limited: true, Places: places}
		}
	}
	return &changed
}

// Options shapes a study. Threads and Seed are those of each search, and TimeLimit is for all together.
type Options struct {
	TimeLimit time.Duration
	Threads   int
	Seed      uint64
}
