package hybrid

import (
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/internal/solver"
	"github.com/shopgap/shopgap/shop"
)

const (
	autoName  = "auto"
	exactName = "exact"
	milpName  = "milp"
)

// plan is what one call of Solve will run.
type plan struct {
	// opening makes the first schedule, and the searches then take turns.
	opening  search.Method
	searches []search.Method
	// certifies says that the search also raises the certified bound of the path weights.
	certifies bool
	// milp, if not nil, is a MILP method for which the searches only warm up.
	milp     *search.Method
	settings search.Settings
	record   shop.Settings
}

func newPlan(inst *shop.Instance, options Options) (*plan, error) {
	o, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	level, err := simd.Choose()
	if err != nil {
		return nil, search.UsageError{Err: err}
	}
	methods, err := choose(inst, o)
	if err != nil {
		return nil, err
	}
	if !methods[0].Constructs {
		methods = slices.Insert(methods, 0, solver.Opening(inst))
	}
	if err := methods[0].Scope.Check("method "+methods[0].Name+", which makes the first schedule,", inst); err != nil {
		return nil, err
	}
	params, err := o.params(methods)
	if err != nil {
		return nil, err
	}
	var milp *search.Method
	if last := len(methods) - 1; methods[last].NeedsSolver {
		milp, methods = &methods[last], methods[:last]
	}
	return &plan{
		opening: methods[0], searches: methods[1:], milp: milp, certifies: o.Method == autoName && pathweight.Scope().Covers(inst),
		settings: search.Settings{
			Threads: o.Threads, Seed: o.Seed, Iterations: o.Iterations, Params: params, Kernel: level,
			Solver: o.Solver, Model: o.Model, Cold: o.Cold, Worker: o.Worker,
		},
		record: shop.Settings{
			Method: o.Method, TimeLimit: o.TimeLimit, Threads: o.Threads, Seed: o.Seed, Iterations: o.Iterations,
			Params: params, Kernel: string(level),
		},
	}, nil
}

// choose returns the methods that the options stand for on inst. One that needs a solver comes last.
func choose(inst *shop.Instance, o Options) ([]search.Method, error) {
	name := o.Method
	switch prover := solver.Prover(inst); {
	case name == autoName:
		return solver.Auto(inst), nil
	case name == exactName && len(prover) == 0:
		return nil, search.UsageError{Err: inst.Supported("method exact", search.FlowShops|search.JobShops)}
	case name == exactName:
		return prover, nil
	}
	methods := solver.Named(name)
	if len(methods) == 0 {
		names := []string{autoName, exactName}
		for _, method := range solver.All() {
			names = append(names, method.Name)
		}
		return nil, search.Usagef("unknown method %q; there are %s", name, strings.Join(names, ", "))
	}
	if err := methods[0].Scope.Check("method "+name, inst); err != nil {
		return nil, err
	}
	if name == milpName && !o.Cold {
		return append(solver.Covering(inst, solver.Named("ig", "lns")), methods...), nil
	}
	return methods, nil
}
