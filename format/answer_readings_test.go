package format_test

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/study/report"
	"github.com/shopgap/shopgap/shop"
)

// threeRoutes has a schedule of 23 with the starts (0, 6, 15), (0, 7, 15) and (0, 7, 13).
func threeRoutes() *shop.Instance {
	var routes [][]shop.Operation
	for _, row := range [][]int{{0, 6, 1, 9, 2, 4}, {2, 7, 0, 5, 1, 8}, {1, 3, 2, 6, 0, 2}} {
		var route []shop.Operation
		for pair := range slices.Chunk(row, 2) {
			route = append(route, shop.Operation{Machine: pair[0], Duration: int64(pair[1])})
		}
		routes = append(routes, route)
	}
	return shop.NewJobShop(3, routes)
}

type readingCase struct{ text, as, columns, want string }

func readingCases() []readingCase {
	const (
		starts  = "0 6 15\n0 7 15\n0 7 13\n"
		byJob   = "start times, with a row for each job = 23"
		triples = "0,0,0\n0,1,6\n0,2,15\n1,2,0\n1,0,7\n1,1,15\n2,1,0\n2,2,7\n2,0,13\n"
		inTable = "table of start times = 23"
	)
	records := `{"job_id": ` + strings.NewReplacer("\n", "},\n{\"job_id\": ", ",0,", `, "m": 0, "start_time": `, ",1,", `, "m": 1, "start_time": `, ",2,", `, "m": 2, "start_time": `).
		Replace(strings.TrimSpace(triples)) + "}"
	return []readingCase{
		{text: "[0, 6, 15, 0, 7, 15, 0, 7, 13]", want: byJob + "$"},
		{text: "0\n6\n15\n0\n7\n15\n0\n7\n13\n23", want: byJob + "$"},
		{text: "[[0, 6, 15], [0, 7, 15], [0, 7, 13]]", want: byJob + "$"},
		{text: "Job 0: 0 6 15\nJob 2: 0 7 13\nJob 1: 0 7 15", want: byJob + "$"},
		{text: "3 3\n" + starts, want: byJob + "$"},
		{text: "23\n" + starts, want: byJob + "$"},
		{text: starts + "22", want: "the claimed makespan is 22"},
		{text: starts + "Total 0 20 43", want: byJob + "\nwarning: f:4: the row \"Total 0 20 43\" is left out$"},
		{text: "0 0 0\n6 7 7\n15 15 13", want: "start times, with a column for each job = 23$"},
		{text: "0 6 15\n7 15 0\n13 0 7", want: "start times by machine, with a row for each job = 23$"},
		{text: "M1: 0 7 13\nM2: 6 15 0\nM3: 15 0 7", want: "start times, with a column for each job = 23$"},
		{text: "6 15 19\n7 12 23\n3 13 15", want: "end times, with a row for each job = 23$"},
		{text: "job,M1,M2,M3\nJ1,6,15,19\nJ2,12,23,7\nJ3,15,3,13", want: "end times, with a row for each job = 23$"},
		{text: "starts = [6, 15, 19, 7, 12, 23, 3, 13, 15]", want: "violation"},

		{text: "s = array2d(1..3, 1..3, [0, 6, 15, 0, 7, 15, 0, 7, 13]);\n_objective = 23;\n----------\n==========\n", want: byJob + "$"},
		{text: "end = 24\n" + starts + "----------\nend = 23\n" + starts + "% time elapsed: 0.1 s\n----------\n", want: byJob + "\nwarning: f: of several solutions"},
		{text: "end = 22\n" + starts + "----------\n", want: "the claimed makespan is 22"},
		{text: "d = [6, 9, 4];\nstart = \n[| 0, 6, 15\n | 0, 7, 15\n | 0, 7, 13\n |];\n----------", want: byJob + "\nwarning: f:1: \"d\" is left out$"},

		{text: "0 4 8\n6 1 5\n3 7 2", want: "operations by their numbers, counted from 0 = 23$"},
		{text: "1 4 7 2 5 8 3 6 9\n23", want: "operations by their numbers, counted from 1 = 23$"},
		{text: "3 3\n0 1 2\n2 0 1\n1 2 0", want: "machine orders, jobs counted from 0 = 23$"},
		{text: "m0: j0 j1 j2\nm1: j2 j0 j1\nm2: j1 j2 j0\nseconds: 0.4\nBest makespan: 23", want: "from 0 = 23\nwarning: f:4: \"seconds\" is left out$"},
		{text: "3\n1 2 3", want: "job order, counted from 1 = 50$"},
		{text: "50 1 2 3", want: "job order, counted from 1 = 50$"},
		{text: "1 2 3 44", want: "the claimed makespan is 44"},
		{text: "1 2 3 1 2 3 1 2 2", want: "operation order, counted from 1\nviolation: complete rule: the order, counted from 1, holds job \"J2\" 4 times"},

		{text: `{"instance": {"duration_matrix": [[6, 9], [7, 5]]}, "job_sequences": [[0, 1, 2], [2, 0, 1], [1, 2, 0]], "metadata": {"makespan": 23}}`,
			want: "machine orders, jobs counted from 0 = 23\nwarning: f:1: \"duration_matrix\" is left out$"},
		{text: `[{"instance": "x", "makespan": 22, "solution": [[0, 4, 8], [6, 1, 5], [3, 7, 2]]}]`, want: "the claimed makespan is 22"},
		{text: `{"start_times": [[0, 6, 15], [0, 7, 15], [0, 7, 13]]}`, want: byJob + "$"},
		{text: "[" + records + "]", want: inTable + "$"},
		{text: `{"makespan": 24, "seed": 7, "schedule": [` + records + "]}", want: "is 24, but the true one is 23\nwarning: f:1: the row \"seed 7\" is left out$"},

		{text: "Run 7\nJOB,Machine,Start\n" + triples + "Total,,63\n", want: inTable + "\nwarning: f:12: the row \"Total 63\" is left out\nwarning: f:1: the row \"Run 7\""},
		{text: "job,op,machine,start\n" + strings.ReplaceAll("0,10,0,0 0,20,1,6 0,30,2,15 1,10,2,0 1,20,0,7 1,30,1,15 2,10,1,0 2,20,2,7 2,30,0,13", " ", "\n"),
			want: inTable + "\nwarning: f: the column of operations"},
		{text: "job,step,end\n" + strings.ReplaceAll("1,1,6 1,2,15 1,3,19 2,1,7 2,2,12 2,3,23 3,1,3 3,2,13 3,3,15", " ", "\n"), want: "table of end times = 23$"},
		{text: triples, want: "error: f:2: found 9 lists with 27 values, which is no answer for 3 jobs with 9 operations on 3 machines; name the columns"},
		{text: triples, columns: "job=1,machine=2,start=3", want: inTable + "$"},
		{text: "Task,Cell,From\n" + triples, want: "--map"},
		{text: "Task,Cell,From\n" + triples, columns: "job=Task,machine=Cell,start=From", want: inTable + "$"},
		{text: starts, columns: "job=Task,start=From", want: "error: f: found no columns for the job"},

		{text: "// run 7\n" + `{"order": [1, 2, 3]}`, want: "= 50$"},
		{text: "position,job,note\n3,Ｊ3,x\n1,J1,\n2,J2,", want: "= 50\nwarning: f:1: the column \"note\""},
		{text: "position,job\nNaN,J3\n1,J1\n2,J2", want: `error: f:2: found "NaN", expected a position`},
		{text: "rank\n2\n3\n1", want: "error"},
		{text: "job,machine,start\n,,min\n" + triples, want: inTable + "$"},

		{text: "Solution:\nmakespan 23\n0 1 2\n2 0 1\n1 2 0", want: "machine orders, jobs counted from 0 = 23$"},

		// A verdict needs a certain kind, or the failure of every reading.
		{text: "job,start,end\nJ1,0,19\nJ2,0,23\nJ3,0,15", want: "error"},
		{text: "19 23 15", want: "error: f:1: found 1 list with 3 values"},
		{text: "0 6 15 0 7 15 0 7", want: "error: f:1: found 1 list with 8 values"},
		{text: "0 6 15 0 7 14 0 7 13", want: "a row for each job\nviolation: machine rule"},
		{text: "0 6 15 0 7 14 0 7 13", want: "no reading is feasible, and the closest is shown; check --as shows each of starts, ends, starts-transposed"},
		{text: "20 40 60\n30 50 70\n30 50 80", want: "--as starts: matrix of start times, with a row for each job, with the objective 82\n  --as ends: "},
		{text: "20 40 60\n30 50 70\n30 50 80", as: "ends", want: "= 80$"},
		{text: starts, as: "ends", want: "starts before time 0"},
		{text: starts, as: "machine-orders", want: "there is no job 6"},
		{text: starts, as: "table", want: "error: f: found no columns"},
		{text: "1 2 3", as: "starts", want: "error: f:1: found 1 list with 3 values"},
		{text: "1 2 3", as: "operation-ids", want: "error"},
		{text: "1 2 3", as: "json", want: "error"},
		{text: "1 2 3", as: "gantt", want: `error: --as is "gantt", expected one of job-order,`},
	}
}

