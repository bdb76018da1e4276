package kernel

import "slices"

// plainInserter is the twin of laneInserter.
type plainInserter struct {
	p         [][]int64
	blocking  bool
	others    []int
	heads     []int64 // by machine, of the jobs before the position at hand
	tails     []int64 // by position and machine
	makespans []int64 // by position
}

func newPlainInserter(p [][]int64, blocking bool) *plainInserter {
	jobs, machines := len(p), len(p[0])
	return &plainInserter{p: p, blocking: blocking, heads: aligned[int64](machines), tails: aligned[int64](jobs * machines), makespans: aligned[int64](jobs)}
}

func (*plainInserter) Lanes() int                    { return 1 }
func (s *plainInserter) Best(int) int64              { return slices.Min(s.makespans) }
func (s *plainInserter) Value(_, position int) int64 { return s.makespans[position] }

func (s *plainInserter) Try(order, from []int) {
	moved := s.p[order[from[0]]]
	machines := len(moved)
	s.others = append(append(s.others[:0], order[:from[0]]...), order[from[0]+1:]...)
	tailsAt := func(position int) []int64 { return s.tails[position*machines:][:machines] }

	clear(tailsAt(len(s.others)))
	for position, job := range slices.Backward(s.others) {
		row, tails, next := s.p[job][:machines], tailsAt(position), tailsAt(position+1)
		var tail int64
		for i := machines - 1; i >= 0; i-- {
			tail = max(tail, next[i]) + row[i]
			tails[i] = tail
			if s.blocking && i > 0 {
				tails[i] = max(tail, next[i-1])
			}
		}
	}

	heads := s.heads[:machines]
	clear(heads)
	s.makespans = s.makespans[:len(order)]
	for position := range order {
		var end, makespan int64
		for i, tail := range tailsAt(position) {
			end = max(end, heads[i]) + moved[i]
			makespan = max(makespan, s.leave(end, i)+tail)
		}
		s.makespans[position] = makespan
		if position < len(s.others) {
			end = 0
			for i, duration := range s.p[s.others[position]][:machines] {
				end = max(end, heads[i]) + duration
				heads[i] = s.leave(end, i)
			}
		}
	}
}

// leave returns when a job that ends on machine i can leave it.
func (s *plainInserter) leave(end int64, i int) int64 {
	if s.blocking && i+1 < len(s.heads) {
		return max(end, s.heads[i+1])
	}
	return end
}

func (s *plainInserter) addTo(sums []int64, _ int) {
	for position, makespan := range s.makespans {
		sums[position] += makespan
	}
}
