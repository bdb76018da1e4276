package runtable_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/study/runtable"
	"github.com/shopgap/shopgap/shop"
)

// example is a file and what it gives: its rows with semicolons between them, or else a part of the error.
// A part of the warnings follows a bar. Without one there must be no warning.
type example struct{ name, text, flags, want string }

func runExamples() []example {
	return []example{
		{"unread numbers", "instance,method,objective,nodes\na1,GA,5,77", "", `a1 GA 5|"nodes" are not read`},
		{"skipped numbers", "instance,method,objective,nodes\na1,GA,5,77", "skip=nodes", "a1 GA 5"},
		{"mapped", "x,y,z,t_ms,w\nGA,a1,5,250,3", "instance=y,method=x,objective=z,seconds=t_ms,seed=5", "a1 GA 5 seed 3 0.25s"},
		{"no headings", "a1 5\na2 6", "", "a1 f 5;a2 f 6|taken from"},
		{"no headings, two numbers", "a1,5,2", "", "!--map objective=2 or --map objective=3"},
		{"no headings, mapped", "a1,5,2", "objective=3,seconds=2", "a1 f 2 5s"},
		{"name of the objective", "instance,objective,value\na1,makespan,5", "", "a1 f 5 [makespan]"},
		{"upper bound", "instance,engine,lower,upper,minutes,limit_minutes\na1,CP,4,5,2,10", "", `a1 CP 5 120s of 600s|"lower" are not`},
		{"best or mean", "instance,method,best_cmax,avg_cmax\na1,GA,5,6", "", "!--map objective=best_cmax or --map objective=avg_cmax"},
		{"least time", "instance,objective,time.min,time.mean\na1,5,2,3", "", `a1 f 5 3s|"time.min"`},
		{"time to the best", "instance,objective,time_to_best,total_time_min\na1,5,2,3", "", `a1 f 5 180s|"time_to_best"`},
		{"times with units", "instance,objective,time\na1,5,250 ms\na1,5,0:01:30\na1,5,>60", "", "a1 f 5 0.25s;a1 f 5 90s;a1 f 5 60s"},
		{"name of the processor", "instance,objective,CPU\na1,5,Xeon 6", "", "a1 f 5"},
		{"no schedule", "instance,objective\na1,-1\na2,timeout", "", "a1 f ;a2 f "},
		{"percent in the heading", "instance,buffer (%),objective\na1,10,5", "", "a1 f 5 buffer 10%"},
		{"milliseconds or makespan", "instance,objective,MS\na1,5,250", "", "a1 f 5 0.25s"},
		{"row of units", "instance,GA,GA time,SA\n,min,ms,-\na1,5,250,6", "", "a1 GA 5 0.25s;a1 SA 6|taken from"},
		{"methods above", ",GA,,SA,\ninstance,Cmax,time,Cmax,time\na1,5,1,6,2", "", "a1 GA 5 1s;a1 SA 6 2s|taken from"},
		{"methods centred", ",,GA,,SA\ninstance,best,avg,best,avg\na1,5,6,7,8", "", "!in the first of them"},
		{"buffers over methods", "instance,B=1,,B=2,\n,GA,SA,GA,SA\na1,5,6,7,8", "", "a1 GA 5 buffer 1;a1 SA 6 buffer 1;a1 GA 7 buffer 2;a1 SA 8 buffer 2|taken from"},
		{"sizes under buffer", "instance,Buffer,\n,0,1\na1,5,6", "", "a1 f 5 buffer 0;a1 f 6 buffer 1|taken from"},
		{"seeds under methods", "instance,GA run 1,GA run 2,GA mean\na1,5,7,6", "", `a1 GA 5 seed 1;a1 GA 7 seed 2|"GA mean"`},
		{"LaTeX", `Instance & \multicolumn{2}{c}{I\_G} & \multicolumn{2}{c}{SA} \\` + "\n" + `& Cmax & time & Cmax & time \\` + "\n" + `a1 & \textbf{5} & 1 & 6$^*$ & 2 \\`, "", "a1 I_G 5 1s;a1 SA 6 2s|taken from"},
		{"Markdown", "| instance | GA |\n|---|---|\n| `a1` | **5** |", "", "a1 GA 5|taken from"},
		{"merged names", "instance,method,objective\na1,GA,5\n,SA,6\na2,GA,7", "", "a1 GA 5;a1 SA 6;a2 GA 7|as the one above"},
		{"a column for each instance", "method,a1,a2\nGA,5,6\nSA,7,", "", "a1 GA 5;a2 GA 6;a1 SA 7"},
		{"numbers of the rows", "\"instance\" \"objective\"\n\"1\" \"a1\" 5", "", "a1 f 5"},
		{"stacked", "SPT rule\ninstance,objective\na1,5\nLPT rule\ninstance,time,objective\na1,2,6", "", "a1 SPT rule 5;a1 LPT rule 6 2s"},
		{"joined", "instance,objective\na1,5\ninstance,objective\na2,6", "", "a1 f 5;a2 f 6"},
		{"sections", "instance,method,objective\njob shop\na1,GA,5\nblocking job shop\na1,GA,6", "", "a1 GA 5 [job shop];a1 GA 6 [blocking job shop]"},
		{"hole between spaces", "instance GA SA\na1 5 6\na2   7", "", "!found 2 cells under 3 headings"},
		{"unquoted decimal comma", "instance,objective\na1,5,5", "", "!found 3 cells under 2 headings"},
		{"JSON lines", `{"instance":"a1","cmax":5,"params":{"d":4}}` + "\n" + `{"cmax":6,"instance":"a2"}`, "", `a1 f 5;a2 f 6|"params.d"`},
		{"JSON by name", `{"a1":{"GA":5,"SA":6}}`, "", "a1 GA 5;a1 SA 6|taken from"},
		{"one JSON record", `{"instance":"a1","makespan":5}`, "", "a1 f 5"},
		{"JSON cut short", "[{\"instance\":\"a1\",\n\"makespan\":5}", "", "!f.csv:2:"},
		{"too many columns", "instance" + strings.Repeat(",x", 2001) + "\na1,5", "", "!limit of 2000 columns"},
	}
}

