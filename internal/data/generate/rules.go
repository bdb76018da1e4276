package generate

import (
	"errors"
	"fmt"

	"github.com/shopgap/shopgap/shop"
)

// Rules are the dates, weights and setups to draw for an instance. A zero field draws none.
type Rules struct {
	// Setups is the longest setup. They run from 1, as in Ruiz, Maroto and Alcaraz (2005), and FirstSetups adds those before a first job.
	Setups      int
	FirstSetups bool
	// Releases is the latest release date, as a share of the makespan's bound. Weights is the largest weight.
	Releases float64
	Weights  int
	// Options is the most machines of an operation.
	Options int
}

// maxSetups keeps the setups of one instance in memory.
const maxSetups = 20_000_000

// Validate refuses rules that cannot be drawn for so many instances of a size.
func (r Rules) Validate(count, jobs, machines int) error {
	switch {
	case r.Setups < 0 || r.Setups > MaxSeed:
		return fmt.Errorf("--setups is %d, expected 0 to %d", r.Setups, MaxSeed)
	case r.Options < 0 || r.Options > shop.MaxOperations/jobs/machines || r.Options > maxSetups/count/jobs/machines:
		return fmt.Errorf("--options is %d, which is negative or makes too many operations", r.Options)
	case r.FirstSetups && r.Setups == 0:
		return errors.New("--first-setups needs --setups")
	case r.Setups > 0 && jobs > maxSetups/count/jobs/machines:
		return fmt.Errorf("that is more than the limit of %d setups in all", maxSetups)
	case !(r.Releases >= 0 && r.Releases <= 10):
		return fmt.Errorf("--releases is %v, expected 0 to 10", r.Releases)
	case r.Weights < 0 || r.Weights > shop.MaxWeight:
		return fmt.Errorf("--weights is %d, expected 0 to %d", r.Weights, shop.MaxWeight)
	}
	return nil
}

// Draw adds the rules to an instance.
func (r Rules) Draw(random *Stream, inst *shop.Instance) {
	if r.Options > 1 {
		drawOptions(random, inst, r.Options)
	}
	row := func(own int) []int64 {
		times := make([]int64, len(inst.Jobs))
		for j := range times {
			if j != own {
				times[j] = random.Uniform(1, int64(r.Setups))
			}
		}
		return times
	}
	for i := 0; i < len(inst.Machines) && r.Setups > 0; i++ {
		setups := &shop.Setups{}
		for j := range inst.Jobs {
			setups.Between = append(setups.Between, row(j))
		}
		if r.FirstSetups {
			setups.First = row(-1)
		}
		inst.Machines[i].Setups = setups
	}
	latest := int64(r.Releases * float64(makespanBound(inst)))
	for j := range inst.Jobs {
		if r.Releases > 0 {
			inst.Jobs[j].Release = random.Uniform(0, latest)
		}
		if r.Weights > 0 {
			inst.Jobs[j].Weight = new(random.Uniform(1, int64(r.Weights)))
		}
	}
}

// drawOptions gives each operation 1 to most machines, as Brandimarte (1993) does. The time on each new one is that of
// a random operation, and so has their distribution.
func drawOptions(random *Stream, inst *shop.Instance, most int) {
	pick := func(count int) int { return int(random.Uniform(0, int64(count-1))) }
	if inst.Shop == shop.FlowShop {
		inst.Shop = shop.JobShop
	}
	for j := range inst.Jobs {
		job := &inst.Jobs[j]
		job.Alternatives = make([][]shop.Operation, len(job.Operations))
		for k := range job.Operations {
			for more := pick(min(most, len(inst.Machines))); len(job.Alternatives[k]) < more; {
				machine, model := pick(len(inst.Machines)), inst.Jobs[pick(len(inst.Jobs))].Operations
				if _, has := job.On(k, machine); !has {
					job.Alternatives[k] = append(job.Alternatives[k], shop.Operation{Machine: machine, Duration: model[pick(len(model))].Duration})
				}
			}
		}
	}
}

// DueDates draws due dates as Potts and Van Wassenhove (1982) do: from P (1 - T - R/2) to P (1 - T + R/2), and not below 0.
// P is a lower bound on the makespan, T is the tardiness factor, and R is the spread.
func DueDates(random *Stream, inst *shop.Instance, tardiness, spread float64) {
	bound := float64(makespanBound(inst))
	for j := range inst.Jobs {
		inst.Jobs[j].Due = new(max(0, random.Uniform(int64(bound*(1-tardiness-spread/2)), int64(bound*(1-tardiness+spread/2)))))
	}
}

// makespanBound is Taillard's: the longest job, or a machine's work between its least head and its least tail. Factories
// share that work, and so do the machines of an operation.
func makespanBound(inst *shop.Instance) (bound int64) {
	type load struct{ head, work, tail int64 }
	loads := map[int]load{}
	for _, job := range inst.Jobs {
		var head, length int64
		for _, op := range job.Operations {
			length += op.Duration
		}
		for k, op := range job.Operations {
			for _, option := range job.Options(k) {
				own := load{head, option.Duration / int64(len(job.Options(k))*max(inst.Factories, 1)), length - head - op.Duration}
				if others, met := loads[option.Machine]; met {
					own = load{min(own.head, others.head), own.work + others.work, min(own.tail, others.tail)}
				}
				loads[option.Machine] = own
			}
			head += op.Duration
		}
		bound = max(bound, length)
	}
	for _, l := range loads {
		bound = max(bound, l.head+l.work+l.tail)
	}
	return bound
}
