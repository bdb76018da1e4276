package shop

import (
	"fmt"
	"slices"
)

// Setups are the sequence-dependent setup times of one machine. They are anticipatory: a setup begins when
// the previous job has left the machine, and may run before the next job arrives. A setup applies only
// between consecutive jobs, and the times need not obey the triangle inequality.
type Setups struct {
	// Between[a][b] is the time from job a to job b. It has a row and a column for each job, or is nil for all zeros.
	Between [][]int64
	// First[b] is the setup, from time 0, if job b is the machine's first. It is nil for all zeros.
	First []int64
}

// Time returns the setup from one job to another, where -1 stands for no job before. For a nil s it is 0.
func (s *Setups) Time(before, after int) int64 {
	switch {
	case s == nil:
		return 0
	case before >= 0 && s.Between != nil:
		return s.Between[before][after]
	case before < 0 && s.First != nil:
		return s.First[after]
	default:
		return 0
	}
}

// Any reports whether some setup takes time. For a nil s it is false.
func (s *Setups) Any() bool {
	return s != nil && (takesTime(s.First) || slices.ContainsFunc(s.Between, takesTime))
}

func takesTime(row []int64) bool {
	return slices.ContainsFunc(row, func(time int64) bool { return time != 0 })
}

func (s *Setups) clone() *Setups {
	if s == nil {
		return nil
	}
	clone := &Setups{slices.Clone(s.Between), slices.Clone(s.First)}
	for a, row := range clone.Between {
		clone.Between[a] = slices.Clone(row)
	}
	return clone
}

// longest returns the longest setup before each job.
func (s *Setups) longest(jobs int) []int64 {
	longest := make([]int64, jobs)
	copy(longest, s.First)
	for _, row := range s.Between {
		for b, time := range row {
			longest[b] = max(longest[b], time)
		}
	}
	return longest
}

func setupsRule() rule {
	return rule{
		feature: FeatureSetups, name: "setup times", used: (*Instance).hasSetups,
		validate: (*Instance).validateSetups, check: (*checker).setups, hash: (*Instance).hashSetups,
	}
}

func (inst *Instance) hasSetups() bool {
	return slices.ContainsFunc(inst.Machines, func(m Machine) bool { return m.Setups.Any() })
}

func (inst *Instance) validateSetups() error {
	for _, machine := range inst.Machines {
		if err := inst.validateSetupTimes(machine.Setups); err != nil {
			return fmt.Errorf("machine %q: %w", machine.Name, err)
		}
	}
	if !inst.hasSetups() {
		return nil
	}
	for j := range inst.Jobs {
		if err := inst.validateReturns(j); err != nil {
			return err
		}
	}
	return nil
}

func (inst *Instance) validateSetupTimes(s *Setups) error {
	if s == nil {
		return nil
	}
	if s.Between != nil && len(s.Between) != len(inst.Jobs) {
		return fmt.Errorf("the setups have %d rows, expected one for each of the %d jobs", len(s.Between), len(inst.Jobs))
	}
	for a, row := range append([][]int64{s.First}, s.Between...) {
		what := "the first setups"
		if a > 0 {
			what = fmt.Sprintf("the setups after job %q", inst.Jobs[a-1].Name)
		}
		if (a > 0 || row != nil) && len(row) != len(inst.Jobs) {
			return fmt.Errorf("%s have %d times, expected one for each of the %d jobs", what, len(row), len(inst.Jobs))
		}
		if b := slices.IndexFunc(row, func(time int64) bool { return time < 0 || time > maxValue }); b >= 0 {
			return fmt.Errorf("%s have %s for job %q, expected 0 to %s", what, inst.FormatTime(row[b]), inst.Jobs[b].Name, inst.FormatTime(maxValue))
		}
	}
	return nil
}

// validateReturns refuses a job that could not run alone, since it comes back to a machine before the setup
// from itself to itself can be done.
func (inst *Instance) validateReturns(j int) error {
	job, left, time := inst.Jobs[j], map[int]int64{}, int64(0)
	for k := range job.Operations {
		for _, op := range job.Options(k) {
			machine := inst.Machines[op.Machine]
			since, returns := left[op.Machine]
			_, stays := job.On(max(k-1, 0), op.Machine)
			if setup := machine.Setups.Time(j, j); returns && (job.NoWait && setup > time-since || stays && machine.blocks() && setup > 0) {
				return fmt.Errorf("job %q, step %d: it returns to machine %q and cannot wait for the setup of %s from itself to itself; such a shop is not solved",
					job.Name, k+1, machine.Name, inst.FormatTime(setup))
			}
		}
		time += job.Shortest(k)
		for _, op := range job.Options(k) {
			left[op.Machine] = time
		}
	}
	return nil
}

// hashSetups appends, for each machine, a line with its first setups and one with the others. It leaves out a line of zeros.
func (inst *Instance) hashSetups(text []byte) []byte {
	line := func(word string, machine int, rows ...[]int64) {
		if !slices.ContainsFunc(rows, takesTime) {
			return
		}
		text = fmt.Appendf(text, "%s %d", word, machine)
		for _, row := range rows {
			for _, time := range row {
				text = append(append(text, ' '), inst.FormatTime(time)...)
			}
		}
		text = append(text, '\n')
	}
	for i, machine := range inst.Machines {
		if machine.Setups != nil {
			line("first_setups", i, machine.Setups.First)
			line("setups", i, machine.Setups.Between...)
		}
	}
	return text
}

func (c *checker) setups() {
	for i, visits := range c.visits {
		for place, v := range visits {
			if c.isSetUp(i, place) {
				continue
			}
			setups, start := c.inst.Machines[i].Setups, c.span(v).Start
			if place == 0 {
				c.report(RuleSetup, i, start, fmt.Sprintf("job %s is the first, and starts before its setup of %s is done", c.job(v.job), c.time(setups.Time(-1, v.job))), v.job)
				continue
			}
			before := visits[place-1]
			c.report(RuleSetup, i, start, fmt.Sprintf("job %s starts, but job %s left at %s and the setup between them takes %s",
				c.job(v.job), c.job(before.job), c.time(c.span(before).Leave), c.time(setups.Time(before.job, v.job))), before.job, v.job)
		}
	}
}

// isSetUp reports whether the operation at a place on machine i has had its setup. It leaves an overlap to the machine rule.
func (c *checker) isSetUp(i, place int) bool {
	v, before, free := c.visits[i][place], -1, int64(0)
	if place > 0 {
		before, free = c.visits[i][place-1].job, c.span(c.visits[i][place-1]).Leave
	}
	start := c.span(v).Start
	return start < free || start-free >= c.inst.Machines[i].Setups.Time(before, v.job)
}
