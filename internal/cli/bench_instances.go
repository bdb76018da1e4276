package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/batch"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// sourcedInstance is an instance with its file, and its position there from 1.
type sourcedInstance struct {
	inst     *shop.Instance
	source   string
	position int
}

// variants returns each instance of the arguments under each size of the buffers.
func (f *benchFlags) variants(command *cobra.Command, args []string, e *experiment.Experiment) ([]*experiment.Variant, []*shop.Instance, error) {
	all, err := f.readInstances(command, args, f.problem.changes.Objective)
	// The first release ignored the weights in a file. So that its folders can be resumed, a file whose weights cannot be
	// read is read again without them, and accepted if the folder holds that instance.
	var unread error
	if err != nil && len(e.Variants) > 0 {
		unread = err
		all, err = f.readInstances(command, args, shop.Makespan)
	}
	if err == nil && f.problem.read.Instance != "" {
		all, err = selectInstances(all, f.problem.read.Instance)
	}
	if err != nil {
		return nil, nil, search.UsageError{Err: err}
	}
	var variants []*experiment.Variant
	var instances []*shop.Instance
	for _, s := range distinctInstances(all) {
		for _, size := range f.bufferSizes() {
			inst, problem := s.inst.Clone(), f.problem
			problem.changes.Buffer = size
			if err := problem.apply(command, inst); err != nil {
				return nil, nil, fmt.Errorf("%s: %w", inst.Name, err)
			}
			inst = asStored(command, e, inst)
			if unread != nil && !e.Holds(inst) {
				return nil, nil, search.UsageError{Err: unread}
			}
			variants, instances = append(variants, experiment.NewVariant(inst, size)), append(instances, inst)
		}
	}
	return variants, instances, nil
}

// asStored drops the due dates and weights of an instance if the folder holds it without them, which is how the first
// release read such files.
func asStored(command *cobra.Command, e *experiment.Experiment, inst *shop.Instance) *shop.Instance {
	if len(e.Variants) == 0 || inst.Features()&^(shop.BasicFeatures|shop.FeatureWeights) != 0 || e.Holds(inst) {
		return inst
	}
	bare := variant.Bare(inst)
	if !e.Holds(bare) {
		return inst
	}
	if bare.Hash() != inst.Hash() {
		warn(command, fmt.Sprintf("%s has %s without its weights, and its runs go on so; to use them, give another --dir", e.Dir, word(inst.Name)))
	}
	return bare
}

// bufferSizes returns the distinct sizes as --buffer takes them. An empty one leaves the buffers as they are.
func (f *benchFlags) bufferSizes() []string {
	given := f.buffers
	if len(given) == 0 {
		given = []string{f.problem.changes.Buffer}
	}
	var sizes []string
	for _, size := range given {
		size = experiment.BufferLabel(size)
		if !slices.Contains(sizes, size) {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

func (f *benchFlags) readInstances(command *cobra.Command, args []string, objective shop.Objective) ([]sourcedInstance, error) {
	problem := f.problem
	problem.read.Instance, problem.changes.Objective = "", objective
	var all []sourcedInstance
	for _, argument := range args {
		sources, err := batch.Sources(argument)
		if err != nil {
			return nil, err
		}
		for _, source := range sources {
			var instances []*shop.Instance
			if source == "-" {
				instances, err = format.ReadAll("stdin", command.InOrStdin(), problem.readOptions(command))
			} else {
				instances, err = format.LoadAll(source, problem.readOptions(command))
			}
			if err != nil {
				return nil, err
			}
			for k, inst := range instances {
				all = append(all, sourcedInstance{inst, source, k + 1})
			}
		}
	}
	return all, nil
}

// distinctInstances drops an instance that is given twice. Different instances of one name are called after their
// files instead, and after their positions if they share the file too.
func distinctInstances(all []sourcedInstance) []sourcedInstance {
	type identity struct{ name, hash string }
	type place struct{ name, source string }
	seen, named, placed := map[identity]bool{}, map[string]int{}, map[place]int{}
	all = slices.DeleteFunc(all, func(s sourcedInstance) bool {
		s.inst.Name = strings.ToValidUTF8(s.inst.Name, "\uFFFD")
		id := identity{s.inst.Name, s.inst.Hash()}
		if seen[id] {
			return true
		}
		seen[id] = true
		named[id.name]++
		placed[place{id.name, s.source}]++
		return false
	})
	for _, s := range all {
		name, file := s.inst.Name, strings.ToValidUTF8(filepath.ToSlash(filepath.Clean(s.source)), "\uFFFD")
		if placed[place{name, s.source}] > 1 {
			s.inst.Name = fmt.Sprintf("%s:%d", file, s.position)
		} else if named[name] > 1 {
			s.inst.Name = file + ":" + name
		}
	}
	return all
}
