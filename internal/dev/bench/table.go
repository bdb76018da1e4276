package main

import (
	"fmt"
	"slices"
	"strings"
)

// outcome is what a solver prints as JSON. An objective of 0 means that it found no schedule, unless its status is "optimal".
type outcome struct {
	Objective  float64 `json:"objective"`
	LowerBound float64 `json:"lower_bound"`
	Seconds    float64 `json:"seconds"`
	Status     string  `json:"status"`
}

func (o outcome) found() bool { return o.Objective > 0 || o.Status == "optimal" }

func (o outcome) String() string {
	switch {
	case !o.found():
		return fmt.Sprintf("none (%.0f)", o.LowerBound)
	case o.LowerBound == 0 && o.Objective > 0:
		return fmt.Sprintf("%.0f (none)", o.Objective)
	case o.LowerBound == o.Objective:
		return fmt.Sprintf("%.0f", o.Objective)
	}
	return fmt.Sprintf("%.0f (%.0f)", o.Objective, o.LowerBound)
}

func (o outcome) gap() float64 {
	if !o.found() {
		return 1
	}
	return (o.Objective - o.LowerBound) / max(o.Objective, 1)
}

// tally sums up one solver's runs in one group.
type tally struct {
	runs, proved int
	// behind counts the runs with a worse schedule or a weaker bound than the reference.
	behind int
	// distance is the sum of (objective - reference) / reference, over the compared runs that have both.
	compared               int
	distance, gap, seconds float64
}

func (t *tally) add(o, reference outcome) {
	t.runs++
	t.gap += o.gap()
	t.seconds += o.Seconds
	if o.gap() == 0 {
		t.proved++
	}
	worse := reference.Objective > 0 && (!o.found() || o.Objective > reference.Objective)
	if worse || o.LowerBound < reference.LowerBound {
		t.behind++
	}
	if o.Objective > 0 && reference.Objective > 0 {
		t.compared++
		t.distance += o.Objective/reference.Objective - 1
	}
}

// table prints a row for each run as it ends, and at last one for each group and solver.
type table struct {
	solvers, groups []string
	// tallies has one for each solver, by group.
	tallies map[string][]tally
}

const allGroups = "all"

func newTable(solvers []string) *table {
	columns := []string{"Case", "Reference"}
	for _, solver := range solvers {
		columns = append(columns, solver, "Gap", "Time")
	}
	header(columns...)
	return &table{solvers: solvers, tallies: map[string][]tally{allGroups: make([]tally, len(solvers))}}
}

// add takes an outcome for each solver. It is an error if anyone's bound is above anyone's schedule.
func (t *table) add(c benchCase, outcomes []outcome) error {
	if t.tallies[c.group] == nil {
		t.groups = append(t.groups, c.group)
		t.tallies[c.group] = make([]tally, len(t.solvers))
	}
	cells := []string{c.name, c.reference.String()}
	bound := c.reference.LowerBound
	for k, o := range outcomes {
		t.tallies[c.group][k].add(o, c.reference)
		t.tallies[allGroups][k].add(o, c.reference)
		cells = append(cells, o.String(), percent(o.gap()), seconds(o.Seconds))
		bound = max(bound, o.LowerBound)
	}
	row(cells...)
	for _, o := range append(outcomes, c.reference) {
		if o.found() && o.Objective < bound {
			return fmt.Errorf("%s: a bound of %.0f is above a schedule of %.0f", c.name, bound, o.Objective)
		}
	}
	return nil
}

func (t *table) summarise() {
	fmt.Println()
	header("Cases", "Solver", "Proved", "Mean gap", "Behind the reference", "Mean distance from it", "Mean time")
	for _, group := range append(t.groups, allGroups) {
		for k, sum := range t.tallies[group] {
			runs, distance := float64(sum.runs), "-"
			if sum.compared > 0 {
				distance = percent(sum.distance / float64(sum.compared))
			}
			row(group, t.solvers[k], fmt.Sprintf("%d of %d", sum.proved, sum.runs), percent(sum.gap/runs), fmt.Sprint(sum.behind), distance, seconds(sum.seconds/runs))
		}
	}
}

func header(columns ...string) {
	row(columns...)
	row(slices.Repeat([]string{"---"}, len(columns))...)
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func seconds(s float64) string { return fmt.Sprintf("%.2f s", s) }

func percent(fraction float64) string { return fmt.Sprintf("%.2f %%", 100*fraction) }
