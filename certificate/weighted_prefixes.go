package certificate

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// checkWeightedPrefixes bounds a prefix of a shop of one level by weights. It adds up only the inequalities
// of the later positions. None leads back, so the later times keep their weights on the left side, and the
// prefix's own times move to the right, where they are known. The later ends may leave some of the objective's
// weight to the prefix's own cost. Or else a bound of freeJobs must reach the claim.
func checkWeightedPrefixes(r *reader, inst *shop.Instance, claim int64) {
	w := readWeights(r, inst)
	w.cheapestWalk(r)
	// cuts[k][back] has the weights that lead from the times of position k-back to positions after k.
	cuts := make([][][]int64, w.jobs)
	for k := range cuts {
		cuts[k] = r.table(min(k+1, max(1, slices.Max(w.lags))), w.steps)
	}
	for _, a := range w.arcs {
		for k := a.fromK; k < a.k; k++ {
			cuts[k][k-a.fromK][a.fromS] = add(cuts[k][k-a.fromK][a.fromS], a.weight)
		}
	}
	exact, others, d := w.subsets(r), readFreeJobs(r, w.flowLine), newDominance(r, w.flowLine)
	// For a maximum, spare[k] is the weight that the ends after position k leave.
	spare := slices.Repeat([]int64{w.unit}, w.jobs)
	for k := w.jobs - 1; k > 0; k-- {
		spare[k-1] = spare[k] - w.ended(k)
	}
	costs := make([]int64, w.jobs+1) // by depth, the objective so far
	enter := func(k, job, _ int) {
		d.order[k] = job
		w.leave(d.leaves, d.order, k)
		costs[k+1] = w.charge(costs[k], job, d.leaves[k][w.steps-1])
	}
	(&orderTree{reader: r, sides: 1, dominance: d, enter: enter, refutes: func(k, _ int, free, omitted []int) bool {
		// shared is the part of the right side that is the same for all children.
		shared, set := int64(0), 0
		for _, job := range free {
			shared, set = add(shared, w.prices[job]), set|1<<job
		}
		for back := 1; back < len(cuts[k]); back++ {
			shared = add(shared, dot(cuts[k][back], d.leaves[k-back]))
		}
		return !slices.ContainsFunc(omitted, func(job int) bool {
			enter(k, job, 0)
			later := w.toGo[k][job%len(w.toGo[k])]
			if exact != nil {
				later = exact[(set&^(1<<job))*w.jobs+job]
			}
			later = add(add(sub(shared, w.prices[job]), later), dot(cuts[k][0], d.leaves[k]))
			bound := add(costs[k+1], ceilDiv(later, w.unit))
			if !w.isSum {
				bound = ceilDiv(add(later, mul(spare[k], costs[k+1])), w.unit)
			}
			return bound < claim && others.bound(free, job, d.leaves[k], costs[k+1]) < claim
		})
	}}).check(w.jobs)
}

// subsets returns nil unless the proof asks for it. At set*jobs+a it has toGo for job a, with each job of
// the set after it exactly once. The recursion of Held and Karp tries each job of a set as its first.
func (w *weights) subsets(r *reader) []int64 {
	if r.index(2) == 0 {
		return nil
	}
	n := w.jobs
	require(n <= 22, "the table of subsets is for at most 22 jobs")
	exact, singles := r.table(1, n<<n)[0], r.table(n, n)
	for cell := range n * n {
		singles[cell/n][cell%n] = sub(dot(w.right[cell/n], w.terms[cell%n]), w.prices[cell%n])
	}
	for set := uint(1); set < 1<<n-1; set++ {
		k := n - bits.OnesCount(set)
		for others := set ^ (1<<n - 1); others != 0; others &= others - 1 {
			a, least := bits.TrailingZeros(others), int64(math.MaxInt64)
			for members := set; members != 0; members &= members - 1 {
				b := bits.TrailingZeros(members)
				least = min(least, add(add(singles[k][b], w.pairCost(k, a, b)), exact[int(set&^(1<<b))*n+b]))
			}
			exact[int(set)*n+a] = least
		}
	}
	return exact
}

// freeJobs bounds a prefix of a shop of one level by what its free jobs must still cost.
type freeJobs struct {
	*flowLine
	// prices may be nil. byTail[s] has all jobs by falling tail after step s.
	prices   *capacity
	byTail   [][]int
	isFree   []bool
	arrivals []int64
}

func readFreeJobs(r *reader, l *flowLine) *freeJobs {
	f := &freeJobs{flowLine: l, isFree: make([]bool, l.jobs), arrivals: make([]int64, l.steps)}
	if r.index(2) == 1 {
		require(l.Objective.IsSum(), "prices bound only a sum")
		f.prices = readCapacity(r, l.Instance)
	}
	for s := range l.steps {
		f.byTail = append(f.byTail, upTo(l.jobs))
		slices.SortFunc(f.byTail[s], func(a, b int) int { return cmp.Compare(f.tail(b, s), f.tail(a, s)) })
	}
	return f
}

// tail is a job's work after step s, less the origin of its cost.
func (f *freeJobs) tail(job, s int) int64 {
	return f.before[job][f.steps] - f.before[job][s+1] - f.costs[job].Origin
}

// bound is for the free jobs but the one just placed, after a prefix that has a cost and leaves the machines at the times ready.
func (f *freeJobs) bound(free []int, placed int, ready []int64, cost int64) int64 {
	switch {
	case len(free) == 1:
		return cost
	case f.Objective.IsSum():
		return f.sum(free, placed, ready, cost)
	}
	// On each machine, they do no better than in the order of their tails (Jackson 1955).
	clear(f.isFree)
	for _, job := range free {
		f.isFree[job] = job != placed
	}
	for s, time := range ready {
		for _, job := range f.byTail[s] {
			if f.isFree[job] {
				time += f.p[job][s]
				cost = max(cost, time+f.tail(job, s))
			}
		}
	}
	return cost
}

// sum holds because no free job starts a step sooner than if it came next. So it pays at least what its cheapest timing
// from any of those starts on costs, and none of them uses a slot before the first arrival.
func (f *freeJobs) sum(free []int, placed int, ready []int64, cost int64) int64 {
	alone, priced := cost, int64(0)
	for s := range f.arrivals {
		f.arrivals[s] = 2 * maxObjective
	}
	for _, job := range free {
		time, least := f.Jobs[job].Release, int64(0)
		for s := 0; s < f.steps && job != placed; s++ {
			time = max(time, ready[s])
			f.arrivals[s] = min(f.arrivals[s], time)
			if f.prices != nil {
				least = max(least, f.prices.at(f.prices.from[job][s], time))
			}
			time += f.p[job][s]
		}
		if job != placed {
			alone, priced = f.charge(alone, job, time), add(priced, least)
		}
	}
	if f.prices == nil {
		return alone
	}
	for s, arrival := range f.arrivals {
		priced = sub(priced, f.prices.at(f.prices.after[s], arrival))
	}
	return max(alone, add(cost, f.prices.value(priced)))
}
