package exact

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const unlimitedName = "unlimited-buffers"

func unlimitedScope() search.Scope {
	return search.Scope{Description: "job shops with a buffer that can fill", Covers: func(inst *shop.Instance) bool {
		return inst.Shop == shop.JobShop && slices.ContainsFunc(inst.Machines, func(m shop.Machine) bool {
			return m.Buffer.Limited && m.Buffer.Places < len(inst.Jobs)-1
		})
	}}
}

// unlimited solves the job shop as if its buffers were unlimited. Every real schedule is one
// of that shop too, so its bounds hold for the real one. Its schedules often fit the real
// buffers, and then count as well.
type unlimited struct {
	board    *search.Board
	settings search.Settings
	shop     *jobshop.Shop
	// relaxed is the board of the shop with unlimited buffers, and play takes a turn on it.
	relaxed *search.Board
	play    func(search.Turn) search.Outlook
}

func newUnlimited(board *search.Board, settings search.Settings) (search.Engine, error) {
	return &unlimited{board: board, settings: settings, shop: jobshop.New(board.Instance)}, nil
}

func (u *unlimited) Run(ctx context.Context, turn search.Turn) search.Outlook {
	incumbent, _ := u.board.Incumbent()
	if u.relaxed == nil {
		inst := u.board.Instance.Clone()
		for i := range inst.Machines {
			inst.Machines[i].Buffer = shop.Buffer{}
		}
		u.relaxed, ctx = search.NewBoard(ctx, inst, nil)
		u.relaxed.Offer(incumbent, unlimitedName)
		engine, _ := newLearning(u.relaxed, u.settings) // which has no errors
		u.play = func(turn search.Turn) search.Outlook {
			if outlook := engine.Run(ctx, turn); ctx.Err() == nil {
				return outlook
			}
			return search.Done
		}
	}
	u.relaxed.Offer(incumbent, unlimitedName)
	outlook := search.Done
	if u.relaxed.Upper() > u.board.Lower() {
		outlook = u.play(turn)
	}
	best, _ := u.relaxed.Incumbent()
	if schedule := u.shop.Schedule(u.shop.Starts(best)); len(u.board.Instance.Check(schedule)) == 0 {
		u.board.Offer(schedule, unlimitedName)
	}
	if err := u.relaxed.Err(); err != nil {
		u.board.Fail(err)
		return search.Done
	}
	u.board.Raise(u.relaxed.Lower(), unlimitedName, shop.Search)
	return outlook
}
