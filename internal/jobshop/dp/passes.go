package dp

import (
	"context"
	"math"
	"time"

	"github.com/shopgap/shopgap/internal/search"
)

// passes raises the bound by sweeps that drop no state below a threshold.
type passes struct {
	*problem
	thresholds search.Thresholds
	pass       search.Pass
	// sweep is nil between two passes. A blocking shop takes two sweeps a pass, and earlier has the nodes of the first.
	sweep   *sweep
	waste   *waste
	earlier int64
	// share is the part of the waste that goes to the first sweep. It moves so that both cost the same.
	share float64
	// reached is the bound of the last finished pass, and ceiling a threshold that needs too much memory.
	reached, ceiling int64
	joined           bool
}

func newPasses(p *problem) *passes {
	thresholds := search.Thresholds{Small: 10_000, Growth: 4, Leap: 4, Hope: 1.5, Threads: max(1, p.settings.Threads), Later: p.settings.Later}
	return &passes{problem: p, thresholds: thresholds, share: 0.5, ceiling: math.MaxInt64}
}

// join waits for the first turn, since a sweep for flow time needs the prices.
func (p *passes) join() {
	p.joined = true
	if p.board.Keeper != nil {
		p.board.Keeper.Keep(Name, p)
	}
	p.board.AddForecast(func() float64 {
		if p.ceiling <= p.board.Upper() || p.solved {
			return 0
		}
		return p.thresholds.Extrapolate(p.board.Upper(), p.nodes())
	})
}

func (p *passes) Run(ctx context.Context, turn search.Turn) search.Outlook {
	if !p.joined {
		p.join()
	}
	for began := time.Now(); !turn.Over(ctx); {
		now := time.Now()
		if p.sweep == nil && !p.begin(turn.After(now.Sub(began))) {
			return search.Done
		}
		before := p.sweep.nodes.Load()
		p.sweep.advance(ctx, turn)
		p.thresholds.Measure(p.sweep.nodes.Load()-before, time.Since(now).Seconds()*float64(p.thresholds.Threads))
		p.review()
	}
	switch outlook := p.thresholds.Outlook(p.board.Upper(), p.nodes(), turn.Left); {
	case p.board.Lower() > p.reached && float64(p.thresholds.Nodes) > 50*p.thresholds.Small:
		return search.Stalled // another engine's bound is ahead
	case outlook == search.Working:
		return search.Promising
	default:
		return outlook
	}
}

// nodes returns the number of states that the current pass has expanded.
func (p *passes) nodes() int64 {
	if p.sweep == nil {
		return 0
	}
	return p.earlier + p.sweep.nodes.Load()
}

// begin starts the next pass, and reports whether there is one.
func (p *passes) begin(turn search.Turn) bool {
	lower, upper := p.board.Lower(), p.board.Upper()
	if p.solved || lower >= min(upper, p.ceiling-1) {
		return false
	}
	p.pass, p.earlier = p.thresholds.Next(lower, upper, turn.Left, turn.Share), 0
	if p.pass.Threshold >= p.ceiling {
		p.pass.Threshold = (lower + p.ceiling + 1) / 2
	}
	if p.backward == nil {
		p.start(p.forward)
	} else {
		p.waste = newWaste(p.backward, p.pass.Threshold-1, p.share)
		p.start(p.backward)
	}
	return true
}

// start begins a sweep of l with the most shards, since a pass may outgrow any prediction and can pause only between shards.
func (p *passes) start(l *layout) {
	p.sweep = p.newSweep(l, p.pass.Threshold-1, 0, mostShards*statesPerShard, make([]int32, len(l.OnMachine)+1), p.waste)
}

// review ends the sweep at hand, if it is done or no longer worth its cost.
func (p *passes) review() {
	switch s := p.sweep; {
	case s.done() && s.layout == p.backward:
		p.earlier = s.nodes.Load()
		p.waste.turn(p.backward)
		p.start(p.forward)
		return
	case s.done():
		p.reached, p.solved = p.pass.Threshold, s.best != nil
		if p.solved {
			p.reached = int64(s.best[rankAt])
		}
		p.board.Raise(search.BySearch(Name, p.reached))
		p.thresholds.Finished(p.reached, p.nodes())
		p.share = min(max(p.share+0.03*math.Log(float64(s.nodes.Load()+1000)/float64(p.earlier+1000)), 0.3), 0.7)
	case p.board.Lower() >= p.pass.Threshold:
	case search.Affordable(1, s.bytes()) == 0:
		p.ceiling = p.pass.Threshold
	case p.nodes() > p.pass.NodeLimit:
		p.thresholds.Abandoned(p.pass.Threshold, p.nodes())
	default:
		// A better incumbent lowers the limit. What the first sweep has recorded still holds.
		p.pass.Threshold = min(p.pass.Threshold, p.board.Upper())
		s.limit = int32(min(p.pass.Threshold-1, mostTime))
		return
	}
	p.sweep = nil
}
