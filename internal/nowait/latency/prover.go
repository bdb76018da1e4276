package latency

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
)

// prover raises the Lagrangian bound of a graph. It finds the prices by the volume algorithm of Barahona and Anbil
// (2000), a subgradient ascent along the running mean of the subgradients. When the bound stalls, it refines the
// graph to forbid the repeats that its paths showed, and ascends again. Floating point only chooses the prices,
// which are integers.
type prover struct {
	costs *tour.Costs
	board tour.Reporter
	graph *graph
	shift int
	// lengths is the part of the flow time that no order changes.
	lengths int64

	// best has the prices that gave the highest scaled bound, and trial those being tried.
	best, trial []int64
	bound       int64
	// labelled is the lowest layer that has its labels for trial.
	labelled int
	// shortfall is the running mean of the subgradient, which for each job is 1 minus its visits on the cheapest
	// path.
	shortfall []float64
	stepSize  float64
	// tries counts the trials on this graph, and failures those since the bound rose.
	tries, failures int
	// before is the bound when slow last compared it.
	before int64
	// paths has the latest cheapest paths.
	paths [][]int

	// neighbours has each job's ng-neighbourhood; see refinement.
	neighbours []memory
	refinement *refinement
	// recipes lead from the complete graph to this one, and replay has those of a checkpoint that are still to come.
	recipes, replay []recipe
	// settled is set while the graph is labelled with the best prices again, so that it can then be refined.
	settled bool
	// gap is the scaled gap at the end of the last ascent. refusedAt is the gap at which a refinement last outgrew
	// the memory.
	refusedAt, gap int64
}

const (
	firstStepSize, lastStepSize = 0.1, 0.002
	// patience is the number of failed trials that halves the step size.
	patience  = 3
	keptPaths = 12
)

// newProver starts from the prices that are best when each job delays the others by its
// prices in the assignment, whatever follows it.
func newProver(costs *tour.Costs, assignment *tour.Assignment, board tour.Reporter) *prover {
	n := costs.Depot()
	delays, shift := scaleDelays(costs)
	p := &prover{
		costs: costs, board: board, graph: newGraph(delays), shift: shift, refusedAt: math.MaxInt64,
		best: make([]int64, n), trial: make([]int64, n), shortfall: make([]float64, n), neighbours: make([]memory, n),
	}
	leave, enter := assignment.Prices()
	for job := range n {
		p.lengths += costs.At(job, costs.Depot())
		price := float64(enter[job])
		for other := range n {
			price += float64(min(leave[job]+enter[job], leave[other]+enter[other]))
		}
		p.best[job] = p.clamp(math.Ldexp(price, shift))
	}
	p.restart(firstStepSize)
	p.recall()
	return p
}

// clamp keeps a price so small that those of a path do not overflow.
func (p *prover) clamp(price float64) int64 {
	most := float64(1<<57) / float64(len(p.best))
	return int64(max(-most, min(most, price)))
}

func (p *prover) restart(stepSize float64) {
	copy(p.trial, p.best)
	p.labelled, p.bound, p.stepSize, p.tries, p.failures = len(p.best), math.MinInt64, stepSize, 0, 0
}

// limit returns a scaled cost that no better order exceeds.
func (p *prover) limit() int64 {
	return shifted(p.costs.RoundUp(p.board.Upper())-p.costs.Grain-p.lengths, p.shift)
}

// run works until stop says so, and reports whether nothing is left to do.
func (p *prover) run(stop func() bool) (done bool) {
	for !done && !stop() {
		switch {
		case p.refinement != nil:
			p.refine()
		case p.labelled > 0:
			p.labelled--
			p.graph.label(p.labelled, p.trial)
		case p.settled:
			p.settled = false
			p.refinement = newRefinement(p.graph, p.neighbours, p.best, p.limit()-sum(p.best))
		default:
			done = p.judge()
		}
	}
	return done
}

func sum(prices []int64) (total int64) {
	for _, price := range prices {
		total += price
	}
	return total
}

