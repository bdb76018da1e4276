package cli

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/shop"
)

// describe says in one line what was read.
func describe(inst *shop.Instance) string {
	parts := []string{string(inst.Shop) + " shop", plural(len(inst.Jobs), "job"), plural(len(inst.Machines), "machine")}
	if inst.Features()&shop.FeatureOptions != 0 {
		parts[0] = "flexible " + parts[0]
	}
	if inst.Factories > 1 {
		parts = append(parts, strconv.Itoa(inst.Factories)+" factories")
	}
	if inst.Levels > 1 {
		parts = append(parts, plural(inst.Levels, "level"))
	}
	switch first := inst.Machines[0].Buffer; {
	case slices.ContainsFunc(inst.Machines, func(m shop.Machine) bool { return m.Buffer != first }):
		parts = append(parts, "buffers that differ by machine")
	case first.Limited && first.Places == 0:
		parts = append(parts, "blocking")
	case first.Limited:
		parts = append(parts, "buffers of "+strconv.Itoa(first.Places))
	}
	noWait := 0
	for _, job := range inst.Jobs {
		if job.NoWait {
			noWait++
		}
	}
	if noWait == len(inst.Jobs) {
		parts = append(parts, "no-wait")
	} else if noWait > 0 {
		parts = append(parts, plural(noWait, "no-wait job"))
	}
	const named = shop.FeatureReleases | shop.FeatureWeights | shop.FeatureSetups | shop.FeatureNoIdle | shop.FeatureNoSwaps
	if others := inst.Features() & named; others != 0 {
		parts = append(parts, others.String())
	}
	return word(inst.Name) + ": " + strings.Join(parts, ", ")
}

// whatWasRead adds the machines' names to describe, unless they differ only in their numbers. The names let the user see if
// a column of other data was taken for a machine.
func whatWasRead(inst *shop.Instance) string {
	var names, stems []string
	for _, machine := range inst.Machines {
		names = append(names, machine.Name)
		stems = append(stems, strings.Join(strings.FieldsFunc(machine.Name, unicode.IsDigit), ""))
	}
	var text labelled
	text.WriteString(describe(inst) + "\n")
	if len(slices.Compact(stems)) > 1 {
		text.row("machines", "%s", nameList(names))
	}
	return strings.TrimSuffix(text.String(), "\n")
}

// announce prints whatWasRead above a command's text. If standard output is kept for data, the line goes to
// standard error instead, unless quiet is set.
func announce(command *cobra.Command, inst *shop.Instance, printsData, quiet bool) {
	if !printsData {
		note(command.OutOrStdout(), "%s", whatWasRead(inst))
	} else if !quiet {
		note(command.ErrOrStderr(), "%s", whatWasRead(inst))
	}
}
