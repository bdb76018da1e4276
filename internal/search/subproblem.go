package search

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// Subproblem is an open node of a search tree. The zero value is the root.
type Subproblem struct {
	Path *Path
	// Bound holds for every schedule in it.
	Bound int64
}

// Path is the decisions that lead to a node, in the terms of the instance alone. Paths share their
// beginnings, and never change. The empty path is nil.
type Path struct {
	before          *Path
	decision, depth int32
}

// Then returns the path with one more decision.
func (p *Path) Then(decision int32) *Path { return &Path{p, decision, int32(p.Depth() + 1)} }

// Depth returns the number of decisions.
func (p *Path) Depth() int {
	if p == nil {
		return 0
	}
	return int(p.depth)
}

// Decisions lists them from the root on.
func (p *Path) Decisions() []int32 {
	decisions := make([]int32, p.Depth())
	for ; p != nil; p = p.before {
		decisions[p.depth-1] = p.decision
	}
	return decisions
}

// Subproblems is a list that can be stored.
type Subproblems []Subproblem

// GobEncode writes signed varints. It numbers the paths from 1 as it goes, and 0 is the empty one. A subproblem is
// the number of its longest beginning that has one, the count of its further decisions, those, and its bound.
func (list Subproblems) GobEncode() (out []byte, _ error) {
	numbers := map[*Path]int64{nil: 0}
	for _, s := range list {
		var fresh []*Path
		known := s.Path
		for ; known != nil && numbers[known] == 0; known = known.before {
			fresh = append(fresh, known)
		}
		out = binary.AppendVarint(binary.AppendVarint(out, numbers[known]), int64(len(fresh)))
		for _, p := range slices.Backward(fresh) {
			out, numbers[p] = binary.AppendVarint(out, int64(p.decision)), int64(len(numbers))
		}
		out = binary.AppendVarint(out, s.Bound)
	}
	return out, nil
}

// GobDecode is the inverse of GobEncode.
func (list *Subproblems) GobDecode(data []byte) (err error) {
	next := func(most int64) int64 {
		x, size := binary.Varint(data)
		if size <= 0 || x < 0 || x > most {
			data, err = nil, errors.New("a subproblem is malformed")
			return 0
		}
		data = data[size:]
		return x
	}
	for paths := []*Path{nil}; len(data) > 0; {
		path := paths[next(int64(len(paths)-1))]
		for range next(int64(len(data))) {
			path = path.Then(int32(next(math.MaxInt32)))
			paths = append(paths, path)
		}
		*list = append(*list, Subproblem{path, next(math.MaxInt64)})
	}
	return err
}

// Sorted returns the subproblems by rising depth, and then by falling bound. A depth-first search takes the last first.
func (list Subproblems) Sorted() Subproblems {
	return slices.SortedStableFunc(slices.Values(list), func(a, b Subproblem) int {
		return cmp.Or(a.Path.Depth()-b.Path.Depth(), cmp.Compare(b.Bound, a.Bound))
	})
}

// split deals the subproblems into at most most lists of about equal work, by the stack splitting of Kumar and Rao (1987).
func (list Subproblems) split(most int) []Subproblems {
	parts := make([]Subproblems, min(most, len(list)))
	for k, s := range list.Sorted() {
		parts[k%len(parts)] = append(parts[k%len(parts)], s)
	}
	return parts
}
