package hybrid

import (
	"context"
	"time"

	"github.com/shopgap/shopgap/internal/search"
)

// drive runs an engine until it is done, ctx ends, or the time most has passed. It pauses the engine now and then,
// to call the watch and to check the memory.
func (r *run) drive(ctx context.Context, engine search.Engine, most time.Duration) search.Outlook {
	whole := search.WholeTime(ctx).Within(most)
	for {
		stretch := time.Second
		if r.watch != nil {
			stretch = r.watch.Pause(r.board)
		}
		outlook := engine.Run(ctx, search.WholeTime(ctx).Within(min(stretch, time.Until(whole.End))))
		if outlook == search.Done || whole.Over(ctx) {
			return outlook
		}
		if search.OutOfMemory() {
			r.board.Warn("the search ended early, since it had filled its memory")
			r.cancel()
		}
	}
}

// driveUnpaused is drive for a MILP solver, which cannot be paused, and so goes on beside the watch.
func (r *run) driveUnpaused(ctx context.Context, solver search.Engine) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		solver.Run(ctx, search.WholeTime(ctx))
	}()
	r.drive(ctx, search.EngineFunc(func(_ context.Context, turn search.Turn) search.Outlook {
		select {
		case <-done:
			return search.Done
		case <-time.After(time.Until(turn.End)):
			return search.Working
		}
	}), search.Forever)
	<-done
}
