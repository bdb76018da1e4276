package format

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/collection"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

const (
	flexibleShop    = "a flexible job shop, in which an operation has a choice of machines; those are read with a row for each option, or in the layout fjs"
	hybridShop      = "a hybrid (flexible) flow shop, with parallel machines at a stage; --stages gives their numbers"
	transportTimes  = "transport times; shopgap does not solve problems with those"
	distributedShop = "a distributed flow shop, with several factories; --factories gives their number"
	openShop        = "an open shop, in which a job's operations run in any order; --shop open reads it so"
)

// refuse names the problem that a heading belongs to, and the value of --skip that leaves it out, if there is one.
func refuse(heading cell, r role, skip string) error {
	what := map[role]string{parallelRole: hybridShop, factoryRole: distributedShop, transportRole: transportTimes}[r]
	if r.isRead() {
		what = r.plural() + ", but in no form that is read; docs/formats.md lists those"
	}
	if skip != "" {
		what += "; to read the shop without them, give --skip " + flagValue(inList(skip))
	}
	return heading.errorf("found %s, which means %s", table.Excerpt(heading.text), what)
}

// askAboutTitle records a doubt if the title calls a plain shop flexible, hybrid, distributed or open.
func (r *reader) askAboutTitle(d *unreadInstance) {
	for _, row := range d.prose {
		key := table.Key(rowText(row))
		// Only the heading tells Taillard's open shops from his job shops.
		if strings.HasPrefix(key, "number of jobs") && strings.Contains(key, "machine seed") {
			r.ask("--shop", d.sheet.Errorf(row.Line, -1, "this is Taillard's heading for %s; if it is a job shop, give --shop job", openShop))
		}
		if !strings.Contains(key, "shop") && !strings.Contains(key, "车间") {
			continue
		}
		if kind := regexp.MustCompile(`\b(flexible|hybrid|distributed) (permutation )?(job|flow) ?shop|\bopen ?shop|柔性|混合流水`).FindString(key); kind != "" {
			r.ask("--shop", d.sheet.Errorf(row.Line, -1,
				"the file says %q, but shows no choice; give --shop open, --stages or --factories, or if it is a plain shop, --shop flow or --shop job", kind))
		}
	}
}

// askAboutName records a doubt if the name of the file, or of its folder, suggests an open shop or parallel
// machines. Such files often look just like flow shops, so nothing else would show it.
func (r *reader) askAboutName(d *unreadInstance, inst *shop.Instance) {
	if r.Shop != "" || r.HasChoice || inst.HasChoice() {
		return
	}
	r.askAboutTitle(d)
	file := table.Key(filepath.Base(d.sheet.File)) + " " + table.Key(d.name) + " " + table.Key(d.sheet.Name)
	path := table.Key(filepath.Base(filepath.Dir(d.sheet.File))) + " " + file
	problem := ""
	switch {
	case matches(`\bopen ?shops?\b|\bos?sp\b`, path) || matches(`\d os\b`, file) || collection.SetOf(d.sheet.File).OpenShops:
		problem = openShop
	case inst.Shop != shop.FlowShop:
	case matches(`\b(hybrid|flexible) ?flow|flow ?shop hybrid|\bhfsp?\b`, path) || matches(`\bhybrid\b|\d x \d+ c \d`, file):
		problem = hybridShop
	case matches(`\b(parallel|unrelated) ?machine|\bu?pms?p\b`, path):
		problem = "parallel machines, of which a job needs one; those are read with a row for each option"
	}
	if problem != "" {
		r.ask("--shop", fmt.Errorf("%s: the name suggests %s; if it is a plain %s shop, give --shop %[3]s", d.sheet.File, problem, inst.Shop))
	}
}

func matches(pattern, text string) bool { return regexp.MustCompile(pattern).MatchString(text) }

