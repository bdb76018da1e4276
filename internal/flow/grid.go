package flow

import "github.com/shopgap/shopgap/shop"

// Grid evaluates orders of any flow shop without allocating. It keeps the end of
// each position's job on each machine.
type Grid struct {
	inst *shop.Instance
	p    [][]int64
	// lag[i] is places+1 for a buffer that binds: a job starts on machine i no
	// earlier than the one so many positions ahead starts on machine i+1. Else 0.
	lag  []int
	ends []int64 // by position and step, after a row of zeros
}

// NewGrid returns a grid for one goroutine.
func NewGrid(inst *shop.Instance) *Grid {
	p := Durations(inst)
	g := &Grid{inst: inst, p: p, lag: make([]int, len(inst.Machines)), ends: make([]int64, (len(p)+1)*len(p[0]))}
	for i := range g.lag {
		if places, binds := Places(inst, i); binds {
			g.lag[i] = places + 1
		}
	}
	return g
}

func (g *Grid) row(position int) []int64 {
	steps := len(g.p[0])
	return g.ends[(position+1)*steps:][:steps]
}

// Value returns the objective of the earliest schedule of order, which may omit
// jobs. Its first unchanged positions must be those of the last call.
func (g *Grid) Value(order []int, unchanged int) int64 {
	for position := unchanged; position < len(order); position++ {
		g.firstLevel(order, position)
	}
	machines, steps := len(g.lag), len(g.p[0])
	for first := machines; first < steps; first += machines {
		free := g.row(len(order) - 1)[first-machines : first]
		for position, job := range order {
			row := g.row(position)
			time, ends := row[first-1], row[first:first+machines]
			for i, duration := range g.p[job][first : first+machines] {
				time = max(time, free[i]) + duration
				ends[i] = time
			}
			free = ends
		}
	}
	if g.inst.Objective == shop.Makespan {
		return g.row(len(order) - 1)[steps-1]
	}
	var total int64
	for position := range order {
		total += g.row(position)[steps-1]
	}
	return total
}

func (g *Grid) firstLevel(order []int, position int) {
	p, ends, before := g.p[order[position]], g.row(position), g.row(position-1)
	var time int64
	for i, lag := range g.lag {
		time = max(time, before[i])
		if ahead := position - lag; lag > 0 && ahead >= 0 {
			time = max(time, g.row(ahead)[i+1]-g.p[order[ahead]][i+1])
		}
		time += p[i]
		ends[i] = time
	}
	if g.inst.Jobs[order[position]].NoWait {
		for i := len(g.lag) - 1; i > 0; i-- {
			ends[i-1] = ends[i] - p[i]
		}
	}
}
