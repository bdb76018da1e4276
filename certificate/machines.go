package certificate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// OneMachine proves a bound for any shop from the work of one machine. An operation's head is its job's release date
// and earlier work. Its tail is the later work, and how much sooner than the latest the job is due.
type OneMachine struct {
	// Machine counts from 1.
	Machine int `json:"machine"`
	// For a maximum, only the operations with at least this Head and this Tail count. A sum ignores both.
	Head int64 `json:"head"`
	Tail int64 `json:"tail"`
}

func checkOneMachine(r *reader, inst *shop.Instance, claim int64) {
	reaches(inst, OneMachine{r.index(len(inst.Machines)) + 1, r.natural(math.MaxInt64), r.natural(math.MaxInt64)}.bound(inst), claim)
}

// bound holds for a maximum because none of the operations starts before Head, they run one at a time, and the last is
// followed by at least Tail. For a sum, a job's visits count as one load, from the least head on. Other jobs count as if alone.
func (o OneMachine) bound(inst *shop.Instance) (others int64) {
	require(1 <= o.Machine && o.Machine <= len(inst.Machines), fmt.Sprintf("machine is %d, expected 1 to %d", o.Machine, len(inst.Machines)))
	f, time, counted, anyCounts, loads := newFlexible(inst), int64(maxObjective), int64(0), false, make([]load, len(inst.Jobs))
	latest := slices.MaxFunc(f.costs, func(a, b shop.Cost) int { return cmp.Compare(a.Origin, b.Origin) }).Origin
	for _, a := range f.onMachine[o.Machine-1] {
		op, cost := f.ops[a], f.costs[f.ops[a].job]
		time, loads[op.job] = min(time, op.head), load{cost, loads[op.job].work + op.duration, op.tail}
		if op.head >= o.Head && op.tail+latest-cost.Origin >= o.Tail {
			counted, anyCounts = counted+op.duration, true
		}
	}
	for j, own := range loads {
		if own.Span <= 1 && inst.Objective.IsSum() {
			others += f.costs[j].At(f.alone(j))
		}
	}
	if inst.Objective.IsSum() {
		return max(0, others+smith(time, loads, 1))
	}
	require(anyCounts, "no operation on the machine has that head and that tail")
	return max(0, sub(add(add(o.Head, counted), o.Tail), latest))
}

// load is a job's work on a machine, and its later work.
type load struct {
	shop.Cost
	work, later int64
}

// smith bounds the sum of the costs of jobs on k machines that are free from a time on. A cost is at least its rate times the end less the
// origin. On one machine, the order of rising work over rate has the least sum of those (Smith 1956). On k, the weighted midpoints
// add up to at least a k-th of that order's (Eastman, Even and Isaacs 1964). Tardy jobs count as 0.
func smith(time int64, loads []load, k int64) (sum int64) {
	loads = slices.DeleteFunc(loads, func(l load) bool { return l.Rate == 0 || l.Span == 1 })
	slices.SortStableFunc(loads, func(a, b load) int { return cmp.Compare(a.work*b.Rate, b.work*a.Rate) })
	var before int64
	for _, l := range loads {
		before += l.work
		sum += l.Rate * (time + (before-l.work/2)/k + l.work/2 + l.later - l.Origin)
	}
	return sum
}

// checkJob holds because no job ends before its own work is done.
func checkJob(_ *reader, inst *shop.Instance, claim int64) {
	reaches(inst, inst.ValueOf(newFlexible(inst).alone), claim)
}

func lengthOf(job shop.Job) (length int64) {
	for k := range job.Operations {
		length += job.Shortest(k)
	}
	return length
}

// checkMachineSet reads some machines, a head, and a tail less due date. It keeps the operations that have no other machine,
// and at least that head and tail. It lets them run on any of those machines in any factory, for their least durations.
//
// For a maximum, some best such schedule uses all k machines that it can. Each starts after a different operation's head,
// and is followed by a different one's tail. So k times the maximum is at least the k least of each, and all the work.
//
// If each machine has several operations, none is both a first and a last. Then for any two prices, k heads and k tails add up to at
// least k times both, less what each operation is below one of them. Otherwise k-1 machines do all operations but one.
func checkMachineSet(r *reader, inst *shop.Instance, claim int64) {
	f, inSet := newFlexible(inst), map[int]bool{}
	for range 1 + r.index(len(inst.Machines)) {
		inSet[r.index(len(inst.Machines))] = true
	}
	head, tail, prices := r.integer(), r.integer(), r.integers(2)
	others, counted, loads := inst.ValueOf(f.alone), -1, []load{}
	var heads, tails []int64
	var work, longest, below int64
	for a, op := range f.ops {
		late := op.tail - f.costs[op.job].Origin
		if op.head >= head && late >= tail && !slices.ContainsFunc(f.options[a], func(o shop.Operation) bool { return !inSet[o.Machine] }) {
			heads, tails, work = append(heads, op.head), append(tails, late), work+op.duration
			longest, below = max(longest, op.duration), add(below, max(0, sub(prices[0], op.head), sub(prices[1], late)))
			if cost := f.costs[op.job]; op.job != counted && cost.Span > 1 { // a sum takes one operation of each job
				others, counted, loads = others-cost.At(f.alone(op.job)), op.job, append(loads, load{cost, op.duration, op.tail})
			}
		}
	}
	k := min(len(inSet)*f.factories, len(heads))
	require(k > 0, "no operation needs those machines, with that head and that tail")
	if inst.Objective.IsSum() {
		reaches(inst, others+smith(slices.Min(heads), loads, int64(k)), claim)
		return
	}
	slices.Sort(heads)
	slices.Sort(tails)
	apart := ceilDiv(add(sub(mul(int64(k), total(prices)), below), work), int64(k))
	if k > 1 || len(heads) == 1 {
		apart = min(apart, heads[0]+tails[0]+(work-longest)/max(int64(k)-1, 1))
	}
	reaches(inst, max(apart, ceilDiv(add(add(total(heads[:k]), work), total(tails[:k])), int64(k))), claim)
}

