package cli

import (
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/buffers"
	"github.com/shopgap/shopgap/shop"
)

type buffersFlags struct {
	problem     problemFlags
	options     buffers.Options
	places      int
	schedule    string
	json, quiet bool
}

func buffersCommand() *cobra.Command {
	f := buffersFlags{options: buffers.Options{TimeLimit: hybrid.DefaultTimeLimit}}
	command := &cobra.Command{
		Use:   "buffers INSTANCE",
		Short: "Find how much buffer a shop needs, or where to put a number of places",
		Long: "Find how much buffer a shop needs, or where to put a number of places.\n\n" +
			"It gives the objective for each capacity that all buffers may have, with bounds, and the smallest\n" +
			"capacity that provably loses nothing. Ctrl-C stops the search and prints the best so far.",
		Example: "  shopgap buffers ta001\n  shopgap buffers ta001 --places 4 --schedule design.json",
		Args:    oneInstance,
		RunE:    func(command *cobra.Command, args []string) error { return f.run(command, args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.IntVar(&f.places, "places", 0, "share `N` places among the machines, with a bound over all ways to do so")
	f.problem.add(flags)
	flags.Lookup("buffer").Hidden = true
	flags.Var((*timeLimit)(&f.options.TimeLimit), "time-limit", "for all searches together, such as 500ms or 2m; a bare number is seconds")
	flags.IntVar(&f.options.Threads, "threads", 0, "how many threads search (default all processors)")
	flags.Uint64Var(&f.options.Seed, "seed", 1, "seed of the random choices")
	addMemoryFlag(flags)
	flags.StringVar(&f.schedule, "schedule", "", "save the schedule of the last capacity, or of the allocation, as result JSON in this `file`")
	flags.BoolVar(&f.json, "json", false, "print the answer as JSON")
	flags.BoolVar(&f.quiet, "quiet", false, "show no progress")
	return command
}

func (f *buffersFlags) validate(command *cobra.Command) error {
	switch {
	case command.Flags().Changed("buffer"):
		return search.Usagef("--buffer fixes what this command chooses; --places N limits the total")
	case f.places < 0:
		return search.Usagef("--places is %d, which is negative", f.places)
	case f.schedule == "-":
		return search.Usagef("--schedule needs a file, since the answer goes to standard output")
	}
	return errors.Join(checkWritable("--schedule", f.schedule), capMemory())
}

func (f *buffersFlags) run(command *cobra.Command, argument string) error {
	if err := f.validate(command); err != nil {
		return err
	}
	inst, err := f.problem.load(command, argument)
	if err != nil {
		return err
	}
	if inst.Features()&shop.FeatureBuffers != 0 {
		warn(command, "the buffers of the file are set aside, since this command chooses them")
		for i := range inst.Machines {
			inst.Machines[i].Buffer = shop.Buffer{}
		}
	}
	announce(command, inst, f.json, f.quiet)
	answer, err := f.study(command, inst)
	if err != nil {
		return err
	}
	if f.schedule != "" {
		err = writeOutput(command, f.schedule, func(w io.Writer) error { return format.WriteResult(w, answer.allocation.Apply(inst), answer.result) })
	}
	if f.json {
		return errors.Join(err, writeIndentedJSON(command.OutOrStdout(), answer.json))
	}
	_, unwritten := io.WriteString(command.OutOrStdout(), answer.text)
	return errors.Join(err, unwritten)
}

// buffersAnswer is a design, with all that was found as text and as a value for JSON.
type buffersAnswer struct {
	allocation buffers.Allocation
	result     *shop.Result
	text       string
	json       any
}

func (f *buffersFlags) study(command *cobra.Command, inst *shop.Instance) (buffersAnswer, error) {
	ctx, stop := untilSignal(command)
	defer stop()
	began := time.Now()
	defer showLive(f.quiet, func() string { return liveText(inst, time.Since(began), nil) })()
	if command.Flags().Changed("places") {
		s, err := buffers.Share(ctx, inst, f.places, f.options)
		if err != nil {
			return buffersAnswer{}, err
		}
		return buffersAnswer{s.Allocation, s.Result, sharingText(inst, f.places, s), newSharingJSON(inst, f.places, s)}, nil
	}
	curve, err := buffers.Sweep(ctx, inst, f.options)
	if err != nil {
		return buffersAnswer{}, err
	}
	return buffersAnswer{curve.Allocation, curve.Result, curveText(inst, curve), newCurveJSON(inst, curve)}, nil
}
