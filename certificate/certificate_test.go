package certificate_test

import (
	"bytes"
	"context"
	"go/build"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

func certify(t rapid.TB, inst *shop.Instance) *certificate.Certificate {
	b, err := hybrid.Bound(context.Background(), inst, hybrid.BoundOptions{Threads: 1, NoSearch: true, TimeLimit: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	return b.Certificate
}

// example is the certificate of docs/certificates.md, for jobs (3, 2) and (1, 4).
const example = `{"format": "shopgap-certificate/1", "lower_bound": 7, "instance_hash": "",
 "path_weights": {"unit": 1, "prices": [2, 4], "route": [[1, 1, 1], [1, 2, 1]], "machine": [[2, 2, 1]], "buffer": [], "no_wait": []}}`

func exampleShop() *shop.Instance { return shop.NewFlowShop([][]int64{{3, 2}, {1, 4}}) }

func TestWorkedExampleAndItsFlaws(t *testing.T) {
	for _, c := range []struct{ old, changed, want string }{
		{"", "", ""},
		{`"lower_bound": 7`, `"lower_bound": 6.5`, ""},
		{`"lower_bound": 7`, `"lower_bound": 7.01`, "it claims 8, and proves only 7"},
		{`[2, 4]`, `[0, 0]`, ""},
		{`[2, 4]`, `[90, 0]`, "proves nothing"},
		{`[2, 4]`, `[2]`, "1 prices for 2 jobs"},
		{`"unit": 1`, `"unit": 0`, "unit is 0"},
		{`[[2, 2, 1]]`, `[[2, 2, 2]]`, "position 2 at step 2 takes in a weight of 2"},
		{`[[2, 2, 1]]`, `[[2, 2, -1]]`, "negative weight"},
		{`[[2, 2, 1]]`, `[[1, 2, 1]]`, "no machine arc into position 1 at step 2"},
		{`[[2, 2, 1]]`, `[[3, 2, 1]]`, "no machine arc into position 3"},
		{`[[2, 2, 1]]`, `[[2, 2]]`, "machine"},
		{`[[2, 2, 1]]`, `[[2, 2, 0.5]]`, "machine"},
		{`"buffer": []`, `"buffer": [[2, 1, 0]]`, "no buffer arc"},
		{`"no_wait": []`, `"no_wait": [[2, 1, 0]]`, "no no_wait arc"},
		{`"unit"`, `"units"`, "units"},
		{`"lower_bound": 7,`, `"lower_bound": 7, "lower_bound": 70,`, "duplicate"},
		{`"lower_bound": 7,`, `"lower_bound": 7, "Lower_Bound": 70,`, "unknown field Lower_Bound"},
		{`"lower_bound": 7`, `"lower_bound": 1e999999999`, "plain number"},
		{`"lower_bound": 7`, `"lower_bound": 9999999999999999999`, "beyond any objective"},
		{`certificate/1`, `certificate/2`, "format is"},
		{`"instance_hash": ""`, `"one_machine": {"machine": 2}`, "exactly one"},
	} {
		inst := exampleShop()
		proof, err := certificate.Read([]byte(strings.Replace(example, c.old, c.changed, 1)), inst)
		if err == nil {
			err = proof.Check(inst)
		}
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.changed, err, c.want)
		}
	}
}

func TestCertificatesSurviveTheirFileAndProveNoMoreThanTheyClaim(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.AnyShop(t, shoptest.Size{Jobs: 8, Machines: 6})
		inst.Decimals = rapid.IntRange(0, 2).Draw(t, "decimals")
		made := certify(t, inst)
		var file bytes.Buffer
		if err := made.Write(&file, inst); err != nil {
			t.Fatal(err)
		}
		read, err := certificate.Read(file.Bytes(), inst)
		if err != nil || read.LowerBound != made.LowerBound || !cmp.Equal(read.OneMachine, made.OneMachine) || read.Check(inst) != nil {
			t.Fatalf("%v, %v: %s", err, made.Check(inst), &file)
		}
		read.LowerBound++
		if read.Check(inst) == nil {
			t.Fatalf("it proves more than its claim: %s", &file)
		}
	})
}

