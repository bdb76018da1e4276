package cli

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

type checkFlags struct {
	problem     problemFlags
	options     hybrid.Options
	json, quiet bool
	output      string
}

func checkCommand() *cobra.Command {
	f := checkFlags{options: hybrid.Options{TimeLimit: time.Second, Seed: 1}}
	command := &cobra.Command{
		Use:   "check INSTANCE FILE",
		Short: "Check a schedule, a job order or a certificate, and say what it is worth",
		Long: "Check a schedule, a job order or a certificate, and say what it is worth.\n\n" +
			"FILE, or - for standard input, holds result JSON, a table of start times, an order for each machine or factory,\n" +
			"or a job order: names, or numbers from 0 or from 1. A line with the claimed objective may follow an order.\n" +
			"It may be the solution file that CPLEX, Gurobi, SCIP, CBC or HiGHS wrote for a model from export.\n" +
			"FILE may also be a certificate from solve or bound, whose proof of a lower bound is then checked.\n" +
			"The exit status is 1 if a rule is broken, or the claim is wrong.",
		Example: "  shopgap check ta001 order.txt\n  shopgap check la01.txt starts.csv --buffer 1 --time-limit 10s",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("found %s, expected an instance and the file to check", plural(len(args), "argument"))
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error { return f.run(command, args[0], args[1]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	f.problem.add(flags)
	flags.StringVar(&f.problem.read.As, "as", "", "the `kind` of answer, where FILE does not show it: job-order, operation-order, machine-orders, operation-ids,\n"+
		"factory-orders, machines-by-job, options-by-job, machines-in-order,\n"+
		"table, json, certificate, or starts or ends, which -by-machine and -transposed may follow")
	flags.Var((*timeLimit)(&f.options.TimeLimit), "time-limit", "of the search for a bound; a bare number is seconds")
	flags.IntVar(&f.options.Threads, "threads", 0, "how many threads search (default all processors)")
	flags.BoolVar(&f.json, "json", false, "print the verdict as JSON")
	flags.StringVar(&f.output, "output", "", "save a valid schedule, with all its times and the bound, as result JSON in this `file`")
	flags.BoolVar(&f.quiet, "quiet", false, "show no progress")
	return command
}

func (f *checkFlags) run(command *cobra.Command, argument, path string) error {
	if err := checkOutput(f.output); err != nil {
		return err
	}
	// A --map that has a start or an end, and no duration, is for the schedule alone.
	pairs := f.problem.read.Map
	if m, _ := table.ParseMap(pairs); m.Heading("start")+m.Heading("end") != "" && m.Heading("time") == "" {
		f.problem.read.Map = nil
	}
	inst, err := f.problem.load(command, argument)
	f.problem.read.Map = pairs
	if err != nil {
		return err
	}
	opened, err := openGiven(argument, path)
	if err != nil {
		return err
	}
	defer opened.close()
	if isProof(opened.content) {
		return f.checkCertificate(command, inst, opened.name, opened.content, func() string { return checkProgress(opened.file) })
	}
	file, err := opened.read()
	if err != nil {
		return err
	}
	if f.problem.read.As == "certificate" || f.problem.read.As == "" && isCertificate(file.data) {
		return f.checkJSONCertificate(command, inst, file)
	}
	return f.checkSchedule(command, inst, file)
}

func (f *checkFlags) checkSchedule(command *cobra.Command, inst *shop.Instance, file givenFile) error {
	answer, err := f.problem.readAnswer(command, inst, file)
	if err != nil {
		return err
	}
	v := scheduleVerdict{inst: inst, answer: answer}
	if len(answer.Violations) > 0 {
		err = faultError(fmt.Sprintf("%s has %s", file.name, plural(len(answer.Violations), "violation")))
	} else {
		v.search, err = f.bound(command, inst, answer)
		if err != nil {
			return err
		}
	}
	v.warnings = f.problem.warnings
	if f.output != "" && v.search != nil {
		err = writeOutput(command, f.output, func(w io.Writer) error { return format.WriteResult(w, inst, v.result()) })
		if f.output == "-" {
			return err
		}
	}
	if f.json {
		return errors.Join(err, writeIndentedJSON(command.OutOrStdout(), v.json()))
	}
	return errors.Join(err, v.writeText(command.OutOrStdout()))
}

// bound runs a short search that starts from a feasible answer, for a lower bound and perhaps a better schedule.
func (f *checkFlags) bound(command *cobra.Command, inst *shop.Instance, answer *format.Answer) (*shop.Result, error) {
	f.options.Start = answer.Schedule
	found, err := (&solveFlags{options: f.options, quiet: f.quiet}).search(command, inst, time.Now())
	if err != nil {
		return nil, err
	}
	result := found.Result
	for _, warning := range result.Warnings {
		f.problem.warn(command, warning)
	}
	if answer.ClaimedBound > result.Objective {
		f.problem.warn(command, fmt.Sprintf("the file claims that no schedule is better than %s, but there is one of %s",
			inst.FormatTime(answer.ClaimedBound), inst.FormatTime(result.Objective)))
	}
	return result, nil
}
