package certificate

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// The backlog of two machines in a row is how much later the second is free than the first. A job is
// taken at a backlog of its first step plus its wait, and leaves one of its second step plus its wait.
// Between two jobs, the backlog rises only while the second machine is idle.

// readWaiters returns the jobs of a flow shop of two machines. A number says whether time runs
// backwards, which swaps the machines and keeps the optimum. The slack is enough for the earliest
// schedule of any order: a backlog is some job's second step, and what jobs that waited have added since.
func readWaiters(r *reader, inst *shop.Instance) []waiter {
	require(len(inst.Machines) == 2, "the shop must have two machines")
	jobs, first := make([]waiter, len(inst.Jobs)), r.index(2)
	var longest, added int64
	for j, job := range inst.Jobs {
		jobs[j] = waiter{first: job.Operations[first].Duration, second: job.Operations[1-first].Duration}
		longest = max(longest, jobs[j].second)
		if !job.NoWait {
			added += max(0, jobs[j].second-jobs[j].first)
		}
	}
	for j, job := range jobs {
		if !inst.Jobs[j].NoWait {
			jobs[j].slack = max(1, longest+added-max(job.first, job.second))
		}
	}
	return jobs
}

// potential is a function of the backlog with slopes from 0 to 1, in parts of unit. Idle time raises it
// by no more than its length. So the idle time is at least its rise from the first backlog to the
// last, plus the least that it falls across each job.
type potential struct {
	// It is straight from each level to the next, and on from the last.
	levels, slopes, heights []int64
	unit                    int64
}

func readPotential(r *reader) *potential {
	p := &potential{unit: r.natural(1<<30-1) + 1, levels: []int64{0}, heights: []int64{0}}
	p.slopes = append(p.slopes, r.natural(p.unit))
	for k := range r.index(1 << 16) {
		level := add(p.levels[k]+1, r.natural(3*maxObjective))
		p.levels, p.heights, p.slopes = append(p.levels, level), append(p.heights, p.at(level)), append(p.slopes, r.natural(p.unit))
		require(level <= 3*maxObjective, "a level is too high")
	}
	return p
}

func (p *potential) at(backlog int64) int64 {
	above, _ := slices.BinarySearch(p.levels, backlog+1)
	return add(p.heights[above-1], mul(p.slopes[above-1], backlog-p.levels[above-1]))
}

// fall returns the least over a job's waits. It is straight in the wait until a backlog meets a level.
func (p *potential) fall(job waiter) int64 {
	with := func(wait int64) int64 { return p.at(job.first+wait) - p.at(job.second+wait) }
	least := min(with(0), with(job.slack))
	for _, level := range p.levels {
		for _, wait := range [...]int64{level - job.first, level - job.second} {
			if 0 < wait && wait < job.slack {
				least = min(least, with(wait))
			}
		}
	}
	return least
}

// idle returns the least idle time from one backlog to one of at least end, across jobs with these falls.
func (p *potential) idle(start, end, falls int64) int64 {
	return max(0, ceilDiv(add(p.at(end)-p.at(start), falls), p.unit))
}

// The nodes of a tree of waits.
const waitsSplit, waitsPotential, waitsGilmoreGomory = 0, 1, 2

// checkWaits reads a tree in preorder, whose nodes give each job a range of waits.
func checkWaits(r *reader, inst *shop.Instance, claim int64) {
	for nodes := [][]waiter{readWaiters(r, inst)}; len(nodes) > 0; {
		jobs := nodes[len(nodes)-1]
		switch r.index(3) {
		case waitsSplit:
			r.reserve(4*len(jobs) + 3)
			j, shorter := r.index(len(jobs)), slices.Clone(jobs)
			shorter[j].slack = r.natural(jobs[j].slack - 1)
			more := shorter[j].slack + 1
			jobs[j] = waiter{jobs[j].first + more, jobs[j].second + more, jobs[j].wait + more, jobs[j].slack - more}
			nodes = append(nodes, shorter)
			continue
		case waitsPotential:
			// The second machine is idle until the first job is taken.
			p, start, end := readPotential(r), jobs[0].first, jobs[0].second
			var work, falls int64
			for _, job := range jobs {
				start, end, work, falls = min(start, job.first), min(end, job.second), work+job.second-job.wait, add(falls, p.fall(job))
			}
			reaches(inst, add(start+work, p.idle(start, end, falls)), claim)
		case waitsGilmoreGomory:
			reaches(inst, gilmoreGomory(jobs), claim)
		}
		nodes = nodes[:len(nodes)-1]
		r.reserve(-4*len(jobs) - 3)
	}
}

// freeAt is when each of two machines is free in the earliest schedule of a prefix.
type freeAt struct{ first, second int64 }

func (f freeAt) after(job waiter) freeAt {
	ready := max(f.first+job.first, f.second)
	if job.slack == 0 {
		return freeAt{ready, ready + job.second}
	}
	return freeAt{f.first + job.first, ready + job.second}
}

// checkPrefixes reads a tree of the orders of two machines, from the front. An omitted child may be like
// a refuted one, or dominated: if a refuted prefix of the same jobs leaves both machines free no later, it
// does as well with any continuation. Or else it must reach the claim by the potential, or by a bound below.
func checkPrefixes(r *reader, inst *shop.Instance, claim int64) {
	jobs, p := readWaiters(r, inst), readPotential(r)
	falls, end := make([]int64, len(jobs)), int64(maxObjective)
	for j, job := range jobs {
		falls[j], end = p.fall(job), min(end, job.second)
	}
	at, refuted := make([]freeAt, len(jobs)+1), map[string][]freeAt{}
	tree := orderTree{reader: r, sides: 1, enter: func(depth, job, _ int) { at[depth+1] = at[depth].after(jobs[job]) }}
	tree.refutes = func(depth, _ int, free, omitted []int) bool {
		left, work, fall := make([]byte, len(jobs)/8+1), int64(0), int64(0)
		for _, j := range free {
			left[j/8], work, fall = left[j/8]|1<<(j%8), work+jobs[j].second, add(fall, falls[j])
		}
		closed := map[waiter]bool{}
		for k, j := range free {
			f := at[depth].after(jobs[j])
			left[j/8] ^= 1 << (j % 8)
			closed[jobs[j]] = closed[jobs[j]] || k < len(free)-len(omitted) ||
				add(f.second+work-jobs[j].second, p.idle(f.second-f.first, end, sub(fall, falls[j]))) >= claim ||
				slices.ContainsFunc(refuted[string(left)], func(old freeAt) bool { return old.first <= f.first && old.second <= f.second }) ||
				f.bound(jobs, free, j) >= claim
			left[j/8] ^= 1 << (j % 8)
		}
		r.reserve(12 + len(left)/8)
		refuted[string(left)] = append(refuted[string(left)], at[depth]) // or else the proof is refused
		return !slices.ContainsFunc(omitted, func(j int) bool { return !closed[jobs[j]] })
	}
	tree.check(len(jobs))
}

// bound is for the free jobs but the last one placed. The backlog is one more job, which comes first.
func (f freeAt) bound(jobs []waiter, free []int, placed int) int64 {
	left := []waiter{{second: f.second - f.first}}
	for _, j := range free {
		if j != placed {
			left = append(left, jobs[j])
		}
	}
	return f.first + max(gilmoreGomory(left), johnson(left))
}
