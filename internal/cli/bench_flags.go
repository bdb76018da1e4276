package cli

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/outside"
	"github.com/shopgap/shopgap/shop"
)

type benchFlags struct {
	dir     string
	problem problemFlags
	buffers []string
	lineup  lineupFlags

	timeLimit, boundTime budgetFlag
	grace                timeLimit
	certificates         bool
	threads, iterations  int
	seed                 uint64
	runs, parallel       int

	slurm                                    slurmFlags
	perTask, arraySize                       int
	retry, dryRun, status, wait, json, quiet bool
}

func (f *benchFlags) add(flags *pflag.FlagSet) {
	flags.SortFlags = false
	flags.StringVar(&f.dir, "dir", "", "the experiment's `folder`")
	f.problem.add(flags)
	flags.Lookup("instance").Usage = "only these instances of the files: `names`, ranges such as la01-la20, patterns or positions from 1"
	flags.StringSliceVar(&f.buffers, "buffers", nil, "a variant for each of these `sizes`, such as 0,10%,inf; 1/2/1 has one for each machine")
	f.lineup.add(flags)
	f.timeLimit, f.grace = budgetFlag(hybrid.DefaultTimeLimit.String()), timeLimit(outside.DefaultGrace)
	flags.Var(&f.timeLimit, "time-limit", "of each run: a time, or a formula in n, m and L such as '30*n*m ms'")
	flags.Var(boundBudgetFlag{&f.boundTime}, "bound-time", "search so long for each variant's bound, once: a time or a formula (default only the quick bounds)")
	flags.BoolVar(&f.certificates, "certificates", false, "keep a checked proof of each variant's bound in the folder")
	flags.Var(&f.grace, "grace", "stop an outside heuristic so long after its time limit")
	flags.IntVar(&f.runs, "runs", 1, "how many seeds each method gets")
	flags.Uint64Var(&f.seed, "seed", 1, "the first seed")
	flags.IntVar(&f.iterations, "iterations", 0, "stop each thread of a heuristic after so many (default no limit)")
	flags.IntVar(&f.threads, "threads", 1, "threads of each run")
	flags.IntVar(&f.parallel, "parallel", 0, "how many runs go on at once (default enough for half the processors); with --slurm, how many tasks of an array")
	flags.BoolVar(&f.retry, "retry-failed", false, "do the failed runs again")
	flags.BoolVar(&f.dryRun, "dry-run", false, "say what is missing and how long it may take, and change nothing")
	addMemoryFlag(flags)
	f.slurm.add(flags, "submit the missing runs as Slurm job arrays")
	flags.IntVar(&f.perTask, "runs-per-task", 0, "how many runs each Slurm task does (default a minute's to an hour's worth)")
	flags.IntVar(&f.arraySize, "array-size", 0, "the most tasks in one array (default the cluster's limit)")
	flags.BoolVar(&f.status, "status", false, "show how far the experiment is, and run nothing")
	flags.BoolVar(&f.wait, "wait", false, "wait for the experiment's Slurm tasks")
	flags.BoolVar(&f.json, "json", false, "print the status as JSON")
	flags.BoolVar(&f.quiet, "quiet", false, "show no progress")
}

func (f *benchFlags) validate(flags *pflag.FlagSet, args []string) error {
	const maxThreads = 1024
	switch {
	case f.dir == "":
		return search.Usagef("give the experiment's folder with --dir")
	case len(args) == 0 && !f.status && !f.wait:
		return search.Usagef("give at least one instance: a file, a folder, a pattern, or a range such as ta001-ta090")
	case f.runs < 1:
		return search.Usagef("--runs is %d, expected at least 1", f.runs)
	case f.seed > math.MaxUint64-uint64(f.runs-1):
		return search.Usagef("--seed %d leaves no room for %d runs", f.seed, f.runs)
	case f.threads < 1 || f.threads > maxThreads:
		return search.Usagef("--threads is %d, expected 1 to %d", f.threads, maxThreads)
	case flags.Changed("parallel") && (f.parallel < 1 || f.parallel > maxThreads && !f.slurm.submit):
		return search.Usagef("--parallel is %d, expected 1 to %d", f.parallel, maxThreads)
	case f.iterations < 0:
		return search.Usagef("--iterations is %d, which is negative", f.iterations)
	case flags.Changed("buffers") && flags.Changed("buffer"):
		return search.Usagef("give --buffer or --buffers, not both")
	case flags.Changed("buffers") && (len(f.buffers) == 0 || slices.Contains(f.buffers, "")):
		return search.Usagef("--buffers has an empty size, expected a list such as 0,10%%,inf")
	case f.slurm.submit && (flags.Changed("runs-per-task") && f.perTask < 1 || flags.Changed("array-size") && f.arraySize < 1):
		return search.Usagef("--runs-per-task and --array-size must be at least 1")
	}
	_, err := userMemory()
	return cmp.Or(f.slurm.validate(flags, "runs-per-task", "array-size"), err)
}

// workers leaves half the processors idle by default, since two of them often share one core.
func (f *benchFlags) workers() int {
	if f.parallel > 0 {
		return f.parallel
	}
	return max(1, runtime.GOMAXPROCS(0)/2/f.threads)
}

// settings returns what the folder records of the flags. It leaves out those that only say how to read a file, whose effect
// shows in the instances' hashes.
func (f *benchFlags) settings(flags *pflag.FlagSet) experiment.Settings {
	problem := map[string]string{}
	for _, name := range []string{"no-wait", "any-order", "no-idle", "no-swaps"} {
		if flags.Lookup(name).Value.String() == "true" {
			problem[name] = "true"
		}
	}
	for _, name := range []string{"no-wait-jobs", "no-idle-machines", "stages"} {
		if list, isList := flags.Lookup(name).Value.(pflag.SliceValue); isList && len(list.GetSlice()) > 0 {
			problem[name] = strings.Join(list.GetSlice(), ",")
		}
	}
	for _, name := range []string{"due-factor", "factories"} {
		if flags.Changed(name) {
			problem[name] = flags.Lookup(name).Value.String()
		}
	}
	if objective := f.problem.changes.Objective; objective != "" && objective != shop.Makespan {
		problem["objective"] = string(objective)
	}
	return experiment.Settings{
		TimeLimit: string(f.timeLimit), BoundTime: string(f.boundTime), Grace: time.Duration(f.grace).Seconds(),
		Iterations: f.iterations, Threads: f.threads, Problem: problem, Certificates: f.certificates,
	}
}

type budgetFlag experiment.Budget

func (b *budgetFlag) Type() string   { return "time" }
func (b *budgetFlag) String() string { return string(*b) }

func (b *budgetFlag) Set(text string) error {
	budget, err := experiment.ParseBudget(text)
	*b = budgetFlag(budget)
	return err
}

// boundBudgetFlag is a budget that may also be 0, for no search.
type boundBudgetFlag struct{ *budgetFlag }

func (b boundBudgetFlag) Set(text string) error {
	if zero, err := time.ParseDuration(text); err == nil && zero == 0 {
		*b.budgetFlag = ""
		return nil
	}
	return b.budgetFlag.Set(text)
}