func publishedExamples() []example {
	return []example{
		{"by name", `{"a1": 5, "a2": 6}`, "", "a1 0..5;a2 0..6"},
		{"optimum or bounds", `[{"name":"a1","optimum":5},{"name":"a2","optimum":null,"bounds":{"upper":7,"lower":6}}]`, "", "a1 0..5;a2 6..7"},
		{"by problem", `{"job shop":[{"name":"a1","ub":5}],"open shop":[{"name":"a1","ub":4}]}`, "", "a1 0..5 [job shop];a1 0..4 [open shop]"},
		{"range", "instance;BKS\na1;5-7\na2;(6, 8)\na3;9*", "", "a1 5..7;a2 6..8;a3 0..9"},
		{"flag of optimality", "instance,optimal,makespan\na1,1,5", "", `a1 0..5 [makespan]|"optimal" are not read`},
		{"time of the record", "inst.id,inst.bks.time,inst.bks\na1,40,5", "", `a1 0..5|"inst.bks.time"`},
		{"two objectives", "instance,flowtime,makespan\na1,50,5", "", `a1 0..5 [makespan]|"flowtime"`},
		{"two candidates", "instance,UB (swap),UB (no swap)\na1,5,6", "", "!--map 'upper=UB (swap)' or"},
		{"one of them", "instance,UB (swap),UB (no swap)\na1,5,6", "upper=UB (no swap)", `a1 0..6|"UB (swap)"`},
		{"no headings, two numbers", "a1 4 5", "", "!--map upper=2 or --map upper=3"},
		{"no headings, mapped", "a1 4 5", "upper=3,lower=2", "a1 4..5"},
		{"headings of two words", "Instance Lower bound Upper bound\na1 4 5", "", "a1 4..5"},
		{"headings torn apart", "Instance My best Their best\na1 4 5", "", "!put commas or tabs"},
		{"buffers", "instance,jobs,B=1,10%\na1,3,5,6", "", `a1 0..5 buffer 1;a1 0..6 buffer 10%|"jobs"`},
		{"lower above upper", "instance,LB,UB\na1,6,5", "", "!the lower bound 6 is above"},
	}
}

