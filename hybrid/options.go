package hybrid

import (
	"cmp"
	"maps"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/solver"
	"github.com/shopgap/shopgap/shop"
)

// DefaultTimeLimit applies when Options gives none.
const DefaultTimeLimit = 10 * time.Second

const maxThreads = 1024

// Options shapes a search. The zero value runs the hybrid for DefaultTimeLimit on
// all processors.
type Options struct {
	// Method is "auto", "exact", "milp", or the name of one algorithm, such as "ig".
	Method    string
	TimeLimit time.Duration
	Threads   int
	// A heuristic with one thread, a Seed and a number of Iterations repeats exactly,
	// unless the time limit comes first. Zero iterations are no limit.
	Seed       uint64
	Iterations int
	// Params sets the method's own parameters by name.
	Params map[string]float64
	// Start, if not nil, is a feasible schedule to begin from. It is the first
	// incumbent, so the result is never worse.
	Start *shop.Schedule

	// Solver and Model choose among the back ends and formulations of "milp" and
	// "fix-and-optimize". Cold withholds the heuristic's schedule from the solver of "milp".
	Solver, Model string
	Cold          bool
	// Worker is a command that runs a MILP solver in a child process: the shopgap
	// program and the argument "worker". Without it the solver runs in this process.
	// Solve then still returns on time, but the solver may go on for a while in the
	// background, and if it crashes, so does the program.
	Worker []string

	// Progress, if not nil, hears of each better schedule or bound. Calls come one at
	// a time, from any goroutine, and hold up the search.
	Progress func(shop.Improvement)
}

// withDefaults fills in what is left out, and refuses what is out of range.
func (o Options) withDefaults() (Options, error) {
	o.Method = cmp.Or(o.Method, autoName)
	o.TimeLimit = cmp.Or(o.TimeLimit, DefaultTimeLimit)
	o.Threads = cmp.Or(o.Threads, min(runtime.GOMAXPROCS(0), maxThreads))
	switch {
	case o.TimeLimit < 0:
		return o, search.Usagef("the time limit %v is negative", o.TimeLimit)
	case o.Threads < 0 || o.Threads > maxThreads:
		return o, search.Usagef("threads is %d, expected 1 to %d", o.Threads, maxThreads)
	case o.Iterations < 0:
		return o, search.Usagef("iterations is %d, which is negative", o.Iterations)
	case o.Method != milpName && o.Cold:
		return o, search.Usagef("a cold start is one of the options of method %s, not of %s", milpName, o.Method)
	case (o.Solver != "" || o.Model != "") && !slices.ContainsFunc(solver.Named(o.Method), func(m search.Method) bool { return m.NeedsSolver }):
		return o, search.Usagef("a solver and a model are options of method %s and of fix-and-optimize, not of %s", milpName, o.Method)
	}
	return o, nil
}

// start returns a checked copy of Start that engines can use, or nil if there is none.
func (o Options) start(inst *shop.Instance) (*shop.Schedule, error) {
	if o.Start == nil {
		return nil, nil
	}
	if violations := inst.Check(o.Start); len(violations) > 0 {
		return nil, search.Usagef("the start schedule breaks the %s", violations[0])
	}
	if inst.Shop == shop.FlowShop {
		// Flow shop engines hold an order, and take its value to be the incumbent's.
		return inst.EarliestInFactories(inst.FactoryOrders(o.Start))
	}
	return &shop.Schedule{Times: o.Start.Times, Machines: o.Start.Machines}, nil
}

// params returns a value for every parameter of the methods.
func (o Options) params(methods []search.Method) (map[string]float64, error) {
	values := map[string]float64{}
	for _, method := range methods {
		for _, param := range method.Params {
			value, given := o.Params[param.Name]
			if !given {
				value = param.Default
			}
			if param.Whole && value != math.Trunc(value) {
				return nil, search.Usagef("parameter %s is %v, expected a whole number", param.Name, value)
			}
			if math.IsNaN(value) || value < param.Min || value > param.Max {
				return nil, search.Usagef("parameter %s is %v, expected %v to %v", param.Name, value, param.Min, param.Max)
			}
			values[param.Name] = value
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Params)) {
		if _, known := values[name]; !known {
			return nil, search.Usagef("method %s has no parameter %q here; it has %s",
				o.Method, name, cmp.Or(strings.Join(slices.Sorted(maps.Keys(values)), ", "), "none"))
		}
	}
	return values, nil
}
