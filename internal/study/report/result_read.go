package report

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/table"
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
	// The warnings would only say that the rebuilt instance is another problem.
	result.Warnings = nil
	inst = withRules(inst, result.Schedule, problem.Hash)
	return Solved{inst, result, problem.Hash != "" && problem.Hash != inst.Hash()}, nil
}

func readWithProblem(path string, data, problem []byte, hash string) (Solved, error) {
	inst, err := format.Read(`the "problem" in `+path, bytes.NewReader(problem), format.Options{})
	if err != nil {
		return Solved{}, err
	}
	// The result's bounds hold only for the problem with that hash.
	if inst.Hash() != hash {
		return Solved{}, fmt.Errorf(`%s: its "problem" does not have the hash that its "instance" gives, so one of them was changed`, path)
	}
	result, err := format.ReadResult(path, data, inst)
	return Solved{Instance: inst, Result: result}, err
}
