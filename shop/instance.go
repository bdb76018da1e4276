// Package shop is the model that the rest of shopgap shares: instances,
// schedules, the earliest schedule of an order, and the checker.
//
// A job is a route of operations. Each operation holds one machine from its
// start until the job leaves, which is at or after its end. From then until its
// next operation starts, the job takes a place in the output buffer of the
// machine that it left. All intervals are half open, so jobs may swap places
// at one instant.
//
// Build an instance with [NewFlowShop] or [NewJobShop], set its other fields, and
// call [Instance.Validate]. [Instance.Earliest] turns a job order into a schedule,
// [Instance.Check] tests any schedule, and [Instance.Value] gives its objective.
//
// An instance reports its [Features], and code that was not made for one of them
// refuses the instance with [ErrUnsupported].
package shop

import (
	"slices"
	"strconv"
)

// Kind tells flow shops, job shops and open shops apart.
type Kind string

// The kinds of shop.
const (
	// FlowShop sends every job over the machines in order, and keeps one
	// permutation of the jobs on all of them.
	FlowShop Kind = "flow"
	// JobShop has free routes, and an order of its own on each machine.
	JobShop Kind = "job"
	// OpenShop lets a job do its operations in any order, one at a time.
	OpenShop Kind = "open"
)

// Instance is one scheduling problem. Its zero value is not valid: begin with NewFlowShop or
// NewJobShop, and call Validate after any change. No method changes an instance, so
// goroutines may share one.
type Instance struct {
	Name      string
	Shop      Kind
	Objective Objective
	// Levels is the number of passes that a job makes over the machines of a
	// flow shop. A machine finishes one level for all jobs before it starts the
	// next. It is 1 unless the shop is re-entrant.
	Levels int
	// Schedules and operations refer to machines and jobs by their indices in these lists.
	Machines []Machine
	Jobs     []Job
	// Decimals says that every time counts in units of 10^-Decimals of the
	// user's own unit: with 1, a duration of 25 stands for 2.5.
	Decimals int
	// NoSwaps forbids a cycle of blocking machines to hand their jobs on to each other at one instant.
	NoSwaps bool
	// Factories is the number of identical copies of the machines in a distributed flow shop.
	// A job stays in one factory. Both 0 and 1 mean an ordinary shop.
	Factories int
}

// Machine works on one operation at a time.
type Machine struct {
	// Name is not empty, and no other machine has it.
	Name string
	// Buffer is the machine's output buffer.
	Buffer Buffer
	// Setups is nil if the machine has no setup times.
	Setups *Setups
	// NoIdle makes the machine work without a pause from the start of its first job to the end of its last.
	NoIdle bool
}

// Job is a route of operations.
type Job struct {
	// Name is not empty, and no other job has it.
	Name string
	// NoWait makes each operation start at the end of the one before.
	NoWait bool
	// Operations has at least one, in route order. A re-entrant job lists all its passes.
	Operations []Operation
	// Release is the earliest start of the job's first operation.
	Release int64
	// Due is the due date, or nil for none. Weight counts in the objectives that are sums, and nil means 1.
	Due, Weight *int64
	// Alternatives is nil, or has a list for each operation: the other machines that could do it, with their durations.
	Alternatives [][]Operation
}

// Operation needs one machine, an index into Instance.Machines, without a break.
type Operation struct {
	Machine int
	// Duration is 0 or more, in the unit that Instance.Decimals sets.
	Duration int64
}

// NewFlowShop returns a makespan instance with unlimited buffers, in which job j
// takes durations[j][i] on machine i. Jobs are named J1, J2, ... and machines
// M1, M2, ... It is not validated.
func NewFlowShop(durations [][]int64) *Instance {
	routes := make([][]Operation, len(durations))
	machines := 0
	for j, row := range durations {
		machines = max(machines, len(row))
		routes[j] = make([]Operation, len(row))
		for i, duration := range row {
			routes[j][i] = Operation{Machine: i, Duration: duration}
		}
	}
	inst := NewJobShop(machines, routes)
	inst.Shop = FlowShop
	return inst
}

// NewJobShop returns a makespan instance with unlimited buffers and one job for
// each route, named as by NewFlowShop. It shares the routes' memory, and is not
// validated.
func NewJobShop(machines int, routes [][]Operation) *Instance {
	inst := &Instance{Shop: JobShop, Objective: Makespan, Levels: 1, Jobs: make([]Job, len(routes))}
	for i := range machines {
		inst.Machines = append(inst.Machines, Machine{Name: "M" + strconv.Itoa(i+1)})
	}
	for j, route := range routes {
		inst.Jobs[j] = Job{Name: "J" + strconv.Itoa(j+1), Operations: route}
	}
	return inst
}

// Clone returns a copy that shares no memory with inst.
func (inst *Instance) Clone() *Instance {
	clone := *inst
	clone.Machines = slices.Clone(inst.Machines)
	clone.Jobs = slices.Clone(inst.Jobs)
	for i, machine := range clone.Machines {
		clone.Machines[i].Setups = machine.Setups.clone()
	}
	for j := range clone.Jobs {
		job := &clone.Jobs[j]
		job.Operations, job.Alternatives = slices.Clone(job.Operations), slices.Clone(job.Alternatives)
		for k, others := range job.Alternatives {
			job.Alternatives[k] = slices.Clone(others)
		}
		if job.Due != nil {
			job.Due = new(*job.Due)
		}
		if job.Weight != nil {
			job.Weight = new(*job.Weight)
		}
	}
	return &clone
}
