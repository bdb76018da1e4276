//go:build unix

package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
)

// hurriedShopgap gives searches little time, for pages that show no output.
const hurriedShopgap = `set -e
shopgap() {
	case $1 in
	solve | bound | buffers | check) command shopgap "$@" --time-limit 200ms ;;
	bench) command shopgap "$@" --time-limit 5ms --bound-time 5ms ;;
	verify) command shopgap "$@" --count 6 ;;
	*) command shopgap "$@" ;;
	esac
}
`

// patientShopgap lets every search end with its proof, even on a loaded machine. The test's own
// program stands in for the one that "go install" would build.
const patientShopgap = `set -e
shopgap() {
	case $1 in
	solve | bound | buffers | check) command shopgap "$@" --time-limit 10m ;;
	bench) command shopgap "$@" --grace 1m ;;
	verify) command shopgap "$@" --grace 1m --no-shrink ;;
	*) command shopgap "$@" ;;
	esac
}
go() { [ "$*" = "install ./cmd/shopgap" ]; }
`

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "..", path))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// copyExamples returns a copy of the folder examples. It takes only the files that the folder's
// README lists, and so none that somebody's commands have left there.
func copyExamples(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "examples")
	for _, match := range regexp.MustCompile("`([\\w/-]+\\.\\w+)`").FindAllStringSubmatch(readPage(t, "examples/README.md"), -1) {
		path := filepath.Join(dir, match[1])
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(readPage(t, "examples/"+match[1])), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// runShell leaves out a checkout's own scripts, which CI runs itself.
func runShell(t *testing.T, dir, prelude, script string) string {
	t.Helper()
	if strings.Contains(script, "--method milp") {
		searchtest.NeedSolver(t, "highs")
	}
	for _, program := range []string{"python3", "scip"} {
		if strings.Contains(script, program+" ") {
			_, missing := exec.LookPath(program)
			searchtest.Need(t, missing)
		}
	}
	shell := exec.Command("sh", "-c", prelude+regexp.MustCompile(`(?m)^scripts/.*$`).ReplaceAllString(script, ""))
	shell.Dir = dir
	output, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v:\n%s", script, err, output)
	}
	return string(output)
}

// steadyLines returns output without what changes from run to run: the times, who won a race,
// and which of the optimal sequences came first.
func steadyLines(output string) (lines []string) {
	varying := regexp.MustCompile(`(?m)  (found|proved) by .*$|^(time|sequence)  .*$|^\| -.*$`)
	var headings []string
	for line := range strings.Lines(varying.ReplaceAllString(output, "")) {
		cells := strings.Split(line, "|")
		if strings.Contains(line, " time s |") {
			headings = slices.Clone(cells)
		}
		for k := range min(len(cells), len(headings)) {
			if strings.Contains(headings[k], " time s ") {
				cells[k] = ""
			}
		}
		if words := strings.Fields(strings.Join(cells, " | ")); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return lines
}

// TestCommandsOfTheManual runs each page's shell blocks in order, in a copy of examples. On the
// pages for a first reading, a block of text after one must be part of what it prints.
func TestCommandsOfTheManual(t *testing.T) {
	ownTest := []string{"docs/checking.md", "docs/errata.md", "docs/experiments.md", "docs/papers.md"}
	firstReading := []string{"README.md", "docs/tutorial.md", "docs/certificates.md", "docs/buffers.md"}
	paths, _ := filepath.Glob("../../docs/*.md")
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?")
	for _, path := range append(paths, "../../README.md") {
		page := strings.TrimPrefix(path, "../../")
		if slices.Contains(ownTest, page) {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := copyExamples(t)
			if page == "README.md" {
				dir = filepath.Dir(dir)
			}
			for _, block := range blocks.FindAllStringSubmatch(readPage(t, page), -1) {
				if !slices.Contains(firstReading, page) {
					runShell(t, dir, hurriedShopgap, block[1])
					continue
				}
				output := runShell(t, dir, patientShopgap, block[1])
				for _, line := range steadyLines(block[2]) {
					if !slices.Contains(steadyLines(output), line) {
						t.Errorf("the page shows %q, but\n%sprints:\n%s", line, block[1], output)
					}
				}
			}
		})
	}
}

// TestErrata runs each command of the page. Its comment has the objective, the word optimal, or both.
func TestErrata(t *testing.T) {
	t.Parallel()
	dir := copyExamples(t)
	public := map[string]string{"flowshop1.txt": "orlib", "la20": "jsplib"}
	commands := regexp.MustCompile(`(?m)^(shopgap (?:check|solve|generate|export) (\S+).*?)(?: +# (\d*)(?:, )?(optimal)?)?$`).FindAllStringSubmatch(readPage(t, "docs/errata.md"), -1)
	if len(commands) == 0 {
		t.Fatal("the page has no commands")
	}
	for _, match := range commands {
		command, file, objective, optimal := match[1], match[2], match[3], match[4] != ""
		t.Run(file, func(t *testing.T) {
			if collection, found := public[file]; found {
				command = strings.Replace(command, file, "'"+shoptest.Shared(t, "data/instances/"+collection+"/"+file)+"'", 1)
			}
			output := runShell(t, dir, patientShopgap, command)
			isOptimal := regexp.MustCompile(`(?m)^status .*optimal$`).MatchString(output)
			if isOptimal != optimal || objective != "" && !slices.Contains(steadyLines(output), "makespan "+objective) {
				t.Errorf("%s prints:\n%s", match[0], output)
			}
		})
	}
}

func TestFilesShownInTheManualAreThoseOfExamples(t *testing.T) {
	for page, file := range map[string]string{"docs/checking.md": "neh.py", "docs/tutorial.md": "plan.csv"} {
		shown := regexp.MustCompile("(?s)```(?:python|csv)\n(.*?)(?:\\.\\.\\.\n)?```").FindStringSubmatch(readPage(t, page))
		if shown == nil || !strings.HasPrefix(readPage(t, "examples/"+file), shown[1]) {
			t.Errorf("%s does not show examples/%s", page, file)
		}
	}
}

func TestLinksOfTheManual(t *testing.T) {
	paths, _ := filepath.Glob("../../docs/*.md")
	for _, path := range append(paths, "../../README.md", "../../examples/README.md") {
		page := strings.TrimPrefix(path, "../../")
		for _, link := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(readPage(t, page), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(filepath.Join("..", "..", target)); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if link[2] != "" && !slices.Contains(anchors(readPage(t, target)), link[2]) {
				t.Errorf("%s: %s has no heading for #%s", page, target, link[2])
			}
		}
	}
}

// anchors returns the names that GitHub gives to a page's headings.
func anchors(page string) (names []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		kept := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		names = append(names, strings.ReplaceAll(kept, " ", "-"))
	}
	return names
}
