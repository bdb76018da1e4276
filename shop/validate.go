package shop

import (
	"errors"
	"fmt"
)

// The limits of an instance.
const (
	// MaxOperations bounds the operations of all jobs together with their alternatives, and the machines.
	MaxOperations = 1_000_000
	// MaxDecimals bounds Instance.Decimals.
	MaxDecimals = 9
	// maxValue bounds the objective of running one operation at a time. Eight
	// such values can be added without overflow.
	maxValue = 1_000_000_000_000_000_000
)

// Validate returns the first reason why inst is not a problem that shopgap
// solves, or nil. The other methods of Instance expect a valid instance.
func (inst *Instance) Validate() error {
	for _, validate := range []func() error{inst.validateSettings, inst.validateSize, inst.validateNames, inst.validateOperations} {
		if err := validate(); err != nil {
			return err
		}
	}
	for _, r := range rules() {
		if err := r.validate(inst); err != nil {
			return err
		}
	}
	return inst.validateHorizon()
}

func (inst *Instance) validateSettings() error {
	switch {
	case inst.Shop != FlowShop && inst.Shop != JobShop && inst.Shop != OpenShop:
		return fmt.Errorf("shop is %q, expected %q, %q or %q", inst.Shop, FlowShop, JobShop, OpenShop)
	case inst.Objective.definition().feature == 0:
		return fmt.Errorf("objective is %q, expected one of %q", inst.Objective, Objectives())
	case inst.Decimals < 0 || inst.Decimals > MaxDecimals:
		return fmt.Errorf("times have %d decimals, the limit is %d", inst.Decimals, MaxDecimals)
	}
	return nil
}

func (inst *Instance) validateSize() error {
	operations := 0
	for _, job := range inst.Jobs {
		operations += len(job.Operations)
		for _, others := range job.Alternatives {
			operations += len(others)
		}
	}
	switch {
	case len(inst.Jobs) == 0:
		return errors.New("the instance has no jobs")
	case len(inst.Machines) == 0:
		return errors.New("the instance has no machines")
	case len(inst.Machines) > MaxOperations:
		return fmt.Errorf("the instance has %d machines, the limit is %d", len(inst.Machines), MaxOperations)
	case operations > MaxOperations:
		return fmt.Errorf("the instance has %d operations, the limit is %d", operations, MaxOperations)
	}
	return nil
}

// validateNames insists on distinct names, because results refer to jobs and
// machines by name.
func (inst *Instance) validateNames() error {
	if err := distinctNames("job", len(inst.Jobs), func(j int) string { return inst.Jobs[j].Name }); err != nil {
		return err
	}
	return distinctNames("machine", len(inst.Machines), func(i int) string { return inst.Machines[i].Name })
}

func distinctNames(what string, count int, nameOf func(int) string) error {
	seen := make(map[string]int, count)
	for k := range count {
		name := nameOf(k)
		if name == "" {
			return fmt.Errorf("%s %d has no name", what, k+1)
		}
		if first, taken := seen[name]; taken {
			return fmt.Errorf("%ss %d and %d are both named %q", what, first+1, k+1, name)
		}
		seen[name] = k
	}
	return nil
}

func (inst *Instance) validateOperations() error {
	room := inst.maxWork()
	for _, job := range inst.Jobs {
		if len(job.Operations) == 0 {
			return fmt.Errorf("job %q has no operations", job.Name)
		}
		for k := range job.Operations {
			var slowest int64
			for _, op := range job.Options(k) {
				slowest = max(slowest, op.Duration)
				switch {
				case op.Machine < 0 || op.Machine >= len(inst.Machines):
					return fmt.Errorf("job %q, step %d: machine is %d, expected 0 to %d",
						job.Name, k+1, op.Machine, len(inst.Machines)-1)
				case op.Duration < 0:
					return fmt.Errorf("job %q, step %d: duration %s is negative", job.Name, k+1, inst.FormatTime(op.Duration))
				case op.Duration > room:
					return fmt.Errorf("job %q, step %d: the durations add up to more than the limit of %s",
						job.Name, k+1, inst.FormatTime(inst.maxWork()))
				}
			}
			room -= slowest
		}
	}
	return nil
}
