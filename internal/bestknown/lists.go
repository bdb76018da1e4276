package bestknown

import (
	"cmp"
	"embed"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/shop"
)

// Source is where values were taken from.
type Source struct {
	// Name is short enough for a table, and Citation says where to look.
	Name, Citation string
	// Date is the year, and perhaps the month, of the source. A value in it may be older.
	Date string
	// SolverRuns is set if the values are what solvers reached in limited time, and not the best in the literature.
	SolverRuns bool
}

// sources has the keys that the lists use.
func sources() map[string]Source {
	return map[string]Source{
		"gmys":            {Name: "Gmys", Date: "2022", Citation: "Gmys (2022), as listed in github.com/Guillaume-Helbecque/P3D-DFS"},
		"timefold":        {Name: "Timefold", Date: "2025-10", Citation: "github.com/TimefoldAI/timefold-solver-benchmarks, which credits Zenodo record 17028980"},
		"fontan-flowtime": {Name: "shopschedulingsolver", Date: "2025-08", Citation: "the flow times in github.com/fontanf/shopschedulingsolver"},
		"fontan-blocking": {Name: "shopschedulingsolver", Date: "2026-05", Citation: "the blocking makespans in github.com/fontanf/shopschedulingsolver"},
		"libralesso":      {Name: "Libralesso et al.", Date: "2021-07", Citation: "Libralesso et al. (2022), in github.com/librallu/dogs-pfsp"},
		"naderi":          {Name: "Naderi et al.", Date: "2021-09", Citation: "Naderi, Ruiz and Roshanaei (2023), as held in github.com/PyJobShop/Experiments"},
		"lin-ying":        {Name: "Lin and Ying", Date: "2016", Citation: "Lin and Ying (2016), who are reported to have solved the whole no-wait set"},
		"gogos":           {Name: "Gogos", Date: "2023-12", Citation: "Gogos (2023), in github.com/chgogos/DPFSP_CP"},
		"scheduleopt":     {Name: "ScheduleOpt", Date: "2026-08", Citation: "github.com/ScheduleOpt/benchmarks"},
		"optalcp":         {Name: "solver runs", Date: "2024-10", Citation: "runs of OptalCP and CP Optimizer in github.com/ScheduleOpt/optalcp-benchmarks", SolverRuns: true},
	}
}

// lists has the rules of each file in the folder lists. The instances' names give the kind of shop.
func lists() map[string]variant.Changes {
	return map[string]variant.Changes{
		"flow-makespan":    {},
		"flow-flowtime":    {Objective: shop.FlowTime},
		"flow-blocking":    {Buffer: "0"},
		"flow-nowait":      {NoWait: new(true)},
		"flow-distributed": {}, // ta001_3 is ta001 with 3 factories
		"job-makespan":     {},
		"job-blocking":     {Buffer: "0"},
		"open-makespan":    {},
	}
}

//go:embed lists/*.csv
var files embed.FS

// row is a value with the rules under which it holds.
type row struct {
	Value
	rules variant.Changes
}

// rows returns the rows of all lists. The files are embedded, so a fault in a file is a bug and panics.
var rows = sync.OnceValue(func() (all []row) {
	known := sources()
	for name, rules := range lists() {
		text, err := files.ReadFile("lists/" + name + ".csv")
		if err != nil {
			panic(err)
		}
		for _, line := range strings.Fields(string(text))[1:] {
			r, err := parseRow(line, rules, known)
			if err != nil {
				panic(fmt.Errorf("%s.csv: %s: %w", name, line, err))
			}
			all = append(all, r)
		}
	}
	return all
})

// parseRow reads the columns instance, lower, upper, lower_source and upper_source.
func parseRow(line string, rules variant.Changes, known map[string]Source) (row, error) {
	cells := strings.Split(line, ",")
	if len(cells) != 5 {
		return row{}, fmt.Errorf("found %d cells, expected 5", len(cells))
	}
	name := cells[0]
	if before, after, _ := strings.Cut(name, "_"); len(after) == 1 {
		name, rules.Factories = before, int(after[0]-'0')
	}
	lower, lowerErr := strconv.ParseInt(cmp.Or(cells[1], "0"), 10, 64)
	upper, upperErr := strconv.ParseInt(cells[2], 10, 64)
	return row{Value{name, lower, upper, known[cells[3]], known[cells[4]]}, rules}, cmp.Or(lowerErr, upperErr)
}
