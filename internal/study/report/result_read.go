package report

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/render/gantt"
	"github.com/shopgap/shopgap/shop"
)

// outline is what result JSON tells of its problem.
type outline struct {
	Instance jsontext.Value `json:"instance"`
	// Problem is the whole instance, which the first release did not write.
	Problem    jsontext.Value `json:"problem"`
	Operations []struct {
		Job     jsontext.Value `json:"job"`
		Machine jsontext.Value `json:"machine"`
		Step    int            `json:"step"`
		Start   jsontext.Value `json:"start"`
		End     jsontext.Value `json:"end"`
		Leave   jsontext.Value `json:"leave"`
	} `json:"operations"`
}

type outlinedProblem struct {
	Name      string         `json:"name"`
	Hash      string         `json:"hash"`
	Shop      shop.Kind      `json:"shop"`
	Objective shop.Objective `json:"objective"`
	Levels    int            `json:"levels"`
}

// Solved is a result with its instance.
type Solved struct {
	Instance *shop.Instance
	Result   *shop.Result
	// Partial says that the result's problem has rules which the instance lacks.
	Partial bool
}

// readOutline fails if data is no JSON object of that shape.
func readOutline(path string, data []byte) (file outline, problem outlinedProblem, err error) {
	text, err := table.Decode(path, data, table.Options{})
	if err == nil {
		err = json.Unmarshal([]byte(text), &file)
	}
	_ = json.Unmarshal(file.Instance, &problem) // other programs may have anything there
	return file, problem, err
}

// ReadSchedule takes any answer to an instance for a result. Only result JSON brings a bound,
// and only if it was made for the same problem.
func ReadSchedule(path string, data []byte, inst *shop.Instance) (Solved, error) {
	if _, problem, err := readOutline(path, data); err == nil && problem.Hash == inst.Hash() {
		result, err := format.ReadResult(path, data, inst)
		return Solved{Instance: inst, Result: result}, err
	}
	answer, err := format.ReadAnswer(path, data, inst)
	if err != nil {
		return Solved{}, err
	}
	return OfAnswer(path, answer, inst)
}

// OfAnswer makes a result without a bound from the answer in a file. It refuses an answer that has violations.
func OfAnswer(path string, answer *format.Answer, inst *shop.Instance) (Solved, error) {
	if len(answer.Violations) > 0 {
		return Solved{}, fmt.Errorf("%s: the schedule breaks the %s", path, answer.Violations[0])
	}
	return Solved{Instance: inst, Result: &shop.Result{Schedule: answer.Schedule, Objective: answer.Objective, Warnings: answer.Warnings}}, nil
}