// flexible numbers the operations of a shop job by job. An operation's duration, head and tail are the least that it can have.
type flexible struct {
	inst        *shop.Instance
	features    shop.Features
	costs       []shop.Cost
	distributed bool
	// factories is at most the number of jobs, since more would stay empty.
	factories int
	ops       []operation
	options   [][]shop.Operation
	first     []int   // by job
	onMachine [][]int // all that may run there
}

type operation struct {
	// place is its index among the operations of its first machine, and pairs the first of its booleans in a disjunctive.
	job, machine, place, pairs int
	duration, head, tail       int64
	// limited says that its job goes on from there, through a limited buffer of so many places.
	limited bool
	places  int
}

func newFlexible(inst *shop.Instance) *flexible {
	f := &flexible{
		inst: inst, features: inst.Features(), costs: inst.Costs(), distributed: inst.Factories > 1,
		factories: min(max(inst.Factories, 1), len(inst.Jobs)), onMachine: make([][]int, len(inst.Machines)),
	}
	for j, job := range inst.Jobs {
		head, tail := job.Release, lengthOf(job)
		f.first = append(f.first, len(f.ops))
		for k, first := range job.Operations {
			i := first.Machine
			op := operation{j, i, len(f.onMachine[i]), 0, job.Shortest(k), head, 0, f.places(i) >= 0 && k+1 < len(job.Operations), f.places(i)}
			if inst.Shop != shop.OpenShop {
				op.tail, head, tail = tail-op.duration, head+op.duration, tail-op.duration
			}
			for _, option := range job.Options(k) {
				f.onMachine[option.Machine] = append(f.onMachine[option.Machine], len(f.ops))
			}
			f.ops, f.options = append(f.ops, op), append(f.options, job.Options(k))
		}
	}
	return f
}

func (f *flexible) unit(a int) int {
	if f.distributed {
		return f.ops[a].job
	}
	return a
}

func (f *flexible) alone(j int) int64 { return f.inst.Jobs[j].Release + lengthOf(f.inst.Jobs[j]) }

// goesOn reports whether a route has an operation after a.
func (f *flexible) goesOn(a int) bool {
	return f.inst.Shop != shop.OpenShop && a+1 < len(f.ops) && f.ops[a+1].job == f.ops[a].job
}

// duration is that on a machine, or else that on the first of the operation's machines.
func (f *flexible) duration(a, machine int) int64 {
	op, _ := f.inst.Jobs[f.ops[a].job].On(a-f.first[f.ops[a].job], machine)
	return op.Duration
}

// places is -1 for an unlimited buffer.
func (f *flexible) places(machine int) int {
	if buffer := f.inst.Machines[machine].Buffer; buffer.Limited {
		return buffer.Places
	}
	return -1
}

// areIdentical reports whether two lines are machines that can do the same, under the same rules.
func (f *flexible) areIdentical(i, k int) bool {
	same := k < len(f.onMachine) && f.inst.Machines[i].Buffer == f.inst.Machines[k].Buffer &&
		slices.EqualFunc(f.onMachine[i], f.onMachine[k], func(a, b int) bool { return a == b && f.duration(a, i) == f.duration(a, k) })
	for a := -1; same && f.features&shop.FeatureSetups != 0 && a < len(f.costs); a++ {
		for b := range f.costs {
			same = same && f.inst.Machines[i].Setups.Time(a, b) == f.inst.Machines[k].Setups.Time(a, b)
		}
	}
	return same
}

// margin is the least head of a machine's operations, plus their least tail less due date. With the machine's load it is
// at most a maximum. If the machine is not used, it is at most the cost of a job that could have used it.
func (f *flexible) margin(machine int) int64 {
	if len(f.onMachine[machine]) == 0 {
		return 0
	}
	head, tail := int64(math.MaxInt64), int64(math.MaxInt64)
	for _, a := range f.onMachine[machine] {
		head, tail = min(head, f.ops[a].head), min(tail, f.ops[a].tail-f.costs[f.ops[a].job].Origin)
	}
	return head + tail
}

func (f *flexible) cheapest(a int, weights []int64) int64 {
	least := int64(math.MaxInt64)
	for _, option := range f.options[a] {
		least = min(least, mul(weights[option.Machine], option.Duration))
	}
	return least
}

// weightedLoad returns the least sum of the machines' margins and loads under some weights, and the sum of those.
func (f *flexible) weightedLoad(weights []int64) (load, unit int64) {
	require(slices.Min(weights) >= 0 && total(weights) > 0, "a weight is negative, or none is positive")
	require(!f.distributed && !f.inst.Objective.IsSum(), "weights on loads are for a maximum in one factory")
	for i, weight := range weights {
		load = add(load, mul(weight, f.margin(i)))
	}
	for a := range f.ops {
		load = add(load, f.cheapest(a, weights))
	}
	return load, total(weights)
}

// checkMachineLoads holds because a maximum is at least any weighted mean of the machines' margins and loads.
func checkMachineLoads(r *reader, inst *shop.Instance, claim int64) {
	reaches(inst, ceilDiv(newFlexible(inst).weightedLoad(r.integers(len(inst.Machines)))), claim)
}
