// Package search is what all engines share. Begin with these types:
//
//   - A Method is a row in a table: a name, the Scope of instances that it takes, and a constructor of its Engine.
//   - An Engine is a search that can be paused. A Scheduler lets several take turns, by the Outlook that each reports.
//   - The Board has the incumbent and the best lower bound. Engines talk to each other only through it.
//
// A constructive heuristic is a function wrapped in Once. A metaheuristic implements Walk, and NewWalks runs one
// on each thread. An exact search implements Divisible, and Passes runs it as a threshold search that checkpoints
// can save and processes can share.
package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/shop"
)

// Board holds the incumbent and the lower bound of one search. It is safe for
// concurrent use.
type Board struct {
	Instance *shop.Instance
	// Deaf, unless it is nil, names the methods whose schedules are checked and then dropped. Tests
	// set it, so that a heuristic's optimum cannot hide a prover's mistake.
	Deaf func(by string) bool
	// Keeper is nil unless the search has a checkpoint.
	Keeper Keeper

	began  time.Time
	stop   context.CancelFunc
	notify func(shop.Improvement)

	upper, lower atomic.Int64

	mu     sync.Mutex
	result shop.Result
	err    error
	// best is the lower bound, and certified the highest with a certificate in JSON.
	best, certified Bound
	// bounds has the best of each name, and provable the best of each name that has a proof.
	bounds, provable []Bound
	forecasts        []func() float64
}

// NewBoard returns a board, and a context that ends when the bound meets the
// incumbent or the search fails. If notify is not nil, it hears of each
// improvement, one at a time. The caller must Close the board.
func NewBoard(ctx context.Context, inst *shop.Instance, notify func(shop.Improvement)) (*Board, context.Context) {
	ctx, stop := context.WithCancel(ctx)
	b := &Board{Instance: inst, began: time.Now(), stop: stop, notify: notify, best: ByFormula("zero", 0)}
	b.upper.Store(math.MaxInt64)
	return b, ctx
}

// Upper returns the incumbent's objective, or math.MaxInt64 if there is none.
func (b *Board) Upper() int64 { return b.upper.Load() }

// Lower returns the best proven bound.
func (b *Board) Lower() int64 { return b.lower.Load() }

// Certified returns the best bound that has a certificate in JSON, or 0.
func (b *Board) Certified() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.certified.Value
}

// Incumbent returns the best schedule, which must not be changed, and its objective.
func (b *Board) Incumbent() (*shop.Schedule, int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.result.Schedule, b.Upper()
}

// Best returns the lower bound with its evidence, and the method that found the incumbent.
func (b *Board) Best() (bound Bound, foundBy string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.best, b.result.FoundBy
}

// Offer checks a schedule, and makes it the incumbent if it is better.
func (b *Board) Offer(schedule *shop.Schedule, by string) {
	if violations := b.Instance.Check(schedule); len(violations) > 0 {
		b.fault("%s made a schedule that breaks the %s", by, violations[0])
		return
	}
	value := b.Instance.Value(schedule)
	b.mu.Lock()
	defer b.mu.Unlock()
	if value < b.Upper() && (b.Deaf == nil || !b.Deaf(by)) {
		b.upper.Store(value)
		b.result.Schedule, b.result.FoundBy = schedule, by
		b.record(by)
	}
}

// OfferOrder offers the earliest schedule of a job order.
func (b *Board) OfferOrder(order []int, by string) {
	if schedule := b.earliest(order, by); schedule != nil {
		b.Offer(schedule, by)
	}
}

// OfferValued is OfferOrder for an engine that has worked out the objective. It
// costs nothing if that is no improvement, and is a fault if the engine was wrong.
func (b *Board) OfferValued(order []int, value int64, by string) {
	if value >= b.Upper() {
		return
	}
	switch schedule := b.earliest(order, by); {
	case schedule == nil:
	case b.Instance.Value(schedule) != value:
		b.fault("%s claims %d for an order that gives %d", by, value, b.Instance.Value(schedule))
	default:
		b.Offer(schedule, by)
	}
}

func (b *Board) earliest(order []int, by string) *shop.Schedule {
	schedule, err := b.Instance.Earliest(order)
	if err != nil {
		b.fault("%s made a bad order: %v", by, err)
	}
	return schedule
}

