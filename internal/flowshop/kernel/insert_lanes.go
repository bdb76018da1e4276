package kernel

// laneInserter is an Inserter on vector code. Its slices of T hold vectors.
type laneInserter[T lane] struct {
	code      routines[T]
	machines  int
	times     []uint32 // see copies
	positions int
	from      []T // one vector
	moved     []T // by machine: the duration of the lane's job
	heads     []T // by machine, and then zeros
	tails     []T // by position and machine
	makespans []T // by position, and then their minimum
}

func newLaneInserter[T lane](code routines[T], p [][]int64, blocking bool) *laneInserter[T] {
	if blocking {
		code.reinsert = code.reinsertBlocked
	}
	jobs, machines, lanes := len(p), len(p[0]), code.lanes
	return &laneInserter[T]{
		code: code, machines: machines, times: copies[T](p),
		from: aligned[T](lanes), moved: aligned[T](machines * lanes), heads: aligned[T]((machines + 1) * lanes),
		tails: aligned[T](jobs * machines * lanes), makespans: aligned[T]((jobs + 1) * lanes),
	}
}

func (s *laneInserter[T]) Lanes() int          { return s.code.lanes }
func (s *laneInserter[T]) Best(lane int) int64 { return s.Value(lane, s.positions) }

func (s *laneInserter[T]) Value(lane, position int) int64 {
	return int64(s.makespans[position*s.code.lanes+lane])
}

func (s *laneInserter[T]) Try(order, from []int) {
	lanes, moved := s.code.lanes, s.moved
	for lane, position := range from {
		s.from[lane] = T(position)
		for i, duration := range s.times[order[position]*s.machines:][:s.machines] {
			moved[i*lanes+lane] = T(duration)
		}
	}
	s.positions = len(order)
	clear(s.heads)
	clear(s.tails[(len(order)-1)*len(moved):][:len(moved)])
	s.code.reinsert(&s.times[0], &order[0], &s.from[0], &moved[0], &s.heads[0], &s.tails[0], &s.makespans[0], len(order), s.machines)
}

func (s *laneInserter[T]) addTo(sums []int64, lane int) {
	for position := range sums {
		sums[position] += int64(s.makespans[position*s.code.lanes+lane])
	}
}
