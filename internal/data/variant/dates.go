package variant

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/shopgap/shopgap/shop"
)

// setDueDates makes each job due a multiple of its work after its release, rounded down to the instance's unit.
func setDueDates(inst *shop.Instance, factor float64) error {
	const largest = 1e6
	if !(factor > 0 && factor <= largest) {
		return fmt.Errorf("--due-factor is %v, expected a number above 0 and up to %d", factor, int(largest))
	}
	for j := range inst.Jobs {
		inst.Jobs[j].Due = nil
	}
	coarsen(inst)
	// In exact decimals, so that 1.3 times 10 is 13.
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(factor, 'f', -1, 64))
	for j, job := range inst.Jobs {
		var work int64
		for k := range job.Operations {
			work += job.Shortest(k)
		}
		due := new(big.Int).Mul(exact.Num(), big.NewInt(work))
		if !due.Add(due.Quo(due, exact.Denom()), big.NewInt(job.Release)).IsInt64() {
			return fmt.Errorf("--due-factor %v gives job %q a due date beyond the limit", factor, job.Name)
		}
		inst.Jobs[j].Due = new(due.Int64())
	}
	return nil
}

// Bare returns a copy of inst without dates, weights and setups, in the coarsest unit that its durations allow.
func Bare(inst *shop.Instance) *shop.Instance {
	bare := inst.Clone()
	if bare.Objective.NeedsDueDates() {
		bare.Objective = shop.Makespan
	}
	for i := range bare.Machines {
		bare.Machines[i].Setups = nil
	}
	for j, job := range bare.Jobs {
		bare.Jobs[j] = shop.Job{Name: job.Name, NoWait: job.NoWait, Operations: job.Operations, Alternatives: job.Alternatives}
	}
	coarsen(bare)
	return bare
}

// coarsen gives an instance the unit in which it would be read from a file.
func coarsen(inst *shop.Instance) {
	for ; inst.Decimals > 0; inst.Decimals-- {
		divisible := true
		EachTime(inst, func(time *int64) { divisible = divisible && *time%10 == 0 })
		if !divisible {
			return
		}
		EachTime(inst, func(time *int64) { *time /= 10 })
	}
}

// EachTime visits every duration, date and setup of inst, so that the caller can change their unit.
func EachTime(inst *shop.Instance, visit func(*int64)) {
	for j, job := range inst.Jobs {
		visit(&inst.Jobs[j].Release)
		if job.Due != nil {
			visit(job.Due)
		}
		for _, ops := range slices.Concat(job.Alternatives, [][]shop.Operation{job.Operations}) {
			for k := range ops {
				visit(&ops[k].Duration)
			}
		}
	}
	for _, machine := range inst.Machines {
		if machine.Setups == nil {
			continue
		}
		for _, row := range slices.Concat(machine.Setups.Between, [][]int64{machine.Setups.First}) {
			for b := range row {
				visit(&row[b])
			}
		}
	}
}
