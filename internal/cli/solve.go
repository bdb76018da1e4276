package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

type solveFlags struct {
	problem       problemFlags
	options       hybrid.Options
	json, quiet   bool
	start         string
	output, gantt string
	certificate   string
	long          longFlags
}

func solveCommand() *cobra.Command {
	var f solveFlags
	command := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Find the best schedule, a proven lower bound and the gap",
		Long: "Find the best schedule, a proven lower bound and the gap.\n\n" +
			"INSTANCE is a file, - for standard input, or a name: one of Taillard's flow shops ta001 to ta120, job shops\n" +
			"ta01 to ta80 or open shops ta4x4_1os to ta20x20_10os, or an instance in the folders of SHOPGAP_DATA.\n" +
			"Ctrl-C stops the search and prints the best so far.\n\n" + methodHelp(),
		Example: "  shopgap solve ta030\n  shopgap solve la01.txt --buffer 10% --time-limit 1m --output result.json",
		Args:    oneInstance,
		RunE:    func(command *cobra.Command, args []string) error { return f.run(command, args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	f.problem.add(flags)
	addSearchFlags(flags, &f.options)
	flags.StringVar(&f.start, "start", "", "begin from the schedule or job order in this `file`, as check reads it")
	flags.BoolVar(&f.json, "json", false, "print the result as JSON, in place of the summary")
	flags.StringVar(&f.output, "output", "", "save the result as JSON in this `file`")
	flags.StringVar(&f.certificate, "certificate", "", "save a proof of the lower bound in this `file`, for check; writing it comes after the time limit")
	flags.StringVar(&f.gantt, "gantt", "", "draw the schedule in this `file`: .svg, .png, .pdf or .html")
	flags.BoolVar(&f.quiet, "quiet", false, "show no progress")
	addMemoryFlag(flags)
	f.long.add(flags)
	return command
}

func (f *solveFlags) run(command *cobra.Command, argument string) error {
	began := time.Now()
	if f.certificate == "-" {
		return search.Usagef("--certificate needs a file, since the result goes to standard output")
	}
	if err := cmp.Or(checkOutput(f.output), checkWritable("--certificate", f.certificate), f.long.validate(command.Flags()), capMemory()); err != nil {
		return err
	}
	inst, err := f.problem.load(command, argument)
	if err != nil {
		return err
	}
	if err := checkGantt(f.gantt, inst); err != nil {
		return err
	}
	if f.options.Start, err = f.problem.loadStart(command, inst, argument, f.start); err != nil {
		return err
	}
	if argument == "-" || f.start == "-" {
		began = time.Now() // waiting for another program is not our time
	}
	if f.output == "-" {
		f.json, f.output = true, ""
	}
	announce(command, inst, f.json, f.quiet)
	if err := f.long.openLog(inst, began); err != nil {
		return err
	}
	err = f.solve(command, inst, began)
	return errors.Join(err, f.long.log.close())
}

func (f *solveFlags) solve(command *cobra.Command, inst *shop.Instance, began time.Time) error {
	submitted := began
	if f.long.slurm.submit {
		finished, err := f.searchOnSlurm(command, inst)
		if err != nil || !finished {
			return err
		}
		began = time.Now().Add(-f.options.TimeLimit) // with no time left, the search below only reads the result from the checkpoint
	}
	found, err := f.search(command, inst, began)
	if err != nil {
		return err
	}
	result := found.Result
	if f.long.slurm.submit {
		result.Elapsed, result.Settings.Threads = time.Since(submitted), f.long.tasks*max(1, f.options.Threads)
	}
	// If a file fails, the result is still shown.
	err = found.unsaved
	if f.certificate != "" {
		err = errors.Join(err, f.saveProof(command, found.evidence))
	}
	if errors.Is(err, hybrid.ErrFault) {
		return err
	}
	for _, warning := range result.Warnings {
		warn(command, warning)
	}
	result.Warnings = slices.Concat(f.problem.warnings, result.Warnings)
	writeJSON := func(w io.Writer) error { return format.WriteResult(w, inst, result) }
	if f.output != "" {
		err = errors.Join(err, writeOutput(command, f.output, writeJSON))
	}
	if f.gantt != "" {
		err = errors.Join(err, writeGantt(command, f.gantt, describe(inst), inst, result))
	}
	if f.json {
		return errors.Join(err, writeJSON(command.OutOrStdout()))
	}
	return errors.Join(err, writeSummary(command.OutOrStdout(), inst, result, f.long.state))
}

// saveProof writes the proof for --certificate. If a signal interrupts it, the file proves a bound that needs no search.
func (f *solveFlags) saveProof(command *cobra.Command, evidence *hybrid.Evidence) error {
	ctx, stop := untilSignal(command)
	defer stop()
	began := time.Now()
	defer showLive(f.quiet, func() string { return fmt.Sprintf("%5.1f s  writing the proof", time.Since(began).Seconds()) })()
	if err := evidence.SaveProof(ctx, f.certificate); err != nil {
		return fmt.Errorf("writing %s: %w", f.certificate, err)
	}
	return nil
}

// outcome is what a search returns. The evidence is nil unless a proof was asked for, and unsaved is the error of a
// checkpoint that could not be saved.
type outcome struct {
	*shop.Result
	evidence *hybrid.Evidence
	unsaved  error
}

// search counts the time limit from began, so that it covers reading too.
func (f *solveFlags) search(command *cobra.Command, inst *shop.Instance, began time.Time) (found outcome, err error) {
	var further []os.Signal
	if f.long.checkpoint != "" {
		further = warningSignals()
	}
	ctx, stop := untilSignal(command, further...)
	defer stop()
	ctx, cancel := context.WithDeadline(ctx, began.Add(f.options.TimeLimit))
	defer cancel()
	ctx, finish, err := f.long.watch(ctx, inst, f.options.TimeLimit)
	if err != nil {
		return found, err
	}
	var latest atomic.Pointer[shop.Improvement]
	options := f.options
	options.Progress = func(improvement shop.Improvement) {
		latest.Store(&improvement)
		f.long.log.add(improvement, 0)
	}
	defer showLive(f.quiet, func() string { return liveText(inst, time.Since(began), latest.Load()) })()
	if f.certificate != "" || f.long.prove {
		found.Result, found.evidence, err = hybrid.SolveWithEvidence(ctx, inst, options)
	} else {
		found.Result, err = hybrid.Solve(ctx, inst, options)
	}
	found.unsaved = finish()
	return found, err
}
