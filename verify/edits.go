package verify

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// withoutJobs drops the jobs from one index up to another. The names stay in their places,
// so that they are J1, J2, ... again.
func withoutJobs(inst *shop.Instance, from, to int) *shop.Instance {
	smaller := inst.Clone()
	smaller.Jobs = slices.Delete(smaller.Jobs, from, to)
	for j := range smaller.Jobs {
		smaller.Jobs[j].Name = inst.Jobs[j].Name
	}
	for _, machine := range smaller.Machines {
		s := machine.Setups
		if s != nil && s.First != nil {
			s.First = slices.Delete(s.First, from, to)
		}
		if s != nil && s.Between != nil {
			s.Between = slices.Delete(s.Between, from, to)
			for a, row := range s.Between {
				s.Between[a] = slices.Delete(row, from, to)
			}
		}
	}
	return smaller
}

// withoutMachine drops a machine and its operations. The names stay in their places.
func withoutMachine(inst *shop.Instance, machine int) *shop.Instance {
	smaller := inst.Clone()
	smaller.Machines = slices.Delete(smaller.Machines, machine, machine+1)
	for i := range smaller.Machines {
		smaller.Machines[i].Name = inst.Machines[i].Name
	}
	for j := range smaller.Jobs {
		route := slices.DeleteFunc(smaller.Jobs[j].Operations, func(op shop.Operation) bool { return op.Machine == machine })
		for k, op := range route {
			if op.Machine > machine {
				route[k].Machine--
			}
		}
		smaller.Jobs[j].Operations = route
	}
	return smaller
}

func withDurations(inst *shop.Instance, change func(int64) int64) *shop.Instance {
	changed := inst.Clone()
	for _, job := range changed.Jobs {
		for _, ops := range slices.Concat([][]shop.Operation{job.Operations}, job.Alternatives) {
			for k, op := range ops {
				ops[k].Duration = change(op.Duration)
			}
		}
	}
	return changed
}

// number is a duration, a date, a setup or a weight of an instance, with its simplest value.
type number struct {
	value    *int64
	simplest int64
	isTime   bool
}

// numbersOf lists them in an order that depends only on the instance's shape, the durations first.
func numbersOf(inst *shop.Instance, leastDuration int64) (numbers []number) {
	for _, job := range inst.Jobs {
		for _, ops := range slices.Concat([][]shop.Operation{job.Operations}, job.Alternatives) {
			for k := range ops {
				numbers = append(numbers, number{&ops[k].Duration, leastDuration, true})
			}
		}
	}
	for j, job := range inst.Jobs {
		numbers = append(numbers, number{&inst.Jobs[j].Release, 0, true}, number{job.Due, 0, true}, number{job.Weight, 1, false})
	}
	for _, machine := range inst.Machines {
		if machine.Setups == nil {
			continue
		}
		for _, row := range append([][]int64{machine.Setups.First}, machine.Setups.Between...) {
			for b := range row {
				numbers = append(numbers, number{&row[b], 0, true})
			}
		}
	}
	return slices.DeleteFunc(numbers, func(n number) bool { return n.value == nil })
}
