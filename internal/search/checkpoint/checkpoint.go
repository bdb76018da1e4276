package checkpoint

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"time"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Checkpoint is one task at work in a folder. Its methods must be called between the turns of the engines.
type Checkpoint struct {
	// State is as of the last trade.
	State *State

	folder *folder
	// replay is set for a search that is only repeated for its proof. It works on State, and writes nothing.
	replay   bool
	settings search.Settings
	engine   NewEngine
	boards   []*boardKeeper

	token uint64
	// traded is the time of the last trade, and seen the news then.
	traded time.Time
	seen   news
	// workLeft is an estimate that is yet to be stored, or 0.
	workLeft float64
}

// NewEngine makes the engine of the method with a name.
type NewEngine func(name string, board *search.Board, settings search.Settings) (search.Engine, error)

// Open makes the folder if it is missing, and refuses one that is damaged or of another instance.
// The task gets the first number from the given one on that is not in use.
func Open(dir string, inst *shop.Instance, task int) (*Checkpoint, error) {
	f, state, err := openFolder(dir, inst, task)
	if err != nil {
		return nil, err
	}
	return &Checkpoint{State: state, folder: f, traded: time.Now()}, nil
}

// Task returns the number of this task.
func (c *Checkpoint) Task() int { return c.folder.task }

// Close frees the task's number for another process.
func (c *Checkpoint) Close() { c.folder.close() }

// DropMemos removes what this task's engines have learned, which is most of the folder. A failure only wastes space.
func (c *Checkpoint) DropMemos() {
	for _, path := range c.folder.memos() {
		_ = os.Remove(path)
	}
}

// Attach puts the saved schedule and bounds on the board of the problem, and becomes its keeper.
func (c *Checkpoint) Attach(board *search.Board, settings search.Settings, engine NewEngine) {
	c.settings, c.engine = settings, engine
	c.attach("", board, true)
}

// Pulse returns how often Poll should be called. With many tasks that is less often, to spare the file system.
func (c *Checkpoint) Pulse() time.Duration { return Pulse(c.seen.Tasks) }

// Pulse returns the time between two polls of a task, when so many tasks share the folder.
func Pulse(tasks int) time.Duration {
	return max(100*time.Millisecond, time.Duration(tasks)*2*time.Millisecond)
}

// ReportTime is the longest that a task goes without a trade.
func ReportTime(tasks int) time.Duration {
	return min(max(5*time.Second, time.Duration(tasks)*250*time.Millisecond), time.Minute)
}

// Poll trades if that is due, or if the news gives a reason. It does not wait for the lock unless it has to.
func (c *Checkpoint) Poll() {
	const patience = 5 * time.Second
	if time.Since(c.traded) >= ReportTime(c.seen.Tasks) {
		c.warn(c.trade(patience, false))
	} else if n, found := c.folder.readNews(); found && c.isMoved(n) {
		c.warn(c.trade(0, false))
	}
}

// isMoved reports whether the news is a reason to trade now: the incumbent or the bound has changed, another task
// wants work that this one has, or there is work for this idle one.
func (c *Checkpoint) isMoved(n news) bool {
	if n.Tasks <= 1 && c.seen.Tasks <= 1 {
		return false
	}
	if n.Upper != c.boards[0].board.Upper() || n.Lower > c.seen.Lower {
		return true
	}
	for _, b := range c.boards {
		for _, p := range b.passes {
			if name := b.qualify(p.Name); p.Busy() && n.Wanted[name] || !p.Busy() && n.Free[name] && b.board.Lower() < b.board.Upper() {
				return true
			}
		}
	}
	return false
}

// warn reports a failure that a later write may make up for. Damage ends the search.
func (c *Checkpoint) warn(err error) {
	switch board := c.boards[0].board; {
	case err == nil || errors.Is(err, errBusy) || board.Err() != nil:
	case errors.Is(err, search.ErrUsage):
		board.Fail(err)
	default:
		board.Warn(fmt.Sprintf("the checkpoint %s could not be saved each time: %v", c.folder.dir, cause(err)))
	}
}

// cause leaves out the name of a temporary file, which would make each warning a new one.
func cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

// Save stores all that the engines have, with an estimate of the work that is left. The search goes on after a failure.
func (c *Checkpoint) Save(workLeft float64) { c.warn(c.save(workLeft, false)) }

// Leave is the last Save. It gives back the task's subproblems.
func (c *Checkpoint) Leave(workLeft float64) error {
	if err := c.save(workLeft, true); err != nil {
		return fmt.Errorf("saving the checkpoint %s: %w. It is as it was at the last save", c.folder.dir, cause(err))
	}
	return nil
}

// save writes the state first, since a memo is of no use without the incumbent on which it rests.
func (c *Checkpoint) save(workLeft float64, leaving bool) error {
	const patience = 20 * time.Second
	c.workLeft = workLeft
	if err := c.trade(patience, leaving); err != nil {
		return err
	}
	for _, b := range c.boards {
		if err := b.saveMemos(); err != nil {
			return err
		}
	}
	return nil
}

// trade gives the state what this task has, and takes what the others have.
func (c *Checkpoint) trade(patience time.Duration, leaving bool) error {
	var commits []func()
	change := func(state *State) (err error) {
		commits, err = c.merge(state, leaving)
		return err
	}
	var err error
	if c.replay {
		err = change(c.State)
	} else {
		err = c.folder.update(patience, change)
	}
	if err != nil {
		return err
	}
	for _, commit := range commits {
		commit()
	}
	return nil
}

// merge returns what to do once the state is stored.
func (c *Checkpoint) merge(state *State, leaving bool) (commits []func(), err error) {
	now, number, token := time.Now(), c.folder.task, 1+rand.Uint64N(1<<63)
	terms := search.Terms{Task: number, Continuous: c.token != 0 && state.Tasks[number].Token == c.token, Leaving: leaving}
	if !terms.Continuous {
		state.dismiss(number)
	}
	const grace = 15 * time.Second
	state.Tasks[number] = Task{token, c.settings.Threads, now.Add(2*ReportTime(len(state.Tasks)+1) + grace)}
	state.Expire(now)
	for _, task := range state.Tasks {
		terms.Tasks, terms.Threads = terms.Tasks+1, terms.Threads+task.Threads
	}
	for _, b := range c.boards {
		commits = append(commits, b.trade(state, terms)...)
		// No part of a search that has contradicted itself can be trusted.
		if err := b.board.Err(); err != nil {
			return nil, err
		}
	}
	if leaving {
		state.dismiss(number)
	}
	inst := c.boards[0].board.Instance
	state.Problem = shop.Instance{Name: inst.Name, Objective: inst.Objective, Decimals: inst.Decimals}
	spent := now.Sub(c.traded)
	work := spent.Seconds() * float64(c.settings.Threads)
	state.Spent, state.Work, state.Saved = state.Spent+spent/time.Duration(terms.Tasks), state.Work+work, now
	// Tasks leave one by one, and a process that only looks in does not count.
	if !leaving || state.Threads == 0 {
		state.Threads = terms.Threads
	}
	// Between two estimates the work counts down, though never to nothing.
	state.WorkLeft = max(state.WorkLeft-work, state.WorkLeft/2)
	if c.workLeft > 0 || state.Solved() {
		state.WorkLeft = c.workLeft
	}
	return append(commits, func() { c.State, c.token, c.traded, c.seen, c.workLeft = state, token, now, state.news(), 0 }), nil
}
