package cli

import (
	"reflect"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// problemFlags shape the problem, in the same way on every command.
type problemFlags struct {
	read    format.Options
	changes variant.Changes
	// These four override the file only if their flag is given, so rules copies them into the changes.
	noWait, noIdle, noSwaps bool
	dueFactor               float64
	// warnings have been shown already, and are kept for a result's JSON.
	warnings []string
}

// addRules adds the flags that also make sense without a file.
func (p *problemFlags) addRules(flags *pflag.FlagSet) {
	c := &p.changes
	flags.StringVar((*string)(&c.Shop), "shop", "", "the `kind` of shop: flow, job or open")
	flags.IntVar(&c.Levels, "levels", 0, "a flow shop's jobs make `L` passes over the machines")
	flags.IntSliceVar(&c.Stages, "stages", nil, "a hybrid flow shop has these `counts` of identical machines: one for all stages, or one for each")
	flags.IntVar(&c.Factories, "factories", 0, "a flow shop has `F` identical factories, and each job stays in one")
	flags.StringVar(&c.Buffer, "buffer", "", "output buffer `places`: N, N% of the jobs, inf, or a list with one for each machine")
	flags.BoolVar(&p.noWait, "no-wait", false, "no job may wait between its operations")
	flags.StringSliceVar(&c.NoWaitJobs, "no-wait-jobs", nil, "the `jobs` that may not wait, by name or position from 1")
	flags.BoolVar(&p.noIdle, "no-idle", false, "no machine of a flow shop may pause between its jobs")
	flags.StringSliceVar(&c.NoIdleMachines, "no-idle-machines", nil, "the `machines` that may not pause, by name or position from 1")
	flags.BoolVar(&p.noSwaps, "no-swaps", false, "jobs on machines without a buffer may not change places in a circle")
	flags.Float64Var(&p.dueFactor, "due-factor", 0, "each job is due `F` times its work after its release")
	flags.BoolVar(&c.AnyOrder, "any-order", false, "keep the flow routes, but let each machine have its own order")
	flags.StringVar((*string)(&c.Objective), "objective", "", "the `name` of the objective: makespan (default), flowtime, completion, tardiness, tardy-jobs or max-tardiness")
}

func (p *problemFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&p.read.Instance, "instance", "", "which instance of a file that holds several, by `name` or position from 1")
	flags.StringVar(&p.read.Format, "format", "", "read the instance in the layout of this `name`, and no other; shopgap formats lists them")
	flags.StringSliceVar(&p.read.Skip, "skip", nil, "leave out these `parts` of the instance's file: a column, table, sheet or field by name, or lines such as 5-8")
	flags.StringVar(&p.read.Zeros, "zeros", "", "`what` a duration of 0 means: keep, an operation of no time, or skip, no visit to that machine")
	flags.StringSliceVar(&p.read.Map, "map", nil, "which column holds what, as `pairs` such as job=Order,machine=Cell,time=Minutes")
	flags.StringVar(&p.read.Rows, "rows", "", "`what` a row of a matrix is, where the file does not say: jobs or machines")
	flags.StringVar(&p.read.Columns, "columns", "", "`what` the columns of a job shop's two matrices are: steps, machines or positions")
	flags.StringVar(&p.read.Decimal, "decimal", "", "the decimal `mark`, where the file does not show it: point or comma")
	flags.StringVar(&p.read.Encoding, "encoding", "", "the `name` of a text file's encoding, such as gbk or windows-1250")
	p.addRules(flags)
}

// addDrawnRules adds the flags for what generate and verify draw beside the durations.
func addDrawnRules(flags *pflag.FlagSet, r *generate.Rules) {
	flags.IntVar(&r.Options, "options", 0, "draw 1 to `MAX` machines for each operation, each with its own time")
	flags.IntVar(&r.Setups, "setups", 0, "draw a setup from 1 to `MAX` between any two jobs on each machine")
	flags.BoolVar(&r.FirstSetups, "first-setups", false, "and one before a machine's first job")
	flags.Float64Var(&r.Releases, "releases", 0, "draw release dates up to `F` times a lower bound on the makespan")
	flags.IntVar(&r.Weights, "weights", 0, "draw weights from 1 to `MAX`")
}

// load reads the instance that an argument names, and applies the flags to it.
func (p *problemFlags) load(command *cobra.Command, argument string) (inst *shop.Instance, err error) {
	if argument == "-" {
		inst, err = format.Read("stdin", command.InOrStdin(), p.readOptions(command))
	} else {
		inst, err = format.Load(argument, p.readOptions(command))
	}
	if err != nil {
		return nil, search.UsageError{Err: err}
	}
	return inst, p.apply(command, inst)
}

func (p *problemFlags) readOptions(command *cobra.Command) format.Options {
	options := p.read
	options.Shop, options.Levels, options.Objective = p.changes.Shop, p.changes.Levels, p.changes.Objective
	options.HasChoice = p.changes.Stages != nil || p.changes.Factories > 0
	options.Plain = !p.asksMoreThan(variant.Changes{Shop: p.changes.Shop, Objective: p.changes.Objective})
	// These commands read a second file, which --map may be meant for.
	options.MapIsShared = command.Name() == "check" || command.Name() == "report" || command.Flags().Changed("start")
	options.Warn = func(warning string) { p.warn(command, warning) }
	return options
}

// asksMoreThan reports whether the flags ask for any change to the problem besides the given ones.
func (p *problemFlags) asksMoreThan(given variant.Changes) bool {
	return p.noWait || p.noIdle || p.noSwaps || p.dueFactor != 0 || !reflect.DeepEqual(p.changes, given)
}

func (p *problemFlags) warn(command *cobra.Command, warning string) {
	p.warnings = append(p.warnings, warning)
	warn(command, warning)
}

// rules returns the changes that the flags ask for.
func (p *problemFlags) rules(flags *pflag.FlagSet) (variant.Changes, error) {
	changes := p.changes
	if flags.Changed("levels") && changes.Levels < 1 {
		return changes, search.Usagef("--levels is %d, expected at least 1", changes.Levels)
	}
	if flags.Changed("factories") && changes.Factories < 1 {
		return changes, search.Usagef("--factories is %d, expected at least 1", changes.Factories)
	}
	if flags.Changed("no-wait") {
		changes.NoWait = &p.noWait
	}
	if flags.Changed("no-idle") {
		changes.NoIdle = &p.noIdle
	}
	if flags.Changed("no-swaps") {
		changes.NoSwaps = &p.noSwaps
	}
	if flags.Changed("due-factor") {
		changes.DueFactor = &p.dueFactor
	}
	return changes, nil
}

func (p *problemFlags) apply(command *cobra.Command, inst *shop.Instance) error {
	changes, err := p.rules(command.Flags())
	if err != nil {
		return err
	}
	if err := changes.Apply(inst, func(warning string) { p.warn(command, warning) }); err != nil {
		return search.UsageError{Err: err}
	}
	return nil
}
