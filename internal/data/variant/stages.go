package variant

import (
	"errors"
	"fmt"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// SetStages replaces machine i by counts[i] identical machines. A single count holds for every machine. A flow
// shop becomes a hybrid flow shop, which is stored as a job shop with options, so each machine has its own order.
func SetStages(inst *shop.Instance, counts []int) error {
	if len(counts) == 1 {
		counts = slices.Repeat(counts, len(inst.Machines))
	}
	switch {
	case len(counts) != len(inst.Machines):
		return fmt.Errorf("there are %d numbers, expected 1, or one for each of the %d stages", len(counts), len(inst.Machines))
	case slices.Min(counts) < 1 || slices.Max(counts) > shop.MaxOperations:
		return fmt.Errorf("a stage must have 1 to %d machines", shop.MaxOperations)
	case slices.Max(counts) == 1:
		return nil
	case inst.HasChoice() || inst.Levels > 1:
		return errors.New("the shop has a choice already, or levels")
	}
	size := 0
	for _, job := range inst.Jobs {
		for _, op := range job.Operations {
			size += counts[op.Machine]
		}
	}
	if size > shop.MaxOperations {
		return fmt.Errorf("that makes more than the limit of %d operations and alternatives", shop.MaxOperations)
	}
	stages, first := inst.Machines, make([]int, len(counts))
	inst.Shop, inst.Machines = shop.JobShop, nil
	for i, stage := range stages {
		first[i] = len(inst.Machines)
		for number := 1; number <= counts[i]; number++ {
			if counts[i] > 1 {
				stage.Name = fmt.Sprintf("%s.%d", stages[i].Name, number)
			}
			inst.Machines = append(inst.Machines, stage)
		}
	}
	for j, job := range inst.Jobs {
		inst.Jobs[j].Alternatives = make([][]shop.Operation, len(job.Operations))
		for k, op := range job.Operations {
			job.Operations[k].Machine = first[op.Machine]
			for other := 1; other < counts[op.Machine]; other++ {
				inst.Jobs[j].Alternatives[k] = append(inst.Jobs[j].Alternatives[k], shop.Operation{Machine: first[op.Machine] + other, Duration: op.Duration})
			}
		}
	}
	*inst = *inst.Clone() // so that no two machines share their setups
	return nil
}
