package shop

import (
	"crypto/sha256"
	"fmt"
	"strconv"
)

// Hash identifies the problem that inst poses. It covers everything except names, and due dates and weights
// that the objective ignores. It is "sha256:" and the hex digest of a text that docs/formats.md describes.
func (inst *Instance) Hash() string {
	text := fmt.Appendf(nil, "%s %s", inst.Shop, inst.Objective)
	for _, r := range rules() {
		text = r.hash(inst, text)
	}
	return fmt.Sprintf("sha256:%x", sha256.Sum256(text))
}

// hashRoute ends a job's line with its machines and durations.
func (inst *Instance) hashRoute(text []byte, job Job) []byte {
	for _, op := range job.Operations {
		text = strconv.AppendInt(append(text, ' '), int64(op.Machine), 10)
		text = append(append(text, ' '), inst.FormatTime(op.Duration)...)
	}
	return append(text, '\n')
}

// hashByJob appends a line with a word and a number for each job, if its rule is used.
func (inst *Instance) hashByJob(text []byte, used bool, word string, number func(*Job) string) []byte {
	if !used {
		return text
	}
	text = append(text, word...)
	for j := range inst.Jobs {
		text = append(append(text, ' '), number(&inst.Jobs[j])...)
	}
	return append(text, '\n')
}
