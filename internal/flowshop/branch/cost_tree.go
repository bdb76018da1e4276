package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
)

// costTree is the tree of a one-level shop with dates, weights or setups. Like prefixTree, it fixes jobs at the
// front only. It has no vector code. Each child is bounded by byWeights and then, if it survives, by byFreeJobs.
type costTree struct {
	*prefixPlan
	// dominance is nil where there are too many jobs for it.
	dominance *dominanceTable[int64]
	// order is the path, and leaves has a row of machines for each of its positions, after rows of zeros.
	order  []int
	leaves []int64
	nodes  []costNode // by depth
	// These are scratch. isFree is by job, arrivals by machine, and times by slot. columns has the free jobs' release
	// dates, and then their durations on each machine.
	isFree                          []bool
	state, arrivals, times, columns []int64
}

type costNode struct {
	free []int
	// set has a bit for each of the first 64 jobs that is free.
	set uint64
	// price is the sum of the free jobs' Lagrangian prices, rate the sum of their cost rates (weights), and cost
	// the objective of the prefix.
	price, rate, cost int64
}

// With setups, the highest bits of a key in the dominance table hold the last job.
const lastJobShift = 58

func newCostTree(plan *prefixPlan, dominance *dominanceTable[int64]) *costTree {
	jobs, machines := len(plan.shop.P), len(plan.shop.Lags)
	t := &search.Unshared[costTree](1)[0]
	*t = costTree{
		prefixPlan: plan, dominance: dominance, order: search.Unshared[int](jobs), leaves: search.Unshared[int64]((plan.memory + jobs) * machines),
		nodes: search.Unshared[costNode](jobs), isFree: search.Unshared[bool](jobs), arrivals: search.Unshared[int64](machines),
		state: search.Unshared[int64](2 * (machines + 1)), times: search.Unshared[int64](jobs), columns: search.Unshared[int64]((machines + 1) * jobs),
	}
	root := &t.nodes[0]
	for j, cost := range plan.shop.Costs {
		root.free, root.set, root.price, root.rate = append(root.free, j), root.set|1<<j, root.price+t.priceOf(j), root.rate+cost.Rate
	}
	return t
}

func (t *costTree) priceOf(job int) int64 {
	if t.weights == nil {
		return 0
	}
	return t.weights.Price[job]
}

// place puts a job at a position. It returns the rows of leaves up to its own, and the objective so far.
func (t *costTree) place(position, job int) (leaves []int64, cost int64) {
	t.order[position], leaves = job, t.leaves[:(t.memory+position+1)*len(t.shop.Lags)]
	t.shop.Follow(t.order[:position+1], leaves)
	return leaves, t.shop.Charge(t.nodes[position].cost, job, leaves[len(leaves)-1])
}

func (t *costTree) Root(limit int64, stack []kernel.Child) []kernel.Child {
	return t.children(0, limit, stack)
}

// Descend looks at the dominance table first, since here that is cheaper than bounding the children.
func (t *costTree) Descend(child kernel.Child, limit int64, stack []kernel.Child) []kernel.Child {
	depth := int(child.Depth) + 1
	parent, node := &t.nodes[depth-1], &t.nodes[depth]
	job := parent.free[child.Slot]
	_, node.cost = t.place(depth-1, job)
	node.set, node.price, node.rate = parent.set&^(1<<job), parent.price-t.priceOf(job), parent.rate-t.shop.Costs[job].Rate
	t.subsets.Expect(node.set)
	node.free = append(node.free[:0], parent.free...)
	node.free[child.Slot] = parent.free[len(parent.free)-1]
	node.free = node.free[:len(node.free)-1]
	if limit > 0 && t.dominance != nil && len(node.free) >= fewestFree && !t.dominance.admit(t.keyedState(depth)) {
		return stack
	}
	return t.children(depth, limit, stack)
}

// keyedState returns the key and the state for the dominance table; see prefixTree.stateAt. The key is the set of
// free jobs, and with setups also the last job, on which the next setup depends.
//
// Earlier leave times need not lower the cost of later jobs, which may wait for their release or be on time
// anyway. So the cost of the prefix is an entry of its own. If costs are linear and added up, a delay of d costs
// at most rate*d, and each time t becomes cost + rate*t. Under a maximum, a state that is smaller in every entry
// may still end no better. A last entry of 0 then makes all states tie, so that none dominates strictly.
func (t *costTree) keyedState(depth int) (key uint64, state []int64) {
	s, node := t.shop, &t.nodes[depth]
	machines := len(s.Lags)
	own := (t.memory + depth - 1) * machines
	state = t.state[:0]
	state = append(state, t.leaves[own:][:machines]...)
	for i, lag := range s.Lags {
		for later := 1; later < lag && later <= len(node.free); later++ {
			blocked := t.leaves[own-(lag-later)*machines+i+1]
			if next := depth + later - lag; next >= 0 {
				blocked += s.Setups.Into(t.order, next).On(i + 1)
			}
			state = append(state, max(blocked, t.leaves[own+i]+t.shortest[i][later]))
		}
	}
	if s.Sum && s.Costs[0].Span > 1 {
		for k, time := range state {
			state[k] = node.cost + node.rate*time
		}
	}
	state = append(state, node.cost)
	if !s.Sum {
		state = append(state, 0)
	}
	key, t.state = node.set, state
	if s.Setups != nil {
		key |= uint64(t.order[depth-1]) << lastJobShift
	}
	return key, state
}

