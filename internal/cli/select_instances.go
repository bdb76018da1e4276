package cli

import (
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/study/batch"
	"github.com/shopgap/shopgap/shop"
)

// selectInstances keeps the instances that a list names. An item that names none is an error.
func selectInstances(all []sourcedInstance, list string) ([]sourcedInstance, error) {
	keep := make([]bool, len(all))
	mark := func(wanted string) (found bool) {
		for k, s := range all {
			name, wanted := strings.ToLower(s.inst.Name), strings.ToLower(wanted)
			if matches, _ := path.Match(wanted, name); matches || wanted == name {
				keep[k], found = true, true
			}
		}
		position, err := strconv.Atoi(wanted)
		if found || err != nil {
			return found
		}
		for k, s := range all {
			if s.position == position {
				keep[k], found = true, true
			}
		}
		return found
	}
	for item := range strings.SplitSeq(list, ",") {
		item = strings.TrimSpace(item)
		if mark(item) {
			continue
		}
		// A range may have holes, as Reeves's odd numbers do, but both its ends must be there.
		names, err := batch.Range(item)
		if err != nil {
			return nil, err
		}
		for k, name := range names {
			if !mark(name) && (k == 0 || k == len(names)-1) {
				return nil, noSuchInstance(all, name)
			}
		}
	}
	var kept []sourcedInstance
	for k, s := range all {
		if keep[k] {
			kept = append(kept, s)
		}
	}
	return kept, nil
}

func noSuchInstance(all []sourcedInstance, name string) error {
	const most = 100
	var names []string
	for _, s := range all[:min(most, len(all))] {
		names = append(names, word(s.inst.Name))
	}
	if len(all) > most {
		names = append(names, "...")
	}
	return fmt.Errorf("--instance %q is not in the files; they have %s", name, strings.Join(names, ", "))
}

// selectNames reads --instance as bench does.
func selectNames(names []string, list string) ([]string, error) {
	all := make([]sourcedInstance, len(names))
	for k, name := range names {
		all[k] = sourcedInstance{inst: &shop.Instance{Name: name}, position: k + 1}
	}
	kept, err := selectInstances(all, list)
	names = nil
	for _, s := range kept {
		names = append(names, s.inst.Name)
	}
	return names, err
}
