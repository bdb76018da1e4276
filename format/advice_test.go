package format_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/shop"
)

// heard reads a text, and returns its outline or "error", with all that was said.
func heard(name, text string, options format.Options) (outcome, said string) {
	options.Warn = func(warning string) { said += warning + "\n" }
	inst, err := format.Read(name, strings.NewReader(text), options)
	if err != nil {
		return "error", said + err.Error()
	}
	return outline(inst), said
}

// TestOneMessageNamesTheFlagsThatAreNeeded is half of following the advice. TestKindsOfFile is
// the other half: it gives the flags, and wants the right reading.
func TestOneMessageNamesTheFlagsThatAreNeeded(t *testing.T) {
	for _, s := range samples(t, "advice") {
		outcome, said := heard("in", s.text, format.Options{})
		if outcome == s.outcome {
			t.Errorf("%s needs no flag", s.title)
		}
		for name, value := range s.flags {
			if name == "instance" {
				value = "" // the message gives a range
			}
			if !regexp.MustCompile("--" + name + ":? " + regexp.QuoteMeta(value) + `\b`).MatchString(said) {
				t.Errorf("%s: the message lacks --%s %s:\n%s", s.title, name, value, said)
			}
		}
	}
}

func TestEachExampleReadsUnderItsName(t *testing.T) {
	const small, one = "job 2:6 1:9, 1:7 2:5", "flow 1:6 2:9"
	want := map[string]string{
		"arcs": "job 1:6, 2:9", "levels": "flow 1:6 2:9 1:7 2:5", "operations": one, "steps": one, "cells": small + ", 2:4",
		"two-matrices": one + " 3:4", "alternating": one + " 3:4", "triples": "job 2:6 1:9, 1:7", "matrix": one + ", 1:7 2:5",
		"times": "flow 1:1 2:2 3:3, 1:2 2:9 3:4", "taillard": one + ", 1:7 2:5, 1:3 2:8", "shopgap": "job 2:6 1:9",
		"stage-row": "job 1:16/2:16 3:9, 1:17/2:17 3:5", "factory-line": "2 factories: " + one + ", 1:7 2:5", "fjs": "job 2:6/1:8 1:9, 1:7 2:5",
	}
	for _, layout := range format.Layouts() {
		if want[layout.Name] == "" {
			want[layout.Name] = small
		}
		got, said := heard("in", layout.Example, format.Options{Format: layout.Name, Objective: shop.Tardiness})
		// A rule needs lines of its own.
		lines := 3 + map[string]int{"due-row": 1, "stage-row": 1, "factory-line": 1, "setup-matrices": 4}[layout.Name]
		if got != want[layout.Name] || said != "" && layout.Name != "dated-pairs" || strings.Count(layout.Example, "\n") != lines-1 {
			t.Errorf("%s gives %s %q, want %s from %d lines", layout.Name, got, said, want[layout.Name], lines)
		}
	}
}

func TestANamedLayoutIsTheOnlyOne(t *testing.T) {
	const pairs = "2 2\n1 6 0 9\n0 7 1 5\n"
	for _, layout := range format.Layouts() {
		if got, _ := heard("in", pairs, format.Options{Format: layout.Name}); (got == outlines()["small"]) != (layout.Name == "orlib") {
			t.Errorf("%s gives %s", layout.Name, got)
		}
	}
}

func TestTheNameOfAnotherProblemIsADoubt(t *testing.T) {
	const text = "3 2\n31 7\n12 45\n28 16\n"
	for name, want := range map[string]string{
		"data/openshop/gp03.txt": "an open shop", "ta4x4_1os.txt": "an open shop", "OpenShop1.txt": "an open shop",
		"pra0000_6x3_c2.txt": "hybrid", "HFSP/1.txt": "hybrid", "parallel-machines.txt": "parallel machines",
		"hybrid-ga/opened.txt": "", "jssp/ta001.txt": "",
	} {
		got, said := heard(name, text, format.Options{})
		if (got == "error") != (want != "") || !strings.Contains(said, want) || want != "" && !strings.Contains(said, "--shop flow") {
			t.Errorf("%s gives %s %q, want %q", name, got, said, want)
		}
		if got, said := heard(name, text, format.Options{Shop: shop.FlowShop}); got != outlines()["two"] {
			t.Errorf("%s gives %s %q with --shop flow", name, got, said)
		}
	}
}

