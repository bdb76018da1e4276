package certificate

import "github.com/shopgap/shopgap/shop"

// checkJob holds because no job ends before its own work is done.
func checkJob(_ *reader, inst *shop.Instance, claim int64) {
	reaches(inst, inst.ValueOf(func(j int) int64 { return inst.Jobs[j].Release + lengthOf(inst.Jobs[j]) }), claim)
}

func lengthOf(job shop.Job) (length int64) {
	for _, op := range job.Operations {
		length += op.Duration
	}
	return length
}
