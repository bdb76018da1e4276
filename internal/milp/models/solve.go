package models

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/milp/backend"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Methods returns the methods that run a solver on a formulation.
func Methods() []search.Method {
	every := search.Scope{Description: "every kind of shop", Models: search.FlowShops | search.ChoiceShops}
	return []search.Method{
		{Name: "milp", Summary: "a MILP model on HiGHS or lp_solve", Scope: every, New: newSolve, NeedsSolver: true},
		{Name: fixName, Summary: "that model on one window of the schedule at a time", Scope: every, New: newFixAndOptimize, Params: fixParams(), NeedsSolver: true},
	}
}

// nonzerosPerSecond is a cautious rate for building a model and handing it over.
const nonzerosPerSecond = 4e6

// solve is one run of a formulation on a solver. Nothing that the solver does is an
// error: the board keeps what it had, and gets a warning.
type solve struct {
	board       *search.Board
	settings    search.Settings
	formulation formulation
	mapping     mapping
	trust       milp.Trust
	magnitude   int64

	mu     sync.Mutex
	report shop.MILPReport
}

func newSolve(board *search.Board, settings search.Settings) (search.Engine, error) {
	f, err := find(settings.Model, board.Instance)
	if err != nil {
		return nil, err
	}
	b, solver, err := openSolver(settings.Solver)
	if err != nil {
		return nil, err
	}
	report := shop.MILPReport{Solver: b.Name, Version: solver.Version(), Model: f.name, Cold: settings.Cold}
	return &solve{board: board, settings: settings, formulation: f, trust: b.TrustIn(solver), report: report}, nil
}

func openSolver(name string) (backend.Backend, milp.Solver, error) {
	b, err := backend.Find(name)
	if err != nil {
		return b, nil, err
	}
	solver, err := b.Open()
	if err != nil {
		return b, nil, search.Mark(err, search.ErrNoSolver)
	}
	return b, solver, nil
}

// fits reports whether the model can be built within memory and the time left, and else warns.
func (f formulation) fits(board *search.Board, turn search.Turn) bool {
	size, limit := f.nonzeros(board.Instance), "the time left"
	if size <= min(maxNonzeros, nonzerosPerSecond*turn.Left.Seconds()) {
		return true
	}
	if size > maxNonzeros {
		limit = "memory"
	}
	board.Warn(fmt.Sprintf("the %s model, of about %.0f nonzeros, is too large for %s and was not built: "+
		"the schedule is the heuristic's, and the bound a native one", f.name, size, limit))
	return false
}

func (s *solve) Run(ctx context.Context, turn search.Turn) search.Outlook {
	if ctx.Err() != nil {
		turn.Left = 0
	}
	if !s.formulation.fits(s.board, turn) {
		s.report.Status = shop.MILPNotRun
		s.board.ReportMILP(s.report)
		return search.Done
	}
	m, most := s.build()
	s.warnOfDistrust()
	request := milp.Request{Solver: s.report.Solver, Model: m, Gap: milp.ClosingGap(most), Threads: 1, Seed: s.settings.Seed}
	began := time.Now()
	threads, relaxed := s.startLP(ctx, request, turn.End)
	request.Threads = threads
	end := s.rounds(ctx, request, turn.End, relaxed)
	<-relaxed
	s.report.Status, s.report.Elapsed = s.status(end), time.Since(began)
	s.report.Rows, s.report.Columns = m.Rows(), len(m.Columns)
	s.board.ReportMILP(s.report)
	return search.Done
}

// build returns the model and an upper bound on its optimum. In a cold run, neither depends on the incumbent.
func (s *solve) build() (m *milp.Model, most int64) {
	incumbent, most := s.board.Incumbent()
	if s.settings.Cold {
		incumbent = nil
	}
	m, s.mapping = s.formulation.model(s.board.Instance, incumbent, false)
	s.magnitude = m.Magnitude()
	if s.settings.Cold {
		most = m.Ceiling()
	}
	return m, most
}

