package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/verify"
)

func verifyCommand() *cobra.Command {
	var f verifyFlags
	command := &cobra.Command{
		Use:   "verify --heuristic 'CMD {}'",
		Short: "Test a heuristic against proven optima on small instances",
		Long: "Test a heuristic against proven optima on small instances.\n\n" +
			"The shell runs CMD once for each instance. {} becomes the path of the instance, which is also on standard input.\n" +
			"{seed}, {seconds}, {ms} and {buffer} are replaced too. The command prints anything that check reads, such as\n" +
			"result JSON or a job order on one line, and may add a line with the objective that it claims.\n\n" +
			"Each kind of fault, and the worst gap, is shrunk to a small instance and saved with the command that repeats it.\n" +
			"The exit status is 1 if there is a fault. A schedule that is merely not optimal is none.",
		Example: "  shopgap verify --heuristic 'python3 mine.py {}' --buffer 1\n" +
			"  shopgap verify --heuristic './ig {} {seed} {ms}' --input taillard --time-limit 50ms --table table.tex\n" +
			"  shopgap verify --method neh,ig --no-wait --jobs 5-9",
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return f.run(command) },
	}
	f.add(command.Flags())
	return command
}

// verification is what came of one heuristic.
type verification struct {
	subject
	*verify.Report
	effects []verify.RuleEffect
	// saved has a case for each of the Faults, and worst is that of the worst gap.
	saved []savedCase
	worst savedCase
}

// untested warns of probes without an answer, and of each rule that a heuristic without faults might as well have ignored.
func (v *verification) untested() (warnings []string) {
	if k := slices.IndexFunc(v.Probes, func(t verify.Trial) bool { return !t.Feasible && t.Fault == "" }); k >= 0 {
		warnings = append(warnings, fmt.Sprintf("the probe %s, of %s, got no answer in time; that is no fault if the heuristic is slow on many jobs or long times, "+
			"and --jobs or --max-time tests that", v.Probes[k].Instance.Name, plural(len(v.Probes[k].Instance.Jobs), "job")))
	}
	for _, effect := range v.effects {
		if effect.Changed == 0 && len(v.Faults) == 0 {
			warnings = append(warnings, fmt.Sprintf("the %s rule changed none of the answers, so it was not put to the test; raise --jobs, --machines or --max-time, or leave them out", effect.Rule))
		}
	}
	return warnings
}

func explanationOf(fault verify.Fault) explanation {
	return explanation{fault.Smallest.Instance, fault.Cause, fault.Departure, fault.TrueSchedule}
}

func (f *verifyFlags) run(command *cobra.Command) error {
	if err := f.resolve(command); err != nil {
		return err
	}
	ctx, stop := untilSignal(command)
	defer stop()
	running, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	subjects, err := f.subjects(command, abort)
	if err != nil {
		return err
	}
	var all []*verification
	for _, s := range subjects {
		report, err := f.verify(running, s)
		if err != nil && ctx.Err() == nil || report == nil {
			return err
		}
		v := &verification{subject: s, Report: report, effects: report.RuleEffects()}
		for _, warning := range v.untested() {
			warn(command, s.name+": "+warning)
		}
		all = append(all, v)
	}
	// If the files fail, the findings are still shown.
	err = f.save(command, all)
	if f.json {
		err = errors.Join(err, writeIndentedJSON(command.OutOrStdout(), f.verifyJSON(all)))
	} else {
		err = errors.Join(err, f.writeText(command.OutOrStdout(), all))
	}
	report := pooled(all)
	total := report.Summary()
	switch {
	case total.Faulty > 0:
		return errors.Join(err, faultError(fmt.Sprintf("found faults in %d of %s", total.Faulty, plural(total.Instances+len(report.Probes), "run"))))
	case ctx.Err() != nil:
		return errors.Join(err, errors.New("interrupted before the verification was complete"))
	}
	return err
}

func (f *verifyFlags) verify(ctx context.Context, s subject) (*verify.Report, error) {
	options := f.options
	options.TimeLimit = s.limit
	if !f.quiet {
		progress := newVerifyProgress(s.name)
		defer progress.line.draw("")
		options.Progress = progress.show
	}
	return verify.Run(ctx, s.heuristic, options)
}

// pooled returns the trials of all heuristics in one report.
func pooled(all []*verification) *verify.Report {
	var report verify.Report
	for _, v := range all {
		report.Trials, report.Skipped = append(report.Trials, v.Trials...), report.Skipped+v.Skipped
		report.Probes = append(report.Probes, v.Probes...)
	}
	return &report
}
