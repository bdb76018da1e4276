package heuristics

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// priority is the order in which NEH takes the jobs.
type priority func(*shop.Instance, *rand.Rand) []int

// newNEH is the heuristic of Nawaz, Enscore and Ham (1983): take the jobs one by one, and
// insert each where the partial order is best. Ties go to the earlier position. They take the
// jobs by falling total time. Deng, Yang and Zhang (2016) call it NEH_WPT by rising time, which
// is better for flow time, and NEH_RAN in a random order. NEH-EDD (Kim 1993) takes them by due date. Its ties go to
// the later position, since many partial orders have no tardiness at all.
//
// It takes O(n²m) time on a plain or blocking makespan shop, and O(n³m) on the others. If that is more
// than its share of the time, it works in blocks, and reports under its name and "-blocks".
func newNEH(name string, jobs priority) func(*search.Board, search.Settings) (search.Engine, error) {
	return func(board *search.Board, settings search.Settings) (search.Engine, error) {
		return search.EngineFunc(func(ctx context.Context, turn search.Turn) search.Outlook {
			s := inserter{Inserter: flowshop.NewInserter(ctx, board.Instance, settings.Kernel), prefersLast: name == nehEDD}
			order, whole := s.construct(ctx, jobs(board.Instance, settings.Random(0)), turn.Share)
			if whole {
				board.OfferOrder(order, name)
				return search.Done
			}
			if turn.Share == turn.Left && board.Upper() > board.Lower() {
				board.Warn(name + " needs more time to try each job at every position, so it ordered blocks of jobs one by one")
			}
			board.OfferOrder(order, name+"-blocks")
			return search.Done
		}), nil
	}
}

// construct inserts the jobs one by one, as NEH does, and reports whether each was tried at every position. An
// insertion costs more the longer the order is. So if the remaining jobs would overrun the budget even at the mean
// pace so far, the order is frozen, and they start a new block behind it. Once ctx has ended, they are appended as
// they come.
func (s *inserter) construct(ctx context.Context, jobs []int, budget time.Duration) (order []int, whole bool) {
	const mostBlocks = 50 // so that a short stall of the process does not close a block
	began := time.Now()
	end := began.Add(budget - budget/10)
	var block []int
	for k, job := range jobs {
		if ctx.Err() != nil {
			return slices.Concat(order, block, jobs[k:]), false
		}
		spent := time.Since(began)
		if k > 0 && spent > budget/mostBlocks && spent.Seconds()*float64(len(jobs)-k) > time.Until(end).Seconds()*float64(len(block)) {
			order, block, began = append(order, block...), nil, time.Now()
		}
		block, _ = s.insert(block, job)
	}
	return append(order, block...), order == nil && ctx.Err() == nil
}

// longestFirst and shortestFirst break ties by the lower job number.
func longestFirst(inst *shop.Instance, _ *rand.Rand) []int  { return search.ByLength(inst, -1) }
func shortestFirst(inst *shop.Instance, _ *rand.Rand) []int { return search.ByLength(inst, +1) }
func atRandom(inst *shop.Instance, random *rand.Rand) []int { return random.Perm(len(inst.Jobs)) }

const nehEDD = "neh-edd"

func earliestDue(inst *shop.Instance, _ *rand.Rand) []int { return search.ByDueDate(inst) }

func dueDateScope() search.Scope {
	return search.Scope{Description: "flow shops whose jobs all have due dates", Models: search.FlowShops, Requires: search.HasDueDates}
}
