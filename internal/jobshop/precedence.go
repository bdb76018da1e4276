package jobshop

// Arc says that operation To starts at least Lag after operation From starts.
type Arc struct {
	From, To int
	Lag      int64
}

// RouteArcs returns the arcs that hold in every schedule.
func (s *Shop) RouteArcs() []Arc {
	var arcs []Arc
	for o, op := range s.Ops {
		if !op.Last {
			arcs = append(arcs, Arc{o, o + 1, op.Duration})
		}
		if op.Tied {
			arcs = append(arcs, Arc{o + 1, o, -op.Duration})
		}
	}
	return arcs
}

// Earliest returns the least start times that satisfy the arcs, or nil if they form a
// cycle of positive length. No lag may exceed the duration of its From. It is the
// Bellman-Ford method, which is fastest when the arcs are sorted by time.
func (s *Shop) Earliest(arcs []Arc) []int64 {
	starts := make([]int64, len(s.Ops))
	for a := range starts {
		starts[a] = s.Release(a)
	}
	for range len(s.Ops) + 1 {
		changed := false
		for _, arc := range arcs {
			if start := starts[arc.From] + arc.Lag; start > s.Horizon {
				return nil
			} else if start > starts[arc.To] {
				starts[arc.To], changed = start, true
			}
		}
		if !changed {
			return starts
		}
	}
	return nil
}
