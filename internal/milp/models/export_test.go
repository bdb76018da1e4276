package models

import (
	"bytes"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/shop"
)

// reader is a program that solves a model file, and writes the optimum to another.
type reader struct {
	program   string
	arguments func(format, model, output string) []string
	optimum   *regexp.Regexp
}

func readers() []reader {
	return []reader{
		{"highs", func(_, model, output string) []string { return []string{model, "--solution_file", output} },
			regexp.MustCompile(`(?s)Optimal.*?Objective (\S+)`)},
		{"glpsol", func(format, model, output string) []string {
			return []string{map[string]string{"lp": "--lp", "mps": "--freemps"}[format], model, "--output", output}
		}, regexp.MustCompile(`OPTIMAL\s+Objective: +objective = (\S+)`)},
	}
}

// findProgram looks on the path, and where scripts/test installs.
func findProgram(t *testing.T, program string) string {
	path, err := exec.LookPath(program)
	if home, noHome := os.UserHomeDir(); err != nil && noHome == nil {
		path, err = exec.LookPath(filepath.Join(home, ".shopgap", program, "bin", program))
	}
	searchtest.Need(t, err)
	return path
}

func (r reader) solve(t *testing.T, format string, model []byte) float64 {
	t.Helper()
	dir := t.TempDir()
	input, output := filepath.Join(dir, "model."+format), filepath.Join(dir, "output")
	if err := os.WriteFile(input, model, 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.Command(findProgram(t, r.program), r.arguments(format, input, output)...)
	command.Dir = dir
	log, err := command.CombinedOutput()
	solution, _ := os.ReadFile(output)
	match := r.optimum.FindSubmatch(solution)
	if err != nil || match == nil {
		t.Fatalf("%v\n%s", err, log)
	}
	optimum, err := strconv.ParseFloat(string(match[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return optimum
}

func TestOtherProgramsFindTheOptimumInExportedFiles(t *testing.T) {
	for _, r := range readers() {
		for _, format := range []string{"lp", "mps"} {
			t.Run(r.program+"/"+format, func(t *testing.T) {
				t.Parallel()
				for k, c := range slices.Concat(shoptest.Small(t), shoptest.Rules(t)) {
					// Their default gaps and tolerances do not resolve one unit of large times.
					if len(c.Jobs) > 4 || c.Optimum > 5000 || testing.Short() && k%10 > 0 {
						continue
					}
					c.Name, c.Jobs[0].Name, c.Decimals = "End\nENDATA", "e1 <= 5\r\n* 工件 \\", k%3
					if c.Objective == shop.TardyJobs {
						c.Optimum *= c.ValueStep()
					}
					r.checkModels(t, format, c)
				}
			})
		}
	}
}

func (r reader) checkModels(t *testing.T, format string, c shoptest.Solved) {
	t.Helper()
	for _, f := range formulations() {
		if !f.scope.Covers(c.Instance) {
			continue
		}
		var model bytes.Buffer
		incumbent := earliest(c.Instance, shoptest.Identity(len(c.Jobs)))
		export, err := NewExport(c.Instance, f.name, incumbent)
		if err != nil {
			t.Fatal(err)
		}
		write := map[string]func(io.Writer, milp.Header) error{"lp": export.WriteLP, "mps": export.WriteMPS}[format]
		if err := write(&model, export.Header); err != nil {
			t.Fatal(err)
		}
		if got := r.solve(t, format, model.Bytes()); math.Abs(got*math.Pow10(c.Decimals)-float64(c.Optimum)) > 0.01 {
			t.Errorf("%s: got %v, want %s, in\n%s", f.name, got, c.FormatTime(c.Optimum), &model)
		}
	}
}
