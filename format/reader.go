package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// reader reads the instances of one file. All layouts are its methods.
type reader struct {
	Options
	vocabulary
	ledger
	mapping table.Map
	progress
}

// progress is the state of reading one instance. It is reset for the next.
type progress struct {
	// fault is the first error in a cell. Reading goes on after it, so that the loops over cells stay plain.
	fault error
	// unit is the unit of time that the instance has named so far.
	unit string
	// zero is the first duration of 0, if there is one.
	zero *cell
	// square is the matrix of times, if jobs and machines are equally many and nothing says which the rows are.
	square *matrix
	// doubts holds a question for each flag that must be given.
	doubts []doubt
	// skipped holds the keys of the names from --skip that were found.
	skipped  map[string]bool
	warnings []string
	rules
	stagesAndFactories
}

// doubt is an ambiguity in the file. Unlike a guess, it is an error until the user gives the flag.
type doubt struct {
	flag     string
	question error
}

const maxWarnings = 20

func newReader(options Options) *reader {
	mapping, _ := table.ParseMap(options.Map) // Options.validate has reported any error
	return &reader{Options: options, vocabulary: newVocabulary(options.Skip, mapping), ledger: ledger{}, mapping: mapping}
}

func (r *reader) warn(warning string) {
	if len(r.warnings) == maxWarnings {
		warning = "further warnings about this instance are not shown"
	}
	if len(r.warnings) <= maxWarnings {
		r.warnings = append(r.warnings, warning)
	}
}

func (r *reader) warnf(sheet *table.Sheet, line, column int, format string, args ...any) {
	r.warn(sheet.Place(line, column) + ": " + fmt.Sprintf(format, args...))
}

// fail records err, which may be nil, unless there is an earlier error.
func (r *reader) fail(err error) { r.fault = cmp.Or(r.fault, err) }

// ask records a doubt. The caller goes on with one of the readings, to find the other doubts.
func (r *reader) ask(flag string, question error) {
	if !slices.ContainsFunc(r.doubts, func(d doubt) bool { return d.flag == flag }) {
		r.doubts = append(r.doubts, doubt{flag, question})
	}
}

// questions lists the doubts, if there are any, together with the guesses that a flag can change.
func (r *reader) questions() error {
	var all []error
	for _, d := range r.doubts {
		all = append(all, d.question)
	}
	for _, warning := range r.warnings {
		if len(all) > 0 && strings.Contains(warning, "give --") {
			all = append(all, errors.New(warning))
		}
	}
	return errors.Join(all...)
}

func (r *reader) entries(found []*unreadInstance) (entries []entry) {
	for _, whole := range found {
		for _, d := range r.splitByInstanceColumn(whole) {
			entries = append(entries, r.entry(d.name, func() *unreadInstance { return d }))
		}
	}
	return entries
}

func (r *reader) entry(name string, find func() *unreadInstance) entry {
	parse := func() (*shop.Instance, error) {
		inst, err := r.read(find())
		if err := cmp.Or(err, r.questions()); err != nil {
			return nil, err
		}
		for _, warning := range r.warnings {
			r.Warn(warning)
		}
		return inst, nil
	}
	doubts := func() error {
		if _, err := r.read(find()); err != nil {
			return nil //nolint:nilerr // a fault in the first instance says nothing of the others
		}
		return r.questions()
	}
	return entry{name, parse, doubts}
}

// read runs the layouts, the ledger and the rules. The caller must still check r.questions.
func (r *reader) read(d *unreadInstance) (*shop.Instance, error) {
	r.progress = progress{skipped: map[string]bool{}}
	r.fail(d.err)
	for _, part := range d.asides {
		r.leaveOutPart(part)
	}
	if err := cmp.Or(r.fault, d.checkGrids()); err != nil {
		return nil, err
	}
	r.fail(r.checkMap(d))
	inst, err := r.readLayout(d)
	if err := cmp.Or(r.fault, err); err != nil {
		return nil, err
	}
	r.account(d, inst)
	r.addRules(inst)
	r.fail(r.checkMappedRules(d))
	r.fail(r.checkSkips(d))
	r.fail(r.addStagesAndFactories(inst))
	r.askAboutName(d, inst)
	r.settleSquareOpenShop(inst)
	if r.zero != nil && r.Zeros == "" {
		r.warnf(r.zero.sheet, r.zero.line, r.zero.column,
			"a duration of 0 is read as an operation that takes no time, which --zeros keep confirms; if the job skips that machine, give --zeros skip")
	}
	return inst, r.fault
}

func (d *unreadInstance) checkGrids() error {
	for _, g := range d.grids {
		if g.err != nil {
			return g.err
		}
	}
	switch {
	case len(d.grids) > 0:
		return nil
	case d.counts.given():
		return d.sheet.Errorf(d.counts.row.Line, -1, "the instance ends here, expected rows of durations")
	case len(d.text) == 0:
		return d.sheet.Errorf(1, -1, "found no numbers, expected durations")
	}
	last := d.text[len(d.text)-1]
	return last.sheet.Errorf(last.Line, -1, "found %s, expected rows of durations; shopgap formats lists the layouts", table.Excerpt(rowText(last.Row)))
}
