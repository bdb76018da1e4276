package search

import (
	"math"
	"time"
)

// Thresholds plans a threshold search, which works in passes: each shows that no schedule is
// below its threshold. A tree grows about exponentially with its threshold, so the last two
// passes predict the next. The choice affects only speed: any threshold gives a valid bound.
type Thresholds struct {
	// Small is a number of nodes that costs next to nothing.
	Small float64
	// Growth is the intended ratio of one pass's nodes to those of the one before. If the proof
	// is predicted at up to Leap times an ordinary pass, it is tried at once.
	Growth, Leap float64
	// A proof is in sight if it is predicted at up to Hope times the time left.
	Hope float64
	// Threads is how many work on the passes, and Later the time that resumed runs are expected to add.
	Threads int
	Later   time.Duration

	// Before and Last are the last finished passes, and Above is the lowest
	// abandoned one that is still out of reach. Those that do not exist have no nodes.
	Before, Last, Above point
	// Nodes and Work add up all passes, for the rate. Work is in seconds of one thread.
	Nodes int64
	Work  float64
	// Hopeless is set when no further pass is expected to end in time.
	Hopeless bool
}

type point struct {
	Threshold int64
	Nodes     float64
}

// Pass is the plan for one pass, which is abandoned after NodeLimit nodes.
type Pass struct{ Threshold, NodeLimit int64 }

const (
	// patience is how many times its prediction a pass may take.
	patience = 6
	// margin is the part of the time that a last pass should need.
	margin = 0.75
)

// Measure records work, for the rate.
func (t *Thresholds) Measure(nodes int64, work float64) { t.Nodes, t.Work = t.Nodes+nodes, t.Work+work }

// Finished records a pass that ran to its end.
func (t *Thresholds) Finished(threshold, nodes int64) {
	t.Before, t.Last = t.Last, point{threshold, float64(nodes + 1)}
	if threshold >= t.Above.Threshold || t.Growth*t.Last.Nodes >= t.Above.Nodes {
		t.Above = point{}
	}
}

// Abandoned records a pass that ran out of nodes.
func (t *Thresholds) Abandoned(threshold, nodes int64) {
	// Its true size is unknown, and more than was seen.
	t.Above = point{threshold, t.Growth * float64(nodes)}
}

// affordable returns how many nodes fit into a stretch of time.
func (t *Thresholds) affordable(span time.Duration) float64 {
	if float64(t.Nodes) < t.Small {
		return math.Inf(1)
	}
	return margin * float64(t.Nodes) / t.Work * (span.Seconds() + t.Later.Seconds()) * float64(max(t.Threads, 1))
}

// slope returns the growth of log(nodes) for each unit of threshold. It is at least
// so large that a step is no more than twice the one before.
func (t *Thresholds) slope() float64 {
	between := func(low, high point, least float64) float64 {
		return math.Log(max(high.Nodes/low.Nodes, least)) / float64(high.Threshold-low.Threshold)
	}
	slope := between(t.Before, t.Last, math.Sqrt(t.Growth))
	if t.Above.Nodes > 0 {
		return max(slope, between(t.Last, t.Above, t.Growth))
	}
	return slope
}

// predict returns the expected nodes of a pass: Last.Nodes × exp(slope × (threshold - Last.Threshold)).
func (t *Thresholds) predict(threshold int64) float64 {
	return t.Last.Nodes * math.Exp(t.slope()*float64(threshold-t.Last.Threshold))
}

// Next plans a pass with a threshold in (lower, upper], given the time left and the
// share of it that the search can expect while no proof is in sight.
func (t *Thresholds) Next(lower, upper int64, left, share time.Duration) Pass {
	nodes := max(t.Growth*t.Last.Nodes, t.Small)
	step := float64(upper-lower) / 64
	if t.Above.Nodes > 0 {
		step = min(step, float64(t.Above.Threshold-lower)/2) // an early pass is not planned twice
	}
	if t.Before.Nodes > 0 {
		proof, affordable := t.predict(upper), t.affordable(share)
		inSight := proof <= t.Hope*t.affordable(left)
		switch {
		case inSight && proof <= t.Leap*nodes && t.Above.Nodes == 0:
			nodes, step = max(nodes, proof), math.Inf(1)
		case !inSight && (1+t.Growth/2)*nodes > affordable:
			// No pass would fit after the next, so the next takes all there is.
			nodes = affordable
			fallthrough
		default:
			step = math.Log(min(max(nodes/t.Last.Nodes, 1), t.Growth*t.Growth)) / t.slope()
		}
		t.Hopeless = !inSight && t.predict(lower+1) > affordable/margin
	}
	threshold := lower + 1
	if step >= float64(upper-lower) {
		threshold = upper
	} else if step > 1 {
		threshold = min(lower+int64(step), upper)
	}
	// The bound may be ahead of the last finished pass. One that was abandoned must not come again with as few nodes.
	if above := t.Above; lower < above.Threshold && above.Threshold <= threshold && patience*nodes <= above.Nodes {
		threshold = (lower + above.Threshold + 1) / 2
	}
	if threshold == lower+1 {
		return Pass{threshold, math.MaxInt64} // there is no smaller step to fall back on
	}
	return Pass{threshold, int64(patience * max(nodes, t.Small))}
}

// Outlook judges the search, whose current pass has taken so many nodes.
func (t *Thresholds) Outlook(upper, nodes int64, left time.Duration) Outlook {
	if t.Before.Nodes == 0 {
		return Working
	}
	switch proof := t.predict(upper); {
	case proof-float64(nodes) <= t.Hope*t.affordable(left) && float64(nodes) <= patience*proof:
		return Closing
	case t.Hopeless:
		return Stalled
	default:
		return Working
	}
}

// Extrapolate returns the seconds of one thread that are left to the proof, if the passes go on
// growing as the last two did. The current pass has taken so many nodes. It returns 0 for no estimate.
func (t *Thresholds) Extrapolate(upper, nodes int64) float64 {
	if t.Before.Nodes == 0 {
		return 0
	}
	// A pass that has outgrown the prediction is taken to be half done.
	return t.workFor(max(t.predict(upper)-float64(nodes), float64(nodes)))
}

func (t *Thresholds) workFor(nodes float64) float64 {
	const beyondAnyLife = 1e30
	return min(nodes*t.Work/float64(max(t.Nodes, 1)), beyondAnyLife)
}
