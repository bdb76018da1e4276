package format_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// bookOf makes a workbook from pairs of a sheet's name and its rows, with commas between cells.
func bookOf(t *testing.T, sheets ...string) string {
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	file := excelize.NewFile()
	for k := 0; k < len(sheets); k += 2 {
		_, err := file.NewSheet(sheets[k])
		must(err)
		for y, line := range strings.Split(sheets[k+1], "\n") {
			for x, text := range strings.Split(line, ",") {
				cell, err := excelize.CoordinatesToCellName(x+1, y+1)
				must(err)
				if number, err := strconv.ParseFloat(text, 64); err == nil {
					must(file.SetCellValue(sheets[k], cell, number))
				} else {
					must(file.SetCellValue(sheets[k], cell, text))
				}
			}
		}
	}
	data, err := file.WriteToBuffer()
	must(err)
	return data.String()
}

func TestWorkbooks(t *testing.T) {
	const (
		flow   = "Job,M1,M2,M3\nJ1,31,7,22\nJ2,12,45,9\nJ3,28,16,40\nJ4,5,33,18"
		two    = "Job,M1,M2\nA,31,7\nB,12,45\nC,28,16"
		times  = ",O1,O2,O3\nJ1,14,6,21\nJ2,9,17,4\nJ3,25,8,13\nJ4,7,19,10"
		routes = ",O1,O2,O3\nJ1,3,1,2\nJ2,1,2,3\nJ3,2,3,1\nJ4,3,2,1"
		named  = "Job,1st,2nd,3rd\nJ1,M3,M1,M2\nJ2,M1,M2,M3\nJ3,M2,M3,M1\nJ4,M3,M2,M1"
	)
	for title, c := range map[string]struct {
		sheets                 []string
		pick, outcome, message string
	}{
		"a margin and a title":  {[]string{"Plan", "Week 12\n\n," + strings.ReplaceAll(flow, "\n", "\n,")}, "", "flow", ""},
		"notes first":           {[]string{"Read me", "Times are in minutes", "Data", flow}, "", "flow", ""},
		"notes with numbers":    {[]string{"Data", flow, "Info", "Week,12\nYear,2024"}, "", "flow", `"Info" is left out`},
		"routes by content":     {[]string{"A", times, "B", routes}, "", "job", ""},
		"routes by name":        {[]string{"Routing", named, "Processing Time", times}, "", "job", ""},
		"an instance a sheet":   {[]string{"small", two, "large", flow}, "", "error", `--instance: 1 to 2, or "small", "large"`},
		"a sheet by name":       {[]string{"Total", two, "large", flow}, "Total", "two", ""},
		"a level a sheet":       {[]string{"Level 1", two, "Level 2", "Job,M1,M2\nA,22,4\nB,9,8\nC,40,6"}, "", "levels", ""},
		"a third matrix":        {[]string{"Machines", routes, "Times", times, "Other", times}, "", "error", "--skip Other"},
		"setup times":           {[]string{"Times", flow, "Setup", two}, "", "error", "setup"},
		"machines at a stage":   {[]string{"Times", flow, "Stages", "Stage,Machines\n1,2\n2,1\n3,2"}, "", "hybrid", ""},
		"a word":                {[]string{"Plan", strings.Replace(flow, "45", "tbd", 1)}, "", "error", `in: sheet "Plan", cell C3: found "tbd"`},
		"a route with a gap":    {[]string{"Times", times, "Machines", strings.Replace(routes, "1,2,3", "1,,3", 1)}, "", "error", `sheet "Machines", cell C3`},
		"counts above a matrix": {[]string{"S", "4,3\n31,12,28,5\n7,45,16,33\n22,9,40,18"}, "", "flow", ""},
	} {
		s := sample{title: title, text: bookOf(t, c.sheets...), outcome: c.outcome, message: c.message}
		s.options.Instance = c.pick
		if c.outcome != "error" {
			s.outcome = outlines()[c.outcome]
		}
		s.check(t)
	}
}

