package verify

import (
	"context"
	"iter"
	"slices"
	"time"

	"github.com/shopgap/shopgap/shop"
)

const (
	// mostStarts is how many trials are shrunk, since one may lead to a dead end.
	mostStarts = 4
	// leaps is how many random instances of one job less are tried when no single step helps.
	leaps = 200
	// mostRuns bounds the shrinking of a heuristic that is quick.
	mostRuns = 3000
)

// shrinker looks for a smaller instance on which the heuristic goes wrong in the same way.
// It keeps to the problem that was asked for, since a heuristic may rightly fail outside it:
// the rules, the levels, the fewest machines and the least duration stay.
type shrinker struct {
	*verifier
	// shows reports whether a trial still shows the fault or the gap. It may fill in the optimum of the trial.
	shows    func(*Trial) bool
	deadline time.Time
	tried    map[string]bool
	dice     dice
}

func (v *verifier) newShrinker(shows func(*Trial) bool) *shrinker {
	return &shrinker{v, shows, time.Now().Add(v.ShrinkTime), map[string]bool{}, v.dice(1)}
}

// shrinkFault takes trials of one kind of fault, the smallest first.
func (v *verifier) shrinkFault(ctx context.Context, faulty []Trial) Fault {
	kind := faulty[0].Fault
	smallest := v.newShrinker(func(t *Trial) bool { return t.Fault == kind }).shrink(ctx, faulty)
	fault := Fault{Kind: kind, Count: len(faulty), Smallest: smallest}
	fault.explain(faulty)
	// A timeout that was shrunk has been seen twice, and is slow to see again.
	if ctx.Err() == nil && v.ShrinkTime > 0 && (kind != Timeout || smallest.Family != "") {
		again := Trial{Instance: smallest.Instance}
		v.try(ctx, &again)
		fault.Erratic = ctx.Err() == nil && again.Fault != kind
	}
	return fault
}

// shrinkGap takes the trials with the worst gap, the smallest first.
func (v *verifier) shrinkGap(ctx context.Context, worst []Trial) *Trial {
	return new(v.newShrinker(func(t *Trial) bool {
		v.prove(ctx, t)
		return t.Measured() && t.Gap() >= worst[0].Gap()
	}).shrink(ctx, worst))
}

// shrink settles the size first, and the durations last.
func (s *shrinker) shrink(ctx context.Context, starts []Trial) Trial {
	best := starts[0]
	for _, start := range starts[:min(len(starts), mostStarts)] {
		t := s.descend(ctx, start, s.fewer)
		if operations(t.Instance) < operations(best.Instance) {
			best = t
		}
		if len(best.Instance.Jobs) <= s.fewestJobs() || best.Fault == Timeout {
			break
		}
	}
	// Half of the time that is left is kept for the durations.
	end := s.deadline
	s.deadline = time.Now().Add(time.Until(end) / 2)
	best = s.descend(ctx, best, s.fewer, s.leap)
	s.deadline = end
	for {
		best = s.descend(ctx, best, s.simplerAll)
		before := best.Instance
		best = s.descend(ctx, s.simplifyEach(ctx, best), s.fewer)
		if best.Instance == before {
			return best
		}
	}
}

// moves yields instances that are smaller than the given one.
type moves func(*shop.Instance) iter.Seq[*shop.Instance]

// descend takes the first move after which the fault or gap still shows, and repeats that until no move is left.
func (s *shrinker) descend(ctx context.Context, t Trial, kinds ...moves) Trial {
	for k := 0; k < len(kinds); k++ {
		for inst := range kinds[k](t.Instance) {
			if s.spent(ctx) {
				return t
			}
			if s.accept(ctx, &t, inst) {
				k = -1
				break
			}
		}
	}
	return t
}

func (s *shrinker) spent(ctx context.Context) bool {
	return ctx.Err() != nil || len(s.tried) >= mostRuns || time.Until(s.deadline) <= 0
}

