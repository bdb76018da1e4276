package cli

import (
	"bytes"
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/formulation"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

type exportFlags struct {
	problem                  problemFlags
	to, output               string
	model                    formulation.Options
	start, warmStart, solver string
}

func exportCommand() *cobra.Command {
	var f exportFlags
	command := &cobra.Command{
		Use:   "export INSTANCE --to mps|lp|json|taillard|orlib|fjs",
		Short: "Write an instance as a MILP for another solver, or in another layout",
		Long: "Write an instance as a MILP for another solver, or in another layout.\n\n" +
			"The model's optimum is the problem's. Its bounds come from a heuristic's first schedule, or from --start,\n" +
			"or with --cold from no schedule. \"shopgap check\" takes the solver's solution file back.",
		Example: "  shopgap export ta001 --buffer 1 --to lp --output ta001.lp\n" +
			"  shopgap export ta001 --to mps --output ta001.mps --start result.json --warm-start ta001.mst --solver cplex",
		Args: oneInstance,
		RunE: func(command *cobra.Command, args []string) error { return f.run(command, args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.to, "to", "", "the `format`: mps, lp, json, taillard, orlib or fjs")
	flags.StringVar(&f.model.Name, "model", "", modelUsage)
	flags.StringVar(&f.output, "output", "", "write to this `file`")
	flags.BoolVar(&f.model.Cold, "cold", false, "write the textbook model, whose bounds come from no schedule")
	flags.StringVar(&f.start, "start", "", "take the bounds and the warm start from the schedule or job order in this `file`")
	flags.StringVar(&f.warmStart, "warm-start", "", "also write the schedule to this `file`, as a warm start for --solver")
	flags.StringVar(&f.solver, "solver", "", "the `name` of who reads the warm start: cplex, gurobi, scip, cbc or highs")
	f.problem.add(flags)
	return command
}

func (f *exportFlags) run(command *cobra.Command, argument string) error {
	writeInstance := map[string]func(io.Writer, *shop.Instance) error{
		"json": format.WriteInstance, "taillard": format.WriteTaillard, "orlib": format.WriteORLibrary, "fjs": format.WriteFJS,
	}[f.to]
	switch isModel := f.to == "mps" || f.to == "lp"; {
	case !isModel && writeInstance == nil:
		return search.Usagef("--to is %q, expected mps, lp, json, taillard, orlib or fjs", f.to)
	case !isModel && slices.ContainsFunc([]string{"model", "cold", "start", "warm-start", "solver"}, command.Flags().Changed):
		return search.Usagef("--model goes with --to mps or --to lp, and so do --cold, --start and --warm-start")
	case (f.warmStart == "") != (f.solver == ""):
		return search.Usagef("--warm-start FILE and --solver NAME go together, since each solver has a layout of its own")
	case f.warmStart != "" && filepath.Clean(f.warmStart) == filepath.Clean(cmp.Or(f.output, "-")):
		return search.Usagef("the model and --warm-start need a file each")
	}
	if err := cmp.Or(checkOutput(f.output), checkWritable("--warm-start", f.warmStart)); err != nil {
		return err
	}
	inst, err := f.problem.load(command, argument)
	if err != nil {
		return err
	}
	if writeInstance != nil {
		return f.convert(command, inst, writeInstance)
	}
	return f.writeModel(command, inst, argument)
}

func (f *exportFlags) writeModel(command *cobra.Command, inst *shop.Instance, argument string) (err error) {
	f.model.Incumbent, err = f.problem.loadStart(command, inst, argument, f.start)
	if err != nil {
		return err
	}
	model, err := formulation.Build(command.Context(), inst, f.model)
	if err != nil {
		return err
	}
	if f.warmStart != "" {
		if err := writeOutput(command, f.warmStart, func(w io.Writer) error { return model.WriteStart(w, f.solver) }); err != nil {
			return err
		}
	}
	if f.to == "lp" {
		return writeOutput(command, f.output, model.WriteLP)
	}
	return writeOutput(command, f.output, model.WriteMPS)
}

// convert writes the instance in another layout. It reads the text back, to warn of whatever the layout has lost.
func (f *exportFlags) convert(command *cobra.Command, inst *shop.Instance, write func(io.Writer, *shop.Instance) error) error {
	var text bytes.Buffer
	written := inst
	if f.to != "json" {
		written = variant.Bare(inst)
	}
	if err := write(&text, written); err != nil {
		return search.UsageError{Err: err}
	}
	if f.to != "json" {
		back, err := format.Read(f.to, bytes.NewReader(text.Bytes()), format.Options{Format: map[string]string{"fjs": "fjs"}[f.to]})
		if err != nil {
			return err
		}
		if lost := differences(inst, back); len(lost) > 0 {
			warn(command, "this layout has no place for "+strings.Join(lost, ", ")+"; --to json keeps everything")
		}
	}
	return writeOutput(command, f.output, func(w io.Writer) error {
		_, err := text.WriteTo(w)
		return err
	})
}

// differences names what the instance a has, and its copy b, read back from a plain layout, lacks.
func differences(a, b *shop.Instance) (lost []string) {
	add := func(what string, differs bool) {
		if differs {
			lost = append(lost, what)
		}
	}
	sameJobs := slices.EqualFunc(a.Jobs, b.Jobs, func(x, y shop.Job) bool { return x.Name == y.Name })
	add("the names", !sameJobs || !slices.EqualFunc(a.Machines, shop.NewJobShop(len(a.Machines), nil).Machines,
		func(x, y shop.Machine) bool { return x.Name == y.Name }))
	add("the buffers", slices.ContainsFunc(a.Machines, func(m shop.Machine) bool { return m.Buffer.Limited }))
	add("the no-wait rule", slices.ContainsFunc(a.Jobs, func(job shop.Job) bool { return job.NoWait }))
	add("the release dates", a.Features()&shop.FeatureReleases != 0)
	add("the due dates", slices.ContainsFunc(a.Jobs, func(job shop.Job) bool { return job.Due != nil }))
	add("the weights", slices.ContainsFunc(a.Jobs, func(job shop.Job) bool { return job.Weight != nil }))
	add("the setups", a.Features()&shop.FeatureSetups != 0)
	add("the no-idle rule", a.Features()&shop.FeatureNoIdle != 0)
	add("the ban on swaps", a.NoSwaps)
	add("the factories", a.Factories > 1)
	add("the open routes", a.Shop == shop.OpenShop)
	add("the levels", a.Levels != b.Levels)
	add("the machines' own orders", a.Shop == shop.JobShop && b.Shop == shop.FlowShop)
	add("the objective", a.Objective != b.Objective)
	return lost
}
