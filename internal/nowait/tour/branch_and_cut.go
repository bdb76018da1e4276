package tour

import (
	"math"

	"github.com/shopgap/shopgap/internal/nowait/simplex"
)

const (
	// coreWidth is how many arcs out of a city, and into it, get a column at a time.
	coreWidth = 5
	// mostColumns limits the arcs of a pass. That keeps the search within an engine's memory.
	mostColumns = 300_000
)

// branchAndCut is the exact search for the makespan, on the LP with subtour elimination constraints.
//
// It first solves the LP over all arcs, adding rows and columns as they are needed. Then it is a threshold search.
// Each pass keeps the arcs whose reduced cost admits a tour no longer than a threshold, and searches them depth
// first. If the pass finds no such tour, the bound rises past the threshold.
type branchAndCut struct {
	*relaxation
	costs *Costs
	board Reporter
	// first is the order that it started from, and log takes the steps of a proof.
	first []int
	log   *treeLog
	// root has the prices that gave the best bound over all arcs, and rootBound that bound, scaled.
	root      prices
	rootBound int64
	solved    bool
	// guide, once the root is solved, ranks the arcs by their reduced costs there.
	guide *Guide
	// proved is the lower bound so far. The next pass covers the lengths from proved to below proved+stride.
	proved, stride int64
	tree           *tree
	// These count nodes: in all passes, in the finished passes, and in the last finished pass.
	nodes, nodesBefore, lastNodes int
	// recalled is what a checkpoint had, until the first pass begins.
	recalled *memo
}

// newBranchAndCut starts from a complete assignment, and an order that is longer than its bound.
func newBranchAndCut(assignment *Assignment, order []int, board Reporter) *branchAndCut {
	costs := assignment.costs
	p := &branchAndCut{
		relaxation: newRelaxation(assignment, costs.Makespan(order)), costs: costs, board: board, first: order,
		rootBound: math.MinInt64, proved: assignment.Bound(), stride: costs.Grain,
	}
	// With a tour among the columns, the relaxation always has a solution.
	last := costs.Depot()
	for _, job := range order {
		p.add(last, job)
		last = job
	}
	p.add(last, costs.Depot())
	for from, to := range assignment.next {
		p.add(from, to)
	}
	return p
}

// Run works until stop says so, and reports whether nothing is left to do. That is when the
// best known value is proved, or a pass would have too many arcs.
func (p *branchAndCut) Run(stop func() bool) (done bool) {
	for p.proved < p.upper() {
		switch {
		case stop():
			return false
		case !p.solved:
			p.rootRound(stop)
		case p.tree == nil:
			if !p.beginPass(stop) {
				return true
			}
		case p.tree.step(stop):
			p.endPass()
		}
	}
	return true
}

func (p *branchAndCut) upper() int64 { return min(p.board.Upper(), p.scale.base+p.scale.gap) }

// better returns the greatest length that a better tour can have.
func (p *branchAndCut) better() int64 { return p.costs.RoundUp(p.upper()) - p.costs.Grain }

func (p *branchAndCut) raise(bound int64) {
	bound = p.costs.RoundUp(bound)
	if bound > p.proved {
		p.proved = bound
		p.board.Raise(bound, p.proof(bound))
	}
}

// rootRound solves the relaxation, and adds the rows and columns that it lacks.
func (p *branchAndCut) rootRound(stop func() bool) {
	first := p.root.rows == nil
	status := simplex.Optimal
	if !first {
		status = p.lp.Solve(p.cutoff(p.scale.down(p.scale.gap))+1, p.cities, stop)
	}
	if status == simplex.Stopped {
		return
	}
	current := p.prices()
	out, into := shortlists(p.cities, guideWidth), shortlists(p.cities, coreWidth)
	bound, complete := p.priceAllArcs(current, stop, func(from int, reduced []int64) {
		for step := 1; step < p.cities; step++ {
			// Going round from the city itself spreads ties over all cities.
			to := from + step
			if to >= p.cities {
				to -= p.cities
			}
			out[from].add(reduced[to], to)
			into[to].add(reduced[to], from)
		}
	})
	if !complete {
		return
	}
	if bound > p.rootBound {
		p.root, p.rootBound = current, bound
		p.raise(p.scale.up(bound))
	}
	grown := !first && status == simplex.Optimal && p.separate(stop)
	columns, worthwhile := len(p.arcs), -int64(p.scale.unit*violation)/int64(p.cities)
	for city := range p.cities {
		for _, to := range out[city] {
			if first || to.key < worthwhile {
				p.add(city, to.index)
			}
		}
		for _, from := range into[city] {
			if first || from.key < worthwhile {
				p.add(from.index, city)
			}
		}
	}
	p.solved = !first && !grown && columns == len(p.arcs) && !stop()
	if p.solved {
		p.guide = p.newGuide(out)
	}
}

// newGuide lets each city try the given successors, in the order of the assignment's reduced costs.
func (p *branchAndCut) newGuide(successors []shortlist) *Guide {
	g := &Guide{costs: p.costs, leave: p.assignment.leave, enter: p.assignment.enter, successors: shortlists(p.cities, guideWidth)}
	for from, list := range successors {
		for _, to := range list {
			g.successors[from].add(g.cost(from, to.index), to.index)
		}
	}
	return g
}

// beginPass opens the columns of the next pass, and closes all others. It reports false if
// they are too many.
func (p *branchAndCut) beginPass(stop func() bool) bool {
	threshold, resumed := min(p.proved+p.stride-p.costs.Grain, p.better()), p.recalled
	if resumed != nil && len(resumed.Open) > 0 && resumed.Threshold >= p.proved {
		threshold = min(resumed.Threshold, p.better())
	} else {
		resumed = nil
	}
	if threshold < p.proved {
		return true
	}
	room := p.scale.limit(threshold) - p.rootBound
	var open [][2]int
	_, complete := p.priceAllArcs(p.root, stop, func(from int, reduced []int64) {
		for to, cost := range reduced {
			if cost <= room && to != from && len(open) <= mostColumns {
				open = append(open, [2]int{from, to})
			}
		}
	})
	if len(open) > mostColumns {
		return false
	}
	if complete {
		for j := range p.arcs {
			p.setRange(j, 0, 0)
		}
		for _, a := range open {
			p.setRange(p.add(a[0], a[1]), 0, 1)
		}
		p.tree, p.recalled = newTree(p, threshold), nil
		if resumed != nil {
			p.tree.pending = resumed.Open
			if !p.tree.enterPending() {
				p.endPass()
			}
		}
	}
	return true
}

// endPass raises the bound, and widens the stride while the passes grow slowly.
func (p *branchAndCut) endPass() {
	p.raise(p.tree.target() + p.costs.Grain)
	nodes := p.nodes - p.nodesBefore
	if nodes < 3*p.lastNodes+10 {
		p.stride = min(2*p.stride, p.scale.gap)
	}
	p.tree, p.lastNodes, p.nodesBefore = nil, nodes, p.nodes
}
