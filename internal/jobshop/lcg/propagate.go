package lcg

import "slices"

// propagator deduces bounds for one constraint. It returns false on a conflict.
type propagator interface {
	propagate(*Solver) bool
}

type scheduled struct {
	propagator
	queue  int
	source int32
	queued bool
}

// The queues, in the order in which they are served.
const (
	quick = iota
	slow
)

// post adds a propagator that runs now and whenever one of the views rises.
func (s *Solver) post(p propagator, queue int, views []Var) {
	index := int32(len(s.propagators))
	s.propagators = append(s.propagators, scheduled{propagator: p, queue: queue, source: s.constraints})
	for _, v := range views {
		s.views[v].wakes = append(s.views[v].wakes, index)
	}
	s.wake(index)
}

func (s *Solver) wake(index int32) {
	if p := &s.propagators[index]; !p.queued {
		p.queued, s.queues[p.queue] = true, append(s.queues[p.queue], index)
	}
}

// propagate deduces all that it can, and returns false on a conflict. If the alarm rings, it
// returns true early, and at the root it goes on with the next call.
func (s *Solver) propagate() bool {
	s.wave = s.propagated
	// A slow propagator and the edges can raise each other's bounds in small steps without end.
	// Slow ones only strengthen a model, so they may be cut short.
	for ok, allowance := true, 64+8*len(s.propagators); ok; {
		s.alarm.work++
		switch {
		case s.alarm.rings():
			return true
		case int(s.propagated) < len(s.trail):
			v := s.trail[s.propagated].Var
			s.propagated++
			if s.views[v].isBool {
				ok = s.notify(v) && (int(v) >= len(s.given.visits) || s.propagateGiven(v))
			} else {
				s.sweep.add(v, s.views[v].bit)
			}
		case s.sweep.count > 0:
			ok = s.notify(s.sweep.next())
		case len(s.queues[quick]) > 0:
			ok = s.runNext(&s.queues[quick])
		case len(s.queues[slow]) > 0 && allowance > 0:
			ok, allowance = s.runNext(&s.queues[slow]), allowance-1
		default:
			s.sweep.clear()
			return true
		}
	}
	return false
}

// notify tells the constraints that a view has risen.
func (s *Solver) notify(v Var) bool {
	w := &s.views[v]
	for _, p := range w.wakes {
		s.wake(p)
	}
	return s.propagateEdges(v) && (len(w.watches) == 0 || s.propagateClauses(v)) && (len(w.implies) == 0 || s.propagateImplications(Bool(v)))
}

func (s *Solver) runNext(queue *[]int32) bool {
	next := len(*queue) - 1
	if queue == &s.queues[slow] {
		next = 0 // in turn, so that each run sees more changes
	}
	p := &s.propagators[(*queue)[next]]
	*queue, p.queued = slices.Delete(*queue, next, next+1), false
	s.source = p.source
	return p.propagate(s)
}
