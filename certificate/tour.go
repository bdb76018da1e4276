package certificate

import (
	"math"
	"math/big"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// The steps of a node in the tree of tours. The last two end it.
const tourCut, tourPrices, tourBranch, tourLeaf = 0, 1, 2, 3

// tourTree is a branch and cut. A node stands for the tours that are shorter than the claim, use all
// its taken arcs, and use no others but its open ones.
type tourTree struct {
	cities
	claim int64
	// arcs[a] leave city a. An arc costs its shifted excess, and no tour of a node costs more than limit.
	arcs  [][]tourArc
	limit int64
	// empty says that the node is known to have no tour.
	empty bool
	// trail lists the arcs that have been decided.
	trail []*tourArc
	// A cut is a set of cities, neither none nor all. Until it is read, it has the first city alone.
	cuts [][]bool
	// prices has those of leaving each city, of entering each, and of each cut.
	prices []int64
}

type tourArc struct {
	cost, reduced int64
	to            int32
	open, taken   bool
}

// checkTour reads the tree in preorder, and requires that no leaf has a tour.
func checkTour(r *reader, inst *shop.Instance, claim int64) {
	a := readAssignment(r, inst)
	require(a.total.Sign() >= 0 && a.total.IsInt64(), "the total of the prices is out of range")
	n, shift, room := len(a.cities), r.shift(), a.below(claim)-a.total.Int64()
	t := &tourTree{cities: a.cities, claim: claim, arcs: make([][]tourArc, n), limit: shifted(room, shift)}
	a.visitArcs(func(from, to int, excess int64) {
		if excess <= room {
			r.reserve(5)
			t.arcs[from] = append(t.arcs[from], tourArc{cost: shifted(excess, shift), to: int32(to), open: true})
		}
	})
	for range r.index(n + 256) {
		r.reserve(n/8 + 4)
		t.cuts = append(t.cuts, append([]bool{true}, make([]bool, n-1)...))
	}
	t.prices = make([]int64, 2*n+len(t.cuts))
	t.subtree(r, 0)
}

// subtree reads up to a node's last leaf. It calls itself for the first side of a branch, and goes on
// with the second. So depth counts the second sides that are still to come.
func (t *tourTree) subtree(r *reader, depth int) {
	require(depth < 1<<18, "the tree of tours is too deep")
	for n := len(t.arcs); ; {
		switch r.index(4) {
		case tourCut:
			cut := t.cuts[r.index(len(t.cuts))]
			clear(cut)
			for range 1 + r.index(n-1) {
				cut[r.index(n)] = true
			}
		case tourPrices:
			for k := range t.prices {
				t.prices[k] = add(t.prices[k], r.integer())
			}
			t.price(depth)
		case tourBranch:
			arc, taken := t.find(r.index(n), r.index(n)), r.index(2) == 1
			decided, empty := len(t.trail), t.empty
			t.decide(arc, taken)
			t.subtree(r, depth+1)
			for _, undone := range t.trail[decided:] {
				undone.open, undone.taken = true, false
			}
			t.trail, t.empty = t.trail[:decided], empty
			t.decide(arc, !taken)
		case tourLeaf:
			require(t.empty || t.isSettled(), "a leaf may still have a shorter tour")
			return
		}
	}
}

// find returns an arc, or else one that is neither open nor taken.
func (t *tourTree) find(from, to int) *tourArc {
	if k := slices.IndexFunc(t.arcs[from], func(arc tourArc) bool { return int(arc.to) == to }); k >= 0 {
		return &t.arcs[from][k]
	}
	return new(tourArc)
}

func (t *tourTree) decide(arc *tourArc, taken bool) {
	if arc.open {
		arc.open, arc.taken, t.trail = false, taken, append(t.trail, arc)
	}
	t.empty = t.empty || arc.taken != taken
}

// price decides each arc whose other choice would lift the bound above the limit.
func (t *tourTree) price(depth int) {
	room := sub(t.limit, t.bound())
	if t.empty || room < 0 {
		t.empty = true
		return
	}
	for from, arcs := range t.arcs {
		for k := range arcs {
			if arc := &arcs[k]; arc.open && (arc.reduced > room || arc.reduced < -room) {
				t.decide(arc, arc.reduced < 0)
			}
		}
		if depth == 0 {
			// With no branch to come, nothing is undone.
			t.arcs[from], t.trail = slices.DeleteFunc(arcs, func(arc tourArc) bool { return !arc.open && !arc.taken }), nil
		}
	}
}

// bound sets the reduced costs, and returns a cost that no tour of the node falls below.
//
// A tour leaves and enters each city once, and has fewer arcs inside a cut than that has cities. With
// no cut's price above zero, it so costs at least the prices times those counts, plus the reduced
// costs of its arcs: all that are taken, and at best the open ones that are negative.
func (t *tourTree) bound() (bound int64) {
	n := len(t.arcs)
	cutPrices := t.prices[2*n:]
	require(len(cutPrices) == 0 || slices.Max(cutPrices) <= 0, "the price of a cut is above zero")
	bound = sub(total(t.prices[:2*n]), total(cutPrices))
	for from, arcs := range t.arcs {
		for k, arc := range arcs {
			arcs[k].reduced = sub(arc.cost, add(t.prices[from], t.prices[n+int(arc.to)]))
		}
		for c, price := range cutPrices {
			if price == 0 || !t.cuts[c][from] {
				continue
			}
			bound = add(bound, price)
			for k, arc := range arcs {
				if t.cuts[c][arc.to] {
					arcs[k].reduced = sub(arc.reduced, price)
				}
			}
		}
		for _, arc := range arcs {
			if arc.taken || arc.open && arc.reduced < 0 {
				bound = add(bound, arc.reduced)
			}
		}
	}
	return bound
}

// isSettled reports whether no arc is open, and the taken ones are no tour that is shorter than the claim.
func (t *tourTree) isSettled() bool {
	if slices.ContainsFunc(slices.Concat(t.arcs...), func(arc tourArc) bool { return arc.open }) {
		return false
	}
	city, length, seen := 0, int64(0), make([]bool, len(t.arcs))
	for range t.arcs {
		k := slices.IndexFunc(t.arcs[city], func(arc tourArc) bool { return arc.taken })
		if k < 0 || seen[city] {
			return true
		}
		to := int(t.arcs[city][k].to)
		seen[city], length, city = true, length+t.delay(city, to), to
	}
	return city != 0 || length >= t.claim
}

// cities has the work before each step of the jobs of a no-wait flow shop, and last of the depot, a job of
// length zero. The makespan of an order is at least the sum of the delays on its tour from the depot and back.
type cities [][]int64

func citiesOf(r *reader, inst *shop.Instance) cities {
	l := newFlowLine(r, inst)
	require(l.allNoWait, "a job may wait")
	return append(l.before, make([]int64, l.steps+1))
}

// delay is the least time from the start of one job to that of the next, which must not reach any
// machine before the first is done with it.
func (c cities) delay(from, to int) (delay int64) {
	for s, done := range c[from][1:] {
		delay = max(delay, done-c[to][s])
	}
	return delay
}

// below returns the greatest sum of delays that can be less than the claim. Each is a multiple of
// the durations' greatest common divisor.
func (c cities) below(claim int64) int64 {
	divisor := new(big.Int)
	for _, work := range slices.Concat(c...) {
		divisor.GCD(nil, nil, divisor, big.NewInt(work))
	}
	return (ceilDiv(claim, max(divisor.Int64(), 1)) - 1) * max(divisor.Int64(), 1)
}

// assignment has a price for leaving each city and one for entering it. A tour pays each price once,
// so its length is their total, plus the excess of each of its delays over its two prices.
type assignment struct {
	cities
	leave, enter []int64
	total        *big.Int
}

func readAssignment(r *reader, inst *shop.Instance) assignment {
	c := citiesOf(r, inst)
	a := assignment{c, r.integers(len(c)), r.integers(len(c)), new(big.Int)}
	for city := range c {
		addTo(a.total, add(a.leave[city], a.enter[city]))
	}
	return a
}

// visitArcs requires that no excess is negative.
func (a assignment) visitArcs(visit func(from, to int, excess int64)) {
	for from := range a.cities {
		for to := range a.cities {
			if to != from {
				excess := sub(a.delay(from, to), add(a.leave[from], a.enter[to]))
				require(excess >= 0, "a delay is less than its two prices")
				visit(from, to, excess)
			}
		}
	}
}

// checkAssignment bounds either objective by those prices alone.
//
// Flow time is the jobs' lengths, plus the delay after the k-th job n-k times. With prices for the
// delays, the k-th job pays both of its prices n-k times, which is least if the cheapest go first. It
// pays that of entering once more. But the first job is not entered, so n times that price comes off.
func checkAssignment(r *reader, inst *shop.Instance, claim int64) {
	a, n := readAssignment(r, inst), len(inst.Jobs)
	a.visitArcs(func(int, int, int64) {})
	bound := a.total
	if inst.Objective == shop.FlowTime {
		bound.Mul(big.NewInt(int64(-n)), big.NewInt(slices.Max(a.enter[:n])))
		both := make([]int64, n)
		for j := range both {
			both[j] = add(a.leave[j], a.enter[j])
			addTo(bound, add(a.delay(j, n), a.enter[j]))
		}
		slices.Sort(both)
		for k, price := range both {
			bound.Add(bound, new(big.Int).Mul(big.NewInt(price), big.NewInt(int64(n-1-k))))
		}
	}
	reaches(inst, int64(max(bound.Sign(), 0))*bound.Int64(), claim) // a true bound above zero fits 64 bits
}

// shifted returns x times 2^shift, rounded down. A sum of shifted numbers is at most the shifted sum.
func shifted(x int64, shift int) int64 {
	if shift < 0 {
		return x >> -shift
	}
	return mul(x, 1<<shift)
}

func (r *reader) shift() int {
	shift := r.integer()
	require(-62 <= shift && shift <= 62, "a shift is not from -62 to 62")
	return int(shift)
}

// checkBlockedPairs weighs the machines. If job b follows job a, it leaves machine s at least p(b,s) after
// a did, and if s blocks, at least p(a,s+1) after. These delays along the order, with the first job's work
// up to s and the last one's after it, add up to at most the makespan. So does their weighted mean. An order
// is a round trip from a start that has the number after the last job's. It leaves and enters each once, so it
// may take off a price for leaving if all are added back, and each entry then costs at least the cheapest.
func checkBlockedPairs(r *reader, inst *shop.Instance, claim int64) {
	l := newFlowLine(r, inst)
	weights, prices, delays := r.integers(l.steps), r.integers(l.jobs+1), make([]int64, l.steps)
	require(slices.Min(weights) > 0, "a machine's weight is not positive")
	entries := slices.Repeat([]int64{math.MaxInt64}, l.jobs+1)
	for a, price := range prices {
		for b := range prices {
			for s := 0; s < l.steps && b != a; s++ {
				switch {
				case a == l.jobs:
					delays[s] = l.before[b][s+1]
				case b == l.jobs:
					delays[s] = l.before[a][l.steps] - l.before[a][s+1]
				case l.lags[s] == 1:
					delays[s] = max(l.p[b][s], l.p[a][s+1])
				default:
					delays[s] = l.p[b][s]
				}
			}
			if b != a {
				entries[b] = min(entries[b], sub(dot(weights, delays), price))
			}
		}
	}
	reaches(inst, ceilDiv(add(total(prices), total(entries)), total(weights)), claim)
}
