package batch

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"runtime"
	"time"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// order asks a worker for one run.
type order struct {
	Dir       string
	Settings  experiment.Settings
	Run       experiment.Run
	TimeLimit time.Duration
}

type answer struct {
	Run experiment.Run
	// Signalled is set if a signal may have ended the run.
	Signalled bool
	// Error is trouble that is not the method's fault, such as a full disk.
	Error string
}

// Serve is the worker's side. It answers orders until in is closed, even in the middle of a run, so that a
// worker never outlives its parent; the process must then exit. solverWorker is as for hybrid.Options.Worker.
func Serve(ctx context.Context, in io.Reader, out io.Writer, solverWorker []string) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	orders := make(chan order, 1)
	go func() {
		defer close(orders)
		defer cancel()
		for decoder := gob.NewDecoder(in); ; {
			var o order
			if decoder.Decode(&o) != nil {
				return
			}
			orders <- o
		}
	}()
	ended := make(chan error, 1)
	go func() { ended <- (&server{solverWorker: solverWorker}).serve(ctx, orders, gob.NewEncoder(out)) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-ended:
		return err
	case <-time.After(cleanUp):
		return errors.New("the run did not stop")
	}
}

// server keeps the last instance, which the next run often shares.
type server struct {
	solverWorker []string
	path         string
	inst         *shop.Instance
	bounds       []search.Bound
}

func (s *server) serve(ctx context.Context, orders <-chan order, encoder *gob.Encoder) error {
	for o := range orders {
		a, err := s.answer(ctx, o)
		if err != nil {
			a.Error = err.Error()
		}
		if ctx.Err() != nil {
			return errors.New("the parent has gone")
		}
		if err := encoder.Encode(a); err != nil {
			return err
		}
	}
	return nil
}

func (s *server) answer(ctx context.Context, o order) (answer, error) {
	e := experiment.Experiment{Dir: o.Dir}
	if path := e.InstancePath(o.Run.Variant); path != s.path {
		inst, err := e.Instance(o.Run.Variant)
		if err != nil {
			return answer{}, err
		}
		s.path, s.inst, s.bounds = path, inst, nil
	}
	if method := o.Run.Method; method != nil && method.Command != "" {
		return s.runOutside(ctx, o)
	}
	return s.runBuiltIn(ctx, o)
}

func (s *server) runBuiltIn(ctx context.Context, o order) (answer, error) {
	run := o.Run
	options := searchOptions(run.Method)
	if run.Method == nil && o.TimeLimit == 0 {
		options = quickOptions(s.inst)
	} else if run.Method != nil {
		options.Iterations, ctx = o.Settings.Iterations, search.WithKnown(ctx, s.inst, s.quickBounds(ctx, o.TimeLimit))
	}
	watched, limit, saved, err := s.resume(ctx, o)
	if err != nil {
		return answer{}, err
	}
	options.TimeLimit, options.Threads, options.Seed, options.Worker = limit, o.Settings.Threads, run.Seed, s.solverWorker
	runtime.GC() // the garbage of the last run is not this one's to collect
	began, cpu := time.Now(), cpuTime()
	var result *shop.Result
	var evidence *hybrid.Evidence
	run.Certifying = o.Settings.Certificates
	if run.Certifying {
		result, evidence, err = hybrid.SolveWithEvidence(watched, s.inst, options)
	} else {
		result, err = hybrid.Solve(watched, s.inst, options)
	}
	run.Seconds, run.CPUSeconds = seconds(time.Since(began)), seconds(cpuTime()-cpu)
	if evidence != nil {
		if err = s.keepProof(ctx, o, result, evidence); err != nil && !errors.Is(err, search.ErrFault) {
			saved.close(false)
			return answer{}, fmt.Errorf("storing a proof: %w", err)
		}
	}
	run.Seconds += seconds(saved.close(ctx.Err() == nil))
	if err != nil {
		run.Failure = &experiment.Failure{Kind: failureKind(err), Message: err.Error()}
	} else {
		run.Objective, run.Solution, run.Curve = result.Objective, experiment.NewSolution(s.inst, result.Schedule), experiment.NewCurve(result.Improvements)
		run.Bound, run.Warnings = experiment.Bound{Value: result.LowerBound, By: result.ProvedBy, Basis: result.Basis}, result.Warnings
		if result.MILP != nil {
			run.Solver = result.MILP.Solver + " " + result.MILP.Version
			run.MILP = experiment.NewSolverFigures(result.MILP)
		}
	}
	// A solver's process that dies leaves an error or a warning.
	return answer{Run: run, Signalled: len(run.Warnings) > 0 || err != nil && run.Failure.Kind != unsupported}, nil
}

// quickBounds computes the instance's quick bounds once, before a method's clock starts, within the given limit.
func (s *server) quickBounds(ctx context.Context, limit time.Duration) []search.Bound {
	if s.bounds == nil {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		s.bounds = bounds.All(ctx, s.inst)
	}
	return s.bounds
}

// searchOptions returns the options that a method stands for. Those of the search for a bound are the defaults.
func searchOptions(m *experiment.Method) hybrid.Options {
	if m == nil {
		return hybrid.Options{}
	}
	return hybrid.Options{Method: m.Name, Params: m.Params, Solver: m.Solver, Model: m.Model, Cold: m.Cold}
}

// quickOptions gives the quick bounds and one schedule, with no search.
func quickOptions(inst *shop.Instance) hybrid.Options {
	if inst.Shop == shop.FlowShop && !inst.HasChoice() {
		return hybrid.Options{Method: "neh"}
	}
	return hybrid.Options{Method: "dispatch"}
}

const unsupported = "unsupported"

func failureKind(err error) string {
	if errors.Is(err, search.ErrFault) {
		return experiment.Contradiction
	}
	if _, usage := errors.AsType[search.UsageError](err); usage {
		return unsupported
	}
	return "error"
}

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }
