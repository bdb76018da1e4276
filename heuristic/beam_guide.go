package heuristic

import (
	"math"
	"slices"
)

// guide estimates the makespan that a partial order will lead to, up to a constant
// for each depth. With the prefix ending before position a and the suffix starting
// at position b, the estimate is
//
//	sum over i of crossing[a][i]*front[i] + crossing[b][i]*back[i], plus the free jobs' prices.
//
// So a partial order pays for lateness on the machines where the critical path is
// likely to run, and gains by placing jobs that would be costly anywhere else.
type guide struct {
	// crossing[k][i] is the chance that the critical path enters position k on machine i.
	crossing [][]float64
	price    []float64 // by job
}

// fluid computes a guide from a smoothed form of the position model's LP, which is a
// game. One side spreads the jobs over the positions, and so sets the mean duration
// in each cell of the position × machine grid. The other spreads weight over the
// paths through that grid, by a softmax of their length. Each step moves both a
// little towards their best reply, with the path weights extrapolated as in the
// primal-dual method of Chambolle and Pock (2011).
//
// It steers a heuristic and proves nothing, so floating point does no harm.
type fluid struct {
	p [][]float64 // by job and machine, in units of the durations' spread
	// temperature smooths the paths. It stands for the randomness that a real order
	// has and a mean does not.
	temperature float64
	steps       int

	// By position and machine.
	mean, heads, tails, weight, reply [][]float64
	// Neighbouring positions share a bucket, which keeps a step linear in the jobs.
	bucketOf []int
	size     []float64
	// By bucket and machine, then by bucket and job.
	bucketWeight, bucketMean, share [][]float64
	price                           []float64
}

const (
	fluidSteps   = 70
	fluidRate    = 0.06
	fluidBuckets = 50
	// jobTemperature smooths the assignment of jobs to positions.
	jobTemperature = 0.07
)

func matrix(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

func newFluid(p [][]float64, temperature float64) *fluid {
	jobs, machines, buckets := len(p), len(p[0]), min(len(p), fluidBuckets)
	f := &fluid{
		p: p, temperature: temperature, size: make([]float64, buckets), price: make([]float64, jobs),
		mean: matrix(jobs, machines), heads: matrix(jobs, machines), tails: matrix(jobs, machines),
		weight: matrix(jobs, machines), reply: matrix(jobs, machines),
		bucketWeight: matrix(buckets, machines), bucketMean: matrix(buckets, machines), share: matrix(buckets, jobs),
	}
	for k, row := range p {
		// Buckets are narrowest at the ends, where positions differ most.
		x := 2*(float64(k)+0.5)/float64(jobs) - 1
		bucket := int(float64(buckets) * (0.5 + math.Asin(x)/math.Pi))
		bucket = min(max(bucket, buckets-(jobs-k)), k, buckets-1)
		if k > 0 {
			bucket = min(max(bucket, f.bucketOf[k-1]), f.bucketOf[k-1]+1)
		}
		f.bucketOf = append(f.bucketOf, bucket)
		f.size[bucket]++
		addScaled(f.mean[0], row, 1/float64(jobs))
	}
	for _, row := range f.mean {
		copy(row, f.mean[0])
	}
	return f
}

func addScaled(to, from []float64, factor float64) {
	for i, x := range from[:len(to)] {
		to[i] += factor * x
	}
}

// step returns the guide once it is ready, and nil before.
func (f *fluid) step() *guide {
	f.weighPaths()
	f.spreadJobs()
	if f.steps++; f.steps < fluidSteps {
		return nil
	}
	jobs, machines := len(f.p), len(f.p[0])
	g := &guide{crossing: matrix(jobs+1, machines), price: f.price}
	g.crossing[0][0], g.crossing[jobs][machines-1] = 1, 1
	for k := 1; k < jobs; k++ {
		for i := range machines {
			g.crossing[k][i] = f.chance(f.heads[k-1][i] + f.tails[k][i])
		}
	}
	return g
}

// chance turns the soft length of some paths into their weight.
func (f *fluid) chance(length float64) float64 {
	return math.Exp((length - f.tails[0][0]) / f.temperature)
}

func (f *fluid) softMax(a, b float64) float64 {
	return max(a, b) + f.temperature*math.Log(1+math.Exp(-math.Abs(a-b)/f.temperature))
}

// sweep fills the soft longest paths from the corner (k0, i0), in the given direction.
func (f *fluid) sweep(to [][]float64, k0, i0, direction int) {
	for k := k0; k >= 0 && k < len(to); k += direction {
		for i := i0; i >= 0 && i < len(to[k]); i += direction {
			var before float64
			switch {
			case k != k0 && i != i0:
				before = f.softMax(to[k-direction][i], to[k][i-direction])
			case k != k0:
				before = to[k-direction][i]
			case i != i0:
				before = to[k][i-direction]
			}
			to[k][i] = before + f.mean[k][i]
		}
	}
}

func (f *fluid) weighPaths() {
	f.sweep(f.heads, 0, 0, +1)
	f.sweep(f.tails, len(f.p)-1, len(f.p[0])-1, -1)
	for k, row := range f.weight {
		for i := range row {
			reply := f.chance(f.heads[k][i] + f.tails[k][i] - f.mean[k][i])
			if f.steps == 0 {
				row[i] = reply
			} else {
				row[i] += fluidRate * (2*reply - f.reply[k][i] - row[i])
			}
			f.reply[k][i] = reply
		}
	}
}

func (f *fluid) spreadJobs() {
	for b := range f.size {
		clear(f.bucketWeight[b])
		clear(f.bucketMean[b])
	}
	for k, b := range f.bucketOf {
		addScaled(f.bucketWeight[b], f.weight[k], 1/f.size[b])
	}
	for b, share := range f.share {
		for j, row := range f.p {
			gain := f.price[j]
			for i, weight := range f.bucketWeight[b][:len(row)] {
				gain -= weight * row[i]
			}
			share[j] = gain
		}
		most := slices.Max(share)
		for j, gain := range share {
			share[j] = math.Exp(max((gain-most)/jobTemperature, -200))
		}
	}
	f.balance()
	for b, share := range f.share {
		for j, row := range f.p {
			addScaled(f.bucketMean[b], row, share[j])
		}
	}
	for k, b := range f.bucketOf {
		for i, mean := range f.bucketMean[b] {
			f.mean[k][i] += fluidRate * (mean - f.mean[k][i])
		}
	}
}

// balance scales the shares so that each position holds one job, and each job is
// placed about once. The prices keep the jobs' factors for the next step.
func (f *fluid) balance() {
	const rounds = 3
	placed := make([]float64, len(f.p))
	for round := range rounds {
		clear(placed)
		for b, share := range f.share {
			var total float64
			for _, x := range share {
				total += x
			}
			for j := range share {
				share[j] /= total
			}
			addScaled(placed, share, f.size[b])
		}
		if round == rounds-1 {
			return
		}
		for j, total := range placed {
			f.price[j] -= jobTemperature * math.Log(total)
			for _, share := range f.share {
				share[j] /= total
			}
		}
	}
}
