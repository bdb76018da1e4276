// Command rederive checks a supplement's proofs and schedules, and then has shopgap make its tables
// again. It runs in the supplement's folder "checker". Its one argument, which may be left out, is the shopgap program.
package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/shop"
)

// variant is how the runs of an experiment name their problem.
type variant struct{ experiment, instance, buffer string }

func main() {
	log.SetFlags(0)
	check(os.Chdir(".."))
	instances := map[variant]*shop.Instance{}
	proofs, schedules := 0, 0
	for _, row := range must(csv.NewReader(bytes.NewReader(must(os.ReadFile("index.csv")))).ReadAll())[1:] {
		instanceFile, objective, scheduleFile := row[3], row[4], row[5]
		inst := must(certificate.ReadInstance(must(os.ReadFile(instanceFile))))
		instances[variant{row[0], row[1], row[2]}] = inst
		// The tables take every proof with this instance's name at its word.
		stem := strings.TrimSuffix(filepath.Base(instanceFile), ".json") + "-"
		for _, path := range must(filepath.Glob(filepath.Join(row[0], "proofs", stem+"*.proof"))) {
			checkProof(path, inst, must(strconv.ParseInt(strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), stem), ".proof"), 10, 64)))
			proofs++
		}
		if scheduleFile != "" {
			checkSchedule(scheduleFile, inst, readResult(scheduleFile, inst), units(inst, objective))
		}
	}
	fmt.Printf("%d proofs show their bounds\n", proofs)
	for _, path := range must(filepath.Glob(filepath.Join("experiment*", "runs", "*.jsonl"))) {
		schedules += checkRuns(path, instances)
	}
	fmt.Printf("%d runs have a feasible schedule with their objective\n", schedules)
	compareTables(append(os.Args[1:], "shopgap")[0])
	fmt.Println("the tables follow from them")
}

func checkProof(path string, inst *shop.Instance, bound int64) {
	fmt.Fprintln(os.Stderr, "checking", path)
	file := must(os.Open(path))
	verdict, err := certificate.Verify(file, inst)
	check(file.Close())
	if flaw := cmp.Or(err, verdict.Flaw); flaw != nil || verdict.LowerBound != bound {
		log.Fatalf("%s does not prove %s: %v", path, inst.FormatTime(bound), cmp.Or(flaw, errors.New("it has another claim")))
	}
}

// checkRuns returns how many runs of a log have not failed. Like shopgap, it passes over a torn last line.
func checkRuns(path string, instances map[variant]*shop.Instance) (count int) {
	lines := bytes.Split(must(os.ReadFile(path)), []byte("\n"))
	for k := 1; k < len(lines)-1; k++ {
		var run struct {
			Instance, Buffer string
			Failure          *struct{}
			Objective        int64
			Solution         struct{ Sequence, Times, Choices string }
		}
		place := fmt.Sprintf("%s:%d", path, k+1)
		err := json.Unmarshal(lines[k], &run)
		inst := instances[variant{filepath.Dir(filepath.Dir(path)), run.Instance, run.Buffer}]
		if err != nil || inst == nil {
			log.Fatalf("%s: %v", place, cmp.Or(err, errors.New("index.csv lacks its instance")))
		}
		if run.Failure != nil {
			continue
		}
		order := indices(run.Solution.Sequence)
		var times []int64
		for field := range strings.FieldsSeq(run.Solution.Times) {
			times = append(times, must(strconv.ParseInt(field, 10, 64)))
		}
		schedule := deal(inst, times, indices(run.Solution.Choices))
		schedule.Sequence = order
		if times == nil {
			schedule = must(inst.Earliest(order))
		}
		checkSchedule(place, inst, schedule, run.Objective)
		count++
	}
	return count
}

// readResult takes the operations job by job, as shopgap writes them.
func readResult(path string, inst *shop.Instance) *shop.Schedule {
	var result struct {
		Problem    struct{ Machines []struct{ Name string } }
		Operations []struct {
			Start, Leave  json.Number
			Machine       string
			Step, Factory int
		}
	}
	check(json.Unmarshal(must(os.ReadFile(path)), &result))
	var times []int64
	var choices []int
	for _, op := range result.Operations {
		if inst.Factories <= 1 {
			choices = append(choices, slices.Index(result.Problem.Machines, struct{ Name string }{op.Machine}))
		} else if op.Step == 1 {
			choices = append(choices, op.Factory-1)
		}
		times = append(times, units(inst, op.Start.String()), units(inst, op.Leave.String()))
	}
	return deal(inst, times, choices)
}

// indices reads numbers that count from 1.
func indices(text string) (list []int) {
	for field := range strings.FieldsSeq(text) {
		list = append(list, must(strconv.Atoi(field))-1)
	}
	return list
}

// deal gives a start and a leave time to each operation, for as long as there are any. The choices are their machines, or the jobs' factories.
func deal(inst *shop.Instance, times []int64, choices []int) *shop.Schedule {
	s := &shop.Schedule{Times: make([][]shop.Span, len(inst.Jobs)), Machines: make([][]int, len(inst.Jobs)), Factories: choices}
	for j, job := range inst.Jobs {
		for k := 0; k < len(job.Operations) && len(times) >= 2; k, times = k+1, times[2:] {
			op := job.Operations[k]
			if inst.Factories <= 1 && len(choices) > 0 {
				s.Machines[j], choices = append(s.Machines[j], choices[0]), choices[1:]
				op, _ = job.On(k, s.Machines[j][k])
			}
			s.Times[j] = append(s.Times[j], shop.Span{Start: times[0], End: times[0] + op.Duration, Leave: times[1]})
		}
	}
	return s
}

// units converts a time from the user's unit to the instance's.
func units(inst *shop.Instance, number string) int64 {
	exact, ok := new(big.Rat).SetString(fmt.Sprintf("%se%d", number, inst.Decimals))
	if !ok || !exact.IsInt() || !exact.Num().IsInt64() {
		log.Fatalf("%q is no time", number)
	}
	return exact.Num().Int64()
}

func checkSchedule(place string, inst *shop.Instance, schedule *shop.Schedule, objective int64) {
	if violations := inst.Check(schedule); len(violations) > 0 {
		log.Fatalf("%s: the schedule breaks the %s", place, violations[0])
	}
	if value := inst.Value(schedule); value != objective {
		log.Fatalf("%s: the schedule has the objective %s, not %s", place, inst.FormatTime(value), inst.FormatTime(objective))
	}
}

func compareTables(shopgap string) {
	var args []string
	check(json.Unmarshal(must(os.ReadFile("report.json")), &args))
	dir, tables := must(os.MkdirTemp("", "tables")), must(os.ReadDir("tables"))
	for _, table := range tables {
		args = append(args, "--output", filepath.Join(dir, table.Name()))
	}
	if output, err := exec.Command(shopgap, append([]string{"report"}, args...)...).CombinedOutput(); err != nil {
		log.Fatalf("the tables were not made again: %v\n%s", err, output)
	}
	for _, table := range tables {
		stored, again := filepath.Join("tables", table.Name()), filepath.Join(dir, table.Name())
		if !bytes.Equal(must(os.ReadFile(stored)), must(os.ReadFile(again))) {
			log.Fatalf("%s differs from %s, which was made just now", stored, again)
		}
	}
	check(os.RemoveAll(dir))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
