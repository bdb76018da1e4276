package report

import (
	"fmt"
	"path/filepath"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/runtable"
)

// rowFilter keeps a file's rows of different problems apart, where they have one instance's name.
type rowFilter struct {
	*Study
	path string
	// first has the first row of each variant, and of each of its series and runs.
	first map[rowKey]runtable.Row
	// foreign has the advice for each text that names another problem than a variant's, or "" if it names none.
	foreign map[foreignKey]string
	// kept and dropped count rows, and reason is about the first that was dropped.
	kept, dropped int
	reason        string
}

type rowKey struct {
	variant     *experiment.Variant
	series, run string
}

type foreignKey struct {
	variant *experiment.Variant
	text    string
}

func newRowFilter(s *Study, path string) *rowFilter {
	return &rowFilter{Study: s, path: path, first: map[rowKey]runtable.Row{}, foreign: map[foreignKey]string{}}
}

// passes is false for a row that names another problem than the variant's. It returns an error if the row differs from an
// earlier row of the variant in a column that may tell problems apart. The folders of the instance files are compared only
// within a series, which is one method's rows, and settings only among the repeats of one run.
func (s *rowFilter) passes(v *experiment.Variant, row runtable.Row, series, run string) (bool, error) {
	for _, label := range row.Problem {
		advice, err := s.advice(v, label.Value)
		if err != nil {
			return false, err
		}
		if advice == "" {
			continue
		}
		if s.dropped == 0 {
			s.reason = fmt.Sprintf("%s has %s under %q, which is another problem than %s%s", row.Place, table.Excerpt(label.Value), label.Heading, v, advice)
		}
		s.dropped++
		return false, nil
	}
	s.kept++
	earlier := s.earlier(rowKey{variant: v}, row)
	a, b, differ := runtable.Differing(earlier.Problem, row.Problem)
	if !differ && row.Folder != nil {
		earlier = s.earlier(rowKey{v, "folder " + series, ""}, row)
		a, b, differ = runtable.Differing(earlier.Folder, row.Folder)
	}
	other := ""
	if !differ && row.Settings != nil {
		earlier = s.earlier(rowKey{v, row.Method, run + "\n"}, row)
		a, b, differ = runtable.Differing(earlier.Settings, row.Settings)
		other = fmt.Sprintf(", and --map %s reads them as methods", runtable.Argument("method="+a.Heading))
	}
	if differ {
		return false, fmt.Errorf("%s: %s has %s under %q, and at %s it has %s, so the rows may be of different problems; --where %s keeps one kind%s. If they are of one problem, give --skip %s",
			row.Place, v.Instance, table.Excerpt(b.Value), b.Heading, earlier.Place, table.Excerpt(a.Value), runtable.Argument(a.Heading+"="+a.Value), other, runtable.Argument(a.Heading))
	}
	return true, nil
}

// earlier returns the first row that was seen under a key, which may be this row.
func (s *rowFilter) earlier(key rowKey, row runtable.Row) runtable.Row {
	if _, met := s.first[key]; !met {
		s.first[key] = row
	}
	return s.first[key]
}

// advice is empty unless a text names another problem than the variant.
func (s *rowFilter) advice(v *experiment.Variant, text string) (string, error) {
	advice, known := s.foreign[foreignKey{v, text}]
	if known {
		return advice, nil
	}
	inst, err := s.instance(v)
	if err != nil {
		return "", err
	}
	switch flag, contradicts := runtable.Contradicts(text, inst); {
	case flag != "":
		advice = " (" + flag + " gives that one)"
	case contradicts:
		advice = " (no flag gives that one, only an instance's file)"
	}
	const mostRemembered = 100_000
	if len(s.foreign) < mostRemembered {
		s.foreign[foreignKey{v, text}] = advice
	}
	return advice, nil
}

// finish names the rows that were dropped, and refuses a file that has no others.
// A file's name may say anything, so it only gets a warning.
func (s *rowFilter) finish() error {
	const escape = "; --skip HEADING passes over a column"
	switch {
	case s.dropped > 0 && s.kept == 0:
		return fmt.Errorf("no row is left: %s%s", s.reason, escape)
	case s.dropped > 0:
		s.warn(fmt.Sprintf("left out %s of other problems: %s%s", count(s.dropped, "row"), s.reason, escape))
	}
	for _, v := range s.variants {
		if _, met := s.first[rowKey{variant: v}]; !met {
			continue
		}
		advice, err := s.advice(v, filepath.Base(s.path))
		if advice != "" {
			s.warn(fmt.Sprintf("%s: the file's name says another problem than %s%s", s.path, v, advice))
		}
		return err
	}
	return nil
}