// ReadResult reads result JSON with the instance that it holds. If it holds none, that is rebuilt
// from the operations. The objective is for a file that does not name its own.
func ReadResult(path string, data []byte, objective shop.Objective) (Solved, error) {
	file, problem, err := readOutline(path, data)
	if err != nil || len(file.Operations) == 0 {
		return Solved{}, fmt.Errorf(`%s is no result JSON with "operations"; for a table of runs give --runs, and for another kind of schedule its instance too`, path)
	}
	if problem.Hash != "" && file.Problem.Kind() == '{' {
		return readWithProblem(path, data, file.Problem, problem.Hash)
	}
	inst, err := file.rebuild()
	if err != nil {
		return Solved{}, fmt.Errorf("%s: %w", path, err)
	}
	inst.Name = cmp.Or(problem.Name, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	inst.Objective = cmp.Or(problem.Objective, objective, shop.Makespan)
	inst.Shop, inst.Levels = shop.FlowShop, max(1, problem.Levels)
	if problem.Shop != shop.FlowShop || inst.Validate() != nil {
		inst.Shop, inst.Levels = shop.JobShop, 1
		sortMachines(inst)
	}
	if err := inst.Validate(); err != nil {
		return Solved{}, fmt.Errorf("%s: %w", path, err)
	}
	result, err := format.ReadResult(path, data, inst)
	if err != nil {
		return Solved{}, err
	}
	// They would say that the rebuilt instance is another problem.
	result.Warnings = nil
	inst = withRules(inst, result.Schedule, problem.Hash)
	return Solved{inst, result, problem.Hash != "" && problem.Hash != inst.Hash()}, nil
}

func readWithProblem(path string, data, problem []byte, hash string) (Solved, error) {
	inst, err := format.Read(`the "problem" in `+path, bytes.NewReader(problem), format.Options{})
	if err != nil {
		return Solved{}, err
	}
	// Its bounds are for the problem with that hash.
	if inst.Hash() != hash {
		return Solved{}, fmt.Errorf(`%s: its "problem" does not have the hash that its "instance" gives, so one of them was changed`, path)
	}
	result, err := format.ReadResult(path, data, inst)
	return Solved{Instance: inst, Result: result}, err
}

func word(value jsontext.Value) string {
	var text string
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return text
}

func (o *outline) rebuild() (*shop.Instance, error) {
	inst := &shop.Instance{}
	// The unit is the coarsest in which every time is whole.
	for _, op := range o.Operations {
		for _, time := range []jsontext.Value{op.Start, op.End, op.Leave} {
			for ; inst.Decimals < shop.MaxDecimals; inst.Decimals++ {
				if _, fraction, _ := inUnits(word(time), inst.Decimals); fraction == 0 {
					break
				}
			}
		}
	}
	jobs, machines := map[string]int{}, map[string]int{}
	type step struct {
		number    int
		start     int64
		operation shop.Operation
	}
	var routes [][]step
	for k, op := range o.Operations {
		start, _, startErr := inUnits(word(op.Start), inst.Decimals)
		end, _, endErr := inUnits(word(op.End), inst.Decimals)
		job, machine := word(op.Job), word(op.Machine)
		if startErr != nil || endErr != nil || job == "" || machine == "" || word(op.End) == "" || end < start {
			return nil, fmt.Errorf(`operation %d: expected a "job", a "machine", a "start" and an "end" that is not before it`, k+1)
		}
		if _, met := jobs[job]; !met {
			jobs[job], inst.Jobs, routes = len(routes), append(inst.Jobs, shop.Job{Name: job}), append(routes, nil)
		}
		if _, met := machines[machine]; !met {
			machines[machine], inst.Machines = len(inst.Machines), append(inst.Machines, shop.Machine{Name: machine})
		}
		routes[jobs[job]] = append(routes[jobs[job]], step{op.Step, start, shop.Operation{Machine: machines[machine], Duration: end - start}})
	}
	for j, route := range routes {
		slices.SortStableFunc(route, func(a, b step) int { return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.start, b.start)) })
		for _, s := range route {
			inst.Jobs[j].Operations = append(inst.Jobs[j].Operations, s.operation)
		}
	}
	return inst, nil
}

// sortMachines puts numbered machines, such as M2 and M10, in the order of their numbers.
func sortMachines(inst *shop.Instance) {
	prefix := func(m shop.Machine) string { return strings.TrimRight(m.Name, "0123456789") + "#" }
	if len(distinct(inst.Machines, prefix)) > 1 {
		return
	}
	old := slices.Clone(inst.Machines)
	slices.SortFunc(inst.Machines, func(a, b shop.Machine) int { return cmp.Or(len(a.Name)-len(b.Name), strings.Compare(a.Name, b.Name)) })
	position := map[string]int{}
	for i, m := range inst.Machines {
		position[m.Name] = i
	}
	for _, job := range inst.Jobs {
		for k, op := range job.Operations {
			job.Operations[k].Machine = position[old[op.Machine].Name]
		}
	}
}

// withRules recovers the commonest rules, no-wait or one capacity for all buffers, which a result
// of the first release does not state. A guess counts only if it gives the result's hash.
func withRules(inst *shop.Instance, schedule *shop.Schedule, hash string) *shop.Instance {
	const spare = 20 // places beyond the fullest buffer that are tried
	if hash == "" || gantt.Fits(inst) != nil || inst.Hash() == hash {
		return inst
	}
	guess, peak := inst.Clone(), 0
	for j := range guess.Jobs {
		guess.Jobs[j].NoWait = true
	}
	if guess.Hash() == hash {
		return guess
	}
	for _, usage := range gantt.Usages(inst, schedule) {
		peak = max(peak, usage.Peak)
	}
	guess = inst.Clone()
	for places := peak; places <= peak+spare; places++ {
		for i := range guess.Machines {
			guess.Machines[i].Buffer = shop.Buffer{Limited: true, Places: places}
		}
		if guess.Hash() == hash {
			return guess
		}
	}
	return inst
}