func TestRulesOnSheetsOfTheirOwn(t *testing.T) {
	const (
		saw, drill = ",A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0", ",A,B,C\nA,0,7,8\nB,9,0,10\nC,11,12,0"
		s1, s2     = "; s1 0 0 0/0 1 2/3 0 4/5 6 0", "; s2 0 0 0/0 7 8/9 0 10/11 12 0"
	)
	for _, c := range []struct {
		sheets         []string
		rules, message string
	}{
		{[]string{"Due dates", "Job,Due\nB,6\nA,5"}, "; d 5 6 -", "read as due dates"},
		{[]string{"Orders", "Job,Customer,Release,Due\nA,Ash,1,5\nB,Birch,2,6\nC,Cedar,3,7"}, "; r 1 2 3; d 5 6 7", "read as due dates"},
		{[]string{"Setup Drill", drill, "Setup Saw", saw}, s1 + s2, ""},
		{[]string{"Changeovers", saw}, s1 + strings.Replace(s1, "s1", "s2", 1), "hold on each"},
		{[]string{"Changeovers", "Drill\n" + drill + "\n\nSaw\n" + saw}, s1 + s2, ""},
		{[]string{"Sheet2", "Setup Drill\n" + drill + "\n\nSetup Saw\n" + saw}, s1 + s2, ""},
		{[]string{"Changeovers", "Drill" + drill + "\n\nSaw" + saw}, s1 + s2, ""},
		{[]string{"Changeovers", "Machine,From,To,Minutes\nSaw,A,C,2"}, "; s1 0 0 0/0 0 2/0 0 0/0 0 0", ""},
	} {
		book := bookOf(t, append([]string{"Times", "Job,Saw,Drill\nA,31,7\nB,12,45\nC,28,16"}, c.sheets...)...)
		sample{title: c.sheets[1], text: book, outcome: outlines()["two"] + c.rules, message: c.message, withRules: true}.check(t)
	}
}

func TestAnswersInWorkbooks(t *testing.T) {
	const (
		durations = "Job,M1,M2\nJ1,3,3\nJ2,1,4\nJ3,2,1"
		starts    = "Job,M1,M2\nJ1,1,5\nJ2,0,1\nJ3,4,8"
		byName    = "job order, by name = 9"
		second    = "\nwarning: f: of its 2 sheets, only \"B\" is read"
	)
	indent := func(rows string) string { return "\n," + strings.ReplaceAll(rows, "\n", "\n,") }
	for _, c := range []struct {
		sheets []string
		want   string
	}{
		{[]string{"A", indent(longTable)}, "table of start times = 9"},
		{[]string{"A", indent("M1,J2,J1,J3\nM2,J2,J1,J3")}, "machine orders, jobs by name = 9"},
		{[]string{"A", "Starts" + indent("1,5\n0,1\n4,8")}, "matrix of start times, with a row for each job = 9"},
		{[]string{"A", indent(",J1,J2,J3\nM1,1,0,4\nM2,5,1,8")}, "matrix of start times, with a column for each job = 9"},
		{[]string{"A", indent("1,5\n0,5e18\n4,8")}, `error: f: sheet "A", cell C3: the time "5000000000000000000" is beyond the limit`},
		{[]string{"A", "Sequence,J2-J1-J3\nMakespan,9"}, byName},
		{[]string{"A", "order: J2 J1 J3"}, byName},
		{[]string{"A", "My plan\n\nJ2,J1,J3"}, byName + "\nwarning: f: sheet \"A\", row 1: the row \"My plan\" is left out"},
		{[]string{"A", "Made by hand", "B", "J2,J1,J3"}, byName + second},
		{[]string{"A", durations, "B", "J2,J1,J3"}, byName + second},
		{[]string{"A", durations, "B", starts}, "matrix of start times, with a row for each job = 9" + second},
		{[]string{"A", "J2,J1,J3", "B", strings.Replace(longTable, ",8", ",soon", 1)}, `error: f: sheet "B", cell C7: found "soon", expected a number`},
		{[]string{"B", "J2,J1", "C", "J2,J1,J3"}, "job order, by name\nviolation: complete rule: the order, by name, omits job \"J3\"" + second},
		{[]string{"A", durations, "B", durations}, "error: f: found only the instance, expected a job order or a schedule"},
	} {
		if got := verdict(threeJobs(), bookOf(t, c.sheets...)); got != c.want {
			t.Errorf("%q:\ngot  %s\nwant %s", c.sheets, got, c.want)
		}
	}
}

func TestAnswersInCellsOfText(t *testing.T) {
	for want, text := range map[string]string{"table of start times = 9": longTable, "machine orders, jobs by name = 9": "M1,J2,J1,J3\nM2,J2,J1,J3"} {
		book := excelize.NewFile()
		for k, line := range strings.Fields(text) {
			if err := book.SetSheetRow("Sheet1", "B"+strconv.Itoa(k+2), new(strings.Split(line, ","))); err != nil {
				t.Fatal(err)
			}
		}
		data, err := book.WriteToBuffer()
		if err != nil {
			t.Fatal(err)
		}
		if got := verdict(threeJobs(), data.String()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
