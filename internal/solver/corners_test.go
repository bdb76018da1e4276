package solver

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

// oddStages returns a shop whose jobs have equally many steps, on any machines. So steps share machines, some machines
// are unused, and a stage may have more of them than there are jobs. In half of the shops the last two are identical.
func oddStages(random *rand.Rand) *shop.Instance {
	size := [][2]int{{1, 3}, {2, 2}, {2, 3}, {3, 1}, {3, 2}, {4, 1}, {5, 1}}[random.IntN(7)]
	machines, twins := 2+random.IntN(3), random.IntN(2) == 0
	inst := shop.NewJobShop(machines, make([][]shop.Operation, size[0]))
	for step := range size[1] {
		stage := random.Perm(machines)[:max(1+random.IntN(2), 2-step)]
		if twins && slices.Max(stage) >= machines-2 {
			stage = []int{machines - 1, machines - 2}
		}
		for j := range inst.Jobs {
			var options []shop.Operation
			for k, i := range stage {
				options = append(options, shop.Operation{Machine: i, Duration: oddDuration(random)})
				if twins && i >= machines-2 && k > 0 {
					options[k].Duration = options[0].Duration
				}
			}
			job := &inst.Jobs[j]
			job.Operations, job.Alternatives = append(job.Operations, options[0]), append(job.Alternatives, options[1:])
		}
	}
	return inst
}

func oddDuration(random *rand.Rand) int64 { return []int64{0, 0, 1, 1, 2, 3, 5, 8, 20}[random.IntN(9)] }

// oddFactories returns a distributed shop that may have more factories than jobs.
func oddFactories(random *rand.Rand) *shop.Instance {
	times, machines := make([][]int64, 1+random.IntN(5)), 1+random.IntN(4)
	for j := range times {
		for range machines {
			times[j] = append(times[j], oddDuration(random))
		}
	}
	inst := shop.NewFlowShop(times)
	inst.Factories = []int{2, 2, 2, 3, 7}[random.IntN(5)]
	return inst
}

// magnify multiplies all times, and keeps the instance as it is if that passes a limit.
func magnify(inst *shop.Instance, factor int64) *shop.Instance {
	large := inst.Clone()
	for j := range large.Jobs {
		job := &large.Jobs[j]
		job.Release *= factor
		if job.Due != nil {
			job.Due = new(*job.Due * factor)
		}
		for _, ops := range append([][]shop.Operation{job.Operations}, job.Alternatives...) {
			for k := range ops {
				ops[k].Duration *= factor
			}
		}
	}
	for _, machine := range large.Machines {
		if machine.Setups == nil {
			continue
		}
		for _, row := range append([][]int64{machine.Setups.First}, machine.Setups.Between...) {
			for b := range row {
				row[b] *= factor
			}
		}
	}
	if large.Validate() != nil {
		return inst
	}
	return large
}

// cornerShop draws a tiny shop with a choice, of a shape or with numbers that the usual ones lack.
func cornerShop(t *rapid.T) *shop.Instance {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shop"), 0))
	inst := []func(*rand.Rand) *shop.Instance{oddStages, oddFactories}[random.IntN(2)](random)
	if inst.Shop == shop.JobShop && random.IntN(4) == 0 {
		inst.Shop = shop.OpenShop
		for j := range inst.Jobs {
			inst.Jobs[j].Alternatives = nil
		}
	}
	if random.IntN(3) == 0 {
		for i := 0; inst.Shop != shop.OpenShop && i < len(inst.Machines); i++ {
			inst.Machines[i].Buffer = shop.Buffer{Limited: random.IntN(4) > 0, Places: random.IntN(3) / 2}
		}
		for j := range inst.Jobs {
			inst.Jobs[j].NoWait = random.IntN(3) == 0
		}
	}
	switch random.IntN(4) {
	case 0, 1:
		shoptest.Widen(t, inst)
	case 2:
		for j := range inst.Jobs {
			inst.Jobs[j].Release = oddDuration(random)
		}
	}
	// Symmetry is broken only between machines with the same rules.
	if last := len(inst.Machines) - 1; last > 0 && random.IntN(2) == 0 {
		inst.Machines[last].Buffer, inst.Machines[last].Setups = inst.Machines[last-1].Buffer, inst.Machines[last-1].Setups
		if inst.Validate() != nil {
			t.Skip("a job cannot wait for that setup")
		}
	}
	return magnify(inst, []int64{1, 1, 1, 1 << 12, 1 << 30, 1e13, 4e15}[random.IntN(7)])
}

func TestEachBoundOnAnOddShopWithAChoiceHoldsAndHasAProof(t *testing.T) {
	counts := map[string]int{}
	shoptest.CheckAll(t, func(t *rapid.T) {
		inst := cornerShop(t)
		if !inst.HasChoice() {
			return
		}
		optimum, all := shoptest.Optimum(t, inst), bounds.All(context.Background(), inst)
		for _, method := range Covering(inst, Named("learning", "job-sets", "stage-ends")) {
			board, ctx := search.NewBoard(context.Background(), inst, nil)
			board.OfferOrder(shoptest.Identity(len(inst.Jobs)), "test")
			if method.BoundOnly {
				// The spans of stage-ends grow with the bound that it starts from.
				board.Raise(search.ByFormula("test", optimum*rapid.Int64Range(4, 7).Draw(t, "eighths")/8))
			}
			result := searchtest.RunOn(ctx, t, board, method, search.Settings{Threads: 1}, time.Hour)
			if !method.BoundOnly {
				searchtest.Proves(t, result, optimum)
			}
			if provable := board.Provable(); len(provable) > 0 {
				all = append(all, provable[0])
			} else if !method.BoundOnly && optimum > 0 {
				t.Fatalf("%s has no proof", method.Name)
			}
		}
		easier := searchtest.Easier(t, inst)
		lower := shoptest.Optimum(t, easier)
		for _, bound := range all {
			if bound.Value > optimum {
				t.Fatalf("%s is %d, above the optimum %d", bound.Name, bound.Value, optimum)
			}
			counts[bound.Name]++
			body := searchtest.Certifies(t, inst, bound)
			searchtest.NeverAbove(t, inst, optimum, body)
			searchtest.NeverAbove(t, easier, lower, body)
		}
	})
	for _, name := range []string{"machine-sets", "machine-loads", "learning"} {
		if counts[name] == 0 {
			t.Errorf("%s gave no bound", name)
		}
	}
	t.Log(counts)
}
