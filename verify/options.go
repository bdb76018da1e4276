package verify

import (
	"cmp"
	"slices"
	"time"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/outside"
	"github.com/shopgap/shopgap/shop"
)

// Range includes both its ends.
type Range struct{ Low, High int }

// Options shapes a verification. Zero fields get the defaults that are named here.
type Options struct {
	// Shop is a flow shop by default. Each job of a job shop visits each machine once.
	Shop shop.Kind
	// Levels above 1 make a flow shop re-entrant.
	Levels int
	// Rules, if not nil, sets the objective and the rules, such as the buffers, of an instance.
	// It is called again whenever shrinking has changed one. An error leaves that size out.
	Rules func(*shop.Instance) error

	// Setups is the longest setup between two jobs, and FirstSetups adds one before a machine's first. Releases is the
	// latest release date as a share of a bound on the makespan, and Weights the largest weight. By default there
	// are none of these. Due dates are drawn if the objective needs them.
	Setups, Weights int
	FirstSetups     bool
	Releases        float64
	// Alternatives, if above 1, is the most machines of an operation. Stages makes a hybrid flow shop, with so many identical
	// machines at all stages, or at each. Rules can set the factories.
	Alternatives int
	Stages       []int
	// Count is the number of instances: 300.
	Count int
	// Jobs is 3 to 8 in a flow shop and 3 to 5 in a job shop, and Machines 2 to 5 and 2 to 4.
	Jobs, Machines Range
	// Times is the range of the durations: 0 to 99. Only one family of instances has zeros, and
	// a Low above 0 leaves it out.
	Times Range
	// ProbeJobs and ProbeTime are the most jobs and the greatest duration of a probe: the high
	// ends of Jobs and of Times if those are set, and else the defaults.
	ProbeJobs, ProbeTime int
	// Seed fixes the instances.
	Seed uint64

	// TimeLimit ends the context of each call: 1 s. Grace later, the call is a Timeout: 2 s.
	TimeLimit, Grace time.Duration
	// ProofTime limits the search for each optimum: 10 s.
	ProofTime time.Duration
	// ShrinkTime limits the shrinking of each kind of fault, and of the worst gap: 15 s.
	// A negative one shrinks nothing.
	ShrinkTime time.Duration
	// Threads is how many calls of the heuristic run at once: 1.
	Threads int
	// Progress, if not nil, hears what is being done, in one call at a time. The total is 0
	// where it is not known.
	Progress func(doing string, done, total int)
}

// The defaults of the probes. Their values pass 16 bits, as those of large benchmarks do, but not 31.
const (
	DefaultProbeJobs = 100
	DefaultProbeTime = 99_999
)

// The limits keep the instances of one verification in memory.
const (
	mostInstances  = 100_000
	mostOperations = 20_000_000
	mostJobs       = 200
	mostMachines   = 100
	mostThreads    = 1024
)

func (o Options) withDefaults() (Options, error) {
	o.Shop, o.Levels, o.Count = cmp.Or(o.Shop, shop.FlowShop), cmp.Or(o.Levels, 1), cmp.Or(o.Count, 300)
	if o.Rules == nil {
		o.Rules = func(*shop.Instance) error { return nil }
	}
	if o.Progress == nil {
		o.Progress = func(string, int, int) {}
	}
	o.ProbeJobs, o.ProbeTime = cmp.Or(o.ProbeJobs, o.Jobs.High, DefaultProbeJobs), cmp.Or(o.ProbeTime, o.Times.High, DefaultProbeTime)
	if len(o.Stages) > 1 {
		o.Machines = Range{len(o.Stages), len(o.Stages)}
	}
	if o.Shop != shop.FlowShop || o.Alternatives > 1 || o.Stages != nil {
		o.Jobs, o.Machines = cmp.Or(o.Jobs, Range{3, 5}), cmp.Or(o.Machines, Range{2, 4})
	}
	o.Jobs, o.Machines, o.Times = cmp.Or(o.Jobs, Range{3, 8}), cmp.Or(o.Machines, Range{2, 5}), cmp.Or(o.Times, Range{0, 99})
	o.TimeLimit, o.Grace = cmp.Or(o.TimeLimit, time.Second), cmp.Or(o.Grace, outside.DefaultGrace)
	o.ProofTime, o.ShrinkTime = cmp.Or(o.ProofTime, 10*time.Second), cmp.Or(o.ShrinkTime, 15*time.Second)
	o.Threads = cmp.Or(o.Threads, 1)
	return o, o.validate()
}

