package runtable

import (
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// One name often stands for several problems: la01 is a job shop with and without blocking, and a flexible one.

// titleHeading stands for a table's title, in a Label and in --where.
const titleHeading = "title"

// rule is something that the name of a problem may say.
type rule struct {
	words string
	// holds reports whether an instance has the rule. flag would give it the rule, and is empty if only a file can.
	holds func(*shop.Instance) bool
	flag  string
}

var rules = []rule{
	{"blocking, bjs, bjsp, bjssp, bfsp, bpfsp", has(shop.FeatureBuffers), "--buffer 0"},
	{"no wait, nowait, nw, nwfsp, nwjsp, nwjssp", has(shop.FeatureNoWait), "--no-wait"},
	{flowTimeWords, has(shop.FeatureFlowTime | shop.FeatureCompletion), "--objective flowtime"},
	{"tardiness, tardy", func(inst *shop.Instance) bool { return inst.Objective.NeedsDueDates() }, "--objective tardiness"},
	{"sdst, setups", has(shop.FeatureSetups), ""},
	{"no idle, noidle", has(shop.FeatureNoIdle), "--no-idle"},
	{"no swap, no swaps, noswap, without swap, without swaps", has(shop.FeatureNoSwaps), "--no-swaps"},
	{makespanWords, has(shop.FeatureMakespan), "--objective makespan"},
	{"job shop, jobshop, jsp, jssp, non permutation, npfsp", has(shop.FeatureJobShop), "--any-order"},
	{"pfsp, pfssp", has(shop.FeatureFlowShop), "--shop flow"},
	{"flow shop, flowshop, fsp, fssp", func(*shop.Instance) bool { return true }, ""},
	{"open shop, openshop, osp, ossp", has(shop.FeatureOpenShop), "--shop open"},
	{"flexible, fjsp, fjssp", has(shop.FeatureOptions), ""},
	{"hybrid flow, hybrid flowshop, hfsp", has(shop.FeatureOptions), "--stages"},
	{"distributed, dfsp, dpfsp", has(shop.FeatureFactories), "--factories"},
}

// has returns a test for any of the features.
func has(features shop.Features) func(*shop.Instance) bool {
	return func(inst *shop.Instance) bool { return inst.Features()&features != 0 }
}

// problemWords leaves out what a text denies.
func problemWords(text string) words {
	w := wordsOf(text)
	w.take("non blocking, no blocking, without blocking, blocking 0, blocking false, no wait 0, no wait false, no setups, without setups")
	return w
}

func namesProblem(text string) bool {
	w := problemWords(text)
	return slices.ContainsFunc(rules, func(r rule) bool { return w.has(r.words) })
}

// isProblemName tells "job shop" from an instance such as "jobshop_la01".
func isProblemName(cell string) bool { return isWords(cell) && namesProblem(cell) }

// Contradicts reports whether a text names a problem that the instance is not, and the flag that would make it so, if there is one.
func Contradicts(text string, inst *shop.Instance) (flag string, contradicts bool) {
	w := problemWords(text)
	for _, r := range rules {
		if w.has(r.words) && !r.holds(inst) {
			return r.flag, true
		}
	}
	return "", false
}

var problemHeadings = []string{
	"problem", "problem type", "problem class", "shop", "shop type", "criterion", "dataset", "data set", "benchmark", "set", "family", "category",
	"blocking", "no wait", "nowait", "jobs", "machines", "levels", "factories", "size",
}

const remarkWords = "status, state, note, notes, comment, comments, remark, remarks, reason, message, flag, by, host, hostname, certificate"

// findProblems finds the columns that say which problem a row is of, by their headings or by their cells,
// and the columns of words that may.
func (s *sheet) findProblems() {
	const most = 12
	for k, c := range s.columns {
		if c.taken || wordsOf(c.key).has(remarkWords+", "+sourceWords) {
			continue
		}
		values := s.firstValues(k)
		switch {
		case slices.Contains(problemHeadings, c.key) || c.texts && slices.ContainsFunc(values, namesProblem):
			s.problems = append(s.problems, k)
		case c.texts && !c.numbers && c.content == holdsObjective && !slices.ContainsFunc(values, isNoSetting):
			s.settings = append(s.settings, k)
		}
	}
	s.problems, s.settings = s.problems[:min(most, len(s.problems))], s.settings[:min(most, len(s.settings))]
}

// firstValues returns a few different texts of a column.
func (s *sheet) firstValues(k int) []string {
	const most = 30
	var values []string
	for _, row := range s.body {
		if !s.columns[k].texts || len(values) == most {
			break
		}
		if cell := row.Cell(k); cell != "" && !slices.Contains(values, cell) {
			values = append(values, cell)
		}
	}
	return values
}

// isNoSetting knows what differs between the repeats of a run: dates, files and verdicts.
func isNoSetting(cell string) bool {
	return !isWords(cell) || slices.Contains([]string{"true", "false", "yes", "no", "y", "n"}, strings.ToLower(cell))
}

// Differing returns the first heading under which two rows differ, with what each has there.
func Differing(a, b []Label) (first, second Label, found bool) {
	for _, x := range a {
		for _, y := range b {
			if x.Heading == y.Heading && x.Value != y.Value && !strings.EqualFold(x.Value, y.Value) && !sameNumber(x.Value, y.Value) {
				return x, y, true
			}
		}
	}
	return Label{}, Label{}, false
}

// sameNumber allows for a size that only some rows give, or that a data frame wrote as 20.0.
func sameNumber(a, b string) bool {
	return (table.LooksNumeric(a) || table.LooksNumeric(b)) && (a == "" || b == "" || strings.TrimSuffix(a, ".0") == strings.TrimSuffix(b, ".0"))
}
