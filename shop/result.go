package shop

import "time"

// Result is a checked schedule with a proven lower bound on the optimum. Its
// times and values are in the unit of the instance; see Instance.Decimals.
type Result struct {
	Schedule *Schedule
	// Objective is the value of Schedule, and no schedule has one below LowerBound.
	Objective, LowerBound int64
	// FoundBy names the method that found the schedule, and ProvedBy the one that
	// proved the bound.
	FoundBy, ProvedBy string
	// Basis says what LowerBound rests on.
	Basis Basis
	// CertifiedBound is the best bound for which the search holds a certificate, or has saved a proof,
	// or 0. It is at most LowerBound.
	CertifiedBound int64
	// Elapsed is the wall time of the search.
	Elapsed time.Duration
	// Interrupted is set when the caller's context ended the search.
	Interrupted bool
	// Improvements is in the order of time.
	Improvements []Improvement
	// Warnings are sentences for the user, whose wording may change.
	Warnings []string
	Settings Settings
	// MILP is nil unless the method is a MILP solver.
	MILP *MILPReport
}

// Optimal reports whether the bound meets the schedule.
func (r *Result) Optimal() bool { return r.Objective == r.LowerBound }

// Gap returns (objective - bound) / objective, and 0 when both are 0.
func (r *Result) Gap() float64 { return gap(r.Objective, r.LowerBound) }

func gap(objective, bound int64) float64 {
	if objective == bound {
		return 0
	}
	return float64(objective-bound) / float64(objective)
}

// Basis says what a reader must trust to accept a lower bound.
type Basis string

// The bases of a bound.
const (
	// Certificate is a proof in integers that package certificate can check.
	Certificate Basis = "certificate"
	// Formula is a closed form or a polynomial algorithm, in integers.
	Formula Basis = "formula"
	// Search is an exhaustive search, in integers.
	Search Basis = "search"
	// FloatingPoint is a MILP solver's dual bound, less a safety margin.
	FloatingPoint Basis = "floating-point"
)

// Bound is a value that the objective of no schedule falls below.
type Bound struct {
	// Name is that of the formula or the method, as in docs/methods.md.
	Name string
	// Value is in the unit of the instance.
	Value int64
	// Elapsed is the wall time that it took.
	Elapsed time.Duration
	Basis   Basis
	// Reason says in a sentence why the bound holds.
	Reason string
}

// Improvement is the state of a search just after its schedule or bound got better.
type Improvement struct {
	// Elapsed counts from the start of the search.
	Elapsed               time.Duration
	Objective, LowerBound int64
	// By names the method that made the improvement.
	By string
}

// Gap returns (objective - bound) / objective, and 0 when both are 0.
func (i Improvement) Gap() float64 { return gap(i.Objective, i.LowerBound) }

// Settings records how a search ran, with every default filled in.
type Settings struct {
	Method    string
	TimeLimit time.Duration
	Threads   int
	Seed      uint64
	// Iterations limits each thread of a heuristic. It is 0 for no limit.
	Iterations int
	// Params holds the parameters of the method, by name.
	Params map[string]float64
	// Kernel is the code path of the inner loops: scalar, avx2 or avx512.
	Kernel string
}

// MILPReport describes one run of a MILP solver.
type MILPReport struct {
	// Solver and Version name the library, and Model the formulation.
	Solver, Version, Model string
	// Rows and Columns count the constraints and the variables of the model.
	Rows, Columns int
	// Nodes counts those of the solver's search tree.
	Nodes int64
	// LPBound is the optimum of the relaxation, Objective that of the best schedule that
	// the solver returned, and LowerBound the best that it proved. Each is nil if the
	// solver did not get that far.
	LPBound               *float64
	Objective, LowerBound *int64
	// Cold is set when the solver got no warm start, and WarmStartAccepted when it
	// got one and took it as its incumbent.
	Cold, WarmStartAccepted bool
	// Status is the solver's own outcome, whatever the heuristics and native bounds reached.
	Status MILPStatus
	// LPPartial is set if the relaxation was not solved in time. LPBound is then only a lower
	// bound on its optimum, from native weights on paths.
	LPPartial bool
	// Elapsed is the wall time of the solver, from when its model was built.
	Elapsed time.Duration
}

// MILPStatus is how a MILP solver's run ended.
type MILPStatus string

// The outcomes of a MILP solver.
const (
	// MILPOptimal means that the solver's bound meets the solver's schedule.
	MILPOptimal MILPStatus = "optimal"
	// MILPUnconfirmed means that the solver calls its schedule optimal, but shopgap does not trust the claim,
	// because the times are too large or the solver's version is untested.
	MILPUnconfirmed MILPStatus = "unconfirmed"
	// MILPFeasible means that the solver has a schedule, and was stopped with a gap.
	MILPFeasible MILPStatus = "feasible"
	// MILPNoSolution means that the solver was stopped before it had a schedule.
	MILPNoSolution MILPStatus = "no-solution"
	// MILPNotRun means that the model was too large, or that no time was left.
	MILPNotRun MILPStatus = "not-run"
	// MILPFailed means that the solver crashed or gave up. What it had reached until then still counts.
	MILPFailed MILPStatus = "failed"
)
