package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

type boundFlags struct {
	problem     problemFlags
	options     hybrid.BoundOptions
	json, quiet bool
	certificate string
}

func boundCommand() *cobra.Command {
	f := boundFlags{options: hybrid.BoundOptions{TimeLimit: hybrid.DefaultTimeLimit}}
	command := &cobra.Command{
		Use:   "bound INSTANCE",
		Short: "List every lower bound by name, with the reason why it holds",
		Long: "List every lower bound by name, with the reason why it holds.\n\n" +
			"The quick bounds come first, then those from weights on paths, and an exact search takes the time that is left.\n" +
			"A certificate lets \"shopgap check\", or a reader's own program, confirm the best bound that needs no search.",
		Example: "  shopgap bound ta051 --objective flowtime --buffer 2 --certificate ta051.json\n  shopgap check ta051 ta051.json --objective flowtime --buffer 2",
		Args:    oneInstance,
		RunE:    func(command *cobra.Command, args []string) error { return f.run(command, args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	f.problem.add(flags)
	flags.Var((*timeLimit)(&f.options.TimeLimit), "time-limit", "such as 500ms or 2m; a bare number is seconds")
	flags.IntVar(&f.options.Threads, "threads", 0, "how many threads search (default all processors)")
	addMemoryFlag(flags)
	flags.BoolVar(&f.options.NoSearch, "no-search", false, "leave out the exact search")
	flags.StringVar(&f.certificate, "certificate", "", "save a proof of the best certified bound in this `file`")
	flags.BoolVar(&f.json, "json", false, "print the bounds as JSON")
	flags.BoolVar(&f.quiet, "quiet", false, "with --json, do not say what was read")
	return command
}

func (f *boundFlags) run(command *cobra.Command, argument string) error {
	if err := capMemory(); err != nil {
		return err
	}
	began := time.Now()
	if err := checkWritable("--certificate", f.certificate); err != nil {
		return err
	}
	inst, err := f.problem.load(command, argument)
	if err != nil {
		return err
	}
	if f.certificate != "" && inst.HasChoice() {
		return search.Usagef("the bounds of a shop with a choice have no certificate in JSON; solve --certificate saves a proof")
	}
	if argument != "-" {
		f.options.TimeLimit = max(f.options.TimeLimit-time.Since(began), time.Nanosecond)
	}
	announce(command, inst, f.json || f.certificate == "-", f.quiet)
	ctx, stop := untilSignal(command)
	defer stop()
	bounds, err := hybrid.Bound(ctx, inst, f.options)
	if err != nil {
		return err
	}
	if f.certificate != "" {
		err = writeOutput(command, f.certificate, func(w io.Writer) error { return bounds.Certificate.Write(w, inst) })
	}
	switch {
	case f.certificate == "-":
		return err
	case f.json:
		return errors.Join(err, writeIndentedJSON(command.OutOrStdout(), newBoundsJSON(inst, bounds)))
	default:
		return errors.Join(err, writeBounds(command.OutOrStdout(), inst, bounds))
	}
}

type boundsJSON struct {
	Format         string      `json:"format"`
	LowerBound     jsonNumber  `json:"lower_bound"`
	ProvedBy       string      `json:"proved_by"`
	Basis          shop.Basis  `json:"bound_basis"`
	CertifiedBound jsonNumber  `json:"certified_bound"`
	Optimal        bool        `json:"optimal"`
	Bounds         []boundJSON `json:"bounds"`
}

type boundJSON struct {
	Name    string     `json:"name"`
	Value   jsonNumber `json:"value"`
	Seconds float64    `json:"seconds"`
	Basis   shop.Basis `json:"basis"`
	Reason  string     `json:"reason"`
}

func certified(b *hybrid.Bounds) int64 {
	if b.Certificate == nil {
		return 0
	}
	return b.Certificate.LowerBound
}

func newBoundsJSON(inst *shop.Instance, b *hybrid.Bounds) boundsJSON {
	out := boundsJSON{
		"shopgap-bounds/1", exactTime(inst, b.Best.Value), b.Best.Name, b.Best.Basis, exactTime(inst, certified(b)), b.Optimal, nil,
	}
	for _, bound := range b.All {
		out.Bounds = append(out.Bounds, boundJSON{bound.Name, exactTime(inst, bound.Value), bound.Elapsed.Round(time.Microsecond).Seconds(), bound.Basis, bound.Reason})
	}
	return out
}

func writeBounds(w io.Writer, inst *shop.Instance, b *hybrid.Bounds) error {
	var text strings.Builder
	best := inst.FormatTime(b.Best.Value)
	for _, bound := range b.All {
		fmt.Fprintf(&text, "\n%-18s %*s  %7.3f s  %s\n  %s\n", bound.Name, len(best)+inst.Decimals, inst.FormatTime(bound.Value), bound.Elapsed.Seconds(), bound.Basis, bound.Reason)
	}
	fmt.Fprintf(&text, "\nlower bound  %s, by %s", best, b.Best.Name)
	if b.Optimal {
		text.WriteString("; a schedule meets it, so it is the optimum")
	}
	fmt.Fprintf(&text, "\ncertified    %s\n", inst.FormatTime(certified(b)))
	_, err := io.WriteString(w, text.String())
	return err
}
