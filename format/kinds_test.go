package format_test

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/shop"
)

// sample is a file of testdata/*.txtar. Its name is "title | outcome | options | message".
type sample struct {
	title, text string
	// outcome is "error", or what outline gives, or a short name for that from outlines.
	outcome string
	options format.Options
	// message is part of the error or of a warning. Without it, there must be no warning.
	message string
	// flags holds the options as they are written.
	flags map[string]string
	// withRules adds the dates, weights and setups to the outcome, as in the samples of rules.txtar.
	withRules bool
}

func outlines() map[string]string {
	return map[string]string{
		"flow":   "flow 1:31 2:7 3:22, 1:12 2:45 3:9, 1:28 2:16 3:40, 1:5 2:33 3:18",
		"tenths": "flow 1:3.1 2:0.7 3:2.2, 1:1.2 2:4.5 3:0.9, 1:2.8 2:1.6 3:4, 1:0.5 2:3.3 3:1.8",
		"hybrid": "job 1:31/2:31 3:7 4:22/5:22, 1:12/2:12 3:45 4:9/5:9, 1:28/2:28 3:16 4:40/5:40, 1:5/2:5 3:33 4:18/5:18",
		"two":    "flow 1:31 2:7, 1:12 2:45, 1:28 2:16",
		"job":    "job 3:14 1:6 2:21, 1:9 2:17 3:4, 2:25 3:8 1:13, 3:7 2:19 1:10",
		"small":  "job 2:6 1:9, 1:7 2:5",
		"ragged": "job 1:6 2:9 3:4, 3:7, 2:3 1:6",
		"levels": "flow 1:31 2:7 1:22 2:4, 1:12 2:45 1:9 2:8, 1:28 2:16 1:40 2:6",
	}
}

// outline gives the kind of shop, and each job's "machine:time" with machines from 1.
func outline(inst *shop.Instance) string {
	var jobs []string
	for _, job := range inst.Jobs {
		var steps []string
		for k := range job.Operations {
			var options []string
			for _, op := range job.Options(k) {
				options = append(options, fmt.Sprintf("%d:%s", op.Machine+1, inst.FormatTime(op.Duration)))
			}
			steps = append(steps, strings.Join(options, "/"))
		}
		jobs = append(jobs, strings.Join(steps, " "))
	}
	if inst.Factories > 1 {
		return fmt.Sprintf("%d factories: %s %s", inst.Factories, inst.Shop, strings.Join(jobs, ", "))
	}
	return string(inst.Shop) + " " + strings.Join(jobs, ", ")
}

// outlineRules gives the release dates, due dates and weights, and for each machine its first setups and the others.
func outlineRules(inst *shop.Instance) (text string) {
	byJob := func(letter string, value func(shop.Job) *int64, show func(int64) string) {
		values := cellsOf(len(inst.Jobs), func(j int) string {
			if v := value(inst.Jobs[j]); v != nil {
				return show(*v)
			}
			return "-"
		})
		if joined := strings.Join(values, " "); strings.Trim(joined, "-0 ") != "" {
			text += "; " + letter + " " + joined
		}
	}
	byJob("r", func(job shop.Job) *int64 { return &job.Release }, inst.FormatTime)
	byJob("d", func(job shop.Job) *int64 { return job.Due }, inst.FormatTime)
	byJob("w", func(job shop.Job) *int64 { return job.Weight }, func(weight int64) string { return strconv.FormatInt(weight, 10) })
	for i, machine := range inst.Machines {
		if machine.Setups.Any() {
			text += fmt.Sprintf("; s%d ", i+1) + strings.Join(cellsOf(len(inst.Jobs)+1, func(a int) string {
				return strings.Join(cellsOf(len(inst.Jobs), func(b int) string { return inst.FormatTime(machine.Setups.Time(a-1, b)) }), " ")
			}), "/")
		}
	}
	return text
}