func (s *solve) warnOfDistrust() {
	const remains = "so only its schedules count, and the LP bound that is checked in integers"
	switch name := s.report.Solver; {
	case s.trust == milp.Trust{}:
		s.board.Warn(fmt.Sprintf("%s %s is an untested version, %s; \"shopgap doctor\" lists the tested ones", name, s.report.Version, remains))
	case s.magnitude > s.trust.Estimate:
		s.board.Warn(fmt.Sprintf("the times are too large to trust a bound from %s, %s", name, remains))
	case s.magnitude > s.trust.Proof:
		s.board.Warn(fmt.Sprintf("the times are too large to trust a proof from %s, so the bound of its search is lowered by 0.1 %%", name))
	}
}

// ending is how a call of the solver ended.
type ending int

const (
	notCalled ending = iota
	stopped
	closedGap
	failed
)

func (s *solve) status(end ending) shop.MILPStatus {
	switch objective, bound := s.report.Objective, s.report.LowerBound; {
	case end == failed:
		return shop.MILPFailed
	case objective != nil && (*objective == 0 || bound != nil && *bound == *objective):
		return shop.MILPOptimal
	case objective != nil && end == closedGap:
		return shop.MILPUnconfirmed
	case objective != nil:
		return shop.MILPFeasible
	case end == notCalled:
		return shop.MILPNotRun
	default:
		return shop.MILPNoSolution
	}
}

// call runs the solver until end.
func (s *solve) call(ctx context.Context, request milp.Request, end time.Time, hear func(milp.Event)) (ending, error) {
	ctx, cancel := context.WithDeadline(ctx, end)
	defer cancel()
	request.TimeLimit = time.Until(end)
	if ctx.Err() != nil || request.TimeLimit <= 0 {
		return notCalled, nil
	}
	result := stopped
	err := backend.Run(ctx, s.settings.Worker, &request, func(event milp.Event) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if event.Optimal {
			result = closedGap
		}
		hear(event)
	})
	if err != nil {
		return failed, err
	}
	return result, nil
}

func (s *solve) warnOfFailure(err error) {
	s.board.Warn(fmt.Sprintf("%s failed: %v", s.report.Solver, err))
}

// rounds solves the model, and again for as long as its solutions call for more rows.
// Every round's model is a relaxation, so every round's bound holds.
func (s *solve) rounds(ctx context.Context, request milp.Request, end time.Time, relaxed <-chan struct{}) ending {
	for {
		if !s.settings.Cold {
			incumbent, _ := s.board.Incumbent()
			request.Start = make([]int64, len(request.Model.Columns))
			s.mapping.point(incumbent, request.Start)
		}
		var last []float64
		earlier := s.report.Nodes
		result, err := s.call(ctx, request, end, func(event milp.Event) {
			s.report.Nodes = max(s.report.Nodes, earlier+event.Nodes)
			s.report.WarmStartAccepted = s.report.WarmStartAccepted || event.StartAccepted
			if len(event.Solution) == len(request.Model.Columns) {
				last = event.Solution
				s.takeSolution(last)
			}
			s.takeBound(event.Bound)
		})
		if err != nil {
			s.warnOfFailure(err)
		}
		lazy, isLazy := s.mapping.(cutter)
		if !isLazy || result != closedGap || last == nil {
			return result
		}
		<-relaxed // the LP reads the model
		if !lazy.cut(last) {
			return result
		}
	}
}

func (s *solve) takeSolution(values []float64) {
	inst := s.board.Instance
	schedule := feasible(inst, s.mapping, values)
	if schedule == nil {
		return
	}
	if value := inst.Value(schedule); s.report.Objective == nil || value < *s.report.Objective {
		s.report.Objective = &value
	}
	s.board.Offer(schedule, s.report.Solver)
}

func (s *solve) takeBound(dual float64) {
	if bound := s.trust.Bound(dual, s.magnitude); bound > 0 && (s.report.LowerBound == nil || bound > *s.report.LowerBound) {
		s.report.LowerBound = &bound
		s.board.Raise(search.BySolver(s.report.Solver, bound))
	}
}
