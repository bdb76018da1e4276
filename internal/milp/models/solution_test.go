package models

import (
	"bytes"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/shop"
)

func readBack(t rapid.TB, inst *shop.Instance, data []byte) (*milp.Solution, int64) {
	t.Helper()
	solution, err := milp.ReadSolution("file", data)
	if solution == nil {
		t.Fatalf("%v, in:\n%s", err, data)
	}
	schedule, _, err := ScheduleOf(inst, solution)
	if err != nil {
		t.Fatalf("%s: %v, in:\n%s", inst.Name, err, data)
	}
	return solution, inst.Value(schedule)
}

func TestEveryWarmStartReadsBack(t *testing.T) {
	for _, f := range formulations() {
		rapid.Check(t, func(t *rapid.T) {
			inst := drawFor(t, f, shoptest.Size{Jobs: 5, Machines: 3})
			schedule := someSchedule(t, inst)
			export, err := NewExport(inst, f.name, schedule)
			if err != nil {
				t.Fatal(err)
			}
			solver := rapid.SampledFrom([]string{"cplex", "gurobi", "scip", "cbc", "highs"}).Draw(t, "solver")
			var file bytes.Buffer
			if err := export.WriteStart(&file, export.Header, milp.StartLayouts()[solver], export.Start); err != nil {
				t.Fatal(err)
			}
			if solver == "gurobi" && !regexp.MustCompile(`\n(at|ahead|next|on|before)_`).Match(file.Bytes()) {
				return // with nothing to order or to assign, nothing marks it as a solution
			}
			if solution, value := readBack(t, inst, file.Bytes()); value > inst.Value(schedule) || !strings.EqualFold(solution.Solver, solver) {
				t.Fatalf("a start of %d for %s came back as %d from %s", inst.Value(schedule), solver, value, solution.Solver)
			}
		})
	}
}

// roundTrip is a real solver that reads model.lp and start.sol, and writes out.sol.
type roundTrip struct {
	program, layout string
	arguments       []string
	// accepted is what it prints when it takes the start.
	accepted string
}

func TestRoundTripThroughOtherSolvers(t *testing.T) {
	scip := []string{"-c", "read model.lp read start.sol optimize write solution out.sol quit"}
	const scipAccepts = "1/1 feasible solution given by solution candidate storage"
	highs := []string{"model.lp", "--read_solution_file", "start.sol", "--solution_file", "out.sol", "--options_file"}
	const highsAccepts = "MIP start solution is feasible"
	for name, trip := range map[string]roundTrip{
		"scip": {"scip", "scip", scip, scipAccepts},
		// SCIP also reads the layouts of the two solvers that need a licence.
		"cplex":        {"scip", "cplex", scip, scipAccepts},
		"gurobi":       {"scip", "gurobi", scip, scipAccepts},
		"cbc":          {"cbc", "cbc", strings.Fields("model.lp mipstart start.sol solve solution out.sol"), "MIPStart provided solution"},
		"highs":        {"highs", "highs", append(highs, "raw"), highsAccepts},
		"highs-pretty": {"highs", "highs", append(highs, "pretty"), highsAccepts},
		"highs-sparse": {"highs", "highs", append(highs, "sparse"), highsAccepts},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, f := range formulations() {
				tried := 0
				for _, c := range slices.Concat(shoptest.Small(t), shoptest.Choices(t)) {
					if (len(c.Jobs) == 4 || len(c.Jobs) == 3 && c.HasChoice()) && c.Optimum < 5000 && c.Optimum > 0 && f.scope.Covers(c.Instance) && f.complete == "" && tried < 3 {
						tried++
						c.Decimals = tried % 2
						trip.check(t, c, f.name)
					}
				}
				if tried == 0 && f.complete == "" {
					t.Errorf("%s was not tried", f.name)
				}
			}
		})
	}
}

func (r roundTrip) check(t *testing.T, c shoptest.Solved, model string) {
	t.Helper()
	export, err := NewExport(c.Instance, model, earliest(c.Instance, shoptest.Identity(len(c.Jobs))))
	if err != nil {
		t.Fatal(err)
	}
	var lp, start bytes.Buffer
	if err := errors.Join(export.WriteLP(&lp, export.Header), export.WriteStart(&start, export.Header, milp.StartLayouts()[r.layout], export.Start)); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for name, text := range map[string]string{
		"model.lp": lp.String(), "start.sol": start.String(),
		"raw": "write_solution_style = 0\n", "pretty": "write_solution_style = 1\n", "sparse": "write_solution_style = 4\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.Command(findProgram(t, r.program), r.arguments...)
	command.Dir = dir
	log, err := command.CombinedOutput()
	if err != nil || !bytes.Contains(log, []byte(r.accepted)) {
		t.Fatalf("%s, %s: %v, or the start was not taken:\n%s", c.Name, model, err, log)
	}
	data, _ := os.ReadFile(filepath.Join(dir, "out.sol"))
	solution, value := readBack(t, c.Instance, data)
	if value != c.Optimum || math.Abs(*solution.Objective*math.Pow10(c.Decimals)-float64(value)) > 0.01 {
		t.Errorf("%s, %s: got %d under a claim of %v, want %d", c.Name, model, value, *solution.Objective, c.Optimum)
	}
}
