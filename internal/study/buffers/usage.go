package buffers

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// visit is a step of a job in a routing.
type visit struct{ job, step int }

// visitsOf lists the visits to each machine of the routing, in the order of time.
func visitsOf(r shop.Routing) [][]visit {
	visits := make([][]visit, len(r.Instance.Machines))
	for j, job := range r.Instance.Jobs {
		for k, op := range job.Operations {
			visits[op.Machine] = append(visits[op.Machine], visit{j, k})
		}
	}
	for _, list := range visits {
		slices.SortStableFunc(list, func(a, b visit) int {
			x, y := r.Schedule.Times[a.job][a.step], r.Schedule.Times[b.job][b.step]
			return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(x.Leave, y.Leave))
		})
	}
	return visits
}

// leaveLate returns a copy of a schedule in which each job stays on its machine until its next step starts or the
// machine is needed, so that it uses the least buffer. Operations of length zero at one instant may need
// another order than visitsOf gives them, so the caller must check the copy.
func leaveLate(inst *shop.Instance, schedule *shop.Schedule) *shop.Schedule {
	r, later := inst.Route(schedule), *schedule
	later.Times = nil
	for _, spans := range schedule.Times {
		later.Times = append(later.Times, slices.Clone(spans))
	}
	for i, visits := range visitsOf(r) {
		for at, v := range visits {
			spans := r.Schedule.Times[v.job]
			if v.step+1 == len(spans) {
				continue
			}
			leave := spans[v.step+1].Start
			if at+1 < len(visits) {
				next := visits[at+1]
				leave = min(leave, r.Schedule.Times[next.job][next.step].Start-r.Instance.Machines[i].Setups.Time(v.job, next.job))
			}
			later.Times[v.job][r.Step(v.job, v.step)].Leave = max(leave, spans[v.step].Leave)
		}
	}
	return &later
}

// placesUsed returns the most jobs that are in each buffer at one time, in any factory.
func placesUsed(inst *shop.Instance, schedule *shop.Schedule) Allocation {
	r, used := inst.Route(schedule), make(Allocation, len(inst.Machines))
	for i, visits := range visitsOf(r) {
		var entries, exits []int64
		for _, v := range visits {
			if spans := r.Schedule.Times[v.job]; v.step+1 < len(spans) && spans[v.step].Leave < spans[v.step+1].Start {
				entries, exits = append(entries, spans[v.step].Leave), append(exits, spans[v.step+1].Start)
			}
		}
		slices.Sort(entries)
		slices.Sort(exits)
		for before, entry := range entries {
			gone, _ := slices.BinarySearch(exits, entry+1)
			used[i%len(used)] = max(used[i%len(used)], before+1-gone)
		}
	}
	return used
}

// usable returns the most places that any schedule can use on each machine: one for each job that may wait after it.
func usable(inst *shop.Instance) Allocation {
	most := make(Allocation, len(inst.Machines))
	for _, job := range inst.Jobs {
		waitsAfter := map[int]bool{}
		for k := range len(job.Operations) - 1 {
			for _, option := range job.Options(k) {
				if !job.NoWait && !waitsAfter[option.Machine] {
					waitsAfter[option.Machine] = true
					most[option.Machine]++
				}
			}
		}
	}
	return most
}
