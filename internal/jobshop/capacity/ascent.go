package capacity

import (
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
)

// Ascent finds the prices by the volume algorithm of Barahona and Anbil (2000): it steps from the
// best prices along a running mean of the slots' overuse. Floating point only chooses the prices.
type Ascent struct {
	board *search.Board
	*relaxation
	// By machine and slot.
	best, trial, overuse [][]float64
	highest              int64
	stride               float64
	rounds, failures     int
}

const (
	firstStride, lastStride = 0.1, 1e-4
	// patience is the number of failed rounds that shortens the stride.
	patience = 20
)

func newEngine(board *search.Board, _ search.Settings) (search.Engine, error) {
	return NewAscent(board), nil
}

// NewAscent starts from prices of zero. The board must have an incumbent.
func NewAscent(board *search.Board) *Ascent {
	// The jobs of a good schedule end by about the time that those of the first one do.
	var horizon int64
	incumbent, _ := board.Incumbent()
	for _, spans := range incumbent.Times {
		horizon = max(horizon, spans[len(spans)-1].End)
	}
	a := &Ascent{board: board, relaxation: newRelaxation(board.Instance, horizon), highest: math.MinInt64, stride: firstStride}
	for _, table := range []*[][]float64{&a.best, &a.trial, &a.overuse} {
		*table = slices.Collect(slices.Chunk(make([]float64, len(a.paid)*a.slots), a.slots))
	}
	return a
}

// Run implements search.Engine.
func (a *Ascent) Run(ctx context.Context, turn search.Turn) search.Outlook {
	for a.stride > lastStride && !turn.Over(ctx) {
		a.Improve(1)
	}
	if a.rounds > 0 {
		reached := search.ByFormula(name, bound(a.highest, a.scale)).WithProof(a.proof(a.best))
		reached.Reason = "With a price on each machine's time, the jobs' cheapest timings on their own, less the sum of all prices, are a bound."
		a.board.Raise(reached)
	}
	if a.stride > lastStride {
		return search.Working
	}
	return search.Done
}

// Improve takes so many steps.
func (a *Ascent) Improve(steps int) {
	for range steps {
		a.step()
	}
}

func (a *Ascent) step() {
	total := a.evaluate(a.trial)
	a.rounds++
	if total > a.highest {
		a.highest, a.failures, a.stride = total, 0, min(2, 1.1*a.stride)
		a.best, a.trial = a.trial, a.best
	} else {
		a.failures++
		if a.failures%patience == 0 {
			a.stride *= 0.66
		}
	}
	const blend = 0.02
	weight, norm := max(blend, 1/float64(a.rounds)), 1e-9
	for i, overuse := range a.overuse {
		users := int32(0)
		for t := range overuse {
			users += a.used[i][t]
			overuse[t] += weight * (float64(users-1) - overuse[t])
			if overuse[t] > 0 || a.best[i][t] > 0 {
				norm += overuse[t] * overuse[t]
			}
		}
	}
	length := a.stride * (float64(a.board.Upper())/float64(a.scale) - float64(a.highest)/priceUnit) / norm
	for i, trial := range a.trial {
		for t := range trial {
			trial[t] = max(0, a.best[i][t]+length*a.overuse[i][t])
		}
	}
}
