package lcg

import (
	"math"
	"slices"
)

// Task is an interval of fixed length, which begins Lead before Start.
type Task struct {
	Start          Var
	Duration, Lead int64
	// Present says that it runs on the machine. The zero value is True.
	Present Bool
}

// Strength is how much a machine deduces.
type Strength int

const (
	// Precedences starts a task after the work of all that are known to be ahead of it.
	Precedences Strength = iota
	// EdgeFinding also finds overloads, and orders that follow from them.
	EdgeFinding
)

// machine reasons on sets of tasks that run one at a time, in one direction of time. The
// other direction is a second machine, on the negatives of the tasks' ends.
type machine struct {
	strength Strength
	// The start of task k is starts[k] - shifts[k].
	starts            []Var
	shifts, durations []int64
	ahead             [][]Bool
	longest           int64
	// present is nil if all tasks are. Otherwise only those known to be are listed, in the two orders below.
	present  []Bool
	isListed []bool
	// Scratch: the bounds when a run begins, by task, and the tasks in rising order of each.
	release, deadline     []int64
	byRelease, byDeadline []int
	// place is by task, in byRelease. ends is by place: when the tasks at hand from there on can end.
	place []int
	ends  []int64
}

// AddMachine adds reasoning on sets of tasks that do not overlap. It only strengthens a model:
// edges must already make ahead[a][b] imply that task b starts after task a ends, and
// exactly one of ahead[a][b] and ahead[b][a] must be true once both tasks are present.
func (s *Solver) AddMachine(tasks []Task, ahead [][]Bool, strength Strength) {
	s.constraints++
	n, optional := len(tasks), slices.ContainsFunc(tasks, func(task Task) bool { return task.Present != True })
	for _, mirrored := range []bool{false, true} {
		m := &machine{strength: strength, ahead: make([][]Bool, n), release: make([]int64, n), deadline: make([]int64, n), place: make([]int, n), ends: make([]int64, n)}
		var views []Var
		for a, task := range tasks {
			start, shift := task.Start, task.Lead
			if mirrored {
				start, shift = start.Neg(), task.Duration-task.Lead
			}
			m.starts, m.shifts, m.durations = append(m.starts, start), append(m.shifts, shift), append(m.durations, task.Duration)
			m.byRelease, m.ahead[a], views = append(m.byRelease, a), make([]Bool, n), append(views, start)
			m.byDeadline, m.longest = append(m.byDeadline, a), max(m.longest, task.Duration)
			if strength == EdgeFinding {
				views = append(views, start.Neg())
			}
			if optional {
				m.present, m.isListed, views = append(m.present, task.Present), append(m.isListed, true), append(views, Var(task.Present))
			}
			for b := range tasks {
				m.ahead[a][b] = False
				if a != b && mirrored {
					m.ahead[a][b] = ahead[b][a]
				} else if a != b {
					m.ahead[a][b] = ahead[a][b]
				}
			}
		}
		s.post(m, slow, views)
	}
}

func (m *machine) startsFrom(task int, time int64) Lit {
	return Lit{m.starts[task], time + m.shifts[task]}
}

func (m *machine) endsBy(task int, time int64) Lit {
	return AtMost(m.starts[task], time-m.durations[task]+m.shifts[task])
}

// withPresence appends that a task runs here, unless all do.
func (m *machine) withPresence(out []Lit, task int) []Lit {
	if m.present == nil {
		return out
	}
	return append(out, m.present[task].Lit())
}

// list keeps the tasks that are present in the two orders.
func (m *machine) list(s *Solver) {
	absent := func(task int) bool { return !s.IsTrue(m.present[task]) }
	m.byRelease, m.byDeadline = slices.DeleteFunc(m.byRelease, absent), slices.DeleteFunc(m.byDeadline, absent)
	for task, present := range m.present {
		was := m.isListed[task]
		m.isListed[task] = s.IsTrue(present)
		if m.isListed[task] && !was {
			m.byRelease, m.byDeadline = append(m.byRelease, task), append(m.byDeadline, task)
		}
	}
}

func (m *machine) propagate(s *Solver) bool {
	if m.present != nil {
		m.list(s)
		if len(m.byRelease) < 3 {
			return true
		}
	}
	for _, k := range m.byRelease {
		start := m.starts[k]
		m.release[k], m.deadline[k] = s.Lower(start)-m.shifts[k], s.Upper(start)-m.shifts[k]+m.durations[k]
	}
	resort(m.byRelease, m.release)
	// For now, ends has when all tasks up to a place can end.
	end := m.release[m.byRelease[0]]
	for place, task := range m.byRelease {
		if end > m.release[task] && !m.followPredecessors(s, place) {
			return false
		}
		end = max(end, m.release[task]) + m.durations[task]
		m.place[task], m.ends[place] = place, end
	}
	return m.strength != EdgeFinding || m.findEdges(s)
}