// judge takes the bound of a labelled graph, and chooses what to try next.
func (p *prover) judge() (done bool) {
	path, cost := p.graph.cheapest()
	bound := cost + sum(p.trial)
	isOrder := path != nil && len(slices.Compact(slices.Sorted(slices.Values(path)))) == len(path)
	if isOrder {
		p.board.Offer(path, flowTime(p.costs, path))
	}
	// The graph lacks the orders that are no better than the incumbent, so it bounds only the others.
	upper := p.board.Upper()
	if bound > shifted(upper-p.lengths, p.shift) {
		p.board.Raise(upper, p.proof())
		return true
	}
	rounding := shifted(1, p.shift) - 1
	p.board.Raise(min(upper, p.costs.RoundUp(p.lengths+shifted(max(bound, 0)+max(rounding, 0), -p.shift))), p.proof())
	if isOrder || p.board.Lower() >= upper {
		return true
	}
	p.paths = append(p.paths[max(0, len(p.paths)+1-keptPaths):], path)
	p.ascend(path, bound)
	if p.stepSize < lastStepSize || p.slow() {
		p.settle()
	}
	return false
}

// slow reports whether a refinement promises more than further ascent.
func (p *prover) slow() bool {
	const stretch, part = 30, 50
	if p.tries%stretch != 0 {
		return false
	}
	before, gap := p.before, p.limit()-p.bound
	p.before = p.bound
	return p.tries > stretch && p.bound-before < gap/part && p.mayRefine()
}

// mayRefine reports whether a refinement may fit the memory: the gap must be a tenth smaller than when one last
// did not.
func (p *prover) mayRefine() bool {
	return len(p.best) <= memoryJobs && p.limit()-p.bound < p.refusedAt-p.refusedAt/10
}

// ascend steps from the best prices along the mean shortfall.
func (p *prover) ascend(path []int, bound int64) {
	const blend = 0.1
	weight := max(blend, 1/float64(p.tries+1))
	var agreement, norm float64
	missed := slices.Repeat([]float64{1}, len(path))
	for _, job := range path {
		missed[job]--
	}
	for job, miss := range missed {
		p.shortfall[job] += weight * (miss - p.shortfall[job])
		agreement, norm = agreement+miss*p.shortfall[job], norm+p.shortfall[job]*p.shortfall[job]
	}
	p.tries++
	if bound > p.bound {
		p.bound, p.failures = bound, 0
		copy(p.best, p.trial)
		if agreement > 0 {
			p.stepSize = min(2, 1.3*p.stepSize)
		}
	} else {
		p.failures++
		if p.failures%patience == 0 {
			p.stepSize /= 2
		}
	}
	step := p.stepSize * float64(p.limit()+shifted(1, p.shift)-p.bound) / max(norm, 0.01)
	for job := range p.trial {
		p.trial[job] = p.clamp(float64(p.best[job]) + step*p.shortfall[job])
	}
	p.labelled = len(p.best)
}

// settle ends an ascent. It has the graph refined if that may fit, and else ascends again.
func (p *prover) settle() {
	p.gap, p.settled = p.limit()-p.bound, p.mayRefine()
	if p.settled {
		for _, path := range p.paths {
			p.forbidRepeats(path)
		}
	}
	p.restart(firstStepSize)
}

// forbidRepeats adds a repeated job to the neighbourhoods of the jobs between its two visits. It leaves long
// cycles alone while the path has short ones, since forbidding a long cycle splits many nodes.
func (p *prover) forbidRepeats(path []int) {
	seen, shortest := make([]int, len(path)), len(path)
	var loops [][]int
	for k, job := range path {
		if seen[job] > 0 {
			loops, shortest = append(loops, path[seen[job]-1:k]), min(shortest, k+1-seen[job])
		}
		seen[job] = k + 1
	}
	for _, loop := range loops {
		if 2*len(loop) <= 3*shortest {
			for _, between := range loop[1:] {
				p.neighbours[between].add(loop[0])
			}
		}
	}
}

func (p *prover) refine() {
	switch r := p.refinement; {
	case r.complete():
		p.graph, p.refinement = r.fresh, nil
		p.recipes = append(p.recipes, recipe{slices.Clone(p.best), slices.Clone(p.neighbours)})
		p.followReplay()
	case !r.grow():
		p.refinement, p.refusedAt, p.replay = nil, p.gap, nil
	}
}
