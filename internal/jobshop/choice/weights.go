package choice

import (
	"context"
	"math"
	"slices"
)

func (op *Op) cheapest(weights []int64) int64 {
	least := int64(math.MaxInt64)
	for _, option := range op.Options {
		least = min(least, weights[option.Machine]*option.Duration)
	}
	return least
}

// WeightedLoad returns the least that the machines' margins and loads add up to under some weights, and the sum of
// those. Their ratio is a bound on the largest cost of a job. The best weights are the duals of the assignment LP.
func (s *Shop) WeightedLoad(weights []int64) (load, unit int64) {
	for i, weight := range weights {
		load, unit = load+weight*s.Margin(i), unit+weight
	}
	for a := range s.Ops {
		load += s.Ops[a].cheapest(weights)
	}
	return load, unit
}

// HasWeights reports whether the shop is a flexible one with a maximum, and with times that leave room for weights.
func (s *Shop) HasWeights() bool {
	const most = 1 << 40
	for _, cost := range s.Costs {
		if max(cost.Origin, -cost.Origin) > most {
			return false
		}
	}
	return !s.Open && !s.Distributed && !s.Instance.Objective.IsSum() && s.Horizon <= most
}

// Weights returns some that are near the best, or nil unless HasWeights. It takes exponentiated steps on a
// smooth minimum over each operation's options, which it sharpens as it goes.
func (s *Shop) Weights(ctx context.Context) []int64 {
	const unit, work, mostSteps = 1 << 18, 4_000_000, 600
	if !s.HasWeights() {
		return nil
	}
	machines, options := len(s.OnMachine), 0
	shares, loads, margins := make([]float64, machines), make([]float64, machines), make([]float64, machines)
	for i, ops := range s.OnMachine {
		shares[i], margins[i], options = float64(min(len(ops), 1)), float64(s.Margin(i)), options+len(ops)
	}
	var best []int64
	bound, steps := math.Inf(-1), min(mostSteps, 1+work/options)
	for step := 0; step < steps && (step == 0 || ctx.Err() == nil); step++ {
		var total float64
		for _, share := range shares {
			total += share
		}
		weights := make([]int64, machines)
		for i := range shares {
			shares[i] /= total
			weights[i] = int64(math.Round(shares[i] * unit))
		}
		if load, sum := s.WeightedLoad(weights); sum > 0 && float64(load)/float64(sum) > bound {
			best, bound = weights, float64(load)/float64(sum)
		}
		softness := 0.3 * math.Pow(0.003, float64(step)/float64(steps))
		copy(loads, margins)
		s.spread(shares, softness, loads)
		top, span := slices.Max(loads), max(slices.Max(loads)-slices.Min(margins), 1)
		for i, load := range loads {
			shares[i] *= math.Exp(min(1, 4*softness) * max((load-top)/span, -1))
		}
	}
	return best
}

// spread adds each operation to the loads of its machines, mostly to the cheapest.
func (s *Shop) spread(prices []float64, softness float64, loads []float64) {
	var parts []float64
	for _, op := range s.Ops {
		least, total := math.Inf(1), 0.0
		for _, option := range op.Options {
			least = min(least, prices[option.Machine]*float64(option.Duration))
		}
		parts = parts[:0]
		for _, option := range op.Options {
			part := math.Exp((least - prices[option.Machine]*float64(option.Duration)) / (softness*least + 1e-300))
			parts, total = append(parts, part), total+part
		}
		for o, option := range op.Options {
			loads[option.Machine] += parts[o] / total * float64(option.Duration)
		}
	}
}
