package heuristics

import (
	"math"
	"math/rand/v2"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// prefixSweep is a sweep that fixes jobs at the front only, which suits every variant.
//
// A re-entrant shop counts as one long flow shop here, whose later levels open when they do in
// the incumbent. Its scores are then only estimates even at the leaves.
type prefixSweep struct {
	frontier
	shop *beamShop
	// flat has one level, with a machine for each step.
	flat   *kernel.Shop
	scorer *kernel.Scorer[int32]
	keys   []uint64

	sweepSettings
	guide *guide
	depth int
	// A score is factor times the estimate of the objective.
	factor float64
	// even is the weight that each step has on top of the guide's.
	even  float64
	query kernel.Query[int32]
	row   []int32
}

func newPrefixSweep(shop *beamShop, level simd.Level, random *rand.Rand) *prefixSweep {
	flat := *shop.Shop
	if shop.steps > len(flat.Lags) {
		flat.Lags = make([]int, shop.steps)
	}
	s := &prefixSweep{
		frontier: newFrontier(shop.jobs, flat.Memory()*shop.steps), shop: shop, flat: &flat,
		scorer: kernel.NewScorer(level, &flat), query: kernel.Query[int32]{Terms: make([]kernel.Term[int32], shop.steps), Limit: math.MaxInt32},
	}
	for range shop.jobs {
		s.keys = append(s.keys, random.Uint64())
	}
	return s
}

func (s *prefixSweep) start(r sweepSettings, g *guide, incumbent *shop.Schedule) {
	s.sweepSettings, s.guide, s.depth = r, g, 0
	times, machines := s.root(), len(s.shop.Lags)
	last := incumbent.Times[incumbent.Sequence[s.shop.jobs-1]]
	for step := machines; step < s.shop.steps; step++ {
		times[step] = int32(last[step-machines].End / s.shop.scale)
	}
	s.openLayer()
}

// openLayer sets the weights of the next position. The sweep's mean is spread over all steps,
// so that idle time costs something on each.
func (s *prefixSweep) openLayer() {
	const scoreWeight = 1 << 11 // what the weights add up to, at most twice
	var mass float64
	for step := range s.shop.steps {
		mass += s.guide.crossing(s.depth+1, step)
	}
	s.factor = scoreWeight / max(mass, 1)
	s.even = s.mean * mass / float64(s.shop.steps)
	for step := range s.query.Terms {
		s.query.Terms[step].Weight = int32(s.factor*(s.guide.crossing(s.depth+1, step)+s.even) + 0.5)
	}
	for j := range s.scorer.Offsets {
		s.scorer.Offsets[j] = -int32(min(s.factor*(s.guide.price(j)+s.even*s.shop.length[j]), 1<<30))
	}
	s.open(s.width)
}

func (s *prefixSweep) advance(int32) bool {
	if !s.expandSome(s.expand) {
		return false
	}
	s.descend(s.depth, s.place)
	s.depth++
	if s.depth == s.shop.jobs {
		return true
	}
	s.openLayer()
	return false
}

func (s *prefixSweep) expand(node int) {
	steps, times := s.shop.steps, s.timesOf(node)
	terms, ready := s.query.Terms[:steps], times[len(times)-steps:]
	for i, lag := range s.flat.Lags {
		terms[i].Ready = ready[i]
		if lag > 0 {
			terms[i].Blocked = times[len(times)-lag*steps+i+1]
		}
	}
	estimate := s.layer.paid[node]
	for _, passing := range s.guide.cuts[s.depth].Earlier {
		estimate += passing.Weight * int64(times[len(times)-passing.Back*steps+passing.Step])
	}
	base := int64(s.factor * (float64(estimate)/float64(s.guide.Unit) - s.even*float64(s.layer.work[node])))
	s.offer(node, s.scorer, &s.query, base, s.keys)
}

// place moves a new node's rows up by one, and adds its job's.
func (s *prefixSweep) place(node, job int) {
	times := s.timesOf(node)
	s.row = append(append(s.row[:0], times...), times[:s.shop.steps]...)
	kernel.Leave(s.flat, job, s.row)
	copy(times, s.row[s.shop.steps:])
	s.layer.paid[node] -= s.guide.Price[job]
	s.layer.work[node] += int64(s.shop.length[job])
	if s.shop.Sum {
		s.layer.paid[node] += s.guide.Unit * int64(times[len(times)-1])
	}
}

// order takes the one leaf, since all have the same jobs.
func (s *prefixSweep) order() []int { return s.retrace(0) }
