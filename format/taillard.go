package format

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// taillardLayout reads Taillard's files. Each instance has a heading, and a line
// with its counts, seeds and bounds, of which only the counts are used. A flow shop
// goes on with a row of times for each machine. A job shop has a matrix "Times" and
// a matrix "Machines", each with a row for each job.
func taillardLayout(doc *document) []entry {
	var entries []entry
	for _, lines := range sections(doc.lines(), func(l line) bool { return l.startsWith("number of jobs") || l.startsWith("nb of jobs") }) {
		if len(lines) < 2 || !lines[1].numeric() {
			continue // prose that happens to begin like a heading
		}
		entries = append(entries, entry{parse: func() (*shop.Instance, error) {
			c := &cursor{doc: doc, lines: lines[1:]}
			jobs, machines, err := c.counts()
			if err != nil {
				return nil, err
			}
			c.skipText()
			if slices.ContainsFunc(c.lines, func(l line) bool { return l.startsWith("machines") }) {
				return taillardJobShop(c, jobs, machines)
			}
			return taillardFlowShop(c, jobs, machines)
		}})
	}
	return entries
}

func taillardFlowShop(c *cursor, jobs, machines int) (*shop.Instance, error) {
	steps := blankSteps(jobs, machines)
	err := c.matrix(machines, jobs, "the times on machine", func(i, j int, field string) (err error) {
		steps[j][i].machine = i
		steps[j][i].duration, err = parseDuration(field)
		return err
	})
	if err != nil {
		return nil, err
	}
	return newInstance(machines, steps), c.finish()
}

func taillardJobShop(c *cursor, jobs, machines int) (*shop.Instance, error) {
	steps, numbers := blankSteps(jobs, machines), machineNumbers{machines: machines}
	err := c.matrix(jobs, machines, "the times of job", func(j, k int, field string) (err error) {
		steps[j][k].duration, err = parseDuration(field)
		return err
	})
	if err != nil {
		return nil, err
	}
	c.skipText()
	err = c.matrix(jobs, machines, "the machines of job", func(j, k int, field string) (err error) {
		steps[j][k].machine, err = numbers.parse(field)
		return err
	})
	if err != nil {
		return nil, err
	}
	return numbers.instance(steps), c.finish()
}