// describe gives what the examples want of a row.
func describe(row runtable.Row, values string) string {
	if row.Buffer != "" {
		values += " buffer " + row.Buffer
	}
	for _, label := range row.Problem {
		if label.Heading != "jobs" {
			values += " [" + label.Value + "]"
		}
	}
	return row.Instance + " " + values
}

func readRuns(r *runtable.Reader, text string) (rows []string, err error) {
	err = r.Runs("f.csv", []byte(text), func(run runtable.Run) error {
		values := run.Method + " " + run.Objective
		if run.Seed != "" {
			values += " seed " + run.Seed
		}
		if !math.IsNaN(run.Seconds) {
			values += fmt.Sprintf(" %vs", run.Seconds)
		}
		if run.TimeLimit > 0 {
			values += fmt.Sprintf(" of %vs", run.TimeLimit)
		}
		rows = append(rows, describe(run.Row, values))
		return run.Err
	})
	return rows, err
}

func readPublished(r *runtable.Reader, text string) (rows []string, err error) {
	err = r.Published("f.csv", []byte(text), func(b runtable.Bounds) error {
		rows = append(rows, describe(b.Row, fmt.Sprintf("%v..%v", b.Lower, b.Upper)))
		return b.Err
	})
	return rows, err
}

func (e example) check(t *testing.T, read func(*runtable.Reader, string) ([]string, error)) {
	var r runtable.Reader
	var warnings string
	r.Warn = func(warning string) { warnings += warning + "\n" }
	if skipped, found := strings.CutPrefix(e.flags, "skip="); found {
		r.Skip, e.flags = []string{skipped}, ""
	}
	var err error
	if r.Map, err = table.ParseMap(strings.FieldsFunc(e.flags, func(r rune) bool { return r == ',' })); err != nil {
		t.Fatal(err)
	}
	rows, err := read(&r, e.text)
	if refusal, refused := strings.CutPrefix(e.want, "!"); refused {
		if err == nil || !strings.Contains(err.Error(), refusal) {
			t.Errorf("got %q and the error %v, want %q", rows, err, refusal)
		}
		return
	}
	want, warning, _ := strings.Cut(e.want, "|")
	if got := strings.Join(rows, ";"); err != nil || got != want || r.Unused() != nil {
		t.Errorf("got %q and the errors %v and %v, want %q", got, err, r.Unused(), want)
	}
	if !strings.Contains(warnings, warning) || warning == "" && warnings != "" {
		t.Errorf("got the warnings %q, want %q", warnings, warning)
	}
}

func TestRuns(t *testing.T) {
	for _, e := range runExamples() {
		t.Run(e.name, func(t *testing.T) { e.check(t, readRuns) })
	}
}

func TestPublished(t *testing.T) {
	for _, e := range publishedExamples() {
		t.Run(e.name, func(t *testing.T) { e.check(t, readPublished) })
	}
}

// FuzzReader wants no panic, and errors that name the file.
func FuzzReader(f *testing.F) {
	for _, e := range append(runExamples(), publishedExamples()...) {
		f.Add(e.text[:min(len(e.text), 300)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, read := range []func(*runtable.Reader, string) ([]string, error){readRuns, readPublished} {
			if _, err := read(&runtable.Reader{}, text); err != nil && !strings.HasPrefix(err.Error(), "f.csv") {
				t.Errorf("the error names no place: %v", err)
			}
		}
	})
}

func TestAShopWithAChoiceIsTheProblemOfItsName(t *testing.T) {
	plain := shop.NewFlowShop([][]int64{{3, 2}, {1, 4}})
	open, flexible, distributed := plain.Clone(), plain.Clone(), plain.Clone()
	open.Shop, flexible.Shop, distributed.Factories = shop.OpenShop, shop.JobShop, 2
	flexible.Jobs[0].Alternatives = [][]shop.Operation{{{Machine: 1, Duration: 3}}, nil}
	for name, own := range map[string]*shop.Instance{
		"open shop": open, "FJSP": flexible, "flexible job shop": flexible, "hybrid flow shop": flexible, "DPFSP": distributed,
	} {
		for _, inst := range []*shop.Instance{plain, open, flexible, distributed} {
			if _, contradicts := runtable.Contradicts(name, inst); contradicts != (inst != own) {
				t.Errorf("%q against %v: contradicts is %v", name, inst.Features(), contradicts)
			}
		}
	}
}
