package heuristics

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/jobshop/disjunctive"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const (
	blockTabuName = "block-tabu"
	// stepsPerIteration keeps an iteration short enough to pause after.
	stepsPerIteration = 200
	// Two plans are alike if their starts differ by this share of the makespan, on average.
	alikeShare = 0.01
	// A repair may move each operation by so many places, within so many conflicts. It is tried
	// in shops of up to repairOperations.
	repairReach, repairConflicts, repairOperations = 3, 1000, 1000
)

func blockTabuParams() []search.Param {
	return []search.Param{
		{Name: "elite", Summary: "schedules that are kept, at least", Default: 8, Min: 2, Max: 1000, Whole: true},
		{Name: "tenure", Summary: "least number of steps for which a move is tabu", Default: 4, Min: 1, Max: 1000, Whole: true},
		{Name: "patience", Summary: "steps without a gain that end a run", Default: 5000, Min: 1, Max: 1e9, Whole: true},
	}
}

func blockTabuScope() search.Scope {
	return search.Scope{
		Description: "makespan job shops without blocking or no-wait jobs",
		Models:      shop.FeatureJobShop | shop.FeatureMakespan | shop.FeatureBuffers,
		Requires: func(inst *shop.Instance) bool {
			return !slices.ContainsFunc(inst.Machines, func(m shop.Machine) bool { return m.Buffer == shop.Buffer{Limited: true} })
		},
	}
}

// blockTabu makes runs of jobshop.BlockSearch, which takes the buffers as unlimited. The first
// runs start at random and fill an elite set. Each later one starts between two of its members,
// as in the path relinking of Peng, Lü and Cheng (2015). An iteration is 200 steps.
//
// A run's best schedule may overfill a buffer. If it would beat the incumbent, the exact engine
// then looks near it for a schedule that fits.
type blockTabu struct {
	*jobshop.BlockSearch
	board  *search.Board
	shop   *jobshop.Shop
	random *rand.Rand
	params map[string]float64
	// buffered says that a buffer can fill, and model is nil until it is needed.
	buffered bool
	model    *disjunctive.Model

	elite *eliteSet
	// best is that of the run at hand, which has taken idle steps since.
	best relaxedPlan
	idle int
	// record is the best makespan of any run.
	record int64
}

// eliteSet has the best plans of all threads' runs, the best first.
type eliteSet struct {
	sync.Mutex
	size  int
	plans []relaxedPlan
}

// relaxedPlan is a schedule for unlimited buffers. Its order has each operation after its predecessors.
type relaxedPlan struct {
	starts   []int64
	order    []int
	makespan int64
}

func newBlockTabu(board *search.Board, settings search.Settings) (search.Engine, error) {
	s := jobshop.New(board.Instance)
	buffered, pairs := slices.ContainsFunc(s.Ops, func(op jobshop.Op) bool { return op.Waits }), s.Pairs()
	threads := search.Affordable(settings.Threads, 16*pairs+int64(len(s.Ops))*(100+16*int64(settings.Params["elite"])))
	elite := &eliteSet{size: int(settings.Params["elite"])}
	engine := search.NewWalks(board, settings, threads, func(_ context.Context, random *rand.Rand) search.Walk {
		elite := elite
		if buffered {
			elite = &eliteSet{size: elite.size} // which gives the repairs more varied plans
		}
		return &blockTabu{
			BlockSearch: jobshop.NewBlockSearch(s, random), board: board, shop: s, random: random, params: settings.Params,
			buffered: buffered, elite: elite, record: math.MaxInt64,
		}
	})
	engine.Grace = 20 * len(s.Ops)
	var once sync.Once
	return search.EngineFunc(func(ctx context.Context, turn search.Turn) search.Outlook {
		once.Do(func() {
			// With buffers, repairs take most of the time, so there are few runs.
			if settings.Iterations == 0 && !buffered {
				elite.size = max(elite.size, eliteSizeFor(turn.Left.Seconds()*float64(threads), float64(len(s.Ops))*settings.Params["patience"]))
			}
		})
		return engine.Run(ctx, turn)
	}), nil
}

// eliteSizeFor lets the set converge about when the time ends, which takes as many generations as it has members.
// A run's work is its patience times the operations.
func eliteSizeFor(seconds, work float64) int {
	const secondsPerWork, most = 4e-8, 60
	return int(min(math.Sqrt(seconds/(secondsPerWork*work)), most))
}

// Adopt starts the first run from the incumbent. Later ones need no help.
func (t *blockTabu) Adopt(_ context.Context, incumbent *shop.Schedule, value int64) int64 {
	if t.best.order == nil {
		starts := t.shop.Starts(incumbent)
		t.begin(func(a int) float64 { return float64(starts[a]) })
	}
	return value
}

