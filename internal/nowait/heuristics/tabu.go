package heuristics

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/search"
)

func tabuParams() []search.Param {
	return []search.Param{
		{Name: "tenure", Summary: "least number of iterations for which a move may not be undone", Default: 7, Min: 1, Max: 1000, Whole: true},
		{Name: "patience", Summary: "iterations without a new best before a multimove", Default: 4, Min: 1, Max: 1e9, Whole: true},
	}
}

// tabuSearch follows TS+M of Grabowski and Pempera (2005). From the order of NEH, an
// iteration finds each job's best insertion that is not tabu, and makes the best of these.
// After some iterations without a new best it makes a multimove instead: as many gaining
// insertions at once as touch separate parts of the order. A job that has passed its
// neighbour may not pass back for a while, unless that gives a new best.
//
// The original was not at hand. Unconfirmed are the parameters, the choice among overlapping
// moves, and how the length of the tabu list varies: here each entry lasts from one to two tenures.
type tabuSearch struct {
	bestPath
	path             *tour.Path
	random           *rand.Rand
	tenure, patience int
	iteration, stale int
	bans             []ban
}

// ban keeps one job from getting ahead of another, until an iteration.
type ban struct{ job, other, until int }

// insertionMove takes the job at a position to just after another.
type insertionMove struct {
	from, after int
	delta       int64
}

// bestPath is the best order of a walk.
type bestPath struct {
	order    []int
	makespan int64
}

func (b *bestPath) Order() []int { return b.order }
func (b *bestPath) Value() int64 { return b.makespan }

// keep takes the path's order if it is better, and reports that.
func (b *bestPath) keep(path *tour.Path) bool {
	if b.order != nil && path.Makespan >= b.makespan {
		return false
	}
	b.order, b.makespan = append(b.order[:0], path.Order()...), path.Makespan
	return true
}

// afterNEH returns an engine that starts a walk on each thread from the order of NEH.
func afterNEH(board *search.Board, settings search.Settings, name string, start func(*tour.Path, *rand.Rand) tour.LocalSearch) search.Engine {
	walks := tour.NewWalks(board, settings, name)
	walks.Prepare = func(ctx context.Context) {
		path := insertAll(ctx, board, search.ByUrgency(board.Instance), func(int) int { return 0 })
		board.OfferValued(path.Order(), path.Makespan, "neh")
		walks.Start(func(order []int, random *rand.Rand) tour.LocalSearch {
			return start(tour.NewPath(path.Costs, order), random)
		})
	}
	return walks
}

func newTabu(board *search.Board, settings search.Settings) (search.Engine, error) {
	return afterNEH(board, settings, "tabu", func(path *tour.Path, random *rand.Rand) tour.LocalSearch {
		s := &tabuSearch{path: path, random: random, tenure: int(settings.Params["tenure"]), patience: int(settings.Params["patience"])}
		s.keep(path)
		return s
	}), nil
}

func (s *tabuSearch) Step(ctx context.Context) {
	s.iteration++
	s.bans = slices.DeleteFunc(s.bans, func(b ban) bool { return b.until < s.iteration })
	moves := s.representatives(ctx)
	if len(moves) == 0 {
		return
	}
	chosen := moves[:1]
	if s.stale >= s.patience {
		chosen, s.stale = separate(moves), 0
	}
	for _, m := range chosen {
		job, entry := s.path.Cities[m.from], ban{until: s.iteration + s.tenure + s.random.IntN(s.tenure+1)}
		if m.after > m.from {
			entry.job, entry.other = job, s.path.Cities[m.from+1]
		} else {
			entry.job, entry.other = s.path.Cities[m.from-1], job
		}
		s.bans = append(s.bans, entry)
		s.path.Move(m.from, m.after)
	}
	s.stale++
	if s.keep(s.path) {
		s.stale = 0
	}
}

// representatives returns each job's best allowed move, the best first.
func (s *tabuSearch) representatives(ctx context.Context) (moves []insertionMove) {
	n := s.path.Jobs()
	// The job at position k may go after the positions from first[k] to last[k].
	position, first, last := make([]int, n), make([]int, n+1), slices.Repeat([]int{n}, n+1)
	for k, job := range s.path.Order() {
		position[job] = k + 1
	}
	for _, b := range s.bans {
		if behind, ahead := position[b.job], position[b.other]; ahead < behind {
			first[behind], last[ahead] = max(first[behind], ahead), min(last[ahead], behind-1)
		}
	}
	for from := 1; from <= n && ctx.Err() == nil; from++ {
		after, delta := s.path.BestMove(from, func(after int, delta int64) bool {
			return first[from] <= after && after <= last[from] || s.path.Makespan+delta < s.makespan
		})
		if after >= 0 {
			moves = append(moves, insertionMove{from, after, delta})
		}
	}
	slices.SortStableFunc(moves, func(a, b insertionMove) int { return cmp.Compare(a.delta, b.delta) })
	return moves
}

// separate returns the first move, and each gaining one that shares no arc or position with
// those chosen before it. Their gains add up.
func separate(moves []insertionMove) []insertionMove {
	chosen := []insertionMove{moves[0]}
	for _, m := range moves[1:] {
		if m.delta < 0 && !slices.ContainsFunc(chosen, func(c insertionMove) bool {
			return min(m.from-1, m.after) <= max(c.from, c.after) && min(c.from-1, c.after) <= max(m.from, m.after)
		}) {
			chosen = append(chosen, m)
		}
	}
	return chosen
}
