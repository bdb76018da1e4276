package report

import (
	"cmp"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopgap/shopgap/internal/data/version"
	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// prose collects sentences.
type prose []string

func (p *prose) say(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }

// methodSection says what a reader needs in order to repeat the experiment.
func (a *analysis) methodSection() document.Section {
	var p prose
	instances := distinct(a.entries, func(e *entry) string { return e.Instance })
	shops := distinct(a.entries, a.shopKind)
	p.say("The report covers %s of %s on %s (%s; %s), with buffer %s, which makes %s.",
		count(len(a.runs), "run"), count(len(a.compared), "method"), count(len(instances), "instance"),
		list(shops), a.objective(), list(a.buffers), count(len(a.entries), "variant"))
	for _, e := range a.folders {
		describeFolder(&p, a.shown(e))
	}
	a.describeTables(&p)
	if r := a.reference; r != nil && r.others > 0 {
		p.say("Left out of %s are %s of other instances or buffers.", r.path, count(r.others, "row"))
	}
	a.describeBounds(&p)
	if a.countRuns(func(r *run) bool { return r.Method.Cold && r.MILP != nil }) > 0 {
		p.say("A run without a warm start counts with the solver's own schedule, and as failed if it found none.")
	}
	p.say("The gap is %s. Summaries take the mean over a method's runs first, and then over instances.", a.gapFormula())
	if lost := a.countRuns(func(r *run) bool { return !r.good() }); lost > 0 {
		p.say("They leave out %s that failed or had a fault.", count(lost, "run"))
	}
	p.say("The report was made by shopgap %s.", version.String())
	return document.Section{Title: "Method", Paragraphs: []string{strings.Join(p, " ")}}
}

// shopKind looks into the instance of a job shop, since a variant does not record whether it is flexible.
func (a *analysis) shopKind(e *entry) string {
	if e.Shop == shop.JobShop {
		if inst, err := a.instance(e.Variant); err == nil && inst.HasChoice() {
			return "flexible job shop"
		}
	}
	return string(e.Shop) + " shop"
}

func (a *analysis) countRuns(matches func(*run) bool) (total int) {
	for k := range a.runs {
		if matches(&a.runs[k]) {
			total++
		}
	}
	return total
}

func describeFolder(p *prose, e *experiment.Experiment) {
	hosts, seeds, solvers := map[*experiment.Host]bool{}, map[uint64]bool{}, map[string]bool{}
	for k := range e.Runs {
		r := &e.Runs[k]
		hosts[r.Host], seeds[r.Seed], solvers[r.Solver] = true, true, true
	}
	if len(hosts) == 0 {
		return
	}
	s := e.Settings
	limits := []string{count(s.Threads, "thread"), "a time limit of " + budgetText(s.TimeLimit)}
	if s.Iterations > 0 {
		limits = append(limits, "at most "+count(s.Iterations, "iteration"))
	}
	p.say("In %s, each run had %s, with %s.", e.Dir, list(limits), seedsText(slices.Sorted(maps.Keys(seeds))))
	if len(s.Problem) > 0 {
		p.say("The instances were changed by %s.", list(distinct(slices.Sorted(maps.Keys(s.Problem)), func(flag string) string {
			return strings.TrimSuffix("--"+flag+" "+s.Problem[flag], " true")
		})))
	}
	if settings := distinct(e.Methods, methodText); len(settings) > 0 {
		p.say("Of the methods, %s.", list(settings))
	}
	sorted := func(text func(*experiment.Host) string) string {
		texts := distinct(slices.Collect(maps.Keys(hosts)), text)
		slices.Sort(texts)
		return list(texts)
	}
	software := []string{sorted(func(h *experiment.Host) string { return fmt.Sprintf("shopgap %s (%s)", h.Shopgap, h.Go) })}
	delete(solvers, "")
	p.say("The runs used %s on %s, and every schedule passed the checker.", list(slices.Concat(software, slices.Sorted(maps.Keys(solvers)))), sorted(hostText))
	if s.BoundTime != "" {
		p.say("A separate search for each variant's bound had %s, which is charged to no method.", budgetText(s.BoundTime))
	} else {
		p.say("The experiment had no separate search for bounds.")
	}
}

func hostText(h *experiment.Host) string {
	return fmt.Sprintf("%s (%s, %s, %s kernels, %s at a time)",
		cmp.Or(h.CPU, "an unknown processor"), count(h.Processors, "logical processor"), h.Platform, h.Kernel, count(h.Parallel, "run"))
}

// methodText is empty for a method whose label says it all.
func methodText(m *experiment.Method) string {
	if m.Command != "" {
		return fmt.Sprintf("%s is the command \"%s\"", m.Label, m.Command)
	}
	// The points of a grid share one sentence.
	label, shared := m.Label, false
	if len(m.Grid) > 0 {
		label, _, shared = strings.Cut(label, " "+m.Grid[0]+"=")
	}
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(m.Params)) {
		if !shared || !slices.Contains(m.Grid, name) {
			settings = append(settings, fmt.Sprintf("%s=%v", name, m.Params[name]))
		}
	}
	if m.Model != "" {
		settings = append(settings, "the "+m.Model+" model")
	}
	if m.Cold {
		settings = append(settings, "no warm start")
	}
	switch {
	case label == m.Name && len(settings) == 0:
		return ""
	case label == m.Name:
		return label + " has " + list(settings)
	case len(settings) == 0:
		return label + " is " + m.Name
	}
	return label + " is " + m.Name + " with " + list(settings)
}

