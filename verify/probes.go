package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// The families of probes.
const (
	queueFamily = "queue"
	largeFamily = "large"
)

// probe runs the probes. A right heuristic may be too slow for more jobs or longer times than the
// trials have, so there a timeout is no fault, and only leaves its message.
func (v *verifier) probe(ctx context.Context, trials []Trial) []Trial {
	probes := v.tryAll(ctx, "probe", v.probes(trials), func(context.Context, *Trial) {})
	for k, t := range probes {
		if t.Fault == Timeout && (t.Family == largeFamily || len(t.Instance.Jobs) > v.Jobs.High) {
			probes[k].Fault = ""
		}
	}
	return probes
}

// probes returns instances that are built to bring out the faults that random ones seldom show.
// They need no optimum, so they may be larger than the trials.
func (o Options) probes(trials []Trial) []Trial {
	const fewestQueues, mostQueues, fewestLarge = 24, 1000, 4
	d := o.dice(2)
	var probes []Trial
	add := func(family string, inst *shop.Instance) {
		if inst != nil && o.apply(inst) == nil {
			probes = append(probes, Trial{Instance: inst, Family: family})
		}
	}
	for turn := range min(max(fewestQueues, o.Count/5), mostQueues) {
		add(queueFamily, o.queue(d, turn))
	}
	slices.SortStableFunc(probes, bySize)
	if o.ProbeTime > o.Times.High {
		d.low, d.high = max(d.low, int64(o.ProbeTime/2)), int64(o.ProbeTime)
		for range max(fewestLarge, o.Count/50) {
			add(largeFamily, withDurations(trials[d.IntN(len(trials))].Instance, func(int64) int64 { return d.roll() }))
		}
	}
	for k, t := range probes {
		t.Instance.Name = fmt.Sprintf("%s-%03d", t.Family, k+1)
	}
	return probes
}

// queue returns an instance in which one limited buffer fills in every good order, so that one place
// more or less changes the objective. It is nil if there is no such buffer within ProbeJobs.
//
// All jobs pass the buffer from machine A to machine B. Most are quick on A and slow on B, and so
// queue up. One job is as long on A as all of them on B, and quick on B. It is best started last, and as
// early as the queue lets it onto A. With b places that takes b + 3 jobs: one on B, b in the buffer,
// one that blocks A, and the long one. Every third instance is the mirror image, with the long job first.
func (o Options) queue(d dice, turn int) *shop.Instance {
	inst, a := o.overflowing(d, turn)
	if inst == nil || inst.HasChoice() {
		return nil
	}
	jobs := int64(len(inst.Jobs))
	// The queue grows only if all jobs can pass A while B works on one.
	slow := max(d.low, min(max(d.high/jobs, 4*d.low*jobs), int64(o.ProbeTime)/jobs))
	quick := min(max(d.low, slow/jobs/2), slow)
	long := min(max(slow*jobs, d.high), int64(o.ProbeTime))
	b := a + 1
	if o.Shop == shop.JobShop {
		b = (a + 1 + d.IntN(len(inst.Machines)-1)) % len(inst.Machines)
		for _, job := range inst.Jobs {
			rest := slices.DeleteFunc(slices.Clone(job.Operations), func(op shop.Operation) bool { return op.Machine == a || op.Machine == b })
			copy(job.Operations, slices.Insert(rest, d.IntN(len(rest)+1), shop.Operation{Machine: a}, shop.Operation{Machine: b}))
		}
	}
	// Programs that take the jobs as they come should meet the queue too.
	longJob := []int{len(inst.Jobs) - 1, d.IntN(len(inst.Jobs)), 0}[turn%3]
	if turn%3 == 2 {
		a, b = b, a
	}
	for j, job := range inst.Jobs {
		for k, op := range job.Operations {
			switch {
			case j == longJob && op.Machine == a:
				job.Operations[k].Duration = long
			case j != longJob && op.Machine == b:
				job.Operations[k].Duration = d.between(max(d.low, slow-slow/4), slow)
			default:
				job.Operations[k].Duration = d.between(d.low, quick)
			}
		}
	}
	return inst
}

// overflowing returns a machine with a limited buffer, in an instance with enough jobs to overflow
// it and up to two more. The places may depend on the jobs, so it tries each number of them.
func (o Options) overflowing(d dice, turn int) (inst *shop.Instance, machine int) {
	machines, choice := o.Machines.Low+d.IntN(o.Machines.High-o.Machines.Low+1), d.IntN(1<<20)
	spare := turn / 3 % 3
	for jobs := o.Jobs.Low; jobs <= o.ProbeJobs && machines > 1 && o.Levels == 1; jobs++ {
		next := o.instance(d, size{jobs, machines}, family{draws: uniform})
		if o.apply(next) != nil {
			continue
		}
		var limited []int
		for i, m := range next.Machines {
			if m.Buffer.Limited && (i < machines-1 || o.Shop == shop.JobShop) {
				limited = append(limited, i)
			}
		}
		waiting := len(slices.DeleteFunc(slices.Clone(next.Jobs), func(job shop.Job) bool { return job.NoWait }))
		if len(limited) == 0 || waiting == 0 && jobs >= o.Jobs.High {
			break
		}
		i := limited[choice%len(limited)]
		if beyond := waiting - next.Machines[i].Buffer.Places - 3; beyond >= 0 {
			inst, machine = next, i
			if beyond >= spare {
				break
			}
		}
	}
	return inst, machine
}
