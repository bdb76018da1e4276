package shop_test

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

func TestEachObjectiveOnAWorkedExample(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{2, 3}, {1, 4}, {2, 1}})
	for j, data := range [][3]int64{{1, 6, 2}, {0, 7, 3}, {9, 8, 5}} {
		inst.Jobs[j].Release, inst.Jobs[j].Due, inst.Jobs[j].Weight = data[0], &data[1], &data[2]
	}
	// The jobs end at 6, 10 and 12.
	for objective, want := range map[shop.Objective]int64{
		shop.Makespan: 12, shop.FlowTime: 55, shop.Completion: 102, shop.Tardiness: 29, shop.TardyJobs: 8, shop.MaxTardiness: 4,
	} {
		inst.Objective = objective
		if got := shoptest.Value(t, inst, []int{0, 1, 2}); got != want {
			t.Errorf("the %s is %d, want %d", objective, got, want)
		}
	}
}

func TestEnumerationFindsTheKnownOptimaOfEveryRule(t *testing.T) {
	for _, c := range shoptest.Rules(t) {
		if optimum := shoptest.Optimum(t, c.Instance); optimum != c.Optimum {
			t.Errorf("%s: got %d, want %d", c.Name, optimum, c.Optimum)
		}
	}
}

// keepsTheRules is a twin of the rules of releases, setups and no-idle machines.
func keepsTheRules(inst *shop.Instance, times [][]shop.Span) bool {
	visits := make([][]visit, len(inst.Machines))
	for j, job := range inst.Jobs {
		if times[j][0].Start < job.Release {
			return false
		}
		for k, op := range job.Operations {
			visits[op.Machine] = append(visits[op.Machine], visit{j, k, op.Machine, times[j][k]})
		}
	}
	for i, machine := range inst.Machines {
		slices.SortFunc(visits[i], func(a, b visit) int { return int(a.Start - b.Start) })
		before := visit{job: -1}
		for place, v := range visits[i] {
			if v.Start < before.Leave+machine.Setups.Time(before.job, v.job) || machine.NoIdle && place > 0 && v.Start != before.End {
				return false
			}
			before = v
		}
	}
	return !inst.NoSwaps || !swaps(inst, visits, times)
}

// swaps follows each job that leaves a blocking machine to the job that it replaces at that instant.
func swaps(inst *shop.Instance, visits [][]visit, times [][]shop.Span) bool {
	for _, first := range slices.Concat(visits...) {
		for v, hops := first, 0; hops < len(inst.Jobs); hops++ {
			if inst.Machines[v.machine].Buffer != (shop.Buffer{Limited: true}) || v.step+1 == len(times[v.job]) {
				break
			}
			next := visits[inst.Jobs[v.job].Operations[v.step+1].Machine]
			k := slices.IndexFunc(next, func(other visit) bool { return other.Leave == v.Leave && other.job != v.job })
			if k < 0 {
				break
			}
			if v = next[k]; v == first {
				return true
			}
		}
	}
	return false
}

// All durations are positive here, so that the times show each machine's order.
func TestTheRulesAgreeWithTheirTwinOnSchedulesMadeWithoutThem(t *testing.T) {
	broken := map[shop.Rule]int{}
	for seed := range 4000 {
		inst := rapid.Custom(shoptest.TinyWideShop).Example(seed)
		for _, job := range inst.Jobs {
			for k, op := range job.Operations {
				job.Operations[k].Duration = 1 + op.Duration%3
			}
		}
		looser := inst.Clone()
		looser.NoSwaps = false
		looser.Jobs[seed%len(inst.Jobs)].Release /= 2
		machine := &looser.Machines[seed%len(inst.Machines)]
		machine.Setups, machine.NoIdle = nil, false
		schedule := rapid.Custom(func(t *rapid.T) *shop.Schedule { return someSchedule(t, looser) }).Example(seed)
		if inst.Validate() != nil || schedule == nil {
			continue
		}
		found := inst.Check(schedule)
		if keeps := keepsTheRules(inst, schedule.Times); keeps != (len(found) == 0) {
			t.Fatalf("seed %d: the twin says %v, the checker %v for %v", seed, keeps, found, schedule.Times)
		}
		broken[append(found, shop.Violation{})[0].Rule]++
	}
	for _, rule := range []shop.Rule{"", shop.RuleRelease, shop.RuleSetup, shop.RuleNoIdle, shop.RuleSwap} {
		if broken[rule] < 3 {
			t.Errorf("only %d schedules break the rule %q", broken[rule], rule)
		}
	}
}

// someSchedule draws orders, and returns nil if they have no schedule.
func someSchedule(t *rapid.T, inst *shop.Instance) *shop.Schedule {
	schedule, _ := inst.Earliest(shoptest.Order(t, len(inst.Jobs)))
	for try := 0; inst.Shop == shop.JobShop && schedule != nil && try < 10; try++ {
		orders := inst.MachineOrders(schedule)
		for i, order := range orders {
			orders[i] = rapid.Permutation(order).Draw(t, "machine order")
		}
		if other, _ := inst.EarliestOnMachines(orders); other != nil {
			return other
		}
	}
	return schedule
}

func TestHashOfEveryRuleIsOfTheDocumentedText(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{20, 35}, {10, 40}})
	inst.Decimals, inst.Objective, inst.Machines[1].NoIdle = 1, shop.Tardiness, true
	inst.Jobs[0].Due, inst.Jobs[1].Due, inst.Jobs[1].Release, inst.Jobs[0].Weight = new(int64(55)), new(int64(-10)), 5, new(int64(3))
	inst.Machines[0].Setups = &shop.Setups{First: []int64{10, 0}, Between: [][]int64{{0, 15}, {20, 0}}}
	const text = "flow tardiness 1\ninf\ninf\nfalse 0 2 1 3.5\nfalse 0 1 1 4\nrelease 0 0.5\ndue 5.5 -1\nweight 3 1\nfirst_setups 0 1 0\nsetups 0 0 1.5 2 0\nno_idle 1\n"
	if got, want := inst.Hash(), fmt.Sprintf("sha256:%x", sha256.Sum256([]byte(text))); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCombinationsThatAreNotSolvedAreRefusedByName(t *testing.T) {
	for want, change := range map[string]func(*shop.Instance){
		"job shop": func(inst *shop.Instance) { inst.Shop, inst.Machines[1].NoIdle = shop.JobShop, true },
		"buffer":   func(inst *shop.Instance) { inst.Machines[1].NoIdle, inst.Machines[0].Buffer.Limited = true, true },
		"no-wait":  func(inst *shop.Instance) { inst.Machines[1].NoIdle, inst.Jobs[0].NoWait = true, true },
		"setup times": func(inst *shop.Instance) {
			inst.Machines[1].NoIdle, inst.Machines[1].Setups = true, &shop.Setups{First: []int64{1, 1, 1}}
		},
		"swaps": func(inst *shop.Instance) {
			inst.Shop, inst.NoSwaps, inst.Machines[0].Buffer = shop.JobShop, true, shop.Buffer{Limited: true, Places: 1}
		},
		"no due date": func(inst *shop.Instance) { inst.Objective = shop.MaxTardiness },
	} {
		inst := shop.NewFlowShop([][]int64{{2, 3}, {1, 4}, {2, 1}})
		change(inst)
		if err := inst.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}
