package jobshop

import (
	"math"
	"slices"
)

// Gaps has the least times between the operations of a machine with setups, which it knows by their places in
// Shop.OnMachine. A setup binds neighbours only, and a way through other operations may be shorter.
type Gaps struct {
	// In and Out are by place. From one operation to any later one, it takes at least the first's Out and the second's In.
	In, Out []int64
	// least has a last row for time 0. It is nil on a machine of more than mostGapped operations.
	least [][]int64
}

const mostGapped = 200

// Start is the place of time 0.
const Start = -1

// Least returns a time that passes from when one operation leaves until a later one starts.
func (g *Gaps) Least(from, to int) int64 {
	switch {
	case g.least != nil && from == Start:
		return g.least[len(g.In)][to]
	case g.least != nil:
		return g.least[from][to]
	case from == Start:
		return 0
	default:
		return g.Out[from] + g.In[to]
	}
}

// Setup returns the setup between two operations of one machine that are neighbours. The first may be Start.
func (s *Shop) Setup(a, b int) int64 {
	before := -1
	if a != Start {
		before = s.Ops[a].Job
	}
	return s.Instance.Machines[s.Ops[b].Machine].Setups.Time(before, s.Ops[b].Job)
}

// HasSetups reports whether a machine has setup times.
func (s *Shop) HasSetups(machine int) bool { return s.gaps != nil && s.gaps[machine] != nil }

// Gaps returns the least times between the operations of a machine that HasSetups. The first call works them out.
func (s *Shop) Gaps(machine int) *Gaps { return s.gaps[machine]() }

func (s *Shop) newGaps(ops []int) *Gaps {
	g := &Gaps{In: make([]int64, len(ops)), Out: make([]int64, len(ops))}
	// least returns the least of a function over the other operations.
	least := func(own int, of func(other int) int64) int64 {
		value := int64(math.MaxInt64)
		for other := 0; other < len(ops) && value > 0; other++ {
			if other != own {
				value = min(value, of(other))
			}
		}
		return value % math.MaxInt64 // 0 if there is no other
	}
	for from, a := range ops {
		g.Out[from] = least(from, func(to int) int64 { return s.Setup(a, ops[to]) })
	}
	for to, b := range ops {
		g.In[to] = least(to, func(from int) int64 { return s.Setup(ops[from], b) - g.Out[from] })
	}
	if len(ops) > mostGapped {
		return g
	}
	for _, a := range append(slices.Clone(ops), Start) {
		row := make([]int64, len(ops))
		for to, b := range ops {
			row[to] = s.Setup(a, b)
		}
		g.least = append(g.least, row)
	}
	// This is the method of Floyd and Warshall.
	for via, c := range ops {
		for _, row := range g.least {
			for to, rest := range g.least[via] {
				row[to] = min(row[to], row[via]+s.Ops[c].Duration+rest)
			}
		}
	}
	return g
}
