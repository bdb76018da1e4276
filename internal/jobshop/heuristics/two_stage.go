package heuristics

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const twoStageName = "two-stage"

func twoStageScope() search.Scope {
	return search.Scope{Description: "job shops without no-wait jobs", Models: search.JobShops & shop.BasicFeatures &^ shop.FeatureNoWait}
}

func twoStageParams() []search.Param {
	return []search.Param{
		{Name: "starts", Summary: "schedules that are improved side by side", Default: 200, Min: 1, Max: 100_000, Whole: true},
		{Name: "rounds", Summary: "times that each is improved and disturbed", Default: 100, Min: 1, Max: 1e9, Whole: true},
	}
}

// twoStage is the method of Zeng and Liu (2018). The first stage orders the jobs by NEH and
// dispatches them through the buffers. The second takes the operations on a critical path
// that wait, longest wait first, and reorders the operations ahead of their job on its next
// machine; any gain restarts that. Between rounds, two operations of one machine change
// places in each schedule. An iteration is one round of one start.
//
// The paper leaves these open, and here they are so:
//   - NEH's order is a priority: a free machine takes the first job that is ready.
//   - The first start is NEH's. The others are the dispatch of random job orders.
//   - The reorderings are the swaps of neighbours in the unbroken run of work that ends with
//     the awaited operation. The first that gains is taken.
//   - A wait counts wherever it is spent, in the buffer or on the machine.
//   - Machines keep to their new orders, except where that would deadlock.
//
// The starts are independent, so each runs all its rounds before the next begins.
type twoStage struct {
	board    *search.Board
	settings search.Settings
	shop     *jobshop.Shop
}

func newTwoStage(board *search.Board, settings search.Settings) (search.Engine, error) {
	e := &twoStage{board, settings, jobshop.New(board.Instance)}
	return search.Once(func(ctx context.Context) {
		starts, rounds := int(settings.Params["starts"]), int(settings.Params["rounds"])
		threads := min(settings.Threads, starts)
		// NEH takes long on a large shop, so the order that it starts from is offered first.
		first := search.ByUrgency(board.Instance)
		if starts := jobshop.NewDispatcher(e.shop).Run(ctx, e.priorities(first), jobshop.Rule{}); starts != nil {
			board.Offer(e.shop.Schedule(starts), twoStageName)
		} else {
			board.OfferOrder(first, twoStageName)
		}
		e.neh(ctx, first)
		search.Parallel(threads, func(thread int) {
			w := &stageWalk{twoStage: e, dispatcher: jobshop.NewDispatcher(e.shop), random: settings.Random(thread)}
			for start, done := thread, 0; start < starts && ctx.Err() == nil && !settings.Exhausted(done); start += threads {
				jobs := first
				if start > 0 {
					jobs = w.random.Perm(len(first))
				}
				alive := w.adopt(w.dispatcher.Run(ctx, e.priorities(jobs), jobshop.Rule{}))
				for round := 0; alive && round < rounds && !settings.Exhausted(done); round, done = round+1, done+1 {
					for w.improve(ctx) {
						continue
					}
					alive = w.disturb(ctx)
				}
			}
		})
	}), nil
}

// priorities returns the machine orders that follow a list of jobs.
func (e *twoStage) priorities(jobs []int) [][]int {
	orders := make([][]int, len(e.shop.OnMachine))
	for _, j := range jobs {
		for a := e.shop.First[j]; a < e.shop.First[j+1]; a++ {
			orders[e.shop.Ops[a].Machine] = append(orders[e.shop.Ops[a].Machine], a)
		}
	}
	return orders
}

// neh sorts jobs into the NEH order under dispatch. If ctx ends, the remaining jobs stay last.
func (e *twoStage) neh(ctx context.Context, jobs []int) {
	dispatcher := jobshop.NewDispatcher(e.shop)
	for count := 2; count <= len(jobs); count++ {
		best, least := count-1, int64(-1)
		for position := range count {
			trial := slices.Insert(slices.Clone(jobs[:count-1]), position, jobs[count-1])
			starts := dispatcher.Run(ctx, e.priorities(trial), jobshop.Rule{})
			if starts == nil {
				return
			}
			if value := e.shop.Value(starts); least < 0 || value < least {
				best, least = position, value
			}
		}
		job := jobs[count-1]
		copy(jobs[best+1:count], jobs[best:count-1])
		jobs[best] = job
	}
}

// stageWalk is one schedule in the second stage.
type stageWalk struct {
	*twoStage
	dispatcher *jobshop.Dispatcher
	random     *rand.Rand
	schedule   *shop.Schedule
	orders     [][]int
	value      int64
}

// adopt makes start times the current schedule, unless they are nil.
func (w *stageWalk) adopt(starts []int64) bool {
	if starts == nil {
		return false
	}
	w.schedule, w.value = w.shop.Schedule(starts), w.shop.Value(starts)
	w.orders = w.shop.Orders(w.schedule)
	if w.value < w.board.Upper() {
		w.board.Offer(w.schedule, twoStageName)
	}
	return true
}

func (w *stageWalk) span(a int) shop.Span {
	return w.schedule.Times[w.shop.Ops[a].Job][w.shop.Ops[a].Step]
}

// wait returns how long the job of an operation waited for it.
func (w *stageWalk) wait(a int) int64 {
	if w.shop.Ops[a].Step == 0 {
		return w.span(a).Start
	}
	return w.span(a).Start - w.span(a-1).End
}

// awaited walks a critical path back from the last end, and returns the operations on it that
// their jobs waited for, longest wait first.
func (w *stageWalk) awaited() (found []int) {
	a := 0
	for other := range w.shop.Ops {
		if w.span(other).End > w.span(a).End {
			a = other
		}
	}
	for w.span(a).Start > 0 && !slices.Contains(found, a) {
		order := w.orders[w.shop.Ops[a].Machine]
		if w.wait(a) == 0 {
			a--
			continue
		}
		found = append(found, a)
		place := slices.Index(order, a)
		if place == 0 {
			break
		}
		// A job that blocked the machine was itself waiting for its next one.
		a = order[place-1]
		if w.span(a).Leave > w.span(a).End {
			a++
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(w.wait(b), w.wait(a)) })
	return found
}

// improve makes the first move that gains, and reports whether there was one.
func (w *stageWalk) improve(ctx context.Context) bool {
	tried := map[int]bool{}
	for _, a := range w.awaited() {
		order := w.orders[w.shop.Ops[a].Machine]
		for k := slices.Index(order, a); k > 0 && !tried[order[k]] && w.span(order[k-1]).Leave == w.span(order[k]).Start; k-- {
			tried[order[k]] = true
			order[k-1], order[k] = order[k], order[k-1]
			starts := w.dispatcher.Run(ctx, w.orders, jobshop.Rule{Strict: true})
			if starts == nil || w.shop.Value(starts) < w.value {
				return w.adopt(starts)
			}
			order[k-1], order[k] = order[k], order[k-1]
		}
	}
	return false
}

func (w *stageWalk) disturb(ctx context.Context) bool {
	order := w.orders[w.shop.Ops[w.random.IntN(len(w.shop.Ops))].Machine]
	h, k := w.random.IntN(len(order)), w.random.IntN(len(order))
	order[h], order[k] = order[k], order[h]
	return w.adopt(w.dispatcher.Run(ctx, w.orders, jobshop.Rule{Strict: true}))
}
