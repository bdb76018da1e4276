package certificate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// OneMachine proves a bound for any shop from the work of one machine. An operation's head is its job's release date
// and earlier work. Its tail is the later work, and how much sooner than the latest the job is due.
type OneMachine struct {
	// Machine counts from 1.
	Machine int `json:"machine"`
	// For a maximum, only the operations with at least this Head and this Tail count. A sum ignores both.
	Head int64 `json:"head"`
	Tail int64 `json:"tail"`
}

func checkOneMachine(r *reader, inst *shop.Instance, claim int64) {
	reaches(inst, OneMachine{r.index(len(inst.Machines)) + 1, r.natural(math.MaxInt64), r.natural(math.MaxInt64)}.bound(inst), claim)
}

// bound holds for a maximum because none of the operations starts before Head, they run one at a time, and the last is
// followed by at least Tail. For a sum, a job's visits count as one load, from the least head on. Other jobs count as if alone.
func (o OneMachine) bound(inst *shop.Instance) (others int64) {
	require(1 <= o.Machine && o.Machine <= len(inst.Machines), fmt.Sprintf("machine is %d, expected 1 to %d", o.Machine, len(inst.Machines)))
	costs, time, counted, anyCounts, loads := inst.Costs(), int64(maxObjective), int64(0), false, []load{}
	latest := slices.MaxFunc(costs, func(a, b shop.Cost) int { return cmp.Compare(a.Origin, b.Origin) }).Origin
	for j, job := range inst.Jobs {
		head, later, own, visits := job.Release, lengthOf(job), load{Cost: costs[j]}, false
		for _, op := range job.Operations {
			later -= op.Duration
			if op.Machine == o.Machine-1 {
				time, own.work, own.later, visits = min(time, head), own.work+op.Duration, later, true
				if head >= o.Head && later+latest-own.Origin >= o.Tail {
					counted, anyCounts = counted+op.Duration, true
				}
			}
			head += op.Duration
		}
		if visits && own.Span > 1 {
			loads = append(loads, own)
		} else if inst.Objective.IsSum() {
			others += own.At(head)
		}
	}
	if inst.Objective.IsSum() {
		return max(0, others+smith(time, loads))
	}
	require(anyCounts, "no operation on the machine has that head and that tail")
	return max(0, sub(add(add(o.Head, counted), o.Tail), latest))
}

// load is a job's work on a machine, and its later work.
type load struct {
	shop.Cost
	work, later int64
}

// smith bounds the sum of the costs of jobs on a machine that is free from a time on. A cost is at least its rate times the
// end less the origin, and the order of rising work over rate has the least sum of those (Smith 1956). Tardy jobs count as 0.
func smith(time int64, loads []load) (sum int64) {
	loads = slices.DeleteFunc(loads, func(l load) bool { return l.Rate == 0 || l.Span == 1 })
	slices.SortFunc(loads, func(a, b load) int { return cmp.Compare(a.work*b.Rate, b.work*a.Rate) })
	for _, l := range loads {
		time += l.work
		sum += l.Rate * (time + l.later - l.Origin)
	}
	return sum
}
