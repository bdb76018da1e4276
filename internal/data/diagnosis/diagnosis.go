// Package diagnosis explains a wrong answer by finding a slightly different problem for which the answer
// is right, such as the same shop with unlimited buffers. It also tells which rules bind in a schedule.
package diagnosis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// Diagnosis is what can be said about a wrong answer beyond its violations.
type Diagnosis struct {
	// True is the answer's own schedule if that is feasible, and else the earliest one with its
	// orders. It is nil if there is none.
	True *shop.Schedule
	// Causes has an entry for each problem under which the answer is right, the likeliest first.
	Causes []Cause
	// departure compares the answer's own times with the true ones.
	departure string
}

// Cause is one explanation of a wrong answer.
type Cause struct {
	// Lead and Problem make a sentence, as "this is the makespan" and "with unlimited buffers" do.
	Lead, Problem string
	// departure compares the times under this explanation with the true ones.
	departure string
}

// Cause joins the likeliest causes in one text, which is empty if there is none.
func (d Diagnosis) Cause() string {
	const most = 3
	text := ""
	for k, cause := range d.Causes[:min(most, len(d.Causes))] {
		if k > 0 {
			text += ", or "
		}
		if k == 0 || cause.Lead != d.Causes[k-1].Lead {
			text += cause.Lead + " "
		}
		text = strings.TrimSpace(text + cause.Problem)
	}
	return text
}

// Departure names the first operation whose start is not the true one, in the answer's own times
// or else under the first of the causes. It is empty if there is none.
func (d Diagnosis) Departure() string {
	if len(d.Causes) == 0 {
		return d.departure
	}
	return cmp.Or(d.departure, d.Causes[0].departure)
}

// Of explains a schedule that is infeasible, or whose objective is not the claimed one. given and claim may be nil.
func Of(inst *shop.Instance, given *shop.Schedule, claim *int64) Diagnosis {
	if given == nil || !slices.EqualFunc(given.Times, inst.Jobs, func(spans []shop.Span, job shop.Job) bool { return len(spans) == len(job.Operations) }) {
		return Diagnosis{}
	}
	if inst.HasChoice() {
		return ofChoices(inst, given, claim)
	}
	if len(inst.Check(given)) > 0 {
		return ofTimes(inst, given)
	}
	d := Diagnosis{True: given}
	if claim != nil {
		d.Causes = causesOfClaim(inst, given, *claim)
	}
	return d
}

// ofChoices takes the answer's choices as they are, if they are valid. An open shop gets no true schedule, since its steps would be renumbered.
func ofChoices(inst *shop.Instance, given *shop.Schedule, claim *int64) Diagnosis {
	if slices.ContainsFunc(inst.Check(given), func(v shop.Violation) bool { return v.Rule == shop.RuleChoice || v.Rule == shop.RuleComplete }) {
		return Diagnosis{}
	}
	routing := inst.Route(given)
	d := Of(routing.Instance, routing.Schedule, claim)
	if inst.Shop == shop.OpenShop {
		for k := range d.Causes {
			d.Causes[k].departure = ""
		}
		return Diagnosis{Causes: d.Causes}
	}
	if d.True != nil {
		d.True = &shop.Schedule{Times: d.True.Times, Machines: given.Machines, Factories: given.Factories}
	}
	return d
}

func ofTimes(inst *shop.Instance, given *shop.Schedule) Diagnosis {
	d := Diagnosis{True: earliest(inst, given)}
	if d.True != nil {
		d.departure = departure(inst, given, d.True, "in the answer", func(stated, right int64) bool { return stated < right })
		d.departure = cmp.Or(d.departure, departure(inst, given, d.True, "in the answer", differ))
	}
	starts := make([][]int64, len(given.Times))
	for j, spans := range given.Times {
		for _, span := range spans {
			starts[j] = append(starts[j], span.Start)
		}
	}
	// Where the starts are right, a neighbour must explain the leave times too.
	rightStarts := len(inst.Check(inst.FromStarts(starts))) == 0
	for _, n := range neighbours() {
		other := n.of(inst)
		if other == nil || len(other.Jobs[0].Operations) != len(starts[0]) {
			continue
		}
		if len(other.Check(given)) == 0 || !rightStarts && len(other.Check(other.FromStarts(starts))) == 0 {
			d.Causes = append(d.Causes, Cause{Lead: "these times are feasible", Problem: n.name})
		}
	}
	if rightStarts && len(d.Causes) == 0 {
		d.Causes = []Cause{{Lead: "the starts are feasible, so the fault is in the other times or in the sequence"}}
	}
	return d
}

