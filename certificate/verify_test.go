package certificate_test

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// section encodes a rule's name and unsigned numbers.
func section(rule string, numbers ...int64) []byte {
	var w proof.Writer
	w.Rule(rule)
	for _, x := range numbers {
		w.Natural(x)
	}
	return w.Bytes()
}

func wantFlaw(t *testing.T, name string, flaw error, want string) {
	t.Helper()
	if (flaw == nil) != (want == "") || flaw != nil && !strings.Contains(flaw.Error(), want) {
		t.Errorf("%s: got %v, want %q", name, flaw, want)
	}
}

func TestEveryCutAndEveryChangedBitIsAnError(t *testing.T) {
	inst := exampleShop()
	file := searchtest.File(t, inst, 7, section("one-machine", 1, 1, 0))
	if v, err := certificate.Verify(bytes.NewReader(file), inst); err != nil || v != (certificate.Verdict{LowerBound: 7, Hash: inst.Hash()}) {
		t.Fatal(v, err)
	}
	damaged := [][]byte{append(slices.Clone(file), 0), slices.Concat(file, file)}
	for k := range file {
		damaged = append(damaged, file[:k])
		for bit := range 8 {
			changed := slices.Clone(file)
			changed[k] ^= 1 << bit
			damaged = append(damaged, changed)
		}
	}
	for _, data := range damaged {
		if v, err := certificate.Verify(bytes.NewReader(data), inst); err == nil {
			t.Fatalf("%q was read: %+v", data, v)
		}
	}
}

func TestFlawsOfTheFrame(t *testing.T) {
	good := section("one-machine", 1, 1, 0)
	for _, c := range []struct {
		name  string
		claim int64
		body  []byte
		want  string
	}{
		{"a lower claim", 6, good, ""},
		{"a higher claim", 8, good, "it claims 8, and proves only 7"},
		{"a claim beyond any schedule", 1 << 62, good, "one operation at a time"},
		{"an unknown rule", 7, section("trust-me"), `no rule "trust-me"`},
		{"too few numbers", 7, section("one-machine", 1), "is missing"},
		{"too many numbers", 7, section("one-machine", 1, 1, 0, 0), "end mark"},
		{"a machine that is not there", 7, section("one-machine", 2, 1, 0), "found the number 2, expected at most 1"},
		{"a number of 64 bits", 7, section("one-machine", 1, -1, 0), "found the number 18446744073709551615"},
		{"a relaxation", 7, slices.Concat(section("relaxation", 0), good), ""},
		{"endless relaxations", 7, slices.Concat(bytes.Repeat(section("relaxation", 0), 8), good), "nested too deep"},
		{"one order where jobs can pass", 7, slices.Concat(section("relaxation", 2), good), "can pass"},
	} {
		wantFlaw(t, c.name, searchtest.Flaw(t, exampleShop(), c.claim, c.body), c.want)
	}
}

// Every bound reaches a claim of 0, so these stand or fall with what a rule asks of the instance and of its numbers.
func TestWhatTheRulesRequire(t *testing.T) {
	flow := func(change func(*shop.Instance)) *shop.Instance {
		inst := shoptest.Buffered(shop.NewFlowShop([][]int64{{3, 2}, {1, 4}}), 0)
		change(inst)
		return inst
	}
	free := func(change func(*shop.Instance)) *shop.Instance {
		return flow(func(inst *shop.Instance) {
			inst.Shop = shop.JobShop
			change(inst)
		})
	}
	same := func(*shop.Instance) {}
	turned := func(inst *shop.Instance) { slices.Reverse(inst.Jobs[0].Operations) }
	flowTime := func(inst *shop.Instance) { inst.Objective = shop.FlowTime }
	twoLevels := func(inst *shop.Instance) {
		inst.Levels, inst.Machines = 2, []shop.Machine{{Name: "M"}}
		inst.Jobs[0].Operations[1].Machine, inst.Jobs[1].Operations[1].Machine = 0, 0
	}
	oneOrder, twoMachine := append(section("relaxation", 2), section("job")...), section("two-machine", 0, 1)
	blockedPairs, prefixes := section("blocked-pairs", 2, 2, 0, 0, 0), append(weightless(2), 0)
	// The list for step 1 has one crossing.
	crossing := func(k, to int64) []byte { return section("path-weights", 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, k, to, 0) }
	for k, c := range []struct {
		inst *shop.Instance
		body []byte
		want string
	}{
		{free(same), oneOrder, ""},
		{free(turned), oneOrder, "in order"},
		{free(func(inst *shop.Instance) { inst.Machines[0].Buffer.Places = 1 }), oneOrder, "can pass"},
		{free(func(inst *shop.Instance) { inst.Jobs[1].Operations[0].Duration = 0 }), oneOrder, "can pass"},
		{free(same), twoMachine, ""},
		{free(turned), twoMachine, "two machines in a row"},
		{flow(flowTime), twoMachine, "flow time"},
		{flow(same), section("two-machine", 1, 0), "not in order"},
		{flow(same), blockedPairs, ""},
		{free(same), blockedPairs, "job shops"},
		{flow(flowTime), blockedPairs, "flow time"},
		{flow(twoLevels), blockedPairs, "levels"},
		{flow(same), crossing(1, 1), ""},
		{flow(same), crossing(1, 0), "back to an earlier step"},
		{flow(same), crossing(0, 1), "first position"},
		{free(same), crossing(1, 1), "job shops"},
		{free(same), section("front-and-back", 0), "job shops"},
		{flow(flowTime), section("front-and-back", 0), "flow time"},
		{free(same), section("block", 0), "job shops"},
		{flow(same), prefixes, ""},
		{free(same), prefixes, "job shops"},
		{flow(twoLevels), prefixes, "levels"},
	} {
		wantFlaw(t, "case "+strconv.Itoa(k), searchtest.Flaw(t, c.inst, 0, c.body), c.want)
	}
}
