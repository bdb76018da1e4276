package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// pairsLayout reads the layout of the VRF and JSPLIB sets: the numbers of jobs and
// machines, then a row of "machine time" pairs for each job.
func pairsLayout(doc *document) []entry {
	lines := doc.lines()
	if first := slices.IndexFunc(lines, line.numeric); first < 0 || !isCounts(lines[first]) {
		return nil
	}
	return []entry{{parse: func() (*shop.Instance, error) { return parsePairs(doc, lines) }}}
}

func isCounts(l line) bool {
	fields := 0
	for field := range strings.FieldsSeq(l.text) {
		if _, err := strconv.ParseUint(field, 10, 64); err != nil || fields == 2 {
			return false
		}
		fields++
	}
	return fields == 2
}

// parsePairs skips any description that stands before the counts.
func parsePairs(doc *document, lines []line) (*shop.Instance, error) {
	c := &cursor{doc: doc, lines: lines[max(0, slices.IndexFunc(lines, isCounts)):]}
	jobs, machines, err := c.counts()
	if err != nil {
		return nil, err
	}
	steps, numbers := blankSteps(jobs, machines), machineNumbers{machines: machines}
	err = c.matrix(jobs, 2*machines, `the "machine time" pairs of job`, func(j, column int, field string) (err error) {
		if s := &steps[j][column/2]; column%2 == 0 {
			s.machine, err = numbers.parse(field)
		} else {
			s.duration, err = parseDuration(field)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return numbers.instance(steps), c.finish()
}
