package shop

import (
	"math"
	"slices"
)

// Objective is what a schedule should minimise: a cost for the completion of each job,
// of which either the sum or the largest counts.
type Objective string

// The objectives. A job ends at C, and has the release date r, the due date d and the weight w. Its
// tardiness T is max(0, C - d).
const (
	// Makespan is the largest C.
	Makespan Objective = "makespan"
	// FlowTime is the sum of w (C - r).
	FlowTime Objective = "flowtime"
	// Completion is the sum of w C.
	Completion Objective = "completion"
	// Tardiness is the sum of w T.
	Tardiness Objective = "tardiness"
	// TardyJobs is the sum of w over the jobs with C > d. Like every value, it counts in the unit of Instance.Decimals.
	TardyJobs Objective = "tardy-jobs"
	// MaxTardiness is the largest T.
	MaxTardiness Objective = "max-tardiness"
)

type objectiveDefinition struct {
	name    Objective
	label   string
	feature Features
	// sum: the jobs' costs are added up. due: a cost begins at the due date.
	// counts: only whether a job is tardy matters, and not by how much.
	sum, due, counts bool
}

var objectives = []objectiveDefinition{
	{name: Makespan, label: "makespan", feature: FeatureMakespan},
	{name: FlowTime, label: "flow time", feature: FeatureFlowTime, sum: true},
	{name: Completion, label: "completion time", feature: FeatureCompletion, sum: true},
	{name: Tardiness, label: "tardiness", feature: FeatureTardiness, sum: true, due: true},
	{name: TardyJobs, label: "tardy jobs", feature: FeatureTardyJobs, sum: true, due: true, counts: true},
	{name: MaxTardiness, label: "max tardiness", feature: FeatureMaxTardiness, due: true},
}

// Objectives lists the valid objectives.
func Objectives() []Objective {
	names := make([]Objective, len(objectives))
	for k, o := range objectives {
		names[k] = o.name
	}
	return names
}

// definition looks the objective up. An unknown objective acts like the makespan, but has no feature.
func (o Objective) definition() objectiveDefinition {
	for _, known := range objectives {
		if known.name == o {
			return known
		}
	}
	return objectiveDefinition{label: string(o)}
}

// Label returns the objective's name in running text, such as "flow time".
func (o Objective) Label() string { return o.definition().label }

// IsSum reports whether the jobs' costs are added up. Otherwise the largest counts.
func (o Objective) IsSum() bool { return o.definition().sum }

// NeedsDueDates reports whether every job must have a due date under this objective.
func (o Objective) NeedsDueDates() bool { return o.definition().due }

// Cost is what one job adds to the objective, as a function of its completion time C:
//
//	Rate * min(max(C - Origin, 0), Span)
//
// A cost is never negative and never falls as C grows, so every objective is regular. Earliest
// and all lower bounds rely on that.
type Cost struct{ Origin, Rate, Span int64 }

// At returns the cost of ending at a time.
func (c Cost) At(completion int64) int64 { return c.Rate * min(max(completion-c.Origin, 0), c.Span) }

// Deadline returns the latest end that costs at most budget, which must not be negative. If that is later than
// horizon, it returns horizon.
func (c Cost) Deadline(budget, horizon int64) int64 {
	if c.Rate == 0 || budget/c.Rate >= min(c.Span, horizon-c.Origin) {
		return horizon
	}
	return c.Origin + budget/c.Rate
}

// Costs returns the cost function of each job under the instance's objective.
func (inst *Instance) Costs() []Cost {
	objective, costs := inst.Objective.definition(), make([]Cost, len(inst.Jobs))
	for j := range costs {
		costs[j] = inst.cost(&objective, &inst.Jobs[j])
	}
	return costs
}

func (inst *Instance) cost(objective *objectiveDefinition, job *Job) Cost {
	cost := Cost{Rate: 1, Span: math.MaxInt64}
	if objective.sum {
		cost.Rate = job.weight()
	}
	if objective.due {
		cost.Origin = job.due()
	} else if objective.feature == FeatureFlowTime {
		cost.Origin = job.Release
	}
	if objective.counts {
		cost.Rate, cost.Span = cost.Rate*inst.ValueStep(), 1
	}
	return cost
}

// ValueStep returns a number of which every value of the objective is a multiple.
// It is 10^Decimals for TardyJobs, and 1 for the other objectives.
func (inst *Instance) ValueStep() int64 {
	if !inst.Objective.definition().counts {
		return 1
	}
	return int64(math.Pow10(inst.Decimals))
}

// ValueOf returns the objective of jobs that complete at the given times.
func (inst *Instance) ValueOf(completion func(job int) int64) int64 {
	objective := inst.Objective.definition()
	var value int64
	for j := range inst.Jobs {
		cost := inst.cost(&objective, &inst.Jobs[j]).At(completion(j))
		if objective.sum {
			value += cost
		} else {
			value = max(value, cost)
		}
	}
	return value
}

// Value returns the objective of a schedule that passes Check.
func (inst *Instance) Value(schedule *Schedule) int64 {
	return inst.ValueOf(func(j int) int64 {
		if inst.Shop == OpenShop {
			return slices.MaxFunc(schedule.Times[j], compareSpans).End
		}
		return schedule.Times[j][len(schedule.Times[j])-1].End
	})
}
