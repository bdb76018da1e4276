package cli_test

import (
	"bytes"
	"cmp"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
)

type inputCase struct {
	File, Gives, Names, Warns string
	FirstName                 string `json:"first_name"`
	Flags                     []string
	Unit                      float64
}

type inputShop struct{ Machines, Durations [][]int }

// TestInputs runs testdata/inputs/expected.json, which says what each file there must give.
func TestInputs(t *testing.T) {
	const dir = "../../testdata/inputs"
	data, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var expected struct {
		Flow, Job inputShop
		Cases     []inputCase
	}
	if err := json.Unmarshal(data, &expected, json.MatchCaseInsensitiveNames(true)); err != nil || len(expected.Cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, c := range expected.Cases {
		t.Run(c.File, func(t *testing.T) {
			var stdout, stderr bytes.Buffer
			command := exec.Command("shopgap", append([]string{"export", c.File, "--to", "json"}, c.Flags...)...)
			command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
			err := command.Run()
			message := c.Names + c.Warns
			if !strings.Contains(stderr.String(), message) || message == "" && stderr.Len() > 0 {
				t.Errorf("standard error has %q, want %q", &stderr, message)
			}
			switch status := command.ProcessState.ExitCode(); {
			case c.Gives == "error" && status == 2, c.Gives == "warning or error" && (status == 0 || status == 2):
			case c.Gives == "flexible" && strings.Contains(stdout.String(), `{"options": [{"machine": 0, "duration": 4}, {"machine": 2, "duration": 6}]}`):
			case c.Gives == "flow" && err == nil:
				c.compare(t, stdout.Bytes(), expected.Flow)
			case c.Gives == "job" && err == nil:
				c.compare(t, stdout.Bytes(), expected.Job)
			default:
				t.Errorf("got status %d, want %s", status, c.Gives)
			}
		})
	}
}

func (c inputCase) compare(t *testing.T, output []byte, want inputShop) {
	var got struct {
		Shop string
		Jobs []struct {
			Name       string
			Operations []struct {
				Machine  int
				Duration float64
			}
		}
	}
	if err := json.Unmarshal(output, &got, json.MatchCaseInsensitiveNames(true)); err != nil || got.Shop != c.Gives || len(got.Jobs) != len(want.Durations) {
		t.Fatalf("got %s: %v", output, err)
	}
	if c.FirstName != "" && got.Jobs[0].Name != c.FirstName {
		t.Errorf("the first job is %q, want %q", got.Jobs[0].Name, c.FirstName)
	}
	for j, job := range got.Jobs {
		if len(job.Operations) != len(want.Durations[j]) {
			t.Fatalf("job %d has %d operations", j+1, len(job.Operations))
		}
		for k, op := range job.Operations {
			machine := k
			if want.Machines != nil {
				machine = want.Machines[j][k]
			}
			if op.Machine != machine || math.Abs(op.Duration-float64(want.Durations[j][k])*cmp.Or(c.Unit, 1)) > 1e-9 {
				t.Errorf("job %d, step %d is %+v", j+1, k+1, op)
			}
		}
	}
}
