package format_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

// threeJobs has the makespan 9 in the order 2 1 3, with the starts (1, 5), (0, 1) and (4, 8).
// The order 1 2 3 gives 11.
func threeJobs(names ...string) *shop.Instance {
	inst := shop.NewFlowShop([][]int64{{3, 3}, {1, 4}, {2, 1}})
	for j, name := range names {
		inst.Jobs[j].Name = name
	}
	return inst
}

// crossing has two jobs that go opposite ways, and the optimum 7.
func crossing() *shop.Instance {
	return shop.NewJobShop(2, [][]shop.Operation{{{Machine: 0, Duration: 3}, {Machine: 1, Duration: 2}}, {{Machine: 1, Duration: 4}, {Machine: 0, Duration: 3}}})
}

// verdict puts the outcome of ReadAnswer in one string.
func verdict(inst *shop.Instance, data string) string {
	return verdictWith(format.Options{}, inst, data)
}

func verdictWith(options format.Options, inst *shop.Instance, data string) string {
	answer, err := options.ReadAnswer("f", []byte(data), inst)
	if err != nil {
		return "error: " + err.Error()
	}
	parts := []string{answer.Reading}
	if answer.Schedule != nil {
		parts[0] += " = " + inst.FormatTime(answer.Objective)
	}
	for _, v := range answer.Violations {
		parts = append(parts, "violation: "+v.Message)
	}
	for _, warning := range answer.Warnings {
		parts = append(parts, "warning: "+warning)
	}
	return strings.Join(parts, "\n")
}

