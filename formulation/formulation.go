// Package formulation states an instance as a mixed-integer linear program, for any solver that
// reads LP or MPS files. To solve a model on HiGHS, call hybrid.Solve with the method "milp".
// docs/milp.md describes the models. The errors are those of package hybrid.
package formulation

import (
	"context"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/milp/models"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Names lists the models that take a valid instance, the default first.
func Names(inst *shop.Instance) []string { return models.Names(inst) }

// Options shapes a model. The zero value is the instance's default model.
type Options struct {
	// Name is one of Names.
	Name string
	// Incumbent is a feasible schedule. The better it is, the tighter are the model's bounds and
	// big-M values. By default it is that of "neh" or "dispatch", which make no random choices.
	Incumbent *shop.Schedule
	// Cold asks for the textbook model, whose bounds come from no schedule. Incumbent must then be nil.
	Cold bool
}

// Model is a MILP whose optimum is that of its instance, in the user's unit. Jobs and steps
// appear in names by their number, and a comment gives the name for each number.
type Model struct{ export *models.Export }

// Build returns a model of inst.
func Build(ctx context.Context, inst *shop.Instance, options Options) (*Model, error) {
	if err := inst.Validate(); err != nil {
		return nil, search.UsageError{Err: err}
	}
	incumbent, err := options.incumbent(ctx, inst)
	if err != nil {
		return nil, err
	}
	export, err := models.NewExport(inst, options.Name, incumbent)
	if err != nil {
		return nil, err
	}
	return &Model{export}, nil
}

// incumbent returns the schedule that tightens the model, or nil for a cold model.
func (o Options) incumbent(ctx context.Context, inst *shop.Instance) (*shop.Schedule, error) {
	switch {
	case o.Cold && o.Incumbent != nil:
		return nil, search.Usagef("a cold model takes no schedule to start from")
	case o.Cold:
		return nil, nil
	case o.Incumbent != nil:
		if violations := inst.Check(o.Incumbent); len(violations) > 0 {
			return nil, search.Usagef("the incumbent breaks the %s", violations[0])
		}
		if inst.Shop == shop.FlowShop && o.Incumbent.Sequence == nil {
			return &shop.Schedule{Times: o.Incumbent.Times, Factories: o.Incumbent.Factories, Sequence: o.Incumbent.JobOrder()}, nil
		}
		return o.Incumbent, nil
	}
	method := "neh"
	if inst.Shop == shop.JobShop || inst.HasChoice() {
		method = "dispatch"
	}
	first, err := hybrid.Solve(ctx, inst, hybrid.Options{Method: method})
	if err != nil {
		return nil, err
	}
	return first.Schedule, nil
}

// Name returns the model's name. That is "compact-tour" if "tour" was asked for, since "tour" adds rows
// as it is solved and so cannot be written out.
func (m *Model) Name() string { return m.export.Name }

// Size returns the numbers of constraints and of variables.
func (m *Model) Size() (rows, columns int) { return m.export.Rows(), len(m.export.Columns) }

// WriteLP writes the model in CPLEX's LP format.
func (m *Model) WriteLP(w io.Writer) error { return m.export.WriteLP(w, m.export.Header) }

// WriteMPS writes the model in the free MPS format.
func (m *Model) WriteMPS(w io.Writer) error { return m.export.WriteMPS(w, m.export.Header) }

// WriteStart writes the incumbent as a warm start, in the layout of "cplex", "gurobi", "scip", "cbc" or "highs".
func (m *Model) WriteStart(w io.Writer, solver string) error {
	layout, known := milp.StartLayouts()[solver]
	if !known {
		return search.Usagef("the solver is %q, expected %s", solver, strings.Join(slices.Sorted(maps.Keys(milp.StartLayouts())), ", "))
	}
	if m.export.Start == nil {
		return search.Usagef("a cold model has no warm start")
	}
	return m.export.WriteStart(w, m.export.Header, layout, m.export.Start)
}
