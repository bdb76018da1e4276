package shop

import "fmt"

// dueDatesRule has no feature of its own: due dates forbid nothing, and count only in the objectives that name them.
func dueDatesRule() rule {
	used := func(inst *Instance) bool { return inst.Objective.NeedsDueDates() }
	return rule{
		used: used, validate: (*Instance).validateDueDates, check: func(*checker) {},
		hash: func(inst *Instance, text []byte) []byte {
			return inst.hashByJob(text, used(inst), "due", func(job *Job) string { return inst.FormatTime(job.due()) })
		},
	}
}

func (job *Job) due() int64 {
	if job.Due == nil {
		return 0
	}
	return *job.Due
}

func (inst *Instance) validateDueDates() error {
	for _, job := range inst.Jobs {
		switch {
		case job.Due == nil && inst.Objective.NeedsDueDates():
			return fmt.Errorf("job %q has no due date, which the objective %s needs of every job", job.Name, inst.Objective)
		case job.due() < -maxValue || job.due() > maxValue:
			return fmt.Errorf("job %q: the due date %s is beyond the limit of %s", job.Name, inst.FormatTime(job.due()), inst.FormatTime(maxValue))
		}
	}
	return nil
}
