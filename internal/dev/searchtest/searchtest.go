// Package searchtest runs one method alone, for tests.
package searchtest

import (
	"context"
	"maps"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/milp/backend"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// Find returns the method with a name.
func Find(methods []search.Method, name string) search.Method {
	return methods[slices.IndexFunc(methods, func(m search.Method) bool { return m.Name == name })]
}

// Settings draws a seed, a number of threads and a kernel.
func Settings(t *rapid.T) search.Settings {
	return search.Settings{
		Seed: rapid.Uint64().Draw(t, "seed"), Threads: rapid.IntRange(1, 4).Draw(t, "threads"),
		Kernel: rapid.SampledFrom(simd.Supported()).Draw(t, "kernel"),
	}
}

// Run runs a method until it is done or has closed the gap, in turns of the given length.
// It does not check the method's scope. The method gets no help: no bound, and as incumbent only the jobs in their own order.
func Run(t rapid.TB, method search.Method, inst *shop.Instance, settings search.Settings, turn time.Duration) *shop.Result {
	t.Helper()
	board, ctx := newBoard(method, inst)
	return RunOn(ctx, t, board, method, settings, turn)
}

func newBoard(method search.Method, inst *shop.Instance) (*search.Board, context.Context) {
	board, ctx := search.NewBoard(context.Background(), inst, nil)
	if !method.Constructs {
		board.OfferOrder(shoptest.Identity(len(inst.Jobs)), "test")
	}
	return board, ctx
}

// RunOn is Run on a board that the test has prepared.
func RunOn(ctx context.Context, t rapid.TB, board *search.Board, method search.Method, settings search.Settings, turn time.Duration) *shop.Result {
	t.Helper()
	given := settings.Params
	settings.Params = method.Defaults()
	maps.Copy(settings.Params, given)
	engine, err := method.New(board, settings)
	if err != nil {
		t.Fatal(err)
	}
	for outlook := search.Working; outlook != search.Done; {
		outlook = engine.Run(ctx, search.Turn{End: time.Now().Add(turn), Left: time.Hour, Share: time.Hour})
		if ctx.Err() != nil {
			break
		}
	}
	result, err := board.Close()
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Proves fails unless both the schedule and the bound are the optimum.
func Proves(t rapid.TB, r *shop.Result, optimum int64) {
	t.Helper()
	if r.Objective != optimum || r.LowerBound != optimum {
		t.Fatalf("schedule %d and bound %d, but the optimum is %d", r.Objective, r.LowerBound, optimum)
	}
}

// Need skips a test whose tool is missing, or fails it under CI=true.
func Need(t testing.TB, missing error) {
	t.Helper()
	if missing != nil && os.Getenv("CI") == "true" {
		t.Fatal(missing)
	} else if missing != nil {
		t.Skip(missing)
	}
}

// NeedSolver is Need for a MILP solver.
func NeedSolver(t testing.TB, name string) {
	t.Helper()
	b, err := backend.Find(name)
	if err != nil {
		t.Fatal(err)
	}
	_, err = b.Open()
	Need(t, err)
}
