// Package jobshop is the view of a shop with fixed routes that the job shop engines share. It numbers all
// operations in one list, and a schedule is their start times.
//
// Leave times can be left out because of this rule. Call an operation waiting until its job's next operation starts.
// An operation may start only when no more of those ahead of it on its machine are waiting than the buffer has places.
//
// The packages below this one are:
//
//	heuristics   dispatch rules, tabu searches and large-neighbourhood search; a new heuristic goes here
//	particles    a population of dispatch simulations, for large shops with small buffers
//	disjunctive  the exact search, and the disjunctive model of a shop with fixed routes
//	choice       the view and the model of flexible, distributed and open shops
//	lcg          the clause-learning solver under both models
//	dp           dynamic programming with dominance between partial schedules
//	capacity     the Lagrangian bound for sums of costs
package jobshop

import (
	"cmp"
	"slices"
	"sync"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Scope is the scope of a method for job shops with any rules and any objective.
func Scope() search.Scope { return search.Scope{Description: "job shops", Models: search.JobShops} }

// Op is an operation. Unless it is Last, its job's next operation has the next number.
type Op struct {
	// Place is its index in OnMachine.
	Job, Step, Machine, Place int
	Duration                  int64
	// Head and Tail are its job's work before it and after it.
	Head, Tail int64
	Last       bool
	// Tied says that the next operation starts when this one ends.
	Tied bool
	// Waits says that the job may wait after it, in a buffer that can fill up.
	Waits bool
}

// Shop is an instance with its operations numbered job by job.
type Shop struct {
	Instance *shop.Instance
	Ops      []Op
	// First[j] is the number of job j's first operation, and First[jobs] is len(Ops).
	First     []int
	OnMachine [][]int
	// Work is the sum of all durations, and Horizon the instance's.
	Work, Horizon int64
	Costs         []shop.Cost
	// NoSwaps says that swaps are banned, and could happen.
	NoSwaps bool
	// gaps is by machine, and nil where there are no setups.
	gaps []func() *Gaps
}

// New numbers the operations of inst.
func New(inst *shop.Instance) *Shop {
	s := &Shop{Instance: inst, OnMachine: make([][]int, len(inst.Machines))}
	s.Horizon, s.Costs, s.NoSwaps = inst.Horizon(), inst.Costs(), inst.Features()&shop.FeatureNoSwaps != 0
	count := 0
	for _, job := range inst.Jobs {
		count += len(job.Operations)
	}
	s.Ops = make([]Op, 0, count)
	for j, job := range inst.Jobs {
		s.First = append(s.First, len(s.Ops))
		var head int64
		for k, op := range job.Operations {
			last := k == len(job.Operations)-1
			place := len(s.OnMachine[op.Machine])
			s.OnMachine[op.Machine] = append(s.OnMachine[op.Machine], len(s.Ops))
			s.Ops = append(s.Ops, Op{Job: j, Step: k, Machine: op.Machine, Place: place, Duration: op.Duration, Head: head, Last: last, Tied: job.NoWait && !last})
			head += op.Duration
		}
		for o := s.First[j]; o < len(s.Ops); o++ {
			s.Ops[o].Tail = head - s.Ops[o].Head - s.Ops[o].Duration
		}
		s.Work += head
	}
	s.First = append(s.First, len(s.Ops))
	for i, machine := range inst.Machines {
		if machine.Setups.Any() {
			s.gaps = append(s.gaps, make([]func() *Gaps, len(inst.Machines)-len(s.gaps))...)
			s.gaps[i] = sync.OnceValue(func() *Gaps { return s.newGaps(s.OnMachine[i]) })
		}
	}
	for o := range s.Ops {
		op := &s.Ops[o]
		op.Waits = !op.Last && !op.Tied && s.Fills(op.Machine)
	}
	return s
}

// Fills reports whether the buffer of a machine can hold up an operation: it needs
// more other jobs than places for that. With setups, a job can also hold up its own return.
func (s *Shop) Fills(machine int) bool {
	buffer := s.Instance.Machines[machine].Buffer
	jobs := len(s.Instance.Jobs)
	if s.HasSetups(machine) {
		jobs++
	}
	return buffer.Limited && buffer.Places < min(len(s.OnMachine[machine]), jobs)-1
}

// HoldsUp reports whether a rule on waiting can bind: some buffer can fill, or some job may not wait.
func (s *Shop) HoldsUp() bool {
	return slices.ContainsFunc(s.Ops, func(op Op) bool { return op.Waits || op.Tied })
}

// IsPlain reports whether this is the classic job shop: the makespan, with no rule that binds.
func (s *Shop) IsPlain() bool {
	return s.Instance.Objective == shop.Makespan && search.IsBasic(s.Instance) && !s.HoldsUp()
}

// Blocks reports whether a machine has no buffer.
func (s *Shop) Blocks(machine int) bool {
	return s.Instance.Machines[machine].Buffer == shop.Buffer{Limited: true}
}

// Release returns the earliest start of an operation, by its job alone.
func (s *Shop) Release(a int) int64 { return s.Instance.Jobs[s.Ops[a].Job].Release + s.Ops[a].Head }

// Places returns the capacity of a buffer that Fills.
func (s *Shop) Places(machine int) int { return s.Instance.Machines[machine].Buffer.Places }

// Length returns the sum of a job's durations.
func (s *Shop) Length(job int) int64 {
	first := s.Ops[s.First[job]]
	return first.Duration + first.Tail
}

// Pairs returns the number of pairs of operations that share a machine, which is the size
// of a whole disjunctive model.
func (s *Shop) Pairs() (pairs int64) {
	for _, ops := range s.OnMachine {
		pairs += int64(len(ops)) * int64(len(ops)-1) / 2
	}
	return pairs
}

// Deadlines returns a latest end for each job. If any schedule has an objective of at most value, then some optimal
// schedule meets them. That is because no job may cost more than value, less for a sum what the others cost alone,
// and a schedule that starts everything as early as its orders allow ends by the horizon.
func (s *Shop) Deadlines(value int64) []int64 {
	alone := func(j int) int64 { return s.Instance.Jobs[j].Release + s.Length(j) }
	deadlines, least, isSum := make([]int64, len(s.Costs)), s.Instance.ValueOf(alone), s.Instance.Objective.IsSum()
	for j, cost := range s.Costs {
		switch {
		case value < least:
			deadlines[j] = -1
		case isSum:
			deadlines[j] = cost.Deadline(value-least+cost.At(alone(j)), s.Horizon)
		default:
			deadlines[j] = cost.Deadline(value, s.Horizon)
		}
	}
	return deadlines
}

// Value returns the objective of start times.
func (s *Shop) Value(starts []int64) int64 {
	return s.Instance.ValueOf(func(j int) int64 {
		last := s.First[j+1] - 1
		return starts[last] + s.Ops[last].Duration
	})
}

// Schedule turns start times into a schedule.
func (s *Shop) Schedule(starts []int64) *shop.Schedule {
	byJob := make([][]int64, len(s.Instance.Jobs))
	for j := range byJob {
		byJob[j] = starts[s.First[j]:s.First[j+1]]
	}
	return s.Instance.FromStarts(byJob)
}

// Starts returns the start times of a schedule.
func (s *Shop) Starts(schedule *shop.Schedule) []int64 {
	starts := make([]int64, len(s.Ops))
	for o, op := range s.Ops {
		starts[o] = schedule.Times[op.Job][op.Step].Start
	}
	return starts
}

// Orders returns each machine's operations in the order of a feasible schedule.
func (s *Shop) Orders(schedule *shop.Schedule) [][]int {
	orders := make([][]int, len(s.OnMachine))
	if s.Ordered() {
		for i, jobs := range s.Instance.MachineOrders(schedule) {
			// A job's operations come in the order of their numbers.
			taken := map[int]int{}
			for _, j := range jobs {
				first, _ := slices.BinarySearch(s.OnMachine[i], s.First[j])
				orders[i] = append(orders[i], s.OnMachine[i][first+taken[j]])
				taken[j]++
			}
		}
		return orders
	}
	for i, ops := range s.OnMachine {
		orders[i] = slices.SortedFunc(slices.Values(ops), func(a, b int) int {
			x, y := schedule.Times[s.Ops[a].Job][s.Ops[a].Step], schedule.Times[s.Ops[b].Job][s.Ops[b].Step]
			return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(x.Leave, y.Leave), a-b)
		})
	}
	return orders
}

// ByMachine splits a list of operations into the orders of the machines.
func (s *Shop) ByMachine(list []int) [][]int {
	orders := make([][]int, len(s.OnMachine))
	for i, ops := range s.OnMachine {
		orders[i] = make([]int, 0, len(ops))
	}
	for _, a := range list {
		orders[s.Ops[a].Machine] = append(orders[s.Ops[a].Machine], a)
	}
	return orders
}

// Ordered reports whether start times alone may not say enough, since setups or swaps depend on the order at one instant.
func (s *Shop) Ordered() bool { return s.gaps != nil || s.NoSwaps }

// InOrder returns the earliest schedule of the machines' orders of operations, or nil if there is none.
func (s *Shop) InOrder(orders [][]int) *shop.Schedule {
	jobs := make([][]int, len(orders))
	for i, order := range orders {
		for _, a := range order {
			jobs[i] = append(jobs[i], s.Ops[a].Job)
		}
	}
	schedule, _ := s.Instance.EarliestOnMachines(jobs)
	return schedule
}
