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

// machineSetsBound relaxes the shop to identical parallel machines. It keeps a set of machines, in all factories, and
// the operations that can run nowhere else. Each may then run on any machine of the set for its least duration, which
// only adds schedules. It tries the options of each operation as a set, and the set of all machines. For a maximum it
// also tries leaving out the operations whose head or tail is below a threshold.
func machineSetsBound(ctx context.Context, inst *shop.Instance) (int64, evidence) {
	s := choice.New(inst)
	sets := machineSets(s)
	best, bound, work := [3]int64{}, int64(math.MinInt64), 0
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
				if value := inParallel(s, kept, copies); value > bound {
					bound, best = value, [3]int64{int64(k), head, tail}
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

// machineSets returns the set of all machines that can be used, and then each distinct set of an operation's options.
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

// confined returns the operations that have no machine outside a sorted set. Each tail has its job's due date subtracted.
func confined(s *choice.Shop, set []int) (visits []visit) {
	outside := func(option shop.Operation) bool {
		_, inside := slices.BinarySearch(set, option.Machine)
		return !inside
	}
	for a, op := range s.Ops {
		if !slices.ContainsFunc(op.Options, outside) {
			visits = append(visits, visit{op.Job, op.Head, op.Shortest, s.Late(a)})
		}
	}
	return visits
}

// thresholds returns the smallest distinct heads or tails of the visits, in rising order: at most most, and at most 12.
func thresholds(visits []visit, most int, of func(visit) int64) (values []int64) {
	for _, v := range visits {
		values = append(values, of(v))
	}
	slices.Sort(values)
	values = slices.Compact(values)
	return values[:min(most, 12, len(values))]
}

// inParallel bounds the objective by some operations on identical parallel machines. Let k be the number of machines,
// or of operations if there are fewer. For a maximum, some optimal schedule uses all k machines, each of which begins
// after the head of a different operation and is followed by the tail of a different one. So
//
//	k × objective >= the k least heads + all durations + the k least tails
//
// It returns math.MinInt64 if there is no operation, or if that sum could overflow.
func inParallel(s *choice.Shop, visits []visit, machines int) int64 {
	const roomy = 1 << 60
	k := int64(min(machines, len(visits)))
	var heads, tails []int64
	var work, size int64
	for _, v := range visits {
		heads, tails, work = append(heads, v.head), append(tails, v.tail), work+v.duration
		size = max(size, v.head, v.tail, -v.tail)
	}
	slices.Sort(heads)
	slices.Sort(tails)
	switch {
	case k > 0 && s.Instance.Objective.IsSum():
		return sumInParallel(s, visits, heads[0], k)
	case k == 0 || size > roomy/4/int64(len(visits)):
		return math.MinInt64
	}
	var ends int64
	for _, time := range slices.Concat(heads[:k], tails[:k]) {
		ends += time
	}
	return ceilDiv(ends+work, k)
}

func ceilDiv(a, unit int64) int64 { return a/unit + min(max(a%unit, 0), 1) }

// sumInParallel bounds a sum of costs by one operation of each job, on k machines that are free from time on. Counted
// from then, the weighted midpoints of the operations add up to at least 1/k of their least sum on one machine, which
// Smith's order gives (Eastman, Even and Isaacs 1964). A job ends no sooner than that midpoint, plus half of the
// operation, plus its tail. All other jobs count as if they ran alone.
func sumInParallel(s *choice.Shop, visits []visit, time, k int64) int64 {
	visits = slices.CompactFunc(visits, func(a, b visit) bool { return a.job == b.job })
	visits = slices.DeleteFunc(visits, func(v visit) bool { return s.Costs[v.job].Rate == 0 || s.Costs[v.job].Span == 1 })
	slices.SortFunc(visits, func(a, b visit) int {
		return cmp.Or(search.Smith(a.duration, s.Costs[a.job], b.duration, s.Costs[b.job]), a.job-b.job)
	})
	sum, before := search.LeastValue(s.Instance), int64(0)
	for _, v := range visits {
		cost := s.Costs[v.job]
		sum += cost.Rate*(time+(before+v.duration-v.duration/2)/k+v.duration/2+v.tail) - cost.At(search.EarliestEnd(s.Instance.Jobs[v.job]))
		before += v.duration
	}
	return sum
}
