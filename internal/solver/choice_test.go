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
	"github.com/shopgap/shopgap/internal/flowshop/branch"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

func TestLearningProvesTheKnownOptimaOfShopsWithAChoice(t *testing.T) {
	for _, known := range shoptest.Choices(t) {
		bound := searchtest.Provable(t, Named("learning")[0], known.Instance, search.Settings{Threads: 1})
		if bound.Value != known.Optimum {
			t.Fatalf("%s: the bound is %d, expected %d", known.Name, bound.Value, known.Optimum)
		}
		if bound.Value > 0 {
			searchtest.Certifies(t, known.Instance, bound)
		}
	}
}

func TestAChoiceIsProvedAtTheOptimumAndNeverAboveIt(t *testing.T) {
	shoptest.CheckAll(t, func(t *rapid.T) {
		inst := shoptest.TinyChoiceShop(t)
		optimum, bound := shoptest.Optimum(t, inst), searchtest.Provable(t, Named("learning")[0], inst, searchtest.Settings(t))
		if bound.Value != optimum {
			t.Fatalf("the bound is %d, and the optimum %d", bound.Value, optimum)
		}
		all := bounds.All(context.Background(), inst)
		if optimum > 0 {
			all = append(all, bound)
		}
		easier := searchtest.Easier(t, inst)
		lower := shoptest.Optimum(t, easier)
		for _, bound := range all {
			if bound.Value > optimum {
				t.Fatalf("%s is %d, above the optimum %d", bound.Name, bound.Value, optimum)
			}
			body := searchtest.Certifies(t, inst, bound)
			searchtest.NeverAbove(t, inst, optimum, body)
			searchtest.NeverAbove(t, easier, lower, body)
		}
	})
}

// midsizeChoiceShop is beyond enumeration, and has enough operations on a machine for reasoning on sets.
func midsizeChoiceShop(t *rapid.T) *shop.Instance {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shop"), 0))
	inst := shoptest.FlexibleShop(random, 4, 3, 12)
	switch random.IntN(4) {
	case 0:
		inst = shoptest.HybridShop(random, 5, 3)
	case 1:
		inst = shoptest.CrowdedFlowShop(t, 6)
		inst.Factories = 2
	case 2:
		inst.Shop = shop.OpenShop
		for j := range inst.Jobs {
			inst.Jobs[j].Alternatives = nil
		}
	}
	if inst.Shop == shop.JobShop && random.IntN(3) == 0 {
		shoptest.Buffered(inst, random.IntN(2))
	}
	if random.IntN(3) == 0 {
		shoptest.Widen(t, inst)
	}
	return inst
}

func TestHeuristicsOnAChoiceAreCheckedAndStayAboveAProof(t *testing.T) {
	runs, optimal := map[string]int{}, map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		if rapid.IntRange(0, 9).Draw(t, "share") < 6 {
			return
		}
		inst, settings := midsizeChoiceShop(t), searchtest.Settings(t)
		bound := searchtest.Provable(t, Named("learning")[0], inst, search.Settings{Threads: 1})
		if bound.Value > 0 {
			searchtest.Certifies(t, inst, bound)
		}
		settings.Threads, settings.Iterations = 1, 60
		for _, method := range Covering(inst, Heuristics()) {
			result := searchtest.Run(t, method, inst, settings, time.Hour)
			if result.Objective < bound.Value {
				t.Fatalf("%s finds %d, below the proven %d", method.Name, result.Objective, bound.Value)
			}
			if runs[method.Name]++; result.Objective == bound.Value || method.Constructs {
				optimal[method.Name]++
			}
		}
	})
	for name, count := range runs {
		if 3*optimal[name] < count {
			t.Errorf("%s finds only %d of %d optima", name, optimal[name], count)
		}
	}
	t.Log(runs, optimal)
}

func TestJobSetsProveTheOptimumOfADistributedShop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 6, Machines: 4})
		inst.Factories = rapid.IntRange(2, 3).Draw(t, "factories")
		optimum, bound := shoptest.Optimum(t, inst), searchtest.Provable(t, branch.JobSets(), inst, searchtest.Settings(t))
		if bound.Value != optimum {
			t.Fatalf("the bound is %d, and the optimum %d", bound.Value, optimum)
		}
		if optimum > 0 {
			body, easier := searchtest.Certifies(t, inst, bound), searchtest.Easier(t, inst)
			easier.Factories += min(easier.Factories, rapid.IntRange(0, 1).Draw(t, "more factories"))
			searchtest.NeverAbove(t, inst, optimum, body)
			searchtest.NeverAbove(t, easier, shoptest.Optimum(t, easier), body)
		}
	})
}

// stagedShop has so many jobs that the first and the last of a stage differ, and so few machines that they queue.
func stagedShop(t *rapid.T) *shop.Instance {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shop"), 0))
	inst := shoptest.HybridShop(random, 6+random.IntN(2), 3+random.IntN(2))
	if random.IntN(4) == 0 {
		inst = shoptest.CrowdedFlowShop(t, 6)
		inst.Objective, inst.Factories = shop.Makespan, 2
	}
	for j := 0; j < len(inst.Jobs) && random.IntN(3) == 0; j++ {
		inst.Jobs[j].Release = random.Int64N(10)
	}
	return inst
}

func TestStageEndsAreProvedAndNeverAboveTheOptimum(t *testing.T) {
	raised, tight := 0, 0
	shoptest.CheckAll(t, func(t *rapid.T) {
		inst := stagedShop(t)
		board, ctx := search.NewBoard(context.Background(), inst, nil)
		for _, bound := range bounds.All(ctx, inst) {
			board.Raise(search.ByFormula("test", bound.Value*7/8)) // low enough to be passed often
		}
		board.OfferOrder(shoptest.Identity(len(inst.Jobs)), "test")
		result := searchtest.RunOn(ctx, t, board, bounds.StageEnds(), searchtest.Settings(t), time.Hour)
		provable := board.Provable()
		at := slices.IndexFunc(provable, func(b search.Bound) bool { return b.Name == "stage-ends" })
		if at < 0 {
			return
		}
		optimum := searchtest.Provable(t, Named("learning")[0], inst, search.Settings{Threads: 1}).Value
		if result.LowerBound > optimum {
			t.Fatalf("the bound is %d, above the optimum %d", result.LowerBound, optimum)
		}
		raised++
		if result.LowerBound == optimum {
			tight++
		}
		// More idle time would reach any claim, if the checker's search let it pass.
		body := searchtest.Certifies(t, inst, provable[at])
		searchtest.NeverAbove(t, inst, optimum, body)
		k := rapid.Int64Range(0, optimum).Draw(t, "idle time at the start")
		for rest := range 3 * optimum {
			var w proof.Writer
			w.Append(body[:1+len("stage-ends")+2]) // up to the step and the job
			w.Integers(k, rest, k, rest)
			if searchtest.Flaw(t, inst, optimum+1, w.Bytes()) == nil {
				t.Fatalf("idle times of %d and %d prove more than the optimum %d", k, rest, optimum)
			}
		}
	})
	if tight == 0 {
		t.Errorf("of %d raised bounds, none is the optimum", raised)
	}
	t.Log(raised, tight)
}
