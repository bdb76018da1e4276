package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/bestknown"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/shop"
)

// benchCase is one problem, and what others have reached on it.
type benchCase struct {
	// The cases of one group are summed up in one row.
	name, group string
	// problem is the instance and the flags that set its rules.
	problem   []string
	reference outcome
	// input goes to standard input, for the instance "-".
	input []byte
}

// benchmarks returns the lists of cases by name. Each gets the folder of -data.
func benchmarks() map[string]func(data string) []benchCase {
	return map[string]func(string) []benchCase{
		"suite": suite, "wider": wider, "published": published, "taillard": taillard, "lawrence": lawrence, "jobshops": jobShops, proofsName: proofCases,
	}
}

// suite has the best schedule and the best bound of the recorded peers as its reference.
// After the case, their file has an objective and a bound for each peer.
func suite(data string) (cases []benchCase) {
	for _, record := range readCSV(data, "peers", "ten-seconds.csv")[1:] {
		name := record[0]
		var best outcome
		for k := 1; k < len(record); k += 2 {
			if objective := number(record[k]); objective > 0 {
				best.Objective = min(cmp.Or(best.Objective, objective), objective)
			}
			best.LowerBound = max(best.LowerBound, number(record[k+1]))
		}
		family, _, _ := strings.Cut(name, "-")
		cases = append(cases, benchCase{name: name, group: family, problem: []string{filepath.Join(data, "suite", name+".json")}, reference: best})
	}
	return cases
}

// wider has the cases of the wider model, against the recorded run of CP-SAT. The names of those with a choice begin with distributed, flexible, hybrid or open.
func wider(data string) (cases []benchCase) {
	for _, record := range readCSV(data, "peers", "wider-ten-seconds.csv")[1:] {
		family, _, _ := strings.Cut(record[0], "-")
		cases = append(cases, benchCase{
			name: record[0], group: family, problem: []string{filepath.Join(data, "suite", "wider", record[0]+".json")},
			reference: outcome{Objective: number(record[1]), LowerBound: number(record[2])},
		})
	}
	return cases
}

// published is the sets of the wider model that are in the folder, against the best known values and bounds.
func published(data string) (cases []benchCase) {
	for _, set := range []struct{ name, suffix, flags string }{
		{"flowshop-setups", ".txt", ""}, {"flowshop-tardiness", ".txt", "--objective tardiness --format due-row"}, {"flexible-jobshop", ".fjs", ""},
		{"openshop", ".txt", "--shop open --zeros keep"}, {"flowshop-hybrid", ".txt", "--format stage-row"}, {"flowshop-distributed", ".txt", ""},
	} {
		for _, record := range readCSV(data, "data", "reference", set.name+".csv")[1:] {
			path, flags := filepath.Join(data, "data", "instances", set.name, record[0]+set.suffix), strings.Fields(set.flags)
			if name, factories, _ := strings.Cut(record[0], "_"); set.name == "flowshop-distributed" {
				path, flags = filepath.Join(data, "data", "instances", "taillard", name+set.suffix), []string{"--factories", factories}
			}
			reference := outcome{Objective: number(record[2]), LowerBound: number(record[1])}
			if set.name == "flowshop-hybrid" {
				reference.Objective = 0 // checked proofs show that no schedule has some of this list's values
			}
			if text, err := os.ReadFile(path); err == nil {
				cases = append(cases, benchCase{
					name: record[0], group: fmt.Sprintf("%s, %s jobs", set.name, regexp.MustCompile(`\d+`).Find(text)), problem: append([]string{path}, flags...),
					reference: reference,
				})
			}
		}
	}
	return cases
}

// taillard is Taillard's 120 flow shops under four sets of rules, against the best known values.
func taillard(string) (cases []benchCase) {
	for _, rules := range []struct {
		name, flags string
		changes     variant.Changes
	}{
		{"makespan", "", variant.Changes{}},
		{"flowtime", "--objective flowtime", variant.Changes{Objective: shop.FlowTime}},
		{"blocking", "--buffer 0", variant.Changes{Buffer: "0"}},
		{"nowait", "--no-wait", variant.Changes{NoWait: new(true)}},
	} {
		for k := range 120 {
			inst := generate.Taillard(fmt.Sprintf("ta%03d", k+1))
			if err := rules.changes.Apply(inst, nil); err != nil {
				panic(err)
			}
			known, _ := bestknown.Find(inst)
			cases = append(cases, benchCase{
				name: rules.name + "-" + inst.Name, group: fmt.Sprintf("%s %dx%d", rules.name, len(inst.Jobs), len(inst.Machines)),
				problem:   strings.Fields(inst.Name + " " + rules.flags),
				reference: outcome{Objective: float64(known.Upper)},
			})
		}
	}
	return cases
}

// lawrence is table 2 of Zeng and Liu (2018): job shops with buffers for a share of the jobs.
func lawrence(data string) (cases []benchCase) {
	records := readCSV("testdata", "reference", "zeng-liu.csv")
	for _, record := range records[1:] {
		path := filepath.Join(data, "data", "instances", "jsplib", record[0])
		for k, share := range records[0][1:] {
			cases = append(cases, benchCase{
				name: fmt.Sprintf("%s-%s", record[0], share), group: "buffers of " + share,
				problem:   []string{path, "--buffer", share},
				reference: outcome{Objective: number(record[k+1])},
			})
		}
	}
	return cases
}

// jobShops is job shops at the sizes for which papers use heuristics. They have no reference.
func jobShops(data string) (cases []benchCase) {
	for _, rule := range []struct{ name, flags, instances string }{
		{"b1", "--buffer 1", "la21 la31 ta51 ta71"},
		{"blocking", "--buffer 0", "la06 la07 la08 la09 la10 la11 la31 ta51 ta71"},
		{"nowait", "--no-wait", "la01 la31 ta71"},
		{"flowtime", "--objective flowtime", "la06 la16"},
		{"plain", "", "ta11 ta21 ta41"},
	} {
		for name := range strings.FieldsSeq(rule.instances) {
			problem := append([]string{filepath.Join(data, "data", "instances", "jsplib", name)}, strings.Fields(rule.flags)...)
			cases = append(cases, benchCase{name: name + "-" + rule.name, group: rule.name, problem: problem})
		}
	}
	return cases
}

func readCSV(path ...string) [][]string {
	data := must(os.ReadFile(filepath.Join(path...)))
	return must(csv.NewReader(bytes.NewReader(data)).ReadAll())
}

// number reads an empty cell as 0.
func number(cell string) float64 { return must(strconv.ParseFloat(cmp.Or(cell, "0"), 64)) }
