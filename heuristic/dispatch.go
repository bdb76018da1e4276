package heuristic

import (
	"cmp"
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// newDispatch makes a first schedule for any job shop, as the best of three rules: whole
// jobs one after the other, whole jobs fitted into the gaps, and a simulation in which a
// free machine takes the job with the most work left, or for flow time the least.
func newDispatch(board *search.Board, _ search.Settings) (search.Engine, error) {
	return search.Once(func(ctx context.Context) {
		inst := board.Instance
		s, jobs := jobshop.New(inst), byTotalTime(inst)
		offer := func(starts []int64) {
			if starts != nil && s.Value(starts) < board.Upper() {
				board.Offer(s.Schedule(starts), "dispatch")
			}
		}
		if !hasNoWait(inst) {
			orders := make([][]int, len(s.OnMachine))
			for i, ops := range s.OnMachine {
				orders[i] = slices.SortedStableFunc(slices.Values(ops), func(a, b int) int {
					return cmp.Compare(s.Ops[a].Duration+s.Ops[a].Tail, s.Ops[b].Duration+s.Ops[b].Tail)
				})
				if inst.Objective == shop.Makespan {
					slices.Reverse(orders[i])
				}
			}
			offer(jobshop.NewDispatcher(s).Run(ctx, orders, false))
		}
		offer(s.Timetable(ctx, jobs))
		if incumbent, _ := board.Incumbent(); incumbent == nil || ctx.Err() == nil {
			board.OfferOrder(jobs, "dispatch")
		}
	}), nil
}

func hasNoWait(inst *shop.Instance) bool {
	return slices.ContainsFunc(inst.Jobs, func(job shop.Job) bool { return job.NoWait })
}
