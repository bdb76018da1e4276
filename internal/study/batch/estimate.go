package batch

import "github.com/shopgap/shopgap/internal/study/experiment"

// Estimate predicts the time that jobs still need. It expects each method to go on using the same share of its
// time limit as so far, since some use all of it and others none.
type Estimate map[int]*tally

// tally holds one method's seconds: the limits of its open and its finished jobs, and what those took.
type tally struct{ open, finished, took float64 }

// NewEstimate starts with every job taking its whole time limit.
func NewEstimate(jobs []experiment.Job) Estimate {
	e := Estimate{}
	for _, job := range jobs {
		if e[job.Method] == nil {
			e[job.Method] = &tally{}
		}
		e[job.Method].open += job.TimeLimit.Seconds()
	}
	return e
}

// Finish takes a job off the list.
func (e Estimate) Finish(job experiment.Job, seconds float64) {
	t, limit := e[job.Method], job.TimeLimit.Seconds()
	t.open, t.finished, t.took = t.open-limit, t.finished+limit, t.took+seconds
}

// Left returns the seconds until the end, with so many runs at once.
func (e Estimate) Left(parallel int) float64 {
	var seconds float64
	for _, t := range e {
		share := 1.0
		if t.finished > 0 {
			share = t.took / t.finished
		}
		seconds += t.open * share
	}
	return max(0, seconds) / float64(max(1, parallel))
}
