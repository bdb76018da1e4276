package shop

import "fmt"

// Horizon returns a time by which some optimal schedule has ended:
//
//	latest release + sum over operations of max over their machines of (duration + longest setup before the job)
//
// A schedule that starts everything as early as its orders allow has ended by then, because from the latest
// release on it always runs an operation, or a setup that a later operation waits for.
func (inst *Instance) Horizon() (horizon int64) {
	longest := make([][]int64, len(inst.Machines))
	for i, machine := range inst.Machines {
		if machine.Setups != nil {
			longest[i] = machine.Setups.longest(len(inst.Jobs))
		}
	}
	var release int64
	for j, job := range inst.Jobs {
		release = max(release, job.Release)
		for k := range job.Operations {
			var slowest int64
			for _, op := range job.Options(k) {
				if longest[op.Machine] != nil {
					op.Duration += longest[op.Machine][j]
				}
				slowest = max(slowest, op.Duration)
			}
			horizon = min(horizon+slowest, 2*maxValue) // which no valid instance reaches
		}
	}
	return horizon + release
}

// maxWork is the limit on the horizon, which keeps the objective within maxValue.
func (inst *Instance) maxWork() int64 {
	if !inst.Objective.IsSum() {
		return maxValue
	}
	var weights int64
	for _, job := range inst.Jobs {
		weights += min(max(job.weight(), 1), MaxWeight)
	}
	return maxValue / weights
}

// validateHorizon checks that no objective can overflow. The span of time that it limits includes
// the due dates, if the objective counts them.
func (inst *Instance) validateHorizon() error {
	earliest, latest := int64(0), max(inst.Horizon(), inst.ValueStep())
	for _, cost := range inst.Costs() {
		earliest, latest = min(earliest, cost.Origin), max(latest, cost.Origin)
	}
	if limit := inst.maxWork(); latest-earliest > limit {
		return fmt.Errorf("the durations, setups and dates add up to more than the limit of %s, which falls as the weights rise", inst.FormatTime(limit))
	}
	return nil
}
