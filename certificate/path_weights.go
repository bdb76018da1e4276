package certificate

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// PathWeights proves a bound for a flow shop. Let L(k,s) be the time at which the job at position k leaves
// step s, and p(k,s) its duration there. Every schedule satisfies the inequalities below, and so their weighted sum.
type PathWeights struct {
	// Unit is what a weight of 1 is, in the weights and in the Prices, which has any number for each job.
	Unit   int64   `json:"unit"`
	Prices []int64 `json:"prices"`
	// Route weighs L(k,s) >= L(k,s-1) + p(k,s), where L(k,0) is the release date.
	Route []Arc `json:"route"`
	// Machine weighs L(k,s) >= L(k-1,s) + p(k,s). Ahead of k = 1 is the last job of the level before, if there is one,
	// and else time 0. The job's first setup then comes on top, and otherwise its least setup after another job.
	Machine []Arc `json:"machine"`
	// Buffer weighs L(k,s) >= L(k-b-1,s+1), for b places after machine s.
	Buffer []Arc `json:"buffer"`
	// NoWait weighs L(k,s) >= L(k,s+1) - p(k,s+1), if all jobs are no-wait.
	NoWait []Arc `json:"no_wait"`
	// NoIdle weighs L(k-1,s) >= L(k,s) - p(k,s), on a no-idle machine.
	NoIdle []Arc `json:"no_idle,omitempty"`
}

// Arc is a position k and a step s, both from 1, and a weight that is not negative.
type Arc [3]int64

// weights is such a sum, which may also have inequalities across two jobs. Its left side is at most unit
// times the objective, and its right side is a cost for each job at each position, given the job before it.
type weights struct {
	*flowLine
	unit   int64
	prices []int64
	arcs   []arc
	// left[k][s] is the weight of L(k,s), and right[k][t] that of terms[j][t] for the job j at position k. Its terms are its
	// durations. Unless the shop is basic, its least setups and its first setups follow, by step, then its release date and its cost's origin.
	left, right, terms [][]int64
	// pairs[k][a*jobs+b] is the further cost of job b at position k after job a. It may be nil.
	pairs [][]int64
	// toGo[k][j] is the least that the positions after k cost, less their jobs' prices, if job j is at k.
	// Without pairs, one column stands for all jobs.
	toGo [][]int64
}

// arc is weight × (L(k,s) - L(fromK,fromS)) on the left side. A fromS of -1 stands for time 0.
type arc struct {
	k, s, fromK, fromS int
	weight             int64
}

func checkPathWeights(r *reader, inst *shop.Instance, claim int64) {
	reaches(inst, readWeights(r, inst).cheapestWalk(r), claim)
}

func readWeights(r *reader, inst *shop.Instance) *weights {
	c := PathWeights{Unit: r.natural(math.MaxInt64), Prices: r.integers(len(inst.Jobs))}
	for _, list := range []*[]Arc{&c.Route, &c.Machine, &c.Buffer, &c.NoWait, &c.NoIdle} {
		for range r.index(shop.MaxOperations + 1) {
			*list = append(*list, Arc{r.natural(math.MaxInt32) + 1, r.natural(math.MaxInt32) + 1, r.natural(math.MaxInt64)})
		}
	}
	w := c.sum(r, inst)
	if r.index(2) == 1 {
		w.readPairs(r)
	}
	return w.withinObjective()
}

func (c *PathWeights) sum(r *reader, inst *shop.Instance) *weights {
	require(inst.Shop == shop.FlowShop, "path weights hold only for a flow shop, with one order on all machines")
	l := newFlowLine(r, inst)
	require(int64(l.jobs)*int64(l.jobs)*int64(l.steps) <= 1<<28, "path weights are checked only while jobs² × steps is at most 2^28")
	require(c.Unit >= 1, fmt.Sprintf("unit is %d, expected at least 1", c.Unit))
	require(len(c.Prices) == l.jobs, fmt.Sprintf("there are %d prices for %d jobs", len(c.Prices), l.jobs))
	w := &weights{flowLine: l, unit: c.Unit, prices: c.Prices, left: r.table(l.jobs, l.steps), terms: termsOf(r, l)}
	w.right = r.table(l.jobs, len(w.terms[0]))
	for kind, name := range []string{"route", "machine", "buffer", "no_wait", "no_idle"} {
		for _, entry := range [][]Arc{c.Route, c.Machine, c.Buffer, c.NoWait, c.NoIdle}[kind] {
			k, s := int(entry[0]-1), int(entry[1]-1)
			if k < 0 || k >= l.jobs || s < 0 || s >= l.steps || !w.includeRule(name, k, s, entry[2]) {
				refuse("this instance has no %s arc into position %d at step %d", name, entry[0], entry[1])
			}
		}
	}
	return w
}

