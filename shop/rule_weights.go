package shop

import (
	"fmt"
	"slices"
	"strconv"
)

// MaxWeight bounds a job's weight.
const MaxWeight = 1_000_000_000

// weightsRule is for jobs that count more or less than others in a sum. Other objectives have no use for weights.
func weightsRule() rule {
	return rule{
		feature: FeatureWeights, name: "weights", used: (*Instance).isWeighted, validate: (*Instance).validateWeights, check: func(*checker) {},
		hash: func(inst *Instance, text []byte) []byte {
			return inst.hashByJob(text, inst.isWeighted(), "weight", func(job *Job) string { return strconv.FormatInt(job.weight(), 10) })
		},
	}
}

func (job *Job) weight() int64 {
	if job.Weight == nil {
		return 1
	}
	return *job.Weight
}

func (inst *Instance) isWeighted() bool {
	return inst.Objective.IsSum() && slices.ContainsFunc(inst.Jobs, func(job Job) bool { return job.weight() != 1 })
}

func (inst *Instance) validateWeights() error {
	for _, job := range inst.Jobs {
		if job.weight() < 0 || job.weight() > MaxWeight {
			return fmt.Errorf("job %q: the weight is %d, expected 0 to %d", job.Name, job.weight(), MaxWeight)
		}
	}
	return nil
}
