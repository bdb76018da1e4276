// Package dp solves job shops by dynamic programming over partial schedules, which grow an operation at a time. A
// state's key says how many operations each job has started, and its times say from when the rest may start. Of two
// states with one key, one is dropped if the other dominates it. blocking.go and flowtime.go each define a space of
// states, with its branching, its bound and its dominance rule.
//
// A sweep is one breadth-first run through the states. If it keeps every state that may end within a limit, it is
// exact (passes.go). If it keeps only the most promising of each layer, it is a beam search (beam.go).
package dp

import (
	"math/bits"

	"github.com/shopgap/shopgap/internal/jobshop"
)

// state is a record: the fields below, the key, and the times of its space.
type state []int32

const (
	// rankAt holds the value that a beam sorts by, lowest first. For a complete schedule it is the objective.
	rankAt = iota
	// parentAt and jobAt hold the step that led here, if the sweep keeps its steps.
	parentAt
	jobAt
	keyAt
)

// mostTime is the limit on any sum of times in a state.
const mostTime = 1 << 30

const none = -1

// space is the states of one problem. It has scratch memory, so each thread needs its own.
type space interface {
	// expand passes to the worker each state that follows from one, unless it is sure to end above the limit.
	expand(from state, limit int32, to *worker)
	// dominates reports whether the times a can end no worse than the times b, at the same key.
	dominates(a, b []int32) bool
	// replay returns the operations that the jobs of some steps start, in order.
	replay(jobs []int32) []int
}

// operation is a jobshop.Op in the form that the inner loops need.
type operation struct {
	job, machine, duration, tail int32
	first, last                  bool
}

// layout is a shop with the form of its states. The key has a field of bits for each job, which
// counts the operations that it has started.
type layout struct {
	*jobshop.Shop
	ops     []operation
	fields  []field
	mask    int32
	timesAt int
}

type field struct{ word, shift uint32 }

func newLayout(s *jobshop.Shop) *layout {
	l, width := &layout{Shop: s}, 0
	for _, op := range s.Ops {
		l.ops = append(l.ops, operation{int32(op.Job), int32(op.Machine), int32(op.Duration), int32(op.Tail), op.Step == 0, op.Last})
		width = max(width, bits.Len(uint(op.Step+1)))
	}
	perWord := 31 / width
	for j := range s.Instance.Jobs {
		l.fields = append(l.fields, field{uint32(keyAt + j/perWord), uint32(j % perWord * width)})
	}
	l.mask, l.timesAt = 1<<width-1, int(l.fields[len(l.fields)-1].word)+1
	return l
}

// next returns a job's first operation that has not started. If all have, that is the next job's first.
func (l *layout) next(s state, job int) int {
	f := l.fields[job]
	return l.First[job] + int(s[f.word]>>f.shift&l.mask)
}

// advance counts one more operation of a job.
func (l *layout) advance(s state, job int32) {
	f := l.fields[job]
	s[f.word] += 1 << f.shift
}

func (l *layout) hash(s state) (sum uint64) {
	for _, word := range s[keyAt:l.timesAt] {
		sum = (sum ^ sum>>29 ^ uint64(word)) * 0x9e3779b97f4a7c15
	}
	return sum
}
