package slurm

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopgap/shopgap/internal/study/experiment"
)

func TestPackKeepsEveryJob(t *testing.T) {
	for _, c := range []struct {
		jobs           int
		limit          time.Duration
		perTask, tasks int
	}{
		{10, time.Second, 0, 1}, {600, time.Second, 0, 10}, {10, time.Second, 3, 4}, {3, 5 * time.Hour, 0, 3},
		{18000, 30 * time.Second, 0, 1000}, {18000, 30 * time.Minute, 0, 9000},
	} {
		jobs := make([]experiment.Job, c.jobs)
		for k := range jobs {
			jobs[k] = experiment.Job{Seed: uint64(k), TimeLimit: c.limit}
		}
		if tasks := pack(jobs, c.perTask, 1001); len(tasks) != c.tasks || !slices.Equal(slices.Concat(tasks...), jobs) {
			t.Errorf("%+v gives %d tasks, or other jobs", c, len(tasks))
		}
	}
}

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 1001\nMaxJobCount = 10":                                        1001,
		"MaxArraySize            = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500": 500,
		"MaxArraySize            = 0":                                                             0,
		"":                                                                                        0,
	} {
		if got, err := arrayLimit(config); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %d and %v, want %d", config, got, err, want)
		}
	}
}

func TestChosenClusters(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "usual")
	for options, want := range map[string]string{
		"--mem=4G -JMine": "usual", "--hold --clusters=a,b": "a,b", "--qos long --clusters a": "a", "-M a": "a", "-N 1 -Ma": "a", "--cluster=a": "a",
	} {
		if got := chosenClusters(strings.Fields(options)); got != want {
			t.Errorf("%s gives %q, want %q", options, got, want)
		}
	}
}
