package search

import (
	"context"
	"sync"
	"time"
)

// Engine is a search that can be paused. It reports to the board that it was made for.
type Engine interface {
	// Run works until the turn is over or nothing is left to do. Unless it returns
	// Done, it may be called again and goes on where it stopped.
	Run(ctx context.Context, turn Turn) Outlook
}

// EngineFunc is a function as an Engine.
type EngineFunc func(ctx context.Context, turn Turn) Outlook

// Run implements Engine.
func (run EngineFunc) Run(ctx context.Context, turn Turn) Outlook { return run(ctx, turn) }

// Once is an engine that does all its work in one turn.
type Once func(ctx context.Context)

// Run implements Engine.
func (work Once) Run(ctx context.Context, _ Turn) Outlook {
	work(ctx)
	return Done
}

// Outlook is what an engine expects from more time.
type Outlook int

// The outlooks, from worst to best.
const (
	// Done means that the engine has no more to give.
	Done Outlook = iota
	// Dormant means that it has been stalled for most of its time.
	Dormant
	// Stalled means that an improvement is possible, but unlikely.
	Stalled
	// Working means that improvements are likely.
	Working
	// Promising means that a large improvement is likely.
	Promising
	// Closing means that a proof of optimality is within the time left.
	Closing
)

// Forever is a time limit that is never reached.
const Forever = 100 * 365 * 24 * time.Hour

// Turn is a stretch of time in which one engine has all the threads.
type Turn struct {
	End time.Time
	// Left is the time until the search ends, and Share the part of it that this
	// engine can expect.
	Left, Share time.Duration
}

// WholeTime returns the turn that lasts until the deadline of ctx.
func WholeTime(ctx context.Context) Turn {
	deadline, limited := ctx.Deadline()
	if !limited {
		deadline = time.Now().Add(Forever)
	}
	left := time.Until(deadline)
	return Turn{End: deadline, Left: left, Share: left}
}

// Within returns the turn cut off so long from now.
func (t Turn) Within(most time.Duration) Turn {
	if time.Until(t.End) > most {
		t.End = time.Now().Add(most)
	}
	return t
}

// Over reports whether the engine must return. It reads the clock, because timers
// fire milliseconds late while every processor is busy.
func (t Turn) Over(ctx context.Context) bool { return ctx.Err() != nil || time.Until(t.End) <= 0 }

// After returns the turn as it stands once some of it is spent.
func (t Turn) After(spent time.Duration) Turn { return Turn{t.End, t.Left - spent, t.Share - spent} }

// Parallel runs work(0) to work(threads-1) at once, and waits for them.
func Parallel(threads int, work func(thread int)) {
	var group sync.WaitGroup
	for thread := 1; thread < threads; thread++ {
		group.Go(func() { work(thread) })
	}
	work(0)
	group.Wait()
}