func TestReadings(t *testing.T) {
	for _, c := range readingCases() {
		options := format.Options{As: c.as, Map: strings.FieldsFunc(c.columns, func(r rune) bool { return r == ',' })}
		if got := verdictWith(options, threeRoutes(), c.text); !strings.Contains(got+"$", c.want) {
			t.Errorf("%q %s:\ngot  %s\nwant %s", c.text, c.as, got, c.want)
		}
	}
}

func TestShortJobsInStartTimes(t *testing.T) {
	inst := threeRoutes()
	inst.Jobs[1].Operations = inst.Jobs[1].Operations[:2]
	for _, text := range []string{"[[0, 6, 15], [0, 7], [0, 7, 13]]", "0 6 15 0 7 0 7 13", "0,6,15\n0,7,\n0,7,13", "0 6 15\n0 7 -1\n0 7 13"} {
		if got := verdict(inst, text); !strings.HasSuffix(got, " = 19") {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestNamesThatDifferInCaseStayApart(t *testing.T) {
	for text, want := range map[string]string{"AB ab C": "by name = 9", "AB ab c": "by name = 9", "Ab ab C": `error: f:1: found "Ab"`} {
		if got := verdict(threeJobs("ab", "AB", "C"), text); !strings.Contains(got, want) {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestOwnTablesComeBackWhateverTheNames(t *testing.T) {
	piece := rapid.SampledFrom(strings.Split("a|A|1|2|0|1.200|1,5|J2|M1|job|start|Total|makespan|#|%|//|'|\"|+|-|=|@|,|;|&| |\t|\n|\r|\x00|\u00A0|\u200B|é|e\u0301|工|_x0041_|[|{|\":|1:30:00|----------|sep=|```", "|"))
	name := rapid.Map(rapid.SliceOfN(piece, 1, 3), func(pieces []string) string { return strings.Join(pieces, "") })
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.AnyShop(t, shoptest.Size{Jobs: 4, Machines: 3})
		for j, name := range rapid.SliceOfNDistinct(name, len(inst.Jobs), len(inst.Jobs), rapid.ID).Draw(t, "jobs") {
			inst.Jobs[j].Name = name
		}
		for i, name := range rapid.SliceOfNDistinct(name, len(inst.Machines), len(inst.Machines), rapid.ID).Draw(t, "machines") {
			inst.Machines[i].Name = name
		}
		inst.Decimals = rapid.IntRange(0, 3).Draw(t, "decimals")
		schedule, err := inst.Earliest(shoptest.Order(t, len(inst.Jobs)))
		if err != nil {
			t.Fatal(err)
		}
		d := report.OfResult("", inst, &shop.Result{Schedule: schedule, Objective: inst.Value(schedule)})
		d.Sections = d.Sections[1:] // charts are slow to draw
		for _, kind := range []string{"csv", "xlsx"} {
			var file bytes.Buffer
			if err := d.Write(&file, kind, func(string) {}); err != nil {
				t.Fatal(err)
			}
			answer, err := format.ReadAnswer("f", file.Bytes(), inst)
			if err != nil || len(answer.Violations) > 0 || !slices.EqualFunc(answer.Schedule.Times, schedule.Times, slices.Equal) {
				t.Fatalf("%s gives %+v: %v", kind, answer, err)
			}
		}
	})
}

// TestShuffledAnswers swaps whole words and lines, which reaches deeper than swapping bytes.
func TestShuffledAnswers(t *testing.T) {
	random, cases := rand.New(rand.NewPCG(1, 2)), allAnswers()
	token := regexp.MustCompile(`[\pL\d.]+|(?s:.)`)
	kinds := []string{"", "", "", "", "job-order", "operation-order", "machine-orders", "operation-ids", "table", "json", "starts", "ends-by-machine-transposed", "starts-transposed"}
	for range 3000 {
		c := cases[random.IntN(len(cases))]
		parts, others := token.FindAllString(c.text, -1), token.FindAllString(cases[random.IntN(len(cases))].text, -1)
		for range random.IntN(4) {
			from := random.IntN(len(parts) + 1)
			to := min(len(parts), from+[]int{0, 1, 1, 2, 5, 30}[random.IntN(6)])
			parts = slices.Replace(parts, from, to, others[random.IntN(len(others)):][:random.IntN(2)]...)
		}
		options := format.Options{As: kinds[random.IntN(len(kinds))]}
		if random.IntN(8) == 0 {
			options.Map = []string{"job=1", "start=3", "machine=2"}[:1+random.IntN(3)]
		}
		if random.IntN(4) == 0 {
			c = cases[random.IntN(len(cases))]
		}
		answerAnyhow(t, options, c.inst, strings.Join(parts, ""))
	}
}
