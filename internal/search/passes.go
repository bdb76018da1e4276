package search

import (
	"context"
	"slices"
	"time"
)

// Divisible is an exhaustive search whose open work can be listed as subproblems, and so be saved or shared.
type Divisible interface {
	// Forget tells the search that what it has explored no longer counts as done, because a new pass begins or
	// its work was lost. It must drop whatever rests on that, such as a table of dominating nodes.
	Forget()
	// Assign replaces its open subproblems.
	Assign(open Subproblems)
	// Explore looks in the open subproblems for schedules below both the threshold and the incumbent. It returns
	// when none is left, when it has visited more than nodes nodes, or when the turn is over.
	Explore(ctx context.Context, turn Turn, threshold, nodes int64) Explored
	// Open returns the subproblems that are left. It splits them into at least that many pieces, if that is easy.
	Open(pieces int) Subproblems
	// Bound returns a lower bound that the search has reached, with a way to write its proof.
	Bound(value int64) Bound
}

// Explored is the outcome of a stretch of search.
type Explored struct {
	Nodes int64
	Done  bool
	// Reached is a bound for the whole problem that it came upon, or 0.
	Reached int64
}

// Passes runs a threshold search. A pass looks for a schedule below a threshold, and if there is none, the threshold
// is a lower bound. Passes plans the thresholds for a Divisible, and raises the board's bound after each pass.
//
// A task is one process at work on a checkpoint. Tasks share a pass through the checkpoint's Ledger: in a trade, a
// task reports what is left of its subproblems, and takes new ones. Without a checkpoint, Passes has the only ledger.
type Passes struct {
	Name string
	// Learns is set for a search whose passes build on each other.
	Learns bool
	// Ledger is as of the last trade.
	Ledger Ledger

	board   *Board
	tree    Divisible
	threads int
	later   time.Duration
	joined  bool
	terms   Terms
	// These are serials of passes: the checkpoint's at the last trade, and that of the pass the tree has worked on.
	synced, worked uint64
	// holds is set while this task has a part of the ledger, and busy until it has explored that part.
	holds, busy bool
	// Since the last trade, it has taken so many nodes and seconds of one thread, and reached a bound.
	nodes, reached int64
	work           float64
	// turn is what the last turn had left.
	turn Turn
}

// Terms is where a task stands when it trades.
type Terms struct {
	// Task is its number. All Tasks together have so many Threads.
	Task, Tasks, Threads int
	// Continuous says that the ledger stems from this task's last trade.
	Continuous bool
	// Leaving says that it gives back its part, and takes no other.
	Leaving bool
}

// NewPasses returns the passes of a tree that works on so many threads.
func NewPasses(name string, board *Board, settings Settings, threads int, tree Divisible, thresholds Thresholds) *Passes {
	return &Passes{
		Name: name, Ledger: Ledger{Thresholds: thresholds}, board: board, tree: tree, threads: threads, later: settings.Later,
		terms: Terms{Tasks: 1, Threads: threads, Continuous: true},
	}
}

// Run explores until the turn is over. It reports false if it has to wait for a part instead.
func (p *Passes) Run(ctx context.Context, turn Turn) (working bool) {
	began := time.Now()
	p.turn = turn
	if !p.joined {
		p.join()
	}
	for p.busy && !turn.Over(ctx) {
		now, room := time.Now(), p.Ledger.Pass.NodeLimit-p.Nodes()
		explored := p.tree.Explore(ctx, turn, p.Ledger.Pass.Threshold, room)
		p.nodes, p.work = p.nodes+explored.Nodes, p.work+time.Since(now).Seconds()*float64(p.threads)
		p.reached, p.turn = max(p.reached, explored.Reached), turn.After(time.Since(began))
		if explored.Done || explored.Nodes > room || p.Learns && p.board.Lower() >= p.Ledger.Pass.Threshold {
			p.busy = false
			p.next()
		}
	}
	if !p.busy && ctx.Err() == nil {
		time.Sleep(min(time.Until(turn.End), 2*time.Millisecond))
	}
	return p.busy
}

func (p *Passes) join() {
	p.joined = true
	if p.board.Keeper == nil {
		p.next()
	} else {
		p.board.Keeper.Share(p)
	}
}

// next gets more work. A task that holds a whole pass needs no one else for that.
func (p *Passes) next() {
	if p.board.Keeper != nil && !p.whole() {
		p.board.Keeper.Sync()
		return
	}
	own, terms := p.Ledger, p.terms
	terms.Tasks, terms.Continuous = 1, true
	p.trade(&own, terms)()
}

// whole reports whether this task holds all that is open of the pass.
func (p *Passes) whole() bool { return p.holds && len(p.Ledger.Parts) == 1 }

// Busy reports whether it has work.
func (p *Passes) Busy() bool { return p.busy }

