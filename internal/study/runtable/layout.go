package runtable

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/shopgap/shopgap/shop"
)

// runColumns says where a row has the parts of one run. They are -1 where the table has none.
type runColumns struct {
	objective, seconds, cpu, sequence, limit, threads int
	// In a wide table, the heading of the values gives the method, the buffer or the seed.
	wide                          bool
	ownMethod, ownBuffer, ownSeed string
}

// layout has the runs of each row: one, or in a wide table one for each column of values.
type layout []runColumns

// sharedColumns finds the time and the sequence of a table that has one run in a row.
func (s *sheet) sharedColumns() runColumns {
	s.settleAbbreviations()
	c := runColumns{objective: -1, seconds: s.mapped("seconds"), sequence: s.mapped("sequence")}
	if c.seconds < 0 && s.InstanceMap() == nil {
		c.seconds = s.mapped("time")
	}
	if c.seconds < 0 {
		c.seconds = s.timeColumn(holdsSeconds)
	}
	c.cpu = s.timeColumn(holdsCPU)
	c.limit = slices.IndexFunc(s.columns, func(c column) bool {
		return !c.taken && c.numbers && slices.Contains([]string{"limit", "timelimit"}, c.owner)
	})
	c.threads = s.column(func(c column) bool { return c.numbers }, "threads", "workers", "num threads", "cores")
	if c.sequence < 0 {
		c.sequence = s.column(func(column) bool { return true }, "sequence", "permutation", "order", "job order", "best sequence", "job sequence", "序列")
	}
	return c
}

// settleAbbreviations reads "MS" and "min" by the headings beside them.
func (s *sheet) settleAbbreviations() {
	for k := range s.columns {
		c := &s.columns[k]
		beside := func(fits func(other column) bool) bool {
			return slices.ContainsFunc(s.columns, func(other column) bool { return other.owner == c.owner && fits(other) })
		}
		text := s.head.Cell(k)
		switch {
		case slices.Contains(strings.Fields(strings.ReplaceAll(text, "_", " ")), "MS") && !wordsOf(text).has(timeWords+", cpu") && c.content == holdsSeconds &&
			!beside(func(other column) bool { return other.content == holdsObjective && other.numbers && !other.taken }):
			c.content, c.explicit, c.kind = holdsObjective, true, shop.Makespan
		case c.unit == time.Minute && c.statistic == "" && strings.HasSuffix(c.key, " min") &&
			beside(func(other column) bool { return other.content == c.content && other.statistic != "" }):
			c.unit, c.statistic = time.Second, "min"
		}
	}
}

// timeColumn returns the time of a whole run, and not that of a part or of its best schedule. It may be -1.
func (s *sheet) timeColumn(wanted content) int {
	for _, owner := range []string{"", "total", "actual", "execution", "exec", "running", "solve", "solving", "solution", "solver", "computation", "computing", "real", "taken"} {
		k := slices.IndexFunc(s.columns, func(c column) bool {
			timed := c.numbers || !c.texts || c.content != holdsCPU // "CPU" may be the processor's name
			return !c.taken && timed && c.content == wanted && c.owner == owner && slices.Contains([]string{"", "average", "avg", "mean"}, c.statistic)
		})
		if k >= 0 {
			return k
		}
	}
	return -1
}

// longLayout returns nil unless the headings tell of one run in each row.
func (s *sheet) longLayout(c runColumns) layout {
	c.objective = s.mapped("objective")
	if c.objective >= 0 {
		return layout{c}
	}
	// A column "objective" may hold the objective's name.
	valued := func(c column) bool { return (c.numbers || !c.texts) && c.content == holdsObjective }
	c.objective = s.column(valued, "objective", "objective value", "obj", "obj val", "obj value", "目标值")
	if c.objective < 0 {
		c.objective = s.namedObjective(valued)
	}
	if c.objective < 0 {
		c.objective = s.column(valued, "value", "result", "cost", "best", "fitness")
	}
	if c.objective < 0 && c.sequence >= 0 && len(s.free(func(c column) bool { return c.content == holdsObjective && c.explicit })) == 0 {
		return layout{c}
	}
	if c.objective < 0 {
		return nil
	}
	// Cmax (GA) and Cmax (SA) have one key, and beside the single runs, "best" is a summary.
	key := s.columns[c.objective].key
	twice := slices.ContainsFunc(s.columns[c.objective+1:], func(other column) bool { return other.key == key })
	if twice || key == "best" && slices.ContainsFunc(s.head.Cells, isSeed) {
		return nil
	}
	return layout{c}
}

// namedObjective returns the column that is headed with the wanted objective, or else with any, or -1.
func (s *sheet) namedObjective(valued func(column) bool) int {
	found := -1
	for _, o := range objectiveWords {
		headings := strings.Split(o.words, ", ")
		if o.objective == shop.Makespan {
			headings = append(headings, "ms")
		}
		if k := s.column(valued, headings...); k >= 0 && (found < 0 || o.objective == s.wanted()) {
			found = k
		}
	}
	return found
}

// wanted is the instances' objective, as headings tell them apart.
func (s *sheet) wanted() shop.Objective {
	if s.Objective == shop.Completion {
		return shop.FlowTime
	}
	return cmp.Or(s.Objective, shop.Makespan)
}

// otherLayout is for a table that has no plain heading for the objective. It is nil if nothing may hold one.
func (s *sheet) otherLayout(c runColumns) (layout, error) {
	values := s.ofOneObjective(s.free(func(c column) bool { return c.content == holdsObjective }))
	varied := slices.ContainsFunc(values, func(k int) bool { return isSeed(s.head.Cell(k)) || isBuffer(s.head.Cell(k)) })
	if len(values) > 0 && !s.headless && (s.method < 0 || varied) {
		return s.wideLayout(c, values)
	}
	// The methods are in the rows, so only one column holds objectives.
	likely := slices.DeleteFunc(slices.Clone(values), func(k int) bool { return !s.columns[k].explicit && s.columns[k].statistic == "" })
	if len(likely) == 0 {
		likely = s.free(func(c column) bool { return c.content == holdsUpper })
	}
	switch {
	case len(likely) == 1:
		c.objective = likely[0]
	case s.headless && len(values) == 1:
		c.objective = values[0]
	case len(likely) > 1:
		return nil, s.choice("objective", "the objective", likely)
	case len(values) > 0:
		return nil, s.choice("objective", "the objective", values)
	default:
		return nil, nil
	}
	s.warnf("%s: the objectives are taken from %s; --map objective=HEADING picks another column", s.Place(s.head.Line, -1), quoted(s.headings([]int{c.objective})))
	return layout{c}, nil
}

// ofOneObjective drops the columns of other objectives, if some are headed with the wanted one.
func (s *sheet) ofOneObjective(columns []int) []int {
	wanted := s.wanted()
	if !slices.ContainsFunc(columns, func(k int) bool { return s.columns[k].kind == wanted }) {
		return columns
	}
	return slices.DeleteFunc(columns, func(k int) bool { return s.columns[k].kind != "" && s.columns[k].kind != wanted })
}
