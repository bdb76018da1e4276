package report

import (
	"slices"
	"strconv"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/study/runtable"
)

// runsTable has a row for each run. Scripts read it, so its columns may only be added to.
func (a *analysis) runsTable() *document.Table {
	t := &document.Table{Name: runtable.RunsSheet, Rows: make([][]document.Cell, len(a.runs)), Columns: document.Columns(
		"instance", "buffer", "method", "seed", "objective", "lower_bound", "gap", "seconds", "cpu_seconds",
		"status", "best", "rpd", "gap_divisor", "bound_by", "jobs", "machines", "levels", "note",
	)}
	hasPublished := a.hasPublished()
	if hasPublished {
		t.Columns = append(t.Columns, document.Columns("reference", "reference_rpd", "flag")...)
	}
	t.Columns = append(t.Columns, document.Columns(solverHeadings...)...)
	hasProofs := a.hasProofs()
	if hasProofs {
		t.Columns = append(t.Columns, document.Columns("certified_bound")...)
	}
	hasBuiltin := slices.ContainsFunc(a.entries, isBuiltin)
	if hasBuiltin {
		t.Columns = append(t.Columns, document.Columns("reference_source", "reference_date")...)
	}
	for k := range a.runs {
		r := &a.runs[k]
		e := a.entryOf[r.Variant]
		var objective, gap, rpd, referenceRPD, flag document.Cell
		if r.Failure == nil {
			objective = document.Exact(r.text())
		}
		if r.good() {
			gap, rpd = document.Fixed(a.gap(r), -1), document.Fixed(deviation(r.value(), e.best), -1)
			referenceRPD, flag = document.Fixed(deviation(r.value(), e.upper), -1), document.Text(e.finding(r.value()))
		}
		status, note := r.verdict()
		if r.maybeOpening {
			note = "the value may be the opening heuristic's"
		}
		t.Rows[k] = append(make([]document.Cell, 0, len(t.Columns)),
			document.Text(e.Instance), document.Text(e.Buffer), document.Text(r.Method.Label), r.seedCell(),
			objective, document.Exact(e.Format(e.Bound.Value)), gap, plain(r.Seconds), plain(r.CPUSeconds),
			document.Text(status), plain(e.best), rpd, document.Text(a.Divisor), document.Text(e.Bound.Source()),
			document.Count(e.Jobs), document.Count(e.Machines), document.Count(e.Levels), document.Text(note))
		if hasPublished {
			t.Rows[k] = append(t.Rows[k], plain(e.upper), referenceRPD, flag)
		}
		t.Rows[k] = append(t.Rows[k], a.solverCells(r)...)
		if hasProofs {
			t.Rows[k] = append(t.Rows[k], document.Exact(e.Format(min(e.Certified, e.Bound.Value))))
		}
		if hasBuiltin {
			t.Rows[k] = append(t.Rows[k], document.Text(e.source), document.Text(e.date))
		}
	}
	return t
}

func (r *run) seedCell() document.Cell {
	if r.seedless {
		return document.Cell{}
	}
	return document.Exact(strconv.FormatUint(r.Seed, 10))
}

// verdict never calls a value feasible, let alone optimal, that no schedule backs.
func (r *run) verdict() (status, note string) {
	switch {
	case r.fault != "":
		return "fault", r.fault
	case r.Failure != nil:
		return "failed", r.Failure.Kind + ": " + r.Failure.Message
	case r.unchecked:
		return "unchecked", ""
	case r.Objective == r.Variant.Bound.Value && !r.Variant.Contradicted():
		return "optimal", ""
	}
	return "feasible", ""
}
