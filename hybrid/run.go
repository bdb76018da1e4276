package hybrid

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/shopgap/shopgap/internal/flowshop/branch"
	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

const (
	// The first schedule may take a part in so many of the time, if a search follows.
	openingPart = 5
	// Before a MILP solver, a heuristic runs for so many iterations, or a tenth of the time.
	warmUpIterations = 200
	warmUpPart       = 10
	// solverGrace is how long a MILP solver may go on once a native bound has closed the
	// gap. Whoever asks for a MILP wants the solver's own figures too.
	solverGrace = time.Second
	// Up to this pathweight.Work, the certified bound takes only hundredths of a second. It is
	// then completed even if the gap has closed, and so is the same as that of Bound.
	quickCertificate = 10_000
)

// run is a plan at work on a board.
type run struct {
	*plan
	board *search.Board
	began time.Time
	// limited ends at the time limit, and running also when the gap is closed.
	limited, running context.Context
	cancel           context.CancelFunc
	// weights raises the Lagrangian bounds, and certified is its part that has a proof. Unless the
	// plan certifies, they have nothing to do.
	weights, certified search.Engine
	// watch is nil unless the run is a long one.
	watch search.Watch
}

// begin checks the request, and puts the start schedule and the quick bounds on a new board.
func begin(ctx context.Context, inst *shop.Instance, options Options, prove bool) (*run, error) {
	r := &run{began: time.Now(), weights: search.NewScheduler(), certified: search.NewScheduler(), watch: search.WatchOf(ctx)}
	if err := inst.Validate(); err != nil {
		return nil, search.UsageError{Err: err}
	}
	var err error
	if r.plan, err = newPlan(inst, options); err != nil {
		return nil, err
	}
	start, err := options.start(inst)
	if err != nil {
		return nil, err
	}
	r.limited, r.cancel = context.WithDeadline(ctx, r.began.Add(r.record.TimeLimit))
	r.board, r.running = search.NewBoard(r.limited, inst, options.Progress)
	if start != nil {
		r.board.Offer(start, "start")
	}
	r.settings.Prove = prove
	if r.watch != nil {
		r.watch.Begin(r.board, &r.settings)
	}
	quick := search.KnownBounds(ctx, inst)
	if quick == nil {
		quick = bounds.All(r.running, inst)
	}
	for _, bound := range quick {
		r.board.Raise(bound)
	}
	if r.certifies {
		r.weights, r.certified = pathweight.NewEngines(r.board, r.settings)
	}
	return r, nil
}

// end returns the result, unless the run failed or its engines made a fault.
func (r *run) end(failure error) (*shop.Result, error) {
	r.cancel()
	if r.watch != nil && failure == nil {
		r.watch.End(r.board)
	}
	result, fault := r.board.Close()
	if err := errors.Join(failure, fault); err != nil {
		return nil, err
	}
	result.Settings, result.Elapsed = r.record, time.Since(r.began)
	return result, nil
}

// search carries out the plan.
func (r *run) search() error {
	if r.milp == nil {
		err := r.searchNatively(r.running, r.settings)
		if err == nil && pathweight.Work(r.board.Instance) <= quickCertificate && r.board.Certified() < r.board.Upper() {
			r.certified.Run(r.limited, search.WholeTime(r.limited))
		}
		return err
	}
	// A missing solver is an error even if the instance turns out not to need it.
	solver, err := r.milp.New(r.board, r.settings)
	if err != nil {
		return err
	}
	warmUp, endWarmUp := context.WithTimeout(r.running, r.record.TimeLimit/warmUpPart)
	defer endWarmUp()
	settings := r.settings
	settings.Iterations = cmp.Or(settings.Iterations, warmUpIterations)
	if err := r.searchNatively(warmUp, settings); err != nil {
		return err
	}
	if r.milp.Name != milpName {
		r.driveUnpaused(r.running, solver)
		return nil
	}
	if r.settings.Cold {
		// The experiment is what the solver does alone, so it goes on though the gap has closed.
		r.driveUnpaused(r.limited, solver)
		return nil
	}
	ctx, cancel := context.WithCancel(r.limited)
	defer cancel()
	defer context.AfterFunc(r.running, func() { time.AfterFunc(solverGrace, cancel) })()
	r.driveUnpaused(ctx, solver)
	return nil
}

// searchNatively makes a first schedule even if no time is left, since there must be one. Then
// the engines take turns until ctx ends.
func (r *run) searchNatively(ctx context.Context, settings search.Settings) error {
	opening, err := r.opening.New(r.board, r.settings)
	if err != nil {
		return err
	}
	first := search.WholeTime(r.running).Within(0)
	if len(r.searches) > 0 || r.milp != nil {
		first.Share /= openingPart
	}
	if opening.Run(r.running, first) != search.Done {
		// The method is a whole search of its own. If it takes long, it pauses once for the certified bound.
		if !r.certifies || r.drive(ctx, opening, r.record.TimeLimit/2) != search.Done {
			r.drive(ctx, r.certified, r.record.TimeLimit/20)
			r.drive(ctx, opening, search.Forever)
		}
		return nil
	}
	var engines []search.Engine
	for k := 0; k < len(r.searches) && !search.WholeTime(ctx).Over(ctx); k++ {
		engine, err := r.searches[k].New(r.board, settings)
		if err != nil {
			return err
		}
		engines = append(engines, engine)
	}
	branches := slices.ContainsFunc(r.searches, func(m search.Method) bool { return m.Name == branch.Method().Name })
	if branches && branch.WeighsPairs(r.board.Instance, search.WholeTime(ctx).Left) {
		r.weights = r.certified
	}
	r.drive(ctx, search.NewScheduler(append(engines, r.weights)...), search.Forever)
	return nil
}