// Nodes returns the nodes of the current pass, as far as this task knows.
func (p *Passes) Nodes() int64 { return p.Ledger.Nodes + p.nodes }

// Reached returns the search's own bound.
func (p *Passes) Reached() int64 { return max(p.Ledger.Reached, p.reached) }

// Thresholds returns the plan, with the work since the last trade.
func (p *Passes) Thresholds() *Thresholds {
	t := p.Ledger.Thresholds
	t.Measure(p.nodes, p.work)
	return &t
}

// Trade reports to a checkpoint's ledger, which may be the zero value, and takes work from it. The task itself is
// unchanged until commit is called, which must be done if the ledger is stored, and only then.
func (p *Passes) Trade(shared *Ledger, terms Terms) (commit func()) {
	terms.Continuous = terms.Continuous && shared.Serial == p.synced && (p.synced != 0 && shared.Held(terms.Task) > 0 || !p.holds)
	if shared.Thresholds.Growth == 0 {
		shared.Thresholds = p.Ledger.Thresholds
	}
	if terms.Continuous && p.Ledger.Serial != p.synced {
		// It has gone on alone to later passes.
		reached, provable := shared.Reached, shared.Provable
		*shared = p.Ledger
		shared.Reached, shared.Provable = max(shared.Reached, reached), max(shared.Provable, provable)
	}
	traded := p.trade(shared, terms)
	return func() {
		p.terms, p.synced = terms, shared.Serial
		traded()
	}
}

// trade writes this task's progress into l, ends the pass if it is done, and picks the subproblems to go on with.
func (p *Passes) trade(l *Ledger, terms Terms) (commit func()) {
	const mostParts = 4
	l.Parts = slices.Clone(l.Parts)
	l.Thresholds.Threads, l.Thresholds.Later = terms.Threads, p.later
	l.Thresholds.Measure(p.nodes, p.work)
	l.Reached, l.Provable = max(l.Reached, p.Ledger.Reached), max(l.Provable, p.Ledger.Provable)
	var open Subproblems
	mine := func(part Part) bool { return part.Holder == terms.Task }
	parts := min(1+l.Wanted(terms.Tasks), mostParts)
	if k := slices.IndexFunc(l.Parts, mine); k >= 0 && terms.Continuous && p.holds {
		open = p.tree.Open(parts)
		l.Parts[k].Open, l.Nodes = open, l.Nodes+p.nodes
	} else {
		l.Release(terms.Task)
	}
	// The tree has dropped what is no better than the incumbent.
	lower, upper := p.board.Lower(), p.board.Upper()
	l.Pass.Threshold = min(l.Pass.Threshold, upper)
	l.reach(p.reached)
	l.review(lower, p.Learns)
	p.raise(l)

	changed := true
	switch k := slices.IndexFunc(l.Parts, mine); {
	case terms.Leaving:
		l.Release(terms.Task)
		open = nil
	case k < 0:
		l.begin(lower, upper, p.turn.Left, p.turn.Share)
		open = l.take(terms.Task, terms.Tasks)
	case parts > 1:
		shares := open.split(parts)
		open, l.Parts[k].Open = shares[0], shares[0]
		for _, part := range shares[1:] {
			l.Parts = append(l.Parts, Part{Nobody, part})
		}
	default:
		changed = false
	}
	return func() {
		if !terms.Continuous || l.Serial != p.worked {
			p.tree.Forget()
		}
		if changed {
			p.tree.Assign(open)
		}
		p.Ledger, p.worked, p.nodes, p.work = *l, l.Serial, 0, 0
		p.holds, p.busy = len(open) > 0, len(open) > 0
	}
}

func (p *Passes) raise(l *Ledger) {
	if l.Provable > 0 {
		p.board.Raise(p.tree.Bound(l.Provable))
	}
	if l.Reached > l.Provable {
		p.board.Raise(BySearch(p.Name, l.Reached))
	}
}

// Forecast returns the seconds of one thread that are left to the proof, or 0. Unless it is nil, size estimates
// the nodes that a pass with a threshold would visit in some subproblems.
func (p *Passes) Forecast(size func(open Subproblems, threshold int64) float64) float64 {
	t, upper, root := p.Thresholds(), p.board.Upper(), Subproblems{{}}
	if size == nil || t.Last.Nodes == 0 || p.Ledger.Pass.Threshold == 0 {
		return t.Extrapolate(upper, p.Nodes())
	}
	open := p.Ledger.Open()
	if p.whole() {
		open = p.tree.Open(1)
	}
	nodes := size(open, min(p.Ledger.Pass.Threshold, upper))
	if p.Ledger.Pass.Threshold < upper {
		// The passes before the last add a little to it.
		nodes += size(root, upper) * (1 + t.Growth/(t.Growth-1)/t.Leap)
	}
	return t.workFor(max(nodes, 1))
}
