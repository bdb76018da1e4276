package certificate

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/shopgap/shopgap/shop"
)

// crowdedSchedule draws a job shop with any rules, and a schedule in which each job starts as soon as
// those before it allow, with waits of its own.
func crowdedSchedule(random *rand.Rand) (*shop.Instance, *shop.Schedule) {
	inst := shop.NewJobShop(1+random.IntN(3), nil)
	inst.Objective, inst.NoSwaps = shop.Objectives()[random.IntN(6)], random.IntN(4) == 0
	jobs, hasSetups := 2+random.IntN(4), random.IntN(2) == 0
	times := func() (row []int64) {
		for range jobs {
			row = append(row, []int64{0, 0, 1, 2, 6}[random.IntN(5)])
		}
		return row
	}
	for i := range inst.Machines {
		machine := &inst.Machines[i]
		machine.Buffer = shop.Buffer{Limited: random.IntN(4) > 0, Places: random.IntN(5) / 2}
		if inst.NoSwaps {
			machine.Buffer.Places = 0
		}
		if hasSetups && random.IntN(4) > 0 {
			machine.Setups = &shop.Setups{First: times()}
			for j := range jobs {
				machine.Setups.Between = append(machine.Setups.Between, times())
				machine.Setups.Between[j][j] = 0
			}
		}
	}
	var starts [][]int64
	for j := range jobs {
		job := shop.Job{NoWait: random.IntN(5) == 0, Release: random.Int64N(9) / 6, Due: new(random.Int64N(15)), Weight: new(random.Int64N(4))}
		own := []int64{0}
		for k := range 1 + random.IntN(3) {
			job.Operations = append(job.Operations, shop.Operation{Machine: random.IntN(len(inst.Machines)), Duration: random.Int64N(4)})
			own = append(own, own[k]+job.Operations[k].Duration)
			if !job.NoWait {
				own[k+1] += random.Int64N(2) * random.Int64N(5)
			}
		}
		inst.Jobs, starts = append(inst.Jobs, job), append(starts, own[:len(own)-1])
		for len(inst.Check(inst.FromStarts(starts))) > 0 && starts[j][0] < 99 {
			for k := range starts[j] {
				starts[j][k]++
			}
		}
	}
	return inst, inst.FromStarts(starts)
}

// valuesOf returns the value of each view in a schedule, by the definitions of the variables.
func valuesOf(m *disjunctive, schedule *shop.Schedule) []int64 {
	spans, values, n := slices.Concat(schedule.Times...), make([]int64, len(m.lower)), len(m.ops)
	set := func(view int, value int64) { values[view], values[view^1] = value, -value }
	affirm := func(f fact, holds bool) {
		if holds {
			set(f.view, f.bound)
		}
	}
	for i, jobs := range m.inst.MachineOrders(schedule) {
		var order []int
		for _, j := range jobs {
			order = append(order, m.onMachine[i][slices.IndexFunc(m.onMachine[i], func(a int) bool { return m.ops[a].job == j && !slices.Contains(order, a) })])
		}
		for rank, a := range order {
			set(2*a, spans[a].Start)
			set(2*(n+a), int64(rank))
			if m.integers > 2*n && !m.bansSwaps {
				set(2*(2*n+a), spans[a].Leave)
			}
			for _, b := range order[rank:] {
				affirm(m.ahead(a, b), true)
				goesOn := m.goesOn(a)
				if m.setups[i] == nil {
					affirm(m.gone(a, b), a != b && goesOn && spans[a+1].Start <= spans[b].Start)
					continue
				}
				affirm(m.gone(a, b), goesOn && spans[a+1].Start <= spans[b].Leave)
				affirm(m.apart(a, b), spans[b].Start >= m.setup(a, b)+spans[a].Leave || a == b && spans[b].Start >= m.setup(b, b))
			}
		}
	}
	for k := 0; m.bansSwaps && k < n*n*n; k++ {
		if a, b := k/n%n, k%n; m.blocks(a) && m.blocks(b) && m.meet(a, b+1) && m.ops[a].job != m.ops[b].job && values[2*(n+a)] < values[2*(n+b+1)] {
			set(2*(2*n+b), max(values[2*(2*n+b)], values[2*(2*n+a)]+1))
		}
	}
	return values
}

// drawStep returns the numbers of a step. Most are well formed.
func drawStep(random *rand.Rand, m *disjunctive) []int {
	n := len(m.ops)
	a, ranks := random.IntN(n), n*(random.IntN(5)/4)
	third := func() int { return 2 * n * (m.integers / n / 3) * random.IntN(2) * (1 - ranks/n) }
	ops := m.onMachine[m.ops[a].machine]
	near := func() int { return min(ops[random.IntN(len(ops))]+random.IntN(3)/2, n-1) + ranks + third() }
	switch kind := 1 + random.IntN(stepListed+2); kind {
	case stepSum:
		return []int{kind}
	case stepCycle:
		size := random.IntN(4)
		return append([]int{kind, size}, []int{near(), near(), near(), near()}[:size+1]...)
	case stepBuffer:
		return []int{kind, a}
	case stepWindow, stepWindowBackwards:
		size := random.IntN(3)
		return append([]int{kind, a, size}, []int{random.IntN(len(ops)), random.IntN(2), 0}[:size+1]...)
	default:
		return []int{stepListed + 1 + 2*near(), near()}
	}
}

// Whatever is known of a schedule, and whichever steps follow, the bounds must still admit it.
func TestNoStepRulesOutASchedule(t *testing.T) {
	random, gains := rand.New(rand.NewPCG(1, 1)), map[int]int{}
	for range 8000 {
		inst, schedule := crowdedSchedule(random)
		if slices.ContainsFunc(slices.Concat(schedule.Times...), func(span shop.Span) bool { return span.End > inst.Horizon() }) || len(inst.Check(schedule)) > 0 {
			continue
		}
		m := newDisjunctive(new(reader), inst, inst.Value(schedule)+random.Int64N(3)/2)
		values := valuesOf(m, schedule)
		for range 80 {
			view, step := random.IntN(len(values)), drawStep(random, m)
			m.raise(fact{view, values[view] - random.Int64N(3)/2})
			var body []byte
			for _, x := range append(step, stepEnd) {
				body = binary.AppendUvarint(body, uint64(x))
			}
			before := len(m.trail)
			_ = judge(func() { m.readSteps(&reader{body: bufio.NewReaderSize(bytes.NewReader(body), 16)}, nil) })
			gains[min(step[0], stepListed)] += min(len(m.trail)-before, 1)
			for view, value := range values {
				if m.contradiction || m.lower[view] > value {
					t.Fatalf("the step %v rules out %v of %+v", step, schedule.Times, inst)
				}
			}
		}
	}
	for _, kind := range []int{stepSum, stepBuffer, stepWindow, stepWindowBackwards, stepListed} {
		if gains[kind] < 50 {
			t.Errorf("step %d deduced something only %d times", kind, gains[kind])
		}
	}
}
