package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/batch"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/report"
	"github.com/shopgap/shopgap/internal/study/runtable"
	"github.com/shopgap/shopgap/shop"
)

// gather builds the study. It reads and checks all input first, so that no error comes after the search for bounds.
func (f *reportFlags) gather(command *cobra.Command, args []string) (*report.Study, error) {
	budget, err := experiment.ParseBudget(f.boundTime)
	if err != nil {
		return nil, search.Usagef("--bound-time: %w", err)
	}
	problem := report.Problem{
		Read: f.problem.readOptions(command), Buffer: f.problem.changes.Buffer, Objective: f.problem.changes.Objective,
		Apply: func(inst *shop.Instance) error { return f.problem.apply(command, inst) },
	}
	if problem.Tables, err = f.tableReader(problem.Read); err != nil {
		return nil, err
	}
	problem.Read.Map = problem.Tables.InstanceMap()
	given, err := f.sortArguments(args)
	if err != nil {
		return nil, err
	}
	problem.Paths = given.instances
	selection, err := f.selection(command, len(given.folders) > 0)
	if err != nil {
		return nil, err
	}
	if selection.Instances != nil {
		problem.Read.Instance = ""
	}
	study, err := report.NewStudy(given.folders, func(warning string) { warn(command, warning) })
	if err != nil {
		return nil, err
	}
	if err := f.readFiles(study, problem, given.results); err != nil {
		return nil, err
	}
	if err := study.Select(selection); err != nil {
		return nil, err
	}
	if err := study.Check(f.options); err != nil {
		return nil, err
	}
	return study, f.bound(command, study, budget)
}

// readFiles takes the runs first, since the results and the published values are for their variants.
func (f *reportFlags) readFiles(study *report.Study, problem report.Problem, results []string) error {
	paths := slices.Concat(f.runs, results)
	if f.reference != "" {
		paths = append(paths, f.reference)
	}
	var names []string
	var files [][]byte
	for _, path := range paths {
		file, err := readGiven("", path)
		if err != nil {
			return err
		}
		names, files = append(names, file.name), append(files, file.data)
	}
	problem.Read.Skip = problem.Tables.InstanceSkips(files)
	for k, data := range files {
		var err error
		switch {
		case k < len(f.runs) && report.IsResult(data):
			err = study.JoinAsRun(names[k], data)
		case k < len(f.runs):
			err = study.Import(names[k], data, problem)
		case k < len(f.runs)+len(results):
			err = study.Join(names[k], data)
		default:
			err = study.Refer(names[k], data, problem)
		}
		if err != nil {
			return err
		}
	}
	if err := problem.Tables.Unused(); err != nil {
		return search.UsageError{Err: err}
	}
	return nil
}

// selection returns the runs that the flags pick. Without --runs or --reference, --buffer means the same as --buffers.
func (f *reportFlags) selection(command *cobra.Command, hasFolder bool) (report.Selection, error) {
	s := report.Selection{Methods: f.methods, Buffers: f.buffers}
	buffer := f.problem.changes.Buffer
	if len(f.runs) == 0 && f.problem.asksMoreThan(variant.Changes{Buffer: buffer}) {
		return s, search.Usagef("the flags that shape a problem are for --runs; an experiment's folder has its own")
	}
	if len(f.runs) == 0 && f.reference == "" && buffer != "" {
		s.Buffers = append(s.Buffers, buffer)
	}
	if command.Flags().Changed("seed") {
		s.Seed = &f.seed
	}
	// Without a folder, a number is the position in a file of several instances.
	list := f.problem.read.Instance
	if list != "" && (hasFolder || !table.LooksNumeric(list)) {
		s.Instances = func(names []string) ([]string, error) { return selectNames(names, list) }
	}
	return s, nil
}

func (f *reportFlags) tableReader(read format.Options) (*runtable.Reader, error) {
	columns, err := table.ParseMap(read.Map)
	if err != nil {
		return nil, search.UsageError{Err: err}
	}
	mark := map[string]byte{"point": '.', "comma": ','}[read.Decimal]
	return &runtable.Reader{
		Options: table.Options{Encoding: read.Encoding, Decimal: mark, Warn: read.Warn},
		Map:     columns, Where: f.where, Skip: read.Skip, Values: f.values,
	}, nil
}

type reportArguments struct {
	folders            []*experiment.Experiment
	results, instances []string
}

// sortArguments loads the experiments. Beside --runs, the arguments that are no results hold instances.
func (f *reportFlags) sortArguments(args []string) (given reportArguments, err error) {
	for _, path := range args {
		switch {
		case report.IsResultFile(path):
			given.results = append(given.results, path)
		case len(f.runs) > 0 && !isFolder(path):
			sources, err := batch.Sources(path)
			if err != nil {
				return given, search.UsageError{Err: err}
			}
			given.instances = append(given.instances, sources...)
		case !isFolder(path):
			return given, search.Usagef("%s is neither an experiment's folder nor the result JSON of solve; for a table of runs give --runs", path)
		default:
			e, err := experiment.Load(path)
			switch {
			case errors.Is(err, experiment.ErrNoExperiment) && len(f.runs) > 0:
				given.instances = append(given.instances, path)
			case err != nil:
				return given, err
			default:
				given.folders = append(given.folders, e)
			}
		}
	}
	return given, nil
}

// bound searches for the missing bounds. Ctrl-C cuts the searches short, and the report is still written.
func (f *reportFlags) bound(command *cobra.Command, study *report.Study, budget experiment.Budget) error {
	ctx, stop := untilSignal(command)
	defer stop()
	options := hybrid.Options{Threads: f.threads, Seed: 1}
	if worker, err := selfCommand(workerName); err == nil {
		options.Worker = worker
	}
	line := newStatusLine(os.Stderr)
	if f.quiet {
		line = nil
	}
	defer line.draw("")
	return study.Bound(ctx, report.Bounding{
		Budget: budget, Again: command.Flags().Changed("bound-time"), Options: options,
		Progress: func(done, total int) {
			if done == 0 && !f.quiet {
				note(command.ErrOrStderr(), "searching for %s, for up to %s each; --bound-time changes that", plural(total, "bound"), budget)
			}
			line.draw(fmt.Sprintf("bound %d of %d", done+1, total))
		},
	})
}
