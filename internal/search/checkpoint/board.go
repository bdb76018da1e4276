package checkpoint

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// boardKeeper is the search.Keeper of one board.
type boardKeeper struct {
	*Checkpoint
	name  string
	board *search.Board
	// takesBounds is set unless the board is to reach them again.
	takesBounds bool
	memos       map[string]search.Memo
	passes      []*search.Passes
	// searched has, by name, the last bound whose proof was found to take a search.
	searched map[string]int64
}

func (c *Checkpoint) attach(name string, board *search.Board, takesBounds bool) {
	b := &boardKeeper{Checkpoint: c, name: name, board: board, takesBounds: takesBounds, memos: map[string]search.Memo{}, searched: map[string]int64{}}
	board.Keeper, c.boards = b, append(c.boards, b)
	b.take(c.State.Records[name])
}

func (b *boardKeeper) qualify(name string) string { return strings.TrimPrefix(b.name+"."+name, ".") }

func (b *boardKeeper) Inner(name string, board *search.Board) { b.attach(b.qualify(name), board, true) }

func (b *boardKeeper) Keep(name string, memo search.Memo) {
	b.memos[name] = memo
	if err := b.folder.loadMemo(b.qualify(name), b.board.Upper(), memo); err != nil {
		b.board.Fail(err)
	}
}

func (b *boardKeeper) Share(passes *search.Passes) {
	b.passes = append(b.passes, passes)
	b.Sync()
}

func (b *boardKeeper) Sync() {
	const patience = 5 * time.Second
	b.warn(b.Checkpoint.trade(patience, false))
}

func (b *boardKeeper) saveMemos() error {
	for name, memo := range b.memos {
		if memo.Changed() {
			if err := b.folder.saveMemo(b.qualify(name), b.board.Upper(), memo); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *boardKeeper) trade(state *State, terms search.Terms) (commits []func()) {
	b.take(state.Records[b.name])
	for _, p := range b.passes {
		name := b.qualify(p.Name)
		if state.Ledgers[name] == nil {
			state.Ledgers[name] = &search.Ledger{}
		}
		commits = append(commits, p.Trade(state.Ledgers[name], terms))
	}
	if schedule, _ := b.board.Incumbent(); schedule != nil && !b.replay {
		if state.Records[b.name] == nil {
			state.Records[b.name] = &Record{}
		}
		b.give(state.Records[b.name])
	}
	return commits
}

// take puts a record's schedule and bounds on the board, where they are better. If a proof is wanted, it leaves out
// a bound that has no proof, since that bound would end the search too soon.
func (b *boardKeeper) take(r *Record) {
	if r == nil {
		return
	}
	inst, better := b.board.Instance, r.Objective < b.board.Upper()
	if better && (r.Schedule == nil || len(inst.Check(r.Schedule)) > 0 || inst.Value(r.Schedule) != r.Objective) {
		b.board.Misfit("the best schedule")
		return
	}
	raise := func(bound shop.Bound, section proof.Section) {
		known := func(own search.Bound) bool { return own.Value >= bound.Value && own.Name == bound.Name }
		if b.takesBounds && bound.Value > 0 && !slices.ContainsFunc(b.board.Provable(), known) {
			if bound.Basis == shop.Certificate {
				bound.Basis = shop.Formula // only its proof is kept
			}
			b.board.Raise(search.Bound{Bound: bound, Proof: section})
		}
	}
	numbers := r.Numbers
	raise(r.Plain, func(_ context.Context, w *proof.Writer) error {
		w.Append(numbers)
		return nil
	})
	raise(r.Searched, b.proveAgain(r.Searched))
	if !b.settings.Prove {
		raise(r.Best, nil)
	}
	// The schedule comes last, so that the first improvement has the bound too.
	if better {
		b.board.Offer(r.Schedule, r.FoundBy)
	}
}

// give puts the board's schedule and bounds into a record, where they are better.
func (b *boardKeeper) give(r *Record) {
	best, foundBy := b.board.Best()
	if schedule, value := b.board.Incumbent(); r.Schedule == nil || value < r.Objective {
		r.Schedule, r.Objective, r.FoundBy = schedule, value, foundBy
	}
	if best.Value > r.Best.Value || best.Value == r.Best.Value && r.Best.Basis == shop.FloatingPoint {
		r.Best = best.Bound
	}
	// A section that takes a search gives up when its context has ended.
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	for _, bound := range b.board.Provable() {
		var w proof.Writer
		switch {
		case bound.Value <= r.Plain.Value:
			return
		case b.searched[bound.Name] != bound.Value && bound.Proof(ended, &w) == nil:
			r.Plain, r.Numbers = bound.Bound, w.Bytes()
		default:
			b.searched[bound.Name] = bound.Value
			if bound.Value > r.Searched.Value {
				r.Searched = bound.Bound
			}
		}
	}
}

// proveAgain returns the section for a bound that another process has reached. It resumes that method on a board
// without bounds, where it soon raises its own again, with a proof.
func (b *boardKeeper) proveAgain(bound shop.Bound) proof.Section {
	return func(ctx context.Context, w *proof.Writer) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		state, err := read(b.folder.dir, b.folder.hash)
		if err != nil {
			return err
		}
		state.Expire(time.Now().Add(search.Forever))
		// Other tasks may have gone further since.
		for _, ledger := range state.Ledgers {
			ledger.Provable = min(ledger.Provable, bound.Value)
		}
		for _, r := range state.Records {
			r.Searched.Value = min(r.Searched.Value, bound.Value)
		}
		replay := &Checkpoint{State: state, folder: b.folder, replay: true, settings: b.settings, engine: b.engine}
		replay.settings.Prove, replay.settings.Helper = true, false
		board, running := search.NewBoard(ctx, b.board.Instance, nil)
		replay.attach(b.name, board, false)
		engine, err := b.engine(bound.Name, board, replay.settings)
		for length := time.Duration(0); err == nil; length = min(2*length+time.Millisecond, time.Second) {
			outlook := engine.Run(running, search.WholeTime(running).Within(length))
			if reached := board.Provable(); board.Err() == nil && len(reached) > 0 && reached[0].Value >= bound.Value {
				return reached[0].Proof(ctx, w)
			}
			if outlook == search.Done || running.Err() != nil {
				err = errors.Join(ctx.Err(), board.Err(), errors.New("the checkpoint does not lead to it again"))
			}
		}
		return err
	}
}
