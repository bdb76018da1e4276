package batch

import (
	"context"
	"time"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/checkpoint"
	"github.com/shopgap/shopgap/internal/solver/longrun"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

// shortestSaved is the least time of a search for a bound that is worth a checkpoint.
const shortestSaved = 3 * time.Second

// savedSearch is the checkpoint of a search for a bound. It is nil for a run that keeps no checkpoint.
type savedSearch struct {
	longrun.Run
	// before is the time that earlier runs have spent.
	before time.Duration
}

// resume returns the context and the time limit of a run. The search for a bound gets what its checkpoint has
// left of the time, or all of it if that is spent and yet the search is asked for again.
func (s *server) resume(ctx context.Context, o order) (context.Context, time.Duration, *savedSearch, error) {
	if o.Run.Method != nil || o.TimeLimit < shortestSaved {
		return ctx, o.TimeLimit, nil, nil
	}
	e := experiment.Experiment{Dir: o.Dir}
	c, err := checkpoint.Open(e.CheckpointPath(o.Run.Variant), s.inst, 0)
	if err != nil {
		return nil, 0, nil, err
	}
	saved, limit := &savedSearch{longrun.Run{Checkpoint: c, Interval: longrun.DefaultInterval}, c.State.Spent}, o.TimeLimit
	if saved.before < limit {
		limit -= saved.before
	}
	return search.WithWatch(ctx, &saved.Run), limit, saved, nil
}

// close returns the time of the earlier runs. If the search has had all its time, close deletes the checkpoint's
// memo tables, which are large, since an experiment may have thousands of checkpoints.
func (s *savedSearch) close(finished bool) time.Duration {
	if s == nil {
		return 0
	}
	if finished {
		s.Checkpoint.DropMemos()
	}
	s.Checkpoint.Close()
	return s.before
}
