package cli

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/batch"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/outside"
)

// lineupFlags name the methods of an experiment.
type lineupFlags struct {
	methods, alias, heuristics []string
	input                      outside.Input
	params                     gridFlag
	solver, model              string
	cold                       bool
}

func (l *lineupFlags) add(flags *pflag.FlagSet) {
	flags.StringSliceVar(&l.methods, "methods", nil, "the built-in `methods`, each NAME or LABEL=NAME (default auto, unless there is a --heuristic)")
	flags.StringSliceVar(&l.alias, "method", nil, "the same as --methods")
	flags.Lookup("method").Hidden = true
	flags.StringArrayVar(&l.heuristics, "heuristic", nil, "an outside heuristic, as `[NAME=]CMD` with {} for the instance file; may be repeated")
	flags.Var(&l.input, "input", "what an outside heuristic reads: json, taillard, orlib or fjs")
	flags.Var(&l.params, "param", "a parameter, or a grid of it: d=4, d=2,4,8, d=2..9, t=0.1..0.5:0.1 or ig.d=4; may be repeated")
	addSolverFlags(flags, &l.solver, &l.model)
	flags.BoolVar(&l.cold, "cold", false, "for milp, give the solver no warm start")
}

// list returns the methods, without their parameters.
func (l *lineupFlags) list() ([]experiment.Method, error) {
	methods, err := l.builtIn()
	if err != nil {
		return nil, err
	}
	heuristics, err := outside.Parse(l.heuristics)
	if err != nil {
		return nil, search.UsageError{Err: err}
	}
	for _, h := range heuristics {
		methods = append(methods, experiment.Method{Label: h.Name, Name: h.Name, Command: h.Command, Input: l.input.String()})
	}
	for k, m := range methods {
		if slices.ContainsFunc(methods[:k], func(other experiment.Method) bool { return other.Label == m.Label }) {
			return nil, search.Usagef("two methods are named %q", m.Label)
		}
		if !utf8.ValidString(m.Label + m.Command) {
			return nil, search.Usagef("the name or the command of %q is not UTF-8", m.Label)
		}
	}
	return methods, nil
}

func (l *lineupFlags) builtIn() ([]experiment.Method, error) {
	items := slices.Concat(l.methods, l.alias)
	if len(items)+len(l.heuristics) == 0 {
		items = []string{"auto"}
	}
	var methods []experiment.Method
	unusedModel, unusedCold := l.solver != "" || l.model != "", l.cold
	for _, item := range items {
		label, name, labelled := strings.Cut(strings.TrimSpace(item), "=")
		if !labelled {
			name = label
		}
		if label == "" || name == "" {
			return nil, search.Usagef("--methods has %q, expected NAME or LABEL=NAME", item)
		}
		m := experiment.Method{Label: label, Name: name}
		if name == "milp" || name == "fix-and-optimize" {
			m.Solver, m.Model, unusedModel = l.solver, l.model, false
		}
		if name == "milp" {
			m.Cold, unusedCold = l.cold, false
		}
		methods = append(methods, m)
	}
	if unusedModel || unusedCold {
		return nil, search.Usagef("--solver, --model and --cold are options of milp, which is not among the --methods")
	}
	return methods, nil
}

type gridFlag []batch.Param

func (*gridFlag) Type() string   { return "NAME=VALUES" }
func (*gridFlag) String() string { return "" }

func (g *gridFlag) Set(text string) error {
	p, err := batch.ParseParam(text)
	switch {
	case err != nil:
		return err
	case slices.Contains([]string{"seed", "seconds", "ms", "buffer"}, p.Name):
		return errors.New("that name is a placeholder which bench fills in itself")
	case slices.ContainsFunc(*g, func(old batch.Param) bool { return old.Method == p.Method && old.Name == p.Name }):
		return errors.New("that parameter is given twice; list its values, as in d=2,4")
	}
	*g = append(*g, p)
	return nil
}
