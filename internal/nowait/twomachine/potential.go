package twomachine

import (
	"math"
	"math/bits"
	"slices"
)

// mostLevels limits the pieces of a potential.
const mostLevels = 256

// potential is a Lagrangian bound on the idle time of the second machine in a permutation.
//
// Take any function φ of the backlog with slopes from 0 to 1. Between jobs, φ rises by no more than the second
// machine's idle time. Across a job with durations a and b and wait w, it falls by φ(a+w) - φ(b+w). Adding up all
// changes gives
//
//	idle time >= φ(last backlog) - φ(first backlog) + sum over jobs of min over w of (φ(a+w) - φ(b+w))
//
// The slopes are found by subgradient ascent in floating point, and then rounded to multiples of 2^-shift.
type potential struct {
	jobs []job
	// φ is piecewise linear. From the breakpoint levels[k], where it is heights[k], it goes on with slopes[k].
	levels, slopes, heights []int64
	shift                   int
	// In every permutation the backlog first rises to start, the least first step. It ends at no less than end,
	// the least second step.
	start, end int64
	// falls has each job's least fall of φ, and waits the wait that gives it.
	falls, waits []int64
}

func newPotential(jobs []job) *potential {
	p := &potential{jobs: jobs, levels: []int64{0}, start: math.MaxInt64, end: math.MaxInt64, falls: make([]int64, len(jobs)), waits: make([]int64, len(jobs))}
	// No height of φ and no sum of falls exceeds these two together.
	var highest, changes int64
	for _, j := range jobs {
		p.levels = append(p.levels, j.First, j.Second)
		highest, changes = max(highest, max(j.First, j.Second)+j.slack), changes+max(j.First-j.Second, j.Second-j.First)
		p.start, p.end = min(p.start, j.First), min(p.end, j.Second)
	}
	slices.Sort(p.levels)
	p.levels = slices.Compact(p.levels)
	if count := len(p.levels); count > mostLevels {
		// The low backlogs matter most, since few jobs can reach them.
		for k := range mostLevels {
			p.levels[k] = p.levels[k+(count-mostLevels)*k/mostLevels*k/mostLevels]
		}
		p.levels = p.levels[:mostLevels]
	}
	p.shift = max(0, min(20, 60-bits.Len64(uint64(highest+changes))))
	p.slopes, p.heights = make([]int64, len(p.levels)), make([]int64, len(p.levels))
	return p
}

func (p *potential) piece(backlog int64) int {
	k, found := slices.BinarySearch(p.levels, backlog)
	if found {
		return k
	}
	return k - 1
}

func (p *potential) on(piece int, backlog int64) int64 {
	return p.heights[piece] + p.slopes[piece]*(backlog-p.levels[piece])
}

func (p *potential) at(backlog int64) int64 { return p.on(p.piece(backlog), backlog) }

// fall returns the least fall of φ across a job, and the wait that gives it. The fall is linear in the wait until
// one of the job's two backlogs meets a breakpoint, so only those waits and the two extremes need trying.
func (p *potential) fall(j job) (least, best int64) {
	in, out := p.piece(j.First), p.piece(j.Second)
	least = p.on(in, j.First) - p.on(out, j.Second)
	for last := len(p.levels) - 1; !j.noWait() && min(in, out) < last; {
		var wait int64
		if out == last || in < last && p.levels[in+1]-j.First <= p.levels[out+1]-j.Second {
			in++
			wait = p.levels[in] - j.First
		} else {
			out++
			wait = p.levels[out] - j.Second
		}
		if wait >= j.slack {
			if fall := p.at(j.First+j.slack) - p.at(j.Second+j.slack); fall < least {
				return fall, j.slack
			}
			break
		}
		if fall := p.on(in, j.First+wait) - p.on(out, j.Second+wait); fall < least {
			least, best = fall, wait
		}
	}
	return least, best
}

func (p *potential) round(slope float64) int64 {
	return int64(math.Round(math.Ldexp(max(0, min(1, slope)), p.shift)))
}

// evaluate sets the slopes, and returns the scaled bound on the idle time after the start.
// It adds the bound's derivative by each slope to gradient.
func (p *potential) evaluate(slopes, gradient []float64) int64 {
	for k, slope := range slopes {
		p.slopes[k] = p.round(slope)
		if k > 0 {
			p.heights[k] = p.on(k-1, p.levels[k])
		}
	}
	passing := make([]float64, len(p.levels))
	count := func(backlog int64, sign float64) {
		k := p.piece(backlog)
		gradient[k] += sign * float64(backlog-p.levels[k])
		passing[k] += sign
	}
	count(p.end, 1)
	count(p.start, -1)
	idle := p.at(p.end) - p.at(p.start)
	for j, job := range p.jobs {
		fall, wait := p.fall(job)
		p.falls[j], p.waits[j], idle = fall, wait, idle+fall
		count(job.First+wait, 1)
		count(job.Second+wait, -1)
	}
	for k := len(p.levels) - 2; k >= 0; k-- {
		gradient[k] += passing[k+1] * float64(p.levels[k+1]-p.levels[k])
		passing[k] += passing[k+1]
	}
	return idle
}

// idle turns a scaled bound into whole units of time.
func (p *potential) idle(scaled int64) int64 { return (max(scaled, 0) + 1<<p.shift - 1) >> p.shift }
