package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/outside"
	"github.com/shopgap/shopgap/shop"
	"github.com/shopgap/shopgap/verify"
)

// verifyIterations ends a built-in method that is given no limit, and makes it repeat exactly.
const verifyIterations = 100

type verifyFlags struct {
	problem     problemFlags
	options     verify.Options
	drawn       generate.Rules
	search      hybrid.Options
	heuristics  []string
	input       outside.Input
	noShrink    bool
	dir, table  string
	output      string
	json, quiet bool
	// setting is the flags that fix the instances, for the record.
	setting string
}

func (f *verifyFlags) add(flags *pflag.FlagSet) {
	o := &f.options
	o.Grace, o.ProofTime, o.ShrinkTime = outside.DefaultGrace, 10*time.Second, 15*time.Second
	flags.SortFlags = false
	flags.StringArrayVar(&f.heuristics, "heuristic", nil, "the `command` to test, or NAME=CMD; may be repeated")
	flags.Var(&f.input, "input", "what the command gets: json, taillard, orlib or fjs")
	f.problem.addRules(flags)
	addDrawnRules(flags, &f.drawn)
	flags.IntVar(&o.Count, "count", 300, "number of instances")
	flags.Var((*sizeRange)(&o.Jobs), "jobs", "jobs in an instance (default 3-8, and 3-5 in a job, open or hybrid shop; probes have enough to fill a buffer)")
	flags.Var((*sizeRange)(&o.Machines), "machines", "machines in an instance (default 2-5, and 2-4 in a job, open or hybrid shop)")
	flags.IntVar(&o.Times.Low, "min-time", 0, "least duration; above 0, no instance has zeros")
	flags.IntVar(&o.Times.High, "max-time", 99, "greatest duration; unless it is given, a few probes go beyond it")
	addSearchFlags(flags, &f.search)
	f.search.Method, f.search.TimeLimit = "", time.Second
	for name, help := range map[string][2]string{
		"method":     {"", "test these built-in `methods`, with commas between them"},
		"time-limit": {"1s", "of each run; a bare number is seconds"},
		"threads":    {"0", "how many runs go on at once (default all processors)"},
		"seed":       {"1", "seed of the instances, and of each run"},
		"iterations": {"0", fmt.Sprintf("stop a built-in method after so many (default %d, or none with --time-limit)", verifyIterations)},
	} {
		flags.Lookup(name).DefValue, flags.Lookup(name).Usage = help[0], help[1]
	}
	flags.Var((*timeLimit)(&o.Grace), "grace", "a run is a timeout so long after its time limit")
	flags.Var((*timeLimit)(&o.ProofTime), "bound-time", "limit of the search for each optimum")
	flags.Var((*timeLimit)(&o.ShrinkTime), "shrink-time", "limit of shrinking each kind of fault, and the worst gap")
	flags.BoolVar(&f.noShrink, "no-shrink", false, "save the instances as they were found")
	flags.StringVar(&f.dir, "dir", "shopgap-verify", "save the instances, the table and the shrunk cases in this `folder`")
	flags.StringVar(&f.table, "table", "", "write the tables of optimum against heuristic to this `file`: .csv, .md, .tex, .xlsx or .html")
	flags.BoolVar(&f.json, "json", false, "print the findings as JSON, in place of the summary")
	flags.StringVar(&f.output, "output", "", "save the findings as JSON in this `file`")
	flags.BoolVar(&f.quiet, "quiet", false, "show no progress")
}

func (f *verifyFlags) tableFormat() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(f.table), "."))
}

func (f *verifyFlags) validate(flags *pflag.FlagSet) error {
	switch {
	case len(f.heuristics) == 0 && f.search.Method == "":
		return search.Usagef("give --heuristic 'CMD {}', or --method with a built-in one")
	case f.search.Method == "" && slices.ContainsFunc([]string{"iterations", "param", "solver", "model", "cold"}, flags.Changed):
		return search.Usagef("--iterations, --param, --solver, --model and --cold go with --method")
	case f.options.Count < 1:
		return search.Usagef("--count is %d, expected at least 1", f.options.Count)
	case f.options.Times.High < 1:
		return search.Usagef("--max-time is %d, expected at least 1", f.options.Times.High)
	case f.table != "" && !slices.Contains([]string{"csv", "md", "tex", "xlsx", "html"}, f.tableFormat()):
		return search.Usagef("--table is %q, expected a name that ends in .csv, .md, .tex, .xlsx or .html", f.table)
	}
	if info, err := os.Stat(f.dir); f.dir == "" || err == nil && !info.IsDir() {
		return search.Usagef("--dir is %q, expected a folder", f.dir)
	}
	// Without --dir, the files go to a temporary folder if they must.
	if err := checkFolder("--dir", f.dir); err != nil && flags.Changed("dir") {
		return err
	}
	return cmp.Or(checkWritable("--table", f.table), checkOutput(f.output))
}

