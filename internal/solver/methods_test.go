package solver

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

// drawWithin draws a shop that a scope covers, and that is small enough to enumerate.
func drawWithin(t *rapid.T, scope search.Scope) *shop.Instance {
	size := shoptest.Size{Jobs: 6, Machines: 5}
	families := []func() *shop.Instance{
		func() *shop.Instance { return shoptest.TinyJobShop(t) },
		func() *shop.Instance { return shoptest.FlowShop(t, size) },
		func() *shop.Instance { return shoptest.TinyWideJobShop(t) },
		func() *shop.Instance { return shoptest.WideFlowShop(t, size) },
		func() *shop.Instance { return shoptest.Widen(t, shoptest.CrowdedFlowShop(t, size.Jobs)) },
		func() *shop.Instance { return shoptest.Widen(t, anyOrder(t)) },
		func() *shop.Instance { return shoptest.PlainFlowShop(t, size) },
		func() *shop.Instance { return shoptest.CrowdedFlowShop(t, size.Jobs) },
		func() *shop.Instance {
			inst := shoptest.NoWait(shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 6, Machines: 8}))
			inst.Objective = rapid.SampledFrom(shoptest.BasicObjectives()).Draw(t, "objective")
			return inst
		},
		func() *shop.Instance { return shoptest.Buffered(shoptest.PlainFlowShop(t, size), 0) },
		func() *shop.Instance { return anyOrder(t) },
		func() *shop.Instance { return shoptest.TinyChoiceShop(t) },
		func() *shop.Instance { return plainChoice(t) },
		func() *shop.Instance {
			inst := shoptest.TwoMachines(t, size.Jobs)
			inst.Machines[0].Buffer.Limited = rapid.Bool().Draw(t, "blocking")
			for j := range inst.Jobs {
				inst.Jobs[j].NoWait = rapid.Bool().Draw(t, "no-wait")
			}
			if len(inst.Jobs) <= 4 && rapid.Bool().Draw(t, "any order") {
				inst.Shop = shop.JobShop
			}
			return inst
		},
	}
	first := int(rapid.Uint64().Draw(t, "family") * 0x9E3779B97F4A7C15 >> 40)
	for k := range 5 * len(families) {
		if inst := families[(first+k)%len(families)](); scope.Covers(inst) {
			return inst
		}
	}
	t.Skip("no instance within the scope")
	return nil
}

// plainChoice draws a distributed or a hybrid flow shop with no other rule.
func plainChoice(t *rapid.T) *shop.Instance {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "shop"), 0))
	if random.IntN(2) == 0 {
		return shoptest.HybridShop(random, 3, 2)
	}
	inst := shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 5, Machines: 3})
	inst.Factories = 2
	return inst
}

// anyOrder draws flow routes with free machine orders, in which jobs can often not pass each other.
func anyOrder(t *rapid.T) *shop.Instance {
	inst := shoptest.PlainFlowShop(t, shoptest.Size{Jobs: 3, Machines: 4})
	inst.Shop, inst.Objective = shop.JobShop, rapid.SampledFrom(shoptest.BasicObjectives()).Draw(t, "objective")
	least, allNoWait := rapid.Int64Range(0, 1).Draw(t, "least"), rapid.Bool().Draw(t, "all no-wait")
	for i := range inst.Machines {
		inst.Machines[i].Buffer.Limited = rapid.Bool().Draw(t, "blocks")
	}
	for j, job := range inst.Jobs {
		inst.Jobs[j].NoWait = allNoWait || rapid.Bool().Draw(t, "no-wait")
		for k, op := range job.Operations {
			job.Operations[k].Duration = least + op.Duration%4*(op.Duration%3)
		}
	}
	return inst
}

// The board also checks each schedule and each claimed value, and a run fails on a fault.
func TestEveryMethodAndBoundAgainstEnumeration(t *testing.T) {
	for _, f := range bounds.Formulas() {
		t.Run("bound/"+f.Name, rapid.MakeCheck(func(t *rapid.T) {
			inst := drawWithin(t, f.Scope)
			if bound, optimum := f.Of(t.Context(), inst), shoptest.Optimum(t, inst); bound.Value > optimum {
				t.Fatalf("the bound is %d, the optimum %d", bound.Value, optimum)
			}
		}))
	}
	for _, method := range All() {
		t.Run(method.Name, func(t *testing.T) {
			if method.Scope.Ignores != 0 && !method.BoundOnly {
				t.Fatalf("it ignores %s, which only a bound may", method.Scope.Ignores)
			}
			if method.NeedsSolver {
				searchtest.NeedSolver(t, "highs")
			}
			rapid.Check(t, func(t *rapid.T) { checkMethod(t, method) })
		})
	}
}

func named(table []search.Method, method search.Method) bool {
	return slices.ContainsFunc(table, func(m search.Method) bool { return m.Name == method.Name })
}

func checkMethod(t *rapid.T, method search.Method) {
	inst, settings := drawWithin(t, method.Scope), searchtest.Settings(t)
	if method.NeedsSolver && len(inst.Jobs) > 3 {
		inst = shoptest.Part(inst, []int{0, 1, 2}) // the models' own tests take the time for more
	}
	if !named(Exact(), method) {
		settings.Iterations = 2
	}
	board, ctx := search.NewBoard(t.Context(), inst, nil)
	if !method.Constructs {
		board.OfferOrder(shoptest.Identity(len(inst.Jobs)), "test")
	}
	r, optimum := searchtest.RunOn(ctx, t, board, method, settings, time.Minute), shoptest.Optimum(t, inst)
	if r.Schedule == nil || r.Objective < optimum || r.LowerBound > optimum {
		t.Fatalf("schedule %d and bound %d, but the optimum is %d", r.Objective, r.LowerBound, optimum)
	}
	if named(Exact(), method) && !method.BoundOnly {
		searchtest.Proves(t, r, optimum)
	}
	if proof := board.Certificate(); r.CertifiedBound > 0 && (proof.LowerBound != r.CertifiedBound || proof.Check(inst) != nil) {
		t.Fatalf("%d is called certified, but %+v gives %v", r.CertifiedBound, proof, proof.Check(inst))
	}
}

func TestEachFeatureThatAScopeLacksIsRefusedByName(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.Widen(t, shoptest.AnyShop(t, shoptest.Size{Jobs: 3, Machines: 4}))
		for _, method := range All() {
			lacking := inst.Features() &^ (method.Scope.Models | method.Scope.Ignores)
			if search.FeaturesOf(inst)&method.Scope.Models&shop.FeatureFlowTime != 0 {
				lacking &^= shop.FeatureCompletion
			}
			err := method.Scope.Check(method.Name, inst)
			if lacking != 0 && (!errors.Is(err, shop.ErrUnsupported) || !strings.HasSuffix(err.Error(), "does not model "+lacking.String())) {
				t.Fatalf("%s lacks %s, and says %v", method.Name, lacking, err)
			}
		}
		if (search.Scope{}).Covers(inst) {
			t.Fatal("a scope that names nothing covers an instance")
		}
	})
}
