package bounds

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
)

// stageIdle bounds how long the machines of a stage are idle between time 0 and span. With tails for heads, it does
// the same for the end of the schedule.
//
// It is a depth-first search on the order in which jobs start at the stage, each on the machine that is free first.
// A prefix of that order is pruned if there is an earlier stage on which every order of the prefix's jobs leads to at
// least a threshold of idle time. If all orders are pruned, the threshold is a bound: the other jobs and stages are
// left out, and could only delay the arrivals.
type stageIdle struct {
	// stages ends with the stage itself. jobs has those that may be used, by rising head there.
	stages []stageTimes
	jobs   []int
	span   int64
	// The idle time is at least proved, and no threshold above found can be refuted. The jobs of witness show that.
	proved, found int64
	witness       []int
	// step is the next rise of the threshold, and lastNodes the cost of the last one.
	step      int64
	lastNodes int
}

// stageTimes has the heads and the least durations by job.
type stageTimes struct {
	machines         int
	heads, durations []int64
}

func newStageIdle(stages []stageTimes, span int64) *stageIdle {
	heads := stages[len(stages)-1].heads
	s := &stageIdle{stages: stages, span: span, found: math.MaxInt64 / 4, step: 1}
	for j := range heads {
		s.jobs = append(s.jobs, j)
	}
	slices.SortStableFunc(s.jobs, func(a, b int) int { return cmp.Compare(heads[a], heads[b]) })
	return s
}

// without returns the search for the schedules in which the stage does not work on a job during the span.
func (s *stageIdle) without(job int) *stageIdle {
	other := newStageIdle(s.stages, s.span)
	other.jobs, other.proved = slices.DeleteFunc(other.jobs, func(j int) bool { return j == job }), s.proved
	return other
}

// raise lifts the threshold until it is exact, or a number of nodes is spent.
func (s *stageIdle) raise(ctx context.Context, nodes int) {
	for s.proved < s.found && nodes > 0 {
		threshold := s.proved + min(s.step, (s.found-s.proved+1)/2)
		p := newIdlePass(ctx, s, threshold, nodes)
		fits := p.extend()
		nodes -= p.nodes
		switch {
		case p.abandoned:
			s.step = max(1, s.step/4)
			return
		case fits:
			s.found, s.witness = threshold-1, p.prefix
		default:
			if p.nodes < 2*s.lastNodes+100 {
				s.step *= 2
			}
			s.proved, s.lastNodes = min(p.leastRefuted, s.found), p.nodes
		}
	}
}

// deepestPrefix is how many jobs are tried before an order counts as fitting, which only weakens the bound.
const deepestPrefix = 30

// idlePass looks for an order with less idle time than a threshold.
type idlePass struct {
	*stageIdle
	ctx                     context.Context
	threshold, leastRefuted int64
	nodes, limit            int
	abandoned               bool
	prefix                  []int
	// arrivals and starts are by place in the prefix: at the stage itself, and on the earlier one at hand.
	arrivals, starts []int64
	// free has the machines' times in rising order, and earlier has those of the earlier stage, by depth.
	free    []int64
	earlier [][]int64
}

func newIdlePass(ctx context.Context, s *stageIdle, threshold int64, limit int) *idlePass {
	return &idlePass{
		stageIdle: s, ctx: ctx, threshold: threshold, leastRefuted: math.MaxInt64, limit: limit,
		arrivals: make([]int64, deepestPrefix), starts: make([]int64, deepestPrefix),
		free: make([]int64, s.stages[len(s.stages)-1].machines), earlier: make([][]int64, deepestPrefix+1),
	}
}

// fits reports whether the prefix, with its arrivals, stays below the threshold. In an abandoned pass all do.
func (p *idlePass) fits() bool {
	p.nodes++
	p.abandoned = p.abandoned || p.nodes > p.limit || p.nodes%4096 == 0 && p.ctx.Err() != nil
	durations, idle := p.stages[len(p.stages)-1].durations, int64(0)
	clear(p.free)
	for k, j := range p.prefix {
		idle += max(0, min(p.arrivals[k], p.span)-p.free[0])
		choice.Occupy(p.free, max(p.arrivals[k], p.free[0])+durations[j])
	}
	if idle >= p.threshold {
		p.leastRefuted = min(p.leastRefuted, idle)
	}
	return idle < p.threshold || p.abandoned
}

// extend reports whether some order that begins with the prefix may fit, and then leaves that order in its place.
func (p *idlePass) extend() bool {
	own, depth := &p.stages[len(p.stages)-1], len(p.prefix)
	for k, j := range p.prefix {
		p.arrivals[k] = own.heads[j]
	}
	if !p.fits() {
		return false
	}
	full := p.free[0] >= p.span
	for i := range p.stages[:len(p.stages)-1] {
		stage := &p.stages[i]
		p.earlier[0] = append(p.earlier[0][:0], make([]int64, stage.machines)...)
		if depth > stage.machines && !p.orderEarlier(stage, 0, 0, 0) {
			return false
		}
	}
	if full || p.abandoned || depth == min(len(p.jobs), deepestPrefix) {
		return true
	}
	// The first jobs get a machine each in any order, so one order of them is enough.
	candidates := p.jobs
	if 0 < depth && depth < own.machines {
		candidates = candidates[slices.Index(candidates, p.prefix[depth-1])+1:]
	}
	for _, j := range candidates {
		if slices.Contains(p.prefix, j) {
			continue
		}
		p.prefix = append(p.prefix, j)
		if p.extend() {
			return true
		}
		p.prefix = p.prefix[:depth]
	}
	return false
}

// orderEarlier reports whether the prefix fits after some order of its jobs on an earlier stage. started has a bit
// for each of the depth places of the prefix whose jobs have started there. While that stage has an unused machine the
// order does not matter, so only the places from from on are tried.
func (p *idlePass) orderEarlier(stage *stageTimes, started uint32, depth, from int) bool {
	free, heads := p.earlier[depth], p.stages[len(p.stages)-1].heads
	for k, j := range p.prefix {
		if started>>k&1 == 0 {
			p.starts[k] = max(stage.heads[j], free[0])
		}
		p.arrivals[k] = p.starts[k] + heads[j] - stage.heads[j]
	}
	if !p.fits() {
		return false
	}
	if depth >= stage.machines {
		from = 0
	}
	for k := from; k < len(p.prefix) && !p.abandoned; k++ {
		if j := p.prefix[k]; started>>k&1 == 0 {
			p.starts[k] = max(stage.heads[j], free[0])
			p.earlier[depth+1] = append(p.earlier[depth+1][:0], free...)
			choice.Occupy(p.earlier[depth+1], p.starts[k]+stage.durations[j])
			if p.orderEarlier(stage, started|1<<k, depth+1, k+1) {
				return true
			}
		}
	}
	return depth == len(p.prefix) || p.abandoned
}