// budgetText adds the unit to a formula that has none.
func budgetText(budget string) string {
	if _, err := time.ParseDuration(budget); err == nil {
		return budget
	}
	if !strings.HasSuffix(budget, "s") && !strings.Contains(budget, " ") {
		budget += " s"
	}
	return budget + " (n jobs, m machines, L levels)"
}

func seedsText(seeds []uint64) string {
	first, last := seeds[0], seeds[len(seeds)-1]
	switch {
	case first == last:
		return fmt.Sprintf("seed %d", first)
	case last-first == uint64(len(seeds)-1):
		return fmt.Sprintf("seeds %d to %d", first, last)
	}
	return "seeds " + list(distinct(seeds, func(seed uint64) string { return strconv.FormatUint(seed, 10) }))
}

func (a *analysis) describeTables(p *prose) {
	if len(a.tables) == 0 {
		return
	}
	checked := a.countRuns(func(r *run) bool { return r.sequence != "" && r.good() })
	unchecked := a.countRuns(func(r *run) bool { return r.good() && r.unchecked })
	p.say("The runs in %s were made elsewhere, under limits that this report cannot check: %d checked against a sequence, and %d unchecked, with only the value held against the bound.",
		list(a.tables), checked, unchecked)
}

func (a *analysis) describeBounds(p *prose) {
	if s := a.searched; s.variants > 0 {
		p.say("For this report, the bounds of %s were searched for with up to %s each, on %s of this machine (%s/%s).",
			count(s.variants, "variant"), budgetText(string(s.budget)), count(s.threads, "thread"), runtime.GOOS, runtime.GOARCH)
		if s.interrupted {
			p.say("That search was interrupted.")
		}
	}
	if len(a.results) > 0 {
		p.say("The bounds and schedules in %s, which solve made for the same problems, count too.", list(a.results))
	}
	proved := len(filter(a.entries, (*entry).Proved))
	floating := len(filter(a.entries, func(e *entry) bool { return e.Bound.Basis == shop.FloatingPoint }))
	shared := ""
	if len(a.buffers) > 1 {
		shared = " for it or for larger buffers"
	}
	p.say("Each variant has one lower bound, the best that any run or search proved%s, and all methods' gaps use it. A checked schedule meets it on %d of %d.", shared, proved, len(a.entries))
	if a.hasProofs() {
		p.say("For %d of the variants, a proof of the bound has passed a checker that shares no code with the search.", len(filter(a.entries, (*entry).IsCertified)))
	}
	if floating > 0 {
		p.say("A MILP solver proved %s in floating point, less a safety margin.", count(floating, "bound"))
	}
}
