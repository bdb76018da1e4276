package twomachine

import (
	"cmp"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
	"github.com/shopgap/shopgap/internal/search"
)

// searchJobs is the most jobs of a search, whose stack takes O(n²) memory.
const searchJobs = 1000

// prefixSearch is a depth-first search of the permutations, from the front. It leaves a prefix if the
// potential, Johnson's rule or Gilmore and Gomory's method shows that it cannot beat the
// incumbent, or if an earlier prefix of the same jobs left both machines free no later.
type prefixSearch struct {
	*potential
	// johnson lists the jobs by Johnson's rule.
	johnson []int
	// placed has a bit for each job in order.
	placed     []byte
	order      []int
	stack      []frame
	seen       map[string][]free
	room       int // in bytes, for seen
	noWaitJobs []tour.Pair
}

// frame is a prefix with the children not yet tried, the best last.
type frame struct {
	prefix
	children []child
}

// prefix has the times after a prefix. For the jobs that are left, work is the sum of the second steps, and falls
// the sum of the least falls of the potential.
type prefix struct {
	free
	work, falls int64
}

type child struct {
	job   int
	bound int64
}

func newPrefixSearch(p *potential) *prefixSearch {
	d := &prefixSearch{potential: p, placed: make([]byte, len(p.jobs)/8+1), seen: map[string][]free{}, room: int(search.EngineMemory() / 4), johnson: johnsonOrder(p.jobs)}
	var root prefix
	for j, job := range p.jobs {
		root.work, root.falls = root.work+job.Second, root.falls+p.falls[j]
	}
	d.expand(root)
	return d
}

func (d *prefixSearch) has(j int) bool { return d.placed[j/8]>>(j%8)&1 != 0 }
func (d *prefixSearch) flip(j int)     { d.placed[j/8] ^= 1 << (j % 8) }

func (d *prefixSearch) extend(p prefix, j int) prefix {
	return prefix{p.after(d.jobs[j]), p.work - d.jobs[j].Second, p.falls - d.falls[j]}
}

func (d *prefixSearch) expand(p prefix) {
	f, last := frame{prefix: p}, -1
	end := d.at(d.end)
	for _, j := range d.johnson {
		// Of equal jobs, one is enough.
		if d.has(j) || last >= 0 && d.jobs[last] == d.jobs[j] {
			continue
		}
		next := d.extend(p, j)
		f.children, last = append(f.children, child{j, next.second + next.work + d.idle(end-d.at(next.second-next.first)+next.falls)}), j
	}
	slices.SortStableFunc(f.children, func(a, b child) int { return cmp.Compare(b.bound, a.bound) })
	d.stack = append(d.stack, f)
}

// step tries one child. It returns an order or nil, and whether no order below upper is left.
func (d *prefixSearch) step(upper int64) (order []int, over bool) {
	top := &d.stack[len(d.stack)-1]
	if count := len(top.children); count == 0 || top.children[count-1].bound >= upper {
		d.stack = d.stack[:len(d.stack)-1]
		if len(d.stack) == 0 {
			return nil, true
		}
		d.flip(d.order[len(d.order)-1])
		d.order = d.order[:len(d.order)-1]
		return nil, false
	}
	j := top.children[len(top.children)-1].job
	top.children = top.children[:len(top.children)-1]
	next := d.extend(top.prefix, j)
	if len(d.order)+1 == len(d.jobs) {
		return append(slices.Clone(d.order), j), false
	}
	d.flip(j)
	if d.johnsonBound(next.free) >= upper || d.dominated(next.free) || d.gilmoreGomoryBound(next.free) >= upper {
		d.flip(j)
		return nil, false
	}
	d.order = append(d.order, j)
	d.expand(next)
	return nil, false
}

// johnsonBound lets all jobs that are left wait, which only adds schedules. Johnson's order is then optimal, from
// whatever times the machines are free.
func (d *prefixSearch) johnsonBound(f free) int64 {
	for _, j := range d.johnson {
		if !d.has(j) {
			f = f.after(job{Pair: d.jobs[j].Pair, slack: math.MaxInt64})
		}
	}
	return f.second
}

// gilmoreGomoryBound solves the no-wait jobs that are left exactly, with the backlog as one more job (0, backlog)
// that need not come first. Each other job, wherever it goes, delays both machines by at least its shorter step,
// and so adds that much.
func (d *prefixSearch) gilmoreGomoryBound(f free) int64 {
	bound := f.first
	d.noWaitJobs = append(d.noWaitJobs[:0], tour.Pair{Second: f.second - f.first})
	for j, job := range d.jobs {
		switch {
		case d.has(j):
		case job.noWait():
			d.noWaitJobs = append(d.noWaitJobs, job.Pair)
		default:
			bound += min(job.First, job.Second)
		}
	}
	if 3*len(d.noWaitJobs) < 2*(len(d.jobs)-len(d.order)) {
		return bound // with so many other jobs, the rest is not worth its time
	}
	_, rest := tour.GilmoreGomory(d.noWaitJobs)
	return bound + rest
}

// dominated reports whether an earlier prefix of the same jobs left both machines free no later, and so does as
// well with every completion. If none did, it records this prefix while there is room.
func (d *prefixSearch) dominated(f free) bool {
	known := d.seen[string(d.placed)]
	if slices.ContainsFunc(known, func(k free) bool { return k.first <= f.first && k.second <= f.second }) {
		return true
	}
	const entryBytes = 128
	if d.room > 0 {
		d.room -= entryBytes + len(d.placed)
		known = slices.DeleteFunc(known, func(k free) bool { return f.first <= k.first && f.second <= k.second })
		d.seen[string(d.placed)] = append(known, f)
	}
	return false
}
