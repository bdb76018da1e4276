package slurm

import (
	"context"
	"time"
)

// Search is an array whose tasks all work on one search.
type Search struct {
	// Dir is its checkpoint, and Command one task, which gets its index as a further argument.
	Dir            string
	Command        []string
	Tasks, Threads int
	// TimeLimit is that of each task. Options go to sbatch, and override the job's name, time and processors.
	TimeLimit time.Duration
	Options   []string
}

// Submit returns the array's job ID.
func (s Search) Submit(ctx context.Context) (string, error) {
	// A task needs time to start, and to save its checkpoint.
	const margin = 5 * time.Minute
	dir, name, err := newArray(s.Dir)
	if err != nil {
		return "", err
	}
	return request{s.Command, s.Tasks, 0, s.Threads, s.TimeLimit + margin, s.Options}.send(ctx, arrayPath(dir, name))
}

// Cancel ends the tasks of the queue.
func Cancel(ctx context.Context, queue []Queued) error {
	cancelled := map[string]bool{}
	for _, task := range queue {
		args := []string{task.Job}
		if task.cluster != "" {
			args = append(args, "--clusters="+task.cluster)
		}
		if !cancelled[task.Job] {
			cancelled[task.Job] = true
			if _, err := call(ctx, "scancel", args...); err != nil {
				return err
			}
		}
	}
	return nil
}