// begin starts a run with the operations sorted by a key that does not fall along a job.
func (t *blockTabu) begin(key func(op int) float64) {
	order, keys := make([]int, len(t.shop.Ops)), make([]float64, len(t.shop.Ops))
	for a := range order {
		order[a], keys[a] = a, key(a)
		if t.shop.Ops[a].Step > 0 {
			keys[a] = max(keys[a], keys[a-1])
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	t.Start(order)
	t.best, t.idle = relaxedPlan{makespan: math.MaxInt64}, 0
	t.keep()
}

func (t *blockTabu) keep() {
	t.idle++
	if t.Makespan() < t.best.makespan {
		t.best.starts, t.best.order = t.Save(t.best.starts, t.best.order)
		t.best.makespan, t.idle = t.Makespan(), 0
	}
}

func (t *blockTabu) Iterate(ctx context.Context) int64 {
	before, patience := t.best.makespan, int(t.params["patience"])
	tenure := int(t.params["tenure"]) + len(t.shop.Instance.Jobs)/len(t.shop.OnMachine)
	for step := 0; step < stepsPerIteration && t.idle < patience && ctx.Err() == nil; step++ {
		if !t.Step(t.best.makespan, tenure) {
			t.idle = patience
		}
		t.keep()
	}
	ended := t.idle >= patience
	if t.best.makespan < t.board.Upper() && (ended || !t.buffered && t.best.makespan < before) {
		t.offer(ctx, t.best)
	}
	if ended {
		t.restart(t.elite.enlist(t.best))
	}
	return t.record
}

// enlist lets a plan replace the member that is most like it if that is very much so, and else the worst.
// It returns the members.
func (e *eliteSet) enlist(plan relaxedPlan) []relaxedPlan {
	e.Lock()
	defer e.Unlock()
	rival, near := -1, float64(plan.makespan)*alikeShare*float64(len(plan.starts))
	for k, member := range e.plans {
		var distance float64
		for a, start := range member.starts {
			distance += math.Abs(float64(start - plan.starts[a]))
		}
		if distance <= near {
			rival, near = k, distance
		}
	}
	switch {
	case rival < 0 && len(e.plans) < e.size:
		e.plans = append(e.plans, plan)
		return slices.Clone(e.plans)
	case rival < 0:
		rival = len(e.plans) - 1
	}
	if plan.makespan <= e.plans[rival].makespan {
		e.plans[rival] = plan
	}
	slices.SortStableFunc(e.plans, func(a, b relaxedPlan) int { return cmp.Compare(a.makespan, b.makespan) })
	return slices.Clone(e.plans)
}

// restart mixes the start times of two members, in a ratio that is drawn for each job.
func (t *blockTabu) restart(elite []relaxedPlan) {
	shares := make([]float64, len(t.shop.Instance.Jobs))
	for j := range shares {
		shares[j] = t.random.Float64()
	}
	if len(elite) < t.elite.size {
		t.begin(func(a int) float64 {
			op := &t.shop.Ops[a]
			return float64(op.Head) + shares[op.Job]*float64(elite[0].makespan-t.shop.Length(op.Job))
		})
		return
	}
	pair := t.random.Perm(len(elite))
	first, second := elite[pair[0]].starts, elite[pair[1]].starts
	t.begin(func(a int) float64 {
		share := shares[t.shop.Ops[a].Job]
		return share*float64(first[a]) + (1-share)*float64(second[a])
	})
}

func (t *blockTabu) offer(ctx context.Context, relaxed relaxedPlan) {
	if schedule := t.shop.Schedule(relaxed.starts); len(t.shop.Instance.Check(schedule)) == 0 {
		t.board.Offer(schedule, blockTabuName)
		t.record = min(t.record, relaxed.makespan)
		return
	}
	if len(t.shop.Ops) <= repairOperations {
		t.repair(ctx, relaxed)
	}
}

// repair looks near a plan for schedules that fit the buffers and beat the incumbent.
func (t *blockTabu) repair(ctx context.Context, relaxed relaxedPlan) {
	plan := &disjunctive.Plan{Starts: relaxed.starts, ByTime: relaxed.order, Orders: t.shop.ByMachine(relaxed.order)}
	if t.model == nil {
		t.model = disjunctive.NewModel(t.shop)
	}
	m := t.model
	m.BuildPart(plan, disjunctive.Jobs(t.shop, t.random.Perm(len(t.shop.Instance.Jobs)), repairReach), t.board.Upper()-1)
	m.Minimize(ctx, m.Objective, repairConflicts, func() int64 {
		plan = m.Solution()
		t.board.Offer(t.shop.Schedule(plan.Starts), blockTabuName)
		t.record = min(t.record, plan.Value)
		m.Guide(plan)
		return plan.Value
	})
}
