package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

// Selection says which runs a report shows. An empty field keeps all. The bounds and the best values
// of the others still count, so that a gap is the same in every report on a folder.
type Selection struct {
	// Methods are in their order, each NAME or NAME=LABEL.
	Methods []string
	// Instances is given all names, and returns those that stay.
	Instances func(names []string) ([]string, error)
	Buffers   []string
	Seed      *uint64
}

// Select drops the other runs. It is called once, after the last has come in.
func (s *Study) Select(wanted Selection) error {
	if err := cmp.Or(s.selectInstances(wanted.Instances), s.selectBuffers(wanted.Buffers), s.selectMethods(wanted.Methods)); err != nil {
		return search.UsageError{Err: err}
	}
	if wanted.Seed == nil {
		return nil
	}
	s.runs = slices.DeleteFunc(s.runs, func(r run) bool { return r.seedless || r.Seed != *wanted.Seed })
	if len(s.runs) == 0 {
		return search.Usagef("--seed %d: no run has it", *wanted.Seed)
	}
	return nil
}

func (s *Study) selectInstances(choose func([]string) ([]string, error)) error {
	if choose == nil {
		return nil
	}
	names, err := choose(append(distinct(s.variants, instanceName), distinct(s.unmatched, func(u unmatchedName) string { return u.name })...))
	if err != nil {
		return err
	}
	kept := map[string]bool{}
	for _, name := range names {
		kept[name] = true
	}
	s.variants = slices.DeleteFunc(s.variants, func(v *experiment.Variant) bool { return !kept[v.Instance] })
	s.unmatched = slices.DeleteFunc(s.unmatched, func(u unmatchedName) bool { return !kept[u.name] })
	s.runs = slices.DeleteFunc(s.runs, func(r run) bool { return !kept[r.Variant.Instance] })
	return nil
}

// selectBuffers keeps the variants, whose bounds may hold for the others.
func (s *Study) selectBuffers(buffers []string) error {
	if len(buffers) == 0 {
		return nil
	}
	known := distinct(s.variants, bufferName)
	kept := map[string]bool{}
	for _, buffer := range buffers {
		buffer = experiment.BufferLabel(buffer)
		if !slices.Contains(known, buffer) {
			return search.Usagef("no run has the buffer %q; they have %s", buffer, list(known))
		}
		kept[buffer] = true
	}
	s.runs = slices.DeleteFunc(s.runs, func(r run) bool { return !kept[r.Variant.Buffer] })
	return nil
}

func (s *Study) selectMethods(items []string) error {
	if len(items) == 0 {
		return nil
	}
	var picked []*experiment.Method
	labels := map[*experiment.Method]string{}
	for _, item := range items {
		methods, label := s.methodsOf(strings.TrimSpace(item))
		if len(methods) == 0 {
			return search.Usagef("--methods has %q, expected NAME or NAME=LABEL with one of the names %s", item, list(distinct(s.methods, methodLabel)))
		}
		for _, m := range methods {
			if labels[m] != "" {
				return search.Usagef("--methods has %s twice", m.Label)
			}
			picked, labels[m] = append(picked, m), cmp.Or(label, m.Label)
		}
	}
	for _, m := range picked {
		s.renamed[m.Label], m.Label = labels[m], labels[m]
	}
	if len(distinct(picked, methodLabel)) < len(picked) {
		return search.Usagef("--methods gives two methods one label")
	}
	s.methods = picked
	s.runs = slices.DeleteFunc(s.runs, func(r run) bool { return labels[r.Method] == "" })
	return nil
}

func methodLabel(m *experiment.Method) string { return m.Label }

// methodsOf reads an item of --methods. Names such as "ig d=4" have an equals sign of their own, so the
// longest name counts. That of a grid stands for all its points.
func (s *Study) methodsOf(item string) (methods []*experiment.Method, label string) {
	for end := len(item); end > 0; end = strings.LastIndexByte(item[:end], '=') {
		if m := s.method(strings.TrimSpace(item[:end])); m != nil {
			return []*experiment.Method{m}, strings.TrimSpace(strings.TrimPrefix(item[end:], "="))
		}
	}
	return filter(s.methods, func(m *experiment.Method) bool {
		return len(m.Grid) > 0 && strings.HasPrefix(m.Label, item+" "+m.Grid[0]+"=")
	}), ""
}

// shown returns a folder with only the runs and methods that the report shows, under their labels there.
func (s *Study) shown(e *experiment.Experiment) *experiment.Experiment {
	view := *e
	view.Runs, view.Methods = nil, nil
	used := map[*experiment.Method]bool{}
	for k := range s.runs {
		if r := &s.runs[k]; r.folder == e {
			view.Runs, used[r.Method] = append(view.Runs, r.Run), true
		}
	}
	view.Methods = filter(s.methods, func(m *experiment.Method) bool { return used[m] || s.methodFolders[m] == e })
	return &view
}
