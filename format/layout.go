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

// layoutReader reads an instance whose first grid is g. It returns nil and no error if the
// instance does not look like its layout. Once --format has named it, it needs no such evidence.
type layoutReader func(r *reader, d *unreadInstance, g *grid) (*shop.Instance, error)

type layout struct {
	name string
	read layoutReader
	// several is set if the layout may have more than one grid.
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
		// A matrix may be any grid, so those below are read only by name.
		{"times", (*reader).readTimes, false},
		{"taillard", (*reader).readTaillard, true},
	}
}

//go:embed layouts.txt
var layoutsText string

// Layouts lists the layouts of instances. The last three are kinds of file, and the others
// may stand in any kind: text, a workbook, JSON, a program's lists or a NumPy array.
func Layouts() (all []Layout) {
	for _, text := range strings.Split(layoutsText, "\n-- ")[1:] {
		lines := strings.SplitN(strings.TrimSpace(text), "\n", 3)
		all = append(all, Layout{strings.TrimSuffix(lines[0], " --"), lines[1], lines[2]})
	}
	return all
}

// hasFormat reports whether --format has named the layout.
func (r *reader) hasFormat() bool { return r.Format != "" && r.Format != "json" && r.Format != "dzn" }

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
