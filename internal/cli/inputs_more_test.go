package cli_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
)

const moreInputs = "../../testdata/inputs/more"

// commandCase is a case of expected.json, whose field "about" explains it.
type commandCase struct {
	Args    []string       `json:"args"`
	First   [][]string     `json:"first"`
	Gives   map[string]any `json:"gives"`
	Refusal *[]string      `json:"refusal"`
}

type commandOutcome struct {
	status         int
	stdout, stderr string
}

func TestMoreInputs(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(moreInputs, "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var expected struct {
		Cases []commandCase `json:"cases"`
	}
	if err := json.Unmarshal(data, &expected); err != nil || len(expected.Cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, c := range expected.Cases {
		name := strings.Join(c.Args, " ")
		t.Run(name, func(t *testing.T) {
			if slices.Contains(c.Args, "highs") {
				searchtest.NeedSolver(t, "highs")
			}
			got := c.run(t)
			if err := c.judge(got); err != nil {
				t.Errorf("%v\nstatus %d, standard error: %s", err, got.status, got.stderr)
			}
		})
	}
}

func (c commandCase) run(t *testing.T) commandOutcome {
	tmp := t.TempDir()
	run := func(args ...string) commandOutcome {
		var stdout, stderr bytes.Buffer
		command := exec.Command("shopgap")
		for _, arg := range args {
			command.Args = append(command.Args, strings.ReplaceAll(arg, "$TMP", tmp))
		}
		command.Dir, command.Stdout, command.Stderr = moreInputs, &stdout, &stderr
		if err := command.Run(); command.ProcessState == nil {
			t.Fatal(err)
		}
		return commandOutcome{command.ProcessState.ExitCode(), stdout.String(), stderr.String()}
	}
	for _, args := range c.First {
		if got := run(args...); got.status != 0 {
			t.Fatalf("%v: %s", args, got.stderr)
		}
	}
	output := map[string]string{"solve": "--json", "check": "--json", "export": "--to=json", "report": "--to=csv"}
	return run(append(slices.Clone(c.Args), output[c.Args[0]])...)
}

func (c commandCase) judge(got commandOutcome) error {
	if got.status == 2 && c.Refusal != nil {
		message := got.stderr
		for _, arg := range c.Args {
			if filepath.Ext(arg) != "" {
				message = strings.ReplaceAll(message, arg, "")
			}
		}
		return holdsTexts(message, *c.Refusal)
	}
	if got.status != 0 || c.Gives == nil {
		return fmt.Errorf("got status %d", got.status)
	}
	fields, err := outputFields(c.Args[0], got.stdout)
	if err != nil {
		return err
	}
	for field, want := range c.Gives {
		if err := judgeField(field, want, fields, got.stderr); err != nil {
			return err
		}
	}
	return nil
}

// holdsTexts takes a|b for either text.
func holdsTexts(message string, texts []string) error {
	for _, text := range texts {
		if !slices.ContainsFunc(strings.Split(text, "|"), func(one string) bool { return strings.Contains(message, one) }) {
			return fmt.Errorf("the message lacks %s", text)
		}
	}
	return nil
}

func judgeField(field string, want any, fields map[string]any, stderr string) error {
	var holds bool
	switch field {
	case "warns":
		return holdsTexts(stderr, textsOf(want))
	case "bound_at_most":
		bound, given := fields["lower_bound"].(float64)
		most, _ := want.(float64)
		holds = given && bound <= most
	case "objectives_among":
		got := textsOf(fields["objective"])
		holds = len(got) > 0 && !slices.ContainsFunc(got, func(value string) bool { return !slices.Contains(textsOf(want), value) })
	default:
		holds = fmt.Sprint(fields[field]) == fmt.Sprint(want)
	}
	if !holds {
		return fmt.Errorf("%s is %v, want %v", field, fields[field], want)
	}
	return nil
}

func textsOf(list any) (texts []string) {
	items, _ := list.([]any)
	for _, item := range items {
		texts = append(texts, fmt.Sprint(item))
	}
	return texts
}

// outputFields gives a command's output under the names that expected.json uses.
func outputFields(command, output string) (map[string]any, error) {
	if command == "report" {
		return csvColumns(output)
	}
	var fields map[string]any
	if err := json.Unmarshal([]byte(output), &fields); err != nil {
		return nil, err
	}
	if inst, found := fields["instance"].(map[string]any); found {
		fields["jobs"], fields["machines"], fields["shop"] = inst["jobs"], inst["machines"], inst["shop"]
	}
	if command == "export" {
		jobs, _ := fields["jobs"].([]any)
		var durations []any
		for _, operations := range fieldOfEach(jobs, "operations") {
			list, _ := operations.([]any)
			durations = append(durations, fieldOfEach(list, "duration"))
		}
		fields["durations"] = durations
		for _, name := range []string{"release", "due", "weight"} {
			fields[name] = fieldOfEach(jobs, name)
		}
	}
	return fields, nil
}

func fieldOfEach(objects []any, name string) (values []any) {
	for _, object := range objects {
		fields, _ := object.(map[string]any)
		values = append(values, fields[name])
	}
	return values
}

func csvColumns(output string) (map[string]any, error) {
	rows, err := csv.NewReader(strings.NewReader(output)).ReadAll()
	if err != nil || len(rows) == 0 {
		return nil, fmt.Errorf("no table: %w", err)
	}
	columns := map[string]any{}
	for column, heading := range rows[0] {
		var values []any
		for _, row := range rows[1:] {
			if number, err := strconv.ParseFloat(row[column], 64); err == nil {
				values = append(values, number)
			} else {
				values = append(values, row[column])
			}
		}
		columns[heading] = values
	}
	return columns, nil
}
