package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/version"
	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/verify"
)

const gapFormula = "(objective - optimum) / objective"

// problemOf says in a few words what was tested.
func (f *verifyFlags) problemOf(v *verification) string {
	if len(v.Trials) == 0 {
		return "no instances"
	}
	first := v.Trials[0].Instance
	jobs, machines := sizeRange{Low: len(first.Jobs)}, sizeRange{Low: len(first.Machines)}
	for _, t := range v.Trials {
		jobs.High = len(t.Instance.Jobs)
		machines.Low, machines.High = min(machines.Low, len(t.Instance.Machines)), max(machines.High, len(t.Instance.Machines))
	}
	text := fmt.Sprintf("%s, %s jobs, %s machines, %s", plural(len(v.Trials), string(first.Shop)+" shop"), &jobs, &machines, first.Objective.Label())
	if f.setting != "" {
		text += "; " + f.setting
	}
	return text
}

// document is the record of a verification, for a referee.
func (f *verifyFlags) document(all []*verification) *document.Document {
	d := &document.Document{Title: "Heuristics against proven optima", Data: func() *document.Table { return trialTable(all) }}
	for k, v := range all {
		bySize, byFamily := groupTables(v.Report)
		bySize.Name, bySize.Caption = fmt.Sprintf("jobs-%d", k+1), v.name+" against the optimum, by number of jobs"
		byFamily.Name, byFamily.Caption = fmt.Sprintf("times-%d", k+1), v.name+" against the optimum, by kind of times"
		d.Sections = append(d.Sections, document.Section{
			Title: v.name,
			Paragraphs: append([]string{
				fmt.Sprintf("The command is %s. It was tested with shopgap %s on %s.", v.command, version.String(), f.problemOf(v)),
				fmt.Sprintf("Durations run from %d to %d. Every schedule was checked, and a value counts as the optimum only if that was proved in integer arithmetic.",
					f.options.Times.Low, f.options.Times.High),
			}, caveats(v)...),
			Tables: []*document.Table{bySize, byFamily},
		})
	}
	return d
}

// caveats says what the figures leave out.
func caveats(report *verification) (lines []string) {
	for _, warning := range report.untested() {
		lines = append(lines, "T"+warning[1:]+".")
	}
	if unproved := report.Summary().Unproved; unproved > 0 {
		lines = append(lines, fmt.Sprintf("No optimum was proved within --bound-time for %s, which neither count as optimal nor have a gap.", plural(unproved, "instance")))
	}
	if report.Skipped > 0 {
		lines = append(lines, fmt.Sprintf("The test ended early, at the third timeout or a signal, with %s not tried.", plural(report.Skipped, "instance")))
	}
	return lines
}

func groupTables(report *verify.Report) (bySize, byFamily *document.Table) {
	bySize = groupTable("jobs", report.Trials, func(t verify.Trial) string { return strconv.Itoa(len(t.Instance.Jobs)) })
	byName := slices.SortedStableFunc(slices.Values(report.Trials), func(a, b verify.Trial) int { return strings.Compare(a.Family, b.Family) })
	return bySize, groupTable("times", byName, func(t verify.Trial) string { return t.Family })
}

// groupTable has a row for each stretch of neighbouring trials with the same key, and a last row for all trials.
func groupTable(heading string, trials []verify.Trial, key func(verify.Trial) string) *document.Table {
	table := &document.Table{
		Columns: document.Columns(heading, "instances", "optimal", "faults", "mean optimum", "mean objective", "mean gap %", "worst gap %", "mean RPD %"),
		Note:    "The gap is " + gapFormula + ", and the RPD divides by the optimum instead. Means are over the feasible schedules with a proven optimum.",
		Keys:    1, Totals: 1,
	}
	for from, to := 0, 1; from < len(trials); to++ {
		if to == len(trials) || key(trials[to]) != key(trials[from]) {
			table.Rows, from = append(table.Rows, groupRow(key(trials[from]), trials[from:to])), to
		}
	}
	table.Rows = append(table.Rows, groupRow("all", trials))
	return table
}

func groupRow(key string, trials []verify.Trial) []document.Cell {
	s := (&verify.Report{Trials: trials}).Summary()
	row := []document.Cell{document.Text(key), document.Count(s.Instances), document.Count(s.Optimal), document.Count(s.Faulty)}
	if s.Measured == 0 {
		return append(row, make([]document.Cell, 5)...)
	}
	var optima, objectives, deviations float64
	for _, t := range trials {
		if t.Measured() {
			optima, objectives, deviations = optima+float64(t.LowerBound), objectives+float64(t.Objective), deviations+overOptimum(t)
		}
	}
	count := float64(s.Measured)
	rpd := document.Cell{}
	if !math.IsInf(deviations, 1) {
		rpd = percentCell(deviations / count)
	}
	return append(row, document.Fixed(optima/count, 1), document.Fixed(objectives/count, 1), percentCell(s.MeanGap), percentCell(s.WorstGap), rpd)
}

// overOptimum is infinite for a positive objective over an optimum of 0.
func overOptimum(t verify.Trial) float64 {
	if t.Objective == t.LowerBound {
		return 0
	}
	return float64(t.Objective-t.LowerBound) / float64(t.LowerBound)
}

// percentCell rounds as percent does.
func percentCell(share float64) document.Cell {
	value, _ := strconv.ParseFloat(strings.TrimSuffix(percent(share), " %"), 64)
	return document.Fixed(value, 2)
}

// trialTable has a row for each run. The optimum is empty where none was proved.
func trialTable(all []*verification) *document.Table {
	table := &document.Table{
		Name: "runs", Keys: 2,
		Columns: document.Columns("heuristic", "instance", "times", "jobs", "machines", "lower_bound", "optimum", "objective", "gap", "fault", "seconds"),
	}
	for _, v := range all {
		for _, t := range v.Trials {
			var optimum, objective, gap document.Cell
			bound := document.Exact(t.Instance.FormatTime(t.LowerBound))
			if t.Proved {
				optimum = bound
			}
			if t.Feasible {
				objective = document.Exact(t.Instance.FormatTime(t.Objective))
			}
			if t.Measured() {
				gap = document.Fixed(t.Gap(), -1)
			}
			table.Rows = append(table.Rows, []document.Cell{
				document.Text(v.name), document.Text(t.Instance.Name), document.Text(t.Family),
				document.Count(len(t.Instance.Jobs)), document.Count(len(t.Instance.Machines)),
				bound, optimum, objective, gap, document.Text(string(t.Fault)), document.Fixed(t.Elapsed.Seconds(), 4),
			})
		}
	}
	return table
}
