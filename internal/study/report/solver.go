package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// A run of the method milp ends with the better of two schedules: the solver's, and that of the heuristic which opens
// every search. A paper's column for CPLEX is about the solver alone.

const (
	solverMethod = "milp"
	// noSchedule is the kind of failure of a cold run in which the solver found none.
	noSchedule = "no schedule"
	none       = "none"
)

// keepSolversOwn replaces the objective of a cold run by the solver's own, and fails the run if the solver found no
// schedule. The first release stored no such figures, so its runs are only marked.
func (r *run) keepSolversOwn() {
	if !r.Method.Cold || r.Failure != nil {
		return
	}
	switch {
	case r.MILP == nil:
		r.maybeOpening = true
	case r.MILP.Objective == nil:
		r.Failure = &experiment.Failure{Kind: noSchedule, Message: fmt.Sprintf("%s ended with the status %s", r.Solver, r.MILP.Status)}
	case *r.MILP.Objective != r.Objective:
		r.Objective, r.Solution = *r.MILP.Objective, experiment.Solution{}
	}
}

func (r *run) foundNone() bool { return r.Failure != nil && r.Failure.Kind == noSchedule }

// solverRuns returns a method's runs on a variant, with or without a schedule, for which the solver's figures are stored.
func (e *entry) solverRuns(method int) []*run {
	return filter(e.all(method), func(r *run) bool { return r.MILP != nil && r.fault == "" })
}

// solverBound is the best that a solver proved by itself on a variant, in its unit, or NaN.
func (e *entry) solverBound(method int) float64 {
	best := math.NaN()
	for _, r := range e.solverRuns(method) {
		if bound := orNaN(r.MILP.Bound); math.IsNaN(best) || bound > best {
			best = bound
		}
	}
	return best
}

func orNaN(value *int64) float64 {
	if value == nil {
		return math.NaN()
	}
	return float64(*value)
}

func (a *analysis) solverSection() document.Section {
	var solvers, heuristics []int
	for m, method := range a.compared {
		switch {
		case method.Name != solverMethod || method.Command != "" || a.methodFolders[method] == nil:
			heuristics = append(heuristics, m)
		case slices.ContainsFunc(a.entries, func(e *entry) bool { return len(e.solverRuns(m)) > 0 }):
			solvers = append(solvers, m)
		}
	}
	if len(solvers) == 0 {
		return document.Section{}
	}
	section := document.Section{Title: "The solver and the heuristics"}
	for k, m := range solvers {
		section.Tables = append(section.Tables, a.solverTable(numbered("solver", k), m, heuristics))
	}
	section.Tables = append(section.Tables, a.solverRunsTable(solvers))
	return section
}

// solverTable is laid out like tables 1 to 3 of Wang and Xu, with the gaps to the best bound beside those to the solver's.
func (a *analysis) solverTable(name string, solver int, heuristics []int) *document.Table {
	// ofSolver is the mean of a figure over the solver's runs.
	ofSolver := func(figure func(*entry, *experiment.SolverFigures) float64) func(*entry) float64 {
		return func(e *entry) float64 {
			return meanOf(e.solverRuns(solver), func(r *run) float64 { return figure(e, r.MILP) })
		}
	}
	label := a.compared[solver].Label
	toSolver := []mean{{label, ofSolver(func(e *entry, f *experiment.SolverFigures) float64 {
		return 100 * a.gapTo(e, orNaN(f.Objective), orNaN(f.Bound))
	})}}
	toBest := []mean{{label, ofSolver(func(e *entry, f *experiment.SolverFigures) float64 {
		return 100 * a.gapTo(e, orNaN(f.Objective), float64(e.Bound.Value))
	})}}
	times := []mean{{label, ofSolver(func(_ *entry, f *experiment.SolverFigures) float64 { return f.Seconds })}}
	for _, m := range heuristics {
		toSolver = append(toSolver, mean{a.labels[m], func(e *entry) float64 {
			return 100 * meanOf(e.good[m], func(r *run) float64 { return a.gapTo(e, float64(r.Objective)+r.fraction, e.solverBound(solver)) })
		}})
		toBest = append(toBest, mean{a.labels[m], func(e *entry) float64 { return a.gapMeasure().of(e, m) }})
		times = append(times, mean{a.labels[m], func(e *entry) float64 { return meanOf(e.good[m], wallTime) }})
	}
	counted := func(name string, has func(*experiment.SolverFigures) bool) fact {
		return fact{name, func(g group) document.Cell {
			total := 0
			for _, e := range g.entries {
				total += len(filter(e.solverRuns(solver), func(r *run) bool { return has(r.MILP) }))
			}
			return document.Count(total)
		}}
	}
	start := "with a heuristic's schedule to start from"
	if a.compared[solver].Cold {
		start = "without a warm start"
	}
	entries := filter(a.entries, func(e *entry) bool { return len(e.solverRuns(solver)) > 0 })
	t, groups := a.frame(summary{
		name: name, grouping: a.grouping(), entries: entries,
		caption: fmt.Sprintf("The MILP solver (%s, %s) and the heuristics, on the %s. The gap is %s, for the solver's own bound and for the best one proved. "+
			"Of the solver's runs, some found a schedule, and some proved it optimal.", label, start, a.objective(), a.gapFormula()),
		facts: []fact{
			counted("runs", func(*experiment.SolverFigures) bool { return true }),
			counted("found", func(f *experiment.SolverFigures) bool { return f.Objective != nil }),
			counted("optimal", func(f *experiment.SolverFigures) bool { return f.Status == shop.MILPOptimal }),
		},
	})
	addMeanColumns(t, groups, "gap % to solver's bound", toSolver, percent)
	addMeanColumns(t, groups, "gap % to best bound", toBest, percent)
	addMeanColumns(t, groups, "time s", times, seconds)
	return t
}

