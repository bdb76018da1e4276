package disjunctive

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search"
)

// An incumbent may end far beyond the horizon, which is all that the weights of a load leave room for.
func TestAVeryLateIncumbentLeadsToTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "start"), 0))
		inst := shoptest.FlexibleShop(random, 3, 3, 6)
		if random.IntN(2) == 0 {
			inst = rapid.OneOf(rapid.Custom(shoptest.TinyChoiceShop), rapid.Custom(shoptest.TinyWideJobShop)).Draw(t, "shop")
		}
		late, err := inst.Earliest(shoptest.Identity(len(inst.Jobs)))
		if err != nil {
			t.Fatal(err)
		}
		delay := random.Int64N(1e16) >> random.IntN(16)
		for _, spans := range late.Times {
			for k := range spans {
				spans[k].Start, spans[k].End, spans[k].Leave = spans[k].Start+delay, spans[k].End+delay, spans[k].Leave+delay
			}
		}
		board, ctx := search.NewBoard(context.Background(), inst, nil)
		board.Offer(late, "test")
		searchtest.Proves(t, searchtest.RunOn(ctx, t, board, Method(), search.Settings{Threads: 1}, time.Hour), shoptest.Optimum(t, inst))
	})
}
