package branch

import (
	"math/rand/v2"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
)

// forecast returns the seconds of one thread that are left to the proof, or 0.
func (b *branchAndBound) forecast() float64 {
	if b.workers == nil {
		return 0
	}
	// Sampling takes about a hundredth of the time so far, and at most half a second.
	const fewest, most, perSecond, usualJobs = 20, 10_000, 200, 50
	t, jobs := b.passes.Thresholds(), float64(len(b.board.Instance.Jobs))
	width := fewest + min(perSecond*t.Work/float64(max(t.Threads, 1)), most)*min(1, usualJobs*usualJobs/(jobs*jobs))
	s := sampler{newCursor(b.samplingTree(), int(jobs)), int(width), rand.New(rand.NewPCG(uint64(t.Nodes), 0))}
	size := func(open search.Subproblems, threshold int64) float64 {
		nodes := s.size(open, threshold)
		if len(open) != 1 || open[0].Path != nil {
			return nodes
		}
		// The same whole tree is sampled again and again, so the mean gets better.
		sums := b.sampled[threshold]
		b.sampled[threshold] = [2]float64{sums[0] + width*nodes, sums[1] + width}
		return (sums[0] + width*nodes) / (sums[1] + width)
	}
	// Samples know nothing of dominance, so they are scaled by what it saved in the last pass.
	scale := 1.0
	if b.dominates && t.Last.Nodes > 0 {
		scale = min(1, t.Last.Nodes/(1+size(search.Subproblems{{}}, t.Last.Threshold)))
	}
	return b.passes.Forecast(func(open search.Subproblems, threshold int64) float64 { return scale * size(open, threshold) })
}

// sampler estimates the size of a tree as Knuth (1975) does, but with many probes at once. It goes down a depth
// at a time, and keeps about width nodes of each, which stand for the others.
type sampler struct {
	cursor
	width  int
	random *rand.Rand
}

// sample is a subproblem that stands for the given number of nodes at its depth. Its promise is a guess at the
// size of its subtree: the number of its siblings times the gap between its bound and the threshold.
type sample struct {
	search.Subproblem
	nodes, promise float64
}

// size estimates how many nodes below a threshold the subproblems have, without bias.
func (s *sampler) size(open search.Subproblems, threshold int64) (nodes float64) {
	byDepth := make([][]sample, len(s.path)+1)
	for _, subproblem := range open {
		if depth := subproblem.Path.Depth(); subproblem.Bound < threshold && depth < len(byDepth) {
			byDepth[depth] = append(byDepth[depth], sample{subproblem, 1, float64(threshold - subproblem.Bound)})
		}
	}
	var stack []kernel.Child
	for depth := range len(s.path) {
		for _, parent := range s.thin(byDepth[depth]) {
			if depth == 0 {
				stack = s.root(threshold, stack[:0])
			} else if child, fits := s.approach(parent.Subproblem); fits {
				stack, nodes = s.descend(child, threshold, stack[:0]), nodes+parent.nodes
			}
			for _, child := range subproblems(s.path, stack) {
				byDepth[depth+1] = append(byDepth[depth+1], sample{child, parent.nodes, float64(len(stack)) * float64(threshold-child.Bound)})
			}
			stack = stack[:0]
		}
		byDepth[depth] = nil
	}
	return nodes
}

// thin keeps about width samples by systematic sampling, in proportion to nodes*promise. It scales up the nodes of
// those kept, so that the estimate has no bias.
func (s *sampler) thin(all []sample) (kept []sample) {
	if len(all) <= s.width {
		return all
	}
	var stride float64
	for _, x := range all {
		stride += x.nodes * x.promise / float64(s.width)
	}
	next := s.random.Float64() * stride
	for _, x := range all {
		next -= x.nodes * x.promise
		for x.nodes = 0; next < 0; next += stride {
			x.nodes += stride / x.promise
		}
		if x.nodes > 0 {
			kept = append(kept, x)
		}
	}
	return kept
}
