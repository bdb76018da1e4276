//go:build unix

package cli_test

import (
	"cmp"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/formulation"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/solver"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

// codeWords returns what stands between backticks, in order of the alphabet.
func codeWords(text string) (words []string) {
	for _, match := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(text, -1) {
		words = append(words, match[1])
	}
	slices.Sort(words)
	return words
}

// drawProblem returns a small instance of a problem in three-field notation.
func drawProblem(t *testing.T, notation, flags string) *shop.Instance {
	size := cmp.Or(map[string]string{"F2": "--machines 2", "Jm": "--machines 4 --shop job", "FJ": "--machines 4 --shop job", "Om": "--machines 4 --shop open"}[notation[:2]], "--machines 4")
	command := exec.Command("shopgap", strings.Fields("generate --jobs 6 --seed 4711 "+size+" "+flags)...)
	text, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v", command, err)
	}
	inst, err := format.Read(notation, strings.NewReader(string(text)), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

func TestTheManualsTableOfProblems(t *testing.T) {
	page := readPage(t, "docs/problems.md")
	common := func(pattern string) string { return regexp.MustCompile(pattern + "(.*)").FindStringSubmatch(page)[1] }
	heuristicsOf := map[shop.Kind]string{
		shop.FlowShop: common("permutation flow shop has the heuristics"),
		shop.JobShop:  common("`--any-order`, has the heuristics"),
	}
	rows := regexp.MustCompile(`(?m)^\| ([A-Z]{1,2}[2m] .*) \|$`).FindAllStringSubmatch(page, -1)
	if len(rows) == 0 {
		t.Fatal("the page has no table of problems")
	}
	for _, row := range rows {
		cells := strings.Split(row[1], " | ")
		inst := drawProblem(t, cells[0], strings.Join(codeWords(cells[1]), " "))
		var heuristics, provers, lower []string
		for _, method := range solver.Covering(inst, solver.Heuristics()) {
			heuristics = append(heuristics, method.Name)
		}
		for _, method := range solver.Covering(inst, solver.Exact()) {
			if method.BoundOnly {
				lower = append(lower, method.Name)
			} else {
				provers = append(provers, method.Name)
			}
		}
		for _, bound := range bounds.All(t.Context(), inst) {
			lower = append(lower, bound.Name)
		}
		usualHeuristics, usualBounds := heuristicsOf[inst.Shop], common("other problem has the bounds")
		if inst.HasChoice() {
			usualHeuristics, usualBounds, _ = strings.Cut(common("choice has only the heuristics"), "the bounds")
		}
		for shown, names := range map[string][]string{
			usualHeuristics + cells[2]: heuristics,
			cells[3]:                   provers[:1],
			usualBounds + cells[4]:     lower,
		} {
			slices.Sort(names)
			if !slices.Equal(codeWords(shown), names) {
				t.Errorf("%s: the page has %v, and the program %v", cells[0], codeWords(shown), names)
			}
		}
	}
}

func TestTheHelpNamesEveryModel(t *testing.T) {
	help, err := exec.Command("shopgap", "export", "--help").Output()
	if err != nil {
		t.Fatal(err)
	}
	usage := regexp.MustCompile(`--model name .*`).Find(help)
	for _, flags := range []string{"", "--no-wait", "--shop job", "--shop open"} {
		for _, name := range formulation.Names(drawProblem(t, "Fm", flags)) {
			if !strings.Contains(string(usage), " "+name) {
				t.Errorf("%q lacks the model %s", usage, name)
			}
		}
	}
}

// A method's row begins with its name. A heuristic's ends with its parameters.
func TestTheManualHasEveryMethodAndBound(t *testing.T) {
	pages := readPage(t, "docs/methods.md") + readPage(t, "docs/no-wait.md")
	lastCell := func(name string) string {
		row := regexp.MustCompile("(?m)^\\| [^|]*`" + name + "`.*\\|([^|]*)\\|$").FindStringSubmatch(pages)
		if row == nil {
			t.Errorf("no row describes %s", name)
			return ""
		}
		return row[1]
	}
	for _, method := range solver.Heuristics() {
		shown := codeWords(lastCell(method.Name))
		listed := func(p search.Param) bool { return slices.Contains(shown, p.Name) }
		if len(shown) != len(method.Params) || len(slices.DeleteFunc(slices.Clone(method.Params), listed)) > 0 {
			t.Errorf("the manual gives %s the parameters %v", method.Name, shown)
		}
	}
	for _, method := range solver.Exact() {
		lastCell(method.Name)
	}
	for _, formula := range bounds.Formulas() {
		lastCell(formula.Name)
	}
}