func termsOf(r *reader, l *flowLine) [][]int64 {
	if isBasic(l.Instance) {
		return l.p
	}
	terms := r.table(l.jobs, 3*l.steps+2)
	for j, row := range terms {
		row[3*l.steps], row[3*l.steps+1] = l.Jobs[j].Release, l.costs[j].Origin
		for s, duration := range l.p[j] {
			setups := l.Machines[s%len(l.Machines)].Setups
			row[s], row[l.steps+s], row[2*l.steps+s] = duration, setups.Time((j+1)%l.jobs, j), setups.Time(-1, j)
			for before := 0; before < l.jobs && row[l.steps+s] > 0; before++ {
				if before != j {
					row[l.steps+s] = min(row[l.steps+s], setups.Time(before, j))
				}
			}
		}
	}
	return terms
}

// includeRule reports whether the instance has such an inequality.
func (w *weights) includeRule(name string, k, s int, weight int64) bool {
	switch machines := len(w.Machines); {
	case name == "route" && s == 0:
		w.include(arc{k, s, k, -1, weight}, 1, s, 3*w.steps)
	case name == "route":
		w.include(arc{k, s, k, s - 1, weight}, 1, s)
	case name == "machine" && k > 0:
		w.include(arc{k, s, k - 1, s, weight}, 1, s, w.steps+s)
	case name == "machine" && s >= machines:
		w.include(arc{k, s, w.jobs - 1, s - machines, weight}, 1, s, w.steps+s)
	case name == "machine" && w.hasSetups:
		w.include(arc{k, s, k, -1, weight}, 1, s, 2*w.steps+s)
	case name == "buffer" && 0 < w.lags[s] && w.lags[s] <= k:
		w.include(arc{k, s, k - w.lags[s], s + 1, weight}, 0)
	case name == "no_wait" && w.allNoWait && s < w.steps-1:
		w.include(arc{k, s, k, s + 1, weight}, -1, s+1)
	case name == "no_idle" && k > 0 && w.Machines[s%machines].NoIdle:
		w.include(arc{k - 1, s, k, s, weight}, 0)
		w.right[k][s] = sub(w.right[k][s], weight)
	default:
		return false
	}
	return true
}

// include adds an inequality that has sign × some terms of position a.k on the right side. Those that a basic shop lacks are 0.
func (w *weights) include(a arc, sign int64, terms ...int) {
	require(a.weight >= 0, "an arc has a negative weight")
	w.arcs, w.left[a.k][a.s] = append(w.arcs, a), add(w.left[a.k][a.s], a.weight)
	if a.fromS >= 0 {
		w.left[a.fromK][a.fromS] = sub(w.left[a.fromK][a.fromS], a.weight)
	}
	for _, term := range terms {
		if term < len(w.right[a.k]) {
			w.right[a.k][term] = add(w.right[a.k][term], sign*a.weight)
		}
	}
}

// ended returns the weight that the left side has on the end of the job at position k, or 0.
func (w *weights) ended(k int) int64 { return max(w.left[k][w.steps-1], 0) }

// withinObjective checks that only the jobs' ends have weight on the left side; times are not negative, so others may have less. It
// takes each end's origin off both sides. An end less its origin is at most its job's cost, if that has a rate of at least 1 without limit.
// So the left side is at most unit times the objective, if for a sum no end has more than unit, and for a maximum not all together.
func (w *weights) withinObjective() *weights {
	room := w.unit
	if slices.ContainsFunc(w.costs, func(cost shop.Cost) bool { return cost.Rate == 0 || cost.Span == 1 }) {
		room = 0
	}
	for k, row := range slices.Backward(w.left) {
		for s, weight := range row {
			if weight > 0 && (weight > room || s < w.steps-1) {
				refuse("position %d at step %d takes in a weight of %d more than it passes on, which the objective does not allow", k+1, s+1, weight)
			}
		}
		if !w.isSum {
			room -= w.ended(k)
		}
		if origin := 3*w.steps + 1; origin < len(w.right[k]) {
			w.right[k][origin] = -w.ended(k)
		}
	}
	return w
}

