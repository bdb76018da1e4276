package pathweight

import (
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search/simd"
)

// softAssignment is the placer for jobs whose cost depends on their position alone. It solves the
// entropy-regularised assignment problem roughly, by a few rounds of Sinkhorn's scaling.
type softAssignment struct {
	// The durations, with a row for each job and with a row for each step.
	byJob, byStep *kernel.Matrix
	// Bucket b has the positions from starts[b] up to starts[b+1].
	starts []int
	share  [][]float32 // by bucket and job
	price  []float64

	weight, mean, placed []float32
	picks                []kernel.Pick
}

func newSoftAssignment(g *Grid, level simd.Level, buckets int) *softAssignment {
	s := &softAssignment{
		byJob: kernel.NewMatrix(level, g.jobs, g.terms()), byStep: kernel.NewMatrix(level, g.terms(), g.jobs),
		price: make([]float64, g.jobs), weight: make([]float32, g.terms()), placed: make([]float32, g.jobs), starts: []int{0},
	}
	for j, row := range g.singles {
		for step, duration := range row {
			s.byJob.Row(j)[step], s.byStep.Row(step)[j] = g.unitless(duration), g.unitless(duration)
		}
	}
	buckets = min(buckets, g.jobs)
	for b := 1; b <= buckets; b++ {
		// Buckets are narrowest at the ends, where positions differ most.
		end := int(math.Round(float64(g.jobs) * (1 - math.Cos(math.Pi*float64(b)/float64(buckets))) / 2))
		s.starts = append(s.starts, min(max(end, s.starts[b-1]+1), g.jobs-(buckets-b)))
		s.share = append(s.share, s.byStep.NewRow())
	}
	s.mean = s.byJob.NewRow()
	return s
}

func (s *softAssignment) prices() []float64 { return s.price }

func (s *softAssignment) place(mean, weight [][]float32, temperature float64) {
	for b, share := range s.share {
		positions := weight[s.starts[b]:s.starts[b+1]]
		clear(s.weight)
		for _, row := range positions {
			for step, w := range row {
				s.weight[step] += w / float32(len(positions))
			}
		}
		s.picks = picked(s.picks, s.weight, negligible)
		s.byStep.Combine(share, s.picks)
		for j := range share {
			share[j] -= float32(s.price[j])
		}
		least := slices.Min(share)
		for j, cost := range share {
			// The floor lets a job that no position wants be scaled up again.
			share[j] = 1e-13
			if x := float64(least-cost) / temperature; x > -30 {
				share[j] = float32(math.Exp(x))
			}
		}
	}
	s.balance(temperature)
	for b, share := range s.share {
		s.picks = picked(s.picks, share, negligible)
		s.byJob.Combine(s.mean, s.picks)
		for _, row := range mean[s.starts[b]:s.starts[b+1]] {
			copy(row, s.mean)
		}
	}
}

// balance scales the shares so that each position holds one job, and each job is
// placed about once. The prices keep the jobs' factors for the next step.
func (s *softAssignment) balance(temperature float64) {
	const rounds = 3
	for round := range rounds {
		clear(s.placed)
		for b, share := range s.share {
			var total float32
			for _, x := range share {
				total += x
			}
			factor, size := 1/total, float32(s.starts[b+1]-s.starts[b])
			for j := range share {
				share[j] *= factor
				s.placed[j] += size * share[j]
			}
		}
		if round == rounds-1 {
			return
		}
		for j, times := range s.placed {
			s.placed[j] = 1 / times
			s.price[j] += temperature * math.Log(float64(s.placed[j]))
		}
		for _, share := range s.share {
			for j, factor := range s.placed {
				share[j] *= factor
			}
		}
	}
}
