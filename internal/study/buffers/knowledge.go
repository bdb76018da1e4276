package buffers

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

// knowledge has the schedules and bounds of all searches so far, so that each search starts from those of the others.
type knowledge struct {
	inst     *shop.Instance
	options  Options
	deadline time.Time
	designs  []design
	bounds   []bound
	// settings are those of the last search.
	settings shop.Settings
}

// design is a checked schedule, and the places that it uses.
type design struct {
	Places    Allocation
	Schedule  *shop.Schedule
	Objective int64
	foundBy   string
}

// bound is a lower bound on the optimum under an allocation.
type bound struct {
	places Allocation
	shop.Bound
}

func newKnowledge(inst *shop.Instance, options Options) (*knowledge, error) {
	k := &knowledge{inst: inst, options: options, deadline: time.Now().Add(options.TimeLimit)}
	if err := cmp.Or(k.equal(1).Apply(inst).Validate(), k.equal(0).Apply(inst).Validate()); err != nil {
		return nil, search.Usagef("limited buffers are not solved for this shop: %w", err)
	}
	return k, nil
}

// equal gives each machine the same places.
func (k *knowledge) equal(places int) Allocation {
	return slices.Repeat(Allocation{places}, len(k.inst.Machines))
}

func (k *knowledge) left() time.Duration { return time.Until(k.deadline) }

func (k *knowledge) over(ctx context.Context) bool { return ctx.Err() != nil || k.left() <= 0 }

// bestWhere returns the best design whose places are allowed. Ties go to the fewest places.
// If there is none, it returns a design without a schedule, whose objective is math.MaxInt64.
func (k *knowledge) bestWhere(allowed func(Allocation) bool) design {
	best := design{Objective: math.MaxInt64}
	for _, d := range k.designs {
		if (d.Objective < best.Objective || d.Objective == best.Objective && d.Places.Total() < best.Places.Total()) && allowed(d.Places) {
			best = d
		}
	}
	return best
}

// best returns the best design that is feasible under an allocation.
func (k *knowledge) best(places Allocation) design {
	return k.bestWhere(func(used Allocation) bool { return used.within(places) })
}

// lower returns the best lower bound that holds under an allocation.
func (k *knowledge) lower(places Allocation) shop.Bound {
	best := search.ByFormula("zero", 0).Bound
	for _, b := range k.bounds {
		if b.Value > best.Value && places.within(b.places) {
			best = b.Bound
		}
	}
	return best
}

// add keeps a feasible schedule, unless a known design dominates it: one that is as good and uses no more places on any machine.
func (k *knowledge) add(schedule *shop.Schedule, foundBy string) {
	d := design{Schedule: leaveLate(k.inst, schedule), Objective: k.inst.Value(schedule), foundBy: foundBy}
	d.Places = placesUsed(k.inst, d.Schedule)
	if len(d.Places.Apply(k.inst).Check(d.Schedule)) > 0 {
		d.Schedule, d.Places = schedule, placesUsed(k.inst, schedule)
	}
	if k.best(d.Places).Objective > d.Objective {
		k.designs = slices.DeleteFunc(k.designs, func(old design) bool { return old.Objective >= d.Objective && d.Places.within(old.Places) })
		k.designs = append(k.designs, d)
	}
}

// reorder tries the job orders of the latest designs of a flow shop under an allocation.
func (k *knowledge) reorder(places Allocation) {
	const latest = 8
	if k.inst.Shop != shop.FlowShop {
		return
	}
	inst := places.Apply(k.inst)
	for _, d := range slices.Clone(k.designs[max(0, len(k.designs)-latest):]) {
		schedule, err := inst.EarliestInFactories(inst.FactoryOrders(d.Schedule))
		if err == nil && inst.Value(schedule) < k.best(places).Objective {
			k.add(schedule, d.foundBy)
		}
	}
}

// solve runs the method auto under an allocation, and records its schedule and bound. It stops after the time most,
// or as soon as enough returns true. It finds some schedule even if no time is left.
func (k *knowledge) solve(ctx context.Context, places Allocation, most time.Duration, enough func(objective, lower int64) bool) error {
	k.reorder(places)
	inst, start, known := places.Apply(k.inst), k.best(places), k.lower(places)
	if start.Schedule != nil && (start.Objective == known.Value || enough(start.Objective, known.Value)) {
		return nil
	}
	ctx, stop := context.WithTimeout(ctx, min(most, k.left()))
	defer stop()
	quick := append(bounds.All(ctx, inst), search.BySearch(known.Name, known.Value))
	result, err := hybrid.Solve(search.WithKnown(ctx, inst, quick), inst, hybrid.Options{
		TimeLimit: most, Threads: k.options.Threads, Seed: k.options.Seed + uint64(len(k.bounds)), Start: start.Schedule,
		Progress: func(now shop.Improvement) {
			if enough(now.Objective, now.LowerBound) {
				stop()
			}
		},
	})
	if err != nil {
		return err
	}
	k.add(result.Schedule, result.FoundBy)
	k.bounds = append(k.bounds, bound{places, shop.Bound{Name: result.ProvedBy, Value: result.LowerBound, Basis: result.Basis}})
	k.settings = result.Settings
	if slices.ContainsFunc(k.designs, func(d design) bool { return d.Objective < k.lower(d.Places).Value }) {
		return fmt.Errorf("%w: a schedule is below a bound for larger buffers", search.ErrFault)
	}
	return nil
}

func never(_, _ int64) bool { return false }

// result returns the best schedule and bound under an allocation.
func (k *knowledge) result(ctx context.Context, places Allocation) *shop.Result {
	d, b := k.best(places), k.lower(places)
	r := &shop.Result{
		Schedule: d.Schedule, Objective: d.Objective, FoundBy: d.foundBy, LowerBound: b.Value, ProvedBy: b.Name, Basis: b.Basis,
		Elapsed: k.options.TimeLimit - k.left(), Interrupted: ctx.Err() != nil, Settings: k.settings,
	}
	r.Settings.TimeLimit, r.Settings.Seed = k.options.TimeLimit, k.options.Seed
	return r
}
