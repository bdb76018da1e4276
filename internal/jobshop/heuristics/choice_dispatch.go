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

// dispatchChoices simulates a flexible or an open shop whose jobs may wait anywhere, under several priorities. An open shop's
// dense schedules are often optimal, so it gets more runs, with noise.
func dispatchChoices(ctx context.Context, board *search.Board) {
	if board.Instance.Features()&(search.Waiting|shop.FeatureFactories) != 0 {
		return
	}
	const work, mostRuns = 20_000_000, 300
	d := &chooser{Shop: choice.New(board.Instance), random: rand.New(rand.NewPCG(1, 1))}
	rules := []func(a int) float64{
		func(a int) float64 { return -float64(d.jobWork[d.Ops[a].Job]) },
		func(a int) float64 {
			return float64(d.jobWork[d.Ops[a].Job]) / float64(max(d.Costs[d.Ops[a].Job].Rate, 1))
		},
		func(a int) float64 { return float64(d.Costs[d.Ops[a].Job].Origin - d.jobWork[d.Ops[a].Job]/2) },
	}
	for run := 0; d.Open && run < min(mostRuns, work/len(d.Ops)/len(d.Ops)); run++ {
		rules = append(rules, func(a int) float64 {
			return -float64(d.jobWork[d.Ops[a].Job]+d.machineWork[d.Ops[a].Options[0].Machine]) * (1 + d.random.Float64()/10)
		})
	}
	for _, priority := range rules {
		if plan := d.run(ctx, priority); plan != nil && plan.Value < board.Upper() {
			board.Offer(d.Schedule(plan), "dispatch")
		}
	}
}

// chooser makes non-delay schedules: of the operations that can start first, each on the machine that would end it first,
// it takes the one with the lowest priority.
type chooser struct {
	*choice.Shop
	random *rand.Rand
	// The work that is left, and when each job and machine is free. last has each machine's last job.
	jobWork, machineWork, jobFree, machineFree []int64
	last                                       []int
}

// run returns nil if ctx ends. The plan has only machines, starts and a value.
func (d *chooser) run(ctx context.Context, priority func(a int) float64) *choice.Plan {
	plan, ready := &choice.Plan{Machine: make([]int, len(d.Ops)), Start: make([]int64, len(d.Ops))}, d.begin()
	for len(ready) > 0 {
		if ctx.Err() != nil {
			return nil
		}
		next, soonest, lowest := 0, int64(math.MaxInt64), 0.0
		for k, a := range ready {
			plan.Machine[a], plan.Start[a] = d.place(a)
			if plan.Start[a] > soonest {
				continue
			}
			if own := priority(a); plan.Start[a] < soonest || own < lowest {
				next, soonest, lowest = k, plan.Start[a], own
			}
		}
		a := ready[next]
		op, i := &d.Ops[a], plan.Machine[a]
		end := soonest + d.Duration(a, i)
		d.jobFree[op.Job], d.machineFree[i], d.last[i] = end, end, op.Job
		d.jobWork[op.Job], d.machineWork[op.Options[0].Machine] = d.jobWork[op.Job]-op.Shortest, d.machineWork[op.Options[0].Machine]-op.Shortest
		ready[next]++
		if op.Last {
			ready[next], ready = ready[len(ready)-1], ready[:len(ready)-1]
		}
	}
	plan.Value = d.Instance.ValueOf(func(j int) int64 { return d.jobFree[j] })
	return plan
}

// begin returns the operations that are ready at first.
func (d *chooser) begin() (ready []int) {
	jobs, machines := len(d.Costs), len(d.OnMachine)
	d.jobWork, d.jobFree = make([]int64, jobs), make([]int64, jobs)
	d.machineWork, d.machineFree, d.last = make([]int64, machines), make([]int64, machines), slices.Repeat([]int{-1}, machines)
	for a, op := range d.Ops {
		d.jobWork[op.Job] += op.Shortest
		d.machineWork[op.Options[0].Machine] += op.Shortest
		if d.Open || a == d.First[op.Job] {
			ready, d.jobFree[op.Job] = append(ready, a), op.Head
		}
	}
	return ready
}

func (d *chooser) place(a int) (machine int, start int64) {
	job, end := d.Ops[a].Job, int64(math.MaxInt64)
	for _, option := range d.Ops[a].Options {
		i := option.Machine
		if from := max(d.jobFree[job], d.machineFree[i]+d.Instance.Machines[i].Setups.Time(d.last[i], job)); from+option.Duration < end {
			machine, start, end = i, from, from+option.Duration
		}
	}
	return machine, start
}
