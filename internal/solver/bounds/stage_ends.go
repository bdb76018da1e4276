package bounds

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

const stageEndsName = "stage-ends"

// StageEnds returns the method that bounds the makespan of a hybrid or distributed flow shop by one stage.
//
// Until the makespan, each of the k machines of a stage either works or is idle. So for two spans of time that do not
// overlap, one at the start of the schedule and one at its end,
//
//	k × Cmax >= the stage's work + the least idle time in the first span + the least idle time in the last
//
// A search on the first jobs, or on the last, bounds each of the two idle times: see stageIdle.
func StageEnds() search.Method {
	return search.Method{
		Name: stageEndsName, Summary: "search on the first and the last jobs of a stage, as a bound", BoundOnly: true, New: newStageEnds,
		Scope: search.Scope{
			Description: "the makespan of flexible and distributed shops whose jobs have equally many steps, and less than 2^38 of work",
			Models:      shop.FeatureFlowShop | shop.FeatureJobShop | shop.FeatureOptions | shop.FeatureFactories | shop.FeatureMakespan | shop.FeatureReleases,
			Ignores:     search.Waiting | shop.FeatureLevels | shop.FeatureSetups | shop.FeatureNoIdle,
			Requires: func(inst *shop.Instance) bool {
				differs := func(job shop.Job) bool { return len(job.Operations) != len(inst.Jobs[0].Operations) }
				return inst.HasChoice() && !slices.ContainsFunc(inst.Jobs, differs) && inst.Horizon() < 1<<38
			},
		},
	}
}

// stageEnds is the engine. Each round doubles the nodes, and gives most of them to the stages with the highest bounds.
type stageEnds struct {
	board   *search.Board
	threads int
	bounds  []*stageBound
	// nodes is the allowance of this round, in which next is the bound to work on.
	nodes, next int
}

// stageBound is the bound of one stage. The two spans lie so far apart that no operation reaches into both. So for
// any one job there are two cases: it is absent from the first span, or from the last. The bound is the lesser of
// the two cases, which are the same until splits picks a job.
type stageBound struct {
	step, job      int
	machines, work int64
	// ends[c] has the searches of case c, for the first span and for the last.
	ends  [2][2]*stageIdle
	split bool
}

func newStageEnds(board *search.Board, settings search.Settings) (search.Engine, error) {
	const firstNodes, mostStages = 20_000, 12
	e, s := &stageEnds{board: board, threads: min(settings.Threads, 2), nodes: firstNodes}, choice.New(board.Instance)
	forwards, backwards := stageTimesOf(s)
	// The makespan is at least lower, so spans of (lower - the longest operation) / 2 have that operation's length between them.
	lower := board.Lower()
	for step, stage := range forwards {
		b, span := &stageBound{step: step, machines: int64(stage.machines)}, (lower-slices.Max(stage.durations))/2
		for _, duration := range stage.durations {
			b.work += duration
		}
		if span > 0 && stage.machines < len(s.Costs) {
			b.ends[0] = [2]*stageIdle{newStageIdle(forwards[:step+1], span), newStageIdle(backwards[:len(forwards)-step], span)}
			b.ends[1], e.bounds = b.ends[0], append(e.bounds, b)
		}
	}
	slices.SortStableFunc(e.bounds, func(a, b *stageBound) int { return cmp.Compare(b.work/b.machines, a.work/a.machines) })
	e.bounds = e.bounds[:min(mostStages, len(e.bounds))]
	return e, nil
}

// stageTimesOf returns the steps in their order, and in reverse with tails for heads.
func stageTimesOf(s *choice.Shop) (forwards, backwards []stageTimes) {
	for step := range s.First[1] {
		var heads, tails, durations []int64
		machines := map[int]bool{}
		for _, first := range s.First[:len(s.Costs)] {
			op := &s.Ops[first+step]
			heads, tails, durations = append(heads, op.Head), append(tails, op.Tail), append(durations, op.Shortest)
			for _, option := range op.Options {
				machines[option.Machine] = true
			}
		}
		count := len(machines) * s.Factories
		forwards, backwards = append(forwards, stageTimes{count, heads, durations}), append(backwards, stageTimes{count, tails, durations})
	}
	slices.Reverse(backwards)
	return forwards, backwards
}

// with returns the bound that follows from taking idle as the idle time of each span.
func (b *stageBound) with(idle func(*stageIdle) int64) int64 {
	least := min(idle(b.ends[0][0])+idle(b.ends[0][1]), idle(b.ends[1][0])+idle(b.ends[1][1]))
	return ceilDiv(b.work+least, b.machines)
}

// value is the bound so far, and reach the most that it can become.
func (b *stageBound) value() int64 { return b.with(func(s *stageIdle) int64 { return s.proved }) }
func (b *stageBound) reach() int64 { return b.with(func(s *stageIdle) int64 { return s.found }) }

func (e *stageEnds) Run(ctx context.Context, turn search.Turn) search.Outlook {
	// A search cannot pause, so it must be short beside the engine's share of the time.
	const mostNodes, nodeTime, quickNodes = 1 << 27, 400 * time.Nanosecond, 1 << 20
	for !turn.Over(ctx) {
		if e.next == len(e.bounds) {
			e.bounds = slices.DeleteFunc(e.bounds, func(b *stageBound) bool { return b.reach() <= e.board.Lower() })
			slices.SortStableFunc(e.bounds, func(a, b *stageBound) int { return cmp.Compare(b.value(), a.value()) })
			e.nodes, e.next = 2*e.nodes, 0
		}
		if len(e.bounds) == 0 || e.nodes > mostNodes || e.nodes > quickNodes && time.Duration(e.nodes)*nodeTime > turn.Left {
			return search.Done
		}
		e.next++
		e.raise(ctx, e.bounds[e.next-1], e.nodes/(e.next*e.next))
	}
	if e.nodes > quickNodes {
		return search.Stalled
	}
	return search.Working
}

func (e *stageEnds) raise(ctx context.Context, b *stageBound, nodes int) {
	ends := [2]*stageIdle{b.ends[0][0], b.ends[1][1]}
	search.Parallel(e.threads, func(thread int) {
		for side := thread; side < len(ends); side += e.threads {
			ends[side].raise(ctx, nodes)
		}
	})
	value := b.value()
	if value > e.board.Lower() {
		idle := []int64{b.ends[0][0].proved, b.ends[0][1].proved, b.ends[1][0].proved, b.ends[1][1].proved}
		bound := search.BySearch(stageEndsName, value).WithProof(proof.Plain(stageEndsName, func(w *proof.Writer) {
			w.Index(b.step)
			w.Index(b.job)
			w.Integers(idle...)
		}))
		bound.Reason = "The machines of a stage must be idle near the start and the end for a time that a search on their first and last jobs shows."
		e.board.Raise(bound)
	}
	if !b.split && value == b.reach() && value >= e.board.Lower() {
		e.bounds = append(e.bounds, b.splits()...)
	}
}

// splits returns a bound for each job that comes early in the best orders of both ends.
func (b *stageBound) splits() (splits []*stageBound) {
	b.split = true
	early := func(end *stageIdle) []int { return end.witness[:min(len(end.witness), int(3*b.machines))] }
	start, end := b.ends[0][0], b.ends[0][1]
	for _, job := range early(start) {
		if slices.Contains(early(end), job) {
			split := *b
			split.job, split.ends = job, [2][2]*stageIdle{{start.without(job), end}, {start, end.without(job)}}
			splits = append(splits, &split)
		}
	}
	return splits
}
