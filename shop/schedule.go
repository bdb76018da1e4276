package shop

import "slices"

// Span holds the three times of an operation. It holds its machine during
// [Start, Leave), and is worked on during [Start, End).
type Span struct {
	Start, End, Leave int64
}

// Schedule gives every operation its times.
type Schedule struct {
	// Times[j][k] belongs to step k of job j.
	Times [][]Span
	// Sequence is the permutation of a flow shop, as job indices. It may be nil:
	// the checker then takes the order from the times. Job shops ignore it.
	// With several factories, each takes its own jobs in this order.
	Sequence []int
	// Machines[j][k] is the machine of step k of job j. It counts only if the instance has alternatives.
	Machines [][]int
	// Factories[j] is the factory of job j, from 0. It counts only if the instance has several factories.
	Factories []int
}

// JobOrder returns the permutation that the times of a flow shop keep, if they keep
// any: a job that is ahead everywhere sorts first, and jobs that tie are interchangeable.
func (s *Schedule) JobOrder() []int {
	return sortedIndices(s.Times, func(a, b []Span) int { return slices.CompareFunc(a, b, compareSpans) })
}

// sortedIndices returns the indices of the items in the order of a stable sort.
func sortedIndices[T any](items []T, compare func(a, b T) int) []int {
	order := make([]int, len(items))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return compare(items[a], items[b]) })
	return order
}

// blankSchedule returns a schedule with a zero Span for each operation.
func (inst *Instance) blankSchedule() *Schedule {
	operations := 0
	for _, job := range inst.Jobs {
		operations += len(job.Operations)
	}
	spans := make([]Span, operations)
	times := make([][]Span, len(inst.Jobs))
	for j, job := range inst.Jobs {
		steps := len(job.Operations)
		times[j], spans = spans[:steps:steps], spans[steps:]
	}
	return &Schedule{Times: times}
}
