package experiment

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/search"
)

// MaxRuns is the most that one command may ask for.
const MaxRuns = 10_000_000

// Request is what one command asked for: every variant with every method and seed. Variants and
// methods are positions in the folder's lists, which only grow.
type Request struct {
	Variants  []int  `json:"variants"`
	Methods   []int  `json:"methods"`
	FirstSeed uint64 `json:"first_seed"`
	Seeds     int    `json:"seeds"`
}

// Add merges a command into the experiment, in memory, and returns its request. It refuses whatever would
// make a stored run mean something else. After an error, e must not be saved.
func (e *Experiment) Add(settings Settings, variants []*Variant, methods []*Method, firstSeed uint64, seeds int) (Request, error) {
	request := Request{FirstSeed: firstSeed, Seeds: seeds}
	if seeds > MaxRuns/max(1, len(variants)*len(methods)) {
		return request, search.Usagef("variants x methods x seeds is %d x %d x %d, more than the limit of %d runs", len(variants), len(methods), seeds, MaxRuns)
	}
	err := e.addSettings(settings)
	if err == nil {
		request.Variants, err = e.addVariants(variants)
	}
	if err == nil {
		request.Methods, err = e.addMethods(methods)
	}
	if err != nil {
		return request, search.Usagef("%s has different settings: %w. Use another --dir", e.Dir, err)
	}
	if !slices.ContainsFunc(e.Requests, func(old Request) bool { return reflect.DeepEqual(old, request) }) {
		e.Requests = append(e.Requests, request)
	}
	_, _, err = e.budgets()
	return request, err
}

func (e *Experiment) addSettings(s Settings) error {
	if len(e.Variants) == 0 {
		e.Settings = s
		return nil
	}
	old, now := e.Settings.flags(), s.flags()
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(old)), slices.Sorted(maps.Keys(now))) {
		if old[name] != now[name] {
			return fmt.Errorf("--%s is %s there, and %s here", name, cmp.Or(old[name], "not given"), cmp.Or(now[name], "not given"))
		}
	}
	e.Settings.Grace, e.Settings.Certificates = s.Grace, s.Certificates || e.Settings.Certificates
	if s.BoundTime == "" {
		return nil
	}
	// A longer search for the bounds changes no run, and all variants get it.
	for _, v := range e.Variants {
		spent, _ := Budget(e.Settings.BoundTime).For(v) // budgets reports both errors
		if limit, err := Budget(s.BoundTime).For(v); err == nil && limit < spent {
			return fmt.Errorf("--bound-time is %s there, and may only grow", e.Settings.BoundTime)
		}
	}
	e.Settings.BoundTime = s.BoundTime
	return nil
}

// flags returns the settings that decide what a run finds, as the command line names them.
func (s Settings) flags() map[string]string {
	flags := map[string]string{"time-limit": s.TimeLimit, "threads": strconv.Itoa(s.Threads)}
	if s.Iterations > 0 {
		flags["iterations"] = strconv.Itoa(s.Iterations)
	}
	maps.Copy(flags, s.Problem)
	return flags
}

func (e *Experiment) addVariants(variants []*Variant) ([]int, error) {
	known, families := map[variantKey]int{}, map[string]string{}
	for k, v := range e.Variants {
		known[variantKey{v.Instance, v.Buffer}], families[v.Instance] = k, v.Family
	}
	var positions []int
	for _, v := range variants {
		key := variantKey{v.Instance, v.Buffer}
		k, stored := known[key]
		if family, named := families[v.Instance]; named && family != v.Family || stored && (e.Variants[k].Hash != v.Hash || e.Variants[k].Decimals != v.Decimals) {
			return nil, fmt.Errorf("the instance %q has other times or rules there", v.Instance)
		}
		if !stored {
			k, known[key] = len(e.Variants), len(e.Variants)
			e.Variants = append(e.Variants, v)
		}
		positions = append(positions, k)
	}
	return positions, nil
}

func (e *Experiment) addMethods(methods []*Method) ([]int, error) {
	known := map[string]int{}
	for k, m := range e.Methods {
		known[m.Label] = k
	}
	var positions []int
	for _, m := range methods {
		k, stored := known[m.Label]
		if !stored {
			k, known[m.Label] = len(e.Methods), len(e.Methods)
			e.Methods = append(e.Methods, m)
		}
		if old := e.Methods[k].Name; old != m.Name {
			return nil, fmt.Errorf("%s has --methods %q there, and --methods %q here", m.Label, old, m.Name)
		}
		if old := e.Methods[k].flags(); old != m.flags() {
			return nil, fmt.Errorf("%s has %s there, and %s here", m.Label, old, m.flags())
		}
		positions = append(positions, k)
	}
	return positions, nil
}

// flags spells out all that defines the method besides its label.
func (m *Method) flags() string {
	var flags []string
	for _, flag := range [][2]string{{"heuristic", m.Command}, {"input", m.Input}, {"solver", m.Solver}, {"model", m.Model}} {
		if flag[1] != "" {
			flags = append(flags, fmt.Sprintf("--%s %q", flag[0], flag[1]))
		}
	}
	if m.Cold {
		flags = append(flags, "--cold")
	}
	for _, name := range slices.Sorted(maps.Keys(m.Params)) {
		flags = append(flags, fmt.Sprintf("--param %s=%v", name, m.Params[name]))
	}
	return cmp.Or(strings.Join(flags, " "), "no options")
}
