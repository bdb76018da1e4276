package format

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// rules collects the parts of a file that hold dates, weights or setups. They are read once the layout has found the jobs.
type rules struct {
	parts []aside
	// inRow and inColumn give the operation whose duration stands in a row or a column. They are filled only if there are parts.
	inRow    map[*string]operationAt
	inColumn map[int]operationAt
	// given holds the roles of the parts that have been read.
	given map[role]bool
}

// operationAt is a step of a job. The step is -1 for a row that holds several steps.
type operationAt struct{ job, step int }

// noteOwner records that cells belong to an operation.
func (r *rules) noteOwner(job, step int, cells ...cell) {
	if len(r.parts) == 0 {
		return
	}
	if r.inRow == nil {
		r.inRow, r.inColumn = map[*string]operationAt{}, map[int]operationAt{}
	}
	for _, c := range cells {
		at := operationAt{job, step}
		if before, known := r.inRow[c.origin]; known && before != at {
			at.step = -1
		}
		r.inRow[c.origin], r.inColumn[c.column] = at, at
	}
}

// owner returns the operation beside a cell of a part. A row of totals has none.
func (r *rules) owner(part aside, c cell) (at operationAt, found bool) {
	if part.what == "row" {
		at, found = r.inColumn[c.column]
		return operationAt{at.job, -1}, found
	}
	at, found = r.inRow[c.origin]
	return at, found
}

// ruleReader adds the parts to an instance.
type ruleReader struct {
	*reader
	inst  *shop.Instance
	later laterTimes
	// jobs finds a job by the key of its name, or by its number if the names are a series.
	jobs     map[string]int
	numbered map[int]int
}

func (r *reader) addRules(inst *shop.Instance) {
	if len(r.parts) == 0 {
		return
	}
	rr := &ruleReader{reader: r, inst: inst, jobs: map[string]int{}, numbered: map[int]int{}}
	r.given = map[role]bool{}
	for j, job := range inst.Jobs {
		rr.jobs[nameKey(job.Name)], rr.numbered[labelNumber(job.Name)] = j, j
	}
	var setups []aside
	// A table about the jobs may add a column to the parts.
	for k := 0; k < len(r.parts) && r.fault == nil; k++ {
		if part := r.parts[k]; part.role == setupRole {
			setups = append(setups, part)
		} else {
			rr.settle(part, rr.readJobData(part))
		}
	}
	if len(setups) > 0 && inst.HasChoice() && slices.ContainsFunc(setups, func(part aside) bool { return part.beside != nil }) {
		rr.settle(setups[0], setups[0].name.errorf("found a setup beside each option, expected a matrix of setups for each machine"))
	}
	if len(setups) > 0 && r.fault == nil {
		rr.settle(setups[0], rr.readSetups(setups))
		r.given[setupRole] = true
	}
	rr.later.finish(inst)
}

// matters reports whether data with a role changes the problem that the caller has in mind.
func (r *reader) matters(of role) bool {
	switch of {
	case dueRole:
		return r.Objective.NeedsDueDates()
	case weightRole:
		return r.Objective.IsSum()
	default:
		return of.changesOptimum()
	}
}

// settle handles the error from reading a part, if any. It is fatal if the part matters, and otherwise a warning.
func (r *ruleReader) settle(part aside, err error) {
	switch {
	case err == nil:
	case r.matters(part.role) && part.skip == "":
		r.fail(err)
	case r.matters(part.role):
		r.fail(fmt.Errorf("%w; to read the shop without %s, give --skip %s", err, part.role.plural(), flagValue(inList(part.skip))))
	default:
		r.warn(fmt.Sprintf("%v; the %s %s is left out", err, part.what, table.Excerpt(part.name.text)))
	}
}

// time reads a cell as a date, a weight or a setup. The bool is false for an empty cell or padding such as "-".
func (r *ruleReader) time(what string, at cell) (decimal, bool, error) {
	if isPadding(at.text) {
		return decimal{}, false, nil
	}
	number, unit := cutUnit(at.text)
	if !table.LooksNumeric(number) {
		return decimal{}, false, at.errorf("found %s, expected a %s as a plain number", table.Excerpt(at.text), what)
	}
	text, doubt := at.sheet.Number(number)
	time, invalid := parseTime(what, text)
	if err := cmp.Or(doubt, invalid); err != nil {
		return decimal{}, false, at.errorf("%w", err)
	}
	return time, true, r.takeUnit(at, unit)
}

// jobsNamed finds the job for each label. "Job 2" and "2" both name J2.
func (r *ruleReader) jobsNamed(labels []cell) ([]int, error) {
	jobs, texts := make([]int, len(labels)), cellTexts(labels)
	unknown := slices.IndexFunc(texts, func(text string) bool {
		_, found := r.jobs[nameKey(text)]
		return !found
	})
	// Numbers from 0 may stand for jobs that the file does not name, which count from 1.
	offset := 0
	if _, zero := r.numbered[0]; !zero && slices.ContainsFunc(texts, func(text string) bool { return labelNumber(text) == 0 }) {
		offset = 1
	}
	for k, text := range texts {
		j, found := r.jobs[nameKey(text)]
		if unknown >= 0 {
			j, found = r.numbered[labelNumber(text)+offset]
			found = found && len(r.numbered) == len(r.jobs) && isSeries([]string{texts[0], text}) && (stem(text) == "" || r.role(text) == jobRole)
		}
		if !found {
			if _, named := r.jobs[nameKey(text)]; named {
				k = unknown
			}
			return nil, labels[k].errorf("found %s, expected the name of a job", table.Excerpt(texts[k]))
		}
		jobs[k] = j
	}
	return jobs, nil
}
