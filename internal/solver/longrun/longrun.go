// Package longrun looks after a search that may take days: it saves checkpoints, and estimates the time left.
package longrun

import (
	"fmt"
	"time"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/checkpoint"
	"github.com/shopgap/shopgap/internal/solver"
)

// DefaultInterval is the time between two saves, and between two reports.
const DefaultInterval = time.Minute

// Run is the search.Watch of one process.
type Run struct {
	// Checkpoint may be nil. It is saved after at most Interval, and sooner while the run is young.
	Checkpoint *checkpoint.Checkpoint
	Interval   time.Duration
	// Later is as in search.Settings.
	Later time.Duration
	// Report, unless it is nil, is called after each Interval and at the end.
	Report func(Progress)
	// Err is why the last save failed. The search's result holds all the same.
	Err error

	threads                   int
	began, saveDue, reportDue time.Time
	// workLeft is the latest estimate, in seconds of one thread.
	workLeft float64
}

// Progress is the state of a run.
type Progress struct {
	Objective, LowerBound int64
	// SecondsLeft is an estimate of the time to the proof on the threads that are at work, or 0 if there is none.
	SecondsLeft float64
}

// Begin implements search.Watch.
func (r *Run) Begin(board *search.Board, settings *search.Settings) {
	r.threads, r.began = settings.Threads, time.Now()
	r.saveDue, r.reportDue = r.began.Add(min(r.Interval, time.Second)), r.began.Add(r.Interval)
	if c := r.Checkpoint; c != nil {
		// Heuristics must not repeat what they did in another task, or before.
		const large = 0x9E3779B97F4A7C15
		settings.Seed += large * (uint64(c.Task()) + uint64(c.State.Spent))
		settings.Later, settings.Helper = r.Later, c.Task() > 0
		c.Attach(board, *settings, newEngine)
	}
}

func newEngine(name string, board *search.Board, settings search.Settings) (search.Engine, error) {
	methods := solver.Covering(board.Instance, solver.Named(name))
	if len(methods) == 0 {
		return nil, fmt.Errorf("no method %q takes the instance", name)
	}
	settings.Params = methods[0].Defaults()
	return methods[0].New(board, settings)
}

// Pause implements search.Watch.
func (r *Run) Pause(board *search.Board) time.Duration {
	now := time.Now()
	saves, reports := r.Checkpoint != nil && now.After(r.saveDue), r.Report != nil && now.After(r.reportDue)
	if saves || reports {
		r.workLeft = board.Forecast()
	}
	if saves {
		r.Checkpoint.Save(r.workLeft)
		// A young run saves often, as long as that takes no more than a fiftieth of its time.
		r.saveDue = time.Now().Add(min(r.Interval, max(now.Sub(r.began)/2, 50*time.Since(now))))
	}
	if reports {
		r.report(board)
		r.reportDue = r.reportDue.Add(now.Sub(r.reportDue).Truncate(r.Interval) + r.Interval)
	}
	if r.Checkpoint == nil {
		return min(r.Interval, time.Second)
	}
	r.Checkpoint.Poll()
	return min(r.Interval, r.Checkpoint.Pulse())
}

// End implements search.Watch.
func (r *Run) End(board *search.Board) {
	if board.Err() != nil {
		return
	}
	r.workLeft = board.Forecast()
	if r.Checkpoint != nil {
		r.Err = r.Checkpoint.Leave(r.workLeft)
	}
	if r.Report != nil {
		r.report(board)
	}
}

func (r *Run) report(board *search.Board) {
	threads := r.threads
	if r.Checkpoint != nil {
		threads = max(threads, r.Checkpoint.State.Threads)
	}
	r.Report(Progress{board.Upper(), board.Lower(), r.workLeft / float64(threads)})
}
