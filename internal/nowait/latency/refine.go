package latency

import "github.com/shopgap/shopgap/internal/search"

const (
	// memoryJobs is the most jobs that a memory can tell apart.
	memoryJobs = 256
	// These limit a refined graph by an engine's memory, so that two such graphs take up to two thirds of it.
	bytesPerArc, bytesPerNode = 36, 360
)

// memory is a set of jobs.
type memory [memoryJobs / 64]uint64

func (m *memory) has(job int) bool { return m[job/64]>>(job%64)&1 != 0 }
func (m *memory) add(job int)      { m[job/64] |= 1 << (job % 64) }

// refinement builds a new graph from a labelled one, a layer at a time.
//
// It leaves out the arcs on which every path costs more than a limit. It also splits the nodes by the jobs that a
// path remembers, as in the ng-paths of Baldacci, Mingozzi and Roberti (2011). A path may not go to a job in its
// memory M, and at job j
//
//	M becomes (M ∩ neighbours[j]) ∪ {j}
//
// An order repeats no job, so only the limit can remove its path.
type refinement struct {
	old, fresh *graph
	neighbours []memory
	prices     []int64
	limit      int64
	// states describes the nodes of the last layer built.
	states []state
	nodes  int
	// memory is in bytes.
	memory int
}

// state is a node of the old graph with a memory, and the cheapest way there without its own price.
type state struct {
	origin
	cost int64
}

type origin struct {
	node   int32
	memory memory
}

func newRefinement(old *graph, neighbours []memory, prices []int64, limit int64) *refinement {
	r := &refinement{old: old, fresh: &graph{delays: old.delays, layers: []layer{nil}}, neighbours: neighbours, prices: prices, limit: limit, memory: int(search.EngineMemory())}
	for v, first := range old.layers[0] {
		if first.rest <= limit {
			s := state{origin: origin{node: int32(v)}}
			s.memory.add(int(first.job))
			r.states, r.fresh.layers[0] = append(r.states, s), append(r.fresh.layers[0], node{job: first.job})
		}
	}
	return r
}

func (r *refinement) complete() bool { return len(r.fresh.layers) == len(r.old.layers) }

// grow builds the next layer, and reports false if the graph gets too large.
func (r *refinement) grow() bool {
	k := len(r.fresh.layers) - 1
	following, weight := r.old.layers[k+1], r.old.weight(k)
	var built layer
	var states []state
	var arcs []int32
	index, ends := map[origin]int32{}, make([]int, len(r.states))
	for v, s := range r.states {
		from := &r.old.layers[k][s.node]
		for _, t := range from.next {
			to := &following[t]
			cost, rest := s.cost-r.prices[from.job]+weight*r.old.delays[from.job][to.job], to.rest
			if to.viaJob == from.job {
				rest = to.second
			}
			if cost+rest > r.limit || s.memory.has(int(to.job)) {
				continue
			}
			o := origin{node: t}
			for word, recalled := range r.neighbours[to.job] {
				o.memory[word] = s.memory[word] & recalled
			}
			o.memory.add(int(to.job))
			at, known := index[o]
			if !known {
				at, index[o] = int32(len(states)), int32(len(states))
				states, built = append(states, state{o, cost}), append(built, node{job: to.job})
			}
			states[at].cost, arcs = min(states[at].cost, cost), append(arcs, at)
		}
		ends[v] = len(arcs)
		if mostNodes := r.memory / bytesPerNode; r.fresh.arcs+len(arcs) > r.memory/bytesPerArc || r.nodes+len(built) > mostNodes || len(built) > mostNodes/8 {
			return false
		}
	}
	begin := 0
	for v, end := range ends {
		r.fresh.layers[k][v].next, begin = arcs[begin:end], end
	}
	r.states, r.nodes = states, r.nodes+len(built)
	r.fresh.layers, r.fresh.arcs = append(r.fresh.layers, built), r.fresh.arcs+len(arcs)
	return true
}
