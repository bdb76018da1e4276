package milp

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Solution is what another solver's solution file says.
type Solution struct {
	// Solver is the program whose layout the file has.
	Solver string
	// Objective is nil if the file claims none.
	Objective *float64
	// Values has the columns by name, and in some layouts the rows too. One that is missing is 0.
	Values map[string]float64
}

// textLayout describes a solution file by regular expressions.
type textLayout struct {
	solver string
	// mark is found only in such files.
	mark string
	// The other patterns match a whole line, and the first that fits counts. none says that there is no solution,
	// objective and value capture the numbers, skip is ignored, and end stops the reading.
	none, objective, value, skip, end string
}

func textLayouts() []textLayout {
	const pair = `(?P<name>\w+)\s+(?P<value>\S+)`
	return []textLayout{{
		solver: "SCIP", mark: `\A\s*(solution status:|objective value: +\S+\r?\n\w+ +\S+\s+\(obj:)`,
		none: `no solution available`, objective: `objective value:\s*(\S+)`, value: pair + `(\s+\(obj:.*)?`, skip: `solution status:.*`,
	}, {
		solver: "CBC", mark: `\A[A-Z].* - objective value \S+\r?\n(\*\*)? *\d+ +[a-z]`,
		none: `.*([Ii]nfeasible|[Uu]nbounded|no integer solution).* - objective value.*`, objective: `.* - objective value (\S+)`,
		value: `(\*\*)?\s*\d+\s+` + pair + `(\s+\S+)?`,
	}, {
		solver: "HiGHS", mark: `\AModel status\r?\n.*\n\s*# Primal solution values`,
		none: `None`, objective: `Objective (\S+)`, value: `(?P<name>[a-z]\w*) (?P<value>\S+)( \d+)?`,
		skip: `[A-Z][A-Za-z ]*|# (Primal|Columns|Rows).*`, end: `# Dual solution values`,
	}, {
		solver: "HiGHS", mark: `\AColumns\r?\n +Index Status +Lower +Upper +Primal`, objective: `Objective value: (\S+)`,
		value: `\d+\s+([A-Z]{2}\s+)?\S+\s+\S+\s+(?P<value>\S+)\s.*?(?P<name>\w+)`, skip: `Columns|Rows|Index Status .*|Model status: .*`,
	}, {
		// This layout has no heading of its own, so it is known by the names of our binaries.
		solver: "Gurobi", mark: `(?m)^(at|ahead|next|on|before)(_\d+){2,4}[ \t]+[-+\d]\S*\s*$`,
		objective: `(?i:# objective value =|=obj=)\s*(\S+)`, value: pair, skip: `#.*`,
	}}
}

// maxEntries leaves room for every row and column of the largest model, and maxLine for any line that a solver writes.
const (
	maxEntries = 4_000_000
	maxLine    = 1000
)

var errNoSolution = errors.New("the solver found no solution")

// ReadSolution reads a solution file of CPLEX, Gurobi, SCIP, CBC or HiGHS. It returns nil for a file of another kind.
func ReadSolution(name string, data []byte) (*Solution, error) {
	const markWithin = 2 << 20
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	head := data[:min(len(data), markWithin)]
	isCPLEX := bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) && bytes.Contains(head, []byte("<CPLEXSolution"))
	layouts := textLayouts()
	k := slices.IndexFunc(layouts, func(l textLayout) bool { return regexp.MustCompile(l.mark).Match(head) })
	switch {
	case !isCPLEX && k < 0:
		return nil, nil
	case max(bytes.Count(data, []byte("\n")), bytes.Count(data, []byte("<"))) > maxEntries:
		return nil, fmt.Errorf("%s: a solution file may have at most %d lines or elements", name, maxEntries)
	case !isCPLEX:
		return layouts[k].read(name, string(data))
	}
	solution, err := readCPLEX(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return solution, nil
}

func (l textLayout) read(name, text string) (*Solution, error) {
	whole := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }
	none, objective, value, skip, end := whole(l.none), whole(l.objective), whole(l.value), whole(l.skip), whole(l.end)
	s := &Solution{Solver: l.solver, Values: map[string]float64{}}
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if len(line) > maxLine {
			return nil, fmt.Errorf("%s:%d: the line has more than %d characters, which no solver writes", name, number, maxLine)
		}
		claim, entry := objective.FindStringSubmatch(line), value.FindStringSubmatch(line)
		var err error
		switch {
		case line == "":
		case none.MatchString(line):
			err = errNoSolution
		case claim != nil:
			err = s.setObjective(claim[1])
		case entry != nil:
			err = s.set(entry[value.SubexpIndex("name")], entry[value.SubexpIndex("value")])
		case end.MatchString(line):
			return s, nil
		case !skip.MatchString(line):
			err = fmt.Errorf("found %.60q, expected a name and its value as %s writes them", line, l.solver)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
	}
	return s, nil
}

// readCPLEX takes the best of a pool of solutions.
func readCPLEX(data []byte) (*Solution, error) {
	type solutionXML struct {
		Header struct {
			Objective string `xml:"objectiveValue,attr"`
		} `xml:"header"`
		Variables []struct {
			Name  string `xml:"name,attr"`
			Value string `xml:"value,attr"`
		} `xml:"variables>variable"`
	}
	var file struct {
		solutionXML
		Pool []solutionXML `xml:"CPLEXSolution"`
	}
	if err := xml.Unmarshal(data, &file); err != nil {
		return nil, err
	}
	var best *Solution
	for _, one := range append(file.Pool, file.solutionXML) {
		s := &Solution{Solver: "CPLEX", Values: map[string]float64{}}
		if one.Header.Objective != "" {
			if err := s.setObjective(one.Header.Objective); err != nil {
				return nil, err
			}
		}
		for _, v := range one.Variables {
			if err := s.set(v.Name, v.Value); err != nil {
				return nil, err
			}
		}
		if len(s.Values) > 0 && (best == nil || s.Objective != nil && best.Objective != nil && *s.Objective < *best.Objective) {
			best = s
		}
	}
	if best == nil {
		return nil, errNoSolution
	}
	return best, nil
}

func (s *Solution) setObjective(text string) error {
	value, err := parseValue("the objective", text)
	s.Objective = &value
	return err
}

func (s *Solution) set(name, text string) (err error) {
	if _, twice := s.Values[name]; twice {
		return fmt.Errorf("%.40q has a second value, and a file may hold only one solution", name)
	}
	s.Values[name], err = parseValue(name, text)
	return err
}

func parseValue(name, text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%.40s is %.40q, expected a number", name, text)
	}
	return value, nil
}