// resolve checks the flags, and works out the options that follow from them.
func (f *verifyFlags) resolve(command *cobra.Command) error {
	flags, o := command.Flags(), &f.options
	if err := f.validate(flags); err != nil {
		return err
	}
	if f.output == "-" {
		f.json, f.output = true, ""
	}
	if !flags.Changed("time-limit") && !flags.Changed("iterations") {
		f.search.Iterations = verifyIterations
	}
	if f.noShrink {
		o.ShrinkTime = -1
	}
	o.Seed, o.Threads, f.search.Threads = f.search.Seed, cmp.Or(f.search.Threads, runtime.GOMAXPROCS(0)), 1
	changes, err := f.problem.rules(flags)
	if err != nil {
		return err
	}
	o.Shop, o.Levels, changes.Shop, changes.Levels = changes.Shop, changes.Levels, "", 0
	o.Stages, o.Alternatives, changes.Stages = changes.Stages, f.drawn.Options, nil
	o.Setups, o.FirstSetups, o.Releases, o.Weights = f.drawn.Setups, f.drawn.FirstSetups, f.drawn.Releases, f.drawn.Weights
	o.ProbeJobs = cmp.Or(o.Jobs.High, verify.DefaultProbeJobs)
	if !flags.Changed("max-time") {
		o.ProbeTime = verify.DefaultProbeTime
	}
	if changes.AnyOrder {
		o.Jobs, o.Machines = cmp.Or(o.Jobs, verify.Range{Low: 3, High: 5}), cmp.Or(o.Machines, verify.Range{Low: 2, High: 4})
	}
	// A list of capacities is for one number of machines, or in a flow shop also for one more.
	if listed := strings.Count(changes.Buffer, ",") + 1; listed > 1 && !flags.Changed("machines") {
		o.Machines = verify.Range{Low: listed, High: listed + 1}
	}
	changes.Buffer = buffersOfMachines(changes.Buffer, o.Stages)
	o.Rules = func(inst *shop.Instance) error { return changes.Apply(inst, func(string) {}) } // Apply warns only of names that are numbers
	f.setting = settingOf(flags)
	return nil
}

// buffersOfMachines turns a list with a capacity for each stage into one for each machine, because package verify
// makes the stages before it applies the rules. The list may leave out the last stage.
func buffersOfMachines(list string, stages []int) string {
	capacities := strings.Split(list, ",")
	if len(stages) == 1 {
		stages = slices.Repeat(stages, len(capacities))
	}
	if len(capacities) == 1 || len(stages) < len(capacities) || len(stages) > len(capacities)+1 {
		return list
	}
	var all []string
	for k, capacity := range append(capacities, "inf")[:len(stages)] {
		// A count that is cut off here is refused later, by package verify.
		all = append(all, slices.Repeat([]string{capacity}, min(max(stages[k], 0), 1000))...)
	}
	return strings.Join(all, ",")
}

// settingOf repeats the flags that say what was tested.
func settingOf(flags *pflag.FlagSet) string {
	var words []string
	flags.VisitAll(func(flag *pflag.Flag) {
		ignored := []string{"heuristic", "method", "param", "threads", "shrink-time", "no-shrink", "dir", "table", "json", "output", "quiet"}
		switch value := strings.Trim(flag.Value.String(), "[]"); {
		case !flag.Changed || slices.Contains(ignored, flag.Name):
		case flag.NoOptDefVal == value:
			words = append(words, "--"+flag.Name)
		case flag.NoOptDefVal != "":
			words = append(words, "--"+flag.Name+"="+value)
		default:
			words = append(words, "--"+flag.Name, outside.Quote(value))
		}
	})
	return strings.Join(words, " ")
}

// sizeRange is a flag's value: 5, 3-8 or 3..8.
type sizeRange verify.Range

func (*sizeRange) Type() string { return "N|LOW-HIGH" }

func (r *sizeRange) String() string {
	switch {
	case r.High == 0:
		return ""
	case r.Low == r.High:
		return strconv.Itoa(r.Low)
	}
	return fmt.Sprintf("%d-%d", r.Low, r.High)
}

func (r *sizeRange) Set(text string) error {
	low, high, found := strings.Cut(strings.Replace(text, "..", "-", 1), "-")
	if !found {
		high = low
	}
	r.Low, _ = strconv.Atoi(low)
	r.High, _ = strconv.Atoi(high)
	if r.Low < 1 || r.High < r.Low {
		return errors.New("expected a number from 1, or a range such as 3-8")
	}
	return nil
}
