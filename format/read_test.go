package format_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

const (
	taillardFlow = "number of jobs, number of machines, initial seed, upper bound and lower bound :\r\n 3 2 7 99 1\r\nprocessing times :\r\n 1 3 5\r\n 2 4 6\r\n"
	taillardJob  = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n2 2 1 1 9 1\nTimes\n1 2\n3 4\nMachines\n2 1\n1 2\n"
	orLibrary    = "A preamble with 2 numbers: 7 8\n+++\ninstance one\n+++\n2x2 job shop\n2 2\n1 1 0 2\n0 3 1 4\n+++\ninstance Two\n+++\nflow\n3 2\n0 1 1 2\n0 3 1 4\n0 5 1 6\n+++ EOF +++\n"
	leanJSON     = `{"machines": [{}, {}], "jobs": [
{"operations": [{"machine": 1, "duration": 1}, {"machine": 0, "duration": 2.0}]},
{"operations": [{"machine": 0, "duration": 0.3e1}, {"machine": 1.0, "duration": 4}]}]}`
)

func named(inst *shop.Instance, name string) *shop.Instance {
	inst.Name = name
	return inst
}

func flowShop(name string) *shop.Instance {
	return named(shop.NewFlowShop([][]int64{{1, 2}, {3, 4}, {5, 6}}), name)
}

func jobShop(name string) *shop.Instance {
	return named(shop.NewJobShop(2, [][]shop.Operation{
		{{Machine: 1, Duration: 1}, {Machine: 0, Duration: 2}},
		{{Machine: 0, Duration: 3}, {Machine: 1, Duration: 4}},
	}), name)
}

func TestLayouts(t *testing.T) {
	hundredths := named(shop.NewFlowShop([][]int64{{150, 25}, {300, 0}}), "in")
	hundredths.Decimals = 2
	for name, c := range map[string]struct {
		text, pick string
		want       *shop.Instance
	}{
		"Taillard's flow shop":   {taillardFlow, "", flowShop("in")},
		"Taillard's job shop":    {taillardJob, "", jobShop("in")},
		"the second of Taillard": {taillardJob + taillardFlow, "2", flowShop("in-2")},
		"OR-Library by name":     {orLibrary, "two", flowShop("Two")},
		"OR-Library by position": {orLibrary, "1", jobShop("one")},
		"no-break spaces":        {strings.ReplaceAll(taillardFlow, " ", "\u00A0"), "", flowShop("in")},
		"pairs with comments":    {"# la\n#\n2 2\n1 1 0 2 # first\n\n0 3 1 4", "", jobShop("in")},
		"pairs from 1":           {"\uFEFF2\t2\r2 1 1 2\r1 3 2 4\r", "", jobShop("in")},
		"pairs of one route":     {"3 2\n0 1 1 2\n0 3 1 4\n0 5 1 6\n", "", flowShop("in")},
		"pairs with decimals":    {"2 2\n0 1.50 1 .25\n0 3 1 0.000\n", "", hundredths},
		"JSON with defaults":     {leanJSON, "", jobShop("in")},
		"a list of JSON":         {"// two\n[" + leanJSON + "," + leanJSON + "]", "2", jobShop("in-2")},
		"the second JSON":        {leanJSON + "\n" + strings.Replace(leanJSON, "{", `{"name": "b",`, 1), "b", jobShop("b")},
	} {
		got, err := format.Read("dir/in.txt", strings.NewReader(c.text), format.Options{Instance: c.pick})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	edit := func(old, replacement string) string { return strings.Replace(leanJSON, old, replacement, 1) }
	for _, c := range []struct{ text, want string }{
		{" \n", "in: the file is empty"},
		{"\nhello\n", `in:2: found "hello", expected rows of durations`},
		{orLibrary, `in: the file holds 2 instances; choose one with --instance: 1 to 2, or "one", "Two"`},
		{"2000000000 2000000000\n1 2 3\n", "in:1: 2000000000 jobs on 2000000000 machines are more than the limit"},
		{"0 2\n1 2 3\n", `in:1: found "0 2", expected the numbers of jobs and machines`},
		{"2 2\n0 1 1 2\n0 3 1\n", `in:3: found 3 values, expected 4: the "machine time" pairs of job 2 of 2`},
		{"2 2\n0 1 1 2\n", "in:2: the instance ends here"},
		{"1 2\n0 1 1 2\n0 3 1 4\n", `in:3: found "0 3 1 4", expected no more rows`},
		{"1 2\n0 1 3 2\n", `in:2: found "3", expected a machine from 0 to 1, or from 1 to 2`},
		{"1 2\n0 1 2 2\n", "in:2: found both machine 0 and machine 2"},
		{"1 1\n0 -4\n", `in:2: duration "-4" is negative`},
		{"1 1\n0 1x2\n", `in:2: found "1x2", expected a duration`},
		{"1 1\n0 1e-10\n", "in:2: duration \"1e-10\" has more than the limit of 9 decimals"},
		{"1 1\n0 1e30\n", "in:2: duration \"1e30\" is beyond the limit"},
		{"1 2\n0 9e17 1 0.001\n", `in: job "J1", step 1: the durations add up to more than the limit`},
		{strings.Replace(taillardFlow, "2 4 6", "2 4", 1), "in:5: found 2 values, expected 3"},
		{edit(`"duration": 4`, `"duration": 4, "due": 9`), `in:3: at "/jobs/1/operations/1": unknown field "due"`},
		{edit(`"duration": 4`, `"duration": -4`), `in:3: at "/jobs/1/operations/1": duration "-4" is negative`},
		{edit(`"duration": 4`, `"duration": null`), `in:3: at "/jobs/1/operations/1": found "null", expected a duration`},
		{edit(`, "duration": 1`, ""), `in:2: at "/jobs/0/operations/0": an operation needs both`},
		{edit(`"machine": 1`, `"machine": 2`), `in:2: at "/jobs/0/operations/0": machine is 2`},
		{edit(`"machine": 1`, `"machine": 1.5`), `in:2: at "/jobs/0/operations/0/machine": found "1.5", expected a whole number`},
		{edit(`"machine": 1`, `"machine": 1, "machine": 0`), "in:2: at \"/jobs/0/operations/0/machine\": invalid JSON: duplicate"},
		{edit("]}]}", "]}"), "invalid JSON: unexpected EOF"},
		{edit("{", `{"format": "shopgap-instance/2", "new": 1,`), `in:1: at "/format": found "shopgap-instance/2", but this version reads`},
		{edit("{", `{"shop": "flexible",`), `in:1: at "/shop": found "flexible", expected "flow", "job" or "open"`},
		{edit("{", `{"objective": "lateness",`), `in:1: at "/objective": found "lateness"`},
		{edit("{", `{"shop": "flow",`), `in: job "J1", step 1: machine is "M2", expected "M1"`},
	} {
		if _, err := format.Read("in", strings.NewReader(c.text), format.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func TestWrittenInstancesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := named(shoptest.AnyShop(t, shoptest.Size{Jobs: 4, Machines: 4}), "n"+rapid.String().Draw(t, "name"))
		inst.Jobs[0].Name = "#" + rapid.String().Draw(t, "job")
		inst.Decimals = rapid.IntRange(0, shop.MaxDecimals).Draw(t, "decimals")
		inst.Jobs[0].Operations[0].Duration = 7 // so that every decimal is needed
		var file bytes.Buffer
		if err := format.WriteInstance(&file, inst); err != nil {
			t.Fatal(err)
		}
		got, err := format.Read("in", &file, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(inst, got); diff != "" {
			t.Fatal(diff)
		}
	})
}
