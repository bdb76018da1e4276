package disjunctive

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

func TestProofsShowTheOptimumAndNoMore(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.TinyJobShop(t)
		optimum, easier := shoptest.Optimum(t, inst), searchtest.Easier(t, inst)
		body := searchtest.Certifies(t, inst, searchtest.Provable(t, Method(), inst, searchtest.Settings(t)))
		searchtest.NeverAbove(t, inst, optimum, body)
		searchtest.NeverAbove(t, easier, searchtest.Run(t, Method(), easier, search.Settings{Threads: 1}, time.Hour).Objective, body)
	})
}

// These shops are beyond enumeration, and take every kind of step: operations of length zero have ranks,
// buffers fill, and jobs wait for each other in circles.
func TestProofsOfLargerShopsPass(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		routes, machines, least := make([][]shop.Operation, 5), 2+random.IntN(3), random.Int64N(3)*-4
		for j := range routes {
			for range 2 + random.IntN(2) {
				routes[j] = append(routes[j], shop.Operation{Machine: random.IntN(machines), Duration: max(0, least+random.Int64N(20))})
			}
		}
		inst := shoptest.Buffered(shop.NewJobShop(machines, routes), random.IntN(3))
		inst.Objective, inst.Jobs[0].NoWait = shop.Objectives()[random.IntN(2)], random.IntN(2) == 0
		bound := searchtest.Provable(t, Method(), inst, search.Settings{Threads: 1 + random.IntN(2)})
		if searchtest.Flaw(t, inst, bound.Value+1, searchtest.Certifies(t, inst, bound)) == nil {
			t.Fatalf("the proof shows more than %d", bound.Value)
		}
	})
}

func newRefuter(inst *shop.Instance, bound int64, inMemory int) *refuter {
	s := jobshop.New(inst)
	guide := s.Schedule(s.Timetable(context.Background(), shoptest.Identity(len(inst.Jobs))))
	return &refuter{problem: fixedRoutes{s}, guide: guide, most: bound - 1, store: &store{inMemory: inMemory}}
}

// This takes thousands of conflicts, so that clauses are forgotten, shortened and shared.
func TestALongProofGoesThroughATemporaryFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	random := generate.Stream(840612802)
	inst := shoptest.Buffered(generate.JobShop(&random, &random, 11, 5, generate.Standard()), 0)
	optimum := searchtest.Run(t, Method(), inst, search.Settings{Threads: 2}, time.Hour).Objective
	r := newRefuter(inst, optimum, 1<<16)
	searchtest.Certifies(t, inst, search.BySearch(learningName, optimum).WithProof(func(ctx context.Context, w *proof.Writer) error {
		return r.write(ctx, w, 2)
	}))
	if left, _ := os.ReadDir(folder); r.store.spilled == 0 || len(r.store.ends) < 8000 || len(left) > 0 {
		t.Errorf("%d bytes of %d nogoods went to a file, and %v is left", r.store.spilled, len(r.store.ends), left)
	}
}

func TestASecondSearchThatCannotEndSaysWhy(t *testing.T) {
	random := generate.Stream(840612802)
	inst := generate.JobShop(&random, &random, 6, 6, generate.Standard())
	optimum := searchtest.Run(t, Method(), inst, search.Settings{Threads: 1}, time.Hour).Objective
	if err := newRefuter(inst, optimum+1, 1<<26).write(t.Context(), new(proof.Writer), 1); !errors.Is(err, search.ErrFault) {
		t.Errorf("a bound above the optimum gives %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := newRefuter(inst, optimum, 1<<26).write(ended, new(proof.Writer), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupt gives %v", err)
	}
	t.Setenv("TMPDIR", t.TempDir()+"/missing")
	if err := newRefuter(inst, optimum, 0).write(t.Context(), new(proof.Writer), 1); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing folder gives %v", err)
	}
}
