package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/formulation"
	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

type exportFlags struct {
	problem           problemFlags
	to, model, output string
}

func exportCommand() *cobra.Command {
	var f exportFlags
	command := &cobra.Command{
		Use:   "export INSTANCE --to mps|lp|json",
		Short: "Write an instance as a MILP for another solver, or as JSON",
		Long: "Write an instance as a MILP for another solver, or as JSON.\n\n" +
			"The model's optimum is the problem's. Its bounds come from a heuristic's first schedule.",
		Example: "  shopgap export ta001 --buffer 1 --to lp --output ta001.lp",
		Args:    oneInstance,
		RunE:    func(command *cobra.Command, args []string) error { return f.run(command, args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.to, "to", "", "the `format`: mps, lp or json")
	flags.StringVar(&f.model, "model", "", modelUsage)
	flags.StringVar(&f.output, "output", "", "write to this `file`")
	f.problem.add(flags)
	return command
}

func (f *exportFlags) run(command *cobra.Command, argument string) error {
	switch isModel := f.to == "mps" || f.to == "lp"; {
	case !isModel && f.to != "json":
		return search.Usagef("--to is %q, expected mps, lp or json", f.to)
	case !isModel && f.model != "":
		return search.Usagef("--model goes with --to mps or --to lp")
	}
	if err := checkOutput(f.output); err != nil {
		return err
	}
	inst, err := f.problem.load(command, argument)
	if err != nil {
		return err
	}
	if f.to == "json" {
		return writeOutput(command, f.output, func(w io.Writer) error { return format.WriteInstance(w, inst) })
	}
	// These methods take no random choices, so the same instance gives the same file.
	method := map[shop.Kind]string{shop.FlowShop: "neh", shop.JobShop: "dispatch"}[inst.Shop]
	first, err := hybrid.Solve(command.Context(), inst, hybrid.Options{Method: method})
	if err != nil {
		return err
	}
	return writeOutput(command, f.output, func(w io.Writer) error {
		return formulation.Export(w, inst, formulation.ExportOptions{Format: f.to, Model: f.model, Incumbent: first.Schedule})
	})
}
