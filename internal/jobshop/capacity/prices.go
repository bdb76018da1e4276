package capacity

import (
	"slices"

	"github.com/shopgap/shopgap/internal/search/proof"
)

// Prices bounds what is left of a partial schedule: the sum of From over the unfinished jobs,
// less that of After over the machines that they need. Operations are numbered job by job.
type Prices struct {
	grain, scale int64
	// from is by operation and after by machine, and both then by slot. A later slot counts as the last.
	from, after [][]int64
	// byStep is from, by step, slot and job. It is nil until ArrangeBySteps.
	byStep [][]int64
	jobs   int
	// Write writes the numbers of a proof.
	Write func(*proof.Writer)
}

// Prices returns the tables of the best prices so far.
func (a *Ascent) Prices() *Prices { return a.newPrices(a.best) }

func (r *relaxation) newPrices(prices [][]float64) *Prices {
	r.evaluate(prices)
	p := &Prices{grain: r.grain, scale: r.scale, after: make([][]int64, len(r.machines)), Write: r.numbers(prices)}
	for machine, i := range r.machines {
		for t := 0; i >= 0 && t <= r.slots; t++ {
			p.after[machine] = append(p.after[machine], r.paid[i][r.slots]-r.paid[i][t])
		}
	}
	last := 2 * r.slots
	for j, route := range r.jobs {
		tables, rest := make([][]int64, len(route)), r.charges[j]
		for k, op := range slices.Backward(route) {
			table, paid := make([]int64, last+1), r.paid[op.machine]
			table[last] = rest[last]
			for t := last - 1; t >= 0; t-- {
				end := min(t+op.duration, last)
				table[t] = min(table[t+1], paid[end]-paid[t]+rest[end])
			}
			tables[k], rest = table, table
		}
		p.from = append(p.from, tables...)
	}
	return p
}

func (p *Prices) at(table []int64, time int64) int64 {
	if p.grain > 1 { // a division is slow
		time /= p.grain
	}
	return table[min(time, int64(len(table)-1))]
}

// From returns the least that a job can cost, with the prices of this operation and its later ones, if the operation
// starts no sooner than time.
func (p *Prices) From(operation int, time int64) int64 { return p.at(p.from[operation], time) }

// ArrangeBySteps prepares AtStep, in a shop whose jobs all have so many steps.
func (p *Prices) ArrangeBySteps(steps int) {
	p.byStep, p.jobs = make([][]int64, steps), len(p.from)/steps
	for step := range p.byStep {
		for slot := range p.from[0] {
			for job := range p.jobs {
				p.byStep[step] = append(p.byStep[step], p.from[job*steps+step][slot])
			}
		}
	}
}

// AtStep returns From for one step of each job.
func (p *Prices) AtStep(step int, time int64) []int64 {
	if p.grain > 1 {
		time /= p.grain
	}
	return p.byStep[step][int(min(time, int64(len(p.from[0])-1)))*p.jobs:][:p.jobs]
}

// After returns the sum of a machine's prices from a time on.
func (p *Prices) After(machine int, time int64) int64 { return p.at(p.after[machine], time) }

// Bound turns a sum of costs and prices into a bound on the costs of the unfinished jobs.
func (p *Prices) Bound(total int64) int64 { return bound(total, p.scale) }
