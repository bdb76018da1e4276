package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

// silent fails the test on a warning, which no published file deserves.
func silent(t *testing.T, pick string) format.Options {
	return format.Options{Instance: pick, Zeros: "keep", Warn: func(warning string) { t.Error(warning) }}
}

func loadPublic(t *testing.T, path, pick string) *shop.Instance {
	t.Helper()
	inst, err := format.Load(shoptest.Shared(t, "data/instances/"+path), silent(t, pick))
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

func TestBuiltInJobShopsEqualThePublishedFiles(t *testing.T) {
	for k := range 80 {
		name := fmt.Sprintf("ta%02d", k+1)
		if diff := cmp.Diff(loadPublic(t, "jsplib/"+name, "").Jobs, shoptest.Load(t, name).Jobs); diff != "" {
			t.Errorf("%s differs from the published instance:\n%s", name, diff)
		}
	}
}

func TestPublicOpenShopsNeedNoRows(t *testing.T) {
	paths, _ := filepath.Glob(shoptest.Shared(t, "data/instances/openshop/*"))
	builtin := 0
	for _, path := range paths {
		options := silent(t, "")
		options.Shop, options.Plain = shop.OpenShop, true
		inst, err := format.Load(path, options)
		if err != nil {
			t.Fatal(err)
		}
		inst.Shop = shop.OpenShop
		if strings.HasPrefix(inst.Name, "ta") {
			builtin++
			if inst.Hash() != shoptest.Load(t, inst.Name).Hash() {
				t.Errorf("%s differs from the published instance", inst.Name)
			}
		}
	}
	if builtin == 0 {
		t.Error("found none of Taillard's open shops")
	}
}

func TestPublicInstancesByName(t *testing.T) {
	for _, c := range []struct{ folder, name, file, pick string }{
		{"", "la01", "jsplib/la01", ""},
		{"", "FT10", "jsplib/ft10", ""},
		{"", "la01_rdata", "flexible-jobshop/la01_rdata.fjs", ""},
		{"", "rec07", "orlib/flowshop1.txt", "reC07"},
		{"", "vfr10_5_1", "vrf-small/VFR10_5_1_Gap.txt", ""},
		{"orlib", "swv01", "jsplib/swv01", ""},
		{"orlib/jobshop1.txt", "yn4", "jsplib/yn4", ""},
	} {
		t.Setenv("SHOPGAP_DATA", shoptest.Shared(t, "data/instances/"+c.folder))
		inst, err := format.Load(c.name, silent(t, ""))
		if err != nil || inst.Hash() != loadPublic(t, c.file, c.pick).Hash() {
			t.Errorf("%s in %q is not %s: %v", c.name, c.folder, c.file, err)
		}
	}
}

func TestJobShopsAgreeAcrossLayouts(t *testing.T) {
	for name, other := range map[string]*shop.Instance{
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
		all, err := format.LoadAll(shoptest.Shared(t, "data/instances/orlib/"+file), silent(t, ""))
		if err != nil || len(all) != c.count {
			t.Fatalf("%s has %d instances: %v", file, len(all), err)
		}
		for _, inst := range all {
			if inst.Shop != c.kind {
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
			inst, err := format.Load(path, silent(t, ""))
			if err != nil || inst.Shop != kind {
				t.Fatalf("%s is no %s shop: %v", path, kind, err)
			}
			if !strings.HasSuffix(path, ".json") {
				comparePairs(t, path, inst)
			}
		}
	}
}

// comparePairs wants an instance to be written with the very numbers of its file.
func comparePairs(t *testing.T, path string, inst *shop.Instance) {
	data, err := os.ReadFile(path)
	var written strings.Builder
	if err != nil || format.WriteORLibrary(&written, inst) != nil {
		t.Fatal(path, err)
	}
	var numbers []string
	for line := range strings.Lines(string(data)) {
		if !strings.HasPrefix(line, "#") {
			numbers = append(numbers, strings.Fields(line)...)
		}
	}
	if !slices.Equal(numbers, strings.Fields(written.String())) {
		t.Errorf("%s is misread", path)
	}
}
