package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const nehStagesName, igStagesName = "neh-stages", "ig-stages"

func stagesScope() search.Scope {
	return search.Scope{
		Description: "hybrid flow shops with unlimited buffers, in which no machine serves two stages",
		Models:      shop.FeatureJobShop | shop.FeatureOptions | search.Costs | shop.FeatureSetups, Requires: hasStages,
	}
}

func hasStages(inst *shop.Instance) bool {
	stageOf := map[int]int{}
	for _, job := range inst.Jobs {
		for k := range job.Operations {
			for _, option := range job.Options(k) {
				if stage, known := stageOf[option.Machine]; known && stage != k || len(job.Operations) != len(inst.Jobs[0].Operations) {
					return false
				}
				stageOf[option.Machine] = k
			}
		}
	}
	return inst.HasChoice()
}

// stages schedules the jobs of a hybrid flow shop from the order in which they enter it. Each later stage takes them as they
// arrive, and each goes to the machine that ends it first.
type stages struct {
	*choice.Shop
	// backwards runs the stages in reverse, which gives the mirror image of a schedule. It is only for a makespan without dates or setups.
	backwards, setups bool
	queue             []arrival
	// free and last are by machine, and plan has the machines and starts of the last order.
	free []int64
	last []int
	plan choice.Plan
}

type arrival struct {
	time int64
	job  int
}

func newStages(s *choice.Shop) *stages {
	return &stages{
		Shop: s, setups: s.Instance.Features()&shop.FeatureSetups != 0, free: make([]int64, len(s.OnMachine)), last: make([]int, len(s.OnMachine)),
		plan: choice.Plan{Machine: make([]int, len(s.Ops)), Start: make([]int64, len(s.Ops))},
	}
}

// value returns the objective of an order, which may omit jobs.
func (d *stages) value(order []int) (value int64) {
	d.queue = d.queue[:0]
	for _, j := range order {
		d.queue = append(d.queue, arrival{d.Instance.Jobs[j].Release, j})
	}
	for i := range d.free {
		d.free[i], d.last[i] = 0, -1
	}
	for stage := range d.First[1] {
		if d.backwards {
			stage = d.First[1] - 1 - stage
		}
		for k, next := range d.queue {
			next.time = d.place(d.First[next.job]+stage, next)
			for ; k > 0 && d.queue[k-1].time > next.time; k-- {
				d.queue[k] = d.queue[k-1]
			}
			d.queue[k] = next
		}
	}
	sum := d.Instance.Objective.IsSum()
	for _, done := range d.queue {
		if cost := d.Costs[done.job].At(done.time); sum {
			value += cost
		} else {
			value = max(value, cost)
		}
	}
	return value
}

// place puts an operation on the machine that ends it first, and returns that end. Ties go to the machine that is
// left idle least.
func (d *stages) place(a int, next arrival) int64 {
	var chosen shop.Operation
	end, latest := int64(math.MaxInt64), int64(0)
	for _, option := range d.Ops[a].Options {
		ready := d.free[option.Machine]
		if d.setups {
			ready += d.Instance.Machines[option.Machine].Setups.Time(d.last[option.Machine], next.job)
		}
		if own := max(ready, next.time) + option.Duration; own < end || own == end && ready > latest {
			chosen, end, latest = option, own, ready
		}
	}
	d.free[chosen.Machine], d.last[chosen.Machine] = end, next.job
	d.plan.Machine[a], d.plan.Start[a] = chosen.Machine, end-chosen.Duration
	return end
}

func (d *stages) offer(board *search.Board, order []int, name string) {
	value := d.value(order)
	for a := 0; d.backwards && a < len(d.Ops); a++ {
		d.plan.Start[a] = value - d.plan.Start[a] - d.Duration(a, d.plan.Machine[a])
	}
	board.Offer(d.Schedule(&d.plan), name)
}

// insert puts a job at its best place in an order, or at its end once ctx has ended.
func (d *stages) insert(ctx context.Context, order []int, job int) (longer []int, value int64) {
	order = append(order, job)
	best, value := len(order)-1, d.value(order)
	at := best
	for ; at > 0 && ctx.Err() == nil; at-- {
		order[at-1], order[at] = job, order[at-1]
		if own := d.value(order); own < value {
			best, value = at-1, own
		}
	}
	return slices.Insert(slices.Delete(order, at, at+1), best, job), value
}

func newNEHStages(board *search.Board, _ search.Settings) (search.Engine, error) {
	return search.Once(func(ctx context.Context) {
		d, jobs := newStages(choice.New(board.Instance)), search.ByUrgency(board.Instance)
		var order []int
		for len(order) < len(jobs) && ctx.Err() == nil {
			order, _ = d.insert(ctx, order, jobs[len(order)])
		}
		d.offer(board, append(order, jobs[len(order):]...), nehStagesName)
	}), nil
}

// igStages is simulated annealing at a constant temperature, on the order in which jobs enter the shop. A move swaps
// two random jobs, or shifts one to a random place. Despite the method's name there is no greedy reinsertion: each
// evaluation builds a whole schedule, and random moves make better use of evaluations than trying every place.
type igStages struct {
	board       *search.Board
	random      *rand.Rand
	temperature float64
	// runs has the walk with the stages in order, and for a plain makespan a second with the stages reversed.
	runs []stagesRun
	best int64
}

type stagesRun struct {
	*stages
	order, trial []int
	current      int64
}

func newIGStages(board *search.Board, settings search.Settings) (search.Engine, error) {
	s, temperature := choice.New(board.Instance), 0.025*search.Grain(board.Instance)
	return search.NewWalks(board, settings, settings.Threads, func(_ context.Context, random *rand.Rand) search.Walk {
		w := &igStages{board: board, random: random, temperature: temperature, runs: []stagesRun{{stages: newStages(s)}}, best: math.MaxInt64}
		if s.Instance.Features()&^shop.FeatureOptions == shop.FeatureJobShop|shop.FeatureMakespan {
			w.runs = append(w.runs, stagesRun{stages: newStages(s)})
			w.runs[1].backwards = true
		}
		return w
	}), nil
}

// Adopt takes only the first incumbent, since a schedule of another method is seldom that of an order.
func (w *igStages) Adopt(_ context.Context, incumbent *shop.Schedule, _ int64) int64 {
	for k := 0; k < len(w.runs) && w.runs[k].order == nil; k++ {
		run := &w.runs[k]
		run.order = incumbent.JobOrder()
		if run.backwards {
			slices.Reverse(run.order)
		}
		run.current = run.value(run.order)
	}
	return w.best
}

func (w *igStages) Iterate(context.Context) int64 {
	// The direction that is ahead gets most of the iterations.
	run := &w.runs[w.random.IntN(len(w.runs))]
	if other := &w.runs[w.random.IntN(len(w.runs))]; other.current < run.current {
		run = other
	}
	for range 1 + 4000/len(run.Ops) {
		run.trial = append(run.trial[:0], run.order...)
		trial := run.trial
		from, to := w.random.IntN(len(trial)), w.random.IntN(len(trial))
		if job := trial[from]; w.random.IntN(2) == 0 {
			trial[from], trial[to] = trial[to], job
		} else {
			trial = slices.Insert(slices.Delete(trial, from, from+1), to, job)
		}
		value := run.value(trial)
		run.trial = trial
		if float64(value-run.current) <= w.temperature*w.random.ExpFloat64() {
			run.order, run.trial, run.current = trial, run.order, value
		}
		w.best = min(w.best, value)
		if value < w.board.Upper() {
			run.offer(w.board, trial, igStagesName)
		}
	}
	return w.best
}
