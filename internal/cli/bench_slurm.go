package cli

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/study/batch"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/slurm"
)

// readQueue returns the folder's Slurm tasks. If Slurm cannot be asked, that is an error only when needed is set, since the
// folder may have been copied from the cluster.
func readQueue(command *cobra.Command, dir string, needed bool) ([]slurm.Queued, error) {
	queue, err := slurm.Queue(command.Context(), dir)
	if err == nil || needed {
		return queue, err
	}
	if !errors.Is(err, exec.ErrNotFound) {
		warn(command, "Slurm's tasks are not counted: "+err.Error())
	}
	return nil, nil
}

func (f *benchFlags) submit(command *cobra.Command, e *experiment.Experiment, jobs []experiment.Job) error {
	if len(jobs) == 0 {
		return nil
	}
	limit, err := slurm.ArrayLimit(command.Context(), f.slurm.sbatchOptions())
	if errors.Is(err, exec.ErrNotFound) {
		return needsSlurm(err)
	}
	if size := f.arraySize; size > 0 && (err != nil || size < limit) {
		limit = size
	} else if err != nil {
		return err
	}
	task, err := selfCommand(benchTaskName)
	if err != nil {
		return err
	}
	submitter := slurm.Submitter{
		Dir: e.Dir, Command: task, Settings: e.Settings, PerTask: f.perTask, AtOnce: f.parallel, Options: f.slurm.sbatchOptions(),
	}
	return f.submitAll(command, submitter, jobs, limit)
}

// submitAll sends arrays of up to size tasks. When the site takes no more, it goes on only under --wait, as room comes free.
func (f *benchFlags) submitAll(command *cobra.Command, submitter slurm.Submitter, jobs []experiment.Job, size int) error {
	ctx, stop := untilSignal(command)
	defer stop()
	began, told := time.Now(), false
	for len(jobs) > 0 {
		array, err := submitter.Submit(ctx, jobs, size)
		switch {
		case err == nil:
			sent := slices.Concat(array.Tasks...)
			jobs = jobs[len(sent):]
			note(command.ErrOrStderr(), "submitted job %s: %s, with %s", printable(array.ID), plural(len(array.Tasks), "task"), describeJobs(sent))
			continue
		case !errors.Is(err, slurm.ErrFull):
			return fmt.Errorf("%w\nThe same command submits what is not in the queue yet", err)
		}
		queue, _ := readQueue(command, f.dir, false) // it has warned of a failure
		if stuck := stuckError(queue); stuck != nil {
			return stuck
		}
		if !f.wait {
			return fmt.Errorf("%w, with %s left. The same command submits more later; with --wait it does so as room comes free", err, describeJobs(jobs))
		}
		if !told {
			told = true
			note(command.ErrOrStderr(), "%v; waiting for room for %s", err, describeJobs(jobs))
		}
		if !pause(ctx, began) {
			return errors.New("interrupted; Slurm's tasks go on, and the same command submits the rest")
		}
	}
	return nil
}

// await returns when Slurm has no more of the folder's tasks. It fails if runs of the requests are still missing then. Nil
// stands for all of the folder's requests.
func (f *benchFlags) await(command *cobra.Command, requests []experiment.Request) error {
	s, err := takeSnapshot(command, f.dir, true)
	if err == nil && len(s.queue) > 0 {
		s, err = f.poll(command, s)
	}
	if err != nil {
		return err
	}
	if err := f.summarise(command, s); err != nil {
		return err
	}
	missing := s.missing
	if requests != nil {
		missing, err = s.e.Missing(requests, false)
	}
	if len(missing) > 0 {
		return fmt.Errorf("no Slurm task is left for %s; the tasks' output is in %s, and the same bench command submits what is missing",
			describeJobs(missing), slurm.Folder(f.dir))
	}
	return err
}

// poll waits until the queue is empty. It prints each new reason why tasks are pending, and tolerates a few failures of
// Slurm's controller.
func (f *benchFlags) poll(command *cobra.Command, s *snapshot) (*snapshot, error) {
	const mostFailures = 5
	ctx, stop := untilSignal(command)
	defer stop()
	secondsLeft := func() float64 { return batch.NewEstimate(s.missing).Left(s.tasks()["running"]) }
	began, total := time.Now(), len(s.missing)
	bar := f.startProgress(total, secondsLeft())
	defer bar.stop()
	told := map[string]bool{"": true}
	for failures := 0; len(s.queue) > 0; {
		if err := stuckError(s.queue); err != nil {
			return nil, err
		}
		if reasons := pendingReasons(s.queue); !told[reasons] {
			told[reasons] = true
			bar.tell("slurm: " + s.describeQueue(s.status()))
		}
		if !pause(ctx, began) {
			return nil, errors.New("interrupted; Slurm's tasks go on")
		}
		next, err := takeSnapshot(command, f.dir, true)
		if err == nil {
			s, failures = next, 0
			bar.update(max(0, total-len(s.missing)), secondsLeft())
			continue
		}
		failures++
		if failures == mostFailures {
			return nil, err
		}
	}
	return s, nil
}
