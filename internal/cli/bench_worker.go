package cli

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/study/batch"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/slurm"
)

const (
	benchWorkerName = "bench-worker"
	benchTaskName   = "bench-task"
)

// benchWorkerCommand is the child process in which an experiment's runs take place.
func benchWorkerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    benchWorkerName,
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			leaveSignalsToParent()
			solverWorker, err := selfCommand(workerName)
			if err = cmp.Or(err, capMemory()); err != nil {
				return err
			}
			return batch.Serve(command.Context(), command.InOrStdin(), command.OutOrStdout(), solverWorker)
		},
	}
}

// benchTaskCommand is one task of a Slurm array.
func benchTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    benchTaskName + " DIR ARRAY INDEX",
		Hidden: true,
		Args:   cobra.ExactArgs(3),
		RunE: func(command *cobra.Command, args []string) error {
			ctx, stop := untilSignal(command)
			defer stop()
			e, jobs, err := openTask(args[0], args[1], args[2])
			if err != nil {
				return err
			}
			worker, err := selfCommand(benchWorkerName)
			if err != nil {
				return err
			}
			return batch.Pool{Worker: worker, Parallel: 1, Stored: func(_ experiment.Job, run *experiment.Run) {
				if run.Failure != nil {
					note(command.OutOrStdout(), "failed: %s", printable(describeFailure(run)))
				} else {
					note(command.OutOrStdout(), "%s: %s", printable(run.String()), run.Variant.Format(run.Objective))
				}
			}}.Run(ctx, e, jobs)
		},
	}
}

// openTask reads the stored runs only if Slurm has restarted the task. A thousand tasks that each read them
// all would be hard on a shared file system.
func openTask(dir, array, index string) (*experiment.Experiment, []experiment.Job, error) {
	k, err := strconv.Atoi(index)
	if err != nil {
		return nil, nil, err
	}
	jobs, err := slurm.ReadTask(dir, array, k)
	if err != nil {
		return nil, nil, err
	}
	if !slurm.Restarted() {
		e, err := experiment.Open(dir)
		return e, jobs, err
	}
	e, err := experiment.Load(dir)
	if err != nil {
		return nil, nil, err
	}
	missing, err := e.Missing(e.Requests, true)
	open := make(map[experiment.Job]bool, len(missing))
	for _, job := range missing {
		open[job] = true
	}
	return e, slices.DeleteFunc(jobs, func(job experiment.Job) bool { return !open[job] }), err
}
