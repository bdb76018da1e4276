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

// coarsen gives an instance without due dates the unit in which it would be read from a file.
func coarsen(inst *shop.Instance) {
	var times []*int64
	for j := 0; j < len(inst.Jobs) && inst.Decimals > 0; j++ {
		times = append(times, &inst.Jobs[j].Release)
		for _, ops := range slices.Concat(inst.Jobs[j].Alternatives, [][]shop.Operation{inst.Jobs[j].Operations}) {
			for k := range ops {
				times = append(times, &ops[k].Duration)
			}
		}
	}
	for _, machine := range inst.Machines {
		if machine.Setups == nil || inst.Decimals == 0 {
			continue
		}
		for _, row := range append([][]int64{machine.Setups.First}, machine.Setups.Between...) {
			for b := range row {
				times = append(times, &row[b])
			}
		}
	}
	for ; inst.Decimals > 0 && !slices.ContainsFunc(times, func(time *int64) bool { return *time%10 != 0 }); inst.Decimals-- {
		for _, time := range times {
			*time /= 10
		}
	}
}
