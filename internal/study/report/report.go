package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/search"
)

// Options shapes a report. The zero value gives all of it.
type Options struct {
	// Group is what the rows of the summaries are, and Divisor what a gap divides by.
	Group, Divisor string
	// Baselines has a method, a buffer size, or one of each.
	Baselines []string
	// Target is how far above the best known value a run has reached its target, in percent.
	Target float64
	// Only names the sections that are wanted.
	Only []string
}

type part struct {
	// needs is what the section cannot be made without.
	name, needs string
	build       func(*analysis) document.Section
}

// parts is a report's content, in order. A section that has nothing to show has no title.
func parts() []part {
	return []part{
		{"gap", "a run", (*analysis).gapSection},
		{"solver", "runs of milp with the solver's own figures", (*analysis).solverSection},
		{"instances", "a run", (*analysis).instanceSection},
		{"known", "one of Taillard's instances, under rules that have a list of values", (*analysis).knownSection},
		{"buffers", "an instance with several buffer sizes", (*analysis).buffersSection},
		{"spread", "a run", (*analysis).spreadSection},
		{"arpd", "a run", (*analysis).arpdSection},
		{"rdi", "a run", (*analysis).rdiSection},
		{"baseline", "several methods or buffer sizes", (*analysis).baselineSection},
		{"anova", "several methods on the same instances", (*analysis).anovaSection},
		{"ranks", "several methods on several instances", (*analysis).rankSection},
		{"convergence", "runs of built-in methods, or with a {trace}", (*analysis).convergenceSection},
		{"target", "runs of built-in methods, or with a {trace}", (*analysis).targetSection},
		{"sweep", "an instance with several buffer sizes", (*analysis).sweepSection},
		{"method", "a run", (*analysis).methodSection},
	}
}

// Validate refuses what can be refused before anything is read.
func (o Options) Validate() error {
	oneOf := func(flag, value string, allowed ...string) error {
		if value != "" && !slices.Contains(allowed, value) {
			return search.Usagef("--%s is %q, expected one of %s", flag, value, strings.Join(allowed, ", "))
		}
		return nil
	}
	err := cmp.Or(
		oneOf("group", o.Group, "class", "jobs", "machines", "levels", "instance"),
		oneOf("divide-by", o.Divisor, "objective", "bound", "best"))
	if !(o.Target >= 0) || math.IsInf(o.Target, 1) {
		return search.Usagef("--target is %v, expected a percentage from 0", o.Target)
	}
	for _, name := range o.Only {
		err = cmp.Or(err, oneOf("only", name, distinct(parts(), func(p part) string { return p.name })...))
	}
	return err
}

// Check refuses options that do not fit the runs, before any time goes into bounds.
func (s *Study) Check(options Options) error { return newAnalysis(s, options).chooseBaselines() }

// Report summarises a study that has been judged. Without sections it holds only the single runs.
func (s *Study) Report(options Options, sections bool) (*document.Document, error) {
	a := newAnalysis(s, options)
	if err := a.chooseBaselines(); err != nil {
		return nil, err
	}
	d := &document.Document{Title: a.title(), Data: a.runsTable}
	a.warnOfReference()
	for _, e := range s.folders {
		const most = 20
		doubts := s.shown(e).Doubts()
		if len(doubts) > most {
			doubts = append(doubts[:most], fmt.Sprintf("%s has %d more warnings", e.Dir, len(doubts)-most))
		}
		for _, doubt := range doubts {
			s.warn(doubt)
		}
	}
	doubts := slices.Concat(s.missing(), a.unfair(), a.builtinContradictions())
	for _, doubt := range doubts {
		s.warn(doubt)
	}
	if !sections {
		return d, nil
	}
	d.Sections = append(d.Sections, a.faultSection(doubts))
	for _, p := range parts() {
		asked := slices.Contains(options.Only, p.name)
		if len(a.entries) == 0 || len(options.Only) > 0 && !asked {
			continue
		}
		section := p.build(a)
		d.Sections = append(d.Sections, section)
		if asked && section.Title == "" {
			s.warn(fmt.Sprintf("there is no section %s, which needs %s", p.name, p.needs))
		}
	}
	d.Sections = slices.DeleteFunc(d.Sections, func(s document.Section) bool { return s.Title == "" })
	return d, nil
}

func (a *analysis) title() string {
	var sources []string
	for _, e := range a.folders {
		sources = append(sources, e.Dir)
	}
	return "Report on " + list(slices.Concat(sources, a.tables, a.results))
}
