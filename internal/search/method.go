package search

import (
	"math/rand/v2"
	"time"

	"github.com/shopgap/shopgap/internal/search/simd"
)

// Method is one row in a package's table of methods.
type Method struct {
	Name, Summary string
	Params        []Param
	Scope         Scope
	// New makes the engine. If the method does not construct, the board already has
	// an incumbent. An error means that the method cannot run at all.
	New func(*Board, Settings) (Engine, error)
	// Constructs is set for a method that makes its own first schedule.
	Constructs bool
	// BoundOnly is set for a method that works on a relaxation, and so need not close the gap.
	BoundOnly bool
	// NeedsSolver is set for a method that runs a MILP solver.
	NeedsSolver bool
}

// Defaults returns the default of each parameter.
func (m Method) Defaults() map[string]float64 {
	values := map[string]float64{}
	for _, param := range m.Params {
		values[param.Name] = param.Default
	}
	return values
}

// Param is a number that a user may set.
type Param struct {
	Name, Summary     string
	Default, Min, Max float64
	Whole             bool
}

// Settings is how an engine should run.
type Settings struct {
	Threads int
	Seed    uint64
	// Iterations limits each thread of a heuristic; 0 is no limit.
	Iterations int
	// Params has a value for each of the method's parameters.
	Params map[string]float64
	Kernel simd.Level
	// Prove says that a proof will be asked for, so an engine should raise no bound that it cannot prove.
	Prove bool
	// Later is the time that resumed runs are expected to add, so a pass may outlast this one.
	Later time.Duration
	// Helper is set for all but one of the processes that share a checkpoint. It leaves out a search that cannot be shared.
	Helper bool

	// Solver and Model name a MILP solver and a formulation; empty is the default.
	Solver, Model string
	Cold          bool
	// Worker is the command that runs a MILP solver in a process of its own.
	Worker []string
}

// Random returns the generator of one thread.
func (s Settings) Random(thread int) *rand.Rand { return rand.New(rand.NewPCG(s.Seed, uint64(thread))) }

// Exhausted reports whether a thread that has done so many iterations must stop.
func (s Settings) Exhausted(done int) bool { return s.Iterations > 0 && done >= s.Iterations }
