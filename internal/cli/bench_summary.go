package cli

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/study/experiment"
)

// mostListed is how many failures, faults or warnings of a kind are shown as text.
const mostListed = 5

// summarise prints the status of the whole folder. A contradiction in it is a fault.
func (f *benchFlags) summarise(command *cobra.Command, s *snapshot) (err error) {
	for _, warning := range slices.Concat(shortened(s.e.Warnings), shortened(s.e.Doubts())) {
		warn(command, warning)
	}
	if advice := stuckAdvice(s.queue); advice != "" {
		warn(command, advice)
	}
	status := s.status()
	if f.json {
		err = writeIndentedJSON(command.OutOrStdout(), status)
	} else {
		_, err = io.WriteString(command.OutOrStdout(), printable(s.text(status)))
	}
	if err == nil && len(status.Faults) > 0 {
		return faultError("the results contradict a bound, so no gap of these variants can be trusted:\n" + strings.Join(shortened(status.Faults), "\n"))
	}
	return err
}

func (s *snapshot) text(status benchStatus) string {
	var out bytes.Buffer
	note(&out, "%s: %d of %s done, %d failed, %d missing", s.e.Dir, status.Done, plural(status.Done+status.Failed+status.Missing, "run"), status.Failed, status.Missing)
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	note(table, "method\tdone\tfailed\tmissing\tmean gap\tmean CPU")
	for _, m := range status.Methods {
		gap, cpu := "-", "-"
		if m.Done > 0 {
			cpu = fmt.Sprintf("%.3f s", m.MeanCPUSeconds)
		}
		if m.Done > 0 && len(status.Faults) == 0 {
			gap = percent(m.MeanGap)
		}
		note(table, "%s\t%d\t%d\t%d\t%s\t%s", m.Method, m.Done, m.Failed, m.Missing, gap, cpu)
	}
	_ = table.Flush() // a buffer takes everything
	writeSolvers(&out, status)
	bounds := fmt.Sprintf("bounds: %d of %s proved optimal", status.Proved, plural(status.Variants, "variant"))
	if status.MissingBounds > 0 {
		bounds += fmt.Sprintf(", %d still to be bounded", status.MissingBounds)
	} else if status.Proved < status.Variants && s.e.Settings.BoundTime == "" {
		bounds += "; add --bound-time to search for better bounds"
	}
	note(&out, "%s", bounds)
	if len(s.queue) > 0 {
		note(&out, "slurm: %s", s.describeQueue(status))
	}
	if len(status.Failures) > 0 {
		note(&out, "failed, and done again only with --retry-failed:\n  %s", strings.Join(shortened(status.Failures), "\n  "))
	}
	return out.String()
}

func (s *snapshot) describeQueue(status benchStatus) string {
	var states []string
	for _, state := range slices.Sorted(maps.Keys(status.Tasks)) {
		text := plural(status.Tasks[state], "task") + " " + state
		if reasons := pendingReasons(s.queue); state == "pending" && reasons != "" {
			text += " (" + reasons + ")"
		}
		states = append(states, text)
	}
	return fmt.Sprintf("%s, with %d of the missing runs; job IDs %s", strings.Join(states, ", "), status.Queued, jobIDs(s.queue))
}

func shortened(lines []string) []string {
	if len(lines) <= mostListed {
		return lines
	}
	return append(slices.Clone(lines[:mostListed]), fmt.Sprintf("and %d more", len(lines)-mostListed))
}

func describeFailure(run *experiment.Run) string {
	return fmt.Sprintf("%s: %s: %s", run, run.Failure.Kind, strings.ReplaceAll(run.Failure.Message, "\n", "\n    "))
}

// countRuns leaves out the searches for bounds.
func countRuns(jobs []experiment.Job) (runs int) {
	for _, job := range jobs {
		if job.Method != experiment.BoundSearch {
			runs++
		}
	}
	return runs
}

func describeJobs(jobs []experiment.Job) string {
	runs := countRuns(jobs)
	if runs == len(jobs) {
		return plural(runs, "run")
	}
	return plural(runs, "run") + " and " + plural(len(jobs)-runs, "bound")
}
