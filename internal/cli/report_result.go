package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/render/gantt"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/report"
)

func (f *reportFlags) reportResult(command *cobra.Command, args []string) error {
	for _, flag := range []string{"methods", "buffers", "seed", "where"} {
		if command.Flags().Changed(flag) {
			return search.Usagef("--%s picks among the runs of a folder or of --runs, and %s is no folder", flag, args[0])
		}
	}
	if err := f.out.addGantt(f.gantt); err != nil {
		return err
	}
	solved, err := f.readResult(command, args)
	if err != nil {
		return err
	}
	if err := gantt.Fits(solved.Instance); err != nil && slices.ContainsFunc(f.out.formats, isPicture) {
		return search.UsageError{Err: err}
	}
	for _, warning := range solved.Result.Warnings {
		warn(command, warning)
	}
	problem := describe(solved.Instance)
	if solved.Partial {
		problem += ", further rules"
	}
	d := report.OfResult(problem, solved.Instance, solved.Result)
	// With rules that are not known, the problem is not the benchmark's.
	if known := report.KnownValue(solved.Instance, solved.Result); known.Title != "" && !solved.Partial {
		d.Sections = append(d.Sections, known)
	}
	return f.out.write(command, d)
}

func (f *reportFlags) readResult(command *cobra.Command, args []string) (solved report.Solved, err error) {
	file, err := readGiven(strings.Join(args[1:], " "), args[0])
	switch {
	case err != nil:
		return solved, err
	case len(args) == 1:
		solved, err = report.ReadResult(file.name, file.data, f.problem.changes.Objective)
	case len(args) == 2:
		solved, err = f.readSchedule(command, file, args[1])
	default:
		err = fmt.Errorf("%s is no folder, so expected one result and at most its instance, but found %d arguments", file.name, len(args))
	}
	if err != nil {
		return solved, search.UsageError{Err: err}
	}
	return solved, nil
}

// readSchedule takes any file that check reads as an answer for the instance that the argument names.
func (f *reportFlags) readSchedule(command *cobra.Command, file givenFile, argument string) (report.Solved, error) {
	inst, err := f.problem.load(command, argument)
	if err != nil {
		return report.Solved{}, err
	}
	answer, err := f.problem.readSolverSolution(inst, file)
	if err != nil {
		return report.Solved{}, err
	}
	if answer != nil {
		return report.OfAnswer(file.name, answer, inst)
	}
	return report.ReadSchedule(file.name, file.data, inst)
}
