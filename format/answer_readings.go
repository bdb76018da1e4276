package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// answerKinds lists the values of --as.
func answerKinds() []string {
	kinds := []string{"job-order", "operation-order", "machine-orders", "operation-ids", factoryOrders, machinesByJob, optionsByJob, machinesInOrder, "table", "json"}
	for _, a := range arrangements() {
		kinds = append(kinds, a.kind())
	}
	return kinds
}

// reading is one way to take a file. Its function returns nil, nil if the file has another shape.
type reading struct {
	kind string
	read func() (*Answer, error)
}

// tableOrLists tells the kinds of answer apart. The sheet may be nil.
func (r *answerReader) tableOrLists(sheet *table.Sheet, scan func() ([]jobList, error)) (*Answer, error) {
	if columns := r.findColumns(sheet); columns != nil {
		return r.columnTable(sheet, columns)
	}
	if r.As == "table" || r.columns.Heading("start")+r.columns.Heading("end") != "" {
		return nil, fmt.Errorf("%s: found no columns for the job and its start or end; %s", r.name, mapAdvice)
	}
	before := len(r.warnings)
	lists, err := scan()
	lists = r.labelled(lists)
	if len(lists) > 0 {
		r.joinCommaClaim(lists)
	}
	// An order and its machines may have any labels.
	for k := 0; k < len(lists) && r.inst.Features()&shop.FeatureOptions != 0; k++ {
		if len(lists[k].words) == operationCount(r.inst) && answerRank(lists[k].label) != namesStarts && answerRank(lists[k].label) != namesEnds {
			lists[k].label = "solution"
		}
	}
	lists = r.withoutAsides(lists)
	if len(lists) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("%s: found nothing, expected a job order or a schedule", r.name))
	}
	orders, byMachine, ids := r.orderReadings(lists)
	advice := mapAdvice
	if r.inst.HasChoice() {
		orders, byMachine, ids, advice = r.choiceReadings(lists), nil, nil, "expected "+r.choiceAdvice()
	}
	body, claim, fits := r.peel(lists, operationCount(r.inst))
	// Unlike lists, a sheet knows headings, empty cells and decimal commas.
	matrix := r.findMatrix(sheet)
	inSheet := slices.ContainsFunc(arrangements(), func(a arrangement) bool { return r.fits(matrix, a) }) && (!fits || claim == "" || len(matrix.asides) > 0)
	if inSheet && (r.strangers(lists) > 0 || !r.mayBeJobs(body)) {
		r.warnings = r.warnings[:before] // they were about lists
	}
	times := map[bool][]reading{} // by whether the arrangement is the usual one
	for _, a := range arrangements() {
		if !inSheet && fits && r.strangers(body) == 0 {
			matrix = r.listMatrix(body, a, claim)
		}
		ruledOut := answerRank(lists[0].label) == either(a.ends, namesStarts, namesEnds) || r.namesMachine(body[0]) && r.strangers(body) == 0 && r.mayBeJobs(body)
		if usual := !a.byMachine && !a.transposed; r.fits(matrix, a) && r.inst.Features()&(shop.FeatureOptions|shop.FeatureFactories) == 0 && (r.As != "" || !ruledOut) {
			times[usual] = append(times[usual], r.matrixReading(matrix, a))
		}
	}
	return r.choose(orders, append(byMachine, times[true]...), append(ids, times[false]...), []reading{{r.As, func() (*Answer, error) {
		return nil, lists[min(1, len(lists)-1)].errorf("found %s with %s, which is no answer for %d jobs with %d operations on %d machines; %s",
			countOf(len(lists), "list"), countOf(len(wordsOf(lists)), "value"), len(r.inst.Jobs), operationCount(r.inst), len(r.inst.Machines), advice)
	}}})
}

const mapAdvice = "name the columns of a table by heading or position, as in --map job=Task,machine=2,start=From"

// orderReadings returns the readings that fit the lists: as one order, as machine orders and as numbers of
// operations. Lists of the wrong length count as a faulty order only if they can hardly be anything else.
func (r *answerReader) orderReadings(lists []jobList) (orders, byMachine, ids []reading) {
	order, orderClaim, isOrder := r.peel(lists, len(r.inst.Jobs))
	body, claim, fits := r.peel(lists, operationCount(r.inst))
	when := func(fits bool, kind string, read func([]jobList, string) (*Answer, error), lists []jobList, claim string) []reading {
		if r.As != kind && (!fits || slices.Contains([]int{namesStarts, namesEnds}, answerRank(lists[0].label)) || kind != "operation-ids" && !r.mayBeJobs(lists)) {
			return nil
		}
		return []reading{{kind, func() (*Answer, error) { return read(lists, claim) }}}
	}
	inLine := func(lists []jobList) bool { return len(lists) == 1 || len(lists) == len(wordsOf(lists)) }
	labelled, misfit := r.namesMachine(body[0]), !isOrder && !fits
	orders = when(!labelled && (isOrder || misfit && inLine(order) && len(wordsOf(order)) <= 2*len(r.inst.Jobs)+1), "job-order", r.jobOrder, order, orderClaim)
	orders = append(orders, when(!labelled && !isOrder && fits && inLine(body), "operation-order", r.operationOrder, body, claim)...)
	byMachine = when(labelled || r.fitsMachines(body) || misfit && !inLine(body) && len(body) == len(r.inst.Machines), "machine-orders", r.machineOrders, body, claim)
	return orders, byMachine, when(fits && !isOrder, "operation-ids", r.operationIDs, body, claim)
}

// choose picks among the readings of an ambiguous answer, the likeliest group first. It returns a feasible
// reading from the first group that has any, and asks for --as if that group has several with different
// objectives. If no reading is feasible, it returns the one with the fewest violations. --as rules out other kinds.
func (r *answerReader) choose(groups ...[]reading) (*Answer, error) {
	var closest *Answer
	var firstErr error
	var tried []string
	rank := func(a *Answer) int { return len(a.Violations) + either(a.Schedule == nil, 1, 0) }
	for _, group := range groups {
		choices, differ := "", false
		for _, way := range slices.DeleteFunc(group, func(way reading) bool { return r.As != "" && way.kind != r.As }) {
			before := len(r.warnings)
			answer, err := way.read()
			own := slices.Clone(r.warnings[before:])
			r.warnings, firstErr = r.warnings[:before], cmp.Or(firstErr, err)
			if answer == nil {
				continue
			}
			answer.Warnings, tried = append(own, answer.Warnings...), append(tried, way.kind)
			if closest == nil || rank(answer) < rank(closest) {
				closest = answer
			}
			if rank(answer) == 0 {
				choices += fmt.Sprintf("\n  --as %s: %s, with the objective %s", way.kind, answer.Reading, r.inst.FormatTime(answer.Objective))
				differ = differ || answer.Objective != closest.Objective
			}
		}
		if differ {
			return nil, fmt.Errorf("%s: the answer is right in several readings; tell check which is meant:%s", r.name, choices)
		}
		if closest != nil && closest.Schedule != nil {
			return closest, nil
		}
	}
	if closest == nil {
		return nil, cmp.Or(firstErr, fmt.Errorf("%s: the headings do not go with --as %s", r.name, r.As))
	}
	if len(tried) > 1 {
		closest.Warnings = append(closest.Warnings, r.name+": no reading is feasible, and the closest is shown; check --as shows each of "+strings.Join(tried, ", "))
	}
	return closest, nil
}