// mean is a column that shows the mean of a figure over each row's variants.
type mean struct {
	name string
	of   func(*entry) float64
}

func addMeanColumns(t *document.Table, groups []group, heading string, means []mean, show func(float64) document.Cell) {
	for _, column := range means {
		t.Columns = append(t.Columns, document.Column{Group: heading, Name: column.name})
		for row, g := range groups {
			cell := meanCell(g, column.of, show)
			if cell.Text == "" {
				cell.Text = none
			}
			if cell.Starred {
				t.Note = "An asterisk marks a mean over only some of the row's instances, as the others lack a schedule or the solver's bound."
			}
			t.Rows[row] = append(t.Rows[row], cell)
		}
	}
}

func (a *analysis) solverRunsTable(solvers []int) *document.Table {
	t := &document.Table{
		Name: "solver-runs", Keys: 4,
		Caption: "What the solver reached by itself in each run, beside the best bound proved. The gap is " + a.gapFormula() + ".",
		Columns: document.Columns("instance", "buffer", "method", "seed", "status", "objective", "bound", "gap %", "LP bound", "nodes", "time s", "best bound"),
	}
	orNone := func(cell document.Cell) document.Cell {
		cell.Text = cmp.Or(cell.Text, none)
		return cell
	}
	for _, e := range a.entries {
		for _, m := range solvers {
			for _, r := range e.solverRuns(m) {
				f := r.MILP
				relaxation := document.Fixed(r.lpBound(), e.Decimals+1)
				if f.LPPartial && f.LPBound != nil {
					relaxation.Text = "≥" + relaxation.Text
					t.Note = "An LP bound after ≥ is a lower bound on the LP, which was not solved in time."
				}
				t.Rows = append(t.Rows, []document.Cell{
					document.Text(e.Instance), document.Text(e.Buffer), document.Text(r.Method.Label), r.seedCell(), document.Text(string(f.Status)),
					orNone(r.exact(f.Objective)), orNone(r.exact(f.Bound)), percent(100 * a.gapTo(e, orNaN(f.Objective), orNaN(f.Bound))),
					relaxation, document.Exact(strconv.FormatInt(f.Nodes, 10)), seconds(f.Seconds), document.Exact(e.Format(e.Bound.Value)),
				})
			}
		}
	}
	return t
}

func (r *run) exact(value *int64) document.Cell {
	if value == nil {
		return document.Cell{}
	}
	return document.Exact(r.Variant.Format(*value))
}

// lpBound is in the user's unit, or NaN.
func (r *run) lpBound() float64 {
	if r.MILP.LPBound == nil {
		return math.NaN()
	}
	return *r.MILP.LPBound / math.Pow10(r.Variant.Decimals)
}

var solverHeadings = []string{"solver_status", "solver_objective", "solver_bound", "solver_gap", "nodes", "lp_bound", "lp_partial", "solver_seconds"}

// solverCells returns a cell for each of solverHeadings.
func (a *analysis) solverCells(r *run) []document.Cell {
	f := r.MILP
	if f == nil {
		return make([]document.Cell, len(solverHeadings))
	}
	var nodes, partial document.Cell
	if f.Status != shop.MILPNotRun {
		nodes = document.Exact(strconv.FormatInt(f.Nodes, 10))
	}
	if f.LPBound != nil {
		partial = document.Text(strconv.FormatBool(f.LPPartial))
	}
	return []document.Cell{
		document.Text(string(f.Status)), r.exact(f.Objective), r.exact(f.Bound), document.Fixed(a.gapTo(a.entryOf[r.Variant], orNaN(f.Objective), orNaN(f.Bound)), -1),
		nodes, plain(r.lpBound()), partial, plain(f.Seconds),
	}
}
