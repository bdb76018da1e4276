package experiment

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// Solution is a schedule in few bytes. It stays text until it is needed, which is seldom.
type Solution struct {
	// Sequence is a flow shop's job order, as positions from 1 with spaces between them.
	Sequence string `json:"sequence,omitempty"`
	// Times has the start and the leave time of each operation, job by job. It is left out
	// where the schedule is the earliest one of Sequence.
	Times string `json:"times,omitempty"`
	// Choices has the machine of each operation, or the factory of each job, from 1. It is left out if there is no choice.
	Choices string `json:"choices,omitempty"`
}

// NewSolution packs a schedule of inst.
func NewSolution(inst *shop.Instance, schedule *shop.Schedule) Solution {
	var sequence, times []string
	for _, j := range schedule.Sequence {
		sequence = append(sequence, strconv.Itoa(j+1))
	}
	s := Solution{Sequence: strings.Join(sequence, " ")}
	if earliest, err := s.Schedule(inst); err == nil && !inst.HasChoice() && slices.EqualFunc(earliest.Times, schedule.Times, slices.Equal) {
		return s
	}
	for _, spans := range schedule.Times {
		for _, span := range spans {
			times = append(times, strconv.FormatInt(span.Start, 10), strconv.FormatInt(span.Leave, 10))
		}
	}
	var choices []string
	for _, choice := range append(slices.Concat(schedule.Machines...), schedule.Factories...) {
		choices = append(choices, strconv.Itoa(choice+1))
	}
	s.Times, s.Choices = strings.Join(times, " "), strings.Join(choices, " ")
	return s
}

// Schedule unpacks the schedule. It does not check it.
func (s Solution) Schedule(inst *shop.Instance) (*shop.Schedule, error) {
	positions, err := integers(s.Sequence)
	if err != nil {
		return nil, err
	}
	schedule := &shop.Schedule{}
	for _, position := range positions {
		schedule.Sequence = append(schedule.Sequence, int(position-1))
	}
	if s.Times == "" {
		return inst.Earliest(schedule.Sequence)
	}
	times, err := integers(s.Times)
	choices, unread := integers(s.Choices)
	if err := cmp.Or(err, unread); err != nil {
		return nil, err
	}
	for _, job := range inst.Jobs {
		if len(times) < 2*len(job.Operations) {
			return nil, fmt.Errorf("the stored schedule lacks times of job %q", job.Name)
		}
		spans := make([]shop.Span, len(job.Operations))
		var machines []int
		for k, op := range job.Operations {
			if inst.Factories <= 1 && len(choices) > 0 {
				machines, choices = append(machines, int(choices[0]-1)), choices[1:]
				op, _ = job.On(k, machines[k])
			}
			spans[k], times = shop.Span{Start: times[0], End: times[0] + op.Duration, Leave: times[1]}, times[2:]
		}
		schedule.Times = append(schedule.Times, spans)
		if machines != nil {
			schedule.Machines = append(schedule.Machines, machines)
		}
	}
	for _, factory := range choices {
		schedule.Factories = append(schedule.Factories, int(factory-1))
	}
	return schedule, nil
}

func integers(text string) ([]int64, error) {
	var values []int64
	for field := range strings.FieldsSeq(text) {
		value, err := strconv.ParseInt(field, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("the stored schedule holds %q, expected a whole number", field)
		}
		values = append(values, value)
	}
	return values, nil
}
