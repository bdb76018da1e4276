package dp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/capacity"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// Name is the name of the method.
const Name = "dp"

const (
	// A state has a child for nearly each job, and a key that grows with them too.
	mostJobs, mostMachines = 200, 100
	// On larger shops, not even a first pass ends.
	passJobs, passOperations = 30, 600
)

// Method returns the row of the search.
func Method() search.Method {
	return search.Method{Name: Name, Summary: "dynamic programming over partial schedules, as a bound and a beam", BoundOnly: true, New: newEngine, Scope: search.Scope{
		Description: "job shops of up to 200 jobs, 100 machines and 5,000 operations, with short durations: for flow time or tardiness, or for the makespan with blocking and no duration of zero",
		Models:      shop.FeatureJobShop | search.Costs&^(shop.FeatureTardyJobs|shop.FeatureMaxTardiness),
		Ignores:     search.Waiting,
		Requires: func(inst *shop.Instance) bool {
			switch s := jobshop.New(inst); {
			case len(s.Ops) > capacity.MostOperations || len(inst.Jobs) > mostJobs || len(inst.Machines) > mostMachines:
				return false
			case inst.Objective.IsSum():
				return coversFlowTime(s)
			default:
				return search.IsBasic(inst) && coversBlocking(s)
			}
		},
	}}
}

// problem makes the sweeps of one instance, for its beam and its passes.
type problem struct {
	board    *search.Board
	settings search.Settings
	// A blocking shop has its mirror, and flow time has prices.
	forward, backward *layout
	prices            *capacity.Prices
	// solved says that a pass has found the optimum, which is the lower bound.
	solved bool
}

func newProblem(board *search.Board, settings search.Settings) *problem {
	p := &problem{board: board, settings: settings, forward: newLayout(jobshop.New(board.Instance))}
	if board.Instance.Objective == shop.Makespan {
		p.backward = newLayout(mirror(p.forward.Shop))
	}
	return p
}

func newEngine(board *search.Board, settings search.Settings) (search.Engine, error) {
	p := newProblem(board, settings)
	var engines []search.Engine
	// The space of flow time ignores these rules, so its schedules would break them.
	if p.backward != nil || !p.forward.HoldsUp() {
		engines = append(engines, &beam{problem: p, random: settings.Random(0)})
	}
	// The checker has no rule for the passes, and tasks cannot share them.
	if !settings.Prove && !settings.Helper && len(board.Instance.Jobs) <= passJobs && len(p.forward.ops) <= passOperations {
		engines = append(engines, newPasses(p))
	}
	if p.backward != nil {
		return search.NewScheduler(engines...), nil
	}
	ascent, scheduler := capacity.NewAscent(board), search.NewScheduler(engines...)
	return search.EngineFunc(func(ctx context.Context, turn search.Turn) search.Outlook {
		if p.prices == nil {
			if ascent.Run(ctx, turn) != search.Done {
				return search.Promising
			}
			p.prices = ascent.Prices()
		}
		return scheduler.Run(ctx, turn)
	}), nil
}

// newSweep starts a sweep of the shop l. The weights and the waste are only for a blocking shop.
func (p *problem) newSweep(l *layout, limit int64, width, expected int, weights []int32, w *waste) *sweep {
	spaces := make([]space, max(1, p.settings.Threads))
	for thread := range spaces {
		if p.prices != nil {
			spaces[thread] = newFlowTime(l, p.prices)
		} else {
			spaces[thread] = newBlocking(l, weights, w)
		}
	}
	return newSweep(l, p.times(), spaces, limit, width, expected)
}

// times returns the number of times in a state.
func (p *problem) times() int {
	if p.prices != nil {
		return flowTimes(p.forward)
	}
	return len(p.forward.OnMachine)
}

// weights draws the weights of a blocking shop's rank: one for each machine, higher for the busier ones, and a last one
// for whichever machine ends latest.
func (p *problem) weights(random *rand.Rand) (weights []int32) {
	loads, power := loads(p.forward), 2*random.Float64()
	for _, load := range loads {
		weights = append(weights, int32(math.Round(mostWeight*math.Pow(float64(load)/float64(max(1, slices.Max(loads))), power))))
	}
	return append(weights, random.Int32N(mostWeight+1))
}

// schedule returns the schedule of a beam's best state.
func (p *problem) schedule(s *sweep) (*shop.Schedule, []shop.Violation) {
	orders := make([][]int, len(s.OnMachine))
	for _, o := range s.started() {
		orders[s.Ops[o].Machine] = append(orders[s.Ops[o].Machine], s.Ops[o].Job)
	}
	if s.layout == p.backward {
		for _, order := range orders {
			slices.Reverse(order)
		}
	}
	return p.board.Instance.EarliestOnMachines(orders)
}
