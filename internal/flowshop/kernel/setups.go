package kernel

import (
	"slices"
	"sync"

	"github.com/shopgap/shopgap/shop"
)

// Setups has the setup times of all machines side by side, for each job and its predecessor. A nil *Setups has
// only zeros.
type Setups struct {
	// column is by machine. Column 0 has zeros, and machines that share their setups share a column.
	column []int
	width  int
	// The table begins with the setups of a job that comes first, which take first entries. Then each predecessor
	// has stride entries. The stride is 0 if no setup depends on the predecessor.
	stride, first int
	table         func() []int64
}

// newSetups makes the table only when it is first used.
func newSetups(inst *shop.Instance) *Setups {
	jobs, distinct, befores := len(inst.Jobs), []*shop.Setups{nil}, 1
	s := &Setups{column: make([]int, len(inst.Machines))}
	for i, machine := range inst.Machines {
		if !machine.Setups.Any() {
			continue
		}
		if !slices.Contains(distinct, machine.Setups) {
			distinct = append(distinct, machine.Setups)
		}
		s.column[i], befores = slices.Index(distinct, machine.Setups), max(befores, len(machine.Setups.Between))
	}
	if len(distinct) == 1 {
		return nil
	}
	s.width, s.first = len(distinct), jobs*len(distinct)
	if befores > 1 {
		s.stride = s.first
	}
	s.table = sync.OnceValue(func() []int64 {
		table := make([]int64, (1+befores)*s.first)
		for at := range table {
			table[at] = distinct[at%s.width].Time(at/s.first-1, at%s.first/s.width)
		}
		return table
	})
	return s
}

// Changeover is the setups from one job to another.
type Changeover struct {
	times  []int64
	column []int
}

// Between returns the setups from one job, or from -1 for none, to the next.
func (s *Setups) Between(before, job int) Changeover {
	if s == nil {
		return Changeover{}
	}
	return s.in(s.table(), before, job)
}

func (s *Setups) in(table []int64, before, job int) Changeover {
	at := job * s.width
	if before >= 0 {
		at += s.first + before*s.stride
	}
	return Changeover{table[at:][:s.width], s.column}
}

// On returns the setup on a machine.
func (c Changeover) On(machine int) int64 {
	if c.times == nil {
		return 0
	}
	return c.times[c.column[machine]]
}

// Has reports whether a machine has setups.
func (s *Setups) Has(machine int) bool { return s != nil && s.column[machine] > 0 }

// Least returns the shortest setup on a machine before a job, over all its possible predecessors. The shop has the
// given number of jobs.
func (s *Setups) Least(machine, job, jobs int) int64 {
	least := s.Between((job+1)%jobs, job).On(machine)
	for before := 0; before < jobs && least > 0; before++ {
		if before != job {
			least = min(least, s.Between(before, job).On(machine))
		}
	}
	return least
}

// Into returns the setups before the job at a position of an order.
func (s *Setups) Into(order []int, position int) Changeover {
	if position == 0 {
		return s.Between(-1, order[0])
	}
	return s.Between(order[position-1], order[position])
}
