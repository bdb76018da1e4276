package verify

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// dice draws durations from low to high, where low is at least 1.
type dice struct {
	*rand.Rand
	low, high int64
}

func (o Options) dice(stream uint64) dice {
	return dice{rand.New(rand.NewPCG(o.Seed, stream)), int64(max(1, o.Times.Low)), int64(o.Times.High)}
}

func (d dice) between(low, high int64) int64 { return low + d.Int64N(high-low+1) }
func (d dice) roll() int64                   { return d.between(d.low, d.high) }

// family is a kind of durations. For each instance, it makes a function that draws them.
type family struct {
	name  string
	draws func(d dice, size size) func(job, machine int) int64
}

func families() []family {
	return []family{{"uniform", uniform}, {"ties", ties}, {"zeros", zeros}, {"bottleneck", bottleneck}, {"correlated", correlated}, {"extremes", extremes}}
}

func uniform(d dice, _ size) func(int, int) int64 { return func(int, int) int64 { return d.roll() } }

// ties has two or three evenly spaced values, so that sums tie too.
func ties(d dice, _ size) func(int, int) int64 {
	steps := min(d.between(1, 2), d.high-d.low)
	gap := d.between(1, max(1, (d.high-d.low)/max(1, steps)))
	least := d.between(d.low, d.high-steps*gap)
	return func(int, int) int64 { return least + gap*d.between(0, steps) }
}

// zeros makes a third of the durations 0.
func zeros(d dice, _ size) func(int, int) int64 {
	return func(int, int) int64 { return d.roll() * min(1, d.between(0, 2)) }
}

// bottleneck draws from the upper half of the range on one machine, and from the lower half on the others.
func bottleneck(d dice, size size) func(int, int) int64 {
	slow, middle := d.IntN(size.machines), (d.low+d.high)/2
	return func(_, machine int) int64 {
		if machine == slow {
			return d.between(middle, d.high)
		}
		return d.between(d.low, middle)
	}
}

// correlated keeps the durations of each job within a tenth of the range from a value of its own.
func correlated(d dice, size size) func(int, int) int64 {
	centres, spread := make([]int64, size.jobs), (d.high-d.low+9)/10
	for j := range centres {
		centres[j] = d.roll()
	}
	return func(job, _ int) int64 {
		return d.between(max(d.low, centres[job]-spread), min(d.high, centres[job]+spread))
	}
}

// extremes is mostly short, with a quarter of long durations, behind which buffers fill.
func extremes(d dice, _ size) func(int, int) int64 {
	spread := (d.high - d.low) / 10
	return func(int, int) int64 {
		if d.IntN(4) == 0 {
			return d.between(d.high-spread, d.high)
		}
		return d.between(d.low, d.low+spread)
	}
}

type size struct{ jobs, machines int }

func (o Options) instance(d dice, size size, f family) *shop.Instance {
	routes := generate.Stream(d.between(1, generate.MaxSeed))
	inst := generate.FlowShop(&routes, size.jobs, size.machines, o.Levels, generate.Standard())
	if o.Shop == shop.JobShop {
		inst = generate.JobShop(&routes, &routes, size.jobs, size.machines, generate.Standard())
	}
	draw := f.draws(d, size)
	for j, job := range inst.Jobs {
		for k, op := range job.Operations {
			job.Operations[k].Duration = draw(j, op.Machine)
		}
	}
	if o.Shop == shop.OpenShop {
		inst.Shop = shop.OpenShop
	}
	if o.Stages != nil {
		_ = variant.SetStages(inst, o.Stages) // validate has seen to it
	}
	o.drawRules(&routes, inst)
	return inst
}

// drawRules draws due dates from loose to tight. In every third instance they lie at, or next to, the ends of one schedule,
// where a slip such as >= for > shows.
func (o Options) drawRules(random *generate.Stream, inst *shop.Instance) {
	o.drawn().Draw(random, inst)
	generate.DueDates(random, inst, 0.2*float64(random.Uniform(0, 3)), 0.2+0.4*float64(random.Uniform(0, 2)))
	if random.Uniform(0, 2) > 0 {
		return
	}
	ruled, order := inst.Clone(), rand.New(rand.NewPCG(uint64(*random), 0)).Perm(len(inst.Jobs))
	if o.apply(ruled) != nil || !ruled.Objective.NeedsDueDates() {
		return
	}
	if schedule, err := ruled.Earliest(order); err == nil {
		for j, spans := range schedule.Times {
			inst.Jobs[j].Due = new(max(0, spans[len(spans)-1].End-random.Uniform(0, 2)/2))
		}
	}
}

// generate returns trials with their instances, the smallest first, so that the first fault is
// a small one. Families and job counts take turns, and the machines are drawn.
func (o Options) generate() ([]Trial, error) {
	const mostRefusals = 2000 // in a row, after which the rules fit no size
	kinds := slices.DeleteFunc(families(), func(f family) bool { return f.name == "zeros" && o.Times.Low > 0 })
	d, counts := o.dice(0), o.Jobs.High-o.Jobs.Low+1
	var trials []Trial
	for turn, refused := 0, 0; len(trials) < o.Count; turn++ {
		f, jobs := kinds[(turn/counts+turn%counts)%len(kinds)], o.Jobs.High-turn%counts
		inst := o.instance(d, size{jobs, o.Machines.Low + d.IntN(o.Machines.High-o.Machines.Low+1)}, f)
		err := o.apply(inst)
		if err == nil {
			trials, refused = append(trials, Trial{Instance: inst, Family: f.name}), 0
			continue
		}
		refused++
		if refused > mostRefusals {
			return nil, search.UsageError{Err: err}
		}
	}
	slices.SortStableFunc(trials, bySize)
	for k, t := range trials {
		t.Instance.Name = fmt.Sprintf("%s-%03d", t.Family, k+1)
	}
	return trials, nil
}

func bySize(a, b Trial) int {
	return cmp.Or(len(a.Instance.Jobs)-len(b.Instance.Jobs), len(a.Instance.Machines)-len(b.Instance.Machines))
}
