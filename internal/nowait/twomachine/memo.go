package twomachine

import (
	"slices"

	"github.com/shopgap/shopgap/internal/nowait/tour"
)

// memo is what a checkpoint keeps of the three searches.
type memo struct {
	// Prefixes has a search's stack for each direction of time.
	Prefixes [2][]frameMemo
	// Waits has the open nodes, with both steps and the slack of each job.
	Waits [][][3]int64
}

// frameMemo is the job that leads to a frame, unless it is the first, and the children that are left.
type frameMemo struct {
	Job      int
	Children []int
}

func (d *prefixSearch) memo() (frames []frameMemo) {
	for depth, f := range d.stack {
		var m frameMemo
		if depth > 0 {
			m.Job = d.order[depth-1]
		}
		for _, c := range f.children {
			m.Children = append(m.Children, c.job)
		}
		frames = append(frames, m)
	}
	return frames
}

// restore moves a new search to a saved stack, and reports whether that fits the jobs.
func (d *prefixSearch) restore(frames []frameMemo) bool {
	for depth, m := range frames {
		if depth > 0 {
			if m.Job < 0 || m.Job >= len(d.jobs) || d.has(m.Job) {
				return false
			}
			d.flip(m.Job)
			d.order = append(d.order, m.Job)
			d.expand(d.extend(d.stack[depth-1].prefix, m.Job))
		}
		top := &d.stack[depth]
		top.children = slices.DeleteFunc(top.children, func(c child) bool { return !slices.Contains(m.Children, c.job) })
	}
	if len(frames) == 0 {
		d.stack[0].children = nil
	}
	return true
}

func (s *waitSearch) memo() (nodes [][][3]int64) {
	open := s.nodes
	if s.ascent != nil {
		open = append(slices.Clip(open), s.ascent.jobs)
	}
	for _, node := range open {
		rows := make([][3]int64, len(node))
		for j, job := range node {
			rows[j] = [3]int64{job.First, job.Second, job.slack}
		}
		nodes = append(nodes, rows)
	}
	return nodes
}

func (s *waitSearch) restore(nodes [][][3]int64) bool {
	s.nodes = make([][]job, len(nodes))
	for k, rows := range nodes {
		for _, row := range rows {
			s.nodes[k] = append(s.nodes[k], job{tour.Pair{First: row[0], Second: row[1]}, row[2]})
		}
	}
	return !slices.ContainsFunc(s.nodes, func(node []job) bool { return len(node) != len(s.jobs) })
}
