package models

import (
	"context"
	"math"
	"time"

	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/search"
)

// startLP starts on the LP relaxation, and returns how many threads are left for the MILP search. With one
// thread, the LP comes first and gets at most half the time. With more, the search waits for a twentieth of
// the time, and then runs beside the LP.
func (s *solve) startLP(ctx context.Context, request milp.Request, end time.Time) (threads int, done <-chan struct{}) {
	finished := make(chan struct{})
	moment := time.After(time.Until(end) / 20)
	if s.settings.Threads == 1 {
		end, moment = end.Add(-time.Until(end)/2), nil
	}
	go func() {
		defer close(finished)
		s.relax(ctx, request, end)
	}()
	select {
	case <-finished:
		return s.settings.Threads, finished
	case <-moment:
		return s.settings.Threads - 1, finished
	}
}

// relax finds the LP bound by end. For the position model it keeps the last quarter of the time for approachLP,
// in case the solver is too slow.
func (s *solve) relax(ctx context.Context, request milp.Request, end time.Time) {
	hasWeights := s.formulation.name == "position" && pathweight.Scope().Covers(s.board.Instance)
	solverEnd := end
	if hasWeights {
		solverEnd = end.Add(-time.Until(end) / 4)
	}
	if !s.solveLP(ctx, request, solverEnd) && hasWeights {
		s.approachLP(ctx, end)
	}
}

// approachLP reports a lower bound on the optimum of the position model's LP. It runs the Lagrangian bound
// of package pathweight, whose weights are a feasible solution of that LP's dual.
func (s *solve) approachLP(ctx context.Context, end time.Time) {
	ctx, cancel := context.WithDeadline(ctx, end)
	defer cancel()
	_, weights := pathweight.NewEngines(s.board, s.settings)
	weights.Run(ctx, search.WholeTime(ctx))
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, bound := range s.board.Bounds() {
		if bound.Name == pathweight.PathsName && bound.Value > 0 {
			// It was rounded up to a whole number, which the LP's optimum need not be.
			s.report.LPBound, s.report.LPPartial = new(float64(bound.Value-1)), true
		}
	}
}

// solveLP reports whether it got the optimum. The solver's value is never taken as it is: the figure is the bound that its
// duals prove in integers, and only if the two agree. The interior point method is far the quicker on these models, and
// the simplex method steps in where it fails.
func (s *solve) solveLP(ctx context.Context, request milp.Request, end time.Time) bool {
	for _, method := range []milp.Relaxation{milp.InteriorPoint, milp.Simplex} {
		request.Relax = method
		var last milp.Event
		_, err := s.call(ctx, request, end, func(event milp.Event) {
			if event.Optimal {
				last = event
			}
		})
		if err != nil && request.Relax == milp.Simplex {
			s.warnOfFailure(err)
		}
		if len(last.Duals) != request.Model.Rows() {
			continue
		}
		proved := max(0, request.Model.DualBound(last.Duals))
		if math.Abs(last.Bound-proved) <= milp.Margin(proved) {
			s.takeLPBound(proved)
			return true
		}
	}
	return false
}

// takeLPBound records a bound that was proved in integers, and so holds whatever the solver's version and the size of the times.
func (s *solve) takeLPBound(proved float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.report.LPBound = &proved
	bound := int64(math.Ceil(proved))
	if s.report.LowerBound == nil || bound > *s.report.LowerBound {
		s.report.LowerBound = &bound
	}
	s.board.Raise(search.ByFormula("lp-duals", bound))
}
