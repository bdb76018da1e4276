// Package runtable reads the tables in which people keep their runs and the published bounds: text,
// workbooks and JSON. It gives each row its meaning, and leaves the names in it to its caller.
// A column of numbers is either read or named in a warning, and headings that leave a doubt are
// refused with the flag that settles it.
//
// A file goes through four stages: open.go finds its tables, headrows.go and heading.go read their headings,
// layout.go, wide.go and published.go choose the columns of values, and cell.go reads the cells.
package runtable

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// The limits of one file, beyond those of package table.
const (
	maxTables  = 1000
	maxColumns = 2000
	maxBuffers = 200
	// maxHeadings is for all tables together, and maxName in bytes.
	maxHeadings = 10_000
	maxName     = 300
)

// Reader reads all the tables of one command, since its flags serve them all.
type Reader struct {
	table.Options
	Map table.Map
	// Where keeps the rows that have a value under a heading, in pairs such as "problem=JSP".
	Where []string
	// Skip has the headings of the columns that are to be passed over in silence.
	Skip []string
	// Values has the headings of the objectives in a wide table, if they are not to be worked out.
	Values []string
	// Objective chooses between columns that are headed with different ones. It may be empty.
	Objective shop.Objective

	// found has the items of Map, Where and Skip whose column some table had.
	found []string
}

// Row is what a run or a published value is about.
type Row struct {
	// Place is the file and the line.
	Place string
	// Buffer is spelled as for --buffer. It is empty if the table gives none.
	Instance, Buffer, Method string
	// Problem has what the table says of the row's problem, and Settings its words in the columns
	// that are not understood. Rows that differ in either may be of different problems.
	Problem, Settings []Label
	// Folder has the folder in the instance's name, if there is one, as a pattern for --where.
	Folder []Label
	// Heading is that of the value, and Kind the objective that it names, if it does.
	Heading string
	Kind    shop.Objective
	// Pointed is set if the point in a value, such as 1.278, may mark thousands.
	Pointed bool
	// Err tells of a cell that cannot be read. It matters only if the row does.
	Err error
}

// Label is a cell with its heading. That of a table's title is "title".
type Label struct{ Heading, Value string }

// Unprefixed returns the row of la01 for that of jobshop_la01, as solvers name their models. The prefix then tells of its problem.
func (r Row) Unprefixed() (Row, bool) {
	prefix, name, _ := strings.Cut(r.Instance, "_")
	if name == "" || !strings.HasSuffix(strings.ToLower(prefix), "shop") {
		return r, false
	}
	r.Instance, r.Problem = name, append(slices.Clip(r.Problem), Label{"instance", prefix + "_*"})
	return r, true
}

// Unused refuses a pair of --map or --where that no table had a column for.
func (r *Reader) Unused() error {
	for _, m := range r.Map {
		if !slices.Contains(r.found, m.String()) && !slices.Contains(r.InstanceMap(), m.String()) {
			return fmt.Errorf("--map %s: no table of --runs or --reference has such a column, or a use for it", m)
		}
	}
	for _, pair := range r.Where {
		if !slices.Contains(r.found, pair) {
			return fmt.Errorf("--where %s: expected HEADING=VALUE, with a heading of --runs or --reference", pair)
		}
	}
	return nil
}

// InstanceSkips returns the items of --skip that head no column of some files, and so are meant for those of the instances.
func (r *Reader) InstanceSkips(files [][]byte) []string {
	quiet := &Reader{Options: table.Options{Encoding: r.Encoding, Decimal: r.Decimal}, Map: r.Map, Skip: r.Skip}
	for _, data := range files {
		if len(r.Skip) > 0 {
			_, _ = quiet.open("", data) // reading the file reports its errors
		}
	}
	return slices.DeleteFunc(slices.Clone(r.Skip), func(heading string) bool { return slices.Contains(quiet.found, heading) })
}

// InstanceMap returns the pairs of --map that are meant for the files of instances.
func (r *Reader) InstanceMap() []string {
	var pairs []string
	meant := false
	for _, m := range r.Map {
		own := slices.Contains([]string{"job", "step", "level", "machine", "route"}, m.Key)
		if own || m.Key == "time" {
			pairs = append(pairs, m.String())
		}
		meant = meant || own
	}
	if !meant {
		return nil
	}
	return pairs
}

func (r *Reader) use(pair string) {
	if !slices.Contains(r.found, pair) {
		r.found = append(r.found, pair)
	}
}

func (r *Reader) warnf(format string, args ...any) {
	if r.Warn != nil {
		r.Warn(fmt.Sprintf(format, args...))
	}
}

// quoted lists a few of a user's texts.
func quoted(texts []string) string {
	const most = 12
	var items []string
	for _, text := range texts[:min(most, len(texts))] {
		items = append(items, table.Excerpt(text))
	}
	if len(texts) > most {
		items = append(items, fmt.Sprintf("%d more", len(texts)-most))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// Argument writes the value of a flag as a shell takes it.
func Argument(text string) string {
	const most = 160
	return shellquote.Join(strings.ToValidUTF8(text[:min(most, len(text))], ""))
}