// resort is an insertion sort, since the order changes little between runs.
func resort(tasks []int, keys []int64) {
	for k, task := range tasks {
		for ; k > 0 && keys[tasks[k-1]] > keys[task]; k-- {
			tasks[k] = tasks[k-1]
		}
		tasks[k] = task
	}
}

// followPredecessors starts the task at a place after the work of those known to be ahead of it. Any of
// them that are released from some time on take their whole length after that time.
func (m *machine) followPredecessors(s *Solver, own int) bool {
	task := m.byRelease[own]
	best, from, ahead := m.release[task], none, m.ahead[task]
	var work int64
	for place := own - 1; place >= 0 && m.ends[place]+work > best; place-- {
		if other := m.byRelease[place]; s.IsTrue(ahead[other].Not()) {
			work += m.durations[other]
			if m.release[other]+work > best {
				best, from = m.release[other]+work, place
			}
		}
	}
	if from == none {
		return true
	}
	start := len(s.listed)
	s.listed = m.withPresence(s.listed, task)
	for _, other := range m.byRelease[from:own] {
		if s.IsTrue(m.ahead[other][task]) {
			s.listed = append(m.withPresence(s.listed, other), m.ahead[other][task].Lit(), m.startsFrom(other, m.release[m.byRelease[from]]))
		}
	}
	return s.setListed(m.startsFrom(task, best), byShiftedList, start)
}

// findEdges looks at the tasks that must end by a deadline (Carlier and Pinson 1989). Those
// released from some time on may not overload the window from then to the deadline. If they
// would with one more task, then that task ends after the deadline, and so follows them all.
func (m *machine) findEdges(s *Solver) bool {
	resort(m.byDeadline, m.deadline)
	for place, task := range m.byRelease {
		m.ends[place] = m.release[task]
	}
	// fullest is the latest end of a window that has a task.
	fullest := int64(math.MinInt64)
	for k, due := range m.byDeadline {
		ends, duration, deadline := m.ends[:m.place[due]+1], m.durations[due], m.deadline[due]
		for place := range ends {
			ends[place] += duration
			fullest = max(fullest, ends[place])
		}
		switch {
		case k+1 < len(m.byDeadline) && m.deadline[m.byDeadline[k+1]] == deadline:
		case fullest > deadline:
			s.conflict = m.window(s.conflict[:0], slices.Index(m.ends, fullest), deadline, fullest-1)
			return false
		case fullest+m.longest > deadline && !m.findLast(s, m.byDeadline[k+1:], deadline, fullest):
			return false
		}
	}
	return true
}

// findLast tries each of the tasks that are due later in the windows up to a deadline.
func (m *machine) findLast(s *Solver, later []int, deadline, fullest int64) bool {
	for _, task := range later {
		// One that cannot start before all the windows can end is ordered by the edges and by followPredecessors.
		if fullest+m.durations[task] <= deadline || m.release[task] >= fullest {
			continue
		}
		// Of the windows that open no later than the task, from is the fullest.
		from := m.place[task]
		for place := from - 1; place >= 0; place-- {
			if m.ends[place] > m.ends[from] {
				from = place
			}
		}
		if end := m.ends[from] + m.durations[task]; end > deadline && !m.orderLast(s, task, from, deadline, end-1) {
			return false
		}
	}
	return true
}

// window appends that the tasks from a place on, which are due by the deadline, lie between
// that place's release and end.
func (m *machine) window(out []Lit, from int, deadline, end int64) []Lit {
	for _, task := range m.byRelease[from:] {
		if m.deadline[task] <= deadline {
			out = append(m.withPresence(out, task), m.startsFrom(task, m.release[m.byRelease[from]]), m.endsBy(task, end))
		}
	}
	return out
}

func (m *machine) orderLast(s *Solver, last, from int, deadline, end int64) bool {
	start := len(s.listed)
	for _, task := range m.byRelease[from:] {
		if m.deadline[task] > deadline || s.IsTrue(m.ahead[task][last]) {
			continue
		}
		if start == len(s.listed) {
			s.listed = append(m.withPresence(m.window(s.listed, from, deadline, end), last), m.startsFrom(last, m.release[m.byRelease[from]]))
		}
		if !s.setListed(m.ahead[task][last].Lit(), byList, start) {
			return false
		}
	}
	return true
}
