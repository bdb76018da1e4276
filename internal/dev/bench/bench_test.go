package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/shopgap/shopgap/internal/cli"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"bench": main, "shopgap": func() { os.Exit(cli.Main()) }})
}

func runBench(t *testing.T, args ...string) (string, error) {
	command := exec.Command("bench", args...)
	command.Dir = shoptest.Root(t)
	output, err := command.CombinedOutput()
	return string(output), err
}

func TestEveryBenchmarkRunsAndIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/benchmarks.md")
	if err != nil {
		t.Fatal(err)
	}
	proofs, err := os.ReadFile("../../../docs/certificates.md")
	if err != nil {
		t.Fatal(err)
	}
	manual = append(manual, proofs...)
	// Each case is proved at once.
	tests := map[string]struct{ cases, row, sum string }{
		"suite":     {"nowait-ta021", "nowait-ta021 | 2973 | 2973 | 0.00 % |", "all | shopgap | 1 of 1 | 0.00 % | 0 | 0.00 % |"},
		"taillard":  {"(makespan|nowait)-ta001", "nowait-ta001 | 1486 (none) | 1486 |", "all | shopgap | 2 of 2 | 0.00 % | 0 | 0.00 % |"},
		"proofs":    {"^(small-1|ta002)$", "ta002 | 1359 | 1359 | 1359 | branch-and-bound |", "all, 2 | 2 | 2 | 2 |"},
		"wider":     {"noswap-la01", "noswap-la01 | 881 | 881 |", "all | shopgap | 1 of 1 | 0.00 % | 0 | 0.00 % |"},
		"published": {"^(mk01|ta001_7|I_0.2_1_50_10_1)$", "mk01 | 40 | 40 |", "all | shopgap | 3 of 3 | 0.00 % | 0 | 0.00 % |"},
		"jobshops":  {"la01-nowait", "| 971 | 0.00 % |", "nowait | shopgap | 1 of 1 | 0.00 % | 0 | - |"},
		"lawrence":  {"la01-10%", "la01-10% | 780 (none) | 666 |", "buffers of 10% | shopgap | 1 of 1 | 0.00 % | 0 | -14.62 % |"},
	}
	for name := range benchmarks() {
		t.Run(name, func(t *testing.T) {
			if !regexp.MustCompile("`bench [^`]*" + name).Match(manual) {
				t.Error("the manual does not give its command")
			}
			want, found := tests[name]
			if !found {
				t.Fatal("it has no test")
			}
			if name != "taillard" {
				shoptest.Shared(t, "")
			}
			output, err := runBench(t, "-cases", want.cases, "-time-limit", "5m", name, "shopgap")
			if err != nil || !strings.Contains(output, want.row) || !strings.Contains(output, want.sum) {
				t.Errorf("got %v:\n%s", err, output)
			}
		})
	}
}

func TestAPeerIsComparedAndMayNotContradict(t *testing.T) {
	for prints, want := range map[string]string{
		`{"objective": 1420, "lower_bound": 1278}`: "all | peer | 0 of 1 | 10.00 % | 1 | 11.11 % |",
		`{"objective": null, "lower_bound": 1000}`: "all | peer | 0 of 1 | 100.00 % | 1 | - |",
		`{"objective": 1300, "lower_bound": 1279}`: "a bound of 1279 is above a schedule of 1278",
		`{"objective": 1277, "lower_bound": 1000}`: "a bound of 1278 is above a schedule of 1277",
	} {
		peer := `sh -c 'grep -q ta001 && echo "$0"' '` + prints + `'`
		output, err := runBench(t, "-cases", "makespan-ta001", "-time-limit", "5m", "-peer", peer, "taillard", "shopgap")
		if !strings.Contains(output, want) || (err != nil) != strings.Contains(want, "above") {
			t.Errorf("%s gives %v:\n%s", prints, err, output)
		}
	}
}

// With no time the solver has no schedule, though the result has the opening heuristic's.
func TestTheColdModelShowsTheSolversOwnFigures(t *testing.T) {
	searchtest.NeedSolver(t, "highs")
	output, err := runBench(t, "-cases", "nowait-ta081", "-time-limit", "1ms", "-cold", "taillard", "shopgap")
	if err != nil || !strings.Contains(output, "all | cold | 0 of 1 | 100.00 % | 1 | - |") {
		t.Errorf("got %v:\n%s", err, output)
	}
}
