// Package format reads and writes instances and results, and reads other programs' answers.
// docs/formats.md describes the files. The functions that write expect a valid instance.
//
// # How an instance is read
//
// Instance JSON is read by instance_json.go alone. Any other file goes through five steps:
//
//  1. source.go tells the kind of file. Text and workbooks become rows of cells. JSON, NumPy
//     arrays and lists in a program's syntax become nested values.
//  2. scan.go sorts the rows, and value.go the values, into titles, the counts (the numbers of jobs
//     and machines) and grids (blocks of data, each perhaps with a header). parts.go says which
//     grids belong to one instance, and sets aside those that hold no durations.
//  3. layout.go offers the grids to each layout in turn. The first layout that recognises them reads them.
//  4. ledger.go accepts the reading only if every number was used, or is named as left out.
//  5. rules.go adds the dates, weights and setups, and stages.go the parallel machines and factories.
//
// reader.go runs the last three. To add a layout, start at layoutReader in layout.go.
//
// The files answer*.go read schedules and job orders, and result*.go shopgap's own results.
package format

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// Options settles what a file leaves open. The zero value infers what it can from the file,
// and drops the warnings. Messages name each field by its flag, such as --rows.
type Options struct {
	// Instance picks one instance of a file that holds several, by name or by
	// position from 1.
	Instance string
	// Format is the name of one of the Layouts. If it is set, no other layout is tried.
	Format string
	// Map says which column of a table holds what, in pairs such as "job=Order".
	Map []string
	// MapIsShared says that Map may be meant for another file, such as an answer. An instance
	// that lacks the columns of Map then ignores Map, where it would otherwise be an error.
	MapIsShared bool
	// Skip names what to leave out: a column, a row, a table, a sheet or a field, or lines such as "5-8".
	Skip []string
	// Zeros says what a duration of 0 means: "keep" makes it an operation that takes no time,
	// and with "skip" the job does not visit the machine.
	Zeros string
	// Rows says what a row of a matrix is: "jobs" or "machines".
	Rows string
	// Columns says how a job shop's two matrices go together. With "steps", both are in route
	// order. With "machines", the times are by machine. With "positions", both are by machine,
	// and the second gives each machine's place in the route.
	Columns string
	// Decimal is the decimal mark: "point" or "comma".
	Decimal string
	// Encoding names the encoding of a text file without a byte-order mark, such as "gbk".
	Encoding string
	// Shop and Levels say what the caller takes the instance for. They help to read the file,
	// but the instance may come back with other values.
	Shop   shop.Kind
	Levels int
	// HasChoice says that the caller will add parallel machines or factories. Without it or Shop, a
	// plain shop whose title or file name calls it hybrid, flexible, distributed or open is refused.
	HasChoice bool
	// Plain says that the caller will add no rule, such as buffers or no-wait. An open shop with as many
	// jobs as machines then needs no Rows, since transposing its times does not change its makespan.
	Plain bool
	// Objective is the objective that the caller will use. Due dates or weights that cannot be read
	// are an error if it counts them, and are otherwise left out with a warning.
	Objective shop.Objective
	// As says which kind of answer a file is, such as "starts". It is for ReadAnswer alone.
	As string
	// Warn, if set, is called for each guess, and for each part of the file that is left out.
	Warn func(string)
}

func (o Options) validate() error {
	for _, choice := range [][]string{
		{"--rows", o.Rows, "jobs", "machines"},
		{"--columns", o.Columns, "steps", "machines", "positions"},
		{"--decimal", o.Decimal, "point", "comma"},
		{"--zeros", o.Zeros, "keep", "skip"},
	} {
		if flag, value, allowed := choice[0], choice[1], choice[2:]; value != "" && !slices.Contains(allowed, value) {
			return fmt.Errorf("%s is %q, expected %s", flag, value, strings.Join(allowed, " or "))
		}
	}
	if o.Format != "" && !slices.ContainsFunc(Layouts(), func(l Layout) bool { return l.Name == o.Format }) {
		return fmt.Errorf("--format is %q, expected one of the names that shopgap formats lists", o.Format)
	}
	if o.Levels < 0 || o.Levels > shop.MaxOperations {
		return fmt.Errorf("--levels is %d, expected at least 1 and at most %d", o.Levels, shop.MaxOperations)
	}
	_, err := table.ParseMap(o.Map)
	return err
}

// withWarn gives the options a Warn that is safe to call.
func (o Options) withWarn() Options {
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	return o
}

func (o Options) decimalMark() byte { return map[string]byte{"point": '.', "comma": ','}[o.Decimal] }

// Load returns the valid instance in the file at path. A file that holds several instances is an
// error, unless options picks one. Where no such file exists, path may name one of Taillard's instances,
// such as ta001, ta01 or ta4x4_1os, or an instance in the folders that the environment variable SHOPGAP_DATA lists.
func Load(path string, options Options) (*shop.Instance, error) {
	s, err := open(path, options)
	if err != nil {
		return nil, err
	}
	return pick(s.file, s.entries, options)
}

// LoadAll is like Load, but returns every instance of the file, unless options picks one. An instance
// without a name is called after the file, with -1, -2, ... if the file holds several.
func LoadAll(path string, options Options) ([]*shop.Instance, error) {
	s, err := open(path, options)
	if err != nil {
		return nil, err
	}
	return pickAll(s.file, s.entries, options)
}

// Read is like Load, but reads the file from r. Errors about the content begin with name, which
// also names an instance that has no name of its own.
func Read(name string, r io.Reader, options Options) (*shop.Instance, error) {
	entries, err := readEntries(name, r, options)
	if err != nil {
		return nil, err
	}
	return pick(name, entries, options)
}

// ReadAll is like LoadAll, but reads the file from r. It uses name as Read does.
func ReadAll(name string, r io.Reader, options Options) ([]*shop.Instance, error) {
	entries, err := readEntries(name, r, options)
	if err != nil {
		return nil, err
	}
	return pickAll(name, entries, options)
}

// source holds the instances of a file or of a benchmark's name. Messages begin with file.
type source struct {
	file    string
	entries []entry
}

func open(path string, options Options) (source, error) {
	s, err := openFile(path, options)
	if errors.Is(err, fs.ErrNotExist) {
		return openName(path, options)
	}
	return s, err
}

func openFile(path string, options Options) (source, error) {
	data, err := table.ReadFile(path)
	if err != nil {
		return source{}, err
	}
	entries, err := findEntries(path, data, options)
	return source{path, entries}, err
}

func readEntries(name string, r io.Reader, options Options) ([]entry, error) {
	data, err := table.ReadAll(name, r)
	if err != nil {
		return nil, err
	}
	return findEntries(name, data, options)
}
