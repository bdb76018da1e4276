package format

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// timedRow is an operation as an answer gives it. Only job and start are never empty.
type timedRow struct{ job, step, machine, start, end, leave, factory string }

// timeList is the operations of an answer, from JSON or from a table.
type timeList struct {
	rows []timedRow
	// fail places an error at a row.
	fail func(row int, err error) error
	// sequence, if not nil, is the job order that the answer gives as well.
	sequence []int
	// ends says that what the rows have for a start is the end.
	ends bool
}

// placedRow is a row with its words resolved. A step or machine that is not given is -1, and so is a factory.
type placedRow struct {
	row, job, step, machine, factory int
	span                             shop.Span
}

// schedule puts each row in its place. The instance is that of r, perhaps in a finer unit.
func (t *timeList) schedule(r *answerReader, inst *shop.Instance) (*shop.Schedule, []shop.Violation, error) {
	placed, violations, err := t.resolve(r, inst.Decimals)
	if err != nil {
		return nil, nil, err
	}
	stepsFromMachines(inst, placed)
	given, misplaced := assignRows(inst, placed)
	violations = append(violations, misplaced...)
	if len(violations) > 0 {
		return nil, violations, nil
	}
	schedule, fixed := scheduleOf(inst, given), inst
	if inst.Shop != shop.OpenShop {
		fixed = inst.Route(schedule).Instance
	}
	starts := make([][]int64, len(given))
	for j, rows := range given {
		for k, p := range rows {
			if t.ends {
				p.span.Start -= fixed.Jobs[j].Operations[k].Duration
			}
			starts[j] = append(starts[j], p.span.Start)
		}
	}
	schedule.Times, schedule.Sequence = fixed.FromStarts(starts).Times, t.sequence
	for _, p := range placed {
		span := &schedule.Times[p.job][p.step]
		if t.rows[p.row].end != "" {
			span.End = p.span.End
		}
		if t.rows[p.row].leave != "" {
			span.Leave = p.span.Leave
		}
	}
	return schedule, nil, nil
}

func (t *timeList) resolve(r *answerReader, decimals int) (placed []placedRow, violations []shop.Violation, err error) {
	var words [4][]string
	for _, row := range t.rows {
		words = [4][]string{append(words[0], row.job), append(words[1], row.step), append(words[2], row.machine), append(words[3], row.factory)}
	}
	factories := newRoster("factory", max(r.inst.Factories, 1), func(f int) string { return "F" + strconv.Itoa(f+1) }).numbering(filled(words[3]), r.warn)
	jobs, steps, machines := r.jobs.numbering(words[0], r.warn), stepRoster(r.inst).numbering(filled(words[1]), r.warn), r.machines.numbering(filled(words[2]), r.warn)
	for k, row := range t.rows {
		p, known := placedRow{row: k}, true
		find := func(n numbering, word string) int {
			if word == "" || err != nil {
				return -1
			}
			var index int
			index, err = n.find(word)
			if index < 0 {
				violations, known = append(violations, n.stranger(word)), false
			}
			return index
		}
		instant := func(word string) (time int64) {
			if word != "" && err == nil {
				time, err = parseInstant(word, decimals)
			}
			return time
		}
		p.job, p.step, p.machine = find(jobs, row.job), find(steps, row.step), find(machines, row.machine)
		p.factory = find(factories, row.factory)
		p.span = shop.Span{Start: instant(row.start), End: instant(row.end), Leave: instant(row.leave)}
		if err != nil {
			return nil, nil, t.fail(k, err)
		}
		if known {
			placed = append(placed, p)
		}
	}
	return placed, violations, nil
}

// stepsFromMachines gives a step to the rows that have none: the job's next on that machine, in
// the order of time, or its next of all in the order of the rows. A row too many keeps -1.
func stepsFromMachines(inst *shop.Instance, placed []placedRow) {
	var open []*placedRow
	for k := range placed {
		if placed[k].step < 0 {
			open = append(open, &placed[k])
		}
	}
	if len(open) == 0 {
		return
	}
	if !slices.ContainsFunc(open, func(p *placedRow) bool { return p.machine < 0 }) {
		slices.SortStableFunc(open, func(a, b *placedRow) int { return cmp.Compare(a.span.Start, b.span.Start) })
	}
	left, flexible := map[[2]int][]int{}, inst.Features()&shop.FeatureOptions != 0
	for j, job := range inst.Jobs {
		for k, op := range job.Operations {
			for _, key := range [][2]int{{j, op.Machine}, {j, -1}} {
				left[key] = append(left[key], k)
			}
		}
	}
	for _, p := range open {
		if key := [2]int{p.job, either(flexible, -1, p.machine)}; len(left[key]) > 0 {
			p.step, left[key] = left[key][0], left[key][1:]
		}
	}
}

// assignRows returns the row of each operation, or why there is not exactly one.
func assignRows(inst *shop.Instance, placed []placedRow) (given [][]*placedRow, violations []shop.Violation) {
	given = make([][]*placedRow, len(inst.Jobs))
	for j, job := range inst.Jobs {
		given[j] = make([]*placedRow, len(job.Operations))
	}
	report := func(rule shop.Rule, j int, format string, args ...any) {
		violations = append(violations, breach(rule, []int{j}, format, args...))
	}
	machine := func(i int) string { return table.Excerpt(inst.Machines[i].Name) }
	for k, p := range placed {
		switch job := inst.Jobs[p.job]; {
		case p.step < 0 && p.machine >= 0:
			report(shop.RuleComplete, p.job, "job %q has more times on machine %s than operations there", job.Name, machine(p.machine))
		case p.step < 0 || p.step >= len(job.Operations):
			report(shop.RuleComplete, p.job, "job %q has a time for a step after its last, which is step %d", job.Name, len(job.Operations))
		case given[p.job][p.step] != nil:
			report(shop.RuleComplete, p.job, "step %d of job %q is listed again", p.step+1, job.Name)
		default:
			given[p.job][p.step] = &placed[k]
			_, can := job.On(p.step, p.machine)
			switch options := job.Options(p.step); {
			case len(options) > 1 && p.machine < 0:
				report(shop.RuleChoice, p.job, "step %d of job %q has a choice of machines, and none is given", p.step+1, job.Name)
			case len(options) > 1 && !can:
				report(shop.RuleChoice, p.job, "step %d of job %q cannot run on machine %s", p.step+1, job.Name, machine(p.machine))
			case p.machine >= 0 && !can:
				report(shop.RuleRoute, p.job, "step %d of job %q is on machine %s, but its route says %s", p.step+1, job.Name, machine(p.machine), machine(options[0].Machine))
			}
		}
	}
	for j, job := range inst.Jobs {
		if !slices.ContainsFunc(given[j], func(p *placedRow) bool { return p != nil }) {
			report(shop.RuleComplete, j, "job %q has no times", job.Name)
			continue
		}
		for k, p := range given[j] {
			if p == nil {
				report(shop.RuleComplete, j, "step %d of job %q, on machine %s, has no start time", k+1, job.Name, machine(job.Operations[k].Machine))
			} else if inst.Factories > 1 && (p.factory < 0 || given[j][0] != nil && p.factory != given[j][0].factory) {
				report(shop.RuleChoice, j, "step %d of job %q has no factory, or another than its first step", k+1, job.Name)
			}
		}
	}
	return given, violations
}
