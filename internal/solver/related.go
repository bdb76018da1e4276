package solver

import (
	"context"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// related is an engine that solves a relaxation or a restriction of the real problem, on a board of its own. Each
// board is offered the other's incumbent wherever that is feasible, as a schedule of a restriction always is. The
// bounds of a relaxation hold for the real problem too, and are passed on.
type related struct {
	name     string
	board    *search.Board
	settings search.Settings
	// methods are run on other. looser says that every real schedule is feasible in other, and same that the
	// converse holds as well.
	other        *shop.Instance
	methods      []search.Method
	looser, same bool
	// changes turn the real problem into a looser one, for the proofs.
	changes []proof.Change

	// inner is the board of the other problem. The engine works on it until running ends.
	inner   *search.Board
	running context.Context
	engine  search.Engine
	// taken and given are the last schedules that came from the real board and went to it.
	taken, given *shop.Schedule
}

func (r *related) Run(ctx context.Context, turn search.Turn) search.Outlook {
	if r.inner == nil {
		r.inner, r.running = search.NewBoard(ctx, r.other, nil)
		if r.board.Keeper != nil {
			r.board.Keeper.Inner(r.name, r.inner)
		}
		if r.same {
			r.board.AddForecast(r.inner.Forecast)
		}
	}
	r.pass(r.board, r.inner, &r.taken)
	if r.engine == nil {
		r.engine = r.start(turn)
	}
	outlook := search.Done
	if r.inner.Upper() > r.board.Lower() {
		outlook = r.engine.Run(r.running, turn)
	}
	r.pass(r.inner, r.board, &r.given)
	if err := r.inner.Err(); err != nil {
		r.board.Fail(err)
	} else if r.looser {
		if provable := r.inner.Provable(); len(provable) > 0 {
			r.board.Raise(search.BySearch(r.name, provable[0].Value).WithProof(proof.Relaxed(provable[0].Proof, r.changes...)))
		}
		r.board.Raise(search.BySearch(r.name, r.inner.Lower()))
	}
	if r.running.Err() != nil {
		return search.Done
	}
	return outlook
}

// start makes the engines, each with its default parameters. One that constructs has its first turn at once.
func (r *related) start(turn search.Turn) search.Engine {
	var engines []search.Engine
	for _, method := range r.methods {
		settings := r.settings
		settings.Params = method.Defaults()
		engine, err := method.New(r.inner, settings)
		if err != nil {
			r.inner.Fail(err)
			break
		}
		if !method.Constructs || engine.Run(r.running, turn.Within(0)) != search.Done {
			engines = append(engines, engine)
		}
	}
	return search.NewScheduler(engines...)
}

// pass offers one board's incumbent to the other, unless it is the last that went this way. A flow
// shop takes its job order, and a job shop its start times if they are feasible there.
func (r *related) pass(from, to *search.Board, last **shop.Schedule) {
	best, _ := from.Incumbent()
	if best == *last {
		return
	}
	*last = best
	switch inst := to.Instance; {
	case inst.Shop == shop.FlowShop && best.Sequence != nil:
		to.OfferOrder(best.Sequence, r.name)
	case inst.Shop == shop.FlowShop:
		to.OfferOrder(best.JobOrder(), r.name)
	case len(inst.Check(best)) == 0:
		to.Offer(&shop.Schedule{Times: best.Times}, r.name)
	default:
		view := jobshop.New(inst)
		if schedule := view.Schedule(view.Starts(best)); len(inst.Check(schedule)) == 0 {
			to.Offer(schedule, r.name)
		}
	}
}
