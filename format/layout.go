package format

import (
	"cmp"
	_ "embed"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// Layout is one way to write an instance.
type Layout struct {
	// Name is the layout's value for Options.Format.
	Name string
	// About describes it in a line, and Example is a small file.
	About, Example string
}

// layoutReader reads the instance d, whose first grid is g. If the grids do not look like its layout, it
// returns nil, nil before it marks any cell as used, and the next layout is tried. If r.hasFormat(), the user
// has named the layout, and the reader should take whatever it can make sense of.
//
// A new layout is such a function in a file layout_*.go, a line in layouts, an example in layouts.txt
// and samples in testdata. readPairedColumns is a short one to copy. It can rely on these:
//
//   - r.newRouteBuilder builds the instance from cells that hold machines and durations.
//   - r.use marks any other number as read, and r.leaveOut as left out. An unmarked number is an error.
//   - r.noteHeadingUnits checks the units in headings such as "Saw (min)".
//   - r.warnf reports a guess, and r.ask an ambiguity that the user must settle with a flag.
type layoutReader func(r *reader, d *unreadInstance, g *grid) (*shop.Instance, error)

type layout struct {
	name string
	read layoutReader
	// severalGrids is set if an instance in this layout may have more than one grid.
	severalGrids bool
}

// layouts lists the layouts in the order in which they are tried, the most distinctive first.
// layouts.txt describes each, with an example.
func layouts() []layout {
	return []layout{
		{"arcs", (*reader).readArcs, true},
		{"levels", (*reader).readLevels, true},
		{"stage-row", (*reader).readStageRow, false},
		{"factory-line", (*reader).readFactoryLine, false},
		{"due-row", (*reader).readDueRow, false},
		{"setup-matrices", (*reader).readSetupMatrices, false},
		{"lists", (*reader).readListCells, false},
		{"operations", (*reader).readOperationRows, false},
		{"steps", (*reader).readSteps, false},
		{"column-pairs", (*reader).readPairedColumns, false},
		{"cells", (*reader).readOperationCells, false},
		{"two-matrices", (*reader).readTwoMatrices, true},
		{"alternating", (*reader).readAlternating, false},
		{"time-machine", (*reader).readTimesFirst, false},
		{"fjs", (*reader).readFlexible, false},
		{"dated-pairs", (*reader).readDatedPairs, false},
		{"orlib", (*reader).readPairs, false},
		{"triples", (*reader).readTriples, false},
		{"matrix", (*reader).readMatrix, false},
		// "matrix" takes any single grid, so the layouts below are read only if --format names them.
		{"times", (*reader).readTimes, false},
		{"taillard", (*reader).readTaillard, true},
	}
}

//go:embed layouts.txt
var layoutsText string

// Layouts lists the values of Options.Format. The last three (dzn, json and shopgap) are kinds of file.
// The others may stand in any kind of file: text, a workbook, JSON, a program's lists or a NumPy array.
func Layouts() (all []Layout) {
	for _, text := range strings.Split(layoutsText, "\n-- ")[1:] {
		lines := strings.SplitN(strings.TrimSpace(text), "\n", 3)
		all = append(all, Layout{strings.TrimSuffix(lines[0], " --"), lines[1], lines[2]})
	}
	return all
}

// hasFormat reports whether --format has named a layout, and not only a kind of file.
func (r *reader) hasFormat() bool { return r.Format != "" && r.Format != "json" && r.Format != "dzn" }

// readLayout returns the instance, or the error, from the first layout that recognises the grids.
func (r *reader) readLayout(d *unreadInstance) (*shop.Instance, error) {
	if !r.hasFormat() && r.Format != "" && !d.grids[0].plain {
		return nil, d.grids[0].errorf("found rows of cells, expected lists in brackets, since --format is %s", r.Format)
	}
	for _, l := range layouts() {
		if r.hasFormat() && l.name != r.Format || len(d.grids) > 1 && !l.severalGrids {
			continue
		}
		if inst, err := l.read(r, d, d.grids[0]); inst != nil || err != nil {
			return inst, err
		}
	}
	if len(d.grids) > 1 {
		return nil, r.strayGrid(d)
	}
	return nil, d.grids[0].errorf("these rows are not in the layout %s; shopgap formats shows an example of each", r.Format)
}

// strayGrid explains a grid that no layout has a place for.
func (r *reader) strayGrid(d *unreadInstance) error {
	kept := 1
	if r.routesAmong(d.grids[:2]) >= 0 {
		kept = min(2, len(d.grids)-1)
	}
	g := d.grids[kept]
	row, skip := g.rows[0], []string{lineRange(g.firstLine(), d.grids[len(d.grids)-1].lastLine())}
	if len(g.titles) > 0 {
		row = g.titles[0]
	} else if g.hasHeader() {
		row = g.header
	}
	if g.plain || g.sheet != d.sheet {
		skip = nil
		for _, stray := range d.grids[kept:min(len(d.grids), kept+maxWarnings)] {
			skip = append(skip, inList(cmp.Or(stray.sheet.Name, stray.heading())))
		}
	}
	advice := "; if it is no part of the shop, give --skip " + flagValue(strings.Join(skip, ","))
	if slices.Contains(skip, "") {
		advice = ""
	}
	return g.sheet.Errorf(row.Line, -1, "found %s, expected a row with durations, or a matrix of machines under the heading \"Machines\"%s", table.Excerpt(rowText(row)), advice)
}
