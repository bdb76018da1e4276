package format

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// cursor reads the lines of one instance in turn.
type cursor struct {
	doc   *document
	lines []line
	at    int // the number of the line last read
}

func (c *cursor) fail(err error) error { return c.doc.errorAt(c.at, err) }

// skipText moves past headings.
func (c *cursor) skipText() {
	for len(c.lines) > 0 && !c.lines[0].numeric() {
		c.at, c.lines = c.lines[0].number, c.lines[1:]
	}
}

// next returns the fields of the next line.
func (c *cursor) next(expected string) ([]string, error) {
	if len(c.lines) == 0 {
		return nil, c.fail(fmt.Errorf("the instance ends here, expected %s", expected))
	}
	l := c.lines[0]
	c.at, c.lines = l.number, c.lines[1:]
	return strings.Fields(l.text), nil
}

// counts reads a line that begins with the numbers of jobs and machines.
func (c *cursor) counts() (jobs, machines int, err error) {
	const expected = "the numbers of jobs and machines"
	fields, err := c.next(expected)
	if err != nil {
		return 0, 0, err
	}
	if len(fields) >= 2 {
		// A count too large for an int comes back as the largest int.
		jobs, _ = strconv.Atoi(fields[0])
		machines, _ = strconv.Atoi(fields[1])
	}
	if jobs < 1 || machines < 1 {
		return 0, 0, c.fail(fmt.Errorf("found %s, expected %s", excerpt(strings.Join(fields, " ")), expected))
	}
	if jobs > shop.MaxOperations/machines {
		return 0, 0, c.fail(fmt.Errorf("%d jobs on %d machines are more than the limit of %d operations", jobs, machines, shop.MaxOperations))
	}
	return jobs, machines, nil
}

// matrix reads rows lines of columns fields each, and hands every field to read.
func (c *cursor) matrix(rows, columns int, what string, read func(row, column int, field string) error) error {
	for row := range rows {
		expected := fmt.Sprintf("%s %d of %d", what, row+1, rows)
		fields, err := c.next(expected)
		if err != nil {
			return err
		}
		if len(fields) != columns {
			return c.fail(fmt.Errorf("found %d values, expected %d: %s", len(fields), columns, expected))
		}
		for column, field := range fields {
			if err := read(row, column, field); err != nil {
				return c.fail(err)
			}
		}
	}
	return nil
}

// finish refuses numbers that are left over, since the counts would then be wrong.
func (c *cursor) finish() error {
	if c.skipText(); len(c.lines) > 0 {
		return c.doc.errorAt(c.lines[0].number, fmt.Errorf("found %s, expected no more rows after those that the counts announce", excerpt(c.lines[0].text)))
	}
	return nil
}

// machineNumbers reads machine numbers that count from 0 or from 1.
type machineNumbers struct {
	machines          int
	sawZero, sawCount bool
}

func (n *machineNumbers) parse(field string) (int, error) {
	number, err := strconv.Atoi(field)
	if err != nil || number < 0 || number > n.machines {
		return 0, fmt.Errorf("found %s, expected a machine from 0 to %d, or from 1 to %d", excerpt(field), n.machines-1, n.machines)
	}
	n.sawZero, n.sawCount = n.sawZero || number == 0, n.sawCount || number == n.machines
	if n.sawZero && n.sawCount {
		return 0, fmt.Errorf("found both machine 0 and machine %d, but there are only %d machines", n.machines, n.machines)
	}
	return number, nil
}

// instance makes the numbers in steps count from 0, and builds the instance.
func (n *machineNumbers) instance(steps [][]step) *shop.Instance {
	if n.sawCount {
		for _, route := range steps {
			for k := range route {
				route[k].machine--
			}
		}
	}
	return newInstance(n.machines, steps)
}

func blankSteps(jobs, machines int) [][]step {
	steps := make([][]step, jobs)
	for j := range steps {
		steps[j] = make([]step, machines)
	}
	return steps
}
