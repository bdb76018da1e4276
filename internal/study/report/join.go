package report

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

// IsResult reports whether a file begins like the result JSON of solve.
func IsResult(start []byte) bool {
	// In UTF-16, as PowerShell saves a command's output, every other byte is zero.
	return bytes.Contains(bytes.ReplaceAll(start[:min(len(start), 400)], []byte{0}, nil), []byte(`"shopgap-result/`))
}

// Join lets the bound and the schedule of a result count for the variants that have its hash.
// The schedule is checked, and the bound taken on trust, as a folder's is.
func (s *Study) Join(path string, data []byte) error {
	variants, solved, err := s.readJoined(path, data)
	if err == nil && len(variants) == 0 {
		s.warn(fmt.Sprintf("%s is left out: no variant of this report has the hash of its problem, so the times, buffers, rules or objective differ", path))
	}
	for _, v := range variants {
		s.takeResult(v, path, solved)
	}
	return err
}

// JoinAsRun also makes the result a run of its method. Its problem need not be in the study yet.
func (s *Study) JoinAsRun(path string, data []byte) error {
	variants, solved, err := s.readJoined(path, data)
	if err == nil && len(variants) == 0 {
		variants, solved, err = s.adoptResult(path, data)
	}
	if err != nil {
		return err
	}
	for _, v := range variants {
		s.takeResult(v, path, solved)
	}
	result := solved.Result
	r := run{place: path, threads: result.Settings.Threads}
	r.Run = experiment.Run{
		Variant: variants[0], Method: s.outsideMethod(cmp.Or(result.Settings.Method, "solve"), "solve"), Seed: result.Settings.Seed, Objective: result.Objective,
		TimeLimit: result.Settings.TimeLimit.Seconds(), Seconds: result.Elapsed.Seconds(), CPUSeconds: math.NaN(),
		Curve: experiment.NewCurve(result.Improvements), Solution: experiment.NewSolution(solved.Instance, result.Schedule),
	}
	// The objective of a milp result may be the opening heuristic's, so it must not pass for the solver's.
	if result.Settings.Method == solverMethod {
		return search.Usagef("--runs %s: a result of %s can give its bound, as an argument; for the solver's own row, run bench", path, solverMethod)
	}
	s.runs = append(s.runs, r)
	return nil
}

// readJoined returns no variant if the result is of another problem.
func (s *Study) readJoined(path string, data []byte) ([]*experiment.Variant, Solved, error) {
	file, problem, err := readOutline(path, data)
	if err != nil || problem.Hash == "" {
		return nil, Solved{}, search.Usagef(`%s: expected the result JSON of solve, with the "hash" of its "instance"`, path)
	}
	variants := filter(s.variants, func(v *experiment.Variant) bool { return v.Hash == problem.Hash })
	if len(variants) == 0 {
		return nil, Solved{}, nil
	}
	inst, err := s.instance(variants[0])
	if err != nil {
		return nil, Solved{}, err
	}
	// The hash leaves out the names, so the result's own instance is the one that its schedule fits.
	var solved Solved
	if file.Problem.Kind() == '{' {
		solved, err = readWithProblem(path, data, file.Problem, problem.Hash)
	}
	if err == nil && (solved.Instance == nil || solved.Instance.Decimals != inst.Decimals) {
		solved, err = ReadSchedule(path, data, inst)
	}
	if err != nil {
		return nil, solved, search.UsageError{Err: err}
	}
	return slices.DeleteFunc(variants, func(v *experiment.Variant) bool { return v.Decimals != inst.Decimals }), solved, nil
}

func (s *Study) adoptResult(path string, data []byte) ([]*experiment.Variant, Solved, error) {
	solved, err := ReadResult(path, data, "")
	if err == nil && solved.Partial {
		err = fmt.Errorf("%s does not state all the rules of its problem, and no variant of this report has its hash", path)
	}
	var v *experiment.Variant
	if err == nil {
		v, err = s.adopt(solved.Instance, "")
	}
	if err != nil {
		return nil, solved, search.Usagef("--runs %s: %w", path, err)
	}
	return []*experiment.Variant{v}, solved, nil
}

func (s *Study) takeResult(v *experiment.Variant, path string, solved Solved) {
	result := solved.Result
	if result.ProvedBy != "" {
		v.Raise(experiment.Bound{Value: result.LowerBound, By: result.ProvedBy + " in " + filepath.Base(path), Basis: result.Basis})
	}
	v.Found(result.Objective)
	s.searches[v] = append(s.searches[v], &experiment.Run{Variant: v, Objective: result.Objective, Curve: experiment.NewCurve(result.Improvements)})
	if !slices.Contains(s.results, path) {
		s.results = append(s.results, path)
	}
}

// IsResultFile tells the output of solve, which people name after its instance. It leaves a pipe alone, which can be read only once.
func IsResultFile(path string) bool {
	if !isFile(path) {
		return false
	}
	data, err := table.ReadFile(path)
	return err == nil && IsResult(data)
}
