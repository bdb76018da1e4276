// Package format reads and writes instances and results. docs/formats.md
// describes the files.
package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/generate"
	"github.com/shopgap/shopgap/shop"
)

// maxFileBytes leaves room for shop.MaxOperations in indented JSON.
const maxFileBytes = 256 << 20

// Options settles what a file leaves open.
type Options struct {
	// Instance picks one instance of a file that holds several, by name or by
	// position from 1.
	Instance string
}

// layout is one way to write instances down. It returns the instances that it
// finds in a file, or none if the file is not of its kind.
type layout func(*document) []entry

// layouts lists every layout, the most distinctive first.
func layouts() []layout { return []layout{jsonLayout, taillardLayout, orLibraryLayout, pairsLayout} }

// entry is an instance that is not parsed yet. Its name may be empty.
type entry struct {
	name  string
	parse func() (*shop.Instance, error)
}

// Load returns the valid instance in the file at path. Where no such file
// exists, the names ta001 to ta120 give Taillard's flow shops.
func Load(path string, options Options) (*shop.Instance, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		inst := generate.Taillard(path)
		if inst == nil {
			return nil, fmt.Errorf("%s: no such file, and not a built-in name (ta001 to ta120)", path)
		}
		return pick(path, []entry{{path, func() (*shop.Instance, error) { return inst, nil }}}, options)
	}
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	if info, err := file.Stat(); err == nil && info.Size() > maxFileBytes {
		return nil, tooLarge(path)
	}
	return Read(path, file, options)
}

// Read returns the valid instance that r holds, in any layout. Errors begin with
// name, which also names an instance that has no name of its own.
func Read(name string, r io.Reader, options Options) (*shop.Instance, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > maxFileBytes {
		return nil, tooLarge(name)
	}
	doc := newDocument(name, data)
	if len(bytes.TrimSpace(doc.data)) == 0 {
		return nil, fmt.Errorf("%s: the file is empty", name)
	}
	for _, find := range layouts() {
		if entries := find(doc); len(entries) > 0 {
			return pick(name, entries, options)
		}
	}
	line := 1
	if lines := doc.lines(); len(lines) > 0 {
		line = lines[0].number
	}
	return nil, doc.errorAt(line, errors.New(
		"expected instance JSON, Taillard's or OR-Library's layout, or a line \"jobs machines\" and rows of \"machine time\" pairs"))
}

func tooLarge(name string) error {
	return fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, maxFileBytes>>20)
}

func pick(file string, entries []entry, options Options) (*shop.Instance, error) {
	index, err := findEntry(entries, options.Instance)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	inst, err := entries[index].parse()
	if err != nil {
		return nil, err
	}
	if inst.Name == "" {
		inst.Name = entries[index].name
	}
	if inst.Name == "" {
		inst.Name = strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
		if len(entries) > 1 {
			inst.Name += "-" + strconv.Itoa(index+1)
		}
	}
	if err := inst.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return inst, nil
}

func findEntry(entries []entry, wanted string) (int, error) {
	if wanted == "" && len(entries) == 1 {
		return 0, nil
	}
	choices := fmt.Sprintf("1 to %d", len(entries))
	var names []string
	for k, e := range entries {
		if e.name == "" {
			continue
		}
		if strings.EqualFold(e.name, wanted) {
			return k, nil
		}
		names = append(names, strconv.Quote(e.name))
	}
	if position, err := strconv.Atoi(wanted); err == nil && position >= 1 && position <= len(entries) {
		return position - 1, nil
	}
	if len(names) > 0 {
		choices += ", or " + strings.Join(names, ", ")
	}
	if wanted == "" {
		return 0, fmt.Errorf("the file holds %d instances; choose one with --instance: %s", len(entries), choices)
	}
	return 0, fmt.Errorf("--instance %q is not in the file; it has %s", wanted, choices)
}
