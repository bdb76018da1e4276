package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/shop"
)

func (f *verifyFlags) writeText(w io.Writer, all []*verification) error {
	var text labelled
	for _, v := range all {
		text.WriteString(printable(v.name+": "+f.problemOf(v)) + "\n")
		text.summary(v)
		if v.Summary().Measured > 0 {
			bySize, _ := groupTables(v.Report)
			text.WriteString("\n")
			text.table(bySize)
		}
		if t := v.Worst; t != nil {
			text.WriteString("\n")
			text.row("worst gap", "%s at its smallest: %d, where the optimum is %d", percent(t.Gap()), t.Objective, t.LowerBound)
			text.savedCase(v.worst, t.Instance)
		}
		for k, fault := range v.Faults {
			text.WriteString("\n")
			text.row("fault", "%s, on %s\n%s", fault.Kind, plural(fault.Count, "instance"), fault.Smallest.Message)
			if fault.Erratic {
				text.row("note", "it did not happen again: is the heuristic unseeded, short of time, or sharing a file with its other runs? Try --threads 1")
			}
			text.savedCase(v.saved[k], fault.Smallest.Instance)
			text.explanation(explanationOf(fault))
		}
		text.WriteString("\n")
	}
	text.row("every run", "%s", filepath.Join(f.dir, verifyTable))
	_, err := io.WriteString(w, text.String())
	return err
}

func (l *labelled) summary(report *verification) {
	s := report.Summary()
	var kinds []string
	for _, fault := range report.Faults {
		kinds = append(kinds, fmt.Sprintf("%d %s", fault.Count, fault.Kind))
	}
	if len(kinds) == 0 {
		kinds = []string{"none"}
	}
	l.row("faults", "%s", strings.Join(kinds, ", "))
	// The share is rounded down, so that only all of them read as 100 %.
	l.row("optimal", "%d of %d (%.1f %%)", s.Optimal, s.Instances, float64(1000*s.Optimal/max(1, s.Instances))/10)
	if s.Measured > 0 {
		l.row("mean gap", "%s, as %s", percent(s.MeanGap), gapFormula)
		l.row("worst gap", "%s", percent(s.WorstGap))
	}
	if len(report.Probes) > 0 {
		jobs := sizeRange{Low: len(report.Probes[0].Instance.Jobs)}
		for _, t := range report.Probes {
			jobs = sizeRange{Low: min(jobs.Low, len(t.Instance.Jobs)), High: max(jobs.High, len(t.Instance.Jobs))}
		}
		l.row("probes", "%s of %s jobs, for faults alone", plural(len(report.Probes), "more instance"), &jobs)
	}
	for _, effect := range report.effects {
		l.row(string(effect.Rule), "the rule changed the answer on %d of %s", effect.Changed, plural(effect.Answers, "instance"))
	}
	for _, caveat := range caveats(report) {
		l.row("note", "%s", caveat)
	}
}

func (l *labelled) table(table *document.Table) {
	for k, column := range table.Columns {
		l.WriteString(strings.Repeat(" ", min(k, 1)*2) + column.Name)
	}
	for _, row := range table.Rows {
		l.WriteString("\n")
		for k, cell := range row {
			fmt.Fprintf(&l.Builder, "%*s", len(table.Columns[k].Name)+min(k, 1)*2, cell.Text)
		}
	}
	l.WriteString("\n")
}

func (l *labelled) savedCase(c savedCase, inst *shop.Instance) {
	const mostShown = 15
	lines := []string{fmt.Sprintf("%s, with %s on %s", c.Instance, plural(c.Jobs, "job"), plural(c.Machines, "machine"))}
	for _, job := range inst.Jobs {
		words := []string{fmt.Sprintf("%-3s", job.Name)}
		for k, op := range job.Operations {
			var options []string
			for _, option := range job.Options(k) {
				options = append(options, fmt.Sprintf("%s:%d", inst.Machines[option.Machine].Name, option.Duration))
			}
			if inst.Shop != shop.JobShop {
				options[0] = fmt.Sprintf("%2d", op.Duration)
			}
			words = append(words, strings.Join(options, "|"))
		}
		if len(inst.Jobs) <= mostShown {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	l.row("instance", "%s", strings.Join(lines, "\n"))
	l.row("repeat", "%s", c.Command)
}
