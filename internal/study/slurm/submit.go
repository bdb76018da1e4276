package slurm

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	jsonv1 "github.com/go-json-experiment/json/v1"
	"github.com/kballard/go-shellquote"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

// Submitter sends arrays of one experiment.
type Submitter struct {
	Dir string
	// Command does one task. It gets the folder, the array's name and the task's index as further arguments.
	Command  []string
	Settings experiment.Settings
	// PerTask is the number of jobs in a task. With 0, their time limits decide.
	PerTask int
	// AtOnce limits the running tasks of each array; 0 is no limit.
	AtOnce int
	// Options go to sbatch. They override the job's name, time and processors.
	Options []string
}

// Array is what was submitted under one job ID.
type Array struct {
	ID    string
	Tasks []Task
}

// ErrFull says that the site's limit on submitted jobs, in which each task counts, leaves no room for now.
var ErrFull = errors.New("the cluster takes no more of your jobs for now")

// submitLimit matches the reasons that sbatch gives for MaxSubmitJobs and its kin, in an association or a QOS.
var submitLimit = regexp.MustCompile(`\b\w*(Max|Grp)Submit\w+`)

// Submit sends the first of the jobs, or all, as one array of at most size tasks. While the site refuses that many
// it tries half as many, which are longer unless PerTask is set.
func (s Submitter) Submit(ctx context.Context, jobs []experiment.Job, size int) (Array, error) {
	for {
		tasks := pack(jobs, s.PerTask, size)
		tasks = tasks[:min(size, len(tasks))]
		id, err := s.submit(ctx, tasks)
		if !errors.Is(err, ErrFull) || len(tasks) == 1 {
			return Array{id, tasks}, err
		}
		size = len(tasks) / 2
	}
}

// submit returns the array's job ID.
func (s Submitter) submit(ctx context.Context, tasks []Task) (string, error) {
	dir, name, err := newArray(s.Dir)
	if err != nil {
		return "", err
	}
	content, err := json.Marshal(arrayFile{arrayFormat, tasks}, jsonv1.FormatDurationAsNano(true))
	if err != nil {
		return "", err
	}
	if err := experiment.WriteFile(arrayPath(dir, name)+".json", content); err != nil {
		return "", err
	}
	r := request{slices.Concat(s.Command, []string{dir, name}), len(tasks), s.AtOnce, s.Settings.Threads, 0, s.Options}
	for _, task := range tasks {
		r.wallTime = max(r.wallTime, task.wallTime(s.Settings))
	}
	return r.send(ctx, arrayPath(dir, name))
}

// newArray returns the absolute path of a folder, and a name for its next array.
func newArray(relative string) (dir, name string, err error) {
	if dir, err = filepath.Abs(relative); err == nil && strings.Contains(dir, `\`) {
		err = search.Usagef("the path %s has a backslash, with which Slurm cannot give each task its own output file", dir)
	}
	return dir, time.Now().UTC().Format("20060102-150405-") + rand.Text()[:10], err
}

// request is an array of tasks that each run the command, with their index as a further argument.
type request struct {
	command                []string
	tasks, atOnce, threads int
	wallTime               time.Duration
	options                []string
}

// send writes the array's script beside path, and returns its job ID.
func (r request) send(ctx context.Context, path string) (string, error) {
	script := fmt.Sprintf("#!/bin/sh\nexec %s \"$SLURM_ARRAY_TASK_ID\"\n", shellquote.Join(r.command...))
	if err := experiment.WriteFile(path+".sh", []byte(script)); err != nil {
		return "", err
	}
	if err := os.Mkdir(path, 0o777); err != nil {
		return "", err
	}
	answer, err := call(ctx, "sbatch", r.arguments(path)...)
	if err != nil && submitLimit.MatchString(err.Error()) {
		// After another failure, such as a timeout, the array may be in the queue all the same.
		for _, suffix := range []string{".sh", ".json", ""} {
			_ = os.Remove(path + suffix) // what stays is only litter
		}
		return "", fmt.Errorf("%w (%s)", ErrFull, submitLimit.FindString(err.Error()))
	}
	if err != nil {
		return "", err
	}
	// A site's wrapper may print lines of its own first.
	answer = strings.TrimSpace(answer)
	answer = answer[strings.LastIndex(answer, "\n")+1:]
	id, _, _ := strings.Cut(answer, ";")
	return id, experiment.WriteFile(path+".job", []byte(answer+"\n"))
}

// arguments puts the user's options after those that they may override, and before those on which the tasks rely.
func (r request) arguments(path string) []string {
	indices := fmt.Sprintf("--array=0-%d", r.tasks-1)
	if r.atOnce > 0 {
		indices += fmt.Sprintf("%%%d", r.atOnce)
	}
	defaults := []string{
		"--job-name=shopgap", "--ntasks=1", fmt.Sprintf("--cpus-per-task=%d", r.threads), fmt.Sprintf("--time=%.0f", math.Ceil(r.wallTime.Minutes())),
		"--output=" + strings.ReplaceAll(path, "%", "%%") + "/%a.out", "--open-mode=append",
	}
	return slices.Concat(defaults, r.options, []string{"--parsable", indices, path + ".sh"})
}
