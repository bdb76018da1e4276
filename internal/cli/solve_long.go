package cli

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/pflag"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/checkpoint"
	"github.com/shopgap/shopgap/internal/solver/longrun"
	"github.com/shopgap/shopgap/shop"
)

// longFlags are those of a run that is saved, logged or shared.
type longFlags struct {
	checkpoint, logPath string
	interval            timeLimit
	slurm               slurmFlags
	tasks               int
	wait                bool
	// task and prove are for a task of an array. The proof itself is written by the command that waits for it.
	task  int
	prove bool

	// log is open while the command runs, and state is that of the checkpoint after the search.
	log   *searchLog
	state *checkpoint.State
}

func (f *longFlags) add(flags *pflag.FlagSet) {
	f.interval = timeLimit(longrun.DefaultInterval)
	flags.StringVar(&f.checkpoint, "checkpoint", "", "save the search in this `folder` as it goes, and resume what is there")
	flags.StringVar(&f.logPath, "log", "", "add a line to this CSV `file` at each improvement, and after each interval")
	flags.Var(&f.interval, "interval", "the most time between two saves, and between two lines of the log")
	f.slurm.add(flags, "spread the search over a Slurm job array; it needs --checkpoint and --tasks")
	flags.IntVar(&f.tasks, "tasks", 0, "with --slurm, how many tasks; each has --threads (default 1) and --time-limit")
	flags.BoolVar(&f.wait, "wait", true, "with --slurm, wait for the tasks and print the result; --wait=false only submits them")
	flags.IntVar(&f.task, "task", 0, "")
	flags.BoolVar(&f.prove, "prove", false, "")
	flags.Lookup("task").Hidden, flags.Lookup("prove").Hidden = true, true
}

func (f *longFlags) validate(flags *pflag.FlagSet) error {
	const mostTasks = 4096
	switch {
	case f.slurm.submit && f.checkpoint == "":
		return search.Usagef("--slurm needs --checkpoint, with a folder that all nodes share")
	case f.slurm.submit && (f.tasks < 1 || f.tasks > mostTasks):
		return search.Usagef("--slurm needs --tasks, from 1 to %d", mostTasks)
	case flags.Changed("interval") && f.checkpoint == "" && f.logPath == "":
		return search.Usagef("--interval is an option of --checkpoint and of --log")
	case f.checkpoint == "-":
		return search.Usagef("--checkpoint needs a folder")
	}
	return errors.Join(f.slurm.validate(flags, "tasks", "wait"), checkFolder("--checkpoint", f.checkpoint), checkWritable("--log", f.logPath))
}

// openLog opens the file of --log. Its seconds include the time of the checkpoint's earlier runs.
func (f *longFlags) openLog(inst *shop.Instance, began time.Time) error {
	if f.checkpoint != "" {
		state, err := checkpoint.Read(f.checkpoint, inst)
		if err != nil {
			return err
		}
		began = began.Add(-state.Spent)
	}
	var err error
	f.log, err = openLog(f.logPath, inst, began)
	return err
}

// watch returns a context under which the search is saved and logged, and a function to call after the search. That function
// closes the checkpoint, and returns the error of the last save.
func (f *longFlags) watch(ctx context.Context, inst *shop.Instance, limit time.Duration) (context.Context, func() error, error) {
	if f.checkpoint == "" && f.log == nil {
		return ctx, func() error { return nil }, nil
	}
	run := &longrun.Run{Interval: time.Duration(f.interval)}
	if f.log != nil {
		run.Report = func(p longrun.Progress) {
			f.log.add(shop.Improvement{Objective: p.Objective, LowerBound: p.LowerBound}, p.SecondsLeft)
		}
	}
	if f.checkpoint != "" {
		var err error
		if run.Checkpoint, err = checkpoint.Open(f.checkpoint, inst, f.task); err != nil {
			return nil, nil, err
		}
		// Whoever saves a search means to go on with it, so passes are planned as if there were much more time.
		const further, longest = 8, 365 * 24 * time.Hour
		run.Later = further * min(min(limit, longest)+run.Checkpoint.State.Spent, longest)
	}
	return search.WithWatch(ctx, run), func() error {
		if run.Checkpoint != nil {
			f.state = run.Checkpoint.State
			run.Checkpoint.Close()
		}
		return run.Err
	}, nil
}
