package cli

import (
	"io"
	"maps"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/checkpoint"
	"github.com/shopgap/shopgap/shop"
)

const progressFormat = "shopgap-progress/1"

func statusCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:     "status DIR",
		Short:   "Show how far the search in a checkpoint is, and estimate the time left",
		Example: "  shopgap solve ta051 --checkpoint run --time-limit 1h\n  shopgap status run",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			state, err := checkpoint.ReadAny(args[0])
			if err != nil {
				return err
			}
			if state.Record() == nil {
				return search.Usagef("%s has no checkpoint; the folder of an experiment is for bench --status", args[0])
			}
			state.Expire(time.Now())
			if asJSON {
				return writeIndentedJSON(command.OutOrStdout(), newProgress(state))
			}
			_, err = io.WriteString(command.OutOrStdout(), progressText(state))
			return err
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the status as JSON")
	return command
}

type progressJSON struct {
	Format     string     `json:"format"`
	Instance   string     `json:"instance"`
	Status     string     `json:"status"`
	Objective  jsonNumber `json:"objective"`
	LowerBound jsonNumber `json:"lower_bound"`
	Gap        float64    `json:"gap"`
	Tasks      int        `json:"tasks"`
	Threads    int        `json:"threads"`
	Saved      time.Time  `json:"saved"`
	// The seconds of all threads so far, and estimates of what the proof still needs.
	CPUSeconds     float64    `json:"cpu_seconds"`
	CPUSecondsLeft *float64   `json:"cpu_seconds_left"`
	SecondsLeft    *float64   `json:"seconds_left"`
	Passes         []passJSON `json:"passes"`
}

type passJSON struct {
	Method      string     `json:"method"`
	Threshold   jsonNumber `json:"threshold"`
	Nodes       int64      `json:"nodes"`
	Subproblems int        `json:"open_subproblems"`
}

func newProgress(state *checkpoint.State) progressJSON {
	inst, r := &state.Problem, state.Record()
	p := progressJSON{
		Format: progressFormat, Instance: inst.Name, Status: "optimal", Objective: exactTime(inst, r.Objective), LowerBound: exactTime(inst, r.Best.Value),
		Gap: shop.Improvement{Objective: r.Objective, LowerBound: r.Best.Value}.Gap(), Tasks: len(state.Tasks), Threads: state.Threads,
		Saved: state.Saved.UTC().Truncate(time.Second), CPUSeconds: state.Work,
	}
	if state.Solved() || state.WorkLeft > 0 {
		p.CPUSecondsLeft, p.SecondsLeft = &state.WorkLeft, new(state.SecondsLeft())
	}
	if state.Solved() {
		return p
	}
	p.Status = "feasible"
	for _, name := range slices.Sorted(maps.Keys(state.Ledgers)) {
		if l := state.Ledgers[name]; l.Pass.Threshold > 0 {
			p.Passes = append(p.Passes, passJSON{name, exactTime(inst, l.Pass.Threshold), l.Nodes, len(l.Open())})
		}
	}
	return p
}

func progressText(state *checkpoint.State) string {
	p, r := newProgress(state), state.Record()
	var text labelled
	text.row("instance", "%s", p.Instance)
	text.row("status", "%s", p.Status)
	text.row(state.Problem.Objective.Label(), "%s  found by %s", p.Objective, r.FoundBy)
	text.row("lower bound", "%s  %s", p.LowerBound, provedBy(r.Best.Name, r.Best.Basis))
	text.row("gap", "%s", percent(p.Gap))
	for _, pass := range p.Passes {
		text.row("pass", "%s, for the bound %s: %d nodes so far, %s", pass.Method, pass.Threshold, pass.Nodes, plural(pass.Subproblems, "open subproblem"))
	}
	text.row("saved", "%s, with %s at work", p.Saved.Format(time.RFC3339), plural(p.Tasks, "task"))
	addCheckpointRows(&text, state)
	return text.String()
}

// addCheckpointRows shows the time of all runs together, and the estimate.
func addCheckpointRows(text *labelled, state *checkpoint.State) {
	text.row("in all", "%s of processor time", roughly(state.Work))
	switch {
	case state.Solved():
	case state.WorkLeft > 0:
		text.row("proof in", "about %s on %s", roughly(state.SecondsLeft()), plural(state.Threads, "thread"))
	default:
		text.row("proof in", "no estimate")
	}
}
