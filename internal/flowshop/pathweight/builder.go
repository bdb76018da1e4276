package pathweight

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// builder adds the nodes of a grid in topological order.
type builder struct {
	*Grid
	// at has each cell's latest node, and into the crossings that end at each step.
	at   []int32
	into [][]int32
	// These are indices of terms. released is the release date plus the first duration, and origin is Cost.Origin.
	// follows[s] is the least setup plus the duration of step s, and first[i] the initial setup plus the duration
	// on machine i.
	released, origin int32
	follows, first   []int32
}

func (b *builder) addSingles() {
	s := b.shop
	for _, row := range s.P {
		b.singles = append(b.singles, slices.Clip(row))
	}
	// term returns the index of the term wait(job) + the duration of step, and adds that term unless no job has a
	// wait. For step -1 the term is the wait alone.
	term := func(step int, wait func(job int) int64) int32 {
		lengths, waits := make([]int64, b.jobs), false
		for j := range lengths {
			lengths[j] = wait(j)
			waits = waits || lengths[j] != 0
		}
		if !waits && step >= 0 {
			return int32(step)
		}
		for j, length := range lengths {
			if step >= 0 {
				length += s.P[j][step]
			}
			b.singles[j] = append(b.singles[j], length)
		}
		return int32(len(b.singles[0]) - 1)
	}
	for step := range b.steps {
		machine := step % len(s.Lags)
		b.follows = append(b.follows, term(step, func(j int) int64 { return s.Setups.Least(machine, j, b.jobs) }))
		if step == machine {
			b.first = append(b.first, term(step, func(j int) int64 { return s.Setups.Between(-1, j).On(machine) }))
		}
	}
	if !s.Basic() {
		b.released, b.origin = term(0, func(j int) int64 { return s.Release[j] }), term(-1, func(j int) int64 { return s.Costs[j].Origin })
	}
}

func (b *builder) addByJob() {
	machines, noWait := len(b.shop.Lags), !slices.Contains(b.shop.NoWait, false)
	for first := 0; first < b.steps; first += machines {
		for k := range b.jobs {
			for s := first; s < first+machines; s++ {
				b.addCell(k, s)
			}
			for s := b.steps - 2; noWait && s >= 0; s-- {
				b.arcs = append(b.arcs, arc{b.at[k*b.steps+s+1], int32(s + 1), -1, NoWait})
				b.at[k*b.steps+s] = b.closeNode(k, s)
			}
		}
	}
}

func (b *builder) addByMachine() {
	for s, noIdle := range b.shop.NoIdle {
		for k := range b.jobs {
			b.addCell(k, s)
		}
		for k := b.jobs - 1; noIdle && k > 0; k-- {
			b.arcs = append(b.arcs, arc{b.at[k*b.steps+s], int32(s), -1, NoIdle})
			b.at[(k-1)*b.steps+s] = b.closeNode(k, s)
		}
	}
}

func (b *builder) addCell(k, s int) {
	add := func(position, step int, term int32, sign int8, rule Rule) {
		b.arcs = append(b.arcs, arc{b.at[position*b.steps+step], term, sign, rule})
	}
	machines := len(b.shop.Lags)
	switch {
	case s > 0:
		add(k, s-1, int32(s), 1, Route)
	case k == 0 || b.released > 0:
		b.arcs = append(b.arcs, arc{source, b.released, 1, Route})
	}
	switch {
	case k > 0:
		add(k-1, s, b.follows[s], 1, Machine)
	case s >= machines:
		add(b.jobs-1, s-machines, b.follows[s], 1, Machine)
	case b.first[s] != int32(s):
		b.arcs = append(b.arcs, arc{source, b.first[s], 1, Machine})
	}
	if lag := b.shop.Lags[s%machines]; lag > 0 && k >= lag {
		add(k-lag, s+1, int32(s), 0, Buffer)
	}
	for _, c := range b.into[s][:len(b.into[s])*min(k, 1)] {
		add(k-1, b.crossings[c].from, int32(len(b.singles[0]))+c, 1, pair)
	}
	b.at[k*b.steps+s] = b.closeNode(k, s)
}

// addCosts counts the ends themselves in a basic shop. Otherwise a position's cost is its end less its origin, and
// with due dates at least 0. For a maximum it is also at least the cost of the position before, and only the last counts.
func (b *builder) addCosts(objective shop.Objective) {
	floor := int32(source)
	for k := range b.jobs {
		end, counts := b.at[(k+1)*b.steps-1], b.shop.Sum || k == b.jobs-1
		if !b.shop.Basic() && (counts || objective.NeedsDueDates()) {
			b.arcs = append(b.arcs, arc{end, b.origin, -1, cost})
			if objective.NeedsDueDates() {
				b.arcs = append(b.arcs, arc{floor, 0, 0, cost})
			}
			end = b.closeNode(k, b.steps)
		}
		if counts {
			b.counted = append(b.counted, end)
		} else if objective.NeedsDueDates() {
			floor = end
		}
	}
}
