package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/outside"
	"github.com/shopgap/shopgap/shop"
	"github.com/shopgap/shopgap/verify"
)

// subject is a command or a built-in method under test.
type subject struct {
	name, command string
	heuristic     verify.Heuristic
	// limit is when package verify ends a call.
	limit time.Duration
	// repeat returns the shell command that runs it on a saved instance.
	repeat func(savedCase, verify.Trial) string
}

// subjects puts the built-in methods first, so that a wrong name is refused at once. A subject calls abort on an error that
// is not the heuristic's fault, such as a missing solver.
func (f *verifyFlags) subjects(command *cobra.Command, abort context.CancelCauseFunc) ([]subject, error) {
	heuristics, err := outside.Parse(f.heuristics)
	if err != nil {
		return nil, search.UsageError{Err: err}
	}
	var all []subject
	for _, name := range strings.FieldsFunc(f.search.Method, func(r rune) bool { return r == ',' || r == ' ' }) {
		all = append(all, f.methodSubject(name, abort))
	}
	for _, h := range heuristics {
		var once sync.Once
		all = append(all, f.commandSubject(h, abort, func(warning string) { once.Do(func() { warn(command, h.Name+": "+warning) }) }))
	}
	for k, s := range all {
		// Files are named after them, and some file systems ignore case.
		if slices.ContainsFunc(all[:k], func(other subject) bool { return strings.EqualFold(other.name, s.name) }) {
			return nil, search.Usagef("two heuristics are named %q", s.name)
		}
	}
	if len(all) == 0 {
		return nil, search.Usagef("--method is %q, expected the name of a method", f.search.Method)
	}
	return all, nil
}

func (f *verifyFlags) commandSubject(h outside.Heuristic, abort context.CancelCauseFunc, warn func(string)) subject {
	options := outside.Options{Input: f.input, Seed: f.search.Seed, TimeLimit: f.search.TimeLimit, Grace: f.options.Grace}
	return subject{
		name: h.Name, command: h.Command,
		limit: options.TimeLimit + options.Grace + time.Minute, // the runner keeps the time itself
		heuristic: func(ctx context.Context, inst *shop.Instance) (verify.Answer, error) {
			outcome, err := h.Run(ctx, inst, options)
			if err != nil {
				abort(err)
				return verify.Answer{}, err
			}
			for _, warning := range outcome.Warnings {
				warn(warning)
			}
			if outcome.Fault != nil {
				return verify.Answer{Schedule: outcome.Stated, Objective: outcome.Claim}, outcome.Fault
			}
			return verify.Answer{Schedule: outcome.Schedule}, nil
		},
		repeat: func(c savedCase, t verify.Trial) string {
			if h.IsFunction() {
				return "# " + h.Name + " is a Python function: call it on shopgap.read of " + filepath.Base(c.Instance)
			}
			line := h.Standalone(c.Input, t.Instance, options)
			if t.Fault == verify.Crash || t.Fault == verify.Timeout {
				return line
			}
			return line + " | shopgap check " + outside.Quote(c.Instance) + " -"
		},
	}
}

func (f *verifyFlags) methodSubject(name string, abort context.CancelCauseFunc) subject {
	options := f.search
	options.Method = name
	arguments := methodArguments(options)
	return subject{
		name: name, command: "shopgap solve {} " + arguments, limit: options.TimeLimit,
		heuristic: func(ctx context.Context, inst *shop.Instance) (verify.Answer, error) {
			result, err := hybrid.Solve(ctx, inst, options)
			if err != nil {
				// Wrong options, or a solver that is missing, say nothing about the method.
				if !errors.Is(err, search.ErrFault) {
					abort(err)
				}
				return verify.Answer{}, err
			}
			return verify.Answer{Schedule: result.Schedule, Objective: &result.Objective}, nil
		},
		repeat: func(c savedCase, _ verify.Trial) string {
			return "shopgap solve " + outside.Quote(c.Instance) + " " + arguments
		},
	}
}

func methodArguments(o hybrid.Options) string {
	words := []string{fmt.Sprintf("--method %s --threads 1 --seed %d --time-limit %v", outside.Quote(o.Method), o.Seed, o.TimeLimit)}
	add := func(given bool, format string, args ...any) {
		if given {
			words = append(words, fmt.Sprintf(format, args...))
		}
	}
	add(o.Iterations > 0, "--iterations %d", o.Iterations)
	for _, name := range slices.Sorted(maps.Keys(o.Params)) {
		add(true, "--param %s=%v", name, o.Params[name])
	}
	add(o.Solver != "", "--solver %s", o.Solver)
	add(o.Model != "", "--model %s", o.Model)
	add(o.Cold, "--cold")
	return strings.Join(words, " ")
}
