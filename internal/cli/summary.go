package cli

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/shopgap/shopgap/internal/search/checkpoint"
	"github.com/shopgap/shopgap/internal/study/report"
	"github.com/shopgap/shopgap/shop"
)

func writeSummary(w io.Writer, inst *shop.Instance, r *shop.Result, saved *checkpoint.State) error {
	var text labelled
	row := func(label, value string) { text.row(label, "%s", value) }
	objective, bound := inst.FormatTime(r.Objective), inst.FormatTime(r.LowerBound)
	width := max(len(objective), len(bound))
	status := "feasible"
	if r.Optimal() {
		status = "optimal"
	} else if r.Interrupted {
		status += ", interrupted"
	}
	row("status", status)
	row(inst.Objective.Label(), fmt.Sprintf("%-*s  found by %s", width, objective, r.FoundBy))
	row("lower bound", fmt.Sprintf("%-*s  %s", width, bound, provedBy(r.ProvedBy, r.Basis)))
	row("certified", inst.FormatTime(r.CertifiedBound))
	row("gap", percent(r.Gap()))
	row("time", fmt.Sprintf("%.2f s on %s (%s)", r.Elapsed.Seconds(), plural(r.Settings.Threads, "thread"), r.Settings.Kernel))
	if saved != nil {
		addCheckpointRows(&text, saved)
	}
	if m := r.MILP; m != nil {
		addSolverRows(&text, inst, m)
	}
	if inst.Shop != shop.FlowShop {
		row("schedule", "see --json or --output")
	} else {
		for _, order := range report.JobOrders(inst, r.Schedule) {
			if len(order.Jobs) > 0 {
				row(strings.ToLower(order.Label), nameList(order.Jobs))
			}
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// addSolverRows shows what a MILP solver reached by itself. The rows above them count the heuristic and the native bounds too.
func addSolverRows(text *labelled, inst *shop.Instance, m *shop.MILPReport) {
	if m.Status == shop.MILPNotRun {
		text.row("solver", "%s %s, not run", m.Solver, m.Version)
		return
	}
	start := "warm start not taken"
	if m.Cold {
		start = "cold start"
	} else if m.WarmStartAccepted {
		start = "warm start accepted"
	}
	text.row("model", "%s, %s, %s", m.Model, plural(m.Rows, "row"), plural(m.Columns, "column"))
	text.row("solver", "%s %s, %s", m.Solver, m.Version, start)
	text.row("  status", "%s, after %.2f s and %s", m.Status, m.Elapsed.Seconds(), plural(int(m.Nodes), "node"))
	objective, bound, lp, gap := "none", "none", "none", ""
	if m.Objective != nil {
		objective = inst.FormatTime(*m.Objective)
	}
	if m.LowerBound != nil {
		bound = inst.FormatTime(*m.LowerBound)
	}
	if m.Objective != nil && m.LowerBound != nil {
		gap = ", gap " + percent(shop.Improvement{Objective: *m.Objective, LowerBound: *m.LowerBound}.Gap())
	}
	if m.LPBound != nil {
		lp = fmt.Sprintf("%.*f", inst.Decimals+1, *m.LPBound/math.Pow10(inst.Decimals))
	}
	if m.LPPartial {
		lp = "at least " + lp + ", by path-weights; the LP was not solved in time"
	}
	text.row("  its own", "%s %s, bound %s%s", inst.Objective.Label(), objective, bound, gap)
	text.row("  LP bound", "%s", lp)
}
