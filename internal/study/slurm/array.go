package slurm

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/go-json-experiment/json"
	jsonv1 "github.com/go-json-experiment/json/v1"

	"github.com/shopgap/shopgap/internal/study/experiment"
)

const (
	arrayFormat = "shopgap-array/1"

	// A task is long enough to be worth the scheduler's while, and short enough to fit a gap in its plan.
	shortestTask = time.Minute
	longestTask  = time.Hour
)

// Task is the jobs that one task of an array does, one after the other.
type Task []experiment.Job

// arrayFile is the content of NAME.json.
type arrayFile struct {
	Format string `json:"format"`
	Tasks  []Task `json:"tasks"`
}

// pack deals the jobs out to tasks of perTask jobs. If that is 0 it goes by their time limits, and fills no more
// than one array of arrayLimit tasks unless each would take over an hour.
func pack(jobs []experiment.Job, perTask, arrayLimit int) []Task {
	var total float64
	for _, job := range jobs {
		total += job.TimeLimit.Seconds()
	}
	target := min(max(total/float64(arrayLimit), shortestTask.Seconds()), longestTask.Seconds())
	var tasks []Task
	full, seconds := true, 0.0
	for _, job := range jobs {
		if full {
			tasks, seconds = append(tasks, nil), 0
		}
		task := &tasks[len(tasks)-1]
		*task, seconds = append(*task, job), seconds+job.TimeLimit.Seconds()
		full = len(*task) == perTask || perTask == 0 && seconds >= target
	}
	return tasks
}

// wallTime is what a task asks Slurm for. It leaves room for each run to start, to overrun and to be stored.
// Few runs write a proof, and few proofs take all the time that they may.
func (t Task) wallTime(settings experiment.Settings) time.Duration {
	total, longest := 5*time.Minute, time.Duration(0)
	for _, job := range t {
		total += job.TimeLimit + job.TimeLimit/4 + settings.ProofTime(job.TimeLimit)/8 + settings.GraceTime() + time.Second
		longest = max(longest, job.TimeLimit)
	}
	return total + settings.ProofTime(longest)
}

// Folder returns where the experiment in dir keeps its arrays and their output.
func Folder(dir string) string { return filepath.Join(dir, "slurm") }

func arrayPath(dir, name string) string { return filepath.Join(Folder(dir), name) }

func readArray(dir, name string) ([]Task, error) {
	path := arrayPath(dir, name) + ".json"
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var file arrayFile
	if err := json.Unmarshal(data, &file, jsonv1.FormatDurationAsNano(true)); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if file.Format != arrayFormat {
		return nil, fmt.Errorf("%s: the format is %q, and this shopgap reads %q", path, file.Format, arrayFormat)
	}
	return file.Tasks, nil
}

// ReadTask returns one task of a submitted array.
func ReadTask(dir, name string, index int) (Task, error) {
	tasks, err := readArray(dir, name)
	if err != nil {
		return nil, err
	}
	if index < 0 || index >= len(tasks) {
		return nil, fmt.Errorf("the array %s has no task %d", name, index)
	}
	return tasks[index], nil
}
