package certificate

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// checkLevels schedules the fixed jobs exactly, level by level, around one block for the free jobs. On
// each step the block holds the machine for their load, and needs nothing from the step before.
// That only drops constraints, so no fixed job ends later than in a real order. For flow time, the
// free jobs also come after the prefix on the last step, at best the shortest first.
func checkLevels(r *reader, inst *shop.Instance, claim int64) {
	l := newFlowLine(r, inst)
	// By depth: the prefix, the block as job -1, and the suffix; and the free jobs' load on each step.
	orders, loads := append([][]int{{-1}}, make([][]int, l.jobs)...), r.table(l.jobs+1, l.steps)
	_, loads[0], _ = l.margins()
	enter := func(depth, job, side int) {
		orders[depth+1] = slices.Insert(append(orders[depth+1][:0], orders[depth]...), slices.Index(orders[depth], -1)+side, job)
		for s, duration := range l.p[job] {
			loads[depth+1][s] = loads[depth][s] - duration
		}
	}
	// bound judges the node at depth, whose free jobs are all but one of those given.
	idle, ends, last := make([]int64, len(l.Machines)), make([]int64, l.jobs+1), make([]int64, l.jobs)
	bound := func(depth int, free []int) (flowTime int64) {
		clear(idle)
		clear(ends)
		for step := 0; step < l.steps; step += len(idle) {
			for k, job := range orders[depth] {
				if job >= 0 {
					ends[k] = pass(ends[k], idle, l.p[job][step:], idle)
					continue
				}
				ends[k] = idle[len(idle)-1] // when the block starts there
				for i := range idle {
					idle[i] += loads[depth][step+i]
				}
			}
		}
		if l.Objective == shop.Makespan {
			return idle[len(idle)-1]
		}
		for k, job := range free {
			last[k] = l.p[job][l.steps-1]
		}
		slices.Sort(last[:len(free)])
		block := slices.Index(orders[depth], -1)
		time := ends[block]
		ends[block] = 0
		for _, duration := range last[:len(free)-1] {
			time += duration
			ends[block] += time
		}
		return total(ends)
	}
	(&orderTree{reader: r, sides: 2, enter: enter, refutes: func(depth, side int, free, omitted []int) bool {
		return !slices.ContainsFunc(omitted, func(job int) bool {
			enter(depth, job, side)
			return bound(depth+1, free) < claim
		})
	}}).check(l.jobs)
}
