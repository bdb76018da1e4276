package shoptest

import (
	"maps"
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/shop"
)

// Optimum returns the optimum by enumeration: of job orders in a flow shop, and of
// machine orders in a job shop.
func Optimum(t rapid.TB, inst *shop.Instance) int64 {
	if inst.HasChoice() {
		return optimumWithChoice(t, inst)
	}
	if inst.Shop == shop.FlowShop {
		return BestOrder(t, inst)
	}
	e := enumeration{inst: inst, orders: machineVisits(inst), best: BestOrder(t, inst)}
	for _, job := range inst.Jobs {
		e.starts = append(e.starts, make([]int64, len(job.Operations)))
	}
	e.permute(0, 0)
	return e.best
}

// TinyShop draws a flow shop or a job shop for which Optimum is quick.
func TinyShop(t *rapid.T) *shop.Instance {
	if rapid.Bool().Draw(t, "job shop") {
		return TinyJobShop(t)
	}
	return FlowShop(t, Size{Jobs: 5, Machines: 4})
}

// TinyJobShop draws a job shop for which Optimum is quick: it has few machine orders,
// and its durations are small multiples of one number.
func TinyJobShop(t *rapid.T) *shop.Instance {
	const mostOrders = 20_000
	inst := JobShop(t, Size{Jobs: 5, Machines: 4})
	scale := rapid.SampledFrom([]int64{1, 1, 1, 7000, 1e12}).Draw(t, "scale")
	for _, job := range inst.Jobs {
		for k := range job.Operations {
			job.Operations[k].Duration = job.Operations[k].Duration % 10 * scale
		}
	}
	for countOrders(inst) > mostOrders {
		longest := 0
		for j, job := range inst.Jobs {
			if len(job.Operations) > len(inst.Jobs[longest].Operations) {
				longest = j
			}
		}
		inst.Jobs[longest].Operations = inst.Jobs[longest].Operations[1:]
	}
	return inst
}

type visit struct{ job, step int }

func machineVisits(inst *shop.Instance) [][]visit {
	visits := make([][]visit, len(inst.Machines))
	for j, job := range inst.Jobs {
		for k, op := range job.Operations {
			visits[op.Machine] = append(visits[op.Machine], visit{j, k})
		}
	}
	return visits
}

func countOrders(inst *shop.Instance) float64 {
	count := 1.0
	for _, visits := range machineVisits(inst) {
		count *= math.Gamma(float64(len(visits) + 1))
	}
	return count
}

type enumeration struct {
	inst   *shop.Instance
	orders [][]visit
	starts [][]int64
	best   int64
}

func (e *enumeration) permute(machine, from int) {
	switch {
	case machine == len(e.orders):
		e.evaluate()
	case from == len(e.orders[machine]):
		e.permute(machine+1, 0)
	default:
		order := e.orders[machine]
		for k := from; k < len(order); k++ {
			order[from], order[k] = order[k], order[from]
			if v := order[from]; !slices.ContainsFunc(order[from:], func(w visit) bool { return w.job == v.job && w.step < v.step }) {
				e.permute(machine, from+1)
			}
			order[from], order[k] = order[k], order[from]
		}
	}
}

// evaluate raises start times until they keep the orders, or are no better than the best.
func (e *enumeration) evaluate() {
	for j, starts := range e.starts {
		clear(starts)
		starts[0] = e.inst.Jobs[j].Release
	}
	if e.inst.NoSwaps && e.swaps() {
		return
	}
	for changed, rounds := true, 0; changed; rounds++ {
		const mostRounds = 300 // many times the operations
		if rounds > mostRounds {
			return // the jobs wait in a circle
		}
		changed = false
		raise := func(v visit, to int64) {
			if to > e.starts[v.job][v.step] {
				e.starts[v.job][v.step], changed = to, true
			}
		}
		for machine := range e.orders {
			e.sweep(machine, raise)
		}
		if e.value() >= e.best {
			return
		}
	}
	e.best = e.value()
}

func (e *enumeration) sweep(machine int, raise func(visit, int64)) {
	var free int64
	var movesOn []int64 // of the jobs so far
	before := -1
	for _, v := range e.orders[machine] {
		job, setup := e.inst.Jobs[v.job], e.inst.Machines[machine].Setups.Time(before, v.job)
		before = v.job
		raise(v, free+setup)
		if buffer := e.inst.Machines[machine].Buffer; buffer.Limited && len(movesOn) > buffer.Places {
			slices.Sort(movesOn)
			raise(v, movesOn[len(movesOn)-1-buffer.Places]+setup)
		}
		duration := job.Operations[v.step].Duration
		free = e.starts[v.job][v.step] + duration
		if next := (visit{v.job, v.step + 1}); next.step < len(job.Operations) {
			raise(next, free)
			if job.NoWait {
				raise(v, e.starts[v.job][next.step]-duration)
			}
			movesOn = append(movesOn, e.starts[v.job][next.step])
		}
	}
}

// swaps reports whether the moves of jobs between blocking machines cannot be put in any order. It takes away one that
// waits for no other, as long as there is one.
func (e *enumeration) swaps() bool {
	waitsFor := map[visit][]visit{}
	for machine, order := range e.orders {
		for place, b := range order {
			for _, a := range order[:place] {
				if e.inst.Machines[machine].Buffer.Limited && a.job != b.job && b.step > 0 {
					move := visit{b.job, b.step - 1}
					waitsFor[move] = append(waitsFor[move], a)
				}
			}
		}
	}
	for left := -1; left != len(waitsFor); {
		left = len(waitsFor)
		maps.DeleteFunc(waitsFor, func(_ visit, others []visit) bool {
			return !slices.ContainsFunc(others, func(other visit) bool { return waitsFor[other] != nil })
		})
	}
	return len(waitsFor) > 0
}

func (e *enumeration) value() int64 {
	return e.inst.ValueOf(func(j int) int64 {
		route := e.inst.Jobs[j].Operations
		return e.starts[j][len(route)-1] + route[len(route)-1].Duration
	})
}
