package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/wholefile"
	"github.com/shopgap/shopgap/internal/search/checkpoint"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/slurm"
	"github.com/shopgap/shopgap/shop"
)

// searchOnSlurm has a job array do the search, unless the checkpoint has one in the queue already, or is solved.
// It reports whether there is a result to show.
func (f *solveFlags) searchOnSlurm(command *cobra.Command, inst *shop.Instance) (finished bool, err error) {
	// A search with no time checks the options, and saves the start schedule.
	first, err := f.search(command, inst, time.Now().Add(-f.options.TimeLimit))
	if err = cmp.Or(err, first.unsaved); err != nil || first.Optimal() {
		return true, err
	}
	if err := f.submit(command, inst); err != nil || !f.long.wait {
		return false, err
	}
	return true, f.await(command, inst)
}

func (f *solveFlags) submit(command *cobra.Command, inst *shop.Instance) error {
	ctx, dir := command.Context(), f.long.checkpoint
	unlock, err := experiment.Lock(slurm.Folder(dir), func(string) {})
	if err != nil {
		return fmt.Errorf("submitting: %w", err)
	}
	defer unlock()
	queue, err := slurm.List(ctx, dir)
	if len(queue) > 0 {
		note(command.ErrOrStderr(), "job %s is at work on %s, so nothing is submitted", printable(jobIDs(queue)), printable(dir))
		return nil
	}
	array := slurm.Search{Dir: dir, Tasks: f.long.tasks, Threads: max(1, f.options.Threads), TimeLimit: f.options.TimeLimit, Options: f.long.slurm.sbatchOptions()}
	if bytes, _ := userMemory(); bytes > 0 { // it has been checked
		array.Options = append([]string{fmt.Sprintf("--mem=%dM", bytes>>20+1)}, array.Options...)
	}
	if err == nil {
		array.Command, err = f.taskCommand(command, inst, array.Threads)
	}
	var id string
	if err == nil {
		id, err = array.Submit(ctx)
	}
	if errors.Is(err, exec.ErrNotFound) {
		return needsSlurm(err)
	}
	if err == nil {
		note(command.ErrOrStderr(), "submitted job %s: %s of %s", printable(id), plural(array.Tasks, "task"), plural(array.Threads, "thread"))
	}
	return err
}

// taskCommand stores the instance in the checkpoint, and returns the command that solves it from there. It ends with the flag for the task's index.
func (f *solveFlags) taskCommand(command *cobra.Command, inst *shop.Instance, threads int) ([]string, error) {
	dir, err := filepath.Abs(f.long.checkpoint)
	if err != nil {
		return nil, err
	}
	var content bytes.Buffer
	path := filepath.Join(dir, "instance.json")
	if err := errors.Join(format.WriteInstance(&content, inst), wholefile.Write(path, content.Bytes(), 0o666)); err != nil {
		return nil, err
	}
	words, err := selfCommand("solve")
	words = append(words, path, "--checkpoint="+dir, "--threads="+strconv.Itoa(threads), "--log=-", "--prove="+strconv.FormatBool(f.certificate != ""))
	for _, name := range []string{"method", "time-limit", "seed", "iterations", "solver", "model", "cold", "interval"} {
		if flag := command.Flags().Lookup(name); flag.Changed {
			words = append(words, "--"+name+"="+flag.Value.String())
		}
	}
	for name, value := range f.options.Params {
		words = append(words, fmt.Sprintf("--param=%s=%v", name, value))
	}
	if size := os.Getenv(memoryVariable); size != "" {
		words = append(words, "--memory="+size)
	}
	return append(words, "--task"), err
}

// await follows the checkpoint until the gap is closed, Slurm has no more of its tasks, or a signal comes.
func (f *solveFlags) await(command *cobra.Command, inst *shop.Instance) error {
	ctx, stop := untilSignal(command)
	defer stop()
	w := &arrayWatcher{longFlags: &f.long, inst: inst, certifies: f.certificate != "", began: time.Now(), told: map[string]bool{"": true}}
	defer showLive(f.quiet, func() string { return liveText(inst, time.Since(w.began), w.latest.Load()) })()
	const mostFailures = 5
	for failures := 0; pause(ctx, w.began); {
		queue, err := slurm.List(ctx, f.long.checkpoint)
		if err != nil {
			failures++
			if failures == mostFailures {
				return err
			}
			continue
		}
		failures = 0
		over, err := w.update(ctx, command, queue)
		if over || err != nil {
			return err
		}
	}
	warn(command, "interrupted; Slurm's tasks go on, and the same command waits for them again")
	return nil
}

// arrayWatcher tells the user and the log what the tasks have reached.
type arrayWatcher struct {
	*longFlags
	inst          *shop.Instance
	began, logged time.Time
	latest        atomic.Pointer[shop.Improvement]
	certifies     bool
	told          map[string]bool
}

// update reads the checkpoint once, and shows and logs what has changed. It reports whether there is no more to wait for.
func (w *arrayWatcher) update(ctx context.Context, command *cobra.Command, queue []slurm.Queued) (over bool, err error) {
	state, err := checkpoint.Read(w.checkpoint, w.inst)
	if err != nil || state.Record() == nil {
		return true, errors.Join(err, fmt.Errorf("the checkpoint %s cannot be followed", w.checkpoint))
	}
	r := state.Record()
	now := shop.Improvement{Objective: r.Objective, LowerBound: r.Best.Value, By: r.Best.Name}
	last := w.latest.Load()
	if last == nil || now.Objective < last.Objective {
		now.By = r.FoundBy
	}
	if last == nil || now.Objective < last.Objective || now.LowerBound > last.LowerBound {
		w.latest.Store(&now)
		w.log.add(now, 0)
	}
	if time.Since(w.logged) >= time.Duration(w.interval) {
		w.logged = time.Now()
		w.log.add(shop.Improvement{Objective: now.Objective, LowerBound: now.LowerBound}, state.SecondsLeft())
	}
	if reasons := pendingReasons(queue); !w.told[reasons] {
		w.told[reasons] = true
		note(command.ErrOrStderr(), "slurm: tasks are waiting (%s)", printable(reasons))
	}
	solved := state.Solved() && (!w.certifies || state.Certifiable())
	switch {
	case solved && len(state.Tasks) == 0:
		// The tasks that are left would find nothing to do.
		if err := slurm.Cancel(ctx, queue); err != nil {
			warn(command, err.Error())
		}
		return true, nil
	case len(queue) == 0 && state.Spent == w.state.Spent && !solved:
		return true, fmt.Errorf("no task has worked on the search; their output is in %s", slurm.Folder(w.checkpoint))
	default:
		return len(queue) == 0, stuckError(queue)
	}
}
