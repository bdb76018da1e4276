package shoptest

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/shop"
)

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, missing := os.Stat(filepath.Join(dir, "go.mod")); missing == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	t.Fatalf("no go.mod above the working folder: %v", err)
	return ""
}

// Shared returns a path in the folder of public benchmark data beside the
// checkout. It skips the test if that folder is absent.
func Shared(t testing.TB, path string) string {
	t.Helper()
	dir := filepath.Join(Root(t), "..", "shared")
	if _, err := os.Stat(filepath.Join(dir, "data")); err != nil {
		t.Skip("the public benchmark data is not beside the checkout")
	}
	return filepath.Join(dir, path)
}

// Load reads an instance from a file or by its built-in name.
func Load(t testing.TB, path string) *shop.Instance {
	t.Helper()
	inst, err := format.Load(path, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

// Solved is an instance with its known optimum.
type Solved struct {
	*shop.Instance
	Optimum int64
}

// Small returns testdata/small.jsonl: small instances of every combination of
// rules, with optima from CP-SAT.
func Small(t testing.TB) []Solved { return solvedIn(t, "small.jsonl") }

// Rules returns those of testdata/rules.jsonl that have no choice. They have dates, weights, setups,
// no-idle machines or a ban on swaps, and optima from enumeration and CP-SAT.
func Rules(t testing.TB) []Solved {
	return slices.DeleteFunc(solvedIn(t, "rules.jsonl"), Solved.HasChoice)
}

// Choices returns the others: flexible, distributed and open shops.
func Choices(t testing.TB) []Solved {
	return slices.DeleteFunc(solvedIn(t, "rules.jsonl"), func(s Solved) bool { return !s.HasChoice() })
}

func solvedIn(t testing.TB, name string) []Solved {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(Root(t), "testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	var all []Solved
	for line := range bytes.Lines(data) {
		var row struct {
			Optimum  int64          `json:"optimum"`
			Instance jsontext.Value `json:"instance"`
		}
		if err := json.Unmarshal(line, &row); err != nil {
			t.Fatal(err)
		}
		inst, err := format.Read(name, bytes.NewReader(row.Instance), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, Solved{inst, row.Optimum})
	}
	return all
}
