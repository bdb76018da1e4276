package format

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/collection"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// openName finds the instance that a name stands for, where no file has that name.
func openName(name string, options Options) (source, error) {
	if filepath.Base(name) != name {
		return source{}, collection.NotFoundError(name + ": no such file")
	}
	inst := generate.Taillard(name)
	switch {
	case inst == nil:
		return lookUp(name, options)
	case inst.Shop == shop.OpenShop && options.Shop != "" && options.Shop != shop.OpenShop:
		// Some people call his job shops and flow shops after their sizes too.
		return source{}, fmt.Errorf("%s is an open shop, and no %s shop; Taillard's are the %s", name, options.Shop, generate.TaillardRanges)
	}
	return source{name, []entry{{name: inst.Name, parse: func() (*shop.Instance, error) { return inst, nil }}}}, nil
}

// candidate is a file of the user's collections that has an instance of the name.
type candidate struct {
	path string
	// member is the instance's name within a file of several, or empty.
	member string
	// These are from a trial reading.
	hashes    []string
	warnings  int
	hasChoice bool
}

// lookUp searches all folders of SHOPGAP_DATA, and not only up to the first match: collections
// give one name to different problems, so only a name whose matches agree can be trusted.
func lookUp(name string, options Options) (source, error) {
	if err := options.validate(); err != nil {
		return source{}, err
	}
	options = options.withWarn()
	var read []candidate
	var unread []error
	for _, c := range candidates(name) {
		if err := c.try(options); err != nil {
			unread = append(unread, err)
		} else {
			read = append(read, c)
		}
	}
	switch {
	case len(read) == 0 && len(unread) == 0:
		return source{}, collection.NotFound(name)
	case len(read) == 0:
		return source{}, errors.Join(unread...)
	}
	if different := withoutCopies(read); len(different) > 1 {
		return source{}, fmt.Errorf("%s: %s has %d different instances of this name; give the file, or narrow %[2]s to one of their folders:\n  %[4]s",
			name, collection.Variable, len(different), strings.Join(different, "\n  "))
	}
	best := slices.MinFunc(read, func(a, b candidate) int { return a.warnings - b.warnings })
	for _, err := range unread {
		options.Warn(fmt.Sprintf("%s is taken from %s; another file of that name cannot be read: %v", name, best.path, err))
	}
	if set := collection.SetOf(name); set.Namesakes && best.hasChoice {
		options.Warn(fmt.Sprintf("%s is taken from %s, which has a choice of machines, and so is none of the %s", name, best.path, set.Title))
	}
	return best.open(options)
}

// candidates returns the files that may hold the named instance. Since a collection may have gigabytes, it looks
// inside a file only if SHOPGAP_DATA lists that file, or its name has "shop" in it, as OR-Library's jobshop1.txt does.
func candidates(name string) (found []candidate) {
	stem, folders := collection.Stem(name), collection.Folders()
	for _, path := range collection.Files(folders) {
		switch file := collection.Stem(path); {
		case file == stem && hasExtensionOf(path, name):
			found = append(found, candidate{path: path})
		case (strings.Contains(file, "shop") || slices.Contains(folders, path)) && hasInstanceLine(path, name):
			found = append(found, candidate{path: path, member: name})
		}
	}
	return found
}

// hasExtensionOf reports whether path has the extension of name, or name has no extension.
func hasExtensionOf(path, name string) bool {
	ext := filepath.Ext(name)
	return ext == "" || strings.EqualFold(ext, filepath.Ext(path)) || filepath.Ext(collection.Stem(name)) == strings.ToLower(ext)
}

// hasInstanceLine reports whether a file has the line "instance NAME".
func hasInstanceLine(path, name string) bool {
	line, err := regexp.Compile(`(?im)^[ \t]*instance[ \t]+` + regexp.QuoteMeta(name) + `\s*$`)
	if err != nil {
		return false // the name is not UTF-8
	}
	if info, err := os.Stat(path); err != nil || info.Size() > maxBundleBytes {
		return false
	}
	data, err := table.ReadFile(path)
	return err == nil && line.Match(data)
}

// maxBundleBytes keeps a search out of archives and programs. OR-Library's files have less than 200 kB.
const maxBundleBytes = 4 << 20

func (c *candidate) open(options Options) (source, error) {
	isOpenShop := options.Shop == "" && c.member == "" && collection.SetOf(c.path).OpenShops
	if isOpenShop {
		options.Shop = shop.OpenShop
	}
	s, err := openFile(c.path, options)
	if err != nil {
		return s, err
	}
	if c.member != "" {
		s.entries = slices.DeleteFunc(s.entries, func(e entry) bool { return !strings.EqualFold(e.name, c.member) })
		if len(s.entries) == 0 {
			return s, fmt.Errorf("%s: found no data under the line \"instance %s\"", c.path, c.member)
		}
	}
	for k := 0; isOpenShop && k < len(s.entries); k++ {
		s.entries[k] = asOpenShop(s.entries[k])
	}
	return s, nil
}

func asOpenShop(e entry) entry {
	parse := e.parse
	e.parse = func() (*shop.Instance, error) {
		inst, err := parse()
		if err == nil {
			inst.Shop = shop.OpenShop
		}
		return inst, err
	}
	return e
}

// try reads the candidate to fill in its hashes. Warnings are counted, and not shown.
func (c *candidate) try(options Options) error {
	options.Warn = func(string) { c.warnings++ }
	s, err := c.open(options)
	if err != nil {
		return err
	}
	all, err := pickAll(s.file, s.entries, options)
	for _, inst := range all {
		// The hash holds due dates and weights only under an objective that counts them.
		if options.Objective.NeedsDueDates() || options.Objective.IsSum() {
			inst.Objective = options.Objective
		}
		c.hashes, c.hasChoice = append(c.hashes, inst.Hash()), c.hasChoice || inst.HasChoice()
	}
	return err
}

// withoutCopies returns the path of one candidate for each content.
func withoutCopies(read []candidate) (paths []string) {
	for k, c := range read {
		if !slices.ContainsFunc(read[:k], func(earlier candidate) bool { return slices.Equal(earlier.hashes, c.hashes) }) {
			paths = append(paths, c.path)
		}
	}
	return paths
}
