package disjunctive

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const (
	learningName = "learning"
	// restartUnit is the number of conflicts between the most frequent restarts.
	restartUnit = 50
	// A model takes about this much memory and time to build, for each pair of operations.
	bytesPerPair = 2000
	timePerPair  = 3 * time.Microsecond
	// largeModel is the number of pairs from which a search is unlikely to end.
	largeModel = 10_000
	// With no proof in sight, the search steps back after so many conflicts, unless the gap is
	// less than the objective divided by narrowPart, or than what the bound has already gained.
	trialConflicts, narrowPart = 5000, 30
	// One in freePart conflicts is spent without an assumption.
	freePart = 8
)

// Method returns the row of the exact search.
func Method() search.Method {
	return search.Method{Name: learningName, Summary: "search on machine orders, with conflict learning", Scope: choice.OrFixed(), New: newLearning}
}

// learning solves job shops by search on the orders of operations, with conflict learning and
// restarts, trying the incumbent's orders first.
//
// Every thread has the whole model, and demands a schedule better than the incumbent. So the
// least objective that a model still allows is a lower bound, unless the incumbent is less;
// and once a model is refuted, the incumbent is optimal. So that the bound rises, the threads
// mostly assume an objective below the threshold of a pass. They share their shorter clauses.
//
// All threads work on the same subproblem, which is the whole shop unless tasks share the search.
type learning struct {
	board    *search.Board
	problem  problem
	first    *shop.Schedule
	threads  []*learningThread
	exchange lcg.Exchange
	// firstLower is the bound before any search.
	firstLower int64
	// passes counts conflicts as nodes.
	passes *search.Passes
	open   search.Subproblems
	// recalled is what a checkpoint had, until the models are built.
	recalled *memo
}

type learningThread struct {
	model *statement
	// guided is the objective of the schedule whose orders it tries first.
	guided   int64
	restarts int
	// free counts the conflicts that it has spent without an assumption.
	free int
}

func newLearning(board *search.Board, settings search.Settings) (search.Engine, error) {
	var p problem
	if board.Instance.HasChoice() {
		p = newChoices(board.Instance)
	} else {
		p = fixedRoutes{jobshop.New(board.Instance)}
	}
	threads := search.Affordable(settings.Threads, bytesPerPair*p.Pairs())
	if threads == 0 {
		return search.TooLarge(board), nil
	}
	incumbent, _ := board.Incumbent()
	e := &learning{board: board, problem: p, first: incumbent, threads: make([]*learningThread, threads), firstLower: board.Lower()}
	// Learning makes the growth level off, so a proof comes much sooner than it is predicted.
	e.passes = search.NewPasses(learningName, board, settings, threads, e, search.Thresholds{Small: 100, Growth: 4, Leap: 30, Hope: 8})
	e.passes.Learns, e.recalled = true, search.Recall(board, learningName, e.memo)
	if e.recalled != nil {
		e.firstLower = e.recalled.FirstLower
	}
	board.AddForecast(func() float64 { return e.passes.Forecast(nil) })
	return e, nil
}

func (e *learning) Run(ctx context.Context, turn search.Turn) search.Outlook {
	began, pairs := time.Now(), e.problem.Pairs()
	if e.threads[0] == nil && timePerPair*time.Duration(pairs) > turn.Share/2 && pairs > largeModel {
		return search.Done
	}
	if !e.ready(ctx) || !e.passes.Run(ctx, turn.After(time.Since(began))) {
		return search.Dormant
	}
	t, conflicts, reached := e.passes.Thresholds(), e.passes.Nodes(), e.passes.Reached()
	outlook := t.Outlook(e.board.Upper(), conflicts, turn.Left)
	lower, upper := e.board.Lower(), e.board.Upper()
	switch narrow := upper-lower <= max(upper/narrowPart, lower-e.firstLower); {
	case pairs > largeModel && float64(conflicts) > t.Small:
		return search.Stalled
	case outlook == search.Closing:
		return outlook
	case outlook == search.Working && reached >= lower && reached > e.firstLower:
		return outlook // its passes are what raises the bound
	case narrow || t.Nodes < trialConflicts:
		return search.Working
	default:
		return search.Stalled
	}
}

