package shop

import (
	"crypto/sha256"
	"fmt"
	"strconv"
)

// Hash identifies the problem that inst poses: everything but the names. It is
// "sha256:" and the hex digest of a text that docs/formats.md describes.
func (inst *Instance) Hash() string {
	text := fmt.Appendf(nil, "%s %s %d\n", inst.Shop, inst.Objective, inst.Levels)
	for _, machine := range inst.Machines {
		if machine.Buffer.Limited {
			text = strconv.AppendInt(text, int64(machine.Buffer.Places), 10)
		} else {
			text = append(text, "inf"...)
		}
		text = append(text, '\n')
	}
	for _, job := range inst.Jobs {
		text = strconv.AppendBool(text, job.NoWait)
		for _, op := range job.Operations {
			text = strconv.AppendInt(append(text, ' '), int64(op.Machine), 10)
			text = append(append(text, ' '), inst.FormatTime(op.Duration)...)
		}
		text = append(text, '\n')
	}
	return fmt.Sprintf("sha256:%x", sha256.Sum256(text))
}
