package runtable

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// MaxRuns bounds the runs of a file.
const MaxRuns = 300_000

// RunsSheet is the sheet of a report's own workbook that has the runs. The others sum them up.
const RunsSheet = "runs"

// Run is a row of a table of runs, or in a wide table one of its values. Its Method is never empty.
type Run struct {
	Row
	// Objective is a number as ParseFloat takes it. It, the seed and the sequence may be empty.
	Objective, Seed, Sequence string
	// Guessed is set if nothing but its numbers says that the column holds objectives.
	Guessed bool
	// Seconds and CPUSeconds are NaN if the table has none.
	Seconds, CPUSeconds float64
	// TimeLimit is in seconds. It and Threads are 0 if the table has none.
	TimeLimit float64
	Threads   int
}

// Runs calls add for each run of a file, and stops at its first error.
func (r *Reader) Runs(name string, data []byte, add func(Run) error) error {
	sheets, err := r.open(name, data, "objective", "seconds", "sequence")
	if err != nil {
		return err
	}
	layouts, err := r.findLayouts(sheets)
	if err != nil {
		return err
	}
	runs := 0
	for s, l := range layouts {
		runs += s.countRuns(l)
	}
	switch {
	case runs > MaxRuns:
		return fmt.Errorf("%s: the file has more than the limit of %d runs; --where and --values keep some", name, MaxRuns)
	case runs == 0 && len(r.Where) > 0:
		return fmt.Errorf("%s: --where keeps no run", name)
	case runs == 0:
		return sheets[0].fail(sheets[0].head, -1, "found no run under the headings")
	}
	file := filepath.Base(name)
	for _, s := range sheets {
		unnamed := cmp.Or(strings.TrimSuffix(file, filepath.Ext(file)), file)
		if len(layouts) > 1 {
			unnamed = cmp.Or(s.title, unnamed)
		}
		if layouts[s] == nil {
			r.warnf("%s: this table is left out, as it is no list of runs", s.Place(s.head.Line, -1))
		} else if err := s.readRuns(layouts[s], unnamed, add); err != nil {
			return err
		}
	}
	return nil
}

// findLayouts leaves out the sheets without values. Beside a sheet with one run to a row,
// the others are taken for summaries or notes.
func (r *Reader) findLayouts(sheets []*sheet) (map[*sheet]layout, error) {
	if k := slices.IndexFunc(sheets, func(s *sheet) bool { return s.Name == RunsSheet }); k >= 0 {
		sheets = sheets[k : k+1]
	}
	for _, name := range r.Values {
		if !slices.ContainsFunc(sheets, func(s *sheet) bool { return s.columnCalled(name) >= 0 }) {
			return nil, sheets[0].lacks(table.Excerpt(name) + " of --values among them")
		}
	}
	layouts, shared := map[*sheet]layout{}, map[*sheet]runColumns{}
	for _, s := range sheets {
		shared[s] = s.sharedColumns()
		l := s.longLayout(shared[s])
		if len(r.Values) > 0 {
			l = s.namedLayout(shared[s])
		}
		if l != nil {
			layouts[s] = l
		}
	}
	if len(layouts) > 0 {
		return layouts, nil
	}
	for _, s := range sheets {
		l, err := s.otherLayout(shared[s])
		if err != nil {
			return nil, err
		}
		if l != nil {
			layouts[s] = l
		}
	}
	if len(layouts) == 0 {
		return nil, sheets[0].lacks(`"objective" among them, or a column of objectives for each method; --map objective=HEADING or --values names them`)
	}
	return layouts, nil
}

func (s *sheet) countRuns(l layout) (runs int) {
	for _, row := range s.body {
		for _, c := range l {
			if c.made(row) {
				runs++
			}
		}
	}
	return runs
}

// made reports whether a row has this run. An empty objective means no run in a wide table, and a failed run in a long one.
func (c runColumns) made(row table.Row) bool { return !c.wide || row.Cell(c.objective) != "" }

func (s *sheet) readRuns(l layout, unnamed string, add func(Run) error) error {
	for _, c := range l {
		for _, k := range []int{c.objective, c.seconds, c.cpu, c.sequence, c.limit, c.threads} {
			s.claim(k)
		}
	}
	s.warnOfUnread("--map says what a column holds, and --values names several columns of objectives")
	for _, row := range s.body {
		for _, c := range l {
			if !c.made(row) {
				continue
			}
			run := s.readRun(row, c)
			run.Method = cmp.Or(strings.TrimSpace(run.Method+" "+c.ownMethod), unnamed)
			if run.Instance == "" {
				return s.fail(row, s.instance, "found no name of an instance")
			}
			if len(run.Method) > maxName || len(run.Instance) > maxName {
				return s.fail(row, -1, "found a name of more than the limit of %d bytes", maxName)
			}
			if err := add(run); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sheet) readRun(row table.Row, c runColumns) Run {
	run := Run{Row: s.about(row, c.objective), Seed: cmp.Or(c.ownSeed, row.Cell(s.seed)), Sequence: row.Cell(c.sequence)}
	run.Buffer = cmp.Or(c.ownBuffer, run.Buffer)
	run.Guessed = c.wide && len(s.Values) == 0 && !s.columns[c.objective].explicit
	if run.Guessed && s.columns[c.objective].namesProblem {
		run.Problem = append(run.Problem, Label{run.Heading, run.Heading})
	}
	var errs [4]error
	if c.sequence == len(s.columns)-1 && c.sequence < len(row.Cells) {
		run.Sequence = strings.Join(row.Cells[c.sequence:], ",") // its commas need not be quoted
	} else {
		errs[0] = s.checkWidth(row, c.wide)
	}
	run.Seconds, errs[1] = s.seconds(row, c.seconds)
	run.CPUSeconds, errs[2] = s.seconds(row, c.cpu)
	run.Objective, errs[3] = s.number(row, c.objective)
	if math.IsNaN(run.Seconds) && c.seconds < 0 {
		run.Seconds = run.CPUSeconds
	}
	// These only serve a warning, so a cell that is no number is no error.
	if limit, err := s.seconds(row, c.limit); err == nil && limit > 0 {
		run.TimeLimit = limit
	}
	run.Threads, _ = strconv.Atoi(row.Cell(c.threads))
	if isMissing(run.Sequence) {
		run.Sequence = ""
	}
	run.Pointed = s.pointed(run.Objective)
	run.Err = cmp.Or(errs[:]...)
	return run
}