func TestJobOrdersAsProgramsPrintThem(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("2 1 3\r\n9\r\n")
	for _, text := range []string{
		"2 1 3", "1 0 2\n", "J2 J1 J3", "2,1,3", "2;1;3", "2\t1\t3", "2-1-3", "J2 -> J1 -> J3", "J2->J1->J3", "2 - 1 - 3", "J2 → J1 → J3",
		"[1, 0, 2]", "(1, 0, 2)", "[1 0\n 2]", "['J2', 'J1', 'J3']", `["J2","J1","J3"]`, "array([1, 0, 2])", "2.0 1.0 3.0",
		"[np.int64(1), np.int64(0), np.int64(2)]", "2.000e+00\n1.000e+00\n3.000e+00\n", "Job 2, Job 1, Job 3", "job_1 job_0 job_2",
		"2 1 3\n9", "2 1 3\n9.0", "2 1 3\nmakespan: 9", "2 1 3\nCmax = 9", "2 1 3\nmakespan 9", "[1, 0, 2] 9", "([1, 0, 2], 9)", "(9, [1, 0, 2])",
		"Best order: 2 1 3\nIts makespan: 9", "order: 2 1 3 makespan: 9", "makespan: 9\nsequence: 2 1 3", "sequence:\n2 1 3", "sequence 2 1 3",
		"2 1\n3\n9", "J2\nJ1 J3", "2\n1\n3", "2\n1\n3\n9", "job\nJ2\nJ1\nJ3", "sequence\n2\n1\n3", "position,job\n2,J1\n1,J2\n3,J3", "# best so far\n\n2 1 3 # NEH\n", "\uFEFF2 1 3\r\n", wide,
		`{"sequence": ["J2", "J1", "J3"]}`, `{"sequence": [1, 0, 2], "objective": 9.0, "mine": {"a": "b"}, "instance": "x.json"}`, `{"order": [2, 1, 3], "makespan": 9}`,
	} {
		if got := verdict(threeJobs(), text); !strings.Contains(got, "job order") || !strings.HasSuffix(got, " = 9") {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestNamesOfEveryShape(t *testing.T) {
	for _, c := range []struct {
		names []string
		text  string
	}{
		{[]string{"big gear", "small gear", "gear"}, "small gear big gear gear"},
		{[]string{"big gear", "small gear", "gear"}, `"small gear" "big gear" gear`},
		{[]string{"a,b", "c (x)", "d: e"}, "c (x), a,b, d: e"},
		{[]string{"#1", "#2", "#3"}, "#2 #1 #3"},
		{[]string{"A-1", "A-2", "A-3"}, "A-2 A-1 A-3"},
		{[]string{"齿轮", "轴", "O'Neil"}, "轴，齿轮，O'Neil"},
		{[]string{"10", "20", "30"}, "20 10 30"},
		{[]string{"10", "20", "30"}, "2 1 3"},
		{[]string{"1", "2", "3"}, "1 0 2"},
		{[]string{"0", "1", "2"}, "2 1 3"},
		{[]string{"Job 1", "Job 2", "Job 3"}, "Job 2 Job 1 Job 3"},
	} {
		if got := verdict(threeJobs(c.names...), c.text); !strings.HasSuffix(got, " = 9") {
			t.Errorf("%q: got %s", c.text, got)
		}
	}
}

const longTable = "job,step,start\nJ1,1,1\nJ1,2,5\nJ2,1,0\nJ2,2,1\nJ3,1,4\nJ3,2,8\n"

type answerCase struct {
	inst       *shop.Instance
	text, want string
}

func answerCases() []answerCase {
	released, setUp := threeJobs(), threeJobs()
	released.Jobs[2].Release, setUp.Machines[1].Setups = 5, &shop.Setups{Between: [][]int64{{0, 0, 1}, {0, 0, 0}, {0, 0, 0}}}
	blocking, tenths := threeJobs(), threeJobs()
	blocking.Machines[0].Buffer.Limited, tenths.Decimals = true, 1
	return []answerCase{
		{threeJobs(), "1 1 3", "job order, counted from 1\nviolation: complete rule: the order, counted from 1, holds job \"J1\" 2 times\n" +
			`violation: complete rule: the order, counted from 1, omits job "J2"`},
		{threeJobs(), "0 1\n9", `omits job "J3"`},
		{threeJobs(), "1 1 3\n9", `holds job "J1" 2 times`},
		{threeJobs(), "[]", `omits job "J1"`},
		{threeJobs(), "0 1 3", "there is no job 3: counted from 0, the last is 2"},
		{threeJobs(), "-1 1 2", "there is no job -1"},
		{threeJobs(), "1 2 3\n9", "= 11\nviolation: objective rule: the claimed makespan is 9, but the true one is 11"},
		{threeJobs(), "1 2 3\ninf", "the claimed makespan is inf"},
		{threeJobs(), "1 2 3\n11.5", "the claimed makespan is 11.5"},
		{threeJobs(), "J1 J2 J9", `no job has the name "J9"`},
		{threeJobs(), "J1 J2 X9", `error: f:1: found "X9", expected a job`},
		{threeJobs(), "\nhello world", `error: f:2: found "hello", expected a job`},
		{threeJobs(), " \n", "error: f: found nothing"},
		{threeJobs(), "1 2 3\n1 2 3\n1 2 3\n1 2 3", "error: f:2: found 4 lists with 12 values"},
		{threeJobs("3", "1", "2"), "1 3 2", "by name = 9\nwarning: numbers such as 1 are taken as the names of jobs"},
		{tenths, "2 1 3\n0.8999999999999999", "counted from 1 = 0.9$"},
		{tenths, "2 1 3\n0,9", "counted from 1 = 0.9$"},
		{tenths, "2,1,3\n0,9", "counted from 1 = 0.9$"},
		{tenths, "makespan 0,9\nJ2 J1 J3", "by name = 0.9$"},
		{tenths, "M1: 2 1 3\nM2: 2 1 3\n0,9", "machine orders, jobs counted from 1 = 0.9$"},
		{tenths, "2 1 3\n1,2", "the claimed makespan is 1,2, but the true one is 0.9$"},
		{shop.NewFlowShop([][]int64{{1}, {2}, {3}, {4}}), "2 1\n4,3", "job order, counted from 1 = 10$"},
		{shop.NewFlowShop([][]int64{{1000}, {200}, {78}}), "1 2 3\n1,278", "= 1278$"},
		{crossing(), "1 2\n12,0", "job order, counted from 1 = 12$"},
		{crossing(), "1,2\n2,1", "machine orders, jobs counted from 1 = 7$"},
		{shop.NewFlowShop([][]int64{{1, 1}}), "1\n2", "job order, counted from 1 = 2$"},
		{shop.NewFlowShop([][]int64{{1, 1}}), "1\n1", "the claimed makespan is 1"},

		{threeJobs(), "2 1 3\n2 1 3", "machine orders, jobs counted from 1 = 9$"},
		{threeJobs(), "2 1 3\n1 2 3", `permutation rule: a flow shop keeps one order, but machine "M2" takes job "J1" at position 1`},
		{crossing(), "M2: J2 J1\nM1: J1 J2\n7", "machine orders, jobs by name = 7$"},
		{crossing(), "M1,J1,J2\nM2,J2,J1", "= 7$"},
		{crossing(), "Machine 0: 0 1\nMachine 1: 1 0", "= 7$"},
		{crossing(), "[[0, 1], [1, 0]]", "= 7$"},
		{crossing(), "1 2\n2 1\n7", "= 7$"},
		{crossing(), "machine,job\nM1,J1\nM2,J2\nM1,J2\nM2,J1", "= 7$"},
		{crossing(), `{"machine_orders": {"M1": ["J1", "J2"], "M2": ["J2", "J1"]}}`, "= 7$"},
		{crossing(), `{"machine_orders": [[0, 1], [1, 0]], "objective": 7}`, "= 7$"},
		{crossing(), "0 1 1 0", "operation order, counted from 0 = 7$"},
		{crossing(), "1 2", "job order, counted from 1 = 12$"},
		{crossing(), "M1: 2 1\nM2: 1 2", "deadlock rule"},
		{crossing(), "M1: 1 1\nM2: 1 2", `the order of machine "M1" holds job "J1" twice, expected once`},
		{crossing(), "M1: 1 2\nM9: 1 2", `error: f:2: found the machine "M9", but there are only 2`},
		{shop.NewFlowShop([][]int64{{1, 0}, {0, 1}}), "0 1\n0 1", "machine orders"},
		{shop.NewJobShop(2, [][]shop.Operation{{{Machine: 0, Duration: 1}, {Machine: 1}}, {{Machine: 1, Duration: 1}, {Machine: 0}}}),
			"0 1\n0 1", "which is meant:\n  --as machine-orders: machine orders, jobs counted from 0, with the objective 2\n  --as starts: "},

		{threeJobs(), longTable, "table of start times = 9$"},
		{threeJobs(), longTable + "makespan,8\n", "the claimed makespan is 8"},
		{threeJobs(), "My plan\nMachine;Start time (min);Job;Note\nM1;1;0;x\nM2;5;0\nM1;0;1\nM2;1;1\nM1;4;2\nM2;8;2", "= 9\nwarning: f:2: the column \"Note\" is not checked"},
		{threeJobs(), "job op start\n0 0 1\n0 1 5\n1 0 0\n1 1 1\n2 0 4\n2 1 7.9999999", "= 9$"},
		{tenths, "job;start\nJ1;0,1\nJ1;0,5\nJ2;0\nJ2;0,1\nJ3;0,4\nJ3;0,8", "= 0.9$"},
		{threeJobs(), strings.Replace(longTable, ",8", ",8.25", 1), "= 9\nwarning: f: the times are finer than the durations; as given the objective is 9.25"},
		{threeJobs(), strings.Replace(longTable, "J3,1,4", "J3,1,3.5", 1), `machine "M1" at 3.5: job "J3" starts while job "J1" holds`},
		{released, strings.Replace(longTable, ",8", ",8.25", 1), `step 1 of job "J3" starts before its release date of 5`},
		{setUp, strings.Replace(longTable, ",8", ",8.25", 1), "the setup between them takes 1"},
		{blocking, longTable, `job "J3" starts while job "J1" holds the machine from 1 to 5`},
		{blocking, strings.Replace(longTable, "J3,1,4", "J3,1,5", 1), "= 9$"},
		{threeJobs(), strings.Replace(longTable, "J3,2,8\n", "", 1), `step 2 of job "J3", on machine "M2", has no start time`},
		{threeJobs(), longTable + "J3,2,8", `step 2 of job "J3" is listed again`},
		{threeJobs(), strings.Replace(longTable, ",8", ",soon", 1), `error: f:7: found "soon", expected a number`},
		{threeJobs(), strings.Replace(longTable, ",8", ",1e30", 1), `error: f:7: the time "1e30" is beyond the limit`},
		{threeJobs(), strings.Replace(longTable, "J2,1,0", "J2,1,-1", 1), "starts before time 0"},
		{threeJobs(), "1,5\n0,1\n4,8", "matrix of start times, with a row for each job = 9$"},
		{threeJobs(), "1 0 4\n5 1 8", "matrix of start times, with a column for each job = 9$"},
		{threeJobs(), "1,5\n0,1\n4,7", `job "J3" starts while job "J1" holds`},
		{threeJobs(), "job,M2,M1\nJ3,8,4\nJ1,5,1\nJ2,1,0", "a row for each job = 9$"},
		{threeJobs(), "M2,note,job,M1\n8,x,J3,4\n5,,J1,1\n1,,J2,0", "a row for each job = 9\nwarning: f:1: the column \"note\" is not checked"},
		{threeJobs(), "job,M2,M1\nJ3,8,4\nJ1,n/a,1\nJ2,1,0", `error: f:3: found "n/a", expected a number`},
		{threeJobs(), "job,M1,M2\n1,1,5\n2,0,1\n3,4,8", "a row for each job = 9$"},
		{threeJobs(), ",J2,J1,J3\nM1,0,1,4\nM2,1,5,8", "a column for each job = 9$"},
		{threeJobs(), ",0,1\n0,1,5\n1,0,1\n2,4,8", "a row for each job = 9$"},
		{crossing(), ",M1,M2\nJ1,0,4\nJ2,4,0", "= 7$"},
		{crossing(), "0,4\n0,4", "a row for each job = 7$"},

		{crossing(), `{"operations": [{"job": 0, "machine": 0, "start": 0}, {"job": 0, "machine": 1, "start": 4},
			{"job": 1, "machine": 1, "start": 0}, {"job": 1, "machine": 0, "start": 4}]}`, "result JSON with times = 7$"},
		{shop.NewFlowShop([][]int64{{2}}), `{"operations": [{"job": "J1", "step": 1, "start": 0, "end": 1}]}`, "ends at 1, but takes 2"},
		{crossing(), `{"operations": [{"job": "J1", "step": 1, "machine": "M2", "start": 0}]}`, `step 1 of job "J1" is on machine "M2", but its route says "M1"`},
		{crossing(), "{\"operations\": [\n{\"job\": \"J1\"}]}", `error: f:2: at "/operations/0": an operation needs both`},
		{crossing(), `{"operations": []}`, `job "J1" has no times`},
		{crossing(), `{"objective": 7}`, "error: f:1: found no schedule"},
		{crossing(), `{"sequence": [1, 2], "objective": "low"}`, "expected the objective's value"},
		{crossing(), `{"sequence": "1 2"}`, "expected a list"},
		{crossing(), "{\n\"sequence\": [\"x\"]}", `error: f:2: found "x", expected a job`},
		{crossing(), `{"format": "shopgap-result/2"}`, `expected "shopgap-result/1"`},
		{crossing(), `{"sequence": [1, 2], "instance": {"hash": "sha256:0"}}`, "warning: f: the result was made for another problem"},
		{crossing(), `{'sequence': [1, 2]}`, "error: f:1: invalid JSON"},
	}
}

func TestAnswers(t *testing.T) {
	for _, c := range answerCases() {
		if got := verdict(c.inst, c.text); !strings.Contains(got+"$", c.want) {
			t.Errorf("%q:\ngot  %s\nwant %s", c.text, got, c.want)
		}
	}
}

// Every way of writing down one schedule must give its value, at every size down to one job.
func TestEveryFormGivesTheSameValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.AnyShop(t, shoptest.Size{Jobs: 4, Machines: 4})
		order, base := shoptest.Order(t, len(inst.Jobs)), rapid.IntRange(0, 1).Draw(t, "base")
		schedule, err := inst.Earliest(order)
		if err != nil {
			t.Fatal(err)
		}
		var numbers, names, starts, machines strings.Builder
		for _, j := range order {
			fmt.Fprint(&numbers, j+base, " ")
			fmt.Fprint(&names, inst.Jobs[j].Name, " ")
			for k, span := range schedule.Times[j] {
				fmt.Fprintf(&starts, "%d,%d,%d\n", j+base, k+base, span.Start)
			}
		}
		for i, machine := range inst.Machines {
			fmt.Fprint(&machines, "\n", machine.Name, ":")
			for level := range inst.Levels {
				for _, j := range order {
					for k, op := range inst.Jobs[j].Operations {
						if op.Machine == i && (inst.Levels == 1 || k/len(inst.Machines) == level) {
							fmt.Fprint(&machines, " ", j+base)
						}
					}
				}
			}
		}
		value := fmt.Sprint(inst.Value(schedule))
		for _, text := range []string{
			numbers.String(), numbers.String() + "\n" + value, names.String() + "\n" + value,
			"job,step,start\n" + starts.String(), machines.String(), machines.String() + "\nobjective: " + value,
		} {
			if got := verdict(inst, text); !strings.HasSuffix(got, " = "+value) {
				t.Fatalf("%q: got %s, want %s", text, got, value)
			}
		}
	})
}

