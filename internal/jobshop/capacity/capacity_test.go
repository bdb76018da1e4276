package capacity

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/jobshop/disjunctive"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func TestAnyPricesOnAnyHorizonGiveABound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.TinyJobShop(t)
		if rapid.Bool().Draw(t, "wide") {
			shoptest.Widen(t, inst)
		}
		if !inst.Objective.IsSum() {
			inst.Objective = shop.FlowTime
		}
		r := newRelaxation(inst, rapid.Int64Range(0, 60).Draw(t, "horizon"))
		prices, random := make([][]float64, len(r.paid)), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for i := range prices {
			// Prices that fall with time are those that give good bounds.
			for slot, level := 0, 3*random.Float64(); slot < r.slots; slot++ {
				prices[i] = append(prices[i], level*(1-2*float64(slot)/float64(r.slots))+random.NormFloat64()/4)
			}
		}
		value, optimum := bound(r.evaluate(prices), r.scale), shoptest.Optimum(t, inst)
		if value > optimum {
			t.Fatalf("the bound is %d, the optimum %d", value, optimum)
		}
		body := searchtest.Certifies(t, inst, search.ByFormula(name, value).WithProof(r.proof(prices)))
		if searchtest.Flaw(t, inst, value+1, body) == nil && search.IsBasic(inst) {
			t.Fatalf("the proof shows more than %d", value)
		}
		searchtest.NeverAbove(t, inst, optimum, body)
	})
}

// The relaxation of jobs that are single operations of length 1 is an assignment, and so exact.
func TestTheAscentReachesTheOptimumOfUnitJobs(t *testing.T) {
	inst := shop.NewJobShop(1, slices.Repeat([][]shop.Operation{{{Duration: 1}}}, 6))
	inst.Objective = shop.FlowTime
	searchtest.Proves(t, searchtest.Run(t, Method(), inst, search.Settings{}, time.Millisecond), 21)
}

func TestTheAscentComesNearTheOptimum(t *testing.T) {
	random := generate.Stream(840612802)
	inst := generate.JobShop(&random, &random, 6, 4, generate.Range{Low: 1, High: 20})
	inst.Objective = shop.FlowTime
	optimum := searchtest.Run(t, disjunctive.Method(), inst, search.Settings{Threads: 1}, time.Hour).Objective
	bound := searchtest.Provable(t, Method(), inst, search.Settings{})
	if bound.Value > optimum || bound.Value < optimum*95/100 {
		t.Errorf("the bound is %d, the optimum %d", bound.Value, optimum)
	}
	searchtest.Certifies(t, inst, bound)
}
