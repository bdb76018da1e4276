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

// checkMachineSet reads some machines, a head, and a tail less due date. It keeps the operations that have no other machine,
// and at least that head and tail. It lets them run on any of those machines in any factory, for their least durations.
//
// For a maximum, some best such schedule uses all k machines that it can. Each starts after a different operation's head,
// and is followed by a different one's tail. So k times the maximum is at least the k least of each, and all the work.
func checkMachineSet(r *reader, inst *shop.Instance, claim int64) {
	f, inSet := newFlexible(inst), map[int]bool{}
	for range 1 + r.index(len(inst.Machines)) {
		inSet[r.index(len(inst.Machines))] = true
	}
	head, tail, work := r.integer(), r.integer(), int64(0)
	others, counted, loads := inst.ValueOf(f.alone), -1, []load{}
	var heads, tails []int64
	for a, op := range f.ops {
		if op.head >= head && f.late(a) >= tail && !slices.ContainsFunc(f.machinesOf[a], func(i int) bool { return !inSet[i] }) {
			heads, tails, work = append(heads, op.head), append(tails, f.late(a)), work+op.duration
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
	ends := slices.Concat(slices.Sorted(slices.Values(heads))[:k], slices.Sorted(slices.Values(tails))[:k])
	reaches(inst, ceilDiv(add(total(ends), work), int64(k)), claim)
}

// readLoad reads rows with weights, for a maximum of at most most. A row has the operations on a machine that have at least a
// head and a late, so their work fits between the two. It returns what the weighted work adds to its least where a
// unit is on a line, and the room for that.
func (f *flexible) readLoad(r *reader, most int64, on map[[2]int]fact) (terms []term, room int64) {
	require(!f.inst.Objective.IsSum(), "loads bound only a maximum")
	rates := map[[2]int]int64{}
	for range r.index(1 << 20) {
		machine, line, head, late, weight := r.index(len(f.onMachine)), r.index(f.factories), r.integer(), r.integer(), r.natural(math.MaxInt64)
		room = add(room, mul(weight, max(0, sub(sub(most, head), late))))
		if !f.distributed {
			line = machine
		}
		for _, a := range f.onMachine[machine] {
			if key := [2]int{f.unit(a), line}; f.ops[a].head >= head && f.late(a) >= late {
				rates[key] = add(rates[key], mul(weight, f.duration(a, machine)))
			}
		}
	}
	for u, lines := range f.linesOf {
		rate := func(line int) int64 { return rates[[2]int{u, line}] }
		least := rate(slices.MinFunc(lines, func(a, b int) int { return cmp.Compare(rate(a), rate(b)) }))
		room = sub(room, least)
		for _, line := range lines {
			if rate(line) > least {
				terms = append(terms, term{on[[2]int{u, line}].view / 2, shop.Cost{Rate: rate(line) - least, Span: 1}})
			}
		}
	}
	return terms, room
}

func checkMachineLoads(r *reader, inst *shop.Instance, claim int64) {
	_, room := newFlexible(inst).readLoad(r, claim-1, nil)
	require(room < 0, "the machines have room for their least load")
}

// checkStageEnds reads a step of the jobs, whose k machines are a stage, and a job. k times the makespan is at least the stage's
// work, plus its idle time in a span at the start and in one at the end. Below the claim, those are too short for the job to be
// worked on in both. An idle time for each span follows, for the case that the job is not in the first, and then not in the second.
func checkStageEnds(r *reader, inst *shop.Instance, claim int64) {
	f, stages, seen := newFlexible(inst), make([]stage, len(inst.Jobs[0].Operations)), map[[2]int]bool{}
	for a, op := range f.ops {
		require(len(inst.Jobs[op.job].Operations) == len(stages), "the jobs differ in their numbers of steps")
		s := &stages[a%len(stages)]
		s.durations, s.heads[0], s.heads[1] = append(s.durations, op.duration), append(s.heads[0], op.head), append(s.heads[1], op.tail)
		for _, i := range f.machinesOf[a] {
			if key := [2]int{a % len(stages), i}; !seen[key] {
				seen[key], s.machines = true, s.machines+f.factories
			}
		}
	}
	step, job := r.index(len(stages)), r.index(len(inst.Jobs))
	own, jobs := stages[step], upTo(len(inst.Jobs))
	for _, used := range [][2][]int{{slices.Concat(jobs[:job], jobs[job+1:]), jobs}, {jobs, slices.Concat(jobs[:job], jobs[job+1:])}} {
		idle, span := r.integers(2), (claim-1-own.durations[job])/2
		reaches(inst, ceilDiv(add(total(own.durations), total(idle)), int64(own.machines)), claim)
		own.requireIdle(stages[:step+1], 0, used[0], span, idle[0])
		own.requireIdle(stages[step:], 1, used[1], span, idle[1])
	}
}

// stage has the jobs' least durations on a step, and their heads and then their tails, which are the heads if time runs backwards.
type stage struct {
	machines  int
	durations []int64
	heads     [2][]int64
}

// requireIdle refutes each order in which jobs can start at the stage, by a prefix that leaves so much idle
// time in the span however its jobs start on some stage on their way. Sooner arrivals never leave more.
func (s stage) requireIdle(way []stage, side int, jobs []int, span, idle int64) {
	times, tried := make([]int64, len(s.durations)), int64(0)
	require(!anyOrder(nil, jobs, s.machines, 0, func(prefix []int) bool {
		return !slices.ContainsFunc(way, func(earlier stage) bool {
			return !anyOrder(nil, prefix, earlier.machines, 0, func(order []int) bool {
				tried++
				require(tried < 1<<32, "it is oversized: a check would try more than 2^32 orders")
				_, free := earlier.list(order, earlier.heads[side], times, 0)
				for _, j := range prefix {
					if !slices.Contains(order, j) {
						times[j] = max(earlier.heads[side][j], free)
					}
					times[j] += s.heads[side][j] - earlier.heads[side][j]
				}
				lost, _ := s.list(prefix, times, times, span)
				return lost < idle
			})
		})
	}), "a stage may be idle for less time than is claimed")
}

// list starts jobs in order, each on the machine that is free first, so no later than any schedule with that
// order does. It returns the idle time before them that is within a span, and when the next job could start.
func (s stage) list(order []int, arrivals, starts []int64, span int64) (idle, next int64) {
	free := make([]int64, min(s.machines, len(order)+1))
	for _, j := range order {
		idle, starts[j] = idle+max(0, min(arrivals[j], span)-free[0]), max(arrivals[j], free[0])
		free[0] = starts[j] + s.durations[j]
		slices.Sort(free)
	}
	return idle, free[0]
}

// anyOrder reports whether an order can be completed so that each prefix fits. The first k jobs get a machine each, so one order of them is enough.
func anyOrder(order, jobs []int, k, from int, fits func(prefix []int) bool) bool {
	if !fits(order) {
		return false
	}
	for at, j := range jobs {
		if (at >= from || len(order) >= k) && !slices.Contains(order, j) && anyOrder(append(order, j), jobs, k, at+1, fits) {
			return true
		}
	}
	return len(order) == len(jobs)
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
	first     []int   // by job
	lengths   []int64 // by job
	// onMachine has all that may run there. The lines of a unit are an operation's machines, or in a distributed shop a job's factories.
	onMachine, machinesOf, linesOf [][]int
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
		head, tail := job.Release, int64(0)
		for k := range job.Operations {
			tail += job.Shortest(k)
		}
		f.first, f.lengths = append(f.first, len(f.ops)), append(f.lengths, tail)
		for k, first := range job.Operations {
			i := first.Machine
			op := operation{j, i, len(f.onMachine[i]), 0, job.Shortest(k), head, 0, f.places(i) >= 0 && k+1 < len(job.Operations), f.places(i)}
			if inst.Shop != shop.OpenShop {
				op.tail, head, tail = tail-op.duration, head+op.duration, tail-op.duration
			}
			var machines []int
			for _, option := range job.Options(k) {
				f.onMachine[option.Machine], machines = append(f.onMachine[option.Machine], len(f.ops)), append(machines, option.Machine)
			}
			f.ops, f.machinesOf = append(f.ops, op), append(f.machinesOf, machines)
		}
	}
	if f.linesOf = f.machinesOf; f.distributed {
		f.linesOf = slices.Repeat([][]int{upTo(f.factories)}, len(inst.Jobs))
	}
	return f
}

func (f *flexible) unit(a int) int {
	if f.distributed {
		return f.ops[a].job
	}
	return a
}

func (f *flexible) alone(j int) int64 { return f.inst.Jobs[j].Release + f.lengths[j] }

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

// late is an operation's tail less its job's origin.
func (f *flexible) late(a int) int64 { return f.ops[a].tail - f.costs[f.ops[a].job].Origin }
