package shop

import (
	"fmt"
	"slices"
)

// releasesRule is for jobs that cannot start at time 0.
func releasesRule() rule {
	return rule{
		feature: FeatureReleases, name: "release dates", used: (*Instance).hasReleases,
		validate: (*Instance).validateReleases, check: (*checker).releases,
		hash: func(inst *Instance, text []byte) []byte {
			return inst.hashByJob(text, inst.hasReleases(), "release", func(job *Job) string { return inst.FormatTime(job.Release) })
		},
	}
}

func (inst *Instance) hasReleases() bool {
	return slices.ContainsFunc(inst.Jobs, func(job Job) bool { return job.Release != 0 })
}

func (inst *Instance) validateReleases() error {
	for _, job := range inst.Jobs {
		if job.Release < 0 || job.Release > maxValue {
			return fmt.Errorf("job %q: the release date is %s, expected 0 to %s", job.Name, inst.FormatTime(job.Release), inst.FormatTime(maxValue))
		}
	}
	return nil
}

// releases reports jobs that start before their release. A start before time 0 is reported under RuleTimes.
func (c *checker) releases() {
	for j, job := range c.inst.Jobs {
		if start := c.times[j][0].Start; 0 <= start && start < job.Release {
			c.reportStep(RuleRelease, visit{j, 0}, start, "starts before its release date of "+c.time(job.Release))
		}
	}
}
