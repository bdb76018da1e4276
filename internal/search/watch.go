package search

import (
	"context"
	"time"
)

// Watch looks after a long run. Its methods are called between turns, with the board of the problem.
type Watch interface {
	// Begin comes before all engines, and may change their settings.
	Begin(*Board, *Settings)
	// Pause returns how long the engines may work until the next.
	Pause(*Board) time.Duration
	// End comes after the last turn.
	End(*Board)
}

type watchKey struct{}

// WithWatch has the search that runs under ctx watched.
func WithWatch(ctx context.Context, watch Watch) context.Context {
	return context.WithValue(ctx, watchKey{}, watch)
}

// WatchOf returns what WithWatch gave, or nil.
func WatchOf(ctx context.Context) Watch {
	watch, _ := ctx.Value(watchKey{}).(Watch)
	return watch
}
