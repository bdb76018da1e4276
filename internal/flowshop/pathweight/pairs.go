package pathweight

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// crossing is an arc from a step of one job to the same or a later step of the next job.
type crossing struct{ from, to int }

// The limits of a grid with pairs: its jobs, and the lengths of all crossings of all pairs.
const (
	maxPairJobs    = 200
	maxPairLengths = 1 << 23
)

// NewPairGrid adds crossings to the grid. The length of a crossing is the longest path between its two cells
// through the two jobs, so it is a valid arc. It depends on which jobs these are, which lets a path adapt to the
// order and gives a stronger bound. The cost of a job then depends on its predecessor too, and the assignment
// becomes a shortest path. NewPairGrid returns nil if that would take too much memory.
func NewPairGrid(inst *shop.Instance) *Grid {
	jobs, steps := len(inst.Jobs), len(inst.Jobs[0].Operations)
	// Paths are steep where there are many steps to a job.
	reach := min(2+4*steps/jobs, 8)
	if jobs < 2 || jobs > maxPairJobs || int64(jobs*jobs*steps*(reach+1)) > min(maxPairLengths, search.EngineMemory()/32) {
		return nil
	}
	crossings := []crossing{}
	view := kernel.NewShop(inst)
	lags, noWait := view.Lags, slices.Contains(view.NoWait, true)
	for to := range steps {
		for from := max(0, to-reach); from < to; from++ {
			crossings = append(crossings, crossing{from, to})
		}
		if lags[to%len(lags)] == 1 || noWait || view.Setups.Has(to%len(lags)) {
			crossings = append(crossings, crossing{to, to})
		}
	}
	g := newGrid(inst, crossings)
	if noWait {
		reach = min(steps, 64)
	}
	g.measureCrossings(reach + 1)
	return g
}

// measureCrossings fills g.lengths. It considers only paths within window steps of a crossing's start. Missing a
// path can only make an arc shorter, which keeps it valid.
func (g *Grid) measureCrossings(window int) {
	starting := make([][]int, g.steps)
	for c, crossing := range g.crossings {
		starting[crossing.from] = append(starting[crossing.from], c)
		g.lengths = append(g.lengths, make([]int64, g.jobs*g.jobs))
	}
	ahead, behind := make([]int64, g.steps), make([]int64, g.steps)
	for first := range g.jobs {
		for from, crossings := range starting {
			low, high := from, min(g.steps-1, from+window)
			if g.shop.NoWait[first] {
				low = max(0, from-window)
			}
			var time int64
			for s := low; s <= high; s++ {
				time += g.shop.P[first][s]
				ahead[s] = time
			}
			for second := range g.jobs {
				g.follow(first, second, ahead, behind, low, high)
				for _, c := range crossings {
					g.lengths[c][first*g.jobs+second] = behind[g.crossings[c].to] - ahead[from]
				}
			}
		}
	}
}

// follow sets when job leaves the steps from low to high, if the job before leaves them as in ahead.
func (g *Grid) follow(before, job int, ahead, behind []int64, low, high int) {
	p, time, setups, machines := g.shop.P[job], int64(math.MinInt64), g.shop.Setups.Between(before, job), len(g.shop.Lags)
	for s := low; s <= high; s++ {
		time = max(time, ahead[s]+setups.On(s%machines)) + p[s]
		if s < high && g.shop.Lags[s%machines] == 1 {
			time = max(time, ahead[s+1]+setups.On(s+1))
		}
		behind[s] = time
	}
	for s := high; s > low && g.shop.NoWait[job]; s-- {
		behind[s-1] = behind[s] - p[s]
	}
}
