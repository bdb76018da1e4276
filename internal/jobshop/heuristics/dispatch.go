package heuristics

import (
	"cmp"
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
)

// newDispatch makes a first schedule for any job shop, as the best of several rules: whole
// jobs one after the other, whole jobs fitted into the gaps, and simulations in which a free
// machine takes the job with the most or the least work left, in a shop that admits more or
// fewer jobs at once. With dates, weights or setups, it also tries priorities that mind those.
func newDispatch(board *search.Board, _ search.Settings) (search.Engine, error) {
	return search.Once(func(ctx context.Context) {
		inst := board.Instance
		jobs := search.ByUrgency(inst)
		board.OfferOrder(jobs, "dispatch")
		if ctx.Err() != nil {
			return
		}
		if inst.HasChoice() {
			dispatchChoices(ctx, board)
			return
		}
		s := jobshop.New(inst)
		offer := func(starts []int64) {
			if starts != nil && s.Value(starts) < board.Upper() {
				offerIfFeasible(board, s, starts, "dispatch")
			}
		}
		if !search.IsBasic(inst) {
			for _, priority := range priorities(s) {
				offerFitted(ctx, board, s, s.ByPriority(ctx, priority), "dispatch")
			}
		}
		if canSimulate(s) {
			simulate(ctx, s, offer)
		}
		offer(s.Timetable(ctx, jobs))
	}), nil
}

func simulate(ctx context.Context, s *jobshop.Shop, offer func([]int64)) {
	dispatcher, orders := jobshop.NewDispatcher(s), make([][]int, len(s.OnMachine))
	for i, ops := range s.OnMachine {
		orders[i] = slices.SortedStableFunc(slices.Values(ops), func(a, b int) int {
			return cmp.Compare(s.Ops[a].Duration+s.Ops[a].Tail, s.Ops[b].Duration+s.Ops[b].Tail)
		})
	}
	for crowd := len(s.Instance.Jobs); 3*crowd > min(len(orders), len(s.Instance.Jobs)) && ctx.Err() == nil; crowd = min(crowd*3/4, 8*len(orders)) {
		for range 2 {
			for _, order := range orders {
				slices.Reverse(order)
			}
			offer(dispatcher.Run(ctx, orders, jobshop.Rule{Crowd: crowd}))
		}
	}
}
