package slurm

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/study/experiment"
)

// Queued is a task that Slurm has not finished with.
type Queued struct {
	// Job is the ID of its array.
	Job string
	// State is Slurm's, in lower case. Reason says why a pending task waits.
	State, Reason string
	// Task is nil unless it is of an experiment.
	Task Task

	array, cluster string
	index          int
}

// Stuck reports whether a task asks for more than its partition, account or QOS allows any one job. Slurm takes such
// a task, and then never starts it. The reasons are those of the manual of squeue.
func (q Queued) Stuck() bool { return q.State == "pending" && lastingReason.MatchString(q.Reason) }

var lastingReason = regexp.MustCompile(`^(Partition(TimeLimit|NodeLimit|Config)|(Assoc|QOS)Max\w+PerJob(Limit)?|QOSMin\w+|` +
	`BadConstraints|DependencyNeverSatisfied|Invalid(Account|QOS)|(Account|QOS)NotAllowed)$`)

// Jobs returns the set of the tasks' jobs.
func Jobs(queue []Queued) map[experiment.Job]bool {
	jobs := map[experiment.Job]bool{}
	for _, queued := range queue {
		for _, job := range queued.Task {
			jobs[job] = true
		}
	}
	return jobs
}

// Queue is List for an experiment, with the jobs of each task.
func Queue(ctx context.Context, dir string) ([]Queued, error) {
	listed, err := List(ctx, dir)
	arrays := map[string][]Task{}
	var queue []Queued
	for _, q := range listed {
		if arrays[q.array] == nil {
			if arrays[q.array], err = readArray(dir, q.array); err != nil {
				return nil, err
			}
		}
		if q.index < len(arrays[q.array]) {
			q.Task = arrays[q.array][q.index]
			queue = append(queue, q)
		}
	}
	return queue, err
}

// List returns the tasks of the folder that Slurm still has. It knows them by the name of their script, which,
// unlike a job ID, means nothing else on another cluster or in a later year. It calls Slurm only if the folder
// was ever submitted.
func List(ctx context.Context, dir string) ([]Queued, error) {
	arrays, clusters, err := submitted(dir)
	if err != nil {
		return nil, err
	}
	var queue []Queued
	for _, cluster := range clusters {
		// --me came only with Slurm 20.02. --clusters needs the accounting daemon, and so did the submission that named one.
		args := []string{"--user=" + strconv.Itoa(os.Getuid()), "--all", "--array", "--noheader", "--format=%F|%K|%T|%r|%o"}
		if cluster != "" {
			args = append(args, "--clusters="+cluster)
		}
		listing, err := call(ctx, "squeue", args...)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(listing) {
			fields := strings.SplitN(strings.TrimSpace(line), "|", 5)
			name := strings.TrimSuffix(filepath.Base(fields[len(fields)-1]), ".sh")
			if !slices.Contains(arrays, name) || len(fields) < 5 {
				continue
			}
			if index, err := strconv.Atoi(fields[1]); err == nil && index >= 0 {
				queue = append(queue, Queued{Job: fields[0], State: strings.ToLower(fields[2]), Reason: fields[3], array: name, cluster: cluster, index: index})
			}
		}
	}
	return queue, nil
}

// submitted returns the names of the folder's arrays, and the clusters that they went to. The
// default cluster's name is empty.
func submitted(dir string) (arrays, clusters []string, err error) {
	files, err := os.ReadDir(Folder(dir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, err
	}
	for _, file := range files {
		if name, isScript := strings.CutSuffix(file.Name(), ".sh"); isScript {
			answer, _ := os.ReadFile(arrayPath(dir, name) + ".job") // it is missing after a kill just behind sbatch
			_, cluster, _ := strings.Cut(strings.TrimSpace(string(answer)), ";")
			arrays, clusters = append(arrays, name), append(clusters, cluster)
		}
	}
	slices.Sort(clusters)
	return arrays, slices.Compact(clusters), nil
}
