package certificate

import (
	"cmp"
	"slices"
)

// freeJobs bounds a prefix of a shop of one level by what its free jobs must still cost.
type freeJobs struct {
	*flowLine
	// prices may be nil. byTail[s] has all jobs by falling tail after step s.
	prices   *capacity
	byTail   [][]int
	isFree   []bool
	arrivals []int64
}

func readFreeJobs(r *reader, l *flowLine) *freeJobs {
	f := &freeJobs{flowLine: l, isFree: make([]bool, l.jobs), arrivals: make([]int64, l.steps)}
	if r.index(2) == 1 {
		require(l.Objective.IsSum(), "prices bound only a sum")
		f.prices = readCapacity(r, l.Instance)
	}
	for s := range l.steps {
		jobs := make([]int, l.jobs)
		for j := range jobs {
			jobs[j] = j
		}
		slices.SortFunc(jobs, func(a, b int) int { return cmp.Compare(f.tail(b, s), f.tail(a, s)) })
		f.byTail = append(f.byTail, jobs)
	}
	return f
}

// tail is a job's work after step s, less the origin of its cost.
func (f *freeJobs) tail(job, s int) int64 {
	return f.before[job][f.steps] - f.before[job][s+1] - f.costs[job].Origin
}

// bound is for the free jobs but the one just placed, after a prefix that has a cost and leaves the machines at the times ready.
func (f *freeJobs) bound(free []int, placed int, ready []int64, cost int64) int64 {
	switch {
	case len(free) == 1:
		return cost
	case f.Objective.IsSum():
		return f.sum(free, placed, ready, cost)
	}
	// On each machine, they do no better than in the order of their tails (Jackson 1955).
	clear(f.isFree)
	for _, job := range free {
		f.isFree[job] = job != placed
	}
	for s, time := range ready {
		for _, job := range f.byTail[s] {
			if f.isFree[job] {
				time += f.p[job][s]
				cost = max(cost, time+f.tail(job, s))
			}
		}
	}
	return cost
}

// sum holds because no free job starts a step sooner than if it came next. So it pays at least what its cheapest timing
// from any of those starts on costs, and none of them uses a slot before the first arrival.
func (f *freeJobs) sum(free []int, placed int, ready []int64, cost int64) int64 {
	alone, priced := cost, int64(0)
	for s := range f.arrivals {
		f.arrivals[s] = 2 * maxObjective
	}
	for _, job := range free {
		time, least := f.Jobs[job].Release, int64(0)
		for s := 0; s < f.steps && job != placed; s++ {
			time = max(time, ready[s])
			f.arrivals[s] = min(f.arrivals[s], time)
			if f.prices != nil {
				least = max(least, f.prices.at(f.prices.from[job][s], time))
			}
			time += f.p[job][s]
		}
		if job != placed {
			alone, priced = f.charge(alone, job, time), add(priced, least)
		}
	}
	if f.prices == nil {
		return alone
	}
	for s, arrival := range f.arrivals {
		priced = sub(priced, f.prices.at(f.prices.after[s], arrival))
	}
	return max(alone, add(cost, f.prices.value(priced)))
}
