package pathweight

// Cut has the weights of the paths that go from the positions up to k to later positions. Once a prefix fixes the
// jobs up to k, the part of a path inside the prefix can be replaced by the true leave time of its last cell
// there, which is no smaller. So
//
//	Unit * objective >= Own · leave times at k + Earlier · leave times before k
//	                    + Settled * objective of the prefix + cost of the later positions
//
// For the flow time of a basic shop, Unit times the ends of the positions before k is added too. All this holds
// for shops of one level without no-idle machines, where no path returns to an earlier position.
type Cut struct {
	// Own is by step, for position k. It includes that job's end, if the objective counts it.
	Own []int64
	// Settled is the weight of the objective of the positions up to k. In a basic shop it is 0, since Own stands for it.
	Settled int64
	// Earlier has the buffers' arcs that pass over position k.
	Earlier []Passing
}

// Passing is the weight on the leave time of a step, Back positions before the cut.
type Passing struct {
	Back, Step int
	Weight     int64
}

// Cuts returns the cut after each position.
func (w *Weights) Cuts() []Cut {
	g := w.grid
	cuts := make([]Cut, g.jobs)
	for k, own := range matrix[int64](g.jobs, g.steps) {
		cuts[k].Own = own
	}
	for _, v := range g.counted {
		cut := &cuts[g.nodes[v].position]
		if g.shop.Basic() {
			cut.Own[g.steps-1] = w.Unit
		} else {
			cut.Settled = w.Unit
		}
	}
	for _, n := range g.nodes {
		for a := n.first; a < n.last; a++ {
			from := g.nodes[g.arcs[a].from]
			if w.flow[a] == 0 || from.position < 0 || from.position >= n.position {
				continue
			}
			if int(from.step) == g.steps {
				cuts[from.position].Settled += w.flow[a]
				continue
			}
			cuts[from.position].Own[from.step] += w.flow[a]
			for k := from.position + 1; k < n.position; k++ {
				cuts[k].Earlier = append(cuts[k].Earlier, Passing{int(k - from.position), int(from.step), w.flow[a]})
			}
		}
	}
	return cuts
}
