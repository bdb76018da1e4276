package heuristics

import (
	"math"
	"math/rand/v2"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// The two ends of an order. The back is the front of the mirrored shop, whose
// machines run in reverse.
const (
	front = iota
	back
)

// weightUnit is the integer that stands for a weight of 1.
const weightUnit = 1 << 10

// twoWaySweep is a sweep of a plain flow shop, which fixes jobs at the front and at the back.
// A node's times are three vectors: when the front is done, the same for the back in mirrored
// order, and the free jobs' load.
type twoWaySweep struct {
	frontier
	shop    *beamShop
	p       [2][][]int64
	scorers [2]*kernel.Scorer[int32]
	keys    [2][]uint64

	sweepSettings
	guide *guide
	// price is the guide's, in units of score.
	price    []int32
	sides    []int // by depth
	fixed    [2]int
	query    kernel.Query[int32]
	opposite []int32 // the weights of the other end, in the machine order of this one
}

func newTwoWaySweep(shop *beamShop, level simd.Level, random *rand.Rand) *twoWaySweep {
	s := &twoWaySweep{frontier: newFrontier(shop.jobs, 3*shop.steps), shop: shop, price: make([]int32, shop.jobs), opposite: make([]int32, shop.steps)}
	s.query.Terms = make([]kernel.Term[int32], shop.steps)
	for side, view := range []*kernel.Shop{shop.Shop, shop.mirrored()} {
		s.p[side], s.scorers[side] = view.P, kernel.NewScorer(level, view)
		for range shop.jobs {
			s.keys[side] = append(s.keys[side], random.Uint64())
		}
	}
	return s
}

func (s *twoWaySweep) start(r sweepSettings, g *guide, _ *shop.Schedule) {
	s.sweepSettings, s.guide, s.sides, s.fixed = r, g, s.sides[:0], [2]int{}
	m := s.shop.steps
	load := s.root()[2*m:]
	for j, row := range s.shop.P {
		for i, duration := range row {
			load[i] += int32(duration)
		}
		s.price[j] = int32(min(g.price(j)+r.mean/float64(m)*s.shop.length[j], beamHorizon) * weightUnit)
		s.scorers[front].Offsets[j], s.scorers[back].Offsets[j] = -s.price[j], -s.price[j]
	}
	s.openLayer()
}

// openLayer picks the side of the next job, and the weights that go with it.
func (s *twoWaySweep) openLayer() {
	jobs, m, depth := s.shop.jobs, s.shop.steps, len(s.sides)
	side := front
	if float64(s.fixed[front]) > s.frontShare*float64(depth) {
		side = back
	}
	s.sides = append(s.sides, side)
	s.fixed[side]++
	own, other := s.fixed[front], jobs-s.fixed[back]
	if side == back {
		own, other = other, own
	}
	weight := func(chance float64) int32 { return int32((chance+s.mean/float64(m))*weightUnit + 0.5) }
	for i := range m {
		machine := i + side*(m-1-2*i)
		s.query.Terms[i].Weight, s.opposite[i] = weight(s.guide.crossing(own, machine)), weight(s.guide.crossing(other, machine))
	}
	s.query.BoundWeight = int32((s.early + (s.late-s.early)*float64(depth)/float64(jobs)) * weightUnit)
	s.open(s.width)
}

func (s *twoWaySweep) advance(limit int32) bool {
	s.query.Limit = limit
	if !s.expandSome(s.expand) {
		return false
	}
	s.descend(len(s.sides)-1, s.place)
	if len(s.layer.key) == 0 || len(s.sides) == s.shop.jobs {
		return true
	}
	s.openLayer()
	return false
}

func (s *twoWaySweep) vectors(node, side int) (own, other, load []int32) {
	m, times := s.shop.steps, s.timesOf(node)
	return times[side*m:][:m], times[(1-side)*m:][:m], times[2*m:]
}

func (s *twoWaySweep) expand(node int) {
	side := s.sides[len(s.sides)-1]
	own, other, load := s.vectors(node, side)
	base, terms, m := s.layer.paid[node], s.query.Terms[:len(own)], len(own)
	for i, ready := range own {
		tail := other[m-1-i]
		terms[i].Ready, terms[i].After = ready, load[i+side*(m-1-2*i)]+tail
		base += int64(s.opposite[i]) * int64(tail)
	}
	s.offer(node, s.scorers[side], &s.query, base, s.keys[side])
}

func (s *twoWaySweep) place(node, job int) {
	side := s.sides[len(s.sides)-1]
	own, _, load := s.vectors(node, side)
	forward := s.p[front][job][:len(own)]
	var time int32
	for i, duration := range s.p[side][job][:len(own)] {
		time = max(time, own[i]) + int32(duration)
		own[i], load[i] = time, load[i]-int32(forward[i])
	}
	s.layer.paid[node] -= int64(s.price[job])
}

func (s *twoWaySweep) order() []int {
	if len(s.layer.key) == 0 {
		return nil
	}
	// The last layer's nodes differ in how they split the jobs between the sides.
	best, least := 0, int32(math.MaxInt32)
	for node := range s.layer.key {
		heads, tails, _ := s.vectors(node, front)
		var makespan int32
		for i, head := range heads {
			makespan = max(makespan, head+tails[len(tails)-1-i])
		}
		if makespan < least {
			best, least = node, makespan
		}
	}
	order, place := make([]int, s.shop.jobs), [2]int{0, s.shop.jobs - 1}
	for depth, job := range s.retrace(best) {
		side := s.sides[depth]
		order[place[side]] = job
		place[side] += 1 - 2*side
	}
	return order
}
