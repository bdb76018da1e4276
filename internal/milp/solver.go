package milp

import (
	"context"
	"errors"
	"math"
	"time"
)

// Solver is a loaded MILP library.
type Solver interface {
	// Version and Path say which library it is.
	Version() string
	Path() string
	// Solve hands what it finds to emit, one event at a time. It tries to return when
	// ctx ends, but may take much longer.
	Solve(ctx context.Context, request *Request, emit func(Event)) error
}

// Request is one run of a solver.
type Request struct {
	Solver string
	Model  *Model
	// Relax asks for the LP relaxation, whose optimum comes as the bound, with its duals.
	Relax Relaxation
	// Start is a feasible value for every column, or nil.
	Start []int64
	// Gap is the distance from incumbent to bound at which the solver may stop.
	Gap       float64
	TimeLimit time.Duration
	Threads   int
	Seed      uint64
}

// Relaxation is a method for the LP relaxation. A solver that has only one ignores the choice.
type Relaxation string

// The methods, under their names in HiGHS.
const (
	Integral      Relaxation = "" // the MILP itself
	InteriorPoint Relaxation = "ipm"
	Simplex       Relaxation = "simplex"
)

// Event is news from a solver. Fields with nothing to say are zero.
type Event struct {
	// Solution is a new incumbent. Its times may be scaled.
	Solution []float64
	// Bound is a dual bound. Objectives are never negative, so 0 says nothing.
	Bound float64
	// Duals has a multiplier for each row of a solved relaxation, for Model.DualBound.
	Duals         []float64
	Nodes         int64
	StartAccepted bool
	// Optimal says that the solver has closed its gap.
	Optimal bool
}

// ErrInfeasible is a solver's verdict that cannot be true of our models.
var ErrInfeasible = errors.New("it called a feasible model infeasible")

// Trust says how far a solver's dual bounds count, by the largest number in the model. Solvers
// work to tolerances near 1e-6, and a big-M row multiplies them by its M.
type Trust struct {
	// Up to a magnitude of Proof, a bound is lowered only by its Margin. Up to Estimate it is also lowered
	// by 0.1 %, so that it cannot prove an optimum. Beyond Estimate it is ignored.
	Proof, Estimate int64
}

// Bound turns a dual bound into an integer that can be relied on, which may be 0.
func (t Trust) Bound(dual float64, magnitude int64) int64 {
	switch {
	case magnitude <= t.Proof:
		return RoundBound(dual)
	case magnitude <= t.Estimate:
		return RoundBound(dual - 1e-3*max(dual, float64(magnitude)))
	default:
		return 0
	}
}

// ScaledAbove is the largest number that a solver gets unscaled.
const ScaledAbove = 1e7

// Margin returns how far above the truth a dual bound of the given size may lie.
func Margin(bound float64) float64 { return 1e-4 + 1e-6*math.Abs(bound) }

// RoundBound turns a dual bound on a whole-numbered objective into an integer.
func RoundBound(bound float64) int64 {
	if math.IsNaN(bound) || bound <= 0 || bound >= 1<<62 {
		return 0
	}
	return int64(math.Ceil(bound - Margin(bound)))
}

// ClosingGap returns the largest gap at which RoundBound still meets an objective of
// up to the given size. It is just under 1, and 0 from a million on.
func ClosingGap(objective int64) float64 { return max(0, 0.99-2*Margin(float64(objective))) }
