package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/internal/data/collection"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/runtable"
	"github.com/shopgap/shopgap/shop"
)

// match is the variant that a name and a buffer stand for. It is nil if there is none.
type match struct {
	variant *experiment.Variant
	// unprefixed is set if only the name without its prefix has one.
	unprefixed bool
}

// variantOfRow returns nil, and records a fault the first time, if the row matches no variant.
func (i *importer) variantOfRow(row *runtable.Row) (*experiment.Variant, error) {
	key := [2]string{row.Instance, cmp.Or(row.Buffer, i.problem.Buffer)}
	m, met := i.matches[key]
	var err error
	if !met {
		m, err = i.match(*row, key[1])
		i.matches[key] = m
		err = cmp.Or(err, i.checkLimits())
	}
	if m.unprefixed {
		*row, _ = row.Unprefixed()
	}
	if v := m.variant; v != nil && !fits(row.Kind, v.Objective) {
		err = fmt.Errorf("the heading %s does not fit the objective of %s, which is %s", table.Excerpt(row.Heading), v.Instance, v.Objective)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", row.Place, err)
	}
	return m.variant, nil
}

// fits reports whether a column may hold an objective, given the objective that its heading names, if any.
func fits(heading, objective shop.Objective) bool {
	return heading == "" || heading == objective || heading == shop.FlowTime && objective == shop.Completion
}

func (i *importer) match(row runtable.Row, buffer string) (match, error) {
	v, err := i.variant(row, buffer)
	unmatched, is := errors.AsType[unmatchedError](err)
	if !is {
		return match{variant: v}, err
	}
	if short, has := row.Unprefixed(); has {
		v, err = i.variant(short, buffer)
		if _, is := errors.AsType[unmatchedError](err); !is {
			return match{v, true}, err
		}
	}
	if isSummary(row.Instance) {
		i.warnOnce(row.Instance, fmt.Sprintf("%s: the row %s is taken for a summary, and left out", row.Place, table.Excerpt(row.Instance)))
	} else {
		i.unmatched = append(i.unmatched, unmatchedName{row.Instance, fmt.Sprintf("%s: %s", row.Place, unmatched)})
	}
	return match{}, nil
}

// isSummary knows the names of the rows that people put under a table.
func isSummary(name string) bool {
	return slices.Contains([]string{"average", "averages", "avg", "ave", "mean", "total", "sum", "overall", "all", "arpd", "平均", "平均值"}, table.Key(name))
}

func (i *importer) variant(row runtable.Row, buffer string) (*experiment.Variant, error) {
	name := row.Instance
	stored := filter(i.variantsOf(name), func(v *experiment.Variant) bool { return i.variantFolders[v] != nil })
	if len(stored) == 0 {
		inst, err := i.base(name, row.Kind)
		if err == nil && buffer != "" {
			inst, err = withBuffer(inst, buffer)
		}
		if err != nil {
			return nil, err
		}
		return i.adopt(inst, buffer)
	}
	if err := i.agree(stored[0]); err != nil {
		return nil, err
	}
	picked, inst, err := i.pick(stored, buffer)
	switch {
	case err != nil:
		return nil, err
	case len(picked) == 0:
		inst.Name = stored[0].Instance
		return i.adopt(inst, buffer)
	case buffer == "" && len(stored) > 1:
		i.warnOnce("buffer", i.path+": rows without a buffer are taken to have unlimited ones")
	}
	return picked[0], nil
}

// agree refuses flags that make another problem of a folder's instance.
func (i *importer) agree(v *experiment.Variant) error {
	inst, err := i.instance(v)
	if err != nil {
		return err
	}
	inst = inst.Clone()
	if err := i.problem.Apply(inst); err != nil {
		return err
	}
	if experiment.NewVariant(inst, "").Family != v.Family {
		return fmt.Errorf("the flags make another problem of %s than %s holds", v.Instance, i.variantFolders[v].Dir)
	}
	return nil
}

// base returns the instance of a name, with the flags applied. Beside a folder, only files that
// were given count: anything else would lack the rules that the folder's instances have.
func (i *importer) base(name string, kind shop.Objective) (*shop.Instance, error) {
	if inst := i.bases[name]; inst != nil {
		return inst, nil
	}
	inst, err := i.finder.given(name)
	if inst == nil && err == nil && len(i.folders) == 0 {
		inst, err = i.find(name)
	}
	switch {
	case err != nil:
		return nil, err
	case inst == nil && len(i.folders) > 0:
		return nil, unmatchedError(fmt.Sprintf("%s matches no instance of the experiment, which has %s",
			table.Excerpt(name), list(distinct(i.variants, instanceName))))
	case inst == nil:
		return nil, unmatchedError(table.Excerpt(name) + " matches no instance; give its file or folder as an argument. It is no file beside the table, and not a built-in name" + collection.Advice(name))
	}
	inst = inst.Clone()
	if !fits(kind, inst.Objective) {
		if read := i.problem.Read; read.Objective == "" && read.Rows == "" && cmp.Or(read.Shop, inst.Shop) == shop.OpenShop {
			// The file was read for the makespan, for which it does not matter whether a row is a job.
			return nil, search.Usagef("%s: for an open shop, a heading does not set the objective; give --objective %s", name, kind)
		}
		inst.Objective = kind
	}
	if err := i.problem.Apply(inst); err != nil {
		return nil, search.Usagef("%s: %w", name, err)
	}
	// The instance keeps its own name if the table only spells that differently, and no other has it.
	family := experiment.NewVariant(inst, "").Family
	if !slices.Contains(spellings(name), nameKey(inst.Name)) ||
		slices.ContainsFunc(i.named[nameKey(inst.Name)], func(v *experiment.Variant) bool { return v.Family != family }) {
		inst.Name = name
	}
	i.bases[name] = inst
	return inst, nil
}

// find looks for a file near the table, and then for a benchmark of that name. It returns nil if there is neither.
func (i *importer) find(name string) (*shop.Instance, error) {
	inst, err := i.finder.nearby(name, i.path)
	if inst != nil || err != nil && generate.Taillard(builtinName(name)) == nil {
		return inst, err
	}
	if err != nil {
		// People also name a schedule or a log after its instance.
		i.warnOnce("built-in", fmt.Sprintf("%s is taken for Taillard's, as is any such name whose file cannot be read as an instance: %v", name, err))
	}
	inst, err = i.finder.named(name)
	if inst != nil && inst.Shop == shop.JobShop && i.problem.Read.Shop == "" && generate.Taillard(inst.Name) != nil {
		// Papers on flow shops write ta01 too, and the makespans of the two sets are alike.
		i.warnOnce("job shop", fmt.Sprintf("%s: %s is taken for one of Taillard's job shops, which --shop job confirms; his flow shops are ta001 to ta120", i.path, name))
	}
	return inst, err
}

// adopt returns the variant of an instance, which is new unless another spelling led to it before.
func (s *Study) adopt(inst *shop.Instance, buffer string) (*experiment.Variant, error) {
	v := experiment.NewVariant(inst, buffer)
	for _, old := range s.named[nameKey(v.Instance)] {
		switch {
		case old.Instance != v.Instance:
		case old.Family != v.Family:
			return nil, fmt.Errorf("%s has other times or rules here than in an earlier row or file", v.Instance)
		case old.Buffer == v.Buffer:
			return old, nil
		}
	}
	s.instances[v] = inst
	for _, job := range inst.Jobs {
		s.operations += len(job.Operations)
	}
	s.addVariant(v)
	return v, nil
}
