package dev_test

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers is the architecture of docs/architecture.md: each part with those that it may import.
// A part is a public package or a folder of internal. It may name only parts above it, so imports
// run one way.
var layers = []struct{ part, imports string }{
	{"shop", ""},
	{"certificate", "shop"},
	{"data", "shop"},
	{"format", "shop data"},
	{"render", "shop"},
	{"search", "shop certificate data"},
	{"jobshop", "shop search"},
	{"flowshop", "shop certificate search jobshop"},
	{"nowait", "shop search flowshop"},
	{"milp", "shop search flowshop jobshop"},
	{"solver", "shop certificate search flowshop nowait jobshop milp"},
	{"hybrid", "shop certificate data search flowshop solver"},
	{"heuristic", "shop search solver hybrid"},
	{"exact", "shop search flowshop solver hybrid"},
	{"formulation", "shop search milp hybrid"},
	{"bestknown", "shop data"},
	{"study", "shop certificate data bestknown format render search solver hybrid"},
	{"verify", "shop data search hybrid study"},
	{"cli", "shop certificate data format render search milp solver hybrid formulation study verify"},
	{"cmd", "certificate cli"},
	{"dev", "shop certificate data bestknown format search flowshop milp hybrid"},
}

const module = "github.com/shopgap/shopgap/"

func partOf(path string) string {
	part, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(path, module), "internal/"), "/")
	return part
}

func TestImportsFollowTheArchitecture(t *testing.T) {
	// The cache of test results sees the folders that a test opens, and not those that go list does.
	// An error needs no report here, since git may be changing its own folder.
	_ = filepath.WalkDir("../..", func(string, fs.DirEntry, error) error { return nil })
	allowed := map[string][]string{}
	for _, layer := range layers {
		for part := range strings.FieldsSeq(layer.imports) {
			if allowed[part] == nil {
				t.Errorf("%s may import %s, which is not listed before it", layer.part, part)
			}
		}
		allowed[layer.part] = append(strings.Fields(layer.imports), layer.part)
	}
	for _, system := range []string{"linux", "windows"} {
		list := exec.Command("go", "list", "-e", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...")
		list.Env = append(os.Environ(), "GOOS="+system)
		output, err := list.Output()
		if err != nil || !bytes.Contains(output, []byte(module+"shop ")) {
			t.Fatalf("go list: %v\n%s", err, output)
		}
		for line := range strings.Lines(string(output)) {
			paths := strings.Fields(line)
			for _, path := range paths {
				if strings.HasPrefix(path, module) && !slices.Contains(allowed[partOf(paths[0])], partOf(path)) {
					t.Errorf("%s imports %s, which the table of layers does not allow", paths[0], path)
				}
			}
		}
	}
}

// TestNoSearchSeesPublishedValues does not go by the table of layers, so a change to that cannot let them in.
// It follows indirect imports too.
func TestNoSearchSeesPublishedValues(t *testing.T) {
	_ = filepath.WalkDir("../..", func(string, fs.DirEntry, error) error { return nil }) // for the cache, as above
	output, err := exec.Command("go", "list", "-e", "-f", `{{.ImportPath}} {{join .Deps " "}}`, module+"...").Output()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, output)
	}
	var readers []string
	for line := range strings.Lines(string(output)) {
		if paths := strings.Fields(line); slices.Contains(paths[1:], module+"internal/bestknown") {
			readers = append(readers, strings.TrimPrefix(paths[0], module))
		}
	}
	if !slices.Contains(readers, "internal/study/report") {
		t.Fatalf("the reports are not among the readers %v, so this test looks for the wrong package", readers)
	}
	allowed := []string{"internal/study/report", "internal/study/supplement", "internal/cli", "cmd/shopgap", "internal/dev/bench"}
	for _, reader := range readers {
		if !slices.Contains(allowed, reader) {
			t.Errorf("%s can reach the best known values, which are only for reports", reader)
		}
	}
}
