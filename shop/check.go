package shop

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// Check returns every violation of the rules by schedule; a feasible schedule
// has none. If times or jobs are missing, it reports only that. It takes
// O(N log N) time for N operations.
func (inst *Instance) Check(schedule *Schedule) []Violation {
	c := checker{inst: inst, times: schedule.Times, sequence: schedule.Sequence, latest: 4 * inst.maxWork()}
	c.complete()
	if len(c.found) == 0 && inst.HasChoice() {
		c.route(schedule)
	}
	if len(c.found) > 0 {
		return c.found
	}
	for j, job := range inst.Jobs {
		for k := range job.Operations {
			c.operation(j, k)
		}
	}
	c.sortVisits()
	for i, visits := range c.visits {
		c.machine(i, visits)
	}
	for _, r := range rules() {
		if r.used(c.inst) {
			r.check(&c)
		}
	}
	return c.found
}

// checker reads the rules off the times as they stand. It must never call code
// that builds schedules, or one mistake would hide in both.
type checker struct {
	inst     *Instance
	times    [][]Span
	sequence []int
	// visits[i] has the operations of machine i, sorted by time before any rule is checked.
	visits [][]visit
	found  []Violation
	// latest is the latest start allowed, which keeps the objective from overflowing.
	latest int64
	// routing is set for a shop with a choice. Then inst and times are those of the routing, and messages
	// use it to number the steps as the user does.
	routing Routing
}

// visit is an operation, by its job and its index in the job's route.
type visit struct{ job, step int }

func (c *checker) span(v visit) Span     { return c.times[v.job][v.step] }
func (c *checker) machineOf(v visit) int { return c.inst.Jobs[v.job].Operations[v.step].Machine }
func (c *checker) time(t int64) string   { return c.inst.FormatTime(t) }
func (c *checker) step(j, k int) int     { return c.routing.Step(j, k) + 1 }
func (c *checker) job(j int) string      { return strconv.Quote(c.inst.Jobs[j].Name) }

func (c *checker) report(rule Rule, machine int, at int64, what string, jobs ...int) {
	message := fmt.Sprintf("%s rule: %s", rule, what)
	if machine >= 0 {
		message = fmt.Sprintf("%s rule, machine %q at %s: %s", rule, c.inst.Machines[machine].Name, c.time(at), what)
	}
	c.found = append(c.found, Violation{Rule: rule, Jobs: jobs, Machine: machine, Time: at, Message: message})
}

func (c *checker) reportStep(rule Rule, v visit, at int64, what string) {
	c.report(rule, c.machineOf(v), at, fmt.Sprintf("step %d of job %s %s", c.step(v.job, v.step), c.job(v.job), what), v.job)
}

// complete checks that every operation has times, and that a flow shop's sequence holds every job once.
func (c *checker) complete() {
	jobs, sequence := c.inst.Jobs, c.sequence
	if len(c.times) != len(jobs) {
		c.report(RuleComplete, -1, 0, fmt.Sprintf("the schedule has %d jobs, expected %d", len(c.times), len(jobs)))
		return
	}
	for j, job := range jobs {
		if got, want := len(c.times[j]), len(job.Operations); got != want {
			c.report(RuleComplete, -1, 0, fmt.Sprintf("job %s has times for %d operations, expected %d", c.job(j), got, want), j)
		}
	}
	if sequence == nil || c.inst.Shop != FlowShop {
		return
	}
	count := make([]int, len(jobs))
	for _, j := range sequence {
		if j < 0 || j >= len(jobs) {
			c.report(RuleComplete, -1, 0, fmt.Sprintf("the sequence holds job index %d, expected 0 to %d", j, len(jobs)-1))
			continue
		}
		count[j]++
	}
	for j, times := range count {
		if times != 1 {
			c.report(RuleComplete, -1, 0, fmt.Sprintf("the sequence holds job %s %d times", c.job(j), times), j)
		}
	}
}

// operation checks the rules that concern one job alone.
func (c *checker) operation(j, k int) {
	job, span := c.inst.Jobs[j], c.times[j][k]
	op := job.Operations[k]
	report := func(rule Rule, at int64, what string) { c.reportStep(rule, visit{j, k}, at, what) }
	switch {
	case span.Start < 0:
		report(RuleTimes, span.Start, "starts before time 0")
	case span.Start > c.latest:
		report(RuleTimes, span.Start, "starts after the limit of "+c.time(c.latest))
	case span.End != span.Start+op.Duration:
		report(RuleTimes, span.Start, fmt.Sprintf("ends at %s, but takes %s", c.time(span.End), c.time(op.Duration)))
	case span.Leave < span.End:
		report(RuleTimes, span.Leave, "leaves before its end at "+c.time(span.End))
	case k == len(job.Operations)-1 && span.Leave != span.End:
		report(RuleLast, span.End, "is its last, but holds the machine until "+c.time(span.Leave))
	}
	if k > 0 && span.Start < c.times[j][k-1].Leave {
		report(RuleRoute, span.Start, fmt.Sprintf("starts before the job leaves step %d at %s", c.step(j, k-1), c.time(c.times[j][k-1].Leave)))
	}
}

func compareSpans(a, b Span) int {
	if a.Start != b.Start {
		return cmp.Compare(a.Start, b.Start)
	}
	return cmp.Compare(a.Leave, b.Leave)
}

// visitsByMachine lists the operations of each machine, by job and then by step.
func (inst *Instance) visitsByMachine() [][]visit {
	visits := make([][]visit, len(inst.Machines))
	for j, job := range inst.Jobs {
		for k, op := range job.Operations {
			visits[op.Machine] = append(visits[op.Machine], visit{job: j, step: k})
		}
	}
	return visits
}

func (c *checker) sortVisits() {
	c.visits = c.inst.visitsByMachine()
	for _, visits := range c.visits {
		slices.SortFunc(visits, func(a, b visit) int { return compareSpans(c.span(a), c.span(b)) })
	}
	c.untie()
}

// machine checks that the operations of machine i do not overlap. An operation of length zero sorts
// ahead of a longer one with the same start, so it clashes only strictly inside another.
func (c *checker) machine(i int, visits []visit) {
	if len(visits) == 0 {
		return
	}
	holder := visits[0]
	for _, v := range visits[1:] {
		span, held := c.span(v), c.span(holder)
		if span.Start < held.Leave {
			c.report(RuleMachine, i, span.Start, fmt.Sprintf("job %s starts while job %s holds the machine from %s to %s",
				c.job(v.job), c.job(holder.job), c.time(held.Start), c.time(held.Leave)), holder.job, v.job)
		}
		if span.Leave > held.Leave {
			holder = v
		}
	}
}
