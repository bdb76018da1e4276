package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func dueDateScope() search.Scope {
	return search.Scope{Description: "shops whose jobs all have due dates", Models: search.FlowShops | search.JobShops, Requires: search.HasDueDates}
}

// newEDD dispatches by the earliest due date (Jackson 1955). A flow shop takes the jobs in that order, released or not.
func newEDD(board *search.Board, _ search.Settings) (search.Engine, error) {
	return search.Once(func(ctx context.Context) {
		board.OfferOrder(search.ByDueDate(board.Instance), "edd")
		if s := jobshop.New(board.Instance); board.Instance.Shop == shop.JobShop {
			offerFitted(ctx, board, s, s.ByPriority(ctx, earliestDue(s)), "edd")
		}
	}), nil
}

func earliestDue(s *jobshop.Shop) jobshop.Priority {
	return func(a int, _, _ int64) float64 { return -float64(*s.Instance.Jobs[s.Ops[a].Job].Due) }
}

func atcParams() []search.Param {
	return []search.Param{
		{Name: "k", Summary: "look-ahead, in mean durations", Default: 3, Min: 0.01, Max: 1000},
		{Name: "b", Summary: "expected wait before a later operation, in its durations", Default: 2, Max: 1000},
		{Name: "k2", Summary: "tolerance of setups, in mean setups", Default: 1, Min: 0.01, Max: 1000},
	}
}

func newATC(board *search.Board, settings search.Settings) (search.Engine, error) {
	return search.Once(func(ctx context.Context) {
		s, p := jobshop.New(board.Instance), settings.Params
		offerFitted(ctx, board, s, s.ByPriority(ctx, apparentCost(s, p["k"], p["b"], p["k2"])), "atc")
		if incumbent, _ := board.Incumbent(); incumbent == nil {
			board.OfferOrder(search.ByDueDate(board.Instance), "edd")
		}
	}), nil
}

// apparentCost is the rule of Vepsalainen and Morton (1987), with the factor for setups of Lee, Bhaskaran and Pinedo (1997).
// It gives the logarithm of
//
//	w/p × exp(-max(0, d - now - p - (1+b) × later work) / (k × mean duration)) × exp(-setup / (k2 × mean setup))
func apparentCost(s *jobshop.Shop, k, b, k2 float64) jobshop.Priority {
	var setups float64
	for _, ops := range s.OnMachine {
		for place, a := range ops {
			setups += float64(s.Setup(ops[(place+1)%len(ops)], a))
		}
	}
	count := float64(len(s.Ops))
	return func(a int, now, setup int64) float64 {
		op := &s.Ops[a]
		job := &s.Instance.Jobs[op.Job]
		slack := float64(*job.Due-now-op.Duration) - (1+b)*float64(op.Tail)
		return math.Log(float64(*cmp.Or(job.Weight, new(int64(1))))/max(float64(op.Duration), 0.5)) -
			max(slack, 0)/(k*max(float64(s.Work), 1)/count) - float64(setup)/(k2*max(setups, 1)/count)
	}
}

// offerFitted offers start times that were made for unlimited buffers and free orders, unless they are nil. A flow shop
// takes their order on the first machine. If they break a job shop's rules, they serve as priorities for new dispatches.
func offerFitted(ctx context.Context, board *search.Board, s *jobshop.Shop, starts []int64, name string) {
	if starts == nil {
		return
	}
	jobs := search.ByLength(s.Instance, 0)
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(starts[s.First[a]], starts[s.First[b]]) })
	if s.Instance.Shop == shop.JobShop && offerIfFeasible(board, s, starts, name) {
		return
	}
	board.OfferOrder(jobs, name)
	if s.Instance.Shop == shop.FlowShop {
		return
	}
	if canSimulate(s) {
		offerIfFeasible(board, s, jobshop.NewDispatcher(s).Run(ctx, s.Orders(s.Schedule(starts)), jobshop.Rule{}), name)
	}
	offerIfFeasible(board, s, s.Timetable(ctx, jobs), name)
}

func canSimulate(s *jobshop.Shop) bool {
	return s.Instance.Features()&(shop.FeatureNoWait|shop.FeatureSetups|shop.FeatureNoSwaps) == 0
}

func offerIfFeasible(board *search.Board, s *jobshop.Shop, starts []int64, name string) bool {
	if starts == nil {
		return false
	}
	schedule := s.Schedule(starts)
	feasible := len(s.Instance.Check(schedule)) == 0
	if feasible {
		board.Offer(schedule, name)
	}
	return feasible
}

// priorities returns rules that suit a shop with dates, weights or setups.
func priorities(s *jobshop.Shop) []jobshop.Priority {
	switch objective := s.Instance.Objective; {
	case objective.NeedsDueDates():
		return []jobshop.Priority{earliestDue(s), apparentCost(s, 3, 2, 1), apparentCost(s, 1, 0.5, 1)}
	case objective.IsSum():
		return []jobshop.Priority{func(a int, _, setup int64) float64 {
			return float64(s.Costs[s.Ops[a].Job].Rate) / (float64(setup+s.Ops[a].Duration) + float64(s.Ops[a].Tail)/4 + 1)
		}}
	}
	var rules []jobshop.Priority
	for _, aversion := range []float64{1, 4, 16} {
		rules = append(rules, func(a int, _, setup int64) float64 { return float64(s.Ops[a].Tail) - aversion*float64(setup) })
	}
	return rules
}
