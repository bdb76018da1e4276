package search

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// Walk is one thread's run of a metaheuristic. Adopt and Iterate offer the schedules that they find to the board,
// and return the best objective that they saw.
type Walk interface {
	// Adopt gives the walk the incumbent: before its first iteration if there is one, and
	// whenever another method has improved on all walks.
	Adopt(ctx context.Context, incumbent *shop.Schedule, value int64) int64
	// Iterate takes one step, or less if ctx ends.
	Iterate(ctx context.Context) int64
}

// Pauser is a Walk that holds offers back, and makes them when its turn ends.
type Pauser interface{ Pause() }

// Resumer is a Walk whose iterations may outlast a turn, and so come in pieces.
type Resumer interface {
	// Pending reports whether the last iteration, or adoption, has more pieces. Resume does the next.
	Pending() bool
	Resume(ctx context.Context) int64
}

// Walks is the engine that runs one walk on each thread.
type Walks struct {
	// Grace is how many iterations may fail before the engine counts as stalled. By default it never does.
	Grace int

	board    *Board
	settings Settings
	start    func(context.Context, *rand.Rand) Walk
	walkers  []walker
	threads  SideBySide
	// better is the incumbent, and value its objective, if the walks are to adopt it in this turn.
	better *shop.Schedule
	value  int64
}

type walker struct {
	Walk
	best                   int64
	iterations, improvedAt int
}

// NewWalks returns an engine of so many threads, each of which calls start in its first turn.
func NewWalks(board *Board, settings Settings, threads int, start func(context.Context, *rand.Rand) Walk) *Walks {
	e := &Walks{Grace: math.MaxInt / 2, board: board, settings: settings, start: start, walkers: make([]walker, threads)}
	for thread := range threads {
		e.threads = append(e.threads, EngineFunc(func(ctx context.Context, turn Turn) Outlook { return e.walk(ctx, turn, thread) }))
	}
	return e
}

// Beside gives the first thread to an exact search, until that is done. If it is the only
// thread, its walk keeps a fifth of the time.
func (e *Walks) Beside(exact Engine) {
	walk, proof := e.threads[0], NewScheduler(exact)
	if len(e.threads) == 1 {
		stalled := func(ctx context.Context, turn Turn) Outlook { return min(walk.Run(ctx, turn), Stalled) }
		both := NewScheduler(EngineFunc(stalled), exact)
		both.Patient = true
		e.threads[0] = both
		return
	}
	e.threads[0] = EngineFunc(func(ctx context.Context, turn Turn) Outlook {
		if outlook := proof.Run(ctx, turn); outlook != Done {
			return outlook
		}
		return walk.Run(ctx, turn)
	})
}

// Run implements Engine.
func (e *Walks) Run(ctx context.Context, turn Turn) Outlook {
	if len(e.threads) == 0 {
		return Done
	}
	e.better, e.value = e.board.Incumbent()
	if slices.ContainsFunc(e.walkers, func(w walker) bool { return w.Walk != nil && w.best <= e.value }) {
		e.better = nil
	}
	return e.threads.Run(ctx, turn)
}

func (e *Walks) walk(ctx context.Context, turn Turn, thread int) Outlook {
	w := e.walkers[thread] // a copy, so that threads share no cache line
	if w.Walk == nil {
		w.Walk = e.start(ctx, e.settings.Random(thread))
		w.best = e.board.Upper()
	}
	if e.better != nil {
		w.best, w.improvedAt = w.Adopt(ctx, e.better, e.value), w.iterations
	}
	resumer, inPieces := w.Walk.(Resumer)
	pending := func() bool { return inPieces && resumer.Pending() }
	for (pending() || !e.settings.Exhausted(w.iterations)) && !turn.Over(ctx) {
		var value int64
		if pending() {
			value = resumer.Resume(ctx)
		} else {
			w.iterations++
			value = w.Iterate(ctx)
		}
		if value < w.best {
			w.best, w.improvedAt = value, w.iterations
		}
	}
	if pauser, holdsBack := w.Walk.(Pauser); holdsBack {
		pauser.Pause()
	}
	e.walkers[thread] = w
	if e.settings.Exhausted(w.iterations) && !pending() {
		return Done
	}
	return outlookOf(w.iterations, w.improvedAt, e.Grace)
}

// outlookOf judges a walk that has taken steps iterations, and last improved in iteration improvedAt. It is Stalled
// after 4 improvedAt + grace iterations, and Dormant after about 20 improvedAt + 4 grace.
func outlookOf(steps, improvedAt, grace int) Outlook {
	switch idle := steps - 4*improvedAt; {
	case idle/4-4*improvedAt > grace:
		return Dormant
	case idle > grace:
		return Stalled
	default:
		return Working
	}
}
