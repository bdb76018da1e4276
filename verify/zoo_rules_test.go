package verify_test

import (
	"cmp"
	"context"
	"slices"
	"testing"
	"time"

	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
	"github.com/shopgap/shopgap/verify"
)

// ends is a student's evaluation of a flow shop with release dates, setups and no-idle machines, machine after machine.
func (p program) ends(order []int) []int64 {
	ends := make([]int64, len(p.Jobs))
	for j, job := range p.Jobs {
		if p.bug != "ignores release dates" && (p.bug != "waits only for the first job's release" || j == order[0]) {
			ends[j] = job.Release
		}
	}
	for i, machine := range p.Machines {
		before, free := -1, int64(0)
		for _, j := range order {
			setup := p.setup(i, before, j)
			if p.bug == "sets up only when the job is there" {
				free = max(free, ends[j])
			}
			ends[j] = max(ends[j], free+setup) + p.duration(j, i)
			before, free = j, ends[j]
		}
		for position := len(order) - 2; position >= 0 && (machine.NoIdle && p.bug != "ignores no-idle" || p.bug == "lets no machine pause"); position-- {
			ends[order[position]] = ends[order[position+1]] - p.duration(order[position+1], i)
		}
	}
	return ends
}

func (p program) setup(machine, before, job int) int64 {
	switch {
	case p.bug == "ignores setups", p.bug == "ignores first setups" && before < 0:
		return 0
	case p.bug == "turns the setups round" && before >= 0:
		before, job = job, before
	case p.bug == "takes the first machine's setups":
		machine = 0
	}
	return p.Machines[machine].Setups.Time(before, job)
}

func (p program) cost(job shop.Job, end int64) int64 {
	weight := int64(1)
	if job.Weight != nil && p.bug != "ignores weights" {
		weight = *job.Weight
	}
	switch {
	case p.Objective == shop.FlowTime && p.bug != "counts from time 0":
		return weight * (end - job.Release)
	case !p.Objective.NeedsDueDates():
		return weight * end
	case p.Objective == shop.TardyJobs && p.bug == "calls a job on time tardy":
		return weight * min(max(end+1-*job.Due, 0), 1)
	case p.Objective == shop.TardyJobs:
		return weight * min(max(end-*job.Due, 0), 1)
	case p.bug == "rewards earliness":
		return weight * (end - *job.Due)
	}
	return weight * max(end-*job.Due, 0)
}

// byDueDate claims the value of the jobs in the order of their due dates, or as they come.
func byDueDate(bug string) verify.Heuristic {
	return func(_ context.Context, inst *shop.Instance) (verify.Answer, error) {
		p, order := program{inst, bug}, shoptest.Identity(len(inst.Jobs))
		if inst.Objective.NeedsDueDates() {
			slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(*inst.Jobs[a].Due, *inst.Jobs[b].Due) })
		}
		var sum, most int64
		for j, end := range p.ends(order) {
			sum, most = sum+p.cost(inst.Jobs[j], end), max(most, p.cost(inst.Jobs[j], end))
		}
		if !inst.Objective.IsSum() {
			sum = most
		}
		return verify.Answer{Order: order, Objective: &sum}, nil
	}
}

func TestTheZooOfDatesAndSetups(t *testing.T) {
	const wrong = verify.WrongObjective
	goal := func(objective shop.Objective) variant.Changes { return variant.Changes{Objective: objective} }
	setups, releases, weights := verify.Options{Setups: 49, FirstSetups: true}, verify.Options{Releases: 0.5}, verify.Options{Weights: 9}
	everything := verify.Options{Setups: 9, Releases: 0.5, Weights: 9}
	noIdle, someNoIdle := variant.Changes{NoIdle: new(true)}, variant.Changes{NoIdleMachines: []string{"2"}}
	for turn, c := range []struct {
		drawn verify.Options
		specimen
	}{
		{setups, specimen{}}, {releases, specimen{changes: goal(shop.MaxTardiness)}}, {everything, specimen{changes: goal(shop.TardyJobs)}},
		{everything, specimen{changes: goal(shop.FlowTime)}}, {releases, specimen{changes: noIdle}}, {verify.Options{}, specimen{changes: someNoIdle}},
		{setups, specimen{"ignores setups", goal(shop.Makespan), wrong, "without the setups"}},
		{setups, specimen{"ignores first setups", goal(shop.Makespan), wrong, "before the first jobs"}},
		{setups, specimen{"turns the setups round", goal(shop.Makespan), wrong, "from the job after to the job before"}},
		{setups, specimen{"takes the first machine's setups", goal(shop.Tardiness), wrong, ""}},
		{setups, specimen{"sets up only when the job is there", goal(shop.Makespan), wrong, ""}},
		{releases, specimen{"ignores release dates", goal(shop.Makespan), wrong, "without the release dates"}},
		{releases, specimen{"waits only for the first job's release", goal(shop.Makespan), wrong, ""}},
		{releases, specimen{"counts from time 0", goal(shop.FlowTime), wrong, "this is the completion time"}},
		{weights, specimen{"ignores weights", goal(shop.Tardiness), wrong, "without the weights"}},
		{weights, specimen{"rewards earliness", goal(shop.Tardiness), wrong, ""}},
		{weights, specimen{"calls a job on time tardy", goal(shop.TardyJobs), wrong, "ends at its due date"}},
		{verify.Options{}, specimen{"ignores no-idle", noIdle, wrong, "without the no-idle rule"}},
		{verify.Options{}, specimen{"lets no machine pause", someNoIdle, wrong, "if no machine may pause"}},
	} {
		t.Run(c.bug, func(t *testing.T) { c.checkWith(t, byDueDate(c.bug), turn, c.drawn) })
	}
}

func TestASwapIsFoundWhereItIsBanned(t *testing.T) {
	s := specimen{changes: variant.Changes{Shop: shop.JobShop, Buffer: "0", NoSwaps: new(true)}}
	if report := run(t, dispatcher("0"), s.options(1)); len(report.Faults) > 0 {
		t.Errorf("a right program has the faults %+v", report.Faults)
	}
	swapping := func(ctx context.Context, inst *shop.Instance) (verify.Answer, error) {
		inst.NoSwaps = false
		return dispatcher("0")(ctx, inst)
	}
	if fault := onlyFault(t, run(t, swapping, s.options(1)), verify.Infeasible); fault.Count < 10 {
		t.Errorf("the ban binds on only %d instances", fault.Count)
	}
}

func TestSetupsAndDatesAreShrunkToo(t *testing.T) {
	o := specimen{changes: variant.Changes{Objective: shop.Tardiness}}.options(1)
	o.Setups, o.Releases, o.Weights = 49, 1, 9
	o.ShrinkTime, o.Count = time.Minute, 20
	inst := onlyFault(t, run(t, byDueDate("ignores setups"), o), verify.WrongObjective).Smallest.Instance
	var sum int64
	for j, job := range inst.Jobs {
		sum += job.Release + *job.Due + *job.Weight - 1
		for _, machine := range inst.Machines {
			sum += machine.Setups.Time(j, 1-j)
		}
	}
	if len(inst.Jobs) != 2 || sum > 2 {
		t.Errorf("%d jobs are left, whose dates, setups and extra weights add up to %d", len(inst.Jobs), sum)
	}
}
