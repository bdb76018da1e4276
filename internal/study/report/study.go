// Package report turns runs, from experiment folders and from people's own tables, into the
// tables, tests and charts of a paper.
package report

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/shopgap/shopgap/internal/bestknown"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// Study is all the runs that one report is about.
type Study struct {
	folders  []*experiment.Experiment
	variants []*experiment.Variant
	methods  []*experiment.Method
	runs     []run
	// variantFolders and methodFolders have the folder that each variant and method came from. Those from a table have none.
	variantFolders map[*experiment.Variant]*experiment.Experiment
	methodFolders  map[*experiment.Method]*experiment.Experiment
	// named has the variants of each instance, by the key of its name.
	named     map[string][]*experiment.Variant
	instances map[*experiment.Variant]*shop.Instance
	// starts has the best checked schedule that a table gave for a variant.
	starts map[*experiment.Variant]*shop.Schedule
	// searches has each folder's search for a variant's bound, and the report's own.
	searches map[*experiment.Variant][]*experiment.Run
	// tables and results are the files of runs, and those of solve.
	tables, results []string
	// renamed has the label that --methods gave for a method's own.
	renamed   map[string]string
	unmatched []unmatchedName
	// operations counts those of the variants that no folder holds.
	operations int
	searched   ownSearch
	reference  *reference
	// builtin has the built-in values of the variants that were looked up, or nil.
	builtin map[*experiment.Variant]*bestknown.Value
	faults  []string
	warn    func(string)
}

// unmatchedName is a name in a table that stands for no instance, with the fault that it is.
type unmatchedName struct{ name, fault string }

// run is a stored run, or a row of a table. The latter's unknown times are NaN.
type run struct {
	experiment.Run
	// folder is the folder of a stored run, and place the file and the line of any other.
	folder *experiment.Experiment
	place  string
	// threads is 0 if it is not known.
	threads int
	// sequence is that of a row, once it has been checked.
	sequence string
	// maybeOpening is set if a cold run's value may be that of the heuristic which opened it.
	maybeOpening bool
	// guessed is the heading of a row's value, if nothing says that its column holds objectives.
	guessed string
	// maybeThousands is set if the point in a row's value may mark thousands.
	maybeThousands bool
	// fraction is what a row's value has beyond whole units of its variant, as a mean may.
	fraction            float64
	unchecked, seedless bool
	// fault is why the run's value cannot be true. Like a failed run, it then counts in no summary.
	fault string
}

type runKey struct {
	variant *experiment.Variant
	method  *experiment.Method
	seed    uint64
}

func (r *run) good() bool { return r.Failure == nil && r.fault == "" }

// value is the objective in the user's unit.
func (r *run) value() float64 {
	return (float64(r.Objective) + r.fraction) / math.Pow10(r.Variant.Decimals)
}

// NewStudy merges experiment folders, of which there may be none. A method that ran with
// other settings in another folder becomes a method of its own.
func NewStudy(folders []*experiment.Experiment, warn func(string)) (*Study, error) {
	s := &Study{
		folders: folders, warn: warn, renamed: map[string]string{}, builtin: map[*experiment.Variant]*bestknown.Value{},
		variantFolders: map[*experiment.Variant]*experiment.Experiment{}, methodFolders: map[*experiment.Method]*experiment.Experiment{},
		named: map[string][]*experiment.Variant{}, instances: map[*experiment.Variant]*shop.Instance{},
		starts: map[*experiment.Variant]*shop.Schedule{}, searches: map[*experiment.Variant][]*experiment.Run{},
	}
	seen := map[runKey]int{}
	for _, e := range folders {
		for _, warning := range e.Warnings {
			warn(warning)
		}
		variants, err := s.mergeVariants(e)
		if err != nil {
			return nil, err
		}
		methods, repeats := s.mergeMethods(e), 0
		s.runs = slices.Grow(s.runs, len(e.Runs))
		for _, r := range e.Runs {
			r.Variant, r.Method = variants[r.Variant], methods[r.Method]
			key := runKey{r.Variant, r.Method, r.Seed}
			own := run{Run: r, folder: e, threads: e.Settings.Threads}
			own.keepSolversOwn()
			k, repeated := seen[key]
			if !repeated {
				seen[key], s.runs = len(s.runs), append(s.runs, own)
				continue
			}
			repeats++
			if s.runs[k].Failure != nil && !s.runs[k].foundNone() {
				s.runs[k] = own
			}
		}
		if repeats > 0 {
			warn(fmt.Sprintf("%s repeats %s of an earlier folder; each counts once", e.Dir, count(repeats, "run")))
		}
	}
	return s, nil
}

