// Package outside runs someone else's heuristic as a command or a function, and checks its answer.
package outside

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/shop"
)

// Heuristic is a shell command with placeholders: {} for the path of the instance, {seed},
// {seconds} and {ms} for the time limit, {buffer}, and {trace} for a file to append improvements to.
// Or it is a function, if IsFunction says so.
type Heuristic struct{ Name, Command string }

// Parse reads the values of --heuristic, each CMD or NAME=CMD. The names are distinct.
func Parse(specs []string) ([]Heuristic, error) {
	named := regexp.MustCompile(`(?s)^([\pL\pN_][\pL\pN_.+-]*)=(.*)$`)
	var heuristics []Heuristic
	for k, spec := range specs {
		h := Heuristic{"heuristic", spec}
		if parts := named.FindStringSubmatch(spec); parts != nil {
			h = Heuristic{parts[1], parts[2]}
		} else if len(specs) > 1 {
			h.Name += "-" + strconv.Itoa(k+1)
		}
		h.Command = strings.TrimSpace(h.Command)
		if h.Command == "" {
			return nil, fmt.Errorf("--heuristic is %q, expected a command such as 'python3 mine.py {}'", spec)
		}
		if slices.ContainsFunc(heuristics, func(other Heuristic) bool { return other.Name == h.Name }) {
			return nil, fmt.Errorf("two heuristics are named %q", h.Name)
		}
		heuristics = append(heuristics, h)
	}
	return heuristics, nil
}

// Input is the layout in which a heuristic gets its instance. It is a flag's value, and
// empty means JSON.
type Input string

// The layouts.
const (
	JSON      Input = "json"
	Taillard  Input = "taillard"
	ORLibrary Input = "orlib"
	FJS       Input = "fjs"
)

func (i *Input) String() string { return string(cmp.Or(*i, JSON)) }

// Type implements pflag.Value.
func (*Input) Type() string { return "layout" }

// Set implements pflag.Value.
func (i *Input) Set(text string) error {
	if !slices.Contains([]Input{JSON, Taillard, ORLibrary, FJS}, Input(text)) {
		return errors.New("expected json, taillard, orlib or fjs")
	}
	*i = Input(text)
	return nil
}

// Extension returns the end of a file's name, with its dot.
func (i Input) Extension() string {
	if i != "" && i != JSON {
		return ".txt"
	}
	return ".json"
}

// Write writes inst in this layout.
func (i Input) Write(w io.Writer, inst *shop.Instance) error {
	switch i {
	case Taillard:
		return format.WriteTaillard(w, inst)
	case ORLibrary:
		return format.WriteORLibrary(w, inst)
	case FJS:
		return format.WriteFJS(w, inst)
	default:
		return format.WriteInstance(w, inst)
	}
}

// DefaultGrace leaves time for an interpreter to start.
const DefaultGrace = 2 * time.Second

// Options shapes one run.
type Options struct {
	Input Input
	Seed  uint64
	// TimeLimit is what the heuristic is told. It is stopped Grace after that; zero is DefaultGrace.
	TimeLimit, Grace time.Duration
	// Run sets dir to the temporary folder of the run, and trace to the path for {trace}.
	dir, trace string
}

// Line returns the command with its placeholders filled in, for an instance saved at path.
func (h Heuristic) Line(path string, inst *shop.Instance, o Options) string {
	return expand(h.Command, map[string]string{
		"{}":             path,
		"{seed}":         strconv.FormatUint(o.Seed, 10),
		"{seconds}":      strconv.FormatFloat(o.TimeLimit.Seconds(), 'f', -1, 64),
		"{ms}":           strconv.FormatInt(max(1, o.TimeLimit.Milliseconds()), 10),
		"{buffer}":       buffers(inst),
		tracePlaceholder: cmp.Or(o.trace, os.DevNull),
	})
}

// Standalone is Line for a user to run, alone or at the head of a pipe.
func (h Heuristic) Standalone(path string, inst *shop.Instance, o Options) string {
	line := h.Line(path, inst, o)
	if strings.ContainsAny(line, "#\n") {
		line = "(" + line + "\n)"
	} else if strings.ContainsAny(line, ";&|") {
		line = "(" + line + ")"
	}
	if !strings.Contains(h.Command, "{}") {
		line += " < " + Quote(path)
	}
	return line
}

// buffers gives the capacities as --buffer takes them: one number or inf, or a list if they differ.
func buffers(inst *shop.Instance) string {
	var list []string
	for _, machine := range inst.Machines {
		if machine.Buffer.Limited {
			list = append(list, strconv.Itoa(machine.Buffer.Places))
		} else {
			list = append(list, "inf")
		}
	}
	used := list
	if inst.Shop == shop.FlowShop && len(list) > 1 {
		used = list[:len(list)-1] // no job waits after the last machine
	}
	if !slices.ContainsFunc(used, func(places string) bool { return places != list[0] }) {
		return list[0]
	}
	return strings.Join(list, ",")
}