func allAnswers() []answerCase {
	cases := answerCases()
	for _, c := range readingCases() {
		cases = append(cases, answerCase{inst: threeRoutes(), text: c.text})
	}
	return cases
}

// answerAnyhow wants a feasible schedule, a violation, or an error that names the file.
func answerAnyhow(t *testing.T, options format.Options, inst *shop.Instance, text string) {
	defer func() {
		if problem := recover(); problem != nil {
			t.Errorf("%v on %q with %+v\n%s", problem, text, options, debug.Stack())
		}
	}()
	switch answer, err := options.ReadAnswer("f", []byte(text), inst); {
	case err != nil:
		if !strings.HasPrefix(err.Error(), "f:") {
			t.Errorf("%q: the error %q names no place", text, err)
		}
	case answer.Schedule == nil:
		if len(answer.Violations) == 0 {
			t.Errorf("%q: neither a schedule nor a violation", text)
		}
	case len(inst.Check(answer.Schedule)) > 0 || inst.Value(answer.Schedule) != answer.Objective:
		t.Errorf("%q: accepted a wrong schedule: %v", text, inst.Check(answer.Schedule))
	}
}

func FuzzReadAnswer(f *testing.F) {
	cases := allAnswers()
	for k, c := range cases {
		f.Add(uint(k), []byte(c.text))
	}
	f.Fuzz(func(t *testing.T, k uint, data []byte) {
		answerAnyhow(t, format.Options{}, cases[k%uint(len(cases))].inst, string(data))
	})
}
