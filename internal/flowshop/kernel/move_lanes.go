package kernel

import (
	"slices"
	"unsafe"
)

// laneMover is a Mover on vector code. It takes the positions in blocks, one to a lane.
// Inside a block the lanes have different jobs at a position, so it weaves rows of durations
// for those. Its slices of T hold vectors, and its offsets count bytes.
type laneMover[T lane] struct {
	moves
	code  routines[T]
	rules int
	// durations has a row for each job, then a woven one for each lane, and one for the
	// lanes' partners in a swap. A row has a vector for each step, and a last one that is 0
	// for a no-wait job. Unless the shop is basic, two vectors lead it: the job's number and its release date.
	// One more vector lies before the first row.
	durations       []T
	rowBytes, leads int
	// leaves has a row for each position, after rows of zeros; see advance in gen.
	leaves []T
	first  int // the index of the first position's row
	// rows has the offset of each position's durations.
	rows, lags, plans []int
}

func newLaneMover[T lane](code routines[T], shared moves) *laneMover[T] {
	shop, lanes := shared.shop, code.lanes
	jobs, leads, height := len(shop.P), 2, len(shop.Lags)+2
	if shop.Basic() {
		leads = 0
	}
	width, vector := leads+len(shop.P[0])+1, lanes*int(unsafe.Sizeof(T(0)))
	m := &laneMover[T]{
		moves: shared, code: code, rules: shop.rules(), rowBytes: width * vector, leads: leads, rows: make([]int, jobs), plans: make([]int, 4*lanes),
		durations: aligned[T](((jobs+min(jobs, lanes)+1)*width + 1) * lanes)[lanes:],
		leaves:    aligned[T]((shop.Memory() + jobs) * height * lanes), first: shop.Memory() * height * lanes,
	}
	for j, row := range shop.P {
		row = append(slices.Clone(row), 1)
		if shop.NoWait[j] {
			row[len(row)-1] = 0
		}
		if leads > 0 {
			row = slices.Insert(row, 0, int64(j), shop.Release[j])
		}
		for k := range width * lanes {
			m.durations[j*width*lanes+k] = T(row[k/lanes])
		}
	}
	for i, lag := range shop.Lags {
		if lag == 0 {
			m.lags = append(m.lags, (i-height)*vector) // the job ahead, which changes nothing
		} else {
			m.lags = append(m.lags, (i+1-lag*height)*vector)
		}
	}
	return m
}

func (m *laneMover[T]) woven(lane int) int { return (len(m.rows) + lane) * m.rowBytes }

// plan says where a woven row takes its lanes from.
func (m *laneMover[T]) plan(lane, row, below, own, above int) {
	plan := m.plans[4*lane:][:4]
	plan[0], plan[1], plan[2], plan[3] = row, below, own, above
}

func (m *laneMover[T]) weave(count int) {
	m.code.weave(&m.durations[0], &m.plans[0], count, m.leads+len(m.shop.P[0])+1)
}

func (m *laneMover[T]) Insertions(order []int, from int) []int64 {
	m.resize(len(order))
	// ahead is the row at a position if the job comes later, and behind if it comes earlier.
	moved := order[from] * m.rowBytes
	ahead := func(position int) int {
		if position >= from {
			position = min(position+1, len(order)-1)
		}
		return order[position] * m.rowBytes
	}
	behind := func(position int) int { return ahead(max(position-1, 0)) }
	for position := range order {
		m.rows[position] = ahead(position)
	}
	for end := len(order); end > 0; {
		if m.stopped() {
			return m.giveUp(order, from, end)
		}
		first := (end - 1) &^ (m.code.lanes - 1)
		for position := first; position < end; position++ {
			lane := position - first
			m.plan(lane, m.woven(lane), behind(position), moved, m.rows[position])
			m.rows[position] = m.woven(lane)
		}
		m.weave(end - first)
		m.evaluate(first, first, end)
		for ; end > first; end-- {
			m.rows[end-1] = behind(end - 1)
		}
	}
	return m.values
}

func (m *laneMover[T]) Swaps(order []int, from int) []int64 {
	m.resize(len(order))
	moved, partners := order[from]*m.rowBytes, m.woven(min(len(m.rows), m.code.lanes))
	for position, job := range order {
		m.rows[position] = job * m.rowBytes
	}
	for end := len(order); end > 0; {
		if m.stopped() {
			return m.giveUp(order, from, end)
		}
		first := (end - 1) &^ (m.code.lanes - 1)
		for lane, job := range order[first:end] {
			m.plan(lane, partners, partners, job*m.rowBytes, partners)
		}
		m.weave(end - first)
		for lane, job := range order[first:end] {
			m.plan(lane, m.woven(lane), job*m.rowBytes, moved, job*m.rowBytes)
			m.rows[first+lane] = m.woven(lane)
		}
		m.weave(end - first)
		m.rows[from] = partners
		m.evaluate(min(first, from), first, end)
		for ; end > first; end-- {
			m.rows[end-1] = order[end-1] * m.rowBytes
		}
	}
	return m.values
}

// evaluate works out the values of the positions from first to end. The lanes' orders agree
// with each other, and with those of the block before, on the unchanged positions.
func (m *laneMover[T]) evaluate(unchanged, first, end int) {
	lanes, machines, steps, count := m.code.lanes, len(m.lags), len(m.shop.P[0]), len(m.values)
	row := (machines + 2) * lanes
	if end == count || steps > machines {
		unchanged = 0
	}
	m.code.advance(&m.leaves[m.first+unchanged*row], &m.durations[m.leads*lanes], &m.rows[unchanged], &m.lags[0], count-unchanged, machines, m.rules, -min(m.leads, 1))
	last := m.leaves[m.first+(count-1)*row:][:row]
	if steps > machines {
		free := m.leaves[m.first-row:][:machines*lanes]
		for step := machines; step < steps; step += machines {
			copy(free, last)
			m.code.advance(&m.leaves[m.first], &m.durations[(m.leads+step)*lanes], &m.rows[0], &m.lags[0], count, machines, laterLevel, 0)
		}
		clear(free)
	}
	values := m.values[first:end]
	if !m.shop.Basic() {
		m.charge(values)
		return
	}
	if !m.shop.Sum {
		for lane, makespan := range last[(machines-1)*lanes:][:len(values)] {
			values[lane] = int64(makespan)
		}
		return
	}
	low, high := last[machines*lanes:][:len(values)], last[(machines+1)*lanes:][:len(values)]
	for lane := range values {
		values[lane] = int64(high[lane])<<(8*unsafe.Sizeof(T(0))) + int64(low[lane])
	}
}

// charge works out each lane's objective from its jobs' ends.
func (m *laneMover[T]) charge(values []int64) {
	lanes, machines, size := m.code.lanes, len(m.lags), int(unsafe.Sizeof(T(0)))
	clear(values)
	for position, row := range m.rows[:len(m.values)] {
		jobs := m.durations[row/size:][:len(values)]
		ends := m.leaves[m.first+(position*(machines+2)+machines-1)*lanes:][:len(values)]
		if !m.shop.Sum || row >= m.woven(0) {
			for lane, end := range ends {
				values[lane] = m.shop.Charge(values[lane], int(jobs[lane]), int64(end))
			}
			continue
		}
		cost := m.shop.Costs[jobs[0]]
		for lane, end := range ends {
			values[lane] += cost.At(int64(end))
		}
	}
}
