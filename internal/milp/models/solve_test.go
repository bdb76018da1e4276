package models

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// checkSolved holds the solver's own figures against the optimum.
func checkSolved(t rapid.TB, inst *shop.Instance, optimum int64, settings search.Settings) {
	t.Helper()
	if optimum == 0 {
		return // the search has ended before it begins
	}
	r := searchtest.Run(t, Methods()[0], inst, settings, time.Hour)
	m, label := r.MILP, fmt.Sprintf("%s, %s, cold=%v", inst.Name, settings.Model, settings.Cold)
	switch provable := milp.ClosingGap(optimum) > 0 && len(r.Warnings) == 0; {
	case float64(r.Objective-optimum) > 1e-6*float64(optimum) || r.Objective != optimum && optimum <= milp.ScaledAbove:
		t.Errorf("%s: schedule %d, want %d; %q", label, r.Objective, optimum, r.Warnings)
	case provable && (r.LowerBound != optimum || r.Basis != shop.FloatingPoint && r.ProvedBy != "lp-duals"):
		t.Errorf("%s: %s bound %d, want %d", label, r.Basis, r.LowerBound, optimum)
	case (optimum >= 1e6 || len(r.Warnings) > 0) && r.Optimal() && r.Basis == shop.FloatingPoint:
		t.Errorf("%s: claims a proof at %d", label, optimum)
	case len(r.Warnings) > 0 && optimum < 1000 && (search.IsBasic(inst) || inst.Horizon() < 1000):
		t.Errorf("%s: %q", label, r.Warnings)
	case m.LPBound == nil || *m.LPBound > float64(optimum):
		t.Errorf("%s: report %+v", label, m)
	}
}

func TestModelsReachTheKnownOptima(t *testing.T) {
	for solver, mostJobs := range map[string]int{"highs": 5, "lpsolve": 4} {
		for _, f := range formulations() {
			t.Run(solver+"/"+f.name, func(t *testing.T) {
				t.Parallel()
				searchtest.NeedSolver(t, solver)
				for k, c := range slices.Concat(shoptest.Small(t), shoptest.Rules(t), shoptest.Choices(t)) {
					if len(c.Jobs) > mostJobs || !f.scope.Covers(c.Instance) || testing.Short() && k%10 > 0 {
						continue
					}
					for _, cold := range []bool{false, true} {
						checkSolved(t, c.Instance, c.Optimum, search.Settings{Threads: 1, Solver: solver, Model: f.name, Cold: cold})
					}
				}
			})
		}
	}
}

// The other tests run the methods directly, but a user gets past their scopes first.
func TestTheMethodsTakeWhatAModelTakes(t *testing.T) {
	for _, c := range slices.Concat(shoptest.Small(t), shoptest.Rules(t), shoptest.Choices(t)) {
		for _, method := range Methods() {
			if models := Names(c.Instance); method.Scope.Covers(c.Instance) != (len(models) > 0) {
				t.Fatalf("%s has the models %q, and %s says: %v", c.Name, models, method.Name, method.Scope.Check(method.Name, c.Instance))
			}
		}
	}
}

func TestModelsEqualEnumeration(t *testing.T) {
	searchtest.NeedSolver(t, "highs")
	if testing.Short() {
		t.Skip("slow")
	}
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.TinyShop(t)
		if rapid.Bool().Draw(t, "wide") {
			shoptest.Widen(t, inst)
		}
		if rapid.IntRange(0, 3).Draw(t, "choice") == 3 {
			inst = shoptest.TinyChoiceShop(t)
		}
		optimum := shoptest.Optimum(t, inst)
		for _, f := range formulations() {
			if f.scope.Covers(inst) {
				settings := search.Settings{Threads: 1, Model: f.name, Cold: rapid.Bool().Draw(t, "cold")}
				checkSolved(t, inst, optimum, settings)
			}
		}
	})
}

func TestHiGHSAcceptsTheWarmStartOfEveryModel(t *testing.T) {
	searchtest.NeedSolver(t, "highs")
	for _, f := range formulations() {
		tried := 0
		for _, c := range slices.Concat(shoptest.Small(t), shoptest.Choices(t)) {
			if len(c.Jobs) < 3 || len(c.Jobs) > 4 || !f.scope.Covers(c.Instance) || tried == 8 {
				continue
			}
			r := searchtest.Run(t, Methods()[0], c.Instance, search.Settings{Threads: 2, Model: f.name}, time.Hour)
			if r.MILP.Objective == nil { // the LP has closed the gap
				continue
			}
			tried++
			if !r.MILP.WarmStartAccepted {
				t.Errorf("%s, %s: %+v", c.Name, f.name, r.MILP)
			}
		}
		if tried == 0 {
			t.Errorf("%s was not tried", f.name)
		}
	}
}

func TestModelPastTheLimitIsNotBuilt(t *testing.T) {
	searchtest.NeedSolver(t, "highs")
	inst := shoptest.Load(t, "ta111")
	r := searchtest.Run(t, Methods()[0], inst, search.Settings{Threads: 1, Model: "pairwise"}, time.Hour)
	if r.MILP.Status != shop.MILPNotRun || r.MILP.Objective != nil || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "too large for memory") {
		t.Errorf("%+v, %q", r.MILP, r.Warnings)
	}
}
