package report

import (
	"fmt"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/runtable"
	"github.com/shopgap/shopgap/shop"
)

// Problem says which problems the rows of a table are about.
type Problem struct {
	// Paths are instance files, and folders of them.
	Paths []string
	Read  format.Options
	// Apply changes an instance as the flags ask.
	Apply func(*shop.Instance) error
	// Buffer holds for the rows that name none, and Objective is empty unless a flag gave it.
	Buffer    string
	Objective shop.Objective
	// Tables reads the files of --runs and --reference.
	Tables *runtable.Reader
}

// The limits of all tables together, which keep a report within a few gigabytes.
const (
	maxNames      = 20_000
	maxMethods    = 1000
	maxEntries    = 500_000
	maxOperations = 10_000_000
)

type importer struct {
	*Study
	problem   Problem
	finder    *finder
	rowFilter *rowFilter
	path      string
	// matches has the variant of each name and buffer that was met, or else why there is none.
	matches map[[2]string]match
	// bases has the instance of each name, before a row's buffer is applied.
	bases  map[string]*shop.Instance
	labels map[string]*experiment.Method
	warned map[string]bool
	seeds  map[runKey]bool
}

// Import adds the runs of a table. A row that is wrong becomes a fault,
// and a table that cannot be read an error.
func (s *Study) Import(path string, data []byte, problem Problem) error {
	finder, err := newFinder(problem.Paths, problem.Read)
	if err != nil {
		return err
	}
	i := &importer{
		Study: s, problem: problem, finder: finder, rowFilter: newRowFilter(s, path), path: path, bases: map[string]*shop.Instance{}, seeds: map[runKey]bool{},
		matches: map[[2]string]match{}, labels: map[string]*experiment.Method{}, warned: map[string]bool{},
	}
	s.tables = append(s.tables, path)
	problem.Tables.Objective = problem.Objective
	if problem.Objective == "" && len(s.folders) > 0 && len(s.variants) > 0 {
		problem.Tables.Objective = s.variants[0].Objective
	}
	err = problem.Tables.Runs(path, data, i.add)
	if err == nil {
		err = i.rowFilter.finish()
	}
	if err != nil {
		return search.UsageError{Err: err}
	}
	return nil
}

func (i *importer) checkLimits() error {
	switch {
	case len(i.matches) > maxNames:
		return fmt.Errorf("the table has more than the limit of %d instances, counting each buffer size", maxNames)
	case i.operations > maxOperations:
		return fmt.Errorf("the instances have more than the limit of %d operations in all, counting each buffer size", maxOperations)
	case len(i.methods) > maxMethods:
		return fmt.Errorf("found more than the limit of %d methods", maxMethods)
	case len(i.methods)*len(i.variants) > maxEntries:
		return fmt.Errorf("%d methods on %d variants are more than the limit of %d pairs", len(i.methods), len(i.variants), maxEntries)
	}
	return nil
}

func (i *importer) warnOnce(kind, warning string) {
	const most = 50
	if !i.warned[kind] && len(i.warned) < most {
		i.warned[kind] = true
		i.warn(warning)
	}
}
