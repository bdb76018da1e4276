package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/runtable"
)

type reference struct {
	path   string
	values map[*experiment.Variant]published
	// others counts the rows of other instances and buffers.
	others int
	// maybeThousands has the place of a variant's value whose point may mark thousands.
	maybeThousands map[*experiment.Variant]string
}

// referenceReader reads one file of published values.
type referenceReader struct {
	*Study
	rowFilter *rowFilter
	buffer    string
	// picked has the variants that a name and a buffer stand for, and rows the first row of each variant from each source.
	picked map[[2]string][]*experiment.Variant
	rows   map[rowKey]runtable.Bounds
}

// Refer reads published values for the study's variants. Rows about other instances are only
// counted, and those without a buffer are for the problem's. No bound and no search uses them.
func (s *Study) Refer(path string, data []byte, problem Problem) error {
	s.reference = &reference{path: path, values: map[*experiment.Variant]published{}, maybeThousands: map[*experiment.Variant]string{}}
	if len(s.variants) == 0 {
		return nil
	}
	r := &referenceReader{s, newRowFilter(s, path), problem.Buffer, map[[2]string][]*experiment.Variant{}, map[rowKey]runtable.Bounds{}}
	problem.Tables.Objective = s.variants[0].Objective
	err := problem.Tables.Published(path, data, r.add)
	if err == nil {
		err = r.rowFilter.finish()
	}
	if err != nil {
		return search.UsageError{Err: err}
	}
	if len(s.reference.values) == 0 {
		return search.Usagef("%s has no value for any instance and buffer of this report, such as %s; --map instance=HEADING says where its names are", path, s.variants[0])
	}
	return nil
}

func (r *referenceReader) add(row runtable.Bounds) error {
	variants := r.variantsOf(row.Instance)
	if short, has := row.Unprefixed(); has && variants == nil {
		row.Row, variants = short, r.variantsOf(short.Instance)
	}
	if len(variants) > 0 {
		key := [2]string{variants[0].Instance, cmp.Or(row.Buffer, r.buffer)}
		if _, met := r.picked[key]; !met {
			var err error
			if r.picked[key], _, err = r.pick(variants, key[1]); err != nil {
				return fmt.Errorf("%s: %w", row.Place, err)
			}
		}
		variants = r.picked[key]
	}
	if len(variants) == 0 {
		r.reference.others++
	}
	for _, v := range variants {
		if err := r.addTo(v, row); err != nil {
			return err
		}
	}
	return nil
}

// addTo keeps the best of a variant's values, if each has a source or a spelling of the buffer of its own.
func (r *referenceReader) addTo(v *experiment.Variant, row runtable.Bounds) error {
	passes, err := r.rowFilter.passes(v, row.Row, "", "")
	if !passes {
		return err
	}
	if row.Err != nil {
		return row.Err
	}
	if row.Pointed {
		r.reference.maybeThousands[v] = row.Place
	}
	key := rowKey{v, row.Method, row.Buffer}
	if earlier, met := r.rows[key]; met && (earlier.Upper != row.Upper || earlier.Lower != row.Lower) {
		return fmt.Errorf("%s: %s has other values at %s, so the rows may be of different problems; --where HEADING=VALUE keeps one kind, and --map method=HEADING takes the best of the sources in a column",
			row.Place, v.Instance, earlier.Place)
	}
	if len(r.rows) > runtable.MaxRuns {
		return fmt.Errorf("%s: found more than the limit of %d values for the report's instances", row.Place, runtable.MaxRuns)
	}
	r.rows[key] = row
	old := r.given(v)
	merged := published{upper: min(old.upper, row.Upper), lower: max(old.lower, row.Lower), source: r.reference.path}
	if merged.lower > merged.upper {
		return fmt.Errorf("%s: with this row, the lower bound %v of %s is above its best known value %v, so the rows may be of different problems; --where HEADING=VALUE keeps one kind",
			row.Place, merged.lower, v.Instance, merged.upper)
	}
	r.reference.values[v] = merged
	return nil
}

// given returns what --reference has on a variant.
func (s *Study) given(v *experiment.Variant) published {
	if s.reference != nil {
		if p, has := s.reference.values[v]; has {
			return p
		}
	}
	return published{upper: math.Inf(1)}
}
