package checkpoint

import (
	"encoding/gob"
	"errors"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const stateFile = "state"

// State is what all tasks share. Every version of it is true by itself, so it does no harm to the bound if one
// task's write undoes another's, as can happen on a file system without locks.
type State struct {
	// Problem has only the name, the objective and the unit of the instance.
	Problem shop.Instance
	// Records has the best of each board, and Ledgers the open subproblems of each search. The problem itself has
	// the record "". A related problem's name comes before those of its searches.
	Records map[string]*Record
	Ledgers map[string]*search.Ledger
	// Tasks has the processes that are at work, by number.
	Tasks map[int]Task

	// Spent is about how long any process has been at work, and Work adds up the seconds of all their threads.
	Spent time.Duration
	Work  float64
	// WorkLeft is an estimate of the Work that the proof still needs, or 0.
	WorkLeft float64
	// Threads is how many were last at work together, and Saved the time of the last write.
	Threads int
	Saved   time.Time
}

// Task is one process at work.
type Task struct {
	// Token is drawn anew at each write. A task that does not find its last one knows that it was given up, or
	// that its write was undone.
	Token   uint64
	Threads int
	// Due is when the others give it up, and take over its subproblems.
	Due time.Time
}

// Record is the best that a board has had.
type Record struct {
	Schedule  *shop.Schedule
	Objective int64
	FoundBy   string
	// Best is the lower bound. Searched is the highest whose proof takes a search, and Plain the highest whose
	// proof is Numbers.
	Best, Searched, Plain shop.Bound
	Numbers               []byte
}

func newState() *State {
	return &State{Records: map[string]*Record{}, Ledgers: map[string]*search.Ledger{}, Tasks: map[int]Task{}}
}

// Read returns the state of the checkpoint of inst in dir. It is empty if nothing has been saved.
func Read(dir string, inst *shop.Instance) (*State, error) {
	state, err := read(dir, inst.Hash())
	// A date that does not count is not in the hash, but its decimals set the unit.
	if err == nil && len(state.Records) > 0 && state.Problem.Decimals != inst.Decimals {
		return nil, search.Usagef("the checkpoint %s counts times with %d decimals, and this instance has %d", dir, state.Problem.Decimals, inst.Decimals)
	}
	return state, err
}

// ReadAny is Read for whichever instance the checkpoint is of.
func ReadAny(dir string) (*State, error) { return read(dir, "") }

func read(dir, hash string) (*State, error) {
	state := newState()
	err := readFile(filepath.Join(dir, stateFile), hash, func(decoder *gob.Decoder) error { return decoder.Decode(state) })
	if errors.Is(err, fs.ErrNotExist) {
		return state, nil
	}
	return state, err
}

// Record returns the record of the real problem, or nil if it has no schedule yet.
func (s *State) Record() *Record { return s.Records[""] }

// Solved reports whether the bound meets the schedule.
func (s *State) Solved() bool {
	return s.Record() != nil && s.Record().Best.Value >= s.Record().Objective
}

// Certifiable reports whether a bound that has a proof meets the schedule.
func (s *State) Certifiable() bool {
	return s.Solved() && max(s.Record().Searched.Value, s.Record().Plain.Value) >= s.Record().Objective
}

// SecondsLeft returns the estimate for the threads that were last at work.
func (s *State) SecondsLeft() float64 { return s.WorkLeft / float64(max(s.Threads, 1)) }

// Expire gives up the tasks that are overdue.
func (s *State) Expire(now time.Time) {
	for number, task := range s.Tasks {
		if now.After(task.Due) {
			s.dismiss(number)
		}
	}
}

func (s *State) dismiss(task int) {
	delete(s.Tasks, task)
	for _, ledger := range s.Ledgers {
		ledger.Release(task)
	}
}

// news is a summary of the state, which is small enough for every task to read it all the time. It only says
// when a task should read the state, so it needs no checks.
type news struct {
	Tasks        int
	Upper, Lower int64
	// Free has the searches with a part that waits for a task, and Wanted those with too few.
	Free, Wanted map[string]bool
}

func (s *State) news() news {
	n := news{Tasks: len(s.Tasks), Free: map[string]bool{}, Wanted: map[string]bool{}}
	if r := s.Record(); r != nil {
		n.Upper, n.Lower = r.Objective, r.Best.Value
	}
	for name, ledger := range s.Ledgers {
		n.Free[name], n.Wanted[name] = ledger.Held(search.Nobody) > 0 || ledger.Pass.Threshold == 0, ledger.Wanted(len(s.Tasks)) > 0
	}
	return n
}
