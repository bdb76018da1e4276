package format_test

import (
	"fmt"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/generate"
	"github.com/shopgap/shopgap/internal/shoptest"
	"github.com/shopgap/shopgap/shop"
)

func loadPublic(t *testing.T, path, pick string) *shop.Instance {
	t.Helper()
	inst, err := format.Load(shoptest.Shared(t, "data/instances/"+path), format.Options{Instance: pick})
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

func TestBuiltInNamesEqualTaillardsFiles(t *testing.T) {
	for k := range 120 {
		name := fmt.Sprintf("ta%03d", k+1)
		inst := shoptest.Load(t, name)
		original := fmt.Sprintf("taillard-original/tai%d_%d.txt", len(inst.Jobs), len(inst.Machines))
		if loadPublic(t, "taillard/"+name+".txt", "").Hash() != inst.Hash() || loadPublic(t, original, strconv.Itoa(k%10+1)).Hash() != inst.Hash() {
			t.Errorf("%s differs from the published instance", name)
		}
	}
}

func TestJobShopsAgreeAcrossLayouts(t *testing.T) {
	times, routing := generate.Stream(840612802), generate.Stream(398197754)
	for name, other := range map[string]*shop.Instance{
		"ta01": generate.JobShop(&times, &routing, 15, 15, generate.Standard()),
		"ta02": loadPublic(t, "taillard-jobshop/tai15_15.txt", "2"),
		"la01": loadPublic(t, "orlib/jobshop1.txt", "la01"),
	} {
		if loadPublic(t, "jsplib/"+name, "").Hash() != other.Hash() {
			t.Errorf("%s differs", name)
		}
	}
}

func TestEveryPublicInstanceOpens(t *testing.T) {
	for file, c := range map[string]struct {
		count int
		kind  shop.Kind
	}{"flowshop1.txt": {31, shop.FlowShop}, "jobshop1.txt": {82, shop.JobShop}} {
		for k := range c.count {
			if inst := loadPublic(t, "orlib/"+file, strconv.Itoa(k+1)); inst.Shop != c.kind {
				t.Errorf("%s is a %s shop", inst.Name, inst.Shop)
			}
		}
	}
	for pattern, kind := range map[string]shop.Kind{
		"data/instances/vrf-*/*": shop.FlowShop, "data/instances/jsplib/*[0-9]": shop.JobShop,
		"suite/jobshop-*.json": shop.JobShop, "suite/[fnr]*.json": shop.FlowShop,
	} {
		paths, err := filepath.Glob(shoptest.Shared(t, pattern))
		if err != nil || len(paths) == 0 {
			t.Fatalf("nothing matches %s: %v", pattern, err)
		}
		for _, path := range paths {
			if inst := shoptest.Load(t, path); inst.Shop != kind {
				t.Errorf("%s is a %s shop", path, inst.Shop)
			}
		}
	}
}
