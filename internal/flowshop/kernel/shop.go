package kernel

import (
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Shop is a permutation flow shop of any variant.
type Shop struct {
	// P has a row for each job, with its passes over the machines one after the other.
	P [][]int64
	// Lags encodes the limited buffers, and has nothing to do with time lags. Lags[i] is b+1 if the buffer after
	// machine i has b places, and 0 if that buffer can never fill. So 1 is blocking. The job at position k then
	// leaves machine i no earlier than the job at position k-Lags[i] leaves machine i+1.
	Lags []int
	// NoWait has an entry for each job. Shops with several levels have neither no-wait jobs nor limited buffers.
	NoWait []bool
	// Sum says that the jobs' costs are added up. Otherwise the largest counts.
	Sum bool

	// The other fields are nil in a basic shop, where a job's cost is its end. Otherwise there are Costs and a
	// Release for each job. NoIdle is by machine, and nil if no machine is no-idle.
	Costs   []shop.Cost
	Release []int64
	NoIdle  []bool
	Setups  *Setups
	horizon int64
}

// NewShop returns a flow shop as kernels see it.
func NewShop(inst *shop.Instance) *Shop {
	s := &Shop{Lags: make([]int, len(inst.Machines)), Sum: inst.Objective.IsSum()}
	for _, job := range inst.Jobs {
		row := make([]int64, len(job.Operations))
		for step, op := range job.Operations {
			row[step] = op.Duration
		}
		s.P, s.NoWait = append(s.P, row), append(s.NoWait, job.NoWait && len(row) > 1)
	}
	for i := range s.Lags {
		if places, binds := Places(inst, i); binds {
			s.Lags[i] = places + 1
		}
	}
	if search.IsBasic(inst) {
		return s
	}
	s.Costs, s.Setups = inst.Costs(), newSetups(inst)
	for _, job := range inst.Jobs {
		s.Release = append(s.Release, job.Release)
	}
	if inst.Features()&shop.FeatureNoIdle != 0 {
		for _, machine := range inst.Machines {
			s.NoIdle = append(s.NoIdle, machine.NoIdle)
		}
	}
	if s.Setups != nil || s.NoIdle != nil {
		s.horizon = inst.Horizon()
	}
	return s
}

// Basic reports whether the shop has only shop.BasicFeatures.
func (s *Shop) Basic() bool { return s.Costs == nil }

// Charge adds a job that ends at the given time to value, the objective of the jobs so far.
func (s *Shop) Charge(value int64, job int, end int64) int64 {
	if s.Costs != nil {
		end = s.Costs[job].At(end)
	}
	if s.Sum {
		return value + end
	}
	return max(value, end)
}

// Places returns the capacity of the buffer after machine i, and whether that buffer can ever delay a job. It
// cannot if it follows the last machine, or has room for n-1 jobs.
func Places(inst *shop.Instance, i int) (places int, binds bool) {
	buffer := inst.Machines[i].Buffer
	return buffer.Places, buffer.Limited && i < len(inst.Machines)-1 && buffer.Places < len(inst.Jobs)-1
}

// The rules that vector code must apply. Those for no-wait jobs include buffers.
const (
	noRules = iota
	buffered
	noWait
	laterLevel
)

func (s *Shop) rules() int {
	switch {
	case slices.Contains(s.NoWait, true):
		return noWait
	case slices.Max(s.Lags) > 0:
		return buffered
	default:
		return noRules
	}
}

// Memory returns how far back the recurrence for leave times looks: a job can be delayed directly by the jobs up
// to that many positions ahead of it.
func (s *Shop) Memory() int { return max(1, slices.Max(s.Lags)) }

// Horizon returns an upper bound on the makespan of every order. A makespan is the length of a path through the
// grid of positions and steps. Each operation on the path is one position or one step further than the last, or
// begins the next level, and a buffer's arc goes back one step but forward at least one position. That limits the
// number of operations. A no-wait job's arcs do lead back, and then the bound is the sum of all durations.
func (s *Shop) Horizon() int64 {
	if s.horizon > 0 {
		return s.horizon
	}
	var total, longest, release int64
	if s.Release != nil {
		release = slices.Max(s.Release)
	}
	for _, row := range s.P {
		for _, duration := range row {
			total, longest = total+duration, max(longest, duration)
		}
	}
	jobs, machines, steps := len(s.P), len(s.Lags), len(s.P[0])
	cells := int64(max(jobs+steps, steps/machines*jobs+machines) - 1)
	if s.rules() == noWait || longest > total/cells {
		return release + total
	}
	return release + cells*longest
}

// Leave computes when a job leaves each machine on its first level, ignoring setups. For the job at position k:
//
//	end(k,i)   = max(end(k,i-1), leave(k-1,i)) + p(i)
//	leave(k,i) = max(end(k,i), leave(k-Lags[i],i+1))
//
// A no-wait job is then shifted right, so that each operation ends as the next starts. The slice leaves has a row
// of machines for each position. Leave fills the last row, and reads the Memory rows before it.
func Leave[T Time](s *Shop, job int, leaves []T) {
	machines := len(s.Lags)
	own := len(leaves) - machines
	p, row, before := s.P[job][:machines], leaves[own:][:machines], leaves[own-machines:][:machines]
	var time T
	if s.Release != nil {
		time = T(s.Release[job])
	}
	for i, lag := range s.Lags {
		time = max(time, before[i]) + T(p[i])
		row[i] = time
		if lag > 0 {
			row[i] = max(time, leaves[own-lag*machines+i+1])
		}
	}
	if s.NoWait[job] {
		for i := machines - 1; i > 0; i-- {
			row[i-1] = row[i] - T(p[i])
		}
	}
}

// Follow is Leave with setups, for the last job of an order.
func (s *Shop) Follow(order []int, leaves []int64) {
	position := len(order) - 1
	job := order[position]
	if s.Setups == nil {
		Leave(s, job, leaves)
		return
	}
	machines := len(s.Lags)
	own, setups := len(leaves)-machines, s.Setups.Into(order, position)
	p, row, before := s.P[job][:machines], leaves[own:][:machines], leaves[own-machines:][:machines]
	time := s.Release[job]
	for i, lag := range s.Lags {
		time = max(time, before[i]+setups.times[setups.column[i]]) + p[i]
		row[i] = time
		if 0 < lag && lag <= position+1 {
			// There is room once the job so many places ahead can start on the next machine.
			row[i] = max(time, leaves[own-lag*machines+i+1]+s.Setups.Into(order, position+1-lag).On(i+1))
		}
	}
	for i := machines - 1; i > 0 && s.NoWait[job]; i-- {
		row[i-1] = row[i] - p[i]
	}
}
