package choice

import (
	"context"
	"math"
	"slices"
)

// HasWeights reports whether BestLoad applies: the shop is flexible, its objective is a maximum, and its times are
// small enough to be multiplied by weights without overflow.
func (s *Shop) HasWeights() bool {
	const most = 1 << 38
	for _, cost := range s.Costs {
		if max(cost.Origin, -cost.Origin) > most {
			return false
		}
	}
	return !s.Open && !s.Distributed && !s.Instance.Objective.IsSum() && s.Horizon <= most
}

// BestLoad returns a load whose Bound is near the highest, for a shop that HasWeights. The best weights are the duals
// of the assignment LP. It finds them by gradient ascent on the Lagrangian dual, in which each operation's minimum over
// its options is a soft minimum that gets sharper with each step. Each weight has its own step length, which grows while
// its direction stays (Rprop, Riedmiller and Braun 1993).
func (s *Shop) BestLoad(ctx context.Context) Load {
	const work, mostSteps = 4_000_000, 800
	w := newAscent(s)
	steps := min(mostSteps, 1+work/len(w.options))
	best, bound := slices.Clone(w.shares), math.Inf(-1)
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		if value := w.assign(0.1 * math.Pow(0.003, float64(step)/float64(steps))); value > bound {
			bound = value
			copy(best, w.shares)
		}
		w.step()
	}
	const unit = 1 << 20
	var load Load
	largest := slices.Index(best, slices.Max(best))
	for k, row := range w.rows {
		row.Weight = int64(best[k] * unit)
		if row.Weight > 0 || k == largest {
			row.Weight = max(row.Weight, 1)
			load = append(load, row)
		}
	}
	return load
}

// ascent is the state of BestLoad. Each machine has two chains of rows, one by rising Head and one by rising Late.
// Along a chain, each row has all the operations of the next.
type ascent struct {
	*Shop
	rows []Row
	// These are by row. The shares are the weights, and add up to 1. prices has their running sum along a chain, and
	// continues is false for the first row of a chain.
	shares, steps, loads, prices []float64
	continues                    []bool
	options                      []ascentOption
}

// ascentOption has the last row of each chain that the option is in.
type ascentOption struct {
	duration, cost, part float64
	rows                 [2]int
}

func newAscent(s *Shop) *ascent {
	const chainLength = 8
	w, chains := &ascent{Shop: s}, make([][2][2]int, len(s.OnMachine))
	for i, ops := range s.OnMachine {
		for side := 0; side < 2 && len(ops) > 0; side++ {
			var limits []int64
			for _, a := range ops {
				limits = append(limits, [2]int64{s.Ops[a].Head, s.Late(a)}[side])
			}
			slices.Sort(limits)
			limits = slices.Compact(limits)
			limits = limits[:min(chainLength, len(limits))]
			chains[i][side] = [2]int{len(w.rows), len(w.rows) + len(limits)}
			row := s.wholeRow(i)
			for k, limit := range limits {
				if side == 0 {
					row.Head = limit
				} else {
					row.Late = limit
				}
				w.rows, w.continues, w.shares = append(w.rows, row), append(w.continues, k > 0), append(w.shares, math.Pow(0.02, float64(min(k, 1))))
			}
		}
	}
	for a, op := range s.Ops {
		for _, option := range op.Options {
			o := ascentOption{duration: float64(option.Duration)}
			for side, chain := range chains[option.Machine] {
				for k := chain[0]; k < chain[1] && w.rows[k].Head <= op.Head && w.rows[k].Late <= s.Late(a); k++ {
					o.rows[side] = k
				}
			}
			w.options = append(w.options, o)
		}
	}
	w.steps, w.loads, w.prices = slices.Repeat([]float64{0.1}, len(w.rows)), make([]float64, len(w.rows)), make([]float64, len(w.rows))
	normalise(w.shares)
	return w
}

func normalise(shares []float64) {
	var total float64
	for _, share := range shares {
		total += share
	}
	for k := range shares {
		shares[k] /= total
	}
}

// assign spreads each operation over the loads of its machines, mostly onto the cheapest. It returns the bound of the shares.
func (w *ascent) assign(softness float64) (bound float64) {
	for k, share := range w.shares {
		w.prices[k], w.loads[k] = share, 0
		if w.continues[k] {
			w.prices[k] += w.prices[k-1]
		}
	}
	rest := w.options
	for _, op := range w.Ops {
		options, least, total := rest[:len(op.Options)], math.Inf(1), 0.0
		rest = rest[len(options):]
		for k, o := range options {
			options[k].cost = o.duration * (w.prices[o.rows[0]] + w.prices[o.rows[1]])
			least = min(least, options[k].cost)
		}
		for k, o := range options {
			options[k].part = math.Exp((least - o.cost) / (softness*least + 1e-300))
			total += options[k].part
		}
		for _, o := range options {
			w.loads[o.rows[0]] += o.part / total * o.duration
			w.loads[o.rows[1]] += o.part / total * o.duration
		}
		bound += least
	}
	for k, row := range slices.Backward(w.rows) {
		if w.continues[k] {
			w.loads[k-1] += w.loads[k]
		}
		w.loads[k] += float64(row.Head + row.Late)
		bound += w.shares[k] * float64(row.Head+row.Late)
	}
	return bound
}

// step raises the shares of the rows whose loads are above the mean.
func (w *ascent) step() {
	var mean float64
	for k, share := range w.shares {
		mean += share * w.loads[k]
	}
	for k, step := range w.steps {
		if (w.loads[k] > mean) == (step > 0) {
			w.steps[k] = math.Copysign(min(1.2*math.Abs(step), 0.3), step)
		} else {
			w.steps[k] = -math.Copysign(max(0.5*math.Abs(step), 1e-5), step)
		}
		w.shares[k] = max(w.shares[k]*math.Exp(w.steps[k]), 1e-8)
	}
	normalise(w.shares)
}
