package models

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/milp/backend"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const fixName = "fix-and-optimize"

func fixParams() []search.Param {
	return []search.Param{
		{Name: "window", Summary: "first size of a window: jobs in a flow shop, and operations for each machine in a job shop", Default: 5, Min: 2, Max: 1000, Whole: true},
		{Name: "limit", Summary: "seconds that the solver has for one window", Default: 0.3, Min: 0.001, Max: 1e6},
	}
}

// window is a part of a schedule that may be ordered anew.
type window struct {
	// In a flow shop it is the positions from first to before end.
	first, end int
	// has says by job and step which operations belong to it. They lie between the times from and to.
	has      [][]bool
	from, to int64
}

// newWindow returns the window of the jobs at some positions, or in a job shop that of the
// operations at those places in the order of time.
func newWindow(inst *shop.Instance, schedule *shop.Schedule, first, end int) window {
	w := window{first: first, end: end, has: make([][]bool, len(inst.Jobs)), from: math.MaxInt64}
	var all, members [][2]int
	for j, spans := range schedule.Times {
		w.has[j] = make([]bool, len(spans))
		for k := range spans {
			all = append(all, [2]int{j, k})
		}
	}
	span := func(op [2]int) shop.Span { return schedule.Times[op[0]][op[1]] }
	if inst.Shop == shop.FlowShop {
		members = slices.DeleteFunc(all, func(op [2]int) bool { return !slices.Contains(schedule.Sequence[first:end], op[0]) })
	} else {
		slices.SortStableFunc(all, func(a, b [2]int) int { return cmp.Compare(span(a).Start, span(b).Start) })
		members = all[first:end]
	}
	for _, op := range members {
		w.has[op[0]][op[1]] = true
		w.from, w.to = min(w.from, span(op).Start), max(w.to, span(op).End)
	}
	return w
}

// restrict fixes a model at a schedule, but for the binaries of a window. Earlier times stay as
// they are, and the others may move by the window's length, which keeps distant operations out
// of each other's rows.
func restrict(m *milp.Model, mapping mapping, schedule *shop.Schedule, w window) *milp.Restriction {
	point, free := make([]int64, len(m.Columns)), make([]bool, len(m.Columns))
	mapping.point(schedule, point)
	mapping.free(schedule, w, func(v milp.Var) { free[v] = true })
	return m.Restrict(point, func(v milp.Var, c milp.Column) (lower, upper int64) {
		switch at, reach := point[v], w.to-w.from; {
		case c.Span:
			return c.Lower, c.Upper
		case c.Integer && !free[v], c.Time && at < w.from:
			return at, at
		case c.Time:
			return min(at, max(c.Lower, at-reach)), max(at, min(c.Upper, at+reach))
		default:
			return c.Lower, c.Upper
		}
	})
}

// fixAndOptimize is the matheuristic of that name. An iteration fixes the model at the incumbent
// but for a window, lets the solver look for a better schedule there, and moves the window on by
// half its size. The window grows while the solver finishes in time, and else shrinks. Each
// thread sweeps from a place of its own. It proves nothing, since the fixed model is no relaxation.
type fixAndOptimize struct {
	board    *search.Board
	settings search.Settings
	model    *milp.Model
	mapping  mapping
	random   *rand.Rand
	// items counts the positions of a flow shop, or else the operations. The next window has size of them, from first on.
	items, first int
	size         float64
}

func newFixAndOptimize(board *search.Board, settings search.Settings) (search.Engine, error) {
	inst := board.Instance
	f, err := findWhole(settings.Model, inst)
	if err != nil {
		return nil, err
	}
	b, _, err := openSolver(settings.Solver)
	if err != nil {
		return nil, err
	}
	settings.Solver = b.Name
	items, size := len(inst.Jobs), settings.Params["window"]
	if inst.Shop != shop.FlowShop {
		items, size = len(jobshop.New(inst).Ops), size*float64(len(inst.Machines))
	}
	var walks search.Engine
	return search.EngineFunc(func(ctx context.Context, turn search.Turn) search.Outlook {
		if walks != nil {
			return walks.Run(ctx, turn)
		}
		if ctx.Err() != nil || !f.fits(board, turn) {
			return search.Done
		}
		incumbent, _ := board.Incumbent()
		model, mapping := f.model(inst, incumbent, false)
		walks = search.NewWalks(board, settings, min(settings.Threads, runtime.NumCPU()), func(_ context.Context, random *rand.Rand) search.Walk {
			return &fixAndOptimize{board, settings, model, mapping, random, items, random.IntN(items), size}
		})
		return walks.Run(ctx, turn)
	}), nil
}

// Adopt has nothing to do, since each iteration starts from the incumbent.
func (f *fixAndOptimize) Adopt(_ context.Context, _ *shop.Schedule, value int64) int64 { return value }

func (f *fixAndOptimize) Iterate(ctx context.Context) int64 {
	f.size = min(max(f.size, 2), float64(f.items))
	first := min(f.first, f.items-int(f.size))
	end := first + int(f.size)
	f.first = first + (int(f.size)+1)/2
	if end == f.items {
		f.first = 0
	}
	incumbent, value := f.board.Incumbent()
	part := restrict(f.model, f.mapping, incumbent, newWindow(f.board.Instance, incumbent, first, end))
	const growth, shrinkage = 1.07, 0.85
	if !slices.ContainsFunc(part.Columns, func(c milp.Column) bool { return c.Integer }) || f.solve(ctx, part, value) {
		f.size *= growth
	} else {
		f.size *= shrinkage
	}
	return f.board.Upper()
}

// solve offers the solver's schedules, and reports whether it finished.
func (f *fixAndOptimize) solve(ctx context.Context, part *milp.Restriction, value int64) (finished bool) {
	limit := time.Duration(f.settings.Params["limit"] * float64(time.Second))
	request := &milp.Request{
		Solver: f.settings.Solver, Model: part.Model, Start: part.Start,
		Gap: milp.ClosingGap(value), TimeLimit: limit, Threads: 1, Seed: f.random.Uint64(),
	}
	// A solver may miss its own limit by far.
	ctx, cancel := context.WithTimeout(ctx, 2*limit+time.Second)
	defer cancel()
	err := backend.Run(ctx, f.settings.Worker, request, func(event milp.Event) {
		finished = finished || event.Optimal
		if len(event.Solution) != len(part.Columns) {
			return
		}
		if schedule := feasible(f.board.Instance, f.mapping, part.Widen(event.Solution)); schedule != nil {
			f.board.Offer(schedule, fixName)
		}
	})
	if err != nil {
		f.board.Warn(fmt.Sprintf("%s failed on a window: %v", request.Solver, err))
	}
	return finished
}
