package experiment

import (
	"fmt"
	"time"

	"github.com/shopgap/shopgap/internal/search"
)

// Job is a run that is still to be done.
type Job struct {
	Variant int    `json:"variant"`
	Method  int    `json:"method"`
	Seed    uint64 `json:"seed"`
	// TimeLimit is zero for a search that takes only the quick bounds.
	TimeLimit time.Duration `json:"nanoseconds"`
}

// BoundSearch stands in Job.Method for the search for the variant's bound.
const BoundSearch = -1

// budgets returns each variant's time for a run and for its bound.
func (e *Experiment) budgets() (runs, bounds []time.Duration, err error) {
	runs, bounds = make([]time.Duration, len(e.Variants)), make([]time.Duration, len(e.Variants))
	for k, v := range e.Variants {
		if runs[k], err = Budget(e.Settings.TimeLimit).For(v); err != nil {
			return nil, nil, search.Usagef("--time-limit %w", err)
		}
		if bounds[k], err = Budget(e.Settings.BoundTime).For(v); err != nil {
			return nil, nil, search.Usagef("--bound-time %w", err)
		}
	}
	return runs, bounds, nil
}

// Missing returns the jobs that the requests still need, each once. The bounds come first, and then
// seed after seed, so that an unfinished experiment is as balanced as it can be. A failed run is
// missing only if retry is set.
func (e *Experiment) Missing(requests []Request, retry bool) ([]Job, error) {
	limits, boundLimits, err := e.budgets()
	if err != nil {
		return nil, err
	}
	var jobs []Job
	for k, v := range e.Variants {
		s := v.Search
		// The search is spent once it has had its time. It is repeated for a proof only if it was not asked for one.
		spent := s != nil && s.TimeLimit >= boundLimits[k].Seconds() && (s.Failure == nil || !retry)
		lacksProof := e.Settings.Certificates && !v.IsCertified() && (!spent || !s.Certifying && s.Failure == nil)
		if !spent && !v.Proved() || lacksProof {
			jobs = append(jobs, Job{k, BoundSearch, 1, boundLimits[k]})
		}
	}
	type key struct {
		variant *Variant
		method  *Method
		seed    uint64
	}
	covered := make(map[key]bool, len(e.Runs))
	for k := range e.Runs {
		run := &e.Runs[k]
		covered[key{run.Variant, run.Method, run.Seed}] = run.Failure == nil || !retry
	}
	for _, request := range requests {
		for s := range request.Seeds {
			seed := request.FirstSeed + uint64(s)
			for _, v := range request.Variants {
				for _, m := range request.Methods {
					if k := (key{e.Variants[v], e.Methods[m], seed}); !covered[k] {
						jobs, covered[k] = append(jobs, Job{v, m, seed, limits[v]}), true
					}
				}
			}
		}
	}
	return jobs, nil
}

// Begin returns the run that job stands for, without its outcome.
func (e *Experiment) Begin(job Job) (Run, error) {
	if job.Variant < 0 || job.Variant >= len(e.Variants) || job.Method < BoundSearch || job.Method >= len(e.Methods) {
		return Run{}, fmt.Errorf("%s has no variant %d or no method %d", e.Dir, job.Variant, job.Method)
	}
	run := Run{Variant: e.Variants[job.Variant], Seed: job.Seed, TimeLimit: job.TimeLimit.Seconds()}
	if job.Method != BoundSearch {
		run.Method = e.Methods[job.Method]
	}
	return run, nil
}
