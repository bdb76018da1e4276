package tour

import (
	"cmp"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/simplex"
	"github.com/shopgap/shopgap/internal/search"
)

const (
	// Strong branching tries this many arcs, with trialPivots pivots for each of an arc's two branches.
	trials      = 8
	trialPivots = 25
	// nodeRounds limits the solves of a node, lest rounding errors keep it open for ever.
	nodeRounds = 200
)

// tree is one depth-first pass. It closes a node only if the bound of the integer prices exceeds the target, or if
// every arc is fixed.
type tree struct {
	*branchAndCut
	threshold int64
	// trail lists the columns that have been fixed, and forks the branches not yet taken.
	trail   []int
	forks   []fork
	reduced []int64
	// solves counts those of the current node.
	solves int
	// path has the branches that lead to the current node, and pending the subproblems that come after the forks.
	path    *search.Path
	pending search.Subproblems
}

// fork is a branch that is still to be searched. It keeps the first trail columns of the trail, and fixes column
// at value.
type fork struct {
	trail, column int
	value         int8
	path          *search.Path
}

func newTree(p *branchAndCut, threshold int64) *tree {
	return &tree{branchAndCut: p, threshold: threshold, reduced: make([]int64, len(p.arcs))}
}

// target returns the greatest length that the pass still looks for.
func (t *tree) target() int64 { return min(t.threshold, t.better()) }

// step solves the current node once, and reports whether the pass is over.
func (t *tree) step(stop func() bool) bool {
	target := t.target()
	if target < t.proved {
		return true
	}
	limit := t.scale.limit(target)
	status := t.lp.Solve(t.cutoff(limit), 10*t.cities, stop)
	if status == simplex.Stopped && stop() {
		return false
	}
	t.solves++
	prices, fixed := t.prices(), len(t.trail)
	bound := t.columnBound(prices, t.reduced)
	if bound > limit {
		t.log.prices(prices)
		return t.backtrack()
	}
	if bound > noBound {
		t.fixByReducedCost(limit - bound)
	}
	if len(t.trail) > fixed {
		t.log.prices(prices)
	}
	if t.solves < nodeRounds && (status == simplex.Stopped || status == simplex.Optimal && t.separate(stop)) {
		return false
	}
	t.offer(t.lp.Value)
	if t.target() < target {
		return false
	}
	column, value := t.choose(limit, stop)
	if column < 0 {
		t.offer(func(j int) float64 { return float64(t.arcs[j].lower) })
		return t.backtrack()
	}
	t.log.branch(t.arcs[column], value)
	t.forks = append(t.forks, fork{len(t.trail), column, 1 - value, t.path})
	t.enter(column, value)
	return false
}

func (t *tree) fix(column int, value int8) {
	t.setRange(column, value, value)
	t.trail = append(t.trail, column)
}

func (t *tree) enter(column int, value int8) {
	t.fix(column, value)
	t.nodes, t.solves, t.path = t.nodes+1, 0, t.path.Then(t.decision(column, value))
}

func (t *tree) backtrack() (over bool) {
	t.log.leaf()
	if len(t.forks) == 0 {
		return !t.enterPending()
	}
	f := t.forks[len(t.forks)-1]
	t.undo(f.trail)
	t.forks, t.path = t.forks[:len(t.forks)-1], f.path
	t.enter(f.column, f.value)
	return false
}

// undo frees all columns of the trail but the first kept.
func (t *tree) undo(kept int) {
	for _, column := range t.trail[kept:] {
		t.setRange(column, 0, 1)
	}
	t.trail = t.trail[:kept]
}

// fixByReducedCost fixes each arc for which the other value would add more than room to the bound. No tour that
// the pass looks for has that other value.
func (t *tree) fixByReducedCost(room int64) {
	for j, a := range t.arcs {
		switch {
		case a.lower == a.upper:
		case t.reduced[j] > room:
			t.fix(j, 0)
		case -t.reduced[j] > room:
			t.fix(j, 1)
		}
	}
}

// offer reports the arcs with a value above a half, if they make a tour.
func (t *tree) offer(value func(column int) float64) {
	next, entered := slices.Repeat([]int{unassigned}, t.cities), make([]bool, t.cities)
	for j, a := range t.arcs {
		if value(j) > 0.5 && next[a.from] == unassigned && !entered[a.to] {
			next[a.from], entered[a.to] = a.to, true
		}
	}
	if slices.Contains(next, unassigned) {
		return
	}
	if order := follow(next); len(order) == t.cities-1 {
		t.board.Offer(order, t.costs.Makespan(order))
	}
}

// choose is strong branching. It returns an open column and the value to try first, or -1 if no column is open. Of
// the arcs whose value is nearest to a half, it takes the one whose two branches raise the LP's bound most.
func (t *tree) choose(limit int64, stop func() bool) (column int, value int8) {
	column = -1
	var split []int
	for j, a := range t.arcs {
		if a.lower == a.upper {
			continue
		}
		if x := t.lp.Value(j); x > violation && x < 1-violation {
			split = append(split, j)
		} else if column < 0 || x > t.lp.Value(column) {
			column = j
		}
	}
	slices.SortStableFunc(split, func(a, b int) int {
		return cmp.Compare(math.Abs(t.lp.Value(a)-0.5), math.Abs(t.lp.Value(b)-0.5))
	})
	value = 1
	base, cutoff, best := t.lp.Objective(), t.cutoff(limit), -1.0
	for _, j := range split[:min(trials, len(split))] {
		var rises [2]float64
		for side := range int8(2) {
			reached := t.lp.Try(j, float64(side), cutoff, trialPivots)
			if reached > cutoff || stop() {
				return j, side
			}
			rises[side] = max(reached-base, violation)
		}
		if score := rises[0] * rises[1]; score > best {
			column, value, best = j, 1, score
			if rises[0] < rises[1] {
				value = 0
			}
		}
	}
	return column, value
}
