package gantt

import (
	"cmp"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// wait is a job's stay in the output buffer of a machine, or the setup for it, during [from, to).
type wait struct {
	job      int
	from, to int64
}

// level is the number of jobs in a buffer from a time on.
type level struct {
	from int64
	jobs int
}

// Usage is what a schedule does with one machine and its buffer.
type Usage struct {
	// Work, Setup and Blocked are times on the machine, and Waiting is the sum of the stays in its buffer.
	Work, Setup, Blocked, Waiting int64
	// Peak is the most jobs that the buffer holds at once.
	Peak          int
	waits, setups []wait
	occupancy     []level
}

// Usages returns the usage of each machine. For a shop with a choice, pass the instance and the schedule of its shop.Routing.
func Usages(inst *shop.Instance, schedule *shop.Schedule) []Usage {
	usages := make([]Usage, len(inst.Machines))
	for j, spans := range schedule.Times {
		for k, span := range spans {
			u := &usages[inst.Jobs[j].Operations[k].Machine]
			u.Work += span.End - span.Start
			u.Blocked += span.Leave - span.End
			if k+1 < len(spans) && spans[k+1].Start > span.Leave {
				u.waits = append(u.waits, wait{j, span.Leave, spans[k+1].Start})
				u.Waiting += spans[k+1].Start - span.Leave
			}
		}
	}
	for i := range usages {
		usages[i].count()
	}
	if inst.Features()&shop.FeatureSetups != 0 {
		for i, order := range inst.MachineOrders(schedule) {
			usages[i].addSetups(inst, schedule, i, order)
		}
	}
	return usages
}

// addSetups begins each setup as soon as the job before has left.
func (u *Usage) addSetups(inst *shop.Instance, schedule *shop.Schedule, machine int, order []int) {
	before, free, next := -1, int64(0), make([]int, len(inst.Jobs))
	for _, j := range order {
		if time := inst.Machines[machine].Setups.Time(before, j); time > 0 {
			u.setups, u.Setup = append(u.setups, wait{j, free, free + time}), u.Setup+time
		}
		step := next[j] + slices.IndexFunc(inst.Jobs[j].Operations[next[j]:], func(op shop.Operation) bool { return op.Machine == machine })
		before, free, next[j] = j, schedule.Times[j][step].Leave, step+1
	}
}

// count sorts the waits by arrival, and derives the occupancy. Changes at one instant are
// netted, as a job may take the place that another gives up.
func (u *Usage) count() {
	slices.SortStableFunc(u.waits, func(a, b wait) int { return cmp.Compare(a.from, b.from) })
	var changes []level
	for _, w := range u.waits {
		changes = append(changes, level{w.from, 1}, level{w.to, -1})
	}
	slices.SortFunc(changes, func(a, b level) int { return cmp.Compare(a.from, b.from) })
	jobs := 0
	for k, change := range changes {
		jobs += change.jobs
		if k+1 == len(changes) || changes[k+1].from > change.from {
			u.occupancy = append(u.occupancy, level{change.from, jobs})
			u.Peak = max(u.Peak, jobs)
		}
	}
}

// piece is the part of a wait that is spent in one place of the buffer, during [from, to).
type piece struct {
	wait     wait
	place    int
	from, to int64
}

// stack keeps the waiting jobs in order of arrival and without holes, so that the height of the
// stack is the occupancy. It takes O(Peak) time for each change.
func (u *Usage) stack() []piece {
	var done, open []piece
	coming := u.waits
	for _, now := range u.occupancy {
		staying := open[:0]
		for _, p := range open {
			if p.wait.to <= now.from || p.place != len(staying) {
				p.to = now.from
				done = append(done, p)
				p.from, p.place = now.from, len(staying)
			}
			if p.wait.to > now.from {
				staying = append(staying, p)
			}
		}
		for open = staying; len(coming) > 0 && coming[0].from == now.from; coming = coming[1:] {
			open = append(open, piece{wait: coming[0], place: len(open), from: now.from})
		}
	}
	return done
}