func (t *costTree) children(depth int, limit int64, stack []kernel.Child) []kernel.Child {
	if limit <= 0 {
		return stack
	}
	node, first := &t.nodes[depth], len(stack)
	t.gather(node.free)
	for slot, job := range node.free {
		leaves, cost := t.place(depth, job)
		bound := cost
		if t.weights != nil && len(node.free) > 1 {
			bound = max(bound, t.byWeights(depth, job, leaves, cost))
		}
		// For a maximum with setups, the one-machine bound ignores the setups and adds nothing to the path
		// weights.
		if bound < limit && len(node.free) > 1 && (t.shop.Sum || t.shop.Setups == nil || t.weights == nil) {
			bound = max(bound, t.byFreeJobs(node.free, slot, leaves[len(leaves)-len(t.arrivals):], cost, limit))
		}
		if bound < limit {
			stack = kernel.Push(stack, first, kernel.Child{Bound: bound, Slot: int32(slot), Depth: uint16(depth)})
		}
	}
	return stack
}

// gather lays out what byFreeJobs needs of a node's free jobs.
func (t *costTree) gather(free []int) {
	if !t.shop.Sum {
		clear(t.isFree)
		for _, job := range free {
			t.isFree[job] = true
		}
		return
	}
	for k, job := range free {
		t.columns[k] = t.shop.Release[job]
		for i, duration := range t.shop.P[job] {
			t.columns[(i+1)*len(free)+k] = duration
		}
	}
}

// byWeights is the Lagrangian bound of the prefix that ends with job. The weighted paths start from the prefix's
// true leave times, and the later positions add the least that the free jobs can cost there; see pathweight.Cut.
func (t *costTree) byWeights(position, job int, leaves []int64, cost int64) int64 {
	node, cut, machines := &t.nodes[position], &t.cuts[position], len(t.shop.Lags)
	own := len(leaves) - machines
	total := cut.Settled*cost + t.weights.Unit - 1
	for i, weight := range cut.Own {
		total += weight * leaves[own+i]
	}
	for _, passing := range cut.Earlier {
		total += passing.Weight * leaves[own-passing.Back*machines+passing.Step]
	}
	if t.subsets != nil {
		total += int64(t.subsets.After(node.set)[job]) << t.subsets.Shift
	} else {
		total += t.toGo[position][job] + node.price - t.weights.Price[job]
	}
	return total >> t.unitBits
}

// byFreeJobs bounds the prefix that ends with the job in a slot, has the given cost, and leaves the machines at
// the times ready. It may return early with a bound that has reached limit.
//
// For a sum, it charges each free job as if that job came next. No job can end sooner than that, and no cost falls
// with time.
func (t *costTree) byFreeJobs(free []int, slot int, ready []int64, cost, limit int64) int64 {
	if !t.shop.Sum {
		t.isFree[free[slot]] = false
		defer func() { t.isFree[free[slot]] = true }()
		return t.byMachines(ready)
	}
	// The free jobs do not wait for each other here, so the inner loop can run over the jobs.
	t.times = append(t.times[:0], t.columns[:len(free)]...)
	times := t.times
	times[slot] = math.MaxInt64 / 2
	for i, time := range ready {
		t.arrivals[i] = passMachine(times, t.columns[(i+1)*len(free):][:len(times)], time)
	}
	alone := cost
	for k, job := range free {
		if k != slot {
			alone += t.shop.Costs[job].At(times[k])
		}
	}
	if t.prices == nil || alone >= limit {
		return alone
	}
	return max(alone, cost+t.byPrices(free, slot, ready))
}

// passMachine turns times from the jobs' arrivals at a machine into their ends there, as if each had the machine
// to itself from the time ready. It returns the earliest start.
func passMachine(times, durations []int64, ready int64) int64 {
	first := int64(math.MaxInt64)
	for k, time := range times {
		first, times[k] = min(first, time), max(time, ready)+durations[k]
	}
	return max(first, ready)
}

// byPrices is the Lagrangian bound of package capacity on the cost of the free jobs. Each job pays its own cost
// and the prices of the machine time that it uses, at least as much as in its cheapest timing. The jobs of a real
// schedule use each unit of time at most once, so taking off the price of all the time that is left gives a lower
// bound. byFreeJobs must have set t.arrivals.
func (t *costTree) byPrices(free []int, slot int, ready []int64) int64 {
	least, priced := t.times[:len(free)], int64(0)
	clear(least)
	for i, time := range ready {
		row := t.prices.AtStep(i, time)
		for k, job := range free {
			least[k] = max(least[k], row[job])
		}
		priced -= t.prices.After(i, t.arrivals[i])
	}
	least[slot] = 0
	for _, price := range least {
		priced += price
	}
	return t.prices.Bound(priced)
}

// byMachines is the one-machine bound for a maximum. Each machine must process all free jobs from the time ready,
// and each job then needs its tail. With no other constraint, the order of falling tails is optimal (Jackson
// 1955).
func (t *costTree) byMachines(ready []int64) (bound int64) {
	for i, tails := range t.tails {
		time := ready[i]
		for _, next := range tails {
			if t.isFree[next.job] {
				time += next.duration
				bound = max(bound, time+next.tail)
			}
		}
	}
	return bound
}

// tailedJob is a job on one machine. Its tail is its later work less its due date.
type tailedJob struct {
	job            int
	duration, tail int64
}

// sortedTails returns the jobs on each machine by falling tail.
func sortedTails(s *kernel.Shop) [][]tailedJob {
	tails := make([][]tailedJob, len(s.Lags))
	for job, row := range s.P {
		tail := -s.Costs[job].Origin
		for i, duration := range slices.Backward(row) {
			tails[i], tail = append(tails[i], tailedJob{job, duration, tail}), tail+duration
		}
	}
	for _, list := range tails {
		slices.SortFunc(list, func(a, b tailedJob) int { return cmp.Compare(b.tail, a.tail) })
	}
	return tails
}