// accept runs the heuristic on inst, and replaces t by that trial if it still shows the fault or the gap.
func (s *shrinker) accept(ctx context.Context, t *Trial, inst *shop.Instance) bool {
	if s.spent(ctx) || s.apply(inst) != nil || s.tried[inst.Hash()] {
		return false
	}
	s.tried[inst.Hash()], inst.Name = true, "smallest"
	next := Trial{Instance: inst}
	s.try(ctx, &next)
	if !s.shows(&next) || ctx.Err() != nil {
		return false
	}
	*t = next
	return true
}

// simplifyEach lowers each number in turn by bisection. Durations go towards 1, or the least duration asked for, so a zero
// that is left is needed for the fault.
func (s *shrinker) simplifyEach(ctx context.Context, t Trial) Trial {
	for k, n := range numbersOf(t.Instance, s.dice.low) {
		set := func(value int64) bool {
			inst := t.Instance.Clone()
			*numbersOf(inst, 0)[k].value = value
			return s.accept(ctx, &t, inst)
		}
		if *n.value == n.simplest || s.spent(ctx) || set(n.simplest) {
			continue
		}
		for fails, holds := n.simplest, *n.value; fails+1 < holds; {
			middle := (fails + holds) / 2
			if set(middle) {
				holds = middle
			} else {
				fails = middle
			}
		}
	}
	return t
}

func operations(inst *shop.Instance) int { return len(inst.Jobs) * len(inst.Jobs[0].Operations) }

// fewestJobs is two, unless single jobs were asked for. Many a sound heuristic fails on one job for an unrelated reason.
func (s *shrinker) fewestJobs() int { return min(2, s.Jobs.Low) }

// fewer drops runs of jobs, long ones first, and then machines.
func (s *shrinker) fewer(inst *shop.Instance) iter.Seq[*shop.Instance] {
	return func(yield func(*shop.Instance) bool) {
		jobs := len(inst.Jobs)
		for run := jobs - s.fewestJobs(); run > 0; run /= 2 {
			for from := jobs - run; from >= 0; from -= run {
				if !yield(withoutJobs(inst, from, from+run)) {
					return
				}
			}
		}
		for i := range slices.Backward(inst.Machines) {
			if len(inst.Machines) <= s.Machines.Low || inst.Jobs[0].Alternatives != nil || !yield(withoutMachine(inst, i)) {
				return
			}
		}
	}
}

// leap drops a job and sends some durations to the ends of their range. A fault that takes
// a queue to build up, such as a full buffer, needs fewer jobs when they differ more.
func (s *shrinker) leap(inst *shop.Instance) iter.Seq[*shop.Instance] {
	return func(yield func(*shop.Instance) bool) {
		for range leaps {
			if len(inst.Jobs) <= s.fewestJobs() {
				return
			}
			j, share := s.dice.IntN(len(inst.Jobs)), s.dice.Float64()
			if !yield(withDurations(withoutJobs(inst, j, j+1), func(duration int64) int64 {
				if s.dice.Float64() > share {
					return duration
				}
				return []int64{s.dice.low, s.dice.low, s.dice.high, s.dice.roll()}[s.dice.IntN(4)]
			})) {
				return
			}
		}
	}
}

// simplerAll divides all times at once, which keeps their proportions.
func (s *shrinker) simplerAll(inst *shop.Instance) iter.Seq[*shop.Instance] {
	return func(yield func(*shop.Instance) bool) {
		flat := withDurations(inst, func(int64) int64 { return s.dice.low })
		if flat.Hash() == inst.Hash() || !yield(flat) {
			return
		}
		for _, divisor := range []int64{s.dice.high, 20, 10, 5, 3, 2} {
			divided := inst.Clone()
			for _, n := range numbersOf(divided, s.dice.low) {
				if n.isTime {
					*n.value = min(*n.value, max(n.simplest, (*n.value+divisor/2)/divisor))
				}
			}
			if divided.Hash() != inst.Hash() && !yield(divided) {
				return
			}
		}
	}
}
