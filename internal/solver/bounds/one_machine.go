package bounds

import (
	"context"
	"math"
	"slices"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// visit is an operation seen from its machine. Its head is its job's release date plus the job's earlier work. Its
// tail is the job's later work, shifted by the due date: each function that makes visits says how.
type visit struct {
	job                  int
	head, duration, tail int64
}

// machineVisits lists the operations of each machine, job by job. With d(j) for the origin of job j's cost and D for
// the latest origin, a tail is the later work plus D - d(j). So no tail is negative, and an operation's end plus
// its tail, less D, is at most its job's lateness.
func machineVisits(inst *shop.Instance) [][]visit {
	visits, costs := make([][]visit, len(inst.Machines)), inst.Costs()
	latest := search.LatestOrigin(costs)
	for j, job := range inst.Jobs {
		head, tail := job.Release, search.Length(job)+latest-costs[j].Origin
		for _, op := range job.Operations {
			tail -= op.Duration
			visits[op.Machine] = append(visits[op.Machine], visit{j, head, op.Duration, tail})
			head += op.Duration
		}
	}
	return visits
}

// oneMachineBound holds because a machine starts no earlier than the least head of
// its operations, and then does them one at a time. The last of them is followed by
// at least the least tail; for a sum, each job by its own tail.
func oneMachineBound(_ context.Context, inst *shop.Instance) (int64, evidence) {
	costs, alone := inst.Costs(), make([]int64, len(inst.Jobs))
	latest, total := search.LatestOrigin(costs), search.LeastValue(inst)
	for j, job := range inst.Jobs {
		alone[j] = costs[j].At(search.EarliestEnd(job))
	}
	var best certificate.OneMachine
	bound := int64(math.MinInt64)
	for i, visits := range machineVisits(inst) {
		if len(visits) == 0 {
			continue
		}
		value, head, tail := machineMakespan(visits)
		value -= latest
		if inst.Objective.IsSum() {
			value, head, tail = total+smithExcess(visits, head, costs, alone, latest), 0, 0
		}
		if value > bound {
			bound, best = value, certificate.OneMachine{Machine: i + 1, Head: head, Tail: tail}
		}
	}
	return max(bound, 0), evidence{certificate: func() certificate.Certificate { return certificate.Certificate{OneMachine: &best} }}
}

// machineMakespan returns the least head plus the load plus the least tail, and also that head and that tail.
func machineMakespan(visits []visit) (bound, head, tail int64) {
	head, load, tail := int64(math.MaxInt64), int64(0), int64(math.MaxInt64)
	for _, v := range visits {
		head, load, tail = min(head, v.head), load+v.duration, min(tail, v.tail)
	}
	return head + load + tail, head, tail
}

// smithExcess returns a lower bound on how much more the jobs of one machine cost than if each ran alone. The machine
// is free from time on, and a job's visits, which are adjacent in the list, count as one operation. A job j with the
// weight w(j) that ends at C(j) costs at least w(j) (C(j) - d(j)), and Smith's order minimises the sum of these.
// The count of tardy jobs is not linear, and gets no excess.
func smithExcess(visits []visit, time int64, costs []shop.Cost, alone []int64, latest int64) (excess int64) {
	var loads []visit
	for k, v := range visits {
		if k > 0 && visits[k-1].job == v.job {
			v.duration += loads[len(loads)-1].duration
			loads = loads[:len(loads)-1]
		}
		if costs[v.job].Span == 1 {
			return 0
		}
		loads = append(loads, v)
	}
	slices.SortFunc(loads, func(a, b visit) int { return search.Smith(a.duration, costs[a.job], b.duration, costs[b.job]) })
	for _, v := range loads {
		time += v.duration
		excess += costs[v.job].Rate*(time+v.tail-latest) - alone[v.job]
	}
	return excess
}
