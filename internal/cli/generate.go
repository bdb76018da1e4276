package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// One call makes at most so many instances, and so many operations in all. A file is built in memory.
const (
	maxGenerated           = 100_000
	maxGeneratedOperations = 10_000_000
)

type generateFlags struct {
	problem               problemFlags
	jobs, machines, count int
	seed                  int64
	scramble              bool
	times                 generate.Range
	drawn                 generate.Rules
	tardiness, dueRange   float64
	output, dir           string
	// staging makes a hybrid flow shop before the rules are drawn. It has the buffers too, since --buffer names the stages.
	staging variant.Changes
}

func generateCommand() *cobra.Command {
	var f generateFlags
	command := &cobra.Command{
		Use:   "generate --jobs N --machines M",
		Short: "Make random instances with Taillard's generator",
		Long: "Make random instances with Taillard's generator, as instance JSON.\n\n" +
			"Several instances are written one to a line, or one to a file with --dir.",
		Example: "  shopgap generate --shop job --jobs 10 --machines 5 --buffer 1 | shopgap solve -",
		Args:    cobra.NoArgs,
		RunE:    func(command *cobra.Command, _ []string) error { return f.run(command) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.IntVar(&f.jobs, "jobs", 0, "number of jobs")
	flags.IntVar(&f.machines, "machines", 0, "number of machines")
	f.problem.addRules(flags)
	addDrawnRules(flags, &f.drawn)
	flags.Float64Var(&f.tardiness, "tardiness-factor", 0.4, "due dates lie around 1 - `T` times that bound; they are drawn if the objective needs them")
	flags.Float64Var(&f.dueRange, "due-range", 0.6, "and spread over `R` times the bound")
	flags.Int64Var(&f.seed, "seed", 1, "seed of the generator")
	flags.BoolVar(&f.scramble, "scramble", false, "hash the seed first, so that seeds such as 1, 2 and 3 give unrelated instances")
	flags.IntVar(&f.count, "count", 1, "number of instances")
	flags.Int64Var(&f.times.Low, "min-time", generate.Standard().Low, "least duration")
	flags.Int64Var(&f.times.High, "max-time", generate.Standard().High, "greatest duration")
	flags.StringVar(&f.output, "output", "", "write to this `file`")
	flags.StringVar(&f.dir, "dir", "", "write a file for each instance into this `folder`")
	return command
}

func (f *generateFlags) validate() error {
	levels := max(1, f.problem.changes.Levels)
	switch {
	case f.jobs < 1 || f.machines < 1:
		return search.Usagef("give --jobs and --machines, each at least 1")
	case f.jobs > shop.MaxOperations/f.machines/levels:
		return search.Usagef("that size is more than the limit of %d operations", shop.MaxOperations)
	case f.count < 1 || f.count > maxGenerated:
		return search.Usagef("--count is %d, expected 1 to %d", f.count, maxGenerated)
	case f.count > maxGeneratedOperations/(f.jobs*f.machines*levels):
		return search.Usagef("--count %d of that size is more than the limit of %d operations in all", f.count, maxGeneratedOperations)
	case f.seed < 1 || f.seed > generate.MaxSeed:
		return search.Usagef("--seed is %d, expected 1 to %d", f.seed, generate.MaxSeed)
	case f.times.Low < 0 || f.times.High < f.times.Low || f.times.High > generate.MaxSeed:
		return search.Usagef("the times run from %d to %d, expected a range within 0 to %d", f.times.Low, f.times.High, generate.MaxSeed)
	case f.problem.changes.Shop == shop.JobShop && levels > 1:
		return search.Usagef("--levels is for flow shops")
	case f.problem.changes.Stages != nil && f.drawn.Options > 1:
		return search.Usagef("give --stages or --options, not both")
	case f.output != "" && f.dir != "":
		return search.Usagef("give --output or --dir, not both")
	case !(f.tardiness >= 0 && f.tardiness <= 1 && f.dueRange >= 0 && f.dueRange <= 10):
		return search.Usagef("--tardiness-factor is %v and --due-range %v, expected 0 to 1 and 0 to 10", f.tardiness, f.dueRange)
	}
	if err := f.drawn.Validate(f.count, f.jobs, f.machines); err != nil {
		return search.UsageError{Err: err}
	}
	return cmp.Or(checkOutput(f.output), checkFolder("--dir", f.dir))
}

func (f *generateFlags) run(command *cobra.Command) error {
	if err := f.validate(); err != nil {
		return err
	}
	if c := &f.problem.changes; c.Stages != nil {
		f.staging = variant.Changes{Stages: c.Stages, Buffer: c.Buffer}
		c.Stages, c.Buffer = nil, ""
		if c.Shop == shop.FlowShop {
			c.Shop = "" // the model holds a hybrid flow shop as a flexible job shop
		}
	}
	if command.Flags().Changed("seed") && f.seed < generate.SmallSeeds && !f.scramble {
		warn(command, "small seeds give correlated instances in Taillard's generator; for a set of them, add --scramble or use --count with one seed")
	}
	if f.dir != "" {
		return f.each(command, func(inst *shop.Instance) error {
			if err := os.MkdirAll(f.dir, 0o777); err != nil {
				return err
			}
			return writeOutput(command, filepath.Join(f.dir, inst.Name+".json"), func(w io.Writer) error { return format.WriteInstance(w, inst) })
		})
	}
	return writeOutput(command, f.output, func(w io.Writer) error {
		return f.each(command, func(inst *shop.Instance) error {
			if f.count == 1 {
				return format.WriteInstance(w, inst)
			}
			return writeOnOneLine(w, inst)
		})
	})
}

// each draws the instances from one stream, so that a larger count only adds to them.
func (f *generateFlags) each(command *cobra.Command, use func(*shop.Instance) error) error {
	random, levels := generate.Stream(f.seed), max(1, f.problem.changes.Levels)
	seed := fmt.Sprintf("s%d", f.seed)
	if f.scramble {
		random, seed = generate.Scrambled(f.seed), fmt.Sprintf("h%d", f.seed)
	}
	size := fmt.Sprintf("%dx%d", f.jobs, f.machines)
	if levels > 1 {
		size += fmt.Sprintf("x%d", levels)
	}
	// The rules have a stream of their own, so that they change no duration.
	rules, flags := generate.Scrambled(-f.seed), command.Flags()
	drawsDueDates := flags.Changed("tardiness-factor") || flags.Changed("due-range")
	if drawsDueDates && flags.Changed("due-factor") {
		return search.Usagef("give --due-factor, or --tardiness-factor and --due-range, not both")
	}
	for k := range f.count {
		var inst *shop.Instance
		if f.problem.changes.Shop == shop.JobShop {
			inst = generate.JobShop(&random, &random, f.jobs, f.machines, f.times)
		} else {
			inst = generate.FlowShop(&random, f.jobs, f.machines, levels, f.times)
		}
		changes := f.problem.changes
		inst.Name, inst.Factories = fmt.Sprintf("%s-%s-%s-%d", cmp.Or(changes.Shop, inst.Shop), size, seed, k+1), changes.Factories
		if f.staging.Stages != nil {
			if err := f.staging.Apply(inst, func(warning string) { warn(command, warning) }); err != nil {
				return search.UsageError{Err: err}
			}
		}
		f.drawn.Draw(&rules, inst)
		if drawsDueDates || f.problem.changes.Objective.NeedsDueDates() {
			generate.DueDates(&rules, inst, f.tardiness, f.dueRange)
		}
		if err := f.problem.apply(command, inst); err != nil {
			return err
		}
		if err := use(inst); err != nil {
			return err
		}
	}
	return nil
}