// mergeVariants returns the study's variant for each of the folder's.
func (s *Study) mergeVariants(e *experiment.Experiment) (map[*experiment.Variant]*experiment.Variant, error) {
	merged := map[*experiment.Variant]*experiment.Variant{}
	for _, v := range e.Variants {
		for _, old := range s.named[nameKey(v.Instance)] {
			if old.Instance != v.Instance {
				continue
			}
			if old.Family != v.Family || old.Decimals != v.Decimals || old.Buffer == v.Buffer && old.Hash != v.Hash {
				return nil, search.Usagef("%s has other times or rules in %s than in %s; report the two folders apart", v.Instance, e.Dir, s.variantFolders[old].Dir)
			}
			if old.Buffer == v.Buffer {
				merged[v] = old
			}
		}
		if merged[v] == nil {
			merged[v], s.variantFolders[v] = v, e
			s.addVariant(v)
		}
		own := merged[v]
		own.Raise(v.Bound)
		own.Certified = max(own.Certified, v.Certified)
		if v.Solved {
			own.Found(v.Best)
		}
		if v.Search != nil {
			s.searches[own] = append(s.searches[own], v.Search)
		}
	}
	return merged, nil
}

func (s *Study) addVariant(v *experiment.Variant) {
	key := nameKey(v.Instance)
	s.variants, s.named[key] = append(s.variants, v), append(s.named[key], v)
}

func (s *Study) mergeMethods(e *experiment.Experiment) map[*experiment.Method]*experiment.Method {
	merged := map[*experiment.Method]*experiment.Method{}
	for _, m := range e.Methods {
		if old := s.method(m.Label); old != nil {
			a, b := s.methodFolders[old].Settings, e.Settings
			if reflect.DeepEqual(old, m) && a.TimeLimit == b.TimeLimit && a.Iterations == b.Iterations && a.Threads == b.Threads {
				merged[m] = old
				continue
			}
		}
		own := *m
		own.Label = s.freeLabel(m.Label, e.Dir)
		merged[m], s.methodFolders[&own], s.methods = &own, e, append(s.methods, &own)
	}
	return merged
}

func (s *Study) method(label string) *experiment.Method {
	if k := slices.IndexFunc(s.methods, func(m *experiment.Method) bool { return m.Label == label }); k >= 0 {
		return s.methods[k]
	}
	return nil
}

// outsideMethod returns the method for runs that no folder holds. Runs from several files share a method of one name. They
// never join a folder's method, whose runs were timed and checked.
func (s *Study) outsideMethod(name, source string) *experiment.Method {
	label := name
	for s.method(label) != nil && s.methodFolders[s.method(label)] != nil {
		label = fmt.Sprintf("%s (%s)", label, source)
	}
	if s.method(label) == nil {
		s.methods = append(s.methods, &experiment.Method{Label: label, Name: name})
	}
	return s.method(label)
}

// freeLabel adds its source to a label that is taken.
func (s *Study) freeLabel(label, source string) string {
	for s.method(label) != nil {
		label = fmt.Sprintf("%s (%s)", label, source)
	}
	return label
}

func (s *Study) instance(v *experiment.Variant) (*shop.Instance, error) {
	if s.instances[v] == nil {
		inst, err := s.variantFolders[v].Instance(v)
		if err != nil {
			return nil, search.UsageError{Err: err}
		}
		s.instances[v] = inst
	}
	return s.instances[v], nil
}