// ready builds the models, and reports false if ctx ends first.
func (e *learning) ready(ctx context.Context) bool {
	if slices.Contains(e.threads, nil) {
		search.Parallel(len(e.threads), func(thread int) { e.threads[thread] = e.newThread(ctx, thread) })
		e.recalled = nil
	}
	return !slices.Contains(e.threads, nil)
}

// newThread returns nil if ctx ends first.
func (e *learning) newThread(ctx context.Context, thread int) *learningThread {
	value := e.board.Instance.Value(e.first)
	model := e.problem.state(ctx, e.first, value-1, thread, false)
	if model == nil {
		return nil
	}
	if len(e.threads) > 1 {
		model.Join(&e.exchange)
	}
	const bytesPerLiteral = 64
	model.Literals = min(model.Literals, search.MemoryPerThread(len(e.threads))/bytesPerLiteral)
	l := &learningThread{model: model, guided: value, restarts: 5 * thread}
	if e.recalled != nil && !e.recalled.teach(l, thread) {
		e.board.Misfit(learningName)
	}
	return l
}

// Forget has nothing to do, since no clause rests on a subproblem or a threshold.
func (e *learning) Forget() {}

func (e *learning) Assign(open search.Subproblems) { e.open = open.Sorted() }

func (e *learning) Explore(ctx context.Context, turn search.Turn, threshold, nodes int64) search.Explored {
	cube, fits := e.threads[0].model.cube(e.open[len(e.open)-1].Path)
	if !fits {
		e.board.Misfit(learningName)
		return search.Explored{}
	}
	a := &attempt{cube: cube, threshold: threshold}
	reached := make([]int64, len(e.threads))
	search.Parallel(len(e.threads), func(thread int) {
		for l := e.threads[thread]; !turn.Over(ctx) && !a.closed.Load() && a.conflicts.Load() <= nodes && e.board.Lower() < threshold; l.restarts++ {
			reached[thread] = max(reached[thread], e.restart(ctx, l, turn, a))
		}
	})
	if a.closed.Load() {
		e.open = e.open[:len(e.open)-1]
	}
	return search.Explored{Nodes: a.conflicts.Load(), Done: len(e.open) == 0, Reached: slices.Max(reached)}
}

// attempt is the threads' work on one subproblem, whose decisions are the cube.
type attempt struct {
	cube      []lcg.Lit
	threshold int64
	conflicts atomic.Int64
	// closed says that it has no schedule below both the threshold and the incumbent.
	closed atomic.Bool
}

// restart searches from the root for a limited number of conflicts, and returns the lower bound that the model now implies.
func (e *learning) restart(ctx context.Context, l *learningThread, turn search.Turn, a *attempt) (bound int64) {
	m := l.model
	incumbent, upper := e.board.Incumbent()
	if upper < l.guided {
		l.guided = upper
		m.guide(incumbent)
	}
	m.Require(lcg.AtMost(m.objective, upper-1))
	// Without the threshold, a search can also find schedules that are only a little better.
	assumptions, before, free := a.cube, m.Conflicts, l.free < m.Conflicts/freePart
	if !free {
		assumptions = append([]lcg.Lit{lcg.AtMost(m.objective, a.threshold-1)}, a.cube...)
	}
	// A restart that is cut off before it has learned anything would only repeat itself.
	stop := func() bool { return ctx.Err() != nil || a.closed.Load() || m.Conflicts > before && turn.Over(ctx) }
	status := m.Search(assumptions, restartUnit*lcg.Luby(l.restarts), stop)
	if free {
		l.free += m.Conflicts - before
	} else {
		a.conflicts.Add(int64(m.Conflicts - before))
	}
	// Shared clauses may rest on a later incumbent than upper, so the board is asked again.
	switch status {
	case lcg.Solved:
		if schedule := m.solution(); schedule != nil {
			e.board.Offer(schedule, learningName)
		} else {
			e.board.Fail(fmt.Errorf("%w: %s made orders that have no schedule", search.ErrFault, learningName))
		}
		return 0
	case lcg.Refuted:
		bound = e.board.Upper()
	default:
		bound = min(m.Lower(m.objective), e.board.Upper())
	}
	if status != lcg.Undecided {
		a.closed.Store(true)
	}
	e.board.Raise(e.Bound(bound))
	return bound
}
