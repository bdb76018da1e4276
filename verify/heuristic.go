package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/shopgap/shopgap/internal/study/outside"
	"github.com/shopgap/shopgap/shop"
)

// Heuristic is the function under test. It may change inst, and should return soon after ctx
// ends. An error or a panic is a Crash. A function that does not return cannot be stopped, and
// goes on in the background.
type Heuristic func(ctx context.Context, inst *shop.Instance) (Answer, error)

// Answer is a heuristic's solution, as the first of Schedule, MachineOrders, FactoryOrders and Order that is
// not nil. Orders hold job indices, and stand for their earliest schedule. A shop with a choice needs a
// Schedule, or FactoryOrders.
type Answer struct {
	Schedule      *shop.Schedule
	MachineOrders [][]int
	Order         []int
	// Objective, if not nil, is the value that the heuristic claims.
	Objective     *int64
	FactoryOrders [][]int
}

// own copies what is kept beyond the call, since a heuristic may use its memory again.
func (a Answer) own() Answer {
	if a.Schedule != nil {
		s := a.Schedule
		a.Schedule = &shop.Schedule{Times: cloneRows(s.Times), Sequence: slices.Clone(s.Sequence), Machines: cloneRows(s.Machines), Factories: slices.Clone(s.Factories)}
	}
	if a.Objective != nil {
		a.Objective = new(*a.Objective)
	}
	a.Order = slices.Clone(a.Order)
	return a
}

func cloneRows[T any](rows [][]T) [][]T {
	rows = slices.Clone(rows)
	for k, row := range rows {
		rows[k] = slices.Clone(row)
	}
	return rows
}

type reply struct {
	answer Answer
	err    error
}

// try runs the heuristic on the trial's instance, and fills in what came of it.
func (v *verifier) try(ctx context.Context, t *Trial) {
	began := time.Now()
	r := v.call(ctx, t.Instance.Clone())
	t.Elapsed = time.Since(began)
	// The command line passes on the faults of a program in this way.
	fault, known := errors.AsType[*outside.Fault](r.err)
	if errors.Is(r.err, context.DeadlineExceeded) {
		fault = &outside.Fault{Kind: outside.Timeout, Message: fmt.Sprintf("no answer within the time limit of %v", v.TimeLimit)}
	} else if r.err != nil && !known {
		fault = &outside.Fault{Kind: outside.Crash, Message: r.err.Error()}
	}
	t.schedule, t.claim = r.answer.Schedule, r.answer.Objective
	if fault == nil || fault.Kind == outside.WrongObjective {
		fault = cmp.Or(fault, r.answer.judge(t))
	}
	if fault != nil {
		t.Fault, t.Message = Kind(fault.Kind), fault.Message
	}
}

func (v *verifier) call(ctx context.Context, inst *shop.Instance) reply {
	ctx, cancel := context.WithTimeout(ctx, v.TimeLimit)
	defer cancel()
	replies := make(chan reply, 1)
	go func() {
		r := reply{err: errors.New("the function ended its goroutine")}
		defer func() {
			if cause := recover(); cause != nil {
				r.err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			replies <- r
		}()
		r.answer, r.err = v.heuristic(ctx, inst)
		r.answer = r.answer.own()
	}()
	select {
	case r := <-replies:
		return r
	case <-ctx.Done():
	}
	select {
	case r := <-replies:
		return r
	case <-time.After(v.Grace):
		return reply{err: &outside.Fault{Kind: outside.Timeout, Message: fmt.Sprintf("no answer after the time limit of %v and a grace of %v", v.TimeLimit, v.Grace)}}
	}
}

// judge checks the answer, and records its true objective.
func (a Answer) judge(t *Trial) *outside.Fault {
	inst, schedule := t.Instance, a.Schedule
	var violations []shop.Violation
	var err error
	switch {
	case a.Schedule != nil:
	case a.MachineOrders != nil:
		schedule, violations = inst.EarliestOnMachines(a.MachineOrders)
	case a.FactoryOrders != nil:
		schedule, err = inst.EarliestInFactories(a.FactoryOrders)
	case a.Order != nil && inst.HasChoice():
		return &outside.Fault{Kind: outside.Unreadable, Message: "one job order leaves the choices open"}
	case a.Order != nil:
		schedule, err = inst.Earliest(a.Order)
	default:
		return &outside.Fault{Kind: outside.Unreadable, Message: "the answer has neither a schedule nor an order"}
	}
	if err != nil {
		return &outside.Fault{Kind: outside.Infeasible, Message: err.Error()}
	}
	if len(violations) == 0 {
		violations = inst.Check(schedule)
	}
	if len(violations) > 0 {
		return outside.FaultOf(violations)
	}
	t.Feasible, t.Objective, t.schedule = true, inst.Value(schedule), schedule
	if a.Objective != nil && *a.Objective != t.Objective {
		return &outside.Fault{Kind: outside.WrongObjective, Message: fmt.Sprintf("the claimed objective is %d, but the true one is %d", *a.Objective, t.Objective)}
	}
	return nil
}
