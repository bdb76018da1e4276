package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/collection"
	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// nameKey is what stays of an instance's name when it is written with other capitals.
func nameKey(name string) string { return strings.ToLower(name) }

// spellings returns the keys under which an instance may be known, the closest first.
func spellings(name string) []string {
	stem := collection.Stem(name)
	return []string{nameKey(name), stem, stem + "_gap", builtinName(name), strings.ReplaceAll(stem, " ", "")}
}

// builtinName returns ta001 for Tai001 or ta_001, ta4x4_1os for tai_4x4_1, and else the stem. Fewer digits
// stay as they are, since ta01 is one of Taillard's job shops.
func builtinName(name string) string {
	name = collection.Stem(name)
	for _, prefix := range []string{"tai", "ta"} {
		rest, found := strings.CutPrefix(name, prefix)
		if number := strings.TrimLeft(rest, " _-"); found && len(number) == 3 && strings.Trim(number, "0123456789") == "" {
			return "ta" + number
		}
	}
	return generate.TaillardName(name)
}

// variantsOf returns the variants of the instance with a name. Another spelling counts
// only if one instance has it.
func (s *Study) variantsOf(name string) []*experiment.Variant {
	for _, key := range spellings(name) {
		near := s.named[key]
		exact := filter(near, func(v *experiment.Variant) bool { return v.Instance == name })
		if len(exact) > 0 {
			return exact
		}
		if len(distinct(near, instanceName)) == 1 {
			return near
		}
	}
	return nil
}

func instanceName(v *experiment.Variant) string { return v.Instance }
func bufferName(v *experiment.Variant) string   { return v.Buffer }

// unmatchedError is a name or a buffer that stands for no variant.
type unmatchedError string

func (e unmatchedError) Error() string { return string(e) }

// withBuffer returns a copy of an instance with other buffers.
func withBuffer(inst *shop.Instance, buffer string) (*shop.Instance, error) {
	inst = inst.Clone()
	if err := (variant.Changes{Buffer: buffer}).Apply(inst, func(string) {}); err != nil {
		return nil, fmt.Errorf("buffer %s: %s", table.Excerpt(buffer), strings.TrimPrefix(err.Error(), "--buffer: "))
	}
	return inst, nil
}

// pick returns those of an instance's variants that have the capacities which buffer stands for. A variant that spells the
// buffer in the same way comes first. If no variant fits, pick returns the instance with these capacities instead. An empty
// buffer means the only variant, or else the unlimited one.
func (s *Study) pick(variants []*experiment.Variant, buffer string) ([]*experiment.Variant, *shop.Instance, error) {
	if buffer == "" && len(variants) == 1 {
		return variants, nil, nil
	}
	label := cmp.Or(buffer, "inf")
	var inst *shop.Instance
	var hash string
	var picked []*experiment.Variant
	if k := slices.IndexFunc(variants, func(v *experiment.Variant) bool { return strings.EqualFold(v.Buffer, label) }); k >= 0 {
		picked, hash = append(picked, variants[k]), variants[k].Hash
	} else {
		base, err := s.instance(variants[0])
		if err == nil {
			inst, err = withBuffer(base, label)
		}
		if err != nil {
			return nil, nil, err
		}
		hash = inst.Hash()
	}
	for _, v := range variants {
		if v.Hash == hash && !slices.Contains(picked, v) {
			picked = append(picked, v)
		}
	}
	if len(picked) == 0 && buffer == "" {
		return nil, nil, unmatchedError(fmt.Sprintf("%s has the buffers %s here: add a column \"buffer\", or give --buffer",
			variants[0].Instance, list(distinct(variants, bufferName))))
	}
	return picked, inst, nil
}