// cheapestWalk fills toGo, and returns a bound on the objective. An order holds each job once, so
// it may take off each one's price if all are added back. It then costs no less than the cheapest
// walk through the positions that may repeat jobs, though with pairs not at once.
func (w *weights) cheapestWalk(r *reader) int64 {
	w.toGo = r.table(w.jobs, max(1, len(w.pairs)))
	for k, onward := w.jobs-1, make([]int64, w.jobs); ; k-- {
		for j := range onward {
			onward[j] = add(sub(dot(w.right[k], w.terms[j]), w.prices[j]), w.toGo[k][j%len(w.toGo[k])])
		}
		if k == 0 {
			return ceilDiv(add(slices.Min(onward), total(w.prices)), w.unit)
		}
		for a := range w.toGo[k-1] {
			w.toGo[k-1][a] = math.MaxInt64
			for b, cost := range onward {
				if w.pairs == nil || b != a {
					w.toGo[k-1][a] = min(w.toGo[k-1][a], add(cost, w.pairCost(k, a, b)))
				}
			}
		}
	}
}

// bound is cheapestWalk for a certificate in JSON, whose costs need not fit 64 bits.
func (c *PathWeights) bound(inst *shop.Instance) (bound int64) {
	w, sum := c.sum(new(reader), inst).withinObjective(), big.NewInt(c.Unit-1)
	if judge(func() { bound = w.cheapestWalk(new(reader)) }) == nil {
		return bound
	}
	for k, costs := 0, make([]*big.Int, w.jobs); k < w.jobs; k++ {
		for j, p := range w.terms {
			costs[j] = new(big.Int).Neg(big.NewInt(w.prices[j]))
			for s, weight := range w.right[k] {
				costs[j].Add(costs[j], new(big.Int).Mul(big.NewInt(weight), big.NewInt(p[s])))
			}
		}
		addTo(sum.Add(sum, slices.MinFunc(costs, (*big.Int).Cmp)), w.prices[k])
	}
	require(sum.Div(sum, big.NewInt(w.unit)).IsInt64(), "it proves nothing") // a true bound fits unless it is far below zero
	return sum.Int64()
}

// readPairs reads, for each step from, weights on L(k,to) >= L(k-1,from) + the least time from when
// the job at k-1 leaves that step until the next leaves step to. That depends on those two jobs alone.
func (w *weights) readPairs(r *reader) {
	w.pairs = r.table(w.jobs, w.jobs*w.jobs)
	lengths := r.table(w.jobs*w.jobs, w.steps)
	for from := range w.steps {
		count := r.index(w.jobs*w.steps + 1)
		r.reserve(5 * count)
		// Of the first job's earlier steps nothing is known unless it is no-wait. They are put at
		// time 0, which is too long before the origin to matter.
		const origin = 2 * maxObjective
		for a, ahead := 0, make([]int64, w.steps); a < w.jobs && count > 0; a++ {
			for s := range ahead {
				ahead[s] = origin + w.before[a][s+1] - w.before[a][from+1]
			}
			if !w.Jobs[a].NoWait {
				clear(ahead[:from])
			}
			for b := range w.jobs {
				w.leave([][]int64{ahead, lengths[a*w.jobs+b]}, []int{a, b}, 1)
			}
		}
		for range count {
			k, to, weight := r.index(w.jobs), r.index(w.steps), r.natural(math.MaxInt64)
			require(k > 0 && to >= from, "a crossing leads into the first position, or back to an earlier step")
			w.include(arc{k, to, k - 1, from, weight}, 0)
			for pair, leaves := range lengths {
				w.pairs[k][pair] = add(w.pairs[k][pair], mul(weight, leaves[to]-origin))
			}
		}
	}
}

func (w *weights) pairCost(k, a, b int) int64 {
	if w.pairs == nil {
		return 0
	}
	return w.pairs[k][a*w.jobs+b]
}
