package twomachine

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// waitSearch is a depth-first search on the waits. A node gives each job a range of waits,
// and raises a potential for those. Where every range is one number, Gilmore and Gomory's
// method gives the best order.
type waitSearch struct {
	jobs []job
	// nodes is the stack of open nodes. A node lengthens both steps of each job by the job's least wait, and the
	// job's slack is the width of its range.
	nodes  [][]job
	ascent *ascent
	// mean and spread follow the waits that the potential has favoured.
	mean, spread []float64
	// log, unless it is nil, takes the tree.
	log *proof.Writer
}

func newWaitSearch(jobs []job) *waitSearch {
	return &waitSearch{jobs: jobs, nodes: [][]job{jobs}, mean: make([]float64, len(jobs)), spread: make([]float64, len(jobs))}
}

// step takes one step of an ascent. It returns an order or nil, and whether no order below upper is left.
func (s *waitSearch) step(upper int64) (order []int, over bool) {
	if s.ascent == nil {
		if len(s.nodes) == 0 {
			return nil, true
		}
		// A search that has outgrown its memory rests for good, unless a proof needs its end.
		const bytesPerJob = 24
		if len(s.nodes)*len(s.jobs)*bytesPerJob > int(search.EngineMemory()/8) && s.log == nil {
			return nil, false
		}
		s.ascent, s.nodes = newAscent(s.nodes[len(s.nodes)-1], quick), s.nodes[:len(s.nodes)-1]
		clear(s.mean)
		clear(s.spread)
	}
	c, base := s.ascent, s.ascent.start+secondWork(s.jobs)
	ended := c.step(upper - base)
	if base+c.idle(c.highest) >= upper {
		if s.log != nil {
			s.log.Index(byPotential)
			c.write(s.log, c.best)
		}
		s.ascent = nil
		return nil, false
	}
	const blend = 0.05
	for j, wait := range c.waits {
		s.spread[j] += blend * (math.Abs(float64(wait)-s.mean[j]) - s.spread[j])
		s.mean[j] += blend * (float64(wait) - s.mean[j])
	}
	if !ended {
		return nil, false
	}
	s.ascent = nil
	s.split(c.jobs)
	return orderForWaits(c.jobs, c.waits), false
}

// split branches on the job whose wait varied most during the ascent, by cutting its range near its mean wait. A
// node whose waits are all fixed has no children.
func (s *waitSearch) split(node []job) {
	chosen, most := -1, -1.0
	for j, job := range node {
		length := math.Abs(float64(job.First - job.Second))
		if doubt := min(s.spread[j], length) + length/100; job.slack > 0 && doubt > most {
			chosen, most = j, doubt
		}
	}
	if chosen < 0 {
		s.note(byFixedWaits)
		return
	}
	low, high := slices.Clone(node), slices.Clone(node)
	slack := node[chosen].slack
	at := min(max(int64(s.mean[chosen]), slack/8), slack-1-slack/8)
	s.note(bySplit, int64(chosen), at)
	low[chosen].slack = at
	high[chosen] = job{tour.Pair{First: node[chosen].First + at + 1, Second: node[chosen].Second + at + 1}, slack - at - 1}
	s.nodes = append(s.nodes, high, low)
}
