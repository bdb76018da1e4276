package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const neh2Name, igFactoriesName = "neh2", "ig-factories"

func factoriesScope() search.Scope {
	return search.Scope{
		Description: "distributed flow shops", Models: search.FlowShops | shop.FeatureFactories,
		Requires: func(inst *shop.Instance) bool { return inst.Factories > 1 },
	}
}

// allocation is an order for each factory, with its objective.
type allocation struct {
	orders [][]int
	values []int64
}

func (a *allocation) copyFrom(other *allocation) {
	for f, order := range other.orders {
		a.orders[f] = append(a.orders[f][:0], order...)
	}
	copy(a.values, other.values)
}

// factories works on an allocation with the kernels of one factory.
type factories struct {
	allocation
	board    *search.Board
	sum      bool
	inserter kernel.Inserter
	grid     *kernel.Grid
}

func newAllocation(inst *shop.Instance) allocation {
	count := min(inst.Factories, len(inst.Jobs))
	return allocation{make([][]int, count), make([]int64, count)}
}

func newFactories(ctx context.Context, board *search.Board, settings search.Settings) *factories {
	one := *board.Instance
	one.Factories = 0
	return &factories{
		allocation: newAllocation(board.Instance), board: board, sum: one.Objective.IsSum(),
		inserter: flowshop.NewInserter(ctx, &one, settings.Kernel), grid: kernel.NewGrid(kernel.NewShop(&one)),
	}
}

func (d *factories) value(a *allocation) (value int64) {
	if !d.sum {
		return slices.Max(a.values)
	}
	for _, own := range a.values {
		value += own
	}
	return value
}

// insert puts a job where it adds least to a sum, or where its factory then has the least maximum.
func (d *factories) insert(job int) {
	best, at, least, reached := 0, 0, int64(math.MaxInt64), int64(0)
	for f, order := range d.orders {
		if !d.sum && d.values[f] >= least && f > 0 {
			continue
		}
		order = append(order, job)
		d.inserter.Try(order, []int{len(order) - 1})
		value := d.inserter.Best(0)
		cost := value
		if d.sum {
			cost -= d.values[f]
		}
		if cost < least {
			best, least, reached = f, cost, value
			for at = 0; d.inserter.Value(0, at) != value; {
				at++
			}
		}
		d.orders[f] = order[:len(order)-1]
		if len(order) == 1 && !slices.ContainsFunc(d.orders[f:], func(o []int) bool { return len(o) > 0 }) {
			break // the other factories are empty too
		}
	}
	d.orders[best], d.values[best] = slices.Insert(d.orders[best], at, job), reached
}

func (d *factories) remove(f, at int) (job int) {
	job = d.orders[f][at]
	d.orders[f] = slices.Delete(d.orders[f], at, at+1)
	d.evaluate(f)
	return job
}

func (d *factories) evaluate(f int) {
	d.values[f] = 0
	if len(d.orders[f]) > 0 {
		d.values[f] = d.grid.Value(d.orders[f], 0)
	}
}

func (d *factories) offer(name string) {
	schedule, err := d.board.Instance.EarliestInFactories(d.orders)
	if err != nil {
		d.board.Fail(err)
		return
	}
	d.board.Offer(schedule, name)
}

// newNEH2 is NEH with the second rule of Naderi and Ruiz (2010): each job goes to the best place of any factory.
func newNEH2(board *search.Board, settings search.Settings) (search.Engine, error) {
	return search.EngineFunc(func(ctx context.Context, turn search.Turn) search.Outlook {
		d, end := newFactories(ctx, board, settings), search.Turn{End: turn.End.Add(turn.Share)}
		outOfTime := false
		for k, job := range search.ByUrgency(board.Instance) {
			outOfTime = outOfTime || k%16 == 15 && end.Over(ctx)
			if f := k % len(d.orders); outOfTime {
				d.orders[f] = append(d.orders[f], job)
			} else {
				d.insert(job)
			}
		}
		d.offer(neh2Name)
		return search.Done
	}), nil
}

// igFactories is iterated greedy after Ruiz, Pan and Naderi (2019). It takes out a few jobs, half of them from the factory
// with the highest objective, puts them back, and then moves that factory's jobs for as long as that helps.
type igFactories struct {
	*factories
	random      *rand.Rand
	temperature float64
	current     allocation
	best        int64
	removed     []int
}

func newIGFactories(board *search.Board, settings search.Settings) (search.Engine, error) {
	inst := board.Instance
	temperature := 0.02 * search.Grain(inst)
	return search.NewWalks(board, settings, settings.Threads, func(ctx context.Context, random *rand.Rand) search.Walk {
		return &igFactories{factories: newFactories(ctx, board, settings), random: random, temperature: temperature, current: newAllocation(inst)}
	}), nil
}

func (w *igFactories) Adopt(_ context.Context, incumbent *shop.Schedule, value int64) int64 {
	used := slices.DeleteFunc(w.board.Instance.FactoryOrders(incumbent), func(order []int) bool { return len(order) == 0 })
	for f := range w.orders {
		w.orders[f] = nil
		if f < len(used) {
			w.orders[f] = used[f]
		}
		w.evaluate(f)
	}
	w.current.copyFrom(&w.allocation)
	w.best = value
	return value
}

func (w *igFactories) critical() int {
	if w.sum {
		return w.random.IntN(len(w.orders))
	}
	return slices.Index(w.values, slices.Max(w.values))
}

func (w *igFactories) Iterate(ctx context.Context) int64 {
	w.removed = w.removed[:0]
	for k, worst := 0, w.critical(); k < 4+w.random.IntN(3); k++ {
		f := worst
		if k%2 == 1 {
			f = w.random.IntN(len(w.orders))
		}
		if len(w.orders[f]) > 0 {
			w.removed = append(w.removed, w.remove(f, w.random.IntN(len(w.orders[f]))))
		}
	}
	for _, job := range w.removed {
		w.insert(job)
	}
	w.descend(ctx)
	value := w.value(&w.allocation)
	w.best = min(w.best, value)
	if value < w.board.Upper() {
		w.offer(igFactoriesName)
	}
	if float64(value-w.value(&w.current)) <= w.temperature*w.random.ExpFloat64() {
		w.current.copyFrom(&w.allocation)
	} else {
		w.copyFrom(&w.current)
	}
	return w.best
}

// descend puts jobs of the critical factory at their best places, until a round of them brings nothing.
func (w *igFactories) descend(ctx context.Context) {
	const mostTries = 30
	f := w.critical()
	for tried := 0; tried < min(len(w.orders[f]), mostTries) && ctx.Err() == nil; tried++ {
		before := w.value(&w.allocation)
		w.insert(w.remove(f, w.random.IntN(len(w.orders[f]))))
		if w.value(&w.allocation) < before {
			tried = -1
		}
		f = w.critical()
	}
}
