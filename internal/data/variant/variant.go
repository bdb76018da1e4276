// Package variant changes the rules of an instance, as the command line's flags ask.
package variant

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// Changes override what an instance says. A zero field changes nothing.
type Changes struct {
	Shop      shop.Kind
	Objective shop.Objective
	// Levels says that a flow shop's steps are so many passes over the machines.
	Levels int
	// Buffer is N, N%, inf, or a list of these with one for each machine.
	Buffer     string
	NoWait     *bool
	NoWaitJobs []string
	// AnyOrder makes a job shop of a flow shop, which drops the order of the levels too.
	AnyOrder bool
	// NoIdle is for all machines, and NoIdleMachines for some.
	NoIdle         *bool
	NoIdleMachines []string
	NoSwaps        *bool
	// DueFactor replaces the due dates: due = release + DueFactor * (the sum of the job's shortest durations).
	DueFactor *float64
	// Stages has the number of identical machines that replace each machine, or one number for all.
	Stages    []int
	Factories int
}

// Apply changes a valid instance in place, and validates it again.
func (c Changes) Apply(inst *shop.Instance, warn func(string)) error {
	if c.Objective != "" {
		inst.Objective = c.Objective
	}
	if err := c.setLevels(inst); err != nil {
		return err
	}
	if c.Buffer != "" {
		if err := setBuffers(inst, c.Buffer); err != nil {
			return fmt.Errorf("--buffer: %w", err)
		}
	}
	if err := cmp.Or(c.setNoWait(inst, warn), c.setNoIdle(inst, warn)); err != nil {
		return err
	}
	if c.NoSwaps != nil {
		inst.NoSwaps = *c.NoSwaps
	}
	if c.DueFactor != nil {
		if err := setDueDates(inst, *c.DueFactor); err != nil {
			return err
		}
	}
	if c.Shop != "" {
		inst.Shop = c.Shop
	}
	if c.AnyOrder && inst.Shop == shop.FlowShop {
		inst.Shop = shop.JobShop
	}
	if inst.Shop == shop.JobShop {
		inst.Levels = 1
	}
	if c.Stages != nil {
		if err := SetStages(inst, c.Stages); err != nil {
			return fmt.Errorf("--stages: %w", err)
		}
	}
	inst.Factories = cmp.Or(c.Factories, inst.Factories)
	err := inst.Validate()
	if err != nil && inst.Objective.NeedsDueDates() && !slices.ContainsFunc(inst.Jobs, func(job shop.Job) bool { return job.Due != nil }) {
		return fmt.Errorf("%w; give --due-factor, or --map due=HEADING for a column of the file", err)
	}
	return err
}

// HasFlowRoutes reports whether all jobs have one route without options, which visits the machines in turn, perhaps repeatedly.
func HasFlowRoutes(inst *shop.Instance) bool {
	for _, job := range inst.Jobs {
		for k, op := range job.Operations {
			if op.Machine != k%len(inst.Machines) {
				return false
			}
		}
		if len(job.Operations) != len(inst.Jobs[0].Operations) || job.Alternatives != nil {
			return false
		}
	}
	return true
}

func (c Changes) setLevels(inst *shop.Instance) error {
	steps := len(inst.Jobs[0].Operations)
	switch {
	case c.Levels == 0 || c.Levels == inst.Levels:
		return nil
	case !HasFlowRoutes(inst):
		return errors.New("--levels is for flow shops, and these jobs have different routes")
	case inst.Features()&(shop.FeatureSetups|shop.FeatureNoIdle) != 0:
		return errors.New("--levels would make other machines of those that have setups or may not idle")
	case steps%c.Levels != 0:
		return fmt.Errorf("--levels %d: each job has %d operations, which is not a multiple of that", c.Levels, steps)
	}
	machines := steps / c.Levels
	if machines > len(inst.Machines) {
		inst.Machines = shop.NewJobShop(machines, nil).Machines
	}
	inst.Levels, inst.Machines = c.Levels, inst.Machines[:machines]
	for _, job := range inst.Jobs {
		for k := range job.Operations {
			job.Operations[k].Machine = k % machines
		}
	}
	if inst.Shop == shop.JobShop && c.Shop == "" {
		return errors.New("--levels is for flow shops, and this is a job shop; add --shop flow to make it one")
	}
	return nil
}

func (c Changes) setNoWait(inst *shop.Instance, warn func(string)) error {
	jobs := choice{flag: "--no-wait", noun: "job", all: c.NoWait, some: c.NoWaitJobs}
	for j, job := range inst.Jobs {
		jobs.names, jobs.marks = append(jobs.names, job.Name), append(jobs.marks, &inst.Jobs[j].NoWait)
	}
	return jobs.mark(warn)
}

func (c Changes) setNoIdle(inst *shop.Instance, warn func(string)) error {
	machines := choice{flag: "--no-idle", noun: "machine", all: c.NoIdle, some: c.NoIdleMachines}
	for i, machine := range inst.Machines {
		machines.names, machines.marks = append(machines.names, machine.Name), append(machines.marks, &inst.Machines[i].NoIdle)
	}
	return machines.mark(warn)
}

// choice is a rule that one flag gives to all jobs or machines, and another to some, by name or position.
type choice struct {
	flag, noun  string
	all         *bool
	some, names []string
	marks       []*bool
}

func (c choice) mark(warn func(string)) error {
	if c.all == nil && c.some == nil {
		return nil
	}
	all, flag := c.all != nil && *c.all, c.flag+"-"+c.noun+"s"
	if all && c.some != nil {
		return fmt.Errorf("%s is for all %ss and %s for some: give only one", c.flag, c.noun, flag)
	}
	for _, mark := range c.marks {
		*mark = all
	}
	for _, wanted := range c.some {
		wanted = strings.TrimSpace(wanted)
		k := slices.Index(c.names, wanted)
		position, err := strconv.Atoi(wanted)
		switch isPosition := err == nil && position >= 1 && position <= len(c.names); {
		case k < 0 && !isPosition:
			return fmt.Errorf("%s: %q is neither a %s's name nor a position from 1 to %d", flag, wanted, c.noun, len(c.names))
		case k < 0:
			k = position - 1
		case isPosition && position != k+1:
			warn(fmt.Sprintf("%s: %q is taken as the name of the %s at position %d, not as a position", flag, wanted, c.noun, k+1))
		}
		*c.marks[k] = true
	}
	return nil
}
