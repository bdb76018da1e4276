package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/collection"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// finder looks for the instances that a table names, and that no experiment folder holds.
type finder struct {
	options format.Options
	// known has the instances of the files that were read, by the keys of their names and files.
	known map[string][]*shop.Instance
	// unread has the files of the folders that were given.
	unread []string
	// listed has the files of the folders near the table.
	listed map[string][]string
}

// newFinder reads the instance files among the paths, and lists the folders among them.
func newFinder(paths []string, options format.Options) (*finder, error) {
	f := &finder{options: options, known: map[string][]*shop.Instance{}, listed: map[string][]string{}}
	for _, path := range paths {
		if isFolder(path) {
			f.unread = append(f.unread, filesIn(path)...)
		} else if err := f.read(path, options); err != nil {
			return nil, search.UsageError{Err: err}
		}
	}
	return f, nil
}

func filesIn(folder string) []string {
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed matches no name
	var files []string
	for _, entry := range entries {
		if path := filepath.Join(folder, entry.Name()); isFile(path) {
			files = append(files, path)
		}
	}
	return files
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (f *finder) read(path string, options format.Options) error {
	all, err := format.LoadAll(path, options)
	for _, inst := range all {
		keys := []string{nameKey(inst.Name)}
		if len(all) == 1 {
			keys = append(keys, collection.Stem(path))
		}
		for _, key := range keys {
			if !slices.ContainsFunc(f.known[key], func(old *shop.Instance) bool { return old.Hash() == inst.Hash() }) {
				f.known[key] = append(f.known[key], inst)
			}
		}
	}
	return err
}

// given looks among the files and folders that were given. Of a folder it first reads the files
// with that name, and only then the others, one of which may hold several instances.
func (f *finder) given(name string) (*shop.Instance, error) {
	var problem error
	f.unread = slices.DeleteFunc(f.unread, func(path string) bool {
		named := collection.Stem(path) == collection.Stem(name)
		if named {
			problem = f.read(path, f.options)
		}
		return named
	})
	for {
		for _, key := range spellings(name) {
			switch all := f.known[key]; {
			case len(all) == 1:
				return all[0], nil
			case len(all) > 1:
				return nil, unmatchedError(fmt.Sprintf("%d different instances are called %s", len(all), table.Excerpt(name)))
			}
		}
		if problem != nil {
			return nil, search.UsageError{Err: problem}
		}
		if len(f.unread) == 0 {
			return nil, nil
		}
		quiet := f.options
		quiet.Warn = nil
		for _, path := range f.unread {
			_ = f.read(path, quiet) // a folder may hold anything
		}
		f.unread = nil
	}
}

// nearby takes a name for a path from the table's folder or the current one, or for a file in those folders without its extension.
func (f *finder) nearby(name, tablePath string) (*shop.Instance, error) {
	folders := []string{filepath.Dir(tablePath), "."}
	for _, path := range []string{filepath.Join(folders[0], name), name} {
		if isFile(path) {
			return f.load(path)
		}
	}
	var problem error
	for _, folder := range folders {
		if f.listed[folder] == nil {
			f.listed[folder] = filesIn(folder)
		}
		for _, path := range f.listed[folder] {
			if collection.Stem(path) == collection.Stem(name) && path != filepath.Clean(tablePath) && !IsResultFile(path) {
				var inst *shop.Instance
				inst, problem = f.load(path)
				if problem == nil {
					return inst, nil
				}
			}
		}
	}
	if builtin := builtinName(name); problem == nil && builtin != collection.Stem(name) {
		return f.nearby(builtin, tablePath)
	}
	return nil, problem
}

// named returns the built-in instance of a name, or the one in the folders of SHOPGAP_DATA, or nil.
func (f *finder) named(name string) (*shop.Instance, error) {
	key := builtinName(name)
	builtin := generate.Taillard(key)
	if builtin == nil {
		key = name
	}
	// Load would take the name for that of the folder, which may hold the instance's logs.
	if isFolder(key) {
		return builtin, nil
	}
	inst, err := f.load(key)
	if _, missing := errors.AsType[collection.NotFoundError](err); missing {
		return nil, nil
	}
	return inst, err
}

func (f *finder) load(path string) (*shop.Instance, error) {
	inst, err := format.Load(path, f.options)
	if err != nil {
		return nil, search.UsageError{Err: err}
	}
	return inst, nil
}
