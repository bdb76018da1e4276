package cli

import (
	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/slurm"
)

const (
	statusFormat   = "shopgap-status/1"
	forecastFormat = "shopgap-forecast/1"
)

// snapshot is a folder and its Slurm tasks at one moment.
type snapshot struct {
	e       *experiment.Experiment
	queue   []slurm.Queued
	missing []experiment.Job
}

func takeSnapshot(command *cobra.Command, dir string, needQueue bool) (s *snapshot, err error) {
	s = &snapshot{}
	if s.queue, err = readQueue(command, dir, needQueue); err != nil {
		return nil, err
	}
	if s.e, err = experiment.Load(dir); err != nil {
		return nil, err
	}
	s.missing, err = s.e.Missing(s.e.Requests, false)
	return s, err
}

// tasks counts Slurm's tasks by their state.
func (s *snapshot) tasks() map[string]int {
	states := map[string]int{}
	for _, task := range s.queue {
		states[task.State]++
	}
	return states
}

type forecastJSON struct {
	Format  string  `json:"format"`
	Runs    int     `json:"runs"`
	Bounds  int     `json:"bounds"`
	Seconds float64 `json:"seconds"`
}

type runCounts struct {
	Done    int `json:"done"`
	Failed  int `json:"failed"`
	Missing int `json:"missing"`
}

type methodStatus struct {
	Method string `json:"method"`
	runCounts
	MeanGap        float64       `json:"mean_gap"`
	MeanCPUSeconds float64       `json:"mean_cpu_seconds"`
	Solver         *solverStatus `json:"solver,omitzero"`
}

type benchStatus struct {
	Format string `json:"format"`
	runCounts
	// Queued is the part of Missing that Slurm has.
	Queued        int            `json:"queued"`
	Variants      int            `json:"variants"`
	Proved        int            `json:"proved"`
	MissingBounds int            `json:"missing_bounds"`
	Methods       []methodStatus `json:"methods"`
	Tasks         map[string]int `json:"tasks"`
	Failures      []string       `json:"failures"`
	Faults        []string       `json:"faults"`
}

func (s *snapshot) status() benchStatus {
	e := s.e
	status := benchStatus{Format: statusFormat, Variants: len(e.Variants), Methods: make([]methodStatus, len(e.Methods)), Tasks: s.tasks(), Faults: e.Faults()}
	rows := map[*experiment.Method]*methodStatus{}
	for k, method := range e.Methods {
		status.Methods[k].Method, rows[method] = method.Label, &status.Methods[k]
	}
	for k := range e.Runs {
		run := &e.Runs[k]
		row := rows[run.Method]
		if run.Failure != nil {
			row.Failed++
			status.Failed++
			status.Failures = append(status.Failures, describeFailure(run))
			continue
		}
		row.Done, status.Done = row.Done+1, status.Done+1
		row.Solver = row.Solver.with(run.MILP)
		row.MeanGap += (run.Gap() - row.MeanGap) / float64(row.Done)
		row.MeanCPUSeconds += (run.CPUSeconds - row.MeanCPUSeconds) / float64(row.Done)
	}
	queued := slurm.Jobs(s.queue)
	for _, job := range s.missing {
		if job.Method == experiment.BoundSearch {
			status.MissingBounds++
			continue
		}
		status.Methods[job.Method].Missing++
		status.Missing++
		if queued[job] {
			status.Queued++
		}
	}
	for _, v := range e.Variants {
		if v.Proved() {
			status.Proved++
		}
		if v.Search != nil && v.Search.Failure != nil {
			status.Failures = append(status.Failures, describeFailure(v.Search))
		}
	}
	return status
}
