package models

import (
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// position is the flow shop model of Wilson (1989), which assigns jobs to positions. Job
// j takes p[j][k] at step k, of K = levels × m steps.
//
//	at[j][r]     binary: job j has position r
//	start[r][k]  when the job at position r starts step k
//	done[r][k]   when it ends that step
//
//	minimise done[n][K], or for flow time the sum over r of done[r][K]
//
// It has no weights or setups, which would be products of two columns.
type position struct {
	m           *milp.Model
	inst        *shop.Instance
	p           [][]int64
	at          [][]milp.Var
	start, done [][]milp.Var
	// late[r] is the cost of position r, or late is nil if all costs begin at time 0. For a maximum, all r share one column.
	late []milp.Var
}

func positionLegend() []string {
	return []string{"at_j_r = 1 if job j has position r.", "start_r_k, done_r_k: the times of step k of the job at position r."}
}

func positionSize(inst *shop.Instance) float64 {
	n, steps := float64(len(inst.Jobs)), float64(len(inst.Jobs[0].Operations))
	return n*n*(steps+3) + 8*n*steps
}

func buildPosition(m *milp.Model, inst *shop.Instance, deadlines []int64) mapping {
	f := &position{m: m, inst: inst, p: flowshop.Durations(inst)}
	f.addAssignment()
	f.addTimes(slices.Max(deadlines))
	f.addDurations()
	f.addPrecedences()
	f.addBuffers()
	f.addNoWait(deadlines)
	f.addReleases()
	f.addObjective(slices.Max(deadlines))
	return f
}

func positionScope() search.Scope {
	return search.Scope{Description: "flow shops", Models: search.FlowShops &^ (shop.FeatureSetups | shop.FeatureWeights | shop.FeatureTardyJobs)}
}

// addReleases states
//
//	start[r][1] >= sum over j of release[j] at[j][r]
func (f *position) addReleases() {
	for r := 0; r < len(f.p) && f.inst.Features()&shop.FeatureReleases != 0; r++ {
		f.m.AtLeast(milp.N("release", r), 0, append(f.sumAt(r, func(j int) int64 { return -f.inst.Jobs[j].Release }), plus(f.start[r][0]))...)
	}
}

// addObjective minimises the ends, unless the costs begin at due dates or release dates. Then it is the sum or the largest of
//
//	late[r] >= done[r][K] - sum over j of origin[j] at[j][r],   late[r] >= 0
func (f *position) addObjective(horizon int64) {
	costs, isSum, most := f.inst.Costs(), f.inst.Objective.IsSum(), int64(0)
	for _, cost := range costs {
		most = max(most, horizon-cost.Origin)
	}
	shifted := slices.ContainsFunc(costs, func(cost shop.Cost) bool { return cost.Origin != 0 })
	for r, done := range f.done {
		counted := done[len(done)-1]
		if shifted {
			if isSum || r == 0 {
				counted = f.m.Span(milp.N("late", r), 0, most)
			} else {
				counted = f.late[0]
			}
			f.late = append(f.late, counted)
			f.m.AtLeast(milp.N("due", r), 0, append(f.sumAt(r, func(j int) int64 { return costs[j].Origin }), plus(counted), minus(done[len(done)-1]))...)
		}
		if isSum || r == len(f.done)-1 {
			f.m.Minimise(1, counted)
		}
	}
}

// addAssignment states
//
//	sum over r of at[j][r] = 1,   sum over j of at[j][r] = 1
func (f *position) addAssignment() {
	f.at = make([][]milp.Var, len(f.p))
	for j := range f.p {
		var terms []milp.Term
		for r := range f.p {
			f.at[j] = append(f.at[j], f.m.Binary(milp.N("at", j, r)))
			terms = append(terms, plus(f.at[j][r]))
		}
		f.m.Equal(milp.N("job", j), 1, terms...)
	}
	for r := range f.p {
		f.m.Equal(milp.N("position", r), 1, f.sumAt(r, func(int) int64 { return 1 })...)
	}
}

// sumAt returns the sum over j of coef(j) at[j][r].
func (f *position) sumAt(r int, coef func(j int) int64) []milp.Term {
	terms := make([]milp.Term, len(f.p), len(f.p)+2)
	for j := range terms {
		terms[j] = milp.Term{Coef: coef(j), Var: f.at[j][r]}
	}
	return terms
}

// addTimes bounds position r at step k by the least head and the r shortest durations
// before it, and by the shortest durations and the least tail after it.
func (f *position) addTimes(horizon int64) {
	n, steps := len(f.p), len(f.p[0])
	f.start, f.done = make([][]milp.Var, n), make([][]milp.Var, n)
	heads, tails := make([]int64, n), make([]int64, n)
	for j, row := range f.p {
		tails[j] = sum(row)
	}
	for k := range steps {
		head, shortest := slices.Min(heads), make([]int64, n+1)
		for j, row := range f.p {
			shortest[j+1], heads[j], tails[j] = row[k], heads[j]+row[k], tails[j]-row[k]
		}
		slices.Sort(shortest)
		for r := range n {
			shortest[r+1] += shortest[r]
		}
		latest := horizon - slices.Min(tails)
		for r := range n {
			f.start[r] = append(f.start[r], f.m.Time(milp.N("start", r, k), head+shortest[r], latest-shortest[n-r]))
			f.done[r] = append(f.done[r], f.m.Time(milp.N("done", r, k), head+shortest[r+1], latest-shortest[n-r-1]))
		}
	}
}

func sum(values []int64) (total int64) {
	for _, value := range values {
		total += value
	}
	return total
}

// addDurations states
//
//	done[r][k] = start[r][k] + sum over j of p[j][k] at[j][r]
func (f *position) addDurations() {
	for r := range f.p {
		for k := range f.p[0] {
			terms := f.sumAt(r, func(j int) int64 { return f.p[j][k] })
			f.m.Equal(milp.N("duration", r, k), 0, append(terms, plus(f.start[r][k]), minus(f.done[r][k]))...)
		}
	}
}

// addPrecedences states the route, the permutation, and the order of the levels. The second is an equation on a no-idle machine.
//
//	start[r][k] >= done[r][k-1],   start[r][k] >= done[r-1][k],   start[1][k] >= done[n][k-m]
func (f *position) addPrecedences() {
	n, machines := len(f.p), len(f.inst.Machines)
	for r := range n {
		for k, start := range f.start[r] {
			if k > 0 {
				f.m.AtLeast(milp.N("route", r, k), 0, plus(start), minus(f.done[r][k-1]))
			}
			switch {
			case r > 0 && f.inst.Machines[k%machines].NoIdle:
				f.m.Equal(milp.N("noidle", r, k), 0, plus(start), minus(f.done[r-1][k]))
			case r > 0:
				f.m.AtLeast(milp.N("machine", r, k), 0, plus(start), minus(f.done[r-1][k]))
			case k >= machines:
				f.m.AtLeast(milp.N("level", k), 0, plus(start), minus(f.done[n-1][k-machines]))
			}
		}
	}
}

// addBuffers states, for b places after machine k,
//
//	start[r][k] >= start[r-b-1][k+1]
func (f *position) addBuffers() {
	for k := range f.inst.Machines {
		places, binds := kernel.Places(f.inst, k)
		for r := places + 1; binds && r < len(f.p); r++ {
			f.m.AtLeast(milp.N("buffer", r, k), 0, plus(f.start[r][k]), minus(f.start[r-places-1][k+1]))
		}
	}
}

// addNoWait limits a job's stay in the shop: stay[j] is its length if it is no-wait, and
// else its deadline.
//
//	done[r][K] - start[r][1] <= sum over j of stay[j] at[j][r]
func (f *position) addNoWait(deadlines []int64) {
	stay, needed := slices.Clone(deadlines), false
	for j, job := range f.inst.Jobs {
		if job.NoWait {
			stay[j], needed = sum(f.p[j]), true
		}
	}
	for r := 0; needed && r < len(f.p); r++ {
		terms := f.sumAt(r, func(j int) int64 { return stay[j] })
		f.m.AtLeast(milp.N("nowait", r), 0, append(terms, plus(f.start[r][0]), minus(f.done[r][len(f.p[0])-1]))...)
	}
}

func (f *position) point(schedule *shop.Schedule, values []int64) {
	costs := f.inst.Costs()
	for r, j := range schedule.Sequence {
		values[f.at[j][r]] = 1
		spans := schedule.Times[j]
		if f.late != nil {
			values[f.late[r]] = max(values[f.late[r]], costs[j].At(spans[len(spans)-1].End))
		}
		for k, span := range spans {
			values[f.start[r][k]], values[f.done[r][k]] = span.Start, span.End
		}
	}
}

func (f *position) schedule(values []float64) *shop.Schedule {
	order := make([]int, len(f.p))
	for r := range order {
		order[r] = slices.IndexFunc(f.at, func(at []milp.Var) bool { return chosen(values, at[r]) })
	}
	return earliest(f.inst, order)
}

func (f *position) free(schedule *shop.Schedule, w window, visit func(milp.Var)) {
	for _, j := range schedule.Sequence[w.first:w.end] {
		for _, binary := range f.at[j][w.first:w.end] {
			visit(binary)
		}
	}
}