// TestNoJobVanishes writes routes of any length, one operation included, under any names.
func TestNoJobVanishes(t *testing.T) {
	type style struct{ head, job, operation, between, tail string }
	styles := []style{
		{"jobs = [\n", " [%[2]s],\n", "(%d, %d)", ", ", "]\n"},
		{"", "[%[2]s]\n", "(%d, %d)", ", ", ""},
		{"", "%[2]s\n", "M%d:%d", ",", ""},
		{"", "%[2]s\n", "M%d(%d)", " ", ""},
		{"", "%s,%s\n", "M%d:%d", ",", ""},
		{"", "%s %s\n", "M%d %d", " ", ""},
		{"Job,Route\n", "%s,%s\n", "M%d(%d)", " -> ", ""},
		{"{\"jobs\": [", "{\"name\": %q, \"operations\": [%s]},", `{"machine": %d, "time": %d}`, ", ", "]}"},
	}
	random := rand.New(rand.NewPCG(9, 10))
	names := []string{"X", "x", "J1", "J2", "Chair", "n", "Desk", "7"}
	for range 60 {
		routes := make([][]shop.Operation, 3+random.IntN(3))
		for j := range routes {
			steps := 1 + random.IntN(2)*random.IntN(3)
			if j == 1 {
				steps = 3
			}
			for _, machine := range random.Perm(3)[:steps] {
				routes[j] = append(routes[j], shop.Operation{Machine: machine, Duration: 4 + random.Int64N(40)})
			}
		}
		random.Shuffle(len(routes), func(a, b int) { routes[a], routes[b] = routes[b], routes[a] })
		random.Shuffle(len(names), func(a, b int) { names[a], names[b] = names[b], names[a] })
		for _, s := range styles {
			text := s.head
			for j, route := range routes {
				cells := cellsOf(len(route), func(k int) string { return fmt.Sprintf(s.operation, route[k].Machine, route[k].Duration) })
				text += fmt.Sprintf(s.job, names[j], strings.Join(cells, s.between))
			}
			text = strings.TrimSuffix(text, ",") + s.tail
			got, said := heard("in", text, format.Options{Shop: shop.JobShop})
			// Names and operations that only spaces part may be refused.
			if got != outline(shop.NewJobShop(3, routes)) && (got != "error" || s.operation != "M%d %d") {
				t.Fatalf("%s\ngives %s %s", text, got, said)
			}
		}
	}
}

func TestAMapForAnotherFileIsIgnored(t *testing.T) {
	const table = "Order,Cell,Minutes\nA,2,6\nA,1,9\nB,1,7\nB,2,5\n"
	for _, c := range [][2]string{
		{"2 2\n1 6 0 9\n0 7 1 5\n", "job=1,machine=2,start=3"},
		{"2 2\n1 6 0 9\n0 7 1 5\n", "job=Order,machine=Cell"},
		{table, "machine=Cell,start=Begin"},
	} {
		options := format.Options{Map: strings.Split(c[1], ",")}
		if got, _ := heard("in", c[0], options); got != "error" {
			t.Errorf("%s gives %s for the instance alone", c[1], got)
		}
		options.MapIsShared = true
		if got, said := heard("in", c[0], options); got != outlines()["small"] {
			t.Errorf("%s gives %s %s", c[1], got, said)
		}
	}
}

func TestTooManyListsAreRefused(t *testing.T) {
	for _, text := range []string{"[" + strings.Repeat(`{"t":[[1]]},`, 100_001) + `{"t":[[1]]}]`, "p = [[1, 2]]\n" + strings.Repeat("t = [[1]]\n", 100_000)} {
		if _, said := heard("in", text, format.Options{}); !strings.Contains(said, "limit of 100000 instances or lists") {
			t.Errorf("got %.200s", said)
		}
	}
}
