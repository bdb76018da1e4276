package verify_test

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/shop"
	"github.com/shopgap/shopgap/verify"
)

// choose returns the option of a step that ends first.
func (p program) choose(job, step int, ready int64, free []int64) shop.Operation {
	options := p.Jobs[job].Options(step)
	end := func(op shop.Operation) int64 { return max(ready, free[op.Machine]) + op.Duration }
	op := slices.MinFunc(options, func(a, b shop.Operation) int { return cmp.Compare(end(a), end(b)) })
	switch p.bug {
	case "takes the first machine's duration":
		op.Duration = options[0].Duration
	case "takes any free machine":
		op.Machine = slices.Index(free, slices.Min(free))
	}
	return op
}

// jobByJob is a student's list schedule of a flexible or an open shop.
func jobByJob(bug string) verify.Heuristic {
	return func(_ context.Context, inst *shop.Instance) (verify.Answer, error) {
		p, free := program{inst, bug}, make([]int64, len(inst.Machines))
		schedule := &shop.Schedule{Times: make([][]shop.Span, len(inst.Jobs)), Machines: make([][]int, len(inst.Jobs))}
		var makespan int64
		for j, job := range inst.Jobs {
			steps := len(job.Operations)
			schedule.Times[j], schedule.Machines[j] = make([]shop.Span, steps), make([]int, steps)
			var ready int64
			for turn := range steps {
				k := turn
				if inst.Shop == shop.OpenShop || bug == "takes the steps in any order" {
					k = (turn + j) % steps
				}
				if bug == "forgets that the job is busy" {
					ready = 0
				}
				op := p.choose(j, k, ready, free)
				start := max(ready, free[op.Machine])
				ready = start + op.Duration
				schedule.Times[j][k], schedule.Machines[j][k] = shop.Span{Start: start, End: ready, Leave: ready}, op.Machine
				if bug == "books the first machine" {
					op.Machine = job.Operations[k].Machine
				}
				free[op.Machine] = ready
			}
			if bug == "ends a job with its last listed step" {
				ready = schedule.Times[j][steps-1].End
			}
			makespan = max(makespan, ready)
		}
		switch bug {
		case "claims the last machine's end":
			makespan = free[len(free)-1]
		case "leaves out the machines":
			schedule.Machines = nil
		}
		return verify.Answer{Schedule: schedule, Objective: &makespan}, nil
	}
}

// dealer gives each job of a distributed shop to the next factory in turn.
func dealer(bug string) verify.Heuristic {
	return func(_ context.Context, inst *shop.Instance) (verify.Answer, error) {
		p, orders := program{inst, bug}, make([][]int, inst.Factories)
		if bug == "has a factory too many" {
			orders = append(orders, nil)
		}
		for j := range inst.Jobs {
			orders[j%len(orders)] = append(orders[j%len(orders)], j)
		}
		var makespan int64
		for f, order := range orders {
			if f == 0 || bug != "claims the first factory's end" {
				makespan = max(makespan, p.value(order))
			}
		}
		switch bug {
		case "copies a job that it moves":
			orders[1] = append(orders[1], orders[0][0])
		case "loses a job that it moves":
			orders[0] = orders[0][1:]
		case "gives one order":
			return verify.Answer{Order: slices.Concat(orders...), Objective: &makespan}, nil
		}
		return verify.Answer{FactoryOrders: orders, Objective: &makespan}, nil
	}
}

func TestTheZooOfChoices(t *testing.T) {
	const wrong, infeasible = verify.WrongObjective, verify.Infeasible
	flexible, hybrid := verify.Options{Shop: shop.JobShop, Alternatives: 3}, verify.Options{Stages: []int{2}}
	open, distributed := verify.Options{Shop: shop.OpenShop}, verify.Options{Rules: rules(variant.Changes{Factories: 2})}
	blocking := verify.Options{Rules: rules(variant.Changes{Factories: 2, Buffer: "0"})}
	for turn, c := range []struct {
		name    string
		options verify.Options
		program func(bug string) verify.Heuristic
		bug     string
		kind    verify.Kind
		// says is part of the message or the cause.
		says string
	}{
		{"flexible", flexible, jobByJob, "", "", ""},
		{"flexible", flexible, jobByJob, "takes the first machine's duration", infeasible, "but takes"},
		{"flexible", flexible, jobByJob, "takes any free machine", infeasible, "cannot run on"},
		{"flexible", flexible, jobByJob, "takes the steps in any order", infeasible, "route"},
		{"flexible", flexible, jobByJob, "leaves out the machines", infeasible, "chooses machines for 0 jobs"},
		{"flexible", flexible, jobByJob, "claims the last machine's end", wrong, "claimed"},
		{"hybrid", hybrid, jobByJob, "", "", ""},
		{"hybrid", hybrid, jobByJob, "takes any free machine", infeasible, "cannot run on"},
		{"hybrid", hybrid, jobByJob, "books the first machine", infeasible, "holds the machine"},
		{"hybrid", hybrid, jobByJob, "claims the last machine's end", wrong, "claimed"},
		{"open", open, jobByJob, "", "", ""},
		{"open", open, jobByJob, "forgets that the job is busy", infeasible, "route"},
		{"open", open, jobByJob, "ends a job with its last listed step", wrong, "claimed"},
		{"distributed", distributed, dealer, "", "", ""},
		{"distributed", distributed, dealer, "copies a job that it moves", infeasible, "repeats job"},
		{"distributed", distributed, dealer, "loses a job that it moves", infeasible, "omits job"},
		{"distributed", distributed, dealer, "has a factory too many", infeasible, "3 factories"},
		{"distributed", distributed, dealer, "gives one order", verify.Unreadable, "leaves the choices open"},
		{"distributed", distributed, dealer, "claims the first factory's end", wrong, "claimed"},
		{"blocking", blocking, dealer, "", "", ""},
		{"blocking", blocking, dealer, "ignores buffers", wrong, "unlimited buffers"},
	} {
		t.Run(c.name+" "+c.bug, func(t *testing.T) {
			o := c.options
			o.Seed, o.Count, o.TimeLimit, o.ProofTime, o.ShrinkTime = uint64(turn), 40, time.Minute, time.Nanosecond, time.Minute
			if c.bug == "" {
				o.Count, o.ProofTime, o.ShrinkTime = 12, time.Minute, -1
				report := run(t, c.program(""), o)
				if len(report.Faults) > 0 || slices.ContainsFunc(report.Trials, func(t verify.Trial) bool { return !t.Measured() }) || report.Summary().WorstGap == 0 {
					t.Errorf("a right but weak program has the faults %+v, and the summary %+v", report.Faults, report.Summary())
				}
				return
			}
			fault := onlyFault(t, run(t, c.program(c.bug), o), c.kind)
			inst, said := fault.Smallest.Instance, fault.Smallest.Message+"; "+fault.Cause
			if !strings.Contains(said, c.says) || !inst.HasChoice() || len(inst.Jobs) > 5 || fault.Erratic {
				t.Errorf("got %q on %+v", said, inst)
			}
		})
	}
}
