package certificate_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// weightless begins the rule weighted-prefixes with no weights at all.
func weightless(jobs int) []byte {
	return section("weighted-prefixes", slices.Concat([]int64{1}, make([]int64, jobs), []int64{0, 0, 0, 0, 0, 0, 0, 0})...)
}

func numbers(list ...int) []byte {
	var w proof.Writer
	for _, x := range list {
		w.Index(x)
	}
	return w.Bytes()
}

// drawTreeRule returns the beginning of a section for inst, and how many sides its tree has.
func drawTreeRule(t *rapid.T, inst *shop.Instance) (begin []byte, sides int) {
	switch rule := rapid.IntRange(0, 3).Draw(t, "rule"); {
	case rule == 0 || inst.Levels > 1:
		return section("block"), 2
	case rule == 1 && inst.Objective == shop.Makespan:
		return section("front-and-back"), 2
	}
	grid := pathweight.NewPairGrid(inst)
	if grid == nil || rapid.Bool().Draw(t, "no pairs") {
		grid = pathweight.NewGrid(inst)
	}
	ascent := pathweight.NewAscent(grid, simd.Scalar, pathweight.BoundBuckets)
	for range 20 {
		ascent.Step()
	}
	var w proof.Writer
	w.Rule("weighted-prefixes")
	ascent.Weights(10).Write(&w)
	w.Flag(rapid.Bool().Draw(t, "subsets"))
	w.Flag(false) // it has no prices
	return w.Bytes(), 1
}

// A tree of one path has its leaf checked first, so the flaw tells whether that leaf was accepted.
func TestNoLeafIsAcceptedAboveItsBestOrder(t *testing.T) {
	tight := 0
	shoptest.CheckAll(t, func(t *rapid.T) {
		inst := shoptest.FlowShop(t, shoptest.Size{Jobs: 6, Machines: 6})
		if rapid.Bool().Draw(t, "crowded") {
			inst = shoptest.CrowdedFlowShop(t, 6)
		}
		body, sides := drawTreeRule(t, inst)
		var prefix, suffix []int
		for free := shoptest.Order(t, len(inst.Jobs)); len(free) > 0; free = free[1:] {
			best := int64(math.MaxInt64)
			for between := range shoptest.Permutations(len(free)) {
				order := slices.Clone(prefix)
				for _, k := range between {
					order = append(order, free[k])
				}
				best = min(best, shoptest.Value(t, inst, append(order, suffix...)))
			}
			refused := func(claim int64) bool {
				flaw := searchtest.Flaw(t, inst, claim, slices.Concat(body, numbers(0)))
				return flaw != nil && strings.Contains(flaw.Error(), "a leaf")
			}
			if !refused(best + 1) {
				t.Fatalf("%v ... %v has an order of %d", prefix, suffix, best)
			}
			if !refused(best) {
				tight++
			}
			side := rapid.IntRange(0, sides-1).Draw(t, "side")
			body = append(body, numbers(2+side, free[0])...)
			if side == 0 {
				prefix = append(prefix, free[0])
			} else {
				suffix = slices.Insert(suffix, 0, free[0])
			}
		}
	})
	if tight < 300 {
		t.Errorf("only %d leaves were accepted at their best order", tight)
	}
}

// dominanceTree lists a prefix, and then another with a different first job that the first is said to dominate.
func dominanceTree(jobs int, first, second []int, extra int) []byte {
	body := append(weightless(jobs), numbers(4)...)
	for _, job := range first {
		body = append(body, numbers(job, 2)...)
	}
	body = append(body, numbers(extra, 0, second[0])...)
	for _, job := range second[1:] {
		body = append(body, numbers(2, job)...)
	}
	return append(body, numbers(1, len(second)-1)...)
}

// Every bound reaches a claim of 0, so such a proof stands or falls with its dominance.
func TestEachAcceptedDominanceHoldsForEveryContinuation(t *testing.T) {
	accepted := 0
	shoptest.CheckAll(t, func(t *rapid.T) {
		inst := shoptest.CrowdedFlowShop(t, 7)
		for j := range inst.Jobs {
			inst.Jobs[j].NoWait = rapid.IntRange(0, 15).Draw(t, "no-wait") == 7
		}
		depth := rapid.IntRange(2, 5).Draw(t, "depth")
		for range 12 {
			order := shoptest.Order(t, 7)
			first, second, free := order[:depth], rapid.Permutation(order[:depth]).Draw(t, "second"), order[depth:]
			if first[0] == second[0] || searchtest.Flaw(t, inst, 0, dominanceTree(7, first, second, free[0])) != nil {
				continue
			}
			accepted++
			for rest := range shoptest.Permutations(len(free)) {
				a, b := slices.Clone(first), slices.Clone(second)
				for _, k := range rest {
					a, b = append(a, free[k]), append(b, free[k])
				}
				if shoptest.Value(t, inst, a) > shoptest.Value(t, inst, b) {
					t.Fatalf("%v is worse than %v", a, b)
				}
			}
		}
	})
	if accepted < 300 {
		t.Errorf("only %d were accepted", accepted)
	}
}

func TestFlawsOfATree(t *testing.T) {
	// The one best order is 0, 1, 2, 3, with a makespan of 11.
	inst := shop.NewFlowShop([][]int64{{1, 2}, {2, 3}, {3, 3}, {4, 1}})
	prefixes := func(tree ...int) []byte { return append(weightless(4), numbers(tree...)...) }
	for _, c := range []struct {
		name  string
		claim int64
		body  []byte
		want  string
	}{
		{"a leaf", 11, section("front-and-back", 0), ""},
		{"a leaf that is too low", 12, section("front-and-back", 0), "a leaf"},
		{"a dropped branch", 12, section("front-and-back", 2, 3, 0), "omits"},
		{"a child in the place of another", 12, section("front-and-back", 8, 3, 0, 3, 0, 3, 0, 3, 0), "listed twice"},
		{"a job that is fixed", 11, section("front-and-back", 2, 3, 3, 3, 0), "not free"},
		{"a whole order", 11, section("block", 2, 0, 2, 1, 2, 2, 2, 3, 0), "whole order"},
		{"a suffix among prefixes", 0, prefixes(3, 0, 0), "side"},
		{"dominance among suffixes", 0, section("front-and-back", 2, 0, 1, 0), "no dominance"},
		{"dominance", 0, dominanceTree(4, []int{0, 1}, []int{1, 0}, 2), ""},
		{"dominance by a worse prefix", 0, dominanceTree(4, []int{1, 0}, []int{0, 1}, 2), "may do worse"},
		{"dominance by other jobs", 0, dominanceTree(4, []int{0, 1}, []int{2, 1}, 2), "other jobs"},
		{"dominance by the parent", 12, prefixes(2, 0, 2, 1, 1, 0), "cyclic"},
		{"dominance by a longer prefix", 0, prefixes(4, 0, 2, 1, 2, 2, 0, 1, 1, 0), "another length"},
		{"dominance by a node to come", 12, prefixes(2, 0, 1, 1), "expected at most 0"},
		{"a dominated root", 12, prefixes(1, 0), "found the number 0"},
	} {
		wantFlaw(t, c.name, searchtest.Flaw(t, inst, c.claim, c.body), c.want)
	}
}