// checkForChoices looks for a choice of machines in a matrix: times that bar a machine, and
// names such as "Stage 1 M2", "Stage 1 (2 machines)" and "M1a".
func (r *reader) checkForChoices(m *matrix) error {
	isNines := func(cell string) bool { return len(cell) > 3 && strings.Trim(cell, "9") == "" }
	if 3*countCells(cellTexts(m.ofJob(m.jobs[0])), isNines) >= len(m.machines) && r.Shop == "" {
		r.ask("--shop", m.errorf("times such as 9999 often bar a machine in %s; if they are times, give --shop flow", flexibleShop))
	}
	firstNumber, several := regexp.MustCompile(`\d+`), regexp.MustCompile(`(?i)\b([2-9]|\d\d+) (parallel |identical )?machines`)
	for i, machine := range m.machines {
		if !hasDigit(machine.text) {
			continue
		}
		before := m.machines[max(0, i-1)].text
		shared := before != machine.text && firstNumber.FindString(before) == firstNumber.FindString(machine.text) &&
			r.role(machine.text) == machineRole && r.role(before) == machineRole
		switch {
		case several.MatchString(machine.text) && r.HasChoice:
		case several.MatchString(machine.text) || shared && strings.HasPrefix(table.Key(machine.text), "stage"):
			return refuse(machine, parallelRole, "")
		case shared && r.Levels == 0:
			r.warnf(machine.sheet, machine.line, machine.column, "%s is read as a machine that follows %s; for passes over the same machines give --levels, and for parallel machines a row for each option",
				table.Excerpt(machine.text), table.Excerpt(before))
			return nil
		}
	}
	return nil
}

// isNeutral reports whether a rule changes nothing: its times are 0, or its counts are 1.
func isNeutral(r role, cells []string) bool {
	neutral := 0
	if r == parallelRole || r == factoryRole {
		neutral = 1
	}
	return allCells(filled(cells), func(cell string) bool {
		number, ok := wholeNumber(cell)
		return ok && number == neutral
	})
}

// explainLeftOver returns an error that says what the rows beyond the counts probably are, or nil if it cannot tell.
func explainLeftOver(c counts, g *grid) error {
	first, rest := g.rows[0].Cells[g.left:], len(g.rows)-1
	numbers, whole := wholeNumbers(first)
	small, sum := whole && slices.Min(numbers) >= 1 && slices.Max(numbers) <= 10, 0
	for _, number := range numbers {
		sum += number
	}
	width := len(g.rows[rest].Cells) - g.left
	without := fmt.Sprintf("; to read the shop without this row, give --skip %d", g.rows[0].Line)
	switch fits := rest == c.jobs && (width == c.machines || width == 2*c.machines) || rest == c.machines && width == c.jobs; {
	case small && fits && len(first) == c.machines && len(first) > 1:
		return g.errorf("found a row more than the counts announce; if it gives the machines at each stage, this is %s%s", hybridShop, without)
	case small && fits && len(first) == 1 && g.right-g.left > 1:
		return g.errorf("found a lone number after the counts, as in a distributed or a hybrid flow shop, which --factories and --stages make%s", without)
	case whole && len(first) == c.jobs && sum == rest && width == c.machines && c.jobs > 1:
		return g.errorf("found the number of each job's operations, and a row of times for each of those, which means %s", flexibleShop)
	case fits && len(first) == c.jobs && width != c.jobs:
		return g.errorf("found a number for each job above the times, such as its due date; with a row of times for each job, --format due-row reads it so%s", without)
	case (fits || rest == 2*c.jobs && width == c.machines) && len(first) != width:
		return g.errorf("found a row more than the counts announce, of another length than those below%s", without)
	case c.jobs > 1 && rest >= c.jobs*c.machines && width == c.jobs && c.machines > 1:
		line := g.rows[min(c.jobs, rest)].Line
		return g.sheet.Errorf(line, -1, "found more rows than the counts announce; if they are setups, expected a matrix of jobs by jobs for each machine; to read the shop without them, give --skip %s",
			lineRange(line, g.lastLine()))
	case c.jobs > 0 && rest >= c.jobs && len(first) == c.machines && len(g.rows[c.jobs].Cells) != len(g.rows[0].Cells):
		return tooManyRows(g, c.jobs)
	}
	return nil
}
