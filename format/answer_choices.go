package format

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// The kinds of answer for a shop with a choice.
const (
	factoryOrders = "factory-orders"
	// Each of these is an operation order with a second list. The second list has a machine for each operation,
	// job by job; or an index into each operation's options, job by job; or a machine for each entry of the order.
	machinesByJob, optionsByJob, machinesInOrder = "machines-by-job", "options-by-job", "machines-in-order"
)

var factoryLabel = regexp.MustCompile(`^(factory|plant|f|工厂) ?\d+$`)

func (r *answerReader) namesFactory(list jobList) bool {
	return r.inst.Factories > 1 && factoryLabel.MatchString(table.Key(list.label))
}

// choiceReadings returns the readings that fit the lists, for a shop with options, factories or open routes.
func (r *answerReader) choiceReadings(lists []jobList) (readings []reading) {
	count := operationCount(r.inst)
	switch {
	case r.inst.Factories > 1:
		if body, claim, fits := r.peel(lists, len(r.inst.Jobs)); (fits || r.mayBeJobs(body)) && (len(body) > 1 || r.namesFactory(body[0]) || r.As == factoryOrders) {
			readings = append(readings, reading{factoryOrders, func() (*Answer, error) { return r.factoryOrders(body, claim) }})
		}
	case r.inst.Shop == shop.OpenShop:
		if body, claim, fits := r.peel(lists, count); fits && isPermutation(wordsOf(body)) {
			rows, name := r.numberedOperations(body)
			readings = append(readings, reading{"operation-ids", func() (*Answer, error) { return r.inOrder(rows, name, claim), nil }})
		}
	default:
		body, claim, fits := r.peel(lists, 2*count)
		if !fits {
			return nil
		}
		words := wordsOf(body)
		halves := [2]jobList{body[0], body[len(body)-1]}
		halves[0].words, halves[1].words = words[:count], words[count:]
		for _, kind := range []string{machinesByJob, optionsByJob, machinesInOrder} {
			for side := range halves {
				readings = append(readings, reading{kind, func() (*Answer, error) { return r.withChoices(kind, halves[side], halves[1-side], claim) }})
			}
		}
	}
	return readings
}

// choiceAdvice says what a shop with a choice takes.
func (r *answerReader) choiceAdvice() string {
	switch {
	case r.inst.Factories > 1:
		return "a job order for each factory, or a table with the factory of each operation"
	case r.inst.Shop == shop.OpenShop:
		return "the operations in order, by their numbers or as rows of job and machine, or their times"
	default:
		return "an operation order and a list of the machines chosen, or a table with the machine of each operation"
	}
}

func (r *answerReader) factoryOrders(lists []jobList, claim string) (*Answer, error) {
	_, n, violations, err := r.mentions(lists, func(shop.Job) int { return 1 })
	if err != nil {
		return nil, err
	}
	orders, _, _, _ := r.indices(lists)
	orders = slices.DeleteFunc(orders, func(order []int) bool { return len(order) == 0 })
	if len(orders) > r.inst.Factories {
		violations = append(violations, breach(shop.RuleChoice, nil, "there are orders for %d factories, expected at most %d", len(orders), r.inst.Factories))
	}
	var schedule *shop.Schedule
	if len(violations) == 0 {
		schedule, err = r.inst.EarliestInFactories(orders)
	}
	return judge(r.inst, "an order for each factory, jobs "+n.String(), schedule, violations, claim), err
}

// withChoices reads an operation order, and the machines that go with it.
func (r *answerReader) withChoices(kind string, jobs, choices jobList, claim string) (*Answer, error) {
	order, n, violations, err := r.mentions([]jobList{jobs}, func(job shop.Job) int { return len(job.Operations) })
	if err != nil || len(violations) > 0 {
		return judge(r.inst, "operation order, "+n.String(), nil, append(violations, breach(shop.RuleComplete, nil, "the machines are not checked")), claim), nil //nolint:nilerr // the other list may be the order
	}
	numbers := r.machines.numbering(choices.words, r.warn)
	if kind == optionsByJob {
		numbers = newRoster("option", len(r.inst.Machines), func(o int) string { return fmt.Sprintf("option %d", o+1) }).numbering(choices.words, r.warn)
	}
	var rows []placedRow
	next, first := make([]int, len(r.inst.Jobs)), []int{0}
	for j, job := range r.inst.Jobs {
		first = append(first, first[j]+len(job.Operations))
	}
	for at, j := range order {
		word := choices.words[either(kind == machinesInOrder, at, first[j]+next[j])]
		chosen, err := numbers.find(word)
		if options := r.inst.Jobs[j].Options(next[j]); kind == optionsByJob && (err != nil || chosen < 0 || chosen >= len(options)) {
			return nil, nil //nolint:nilerr // the words are no options, and another reading may fit
		} else if kind == optionsByJob {
			chosen = options[chosen].Machine
		}
		if err != nil {
			return nil, choices.errorf("%w", err)
		}
		rows = append(rows, placedRow{job: j, step: next[j], machine: chosen})
		next[j]++
		if chosen < 0 {
			return judge(r.inst, "operation order with machines", nil, []shop.Violation{numbers.stranger(word)}, claim), nil
		}
	}
	where := either(kind == machinesInOrder, "in the same order", "job by job")
	return r.inOrder(rows, fmt.Sprintf("operation order, %s, with %ss %s, %s", n, numbers.noun, where, numbers), claim), nil
}

