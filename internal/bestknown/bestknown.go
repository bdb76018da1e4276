// Package bestknown has the published best known values and lower bounds of Taillard's instances.
// They are only for reports: a test keeps every search from importing this package.
package bestknown

import (
	"cmp"
	"slices"
	"sync"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/shop"
)

// Value is what has been published on one instance under one set of rules.
type Value struct {
	// Instance is the built-in name.
	Instance string
	// Upper is the best known objective, and Lower the best known lower bound. If none is published, Lower is 0 and has no source.
	Lower, Upper             int64
	LowerSource, UpperSource Source
}

// HasSize reports whether Find may succeed for instances of a kind and size. It saves callers from loading an instance in vain.
func HasSize(kind shop.Kind, jobs, machines int) bool {
	return generate.TaillardNames(kind, jobs, machines) != nil
}

// Find returns the value of the problem that inst poses. It goes by the times, the routes, the rules
// and the objective, and never by a name.
func Find(inst *shop.Instance) (Value, bool) {
	class := sizeClass{inst.Shop, len(inst.Jobs), len(inst.Machines)}
	if !HasSize(class.kind, class.jobs, class.machines) {
		return Value{}, false
	}
	values, made := byClass.Load(class)
	if !made {
		values, _ = byClass.LoadOrStore(class, class.values())
	}
	value, found := values.(map[string]Value)[identity(inst)]
	return value, found
}

type sizeClass struct {
	kind           shop.Kind
	jobs, machines int
}

// byClass keeps what sizeClass.values returned, which takes a tenth of a second for the largest class.
var byClass sync.Map

// values returns the published values of the class, keyed by identity.
func (c sizeClass) values() map[string]Value {
	values := map[string]Value{}
	names := generate.TaillardNames(c.kind, c.jobs, c.machines)
	for _, r := range rows() {
		if !slices.Contains(names, r.Instance) {
			continue
		}
		inst := generate.Taillard(r.Instance)
		if err := r.rules.Apply(inst, nil); err != nil {
			panic(err) // the tests apply every row
		}
		values[identity(inst)] = r.Value
	}
	return values
}

// identity is the hash of an instance, after three changes that leave the problem as it is.
func identity(inst *shop.Instance) string {
	inst = inst.Clone()
	// Without release dates, a job's flow time is its completion time.
	if inst.Objective == shop.Completion && inst.Features()&shop.FeatureReleases == 0 {
		inst.Objective = shop.FlowTime
	}
	// A job that leaves a flow shop's last machine is done, and needs no buffer.
	if inst.Shop == shop.FlowShop && inst.Levels == 1 {
		inst.Machines[len(inst.Machines)-1].Buffer = shop.Buffer{}
	}
	// The order in which an open shop's operations are listed means nothing.
	if inst.Shop == shop.OpenShop && inst.Features()&shop.FeatureOptions == 0 {
		for _, job := range inst.Jobs {
			slices.SortFunc(job.Operations, func(a, b shop.Operation) int { return cmp.Compare(a.Machine, b.Machine) })
		}
	}
	return inst.Hash()
}
