package solver

import (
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

// provesNoMore fails unless the bound's proof passes, and no form of it does for more than the
// optimum of inst or of an easier instance.
func provesNoMore(t *rapid.T, inst *shop.Instance, bound search.Bound) {
	body := searchtest.Certifies(t, inst, bound)
	searchtest.NeverAbove(t, inst, shoptest.Optimum(t, inst), body)
	easier := searchtest.Easier(t, inst)
	searchtest.NeverAbove(t, easier, shoptest.Optimum(t, easier), body)
}

func TestEachFormulaHasAProofThatShowsNoMoreThanTheOptimum(t *testing.T) {
	for _, f := range bounds.Formulas() {
		t.Run(f.Name, rapid.MakeCheck(func(t *rapid.T) {
			inst := drawWithin(t, f.Scope)
			provesNoMore(t, inst, f.Of(t.Context(), inst))
		}))
	}
}

func TestEachMethodsBoundHasAProofThatShowsNoMoreThanTheOptimum(t *testing.T) {
	for _, method := range Named("johnson", "branch-and-bound", "path-weights", "blocked-pairs", "learning", "capacity-prices", unlimitedName, permutationName) {
		t.Run(method.Name, rapid.MakeCheck(func(t *rapid.T) {
			inst := drawWithin(t, method.Scope)
			board, ctx := search.NewBoard(t.Context(), inst, nil)
			board.OfferOrder(shoptest.Identity(len(inst.Jobs)), "test")
			settings := searchtest.Settings(t)
			settings.Iterations = 1
			searchtest.RunOn(ctx, t, board, method, settings, time.Millisecond)
			for _, bound := range board.Bounds() {
				k := slices.IndexFunc(board.Provable(), func(b search.Bound) bool { return b.Name == bound.Name && b.Value == bound.Value })
				if k >= 0 {
					provesNoMore(t, inst, board.Provable()[k])
				} else if bound.Value > 0 {
					t.Fatalf("%d by %s has no proof", bound.Value, bound.Name)
				}
			}
		}))
	}
}
