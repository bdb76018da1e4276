package bounds

import (
	"cmp"
	"container/heap"
	"context"
	"slices"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// jacksonBound keeps one machine, with each operation's head and tail, and lets it interrupt
// operations, which only removes constraints. Always running the released operation with the
// longest tail is optimal for that problem (Jackson 1955, Carlier 1982).
func jacksonBound(_ context.Context, inst *shop.Instance) (int64, evidence) {
	var best certificate.OneMachine
	bound := int64(-1)
	for i, visits := range machineVisits(inst) {
		if makespan, tail := preemptiveMakespan(visits); len(visits) > 0 && makespan > bound {
			bound, best = makespan, certificate.OneMachine{Machine: i + 1, Tail: tail}
		}
	}
	return max(0, bound-search.LatestOrigin(inst.Costs())), evidence{certificate: func() certificate.Certificate {
		proof := best
		proof.Head = bestHead(machineVisits(inst)[best.Machine-1], best.Tail)
		return certificate.Certificate{OneMachine: &proof}
	}}
}

// bestHead returns the head h for which h + p(S) is largest, where S is the visits with a head of at least h and
// at least the given tail, and p(S) is their load. For the tail that ends Jackson's schedule, h + p(S) + tail is
// the length of that schedule, so the pair certifies the bound.
func bestHead(visits []visit, tail int64) (head int64) {
	slices.SortFunc(visits, func(a, b visit) int { return cmp.Compare(b.head, a.head) })
	most, load := int64(-1), int64(0)
	for _, v := range visits {
		if v.tail < tail {
			continue
		}
		load += v.duration
		if v.head+load > most {
			most, head = v.head+load, v.head
		}
	}
	return head
}

// preemptiveMakespan solves 1|r,pmtn,q|Cmax by Jackson's rule, in O(n log n). It also returns the tail of the
// operation that sets the makespan.
func preemptiveMakespan(visits []visit) (makespan, tail int64) {
	slices.SortFunc(visits, func(a, b visit) int { return cmp.Compare(a.head, b.head) })
	var released byTail
	for now := int64(0); len(visits) > 0 || len(released) > 0; {
		if len(released) == 0 {
			now = max(now, visits[0].head)
		}
		for ; len(visits) > 0 && visits[0].head <= now; visits = visits[1:] {
			released = append(released, visits[0])
			heap.Fix(&released, len(released)-1)
		}
		running := &released[0]
		if len(visits) > 0 && now+running.duration > visits[0].head {
			running.duration, now = running.duration-(visits[0].head-now), visits[0].head
			continue
		}
		now += running.duration
		if now+running.tail > makespan {
			makespan, tail = now+running.tail, running.tail
		}
		heap.Pop(&released)
	}
	return makespan, tail
}

// byTail is a heap with the longest tail on top.
type byTail []visit

func (h byTail) Len() int           { return len(h) }
func (h byTail) Less(a, b int) bool { return h[a].tail > h[b].tail }
func (h byTail) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *byTail) Push(x any)        { *h = append(*h, x.(visit)) }

// Pop returns nothing, since the top is read before it is removed.
func (h *byTail) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
