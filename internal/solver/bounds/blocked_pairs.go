package bounds

import (
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

const (
	blockedPairsName = "blocked-pairs"
	// The machines' weights add up to about pairUnit.
	pairUnit, pairRounds = 1 << 12, 12
)

// BlockedPairs returns the method that bounds the makespan of a blocking flow shop by an assignment.
//
// If job b follows job a, it leaves machine s no sooner than p(b,s) after a did. If s blocks, b must also
// wait until a has left machine s+1, which is at least p(a,s+1) after a left s. The larger of the
// two, added up along the order with the first job's head and the last one's tail, is at most the
// makespan. So is any weighted mean of that over the machines, and no order costs less than the
// cheapest assignment of successors.
func BlockedPairs() search.Method {
	return search.Method{
		Name: blockedPairsName, Summary: "an assignment of successors under blocking, as a bound", BoundOnly: true, New: newBlockedPairs,
		Scope: search.Scope{
			Description: "makespan flow shops of up to 2,000 jobs and less than 2^38 of work, with a machine that blocks",
			Models:      shop.FeatureFlowShop | shop.FeatureMakespan | shop.FeatureBuffers,
			Ignores:     shop.FeatureNoWait,
			Requires: func(inst *shop.Instance) bool {
				var work int64
				for _, job := range inst.Jobs {
					work += search.Length(job)
				}
				return len(inst.Jobs) <= 2000 && work < 1<<38 && slices.Contains(kernel.NewShop(inst).Lags, 1)
			},
		},
	}
}

// blockedPairs looks for the weights by exponentiated subgradient ascent. Floating point only
// chooses them: they are integers, and so is the bound.
type blockedPairs struct {
	board *search.Board
	// heads[j][s] is the work of job j before machine s.
	heads [][]int64
	// These are by machine.
	lags    []int
	shares  []float64
	weights []int64
	// table has a row for each job and a last one for the start. So many of them are filled.
	table      []int64
	filled     int
	assignment *tour.Assignment
	rounds     int
}

func newBlockedPairs(board *search.Board, _ search.Settings) (search.Engine, error) {
	view := kernel.NewShop(board.Instance)
	machines, cities := len(view.Lags), len(view.P)+1
	return &blockedPairs{
		board: board, heads: headsOf(view.P), lags: view.Lags, table: make([]int64, cities*cities),
		shares: slices.Repeat([]float64{1}, machines), weights: slices.Repeat([]int64{1}, machines),
	}, nil
}

// delay returns the least time from when job a leaves machine s until its successor b does. The index after the last
// job's is a dummy job, which stands for time 0 as a, and for the makespan as b.
func (e *blockedPairs) delay(a, b, s int) int64 {
	switch jobs := len(e.heads); {
	case a == jobs:
		return e.heads[b][s+1]
	case b == jobs:
		return e.heads[a][len(e.lags)] - e.heads[a][s+1]
	case e.lags[s] == 1:
		return max(e.heads[b][s+1]-e.heads[b][s], e.heads[a][s+2]-e.heads[a][s+1])
	default:
		return e.heads[b][s+1] - e.heads[b][s]
	}
}

func (e *blockedPairs) Run(ctx context.Context, turn search.Turn) search.Outlook {
	cities, stop := len(e.heads)+1, func() bool { return turn.Over(ctx) }
	for e.rounds < pairRounds {
		switch {
		case stop():
			return search.Working
		case e.filled < cities:
			e.fill(e.filled, e.table[e.filled*cities:][:cities])
			e.filled++
		case e.assignment == nil:
			e.assignment = tour.NewAssignment(ctx, tour.TableCosts(cities, e.table))
		case e.assignment.Solve(stop):
			e.endRound()
		}
	}
	return search.Done
}

func (e *blockedPairs) fill(a int, row []int64) {
	clear(row)
	for b := range row {
		for s := 0; s < len(e.weights) && b != a; s++ {
			row[b] += e.weights[s] * e.delay(a, b, s)
		}
	}
}

// endRound raises the bound, and moves weight to the machines that the assignment delays most.
func (e *blockedPairs) endRound() {
	var unit int64
	for _, weight := range e.weights {
		unit += weight
	}
	leave, _ := e.assignment.Prices()
	numbers := slices.Concat(e.weights, leave)
	bound := search.ByFormula(blockedPairsName, (e.assignment.Bound()+unit-1)/unit)
	bound.Proof = proof.Plain(blockedPairsName, func(w *proof.Writer) { w.Integers(numbers...) })
	bound.Reason = "Under blocking each job delays the next by an amount that depends on those two alone, so the cheapest assignment of successors is a bound."
	e.board.Raise(bound)
	e.rounds++
	rate, total := 8/math.Sqrt(float64(e.rounds)), 0.0
	for s := range e.shares {
		var length int64
		for a, b := range e.assignment.Successors() {
			length += e.delay(a, b, s)
		}
		e.shares[s] *= math.Exp(rate * min(float64(length)/float64(bound.Value+1)-1, 1))
		total += e.shares[s]
	}
	for s, share := range e.shares {
		e.weights[s] = 1 + int64(share/total*pairUnit)
	}
	e.filled, e.assignment = 0, nil
}
