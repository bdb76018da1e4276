package tour

import "slices"

// Pair is a job's durations on two machines.
type Pair struct{ First, Second int64 }

// PairMakespan returns the makespan of no-wait jobs on two machines, in linear time.
// As Chen and Wang (2013) note, the time from one job's end to the next one's depends
// on those two alone.
func PairMakespan(jobs []Pair, order []int) (makespan int64) {
	var last Pair
	for _, j := range order {
		makespan += max(jobs[j].First-last.Second, 0) + jobs[j].Second
		last = jobs[j]
	}
	return makespan
}

// GilmoreGomory returns an order of no-wait jobs on two machines with the least makespan, by the method of Gilmore
// and Gomory (1964), in O(n log n) time and linear memory.
//
// The cheapest assignment follows the k-th shortest second step by the k-th shortest first step. Exchanging the
// successors of neighbours in that ranking joins its cycles. The exchanges of a minimum spanning tree, done in the
// right order, cost no more than their sum, and the paper shows that no tour adds less to the assignment.
//
// So the bound is the cost of the assignment plus that of the tree. It is computed without the order, so that the
// order's makespan checks it.
func GilmoreGomory(jobs []Pair) (order []int, bound int64) {
	cities := append(slices.Clone(jobs), Pair{})
	from := ranking(len(cities), func(city int) int64 { return cities[city].Second })
	to := ranking(len(cities), func(city int) int64 { return cities[city].First })
	cycles := NewSets(len(cities))
	for k := range cities {
		cycles.Join(from[k].index, to[k].index)
		bound += max(from[k].key, to[k].key)
	}
	exchanges := ranking(len(jobs), func(k int) int64 {
		return max(0, min(from[k+1].key, to[k+1].key)-max(from[k].key, to[k].key))
	})
	var rising, falling []int
	for _, exchange := range exchanges {
		k := exchange.index
		if !cycles.Join(from[k].index, from[k+1].index) {
			continue
		}
		bound += exchange.key
		if to[k].key >= from[k].key {
			rising = append(rising, k)
		} else {
			falling = append(falling, k)
		}
	}
	slices.Sort(rising)
	slices.Reverse(rising)
	slices.Sort(falling)
	for _, k := range slices.Concat(rising, falling) {
		to[k], to[k+1] = to[k+1], to[k]
	}
	next := make([]int, len(cities))
	for k := range cities {
		next[from[k].index] = to[k].index
	}
	return follow(next), bound
}
