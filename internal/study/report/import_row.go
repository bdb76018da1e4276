package report

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/runtable"
)

// add takes in one run of a table.
func (i *importer) add(row runtable.Run) error {
	v, err := i.variantOfRow(&row.Row)
	if v == nil {
		return err
	}
	passes, err := i.rowFilter.passes(v, row.Row, row.Method, row.Seed)
	if !passes {
		return err
	}
	if row.Err != nil {
		return row.Err
	}
	r := run{place: row.Place, unchecked: true}
	r.Variant, r.Method, r.Seconds, r.CPUSeconds = v, i.methodCalled(row.Method), row.Seconds, row.CPUSeconds
	r.TimeLimit, r.threads = row.TimeLimit, row.Threads
	r.maybeThousands = row.Pointed
	if row.Guessed {
		r.guessed = row.Heading
	}
	if err := i.checkLimits(); err != nil {
		return fmt.Errorf("%s: %w", row.Place, err)
	}
	seed := row.Seed
	number, noNumber := strconv.ParseUint(strings.TrimSuffix(seed, ".0"), 10, 64)
	r.Seed, r.seedless = number, noNumber != nil
	if r.seedless && seed != "" {
		i.warnOnce("seed", fmt.Sprintf("%s: the seed %s is no whole number from 0, and is left out", r.place, table.Excerpt(seed)))
	}
	if key := (runKey{v, r.Method, r.Seed}); !r.seedless {
		if i.seeds[key] {
			i.warnOnce("repeat", fmt.Sprintf("%s: an earlier row has the same instance, buffer, method and seed; all such rows count", r.place))
		}
		i.seeds[key] = true
	}
	if row.Objective != "" {
		if r.Objective, r.fraction, err = inUnits(row.Objective, v.Decimals); err != nil {
			return fmt.Errorf("%s: %w", row.Place, err)
		}
	}
	if row.Sequence != "" {
		err = i.check(&r, row.Sequence, row.Objective != "")
	} else if row.Objective == "" {
		r.Failure = &experiment.Failure{Kind: "no value", Message: r.place + " has no objective"}
	}
	i.runs = append(i.runs, r)
	return err
}

func (i *importer) methodCalled(name string) *experiment.Method {
	if i.labels[name] == nil {
		i.labels[name] = i.outsideMethod(name, filepath.Base(i.path))
	}
	return i.labels[name]
}

// check compares a row's value with the earliest schedule of its sequence. If claimed is false, the row has no value, and
// gets that of the schedule.
func (i *importer) check(r *run, sequence string, claimed bool) error {
	v := r.Variant
	inst, err := i.instance(v)
	if err != nil {
		return err
	}
	answer, err := format.ReadAnswer("sequence", []byte(sequence), inst)
	if err != nil && claimed {
		i.warnOnce("unreadable", fmt.Sprintf("%s: the value stays unchecked, as do all whose sequence cannot be read: %v", r.place, err))
		return nil
	}
	if err == nil && len(answer.Violations) > 0 {
		err = errors.New("the sequence is infeasible: " + answer.Violations[0].Message)
	}
	if err != nil {
		r.fault = err.Error()
		if !claimed {
			r.Failure = &experiment.Failure{Kind: "infeasible", Message: r.fault}
		}
		return nil
	}
	for _, warning := range answer.Warnings {
		i.warnOnce(warning, r.place+": "+warning)
	}
	if best := i.starts[v]; best == nil || answer.Objective < inst.Value(best) {
		i.starts[v] = answer.Schedule
	}
	v.Found(answer.Objective)
	if claimed && (r.Objective != answer.Objective || r.fraction != 0) {
		r.fault = fmt.Sprintf("the value is %s, but the sequence (%s) has the %s %s", r.text(), answer.Reading, objectiveName(v.Objective), v.Format(answer.Objective))
		return nil
	}
	r.Objective, r.unchecked, r.sequence = answer.Objective, false, sequence
	return nil
}