func samples(t testing.TB, pattern string) (all []sample) {
	paths, err := filepath.Glob("testdata/" + pattern + ".txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no samples match %s: %v", pattern, err)
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			parts := strings.Split(file.Name+"||", "|")
			s := sample{title: parts[0], text: string(file.Data), outcome: strings.TrimSpace(parts[1]), message: strings.TrimSpace(parts[3])}
			s.withRules = filepath.Base(path) == "rules.txtar"
			if short, _, _ := strings.Cut(s.outcome, ";"); outlines()[short] != "" {
				s.outcome = outlines()[short] + s.outcome[len(short):]
			}
			given := map[string]string{}
			for option := range strings.FieldsSeq(parts[2]) {
				name, value, _ := strings.Cut(option, "=")
				given[name] = value
			}
			s.flags = given
			levels, _ := strconv.Atoi(given["levels"])
			s.options = format.Options{Instance: given["instance"], Rows: given["rows"], Columns: given["columns"],
				Decimal: given["decimal"], Shop: shop.Kind(given["shop"]), Levels: levels, Format: given["format"], Zeros: given["zeros"],
				Objective: shop.Objective(given["objective"]),
				Map:       strings.FieldsFunc(given["map"], isComma), Skip: strings.FieldsFunc(given["skip"], isComma)}
			all = append(all, s)
		}
	}
	return all
}

func isComma(r rune) bool { return r == ',' }

func (s sample) check(t *testing.T) *shop.Instance {
	t.Helper()
	var said []string
	s.options.Warn = func(warning string) { said = append(said, warning) }
	inst, err := format.Read("in", strings.NewReader(s.text), s.options)
	got := "error"
	if err == nil {
		got = outline(inst)
		if s.withRules {
			got += outlineRules(inst)
		}
	} else {
		said = []string{err.Error()}
	}
	if all := strings.Join(said, "\n"); got != s.outcome || !strings.Contains(all, s.message) || s.message == "" && all != "" {
		t.Errorf("%s\n got %s %q\nwant %s %q", s.title, got, said, s.outcome, s.message)
	}
	return inst
}

func TestKindsOfFile(t *testing.T) {
	for _, s := range samples(t, "*") {
		s.check(t)
		s.title, s.text = s.title+"from Windows", "\uFEFF"+strings.ReplaceAll(s.text, "\n", "\r\n")+"\r\n"
		if !t.Failed() {
			s.check(t)
		}
	}
}

func TestNamesSurvive(t *testing.T) {
	for text, want := range map[string]string{
		"Job,Saw,Drill\n\"Chair, oak\",1,2\nOrder #4,3,4\n":      "Chair, oak/Order #4/Saw/Drill",
		"Machine;Chair;Desk\nSaw;1;2\nDrill;3;4\n":               "Chair/Desk/Saw/Drill",
		"Job Machine 1 Machine 2\nJob 1 5 6\nJob 2 7 8\n":        "Job 1/Job 2/Machine 1/Machine 2",
		"Job Saw Drill\nOak chair 5 6\nDesk 7 8\n":               "Oak chair/Desk/Saw/Drill",
		"Job,M1,M2\n#1,5,6\n#2,7,8\n":                            "#1/#2/M1/M2",
		"Job,M1,M2\n007,5,6\n12.0,7,8\n":                         "007/12/M1/M2",
		"工件,1#机床,2#机床\n甲,5,6\n乙,7,8\n":                           "甲/乙/1#机床/2#机床",
		"job,machine,time\nB,Weld,1\nB,Cut,2\nA,weld,3\nA,Cut,4": "B/A/Weld/Cut",
		"Job,M1,M2\nTotal care kit,5,6\nRelease lever,7,8\n":     "Total care kit/Release lever/M1/M2",
	} {
		inst, err := format.Read("in", strings.NewReader(text), format.Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		var names []string
		for _, job := range inst.Jobs {
			names = append(names, job.Name)
		}
		for _, machine := range inst.Machines {
			names = append(names, machine.Name)
		}
		if got := strings.Join(names, "/"); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