// alter changes one number of a proof, or moves an arc to another rule.
func alter(t *rapid.T, c *certificate.Certificate) {
	number := rapid.OneOf(rapid.Int64Range(-2, 9), rapid.Int64(), rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64, 1 << 16}))
	if o := c.OneMachine; o != nil {
		o.Machine = rapid.IntRange(0, 4).Draw(t, "machine")
		*rapid.SampledFrom([]*int64{&o.Head, &o.Tail}).Draw(t, "field") = number.Draw(t, "value")
		return
	}
	w := c.PathWeights
	lists := rapid.SampledFrom([]*[]certificate.Arc{&w.Route, &w.Machine, &w.Buffer, &w.NoWait})
	from, to := lists.Draw(t, "from"), lists.Draw(t, "to")
	fields := []*int64{&w.Unit, &w.Prices[0]}
	if len(*from) > 0 {
		k := rapid.IntRange(0, len(*from)-1).Draw(t, "arc")
		if rapid.Bool().Draw(t, "move") {
			arc := (*from)[k]
			*from = append((*from)[:k], (*from)[k+1:]...)
			*to = append(*to, arc)
			return
		}
		fields = append(fields, &(*from)[k][0], &(*from)[k][1], &(*from)[k][2])
	}
	*rapid.SampledFrom(fields).Draw(t, "field") = number.Draw(t, "value")
}

func TestNoAlteredOrForeignCertificateProvesAFalseBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.TinyShop(t)
		c := certify(t, inst)
		inst = searchtest.Easier(t, inst)
		c.LowerBound = shoptest.Optimum(t, inst) + 1
		for range 6 {
			if c.Check(inst) == nil {
				t.Fatalf("%+v proves %d", c, c.LowerBound)
			}
			alter(t, c)
		}
	})
}

func TestPathWeightsDoNotHoldForAnyOrder(t *testing.T) {
	inst := exampleShop()
	c, err := certificate.Read([]byte(example), inst)
	inst.Shop = shop.JobShop
	if err != nil || c.Check(inst) == nil {
		t.Error("a job shop was accepted", err)
	}
}

func TestTheCheckerIsSmallAndImportsOnlyShop(t *testing.T) {
	const module = "github.com/shopgap/shopgap/"
	lines := 0
	for dir, allowed := range map[string]string{"../shop": "", ".": module + "shop", "../cmd/shopgap-check": module + "certificate"} {
		p, err := build.ImportDir(dir, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range p.Imports {
			if strings.Contains(path, ".") && path != allowed {
				t.Errorf("%s imports %s", dir, path)
			}
		}
		for _, name := range p.GoFiles {
			source, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				t.Fatal(err)
			}
			if dir != "../shop" {
				lines += bytes.Count(source, []byte("\n"))
			}
		}
	}
	if lines >= 3500 {
		t.Errorf("a referee must read %d lines", lines)
	}
}

// Weights so many times as large prove the same, but no longer fit the checker's 64-bit sums.
func TestHugeWeightsProveTheSame(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{3, 2}, {1, 4}})
	for _, unit := range []int64{1, 1 << 59, math.MaxInt64 / 4, math.MaxInt64} {
		c := certificate.Certificate{LowerBound: 5, PathWeights: &certificate.PathWeights{
			Unit: unit, Prices: []int64{0, 0}, Route: []certificate.Arc{{1, 1, unit}, {1, 2, unit}}, Machine: []certificate.Arc{{2, 2, unit}},
		}}
		for claim, holds := range map[int64]bool{7: true, 8: false} {
			c.LowerBound = claim
			if err := c.Check(inst); (err == nil) != holds {
				t.Errorf("unit %d, claim %d: %v", unit, claim, err)
			}
		}
	}
}
