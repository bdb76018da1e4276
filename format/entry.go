package format

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// maxAllOperations bounds the instances that are read from one file together.
const maxAllOperations = 10 * shop.MaxOperations

// entry is an instance that is found but not parsed, so that --instance need parse only one. Its name may be empty.
type entry struct {
	name  string
	parse func() (*shop.Instance, error)
	// doubts, if set, returns what flags would still have to settle, and gives no warnings.
	doubts func() error
}

func pick(file string, entries []entry, options Options) (*shop.Instance, error) {
	index, err := findEntry(entries, options.Instance)
	if err != nil {
		err = fmt.Errorf("%s: %w", file, err)
		if options.Instance == "" && entries[0].doubts != nil {
			err = errors.Join(err, entries[0].doubts())
		}
		return nil, err
	}
	return build(file, entries, index, options)
}

func pickAll(file string, entries []entry, options Options) ([]*shop.Instance, error) {
	if options.Instance != "" {
		inst, err := pick(file, entries, options)
		if err != nil {
			return nil, err
		}
		return []*shop.Instance{inst}, nil
	}
	all := make([]*shop.Instance, len(entries))
	room := maxAllOperations
	for index := range entries {
		inst, err := build(file, entries, index, options)
		if err != nil {
			return nil, err
		}
		room -= max(operationCount(inst), len(inst.Machines))
		if room < 0 {
			return nil, fmt.Errorf("%s: the instances together have more than the limit of %d operations; choose one with --instance", file, maxAllOperations)
		}
		all[index] = inst
	}
	return all, nil
}

func build(file string, entries []entry, index int, options Options) (*shop.Instance, error) {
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
	if options.Zeros == "skip" {
		dropZeros(inst)
	}
	if err := inst.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return inst, nil
}

// dropZeros removes each option with a duration of 0, and each operation that is left without options.
// A flow shop that loses an operation becomes a job shop.
func dropZeros(inst *shop.Instance) {
	for j, job := range inst.Jobs {
		var kept shop.Job
		for k := range job.Operations {
			if options := slices.DeleteFunc(slices.Clone(job.Options(k)), func(op shop.Operation) bool { return op.Duration == 0 }); len(options) > 0 {
				kept.Operations, kept.Alternatives = append(kept.Operations, options[0]), append(kept.Alternatives, options[1:])
			} else if inst.Shop == shop.FlowShop {
				inst.Shop, inst.Levels = shop.JobShop, 1
			}
		}
		inst.Jobs[j].Operations, inst.Jobs[j].Alternatives = kept.Operations, either(job.Alternatives == nil, nil, kept.Alternatives)
	}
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
		if len(names) < 200 {
			names = append(names, table.Excerpt(e.name))
		}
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