// Raise records that no schedule has an objective below the bound. It rounds that up to a value that the objective can take.
func (b *Board) Raise(bound Bound) {
	if (bound.Basis == shop.Certificate) != (bound.certificate != nil) {
		b.fault("%s claims the basis %s for another kind of evidence", bound.Name, bound.Basis)
		return
	}
	if b.Instance != nil && bound.Value > 0 {
		step := b.Instance.ValueStep()
		bound.Value = (bound.Value + step - 1) / step * step
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if bound.Elapsed == 0 {
		bound.Elapsed = time.Since(b.began)
	}
	b.bounds = keepBest(b.bounds, bound)
	if bound.Proof != nil {
		b.provable = keepBest(b.provable, bound)
	}
	if bound.certificate != nil && bound.Value >= b.certified.Value {
		b.certified = bound
	}
	if !bound.beats(b.best) {
		return
	}
	b.best = bound
	if b.lower.Swap(bound.Value) < bound.Value {
		b.record(bound.Name)
	}
}

// keepBest puts bound into a list that has the best of each name.
func keepBest(list []Bound, bound Bound) []Bound {
	k := slices.IndexFunc(list, func(old Bound) bool { return old.Name == bound.Name })
	if k < 0 {
		return append(list, bound)
	}
	if bound.beats(list[k]) {
		bound.Reason = cmp.Or(bound.Reason, list[k].Reason)
		list[k] = bound
	}
	return list
}

// Provable returns the best bound with a proof under each name, the highest first. Of equal ones,
// those that need no search come first. It may be called after Close.
func (b *Board) Provable() []Bound {
	b.mu.Lock()
	defer b.mu.Unlock()
	bounds := slices.Clone(b.provable)
	effort := func(bound Bound) int {
		return slices.Index([]shop.Basis{shop.Certificate, shop.Formula, shop.Search}, bound.Basis)
	}
	slices.SortStableFunc(bounds, func(x, y Bound) int { return cmp.Or(cmp.Compare(y.Value, x.Value), effort(x)-effort(y)) })
	return bounds
}

// Bounds returns the best bound under each name, in the order in which the names first came.
func (b *Board) Bounds() []shop.Bound {
	b.mu.Lock()
	defer b.mu.Unlock()
	all := make([]shop.Bound, len(b.bounds))
	for k, bound := range b.bounds {
		all[k] = bound.Bound
	}
	return all
}

// Certificate writes the proof of the result's CertifiedBound. It returns nil if no bound has one.
func (b *Board) Certificate() *certificate.Certificate {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.certified.certificate == nil {
		return nil
	}
	proof := b.certified.certificate()
	proof.LowerBound, proof.Hash = b.certified.Value, b.Instance.Hash()
	return &proof
}

// record logs an improvement, and ends the search if that was the last.
func (b *Board) record(by string) {
	upper, lower := b.Upper(), b.Lower()
	if lower >= upper {
		b.stop()
	}
	if lower > upper {
		b.err = errors.Join(b.err, fmt.Errorf("%w: %s proved the bound %s, but %s found a schedule of %s", ErrFault,
			b.best.Name, b.Instance.FormatTime(lower), b.result.FoundBy, b.Instance.FormatTime(upper)))
	}
	if b.err != nil || b.result.Schedule == nil {
		return
	}
	improvement := shop.Improvement{Elapsed: time.Since(b.began), Objective: upper, LowerBound: lower, By: by}
	b.result.Improvements = append(b.result.Improvements, improvement)
	if b.notify != nil {
		b.notify(improvement)
	}
}

func (b *Board) fault(format string, args ...any) {
	b.Fail(fmt.Errorf("%w: %s", ErrFault, fmt.Sprintf(format, args...)))
}

// Fail ends the search with an error.
func (b *Board) Fail(err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.err = errors.Join(b.err, err)
	b.stop()
}

// Err returns the search's faults so far.
func (b *Board) Err() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.err
}

// Warn adds a warning to the result.
func (b *Board) Warn(warning string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !slices.Contains(b.result.Warnings, warning) {
		b.result.Warnings = append(b.result.Warnings, warning)
	}
}

// ReportMILP adds a MILP solver's figures to the result.
func (b *Board) ReportMILP(report shop.MILPReport) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.result.MILP = &report
}

// Close ends the search and returns its result, or its faults.
func (b *Board) Close() (*shop.Result, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.stop()
	if b.err != nil {
		return nil, b.err
	}
	result := b.result
	result.Objective, result.LowerBound, result.Elapsed = b.Upper(), b.Lower(), time.Since(b.began)
	result.ProvedBy, result.Basis, result.CertifiedBound = b.best.Name, b.best.Basis, b.certified.Value
	return &result, nil
}