// inOrder judges the earliest schedule in which each machine, and each job of an open shop, takes its operations as they are listed.
func (r *answerReader) inOrder(rows []placedRow, reading, claim string) *Answer {
	for at := range rows {
		rows[at].span = shop.Span{Start: int64(at)}
	}
	given, violations := assignRows(r.inst, rows)
	if len(violations) > 0 {
		return judge(r.inst, reading, nil, violations, claim)
	}
	schedule := scheduleOf(r.inst, given)
	routing := r.inst.Route(schedule)
	earliest, violations := routing.Instance.EarliestOnMachines(r.ordersOf(rows))
	for j := 0; earliest != nil && j < len(earliest.Times); j++ {
		for k, span := range earliest.Times[j] {
			schedule.Times[j][routing.Step(j, k)] = span
		}
	}
	return judge(r.inst, reading, either(earliest == nil, nil, schedule), violations, claim)
}

// scheduleOf returns the rows' spans and choices.
func scheduleOf(inst *shop.Instance, given [][]*placedRow) *shop.Schedule {
	schedule := &shop.Schedule{Times: make([][]shop.Span, len(given))}
	if inst.Features()&shop.FeatureOptions != 0 {
		schedule.Machines = make([][]int, len(given))
	}
	for j, rows := range given {
		for k, p := range rows {
			schedule.Times[j] = append(schedule.Times[j], p.span)
			if schedule.Machines != nil {
				schedule.Machines[j] = append(schedule.Machines[j], either(p.machine < 0, inst.Jobs[j].Operations[k].Machine, p.machine))
			}
		}
		if inst.Factories > 1 {
			schedule.Factories = append(schedule.Factories, rows[0].factory)
		}
	}
	return schedule
}

// choiceTable reads rows without times, which are in order: of a job and its factory, or of an operation and its machine.
func (r *answerReader) choiceTable(sheet *table.Sheet, rows []table.Row, c *scheduleColumns, claim string) (*Answer, error) {
	if column := either(r.inst.Factories > 1, c.factory, c.machine); column < 0 || len(rows) == 0 {
		return nil, sheet.Errorf(sheet.Rows[0].Line, -1, "found only an order of jobs, expected %s", r.choiceAdvice())
	}
	if r.inst.Factories > 1 {
		var lists []jobList
		for _, row := range rows {
			k := slices.IndexFunc(lists, func(list jobList) bool { return list.label == row.Cell(c.factory) })
			if k < 0 && len(lists) > r.inst.Factories {
				return nil, sheet.Errorf(row.Line, c.factory, "found more than the %d factories", r.inst.Factories)
			} else if k < 0 {
				k, lists = len(lists), append(lists, jobList{place: func() string { return sheet.Place(row.Line, -1) }, label: row.Cell(c.factory)})
			}
			lists[k].words = append(lists[k].words, row.Cell(c.job))
		}
		return r.factoryOrders(lists, claim)
	}
	times := &timeList{fail: func(row int, err error) error { return sheet.Errorf(rows[row].Line, -1, "%w", err) }}
	for _, row := range rows {
		times.rows = append(times.rows, timedRow{job: row.Cell(c.job), step: row.Cell(c.step), machine: cmp.Or(row.Cell(c.machine), "?")})
	}
	placed, violations, err := times.resolve(r, 0)
	if err != nil || len(violations) > 0 {
		return either(err == nil, judge(r.inst, "table of operations", nil, append(violations, breach(shop.RuleComplete, nil, "the order is not checked")), claim), nil), err
	}
	stepsFromMachines(r.inst, placed)
	return r.inOrder(placed, "table of operations in order", claim), nil
}
