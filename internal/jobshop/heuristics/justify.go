package heuristics

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/choice"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const (
	justifyName = "justify"
	// The temperature falls in ever longer cycles, from hottest times the mean duration to coolsTo times that.
	// Shops of many stages need the heat, and the last few units of time need the cold.
	hottest, coolsTo, firstCycle = 0.035, 0.08, 500
)

func justifyScope() search.Scope {
	return search.Scope{
		Description: "the makespan of hybrid flow shops with identical machines at each stage",
		Models:      shop.FeatureJobShop | shop.FeatureOptions | shop.FeatureMakespan,
		Requires: func(inst *shop.Instance) bool {
			if !hasStages(inst) {
				return false
			}
			s := choice.New(inst)
			return !slices.ContainsFunc(s.Ops, func(op choice.Op) bool {
				first := op.Options[0].Machine
				return slices.ContainsFunc(op.Options, func(o shop.Operation) bool {
					return o.Duration != op.Shortest || len(s.OnMachine[o.Machine]) != len(s.OnMachine[first]) || len(s.OnMachine[first]) != len(inst.Jobs)
				})
			})
		},
	}
}

// justify is simulated annealing with double justification (Valls, Ballestín and Quintanilla 2005). A pass takes each stage's jobs by
// falling end, and starts them as early as it can with time reversed, which never makes a schedule longer. An iteration
// shifts a job or swaps two, on some of the stages, and makes two passes.
type justify struct {
	*choice.Shop
	board  *search.Board
	random *rand.Rand
	// mean is the mean duration.
	mean    float64
	cooling search.Cooling
	// durations is by stage and job. ready is by job, and free by machine of one stage, in rising order.
	durations      [][]int64
	ready, free    []int64
	current, trial packing
	best           int64
}

// packing is a schedule in one direction of time. Each stage lists its jobs by falling end.
type packing struct {
	stages    [][]arrival
	backwards bool
	makespan  int64
	// score is the makespan, and a little of when the other machines of the last stage end.
	score float64
}

func (p *packing) copyFrom(other *packing) {
	for k, jobs := range other.stages {
		copy(p.stages[k], jobs)
	}
	p.backwards = other.backwards
}

func newJustify(board *search.Board, settings search.Settings) (search.Engine, error) {
	s := choice.New(board.Instance)
	durations, mean := make([][]int64, s.First[1]), search.Grain(s.Instance)
	for a, op := range s.Ops {
		stage := a - s.First[op.Job]
		durations[stage] = append(durations[stage], op.Shortest)
	}
	return search.NewWalks(board, settings, settings.Threads, func(_ context.Context, random *rand.Rand) search.Walk {
		w := &justify{Shop: s, board: board, random: random, mean: mean, durations: durations, ready: make([]int64, len(s.Costs))}
		w.cooling = search.Cooling{Cycle: firstCycle, CoolsTo: coolsTo}
		for range durations {
			w.current.stages, w.trial.stages = append(w.current.stages, make([]arrival, len(s.Costs))), append(w.trial.stages, make([]arrival, len(s.Costs)))
		}
		return w
	}), nil
}

func (w *justify) Adopt(_ context.Context, incumbent *shop.Schedule, value int64) int64 {
	for k, jobs := range w.current.stages {
		for j := range jobs {
			jobs[j] = arrival{incumbent.Times[j][k].End, j}
		}
		sortFalling(jobs)
	}
	w.current.backwards, w.best = false, value
	w.pass(&w.current)
	return value
}

// sortFalling is an insertion sort, since the order changes little.
func sortFalling(jobs []arrival) {
	for k, job := range jobs {
		for ; k > 0 && jobs[k-1].time < job.time; k-- {
			jobs[k] = jobs[k-1]
		}
		jobs[k] = job
	}
}

// pass reverses the direction of time, and starts every operation as early as the new order of its stage allows.
func (w *justify) pass(p *packing) {
	p.backwards = !p.backwards
	clear(w.ready)
	for k := range p.stages {
		if p.backwards {
			k = len(p.stages) - 1 - k
		}
		jobs, durations := p.stages[k], w.durations[k]
		w.free = append(w.free[:0], make([]int64, len(w.Ops[k].Options))...)
		free := w.free
		for at, next := range jobs {
			end := max(free[0], w.ready[next.job]) + durations[next.job]
			choice.Occupy(free, end)
			jobs[at].time, w.ready[next.job] = end, end
		}
		slices.Reverse(jobs)
		sortFalling(jobs)
	}
	p.makespan = w.free[len(w.free)-1]
	p.score = float64(p.makespan)
	for _, end := range w.free {
		p.score += float64(end-p.makespan) / float64(2*len(w.free))
	}
}

func (w *justify) Iterate(context.Context) int64 {
	temperature := hottest * w.mean * w.cooling.Next()
	for range 1 + 4000/len(w.Ops) {
		w.trial.copyFrom(&w.current)
		w.perturb(&w.trial)
		for range 2 + w.random.IntN(16)/15 { // now and then a third pass changes the direction
			w.pass(&w.trial)
		}
		w.best = min(w.best, w.trial.makespan)
		if w.trial.makespan < w.board.Upper() {
			w.offer(&w.trial)
		}
		if w.trial.score-w.current.score <= temperature*w.random.ExpFloat64() {
			w.current, w.trial = w.trial, w.current
		}
	}
	return w.best
}

func (w *justify) perturb(p *packing) {
	stages := p.stages
	if w.random.IntN(5) == 0 {
		if cut := w.random.IntN(len(stages)); w.random.IntN(2) == 0 {
			stages = stages[cut:]
		} else {
			stages = stages[:cut+1]
		}
	}
	jobs := len(w.ready)
	at := w.random.IntN(jobs)
	job, other := stages[0][at].job, stages[0][min(max(at+int(w.random.NormFloat64()*float64(jobs)/6), 0), jobs-1)].job
	shift := int64(w.random.NormFloat64() * 4 * w.mean)
	if w.random.IntN(2) == 0 {
		other = job
	}
	for _, list := range stages {
		for k := range list {
			switch next := &list[k]; {
			case next.job == job && other == job:
				next.time += shift
			case next.job == job:
				next.job = other
			case next.job == other:
				next.job = job
			}
		}
		if other == job {
			sortFalling(list)
		}
	}
}

// offer gives each operation, in the order of time, the machine of its stage that is free first.
func (w *justify) offer(p *packing) {
	plan, free := &choice.Plan{Machine: make([]int, len(w.Ops)), Start: make([]int64, len(w.Ops))}, make([]int64, len(w.OnMachine))
	for k, jobs := range p.stages {
		var ops []int
		for _, job := range jobs {
			a := w.First[job.job] + k
			ops, plan.Start[a] = append(ops, a), job.time-w.Ops[a].Shortest
			if p.backwards {
				plan.Start[a] = p.makespan - job.time
			}
		}
		slices.SortFunc(ops, func(a, b int) int {
			return cmp.Or(cmp.Compare(plan.Start[a], plan.Start[b]), cmp.Compare(w.Ops[a].Shortest, w.Ops[b].Shortest))
		})
		for _, a := range ops {
			first := slices.MinFunc(w.Ops[a].Options, func(x, y shop.Operation) int { return cmp.Compare(free[x.Machine], free[y.Machine]) })
			plan.Machine[a], free[first.Machine] = first.Machine, plan.Start[a]+first.Duration
		}
	}
	w.board.Offer(w.Schedule(plan), justifyName)
}
