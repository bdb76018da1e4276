package heuristic

import (
	"cmp"
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/flow"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// newNEH is the heuristic of Nawaz, Enscore and Ham (1983): take the jobs by
// falling total time, and insert each where the partial order is best. Ties go to
// the lower job number and the earlier position. For flow time the jobs are taken
// by rising total time, as Framinan, Leisten and Ruiz-Usano (2002) advise.
//
// It takes O(n²m) time on a plain flow shop and O(n³m) on the others. If time runs
// out, the remaining jobs go to the end as they come.
func newNEH(board *search.Board, settings search.Settings) (search.Engine, error) {
	return search.Once(func(ctx context.Context) {
		jobs := byTotalTime(board.Instance)
		s := inserter{Inserter: flow.NewInserter(ctx, board.Instance, settings.Kernel)}
		order := make([]int, 0, len(jobs))
		for len(order) < len(jobs) && ctx.Err() == nil {
			order, _ = s.insert(order, jobs[len(order)])
		}
		if len(order) < len(jobs) {
			board.Warn("neh was stopped before it had inserted every job")
		}
		board.OfferOrder(append(order, jobs[len(order):]...), "neh")
	}), nil
}

func byTotalTime(inst *shop.Instance) []int {
	jobs, key := make([]int, len(inst.Jobs)), make([]int64, len(inst.Jobs))
	for j, job := range inst.Jobs {
		jobs[j] = j
		for _, op := range job.Operations {
			key[j] += op.Duration
		}
		if inst.Objective == shop.Makespan {
			key[j] = -key[j]
		}
	}
	slices.SortFunc(jobs, func(a, b int) int { return cmp.Or(cmp.Compare(key[a], key[b]), a-b) })
	return jobs
}
