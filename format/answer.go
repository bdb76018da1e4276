package format

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/shopgap/shopgap/internal/data/nested"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/shop"
)

// Answer is what a file or a program says about an instance, once it is checked.
type Answer struct {
	// Reading says what the text was taken for, such as "job order, counted from 0".
	Reading string
	// Schedule is the answer's schedule and Objective its value. Schedule is nil if the answer is infeasible.
	Schedule  *shop.Schedule
	Objective int64
	// Stated is the schedule even if it is infeasible, and Claim is the objective that the answer gives.
	// Each is nil if the answer lacks it, or if it has more decimals than the instance's durations.
	Stated *shop.Schedule
	Claim  *int64
	// ClaimedBound is the lower bound that result JSON states, or 0. Nothing proves it.
	ClaimedBound int64
	// Violations is empty if the answer is right. If Schedule is set, the only possible violation
	// is a wrong claim for the objective.
	Violations []shop.Violation
	// Warnings tells of each guess, and of each part of the text that was left out.
	Warnings []string
}

// ReadAnswer reads and checks result JSON, a table of start times, machine orders or a job
// order, as docs/checking.md describes them. An order stands for its earliest schedule.
// An error, which begins with name, means that data is none of these; an answer that is
// merely wrong has Violations. The instance must be valid.
func ReadAnswer(name string, data []byte, inst *shop.Instance) (*Answer, error) {
	return Options{}.ReadAnswer(name, data, inst)
}

// ReadAnswer is like the function ReadAnswer, but obeys o.As, o.Map, o.Decimal and o.Encoding.
// Warnings go into the Answer, and not to o.Warn.
func (o Options) ReadAnswer(name string, data []byte, inst *shop.Instance) (*Answer, error) {
	if o.As != "" && !slices.Contains(answerKinds(), o.As) {
		return nil, fmt.Errorf("--as is %q, expected one of %s", o.As, strings.Join(answerKinds(), ", "))
	}
	columns, err := table.ParseMap(o.Map)
	if err != nil {
		return nil, err
	}
	r := &answerReader{Options: o, name: name, inst: inst, columns: columns, jobs: jobRoster(inst), machines: machineRoster(inst)}
	answer, err := r.read(data)
	if err != nil {
		return nil, err
	}
	answer.Warnings = slices.Concat(r.warnings, answer.Warnings)
	return answer, nil
}

// answerReader reads one answer to an instance.
type answerReader struct {
	Options
	name           string
	inst           *shop.Instance
	columns        table.Map
	jobs, machines *roster
	warnings       []string
}

func (r *answerReader) warn(warning string) {
	if len(r.warnings) <= maxWarnings && !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
}

func (r *answerReader) read(data []byte) (*Answer, error) {
	options := table.Options{Decimal: r.decimalMark(), Warn: r.warn}
	if !utf8.Valid(data) {
		options.Encoding = r.Encoding // it may be meant for the instance alone
	}
	if table.IsWorkbook(data) {
		sheets, err := table.Parse(r.name, data, options)
		if err != nil {
			return nil, err
		}
		return r.workbook(sheets)
	}
	text, err := table.Decode(r.name, data, options)
	switch trimmed := strings.TrimSpace(nested.WithoutLeadingComments(text)); {
	case err != nil:
		return nil, err
	case strings.TrimSpace(text) == "":
		return nil, fmt.Errorf("%s: found nothing, expected a job order or a schedule", r.name)
	case strings.HasPrefix(trimmed, "{") || strings.HasPrefix(trimmed, "[") && strings.Contains(trimmed, `":`) || r.As == "json":
		return r.resultJSON(&document{name: r.name, data: []byte(nested.WithoutLeadingComments(text))})
	}
	sheet := table.SplitWritten(r.name, text, "job,step,machine,start,end,leave")
	if sheet == nil || !r.restoreNames(sheet.Rows[1:], 0, 2) {
		text = table.LastSolution(r.name, text, options)
		sheet, _ = table.Split(r.name, text, options) // an order need not be a table, so a failure to split it is none
	}
	return r.tableOrLists(sheet, func() ([]jobList, error) { return r.scanLists(text) })
}

// judge makes an answer of a schedule or of violations, and compares the claimed objective,
// which may be empty, with the true one.
func judge(inst *shop.Instance, reading string, schedule *shop.Schedule, violations []shop.Violation, claim string) *Answer {
	if len(violations) == 0 {
		violations = inst.Check(schedule)
	}
	if len(violations) > 0 {
		return &Answer{Reading: reading, Stated: schedule, Violations: violations}
	}
	if inst.Shop == shop.FlowShop && schedule.Sequence == nil {
		schedule.Sequence = schedule.JobOrder()
	}
	answer := &Answer{Reading: reading, Schedule: schedule, Stated: schedule, Objective: inst.Value(schedule)}
	// "1,278" is right both for 1.278 and for 1278.
	before, after, _ := strings.Cut(claim, ",")
	for _, text := range []string{strings.Replace(claim, ",", ".", 1), either(len(after) == 3, before+after, "")} {
		if value, err := parseInstant(text, inst.Decimals); err == nil && (answer.Claim == nil || value == answer.Objective) {
			answer.Claim = &value
		}
	}
	if claim != "" && (answer.Claim == nil || *answer.Claim != answer.Objective) {
		answer.Violations = []shop.Violation{breach(shop.RuleObjective, nil, "the claimed %s is %s, but the true one is %s",
			inst.Objective.Label(), strings.Trim(table.Excerpt(claim), `"`), inst.FormatTime(answer.Objective))}
	}
	return answer
}

// breach is a violation without a machine or a time.
func breach(rule shop.Rule, jobs []int, format string, args ...any) shop.Violation {
	return shop.Violation{Rule: rule, Jobs: jobs, Machine: -1, Message: fmt.Sprintf("%s rule: %s", rule, fmt.Sprintf(format, args...))}
}

// timedAnswer checks a list of operations. Times with more decimals than the durations have
// are checked in a finer unit. Rounding them down then keeps every rule, since whole durations
// stay whole, and no two intervals come to overlap.
func (r *answerReader) timedAnswer(reading string, times *timeList, claim string) (*Answer, error) {
	inst := r.inst
	schedule, violations, err := times.schedule(r, inst)
	for errors.Is(err, errFiner) {
		inst = inst.Clone()
		inst.Decimals++
		variant.EachTime(inst, func(time *int64) { *time = shift(*time, 1) }) // a time that would overflow stays too large to be valid
		if inst.Validate() != nil {
			return nil, err
		}
		schedule, violations, err = times.schedule(r, inst)
	}
	if err != nil {
		return nil, err
	}
	answer := judge(inst, reading, schedule, violations, claim)
	if inst == r.inst {
		return answer, nil
	}
	answer.Stated, answer.Claim = answer.Schedule, nil
	unit := int64(math.Pow10(inst.Decimals - r.inst.Decimals))
	for k := range answer.Violations {
		answer.Violations[k].Time /= unit
	}
	if answer.Schedule == nil {
		return answer, nil
	}
	for _, spans := range schedule.Times {
		for k, span := range spans {
			spans[k] = shop.Span{Start: span.Start / unit, End: span.End / unit, Leave: span.Leave / unit}
		}
	}
	given := inst.FormatTime(answer.Objective)
	answer.Objective = r.inst.Value(schedule)
	answer.Warnings = append(answer.Warnings, fmt.Sprintf(
		"%s: the times are finer than the durations; as given the objective is %s, and rounded down, which breaks no rule, it is %s",
		r.name, given, r.inst.FormatTime(answer.Objective)))
	return answer, nil
}
