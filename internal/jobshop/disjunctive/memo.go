package disjunctive

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
)

// memo is what a checkpoint keeps of the search.
type memo struct {
	// Meanings is by variable, since their numbers depend on the schedule from which a model was built.
	Meanings []meaning
	Threads  []threadMemo
	// FirstLower is the bound before any search.
	FirstLower int64
}

type threadMemo struct {
	Lessons  lcg.Lessons
	Restarts int
}

// meaning names a variable: by its kind, and by one or two operations, or a machine and a slack.
type meaning struct {
	Kind string
	A, B int64
}

// meanings returns the view of each name. The order of a pair has two names.
func (m *Model) meanings() map[meaning]lcg.Var {
	views := map[meaning]lcg.Var{{Kind: "objective"}: m.Objective}
	for a, start := range m.start {
		views[meaning{"start", int64(a), 0}] = start
	}
	for kind, integers := range map[string]map[int]lcg.Var{"rank": m.rank, "move": m.move, "leave": m.leave} {
		for a, integer := range integers {
			views[meaning{kind, int64(a), 0}] = integer
		}
	}
	for _, p := range m.orders {
		views[meaning{"ahead", int64(p.a), int64(p.b)}], views[meaning{"ahead", int64(p.b), int64(p.a)}] = lcg.Var(p.is), lcg.Var(p.is.Not())
	}
	for kind, pairs := range map[string][]pair{"gone": m.gones, "apart": m.aparts} {
		for _, p := range pairs {
			views[meaning{kind, int64(p.a), int64(p.b)}] = lcg.Var(p.is)
		}
	}
	for _, t := range m.tights {
		views[meaning{"tight", int64(t.machine), t.slack}] = lcg.Var(t.is)
	}
	return views
}

// memo returns nil until the models are built. Threads share their best clauses, so it keeps only a few threads'.
func (e *learning) memo() *memo {
	const mostThreads = 4
	if slices.Contains(e.threads, nil) {
		return nil
	}
	first := e.threads[0].model
	saved := &memo{Meanings: make([]meaning, first.Views()/2), FirstLower: e.firstLower}
	for name, view := range first.meanings() {
		if view%2 == 0 {
			saved.Meanings[view/2] = name
		}
	}
	for _, l := range e.threads[:min(mostThreads, len(e.threads))] {
		saved.Threads = append(saved.Threads, threadMemo{l.model.Lessons(), l.restarts})
	}
	return saved
}

// teach gives a new thread the lessons of a saved one, and reports whether they are well formed.
func (saved *memo) teach(l *learningThread, thread int) bool {
	if len(saved.Threads) == 0 {
		return false
	}
	own, views := l.model.meanings(), slices.Repeat([]lcg.Var{lcg.Unknown}, len(saved.Meanings))
	for variable, name := range saved.Meanings {
		if view, known := own[name]; known {
			views[variable] = view
		}
	}
	theirs := saved.Threads[thread%len(saved.Threads)]
	l.restarts += theirs.Restarts
	return l.model.Learn(theirs.Lessons, views)
}
