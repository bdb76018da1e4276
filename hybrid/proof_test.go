package hybrid

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

// provedIn returns the bound that a file proves.
func provedIn(t *testing.T, path string, inst *shop.Instance) int64 {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := certificate.Verify(file, inst)
	if err := errors.Join(err, verdict.Flaw, file.Close()); err != nil {
		t.Fatalf("%s: %v", inst.Name, err)
	}
	return verdict.LowerBound
}

func TestEverySmallShopIsCertifiedOptimal(t *testing.T) {
	path := filepath.Join(t.TempDir(), "proof")
	for _, c := range slices.Concat(shoptest.Small(t), shoptest.Rules(t)) {
		result, evidence, err := SolveWithEvidence(t.Context(), c.Instance, Options{TimeLimit: time.Hour, Threads: 2})
		if err != nil {
			t.Fatal(err)
		}
		if err := evidence.SaveProof(t.Context(), path); err != nil {
			t.Fatal(err)
		}
		if proved := provedIn(t, path, c.Instance); proved != c.Optimum || result.CertifiedBound != proved {
			t.Errorf("%s: the optimum is %d, and the proof is of %d: %v", c.Name, c.Optimum, proved, result.Warnings)
		}
	}
}

func TestABoundWithoutAProofGivesWayToTheNext(t *testing.T) {
	inst := shoptest.Load(t, "ta002")
	failing := func(err error) proof.Section {
		return func(_ context.Context, w *proof.Writer) error {
			w.Append(make([]byte, 1<<20))
			return err
		}
	}
	for want, top := range map[string]search.Bound{
		"a MILP solver's bound has no proof":           search.BySolver("milp", 1359),
		"unwritten writes no proof":                    search.BySearch("unwritten", 1359),
		"the proof by huge was given up: it is too la": search.BySearch("huge", 1359).WithProof(failing(proof.ErrTooLarge)),
		"": search.BySearch("wrong", 1359).WithProof(failing(ErrFault)),
	} {
		board, _ := search.NewBoard(t.Context(), inst, nil)
		for _, bound := range append(bounds.All(t.Context(), inst), top) {
			board.Raise(bound)
		}
		result, _ := board.Close()
		dir := t.TempDir()
		path := filepath.Join(dir, "proof")
		err := (&Evidence{board, result}).SaveProof(t.Context(), path)
		if want == "" {
			if left, _ := os.ReadDir(dir); !errors.Is(err, ErrFault) || len(left) > 0 {
				t.Errorf("a fault gives %v, and leaves %v", err, left)
			}
			continue
		}
		if err != nil || provedIn(t, path, inst) != 1355 || result.CertifiedBound != 1355 ||
			!strings.HasPrefix(strings.Join(result.Warnings, ""), "the proof is of 1355, not of the lower bound 1359: "+want) {
			t.Errorf("%s: %v, %+v", top.Name, err, result)
		}
	}
}

func TestAnInterruptedProofSettlesForABoundWithoutSearch(t *testing.T) {
	inst, path := shoptest.Load(t, "ta011"), filepath.Join(t.TempDir(), "proof")
	result, evidence, err := SolveWithEvidence(t.Context(), inst, Options{Method: "exact", TimeLimit: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := evidence.SaveProof(ended, path); err != nil {
		t.Fatal(err)
	}
	if proved := provedIn(t, path, inst); proved != result.CertifiedBound || proved >= 1582 || !strings.Contains(strings.Join(result.Warnings, ""), "interrupted") {
		t.Errorf("the proof is of %d: %+v", proved, result)
	}
}