func (o Options) validate() error {
	within := func(r Range, low, high int) bool { return low <= r.Low && r.Low <= r.High && r.High <= high }
	switch {
	case o.Shop != shop.FlowShop && o.Shop != shop.JobShop && o.Shop != shop.OpenShop:
		return search.Usagef("shop is %q, expected %q, %q or %q", o.Shop, shop.FlowShop, shop.JobShop, shop.OpenShop)
	case o.Stages != nil && (len(o.Stages) == 0 || slices.Min(o.Stages) < 1 || slices.Max(o.Stages) > mostJobs || o.Levels > 1 || o.Alternatives > 1 || o.Shop == shop.OpenShop):
		return search.Usagef("a stage has 1 to %d machines, in a shop that has no levels, options or open routes", mostJobs)
	case o.Levels < 1 || o.Levels > mostMachines:
		return search.Usagef("levels is %d, expected 1 to %d", o.Levels, mostMachines)
	case o.Levels > 1 && o.Shop == shop.JobShop:
		return search.Usagef("levels are for flow shops")
	case o.Count < 1 || o.Count > mostInstances:
		return search.Usagef("the count is %d, expected 1 to %d", o.Count, mostInstances)
	case !within(o.Jobs, 1, mostJobs):
		return search.Usagef("the jobs run from %d to %d, expected a range within 1 to %d", o.Jobs.Low, o.Jobs.High, mostJobs)
	case !within(o.Machines, 1, mostMachines):
		return search.Usagef("the machines run from %d to %d, expected a range within 1 to %d", o.Machines.Low, o.Machines.High, mostMachines)
	case !within(o.Times, 0, generate.MaxSeed):
		return search.Usagef("the times run from %d to %d, expected a range within 0 to %d", o.Times.Low, o.Times.High, generate.MaxSeed)
	case o.Jobs.High*o.Machines.High*o.Levels > mostOperations/o.Count:
		return search.Usagef("these instances may have more than the limit of %d operations together", mostOperations)
	case o.ProbeJobs < 1 || o.ProbeJobs > mostJobs || o.ProbeTime < o.Times.High || o.ProbeTime > generate.MaxSeed:
		return search.Usagef("a probe has up to %d jobs and times up to %d, expected 1 to %d and %d to %d", o.ProbeJobs, o.ProbeTime, mostJobs, o.Times.High, generate.MaxSeed)
	case o.TimeLimit < 0 || o.Grace < 0 || o.ProofTime < 0:
		return search.Usagef("a time limit is negative")
	case o.Threads < 1 || o.Threads > mostThreads:
		return search.Usagef("threads is %d, expected 1 to %d", o.Threads, mostThreads)
	}
	if err := o.drawn().Validate(o.Count, o.Jobs.High, o.Machines.High); err != nil {
		return search.UsageError{Err: err}
	}
	return nil
}

func (o Options) drawn() generate.Rules {
	return generate.Rules{Setups: o.Setups, FirstSetups: o.FirstSetups, Releases: o.Releases, Weights: o.Weights, Options: o.Alternatives}
}

// apply sets the rules of an instance, keeps its due dates if they count, and validates it.
func (o Options) apply(inst *shop.Instance) error {
	if err := o.Rules(inst); err != nil {
		return err
	}
	// Shrinking changes one time at once, and the machines of a stage must stay identical.
	for j := 0; j < len(inst.Jobs) && o.Stages != nil; j++ {
		for k, others := range inst.Jobs[j].Alternatives {
			for other := range others {
				others[other].Duration = inst.Jobs[j].Operations[k].Duration
			}
		}
	}
	for j := 0; j < len(inst.Jobs) && !inst.Objective.NeedsDueDates(); j++ {
		inst.Jobs[j].Due = nil
	}
	return inst.Validate()
}
