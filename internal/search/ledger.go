package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// Part is the subproblems that one task works on, or that wait for one.
type Part struct {
	Holder int
	Open   Subproblems
}

// Nobody is the holder of a part that waits.
const Nobody = -1

// Ledger is the whole state of a threshold search, which any number of tasks may share.
//
// Its invariant: if any schedule is below the threshold of the pass, then an optimal one is in a subproblem
// of some part. A part stays in the ledger while a task works on it, and is only ever replaced by what that
// task has left of it. So a task that is lost leaves more to do, and never a higher bound.
type Ledger struct {
	Thresholds Thresholds
	// Pass is under way if its threshold is not 0. It has a random Serial, and has taken so many Nodes.
	Pass   Pass
	Serial uint64
	Nodes  int64
	Parts  []Part
	// Reached is the bound so far, and Provable the highest whose proof may fit the checker's limit.
	Reached, Provable int64
}

// mostProofNodes is where a proof has surely passed 2^36 bytes.
const mostProofNodes = 1 << 35

func (l *Ledger) reach(bound int64) {
	if bound <= l.Reached {
		return
	}
	l.Reached = bound
	if l.Nodes < mostProofNodes {
		l.Provable = bound
	}
}

// Open returns all open subproblems.
func (l *Ledger) Open() (open Subproblems) {
	for _, part := range l.Parts {
		open = append(open, part.Open...)
	}
	return open
}

// Held counts the parts of a holder.
func (l *Ledger) Held(holder int) (count int) {
	for _, part := range l.Parts {
		if part.Holder == holder {
			count++
		}
	}
	return count
}

// Release lets others take what a task holds.
func (l *Ledger) Release(holder int) {
	for k := range l.Parts {
		if l.Parts[k].Holder == holder {
			l.Parts[k].Holder = Nobody
		}
	}
}

// Wanted returns how many more parts so many tasks could use. A few are to spare, so that a task need not wait for its next.
func (l *Ledger) Wanted(tasks int) int {
	if tasks <= 1 || l.Pass.Threshold == 0 {
		return 0
	}
	return max(0, tasks+(tasks+3)/4-len(l.Parts))
}

// review takes the least bound of all that is open, and ends the pass if it is done or no longer worth its cost.
// If the search learns, what earlier passes took counts towards this one.
func (l *Ledger) review(lower int64, learns bool) {
	if l.Pass.Threshold == 0 {
		return
	}
	l.Parts = slices.DeleteFunc(l.Parts, func(part Part) bool { return len(part.Open) == 0 })
	least := l.Pass.Threshold
	for _, part := range l.Parts {
		for _, s := range part.Open {
			least = min(least, s.Bound)
		}
	}
	l.reach(least)
	switch {
	case l.Reached >= l.Pass.Threshold && learns:
		l.Thresholds.Finished(l.Reached, l.Nodes+int64(l.Thresholds.Last.Nodes))
	case l.Reached >= l.Pass.Threshold:
		l.Thresholds.Finished(l.Reached, l.Nodes)
	case lower >= l.Pass.Threshold && learns:
		// Another engine's bound has ended the pass, which so says nothing of what passes cost.
	case l.Nodes > l.Pass.NodeLimit:
		l.Thresholds.Abandoned(l.Pass.Threshold, l.Nodes)
	default:
		return
	}
	l.Pass, l.Parts, l.Nodes = Pass{}, nil, 0
}

// begin starts the next pass at the root, unless one is under way or the gap is closed.
func (l *Ledger) begin(lower, upper int64, left, share time.Duration) {
	lower = max(lower, l.Reached)
	if l.Pass.Threshold == 0 && lower < upper {
		l.Pass, l.Serial = l.Thresholds.Next(lower, upper, left, share), 1+rand.Uint64N(math.MaxUint64)
		l.Parts = []Part{{Nobody, Subproblems{{}}}}
	}
}

// take makes one part for a task of its share of those that wait, and returns its subproblems.
func (l *Ledger) take(task, tasks int) (open Subproblems) {
	share := max(1, l.Held(Nobody)/tasks)
	l.Parts = slices.DeleteFunc(l.Parts, func(part Part) bool {
		taken := part.Holder == Nobody && share > 0
		if taken {
			open, share = append(open, part.Open...), share-1
		}
		return taken
	})
	if len(open) > 0 {
		l.Parts = append(l.Parts, Part{task, open})
	}
	return open
}
