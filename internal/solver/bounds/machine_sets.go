package bounds

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// setWork limits the operations that machineSetsBound looks at, over all sets and thresholds.
const setWork = 3_000_000

// machineSetsBound keeps a set of machines, in all factories, and the operations that have no other machine. It lets those
// run on any of them, for their least durations. It tries each set that an operation has, and that of all machines.
func machineSetsBound(ctx context.Context, inst *shop.Instance) (int64, evidence) {
	s := choice.New(inst)
	sets := machineSets(s)
	best, bound, work := [5]int64{}, int64(math.MinInt64), 0
	for k := 0; k < len(sets) && (k == 0 || work < setWork && ctx.Err() == nil); k++ {
		visits := confined(s, sets[k])
		copies, heads, tails := len(sets[k])*s.Factories, []int64{0}, []int64{math.MinInt64}
		if !inst.Objective.IsSum() {
			most := max(1, int(math.Sqrt(setWork/4/float64(len(sets)*len(visits)))))
			heads, tails = thresholds(visits, most, func(v visit) int64 { return v.head }), thresholds(visits, most, func(v visit) int64 { return v.tail })
		}
		work += len(s.Ops)
		for _, head := range heads {
			for _, tail := range tails {
				kept := slices.DeleteFunc(slices.Clone(visits), func(v visit) bool { return v.head < head || v.tail < tail })
				if value, prices := inParallel(s, kept, copies); value > bound {
					bound, best = value, [5]int64{int64(k), head, tail, prices[0], prices[1]}
				}
			}
		}
	}
	if bound <= 0 {
		return jobBound(ctx, inst)
	}
	return bound, evidence{section: proof.Plain("machine-set", func(w *proof.Writer) {
		w.Index(len(sets[best[0]]) - 1)
		for _, machine := range sets[best[0]] {
			w.Index(machine)
		}
		w.Integers(best[1:]...)
	})}
}

// machineSets begins with the set of all machines that can be used.
func machineSets(s *choice.Shop) [][]int {
	sets, seen := [][]int{nil}, map[string]bool{}
	for i, ops := range s.OnMachine {
		if len(ops) > 0 {
			sets[0] = append(sets[0], i)
		}
	}
	for _, op := range s.Ops {
		var set []int
		for _, option := range op.Options {
			set = append(set, option.Machine)
		}
		slices.Sort(set)
		if key := fmt.Sprint(set); !seen[key] {
			seen[key], sets = true, append(sets, set)
		}
	}
	return sets
}

// confined returns the operations that have no machine outside a sorted set. Their tails are less their due dates.
func confined(s *choice.Shop, set []int) (visits []visit) {
	outside := func(option shop.Operation) bool {
		_, inside := slices.BinarySearch(set, option.Machine)
		return !inside
	}
	for _, op := range s.Ops {
		if !slices.ContainsFunc(op.Options, outside) {
			visits = append(visits, visit{op.Job, op.Head, op.Shortest, op.Tail - s.Costs[op.Job].Origin})
		}
	}
	return visits
}

// thresholds returns the least of some values, up to so many.
func thresholds(visits []visit, most int, of func(visit) int64) (values []int64) {
	for _, v := range visits {
		values = append(values, of(v))
	}
	slices.Sort(values)
	values = slices.Compact(values)
	return values[:min(most, 12, len(values))]
}

// inParallel bounds the objective by some operations on identical machines. For a maximum, some best schedule uses all k
// machines that it can. Each starts after a different head, and is followed by a different tail. If each has several
// operations, none gives both, which two prices show. Otherwise the other machines do all operations but one.
func inParallel(s *choice.Shop, visits []visit, machines int) (bound int64, prices [2]int64) {
	const roomy = 1 << 60
	k := int64(min(machines, len(visits)))
	var heads, tails []int64
	var work, longest, size int64
	for _, v := range visits {
		heads, tails, work, longest = append(heads, v.head), append(tails, v.tail), work+v.duration, max(longest, v.duration)
		size = max(size, v.head, v.tail, -v.tail)
	}
	slices.Sort(heads)
	slices.Sort(tails)
	switch {
	case k > 0 && s.Instance.Objective.IsSum():
		return sumInParallel(s, visits, heads[0], k), prices
	case k == 0 || size > roomy/4/int64(len(visits)):
		return math.MinInt64, prices
	}
	var ends int64
	for _, time := range slices.Concat(heads[:k], tails[:k]) {
		ends += time
	}
	apart, prices := leastEnds(visits, k, [2]int64{heads[k-1], tails[k-1]})
	if apart = ceilDiv(apart+work, k); k > 1 || len(visits) == 1 {
		apart = min(apart, heads[0]+tails[0]+(work-longest)/max(k-1, 1))
	}
	return max(apart, ceilDiv(ends+work, k)), prices
}

func ceilDiv(a, unit int64) int64 { return a/unit + min(max(a%unit, 0), 1) }

// leastEnds bounds the sum of k heads and k tails of different operations. It sets one price and then the other to its best.
func leastEnds(visits []visit, k int64, prices [2]int64) (sum int64, best [2]int64) {
	const rounds = 6
	for round := 0; round < rounds && int64(len(visits)) >= 2*k; round++ {
		side, costs := round%2, make([]int64, len(visits))
		for a, v := range visits {
			ends := [2]int64{v.head, v.tail}
			costs[a] = ends[side] + max(0, prices[1-side]-ends[1-side])
		}
		slices.Sort(costs)
		prices[side] = costs[k] // the highest that is best, which lets the other side move on
	}
	sum = k * (prices[0] + prices[1])
	for _, v := range visits {
		sum -= max(0, prices[0]-v.head, prices[1]-v.tail)
	}
	return sum, prices
}

// sumInParallel takes one operation of each job. The weighted midpoints on k machines add up to at least a k-th of those
// on one, in Smith's order (Eastman, Even and Isaacs 1964).
func sumInParallel(s *choice.Shop, visits []visit, time, k int64) int64 {
	alone := func(j int) int64 { return s.Instance.Jobs[j].Release + search.Length(s.Instance.Jobs[j]) }
	visits = slices.CompactFunc(visits, func(a, b visit) bool { return a.job == b.job })
	visits = slices.DeleteFunc(visits, func(v visit) bool { return s.Costs[v.job].Rate == 0 || s.Costs[v.job].Span == 1 })
	slices.SortFunc(visits, func(a, b visit) int {
		return cmp.Or(search.Smith(a.duration, s.Costs[a.job], b.duration, s.Costs[b.job]), a.job-b.job)
	})
	sum, before := s.Instance.ValueOf(alone), int64(0)
	for _, v := range visits {
		cost := s.Costs[v.job]
		sum += cost.Rate*(time+(before+v.duration-v.duration/2)/k+v.duration/2+v.tail) - cost.At(alone(v.job))
		before += v.duration
	}
	return sum
}

// machineLoadsBound is that of the assignment LP, as nearly as its weights are found.
func machineLoadsBound(ctx context.Context, inst *shop.Instance) (int64, evidence) {
	s := choice.New(inst)
	weights := s.Weights(ctx)
	load, unit := s.WeightedLoad(weights)
	return ceilDiv(max(load, 0), unit), evidence{section: proof.Plain("machine-loads", func(w *proof.Writer) { w.Integers(weights...) })}
}

func hasWeights(inst *shop.Instance) bool { return inst.HasChoice() && choice.New(inst).HasWeights() }
