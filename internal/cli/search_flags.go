package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/milp/models"
	"github.com/shopgap/shopgap/internal/solver"
)

// addSearchFlags binds the flags that shape a search.
func addSearchFlags(flags *pflag.FlagSet, o *hybrid.Options) {
	o.TimeLimit, o.Params = hybrid.DefaultTimeLimit, map[string]float64{}
	if worker, err := selfCommand(workerName); err == nil {
		o.Worker = worker
	}
	flags.StringVar(&o.Method, "method", "auto", "auto, exact, milp, or the `name` of one method")
	flags.Var((*timeLimit)(&o.TimeLimit), "time-limit", "such as 500ms or 2m; a bare number is seconds")
	flags.IntVar(&o.Threads, "threads", 0, "how many threads search (default all processors)")
	flags.Uint64Var(&o.Seed, "seed", 1, "seed of the random choices")
	flags.IntVar(&o.Iterations, "iterations", 0, "stop each thread of a heuristic after so many (default no limit)")
	flags.Var(params(o.Params), "param", "set a parameter of the method; may be repeated")
	addSolverFlags(flags, &o.Solver, &o.Model)
	flags.BoolVar(&o.Cold, "cold", false, "for milp, run the solver alone on the textbook model, with nothing from a heuristic")
}

func addSolverFlags(flags *pflag.FlagSet, solver, model *string) {
	flags.StringVar(solver, "solver", "", "for milp and fix-and-optimize, the solver's `name`: highs (default) or lpsolve")
	flags.StringVar(model, "model", "", "for milp and fix-and-optimize, "+modelUsage)
}

const modelUsage = "the model's `name`: position, pairwise, tour, compact-tour, waiting or assignment"

type timeLimit time.Duration

func (t *timeLimit) Type() string   { return "duration" }
func (t *timeLimit) String() string { return time.Duration(*t).String() }

func (t *timeLimit) Set(text string) error {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return errors.New("expected a time above zero, such as 10, 500ms or 2m")
	}
	*t = timeLimit(limit)
	return nil
}

type params map[string]float64

func (params) Type() string   { return "NAME=VALUE" }
func (params) String() string { return "" }

func (p params) Set(text string) error {
	name, number, _ := strings.Cut(text, "=")
	value, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return errors.New("expected a name, = and a number")
	}
	p[name] = value
	return nil
}

// methodHelp lists the methods and their parameters, from the packages' own tables.
func methodHelp() string {
	var help strings.Builder
	row := func(name, text string) { fmt.Fprintf(&help, "\n  %-18s%s", name, text) }
	help.WriteString("Methods:")
	row("auto", "heuristics and exact search together")
	row("exact", "the fastest exact method for the instance")
	for _, method := range slices.Concat(models.Methods(), solver.Heuristics(), solver.Exact()) {
		row(method.Name, method.Summary)
		for _, param := range method.Params {
			row("", fmt.Sprintf("  --param %s=%v: %s", param.Name, param.Default, param.Summary))
		}
	}
	return help.String()
}