func causesOfClaim(inst *shop.Instance, given *shop.Schedule, claim int64) (causes []Cause) {
	try := func(other *shop.Instance, schedule *shop.Schedule, name string) {
		if schedule != nil && other.Value(schedule) == claim {
			causes = append(causes, Cause{"this is the " + other.Objective.Label(), name, departure(inst, schedule, given, name, differ)})
		}
	}
	for _, objective := range shop.Objectives() {
		other := *inst
		other.Objective = objective
		// Without release dates, the completion time is the flow time.
		if other.Validate() == nil && (objective != shop.Completion || inst.Features()&shop.FeatureReleases != 0) {
			try(&other, given, "")
		}
	}
	tightest := earliest(inst, given)
	try(inst, tightest, "if each operation starts as early as it can")
	if len(causes) > 0 {
		return causes
	}
	for _, n := range neighbours() {
		if other := n.of(inst); other != nil {
			try(other, earliest(other, given), n.name)
		}
	}
	if inst.Shop == shop.FlowShop {
		order := jobOrder(given)
		reversed, inverse := slices.Clone(order), make([]int, len(order))
		slices.Reverse(reversed)
		for position, j := range order {
			inverse[j] = position
		}
		try(inst, earliest(inst, &shop.Schedule{Sequence: inverse}), "if the order is read as each job's position")
		try(inst, earliest(inst, &shop.Schedule{Sequence: reversed}), "in the reverse order")
	}
	return causes
}

// Binding has an entry for each rule of inst that can be dropped alone. The entry is true if dropping the rule
// changes the objective of the earliest schedule with the same orders. The schedule must be feasible.
func Binding(inst *shop.Instance, schedule *shop.Schedule) map[shop.Rule]bool {
	binding, routing := map[shop.Rule]bool{}, inst.Route(schedule)
	inst, schedule = routing.Instance, routing.Schedule
	for _, n := range neighbours() {
		if n.lacks == "" {
			continue
		}
		if other := n.of(inst); other != nil {
			with, without := earliest(inst, schedule), earliest(other, schedule)
			binding[n.lacks] = with != nil && without != nil && inst.Value(with) != other.Value(without)
		}
	}
	return binding
}

func jobOrder(schedule *shop.Schedule) []int {
	if schedule.Sequence != nil {
		return schedule.Sequence
	}
	return schedule.JobOrder()
}

// earliest returns the earliest schedule of inst that keeps the orders of another, or nil.
func earliest(inst *shop.Instance, like *shop.Schedule) *shop.Schedule {
	if inst.Shop == shop.FlowShop {
		schedule, _ := inst.Earliest(jobOrder(like)) // nil for what is no permutation
		return schedule
	}
	schedule, _ := inst.EarliestOnMachines(inst.MachineOrders(like)) // nil for a deadlock
	return schedule
}

func differ(stated, right int64) bool { return stated != right }

// departure describes the first operation in time whose stated start is wrong.
func departure(inst *shop.Instance, stated, right *shop.Schedule, where string, isWrong func(stated, right int64) bool) (text string) {
	job, step, first := -1, 0, int64(0)
	for j, spans := range stated.Times {
		for k, span := range spans {
			due := right.Times[j][k].Start
			if when := min(span.Start, due); isWrong(span.Start, due) && (job < 0 || when < first) {
				job, step, first = j, k, when
			}
		}
	}
	if job < 0 {
		return ""
	}
	return fmt.Sprintf("step %d of job %q, on machine %q, starts at %s %s, but truly at %s",
		step+1, inst.Jobs[job].Name, inst.Machines[inst.Jobs[job].Operations[step].Machine].Name,
		inst.FormatTime(stated.Times[job][step].Start), where, inst.FormatTime(right.Times[job][step].Start))
}
