// Package solver joins the engines' tables of methods, and says which of them run together. A method with a row in
// Heuristics or Exact can be asked for by name, and Auto lists those that run by default.
//
// It also runs the engines of a looser or a tighter problem for the real one: see related.
package solver

import (
	"slices"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/branch"
	flowheuristics "github.com/shopgap/shopgap/internal/flowshop/heuristics"
	"github.com/shopgap/shopgap/internal/flowshop/pathweight"
	"github.com/shopgap/shopgap/internal/jobshop/capacity"
	"github.com/shopgap/shopgap/internal/jobshop/disjunctive"
	"github.com/shopgap/shopgap/internal/jobshop/dp"
	jobheuristics "github.com/shopgap/shopgap/internal/jobshop/heuristics"
	"github.com/shopgap/shopgap/internal/jobshop/particles"
	"github.com/shopgap/shopgap/internal/milp/models"
	"github.com/shopgap/shopgap/internal/nowait"
	nowaitheuristics "github.com/shopgap/shopgap/internal/nowait/heuristics"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

// Heuristics returns the methods that only look for schedules.
func Heuristics() []search.Method {
	return slices.Concat(flowheuristics.Methods(), nowaitheuristics.Methods(), jobheuristics.Methods(), []search.Method{particles.Method(), permutationMethod()})
}

// Exact returns the methods that prove bounds, in integer arithmetic only. Of those that cover
// an instance, the first is the fastest.
func Exact() []search.Method {
	return slices.Concat(
		[]search.Method{flowshop.Johnson()},
		nowait.Methods(),
		[]search.Method{branch.Method(), branch.JobSets(), pathweight.Method(), bounds.BlockedPairs(), bounds.StageEnds(), disjunctive.Method(), dp.Method(), capacity.Method(), unlimitedMethod()},
	)
}

// All returns every method that has a name.
func All() []search.Method { return slices.Concat(Heuristics(), Exact(), models.Methods()) }

// Named returns the methods with these names, in the order of All.
func Named(names ...string) []search.Method {
	return slices.DeleteFunc(All(), func(m search.Method) bool { return !slices.Contains(names, m.Name) })
}

// Covering removes the methods that do not take inst.
func Covering(inst *shop.Instance, methods []search.Method) []search.Method {
	return slices.DeleteFunc(methods, func(m search.Method) bool { return !m.Scope.Covers(inst) })
}

// Opening returns the method that makes the first schedule for those that cannot.
func Opening(inst *shop.Instance) search.Method {
	switch {
	case inst.Factories > 1:
		return Named("neh2")[0]
	case inst.Shop != shop.FlowShop:
		return Named("dispatch")[0]
	case inst.Objective.NeedsDueDates():
		return Named("neh-edd")[0]
	case inst.Objective.IsSum():
		return Named("neh-wpt")[0]
	default:
		return Named("neh")[0]
	}
}

// Prover returns the fastest exact method for inst, or none.
func Prover(inst *shop.Instance) []search.Method {
	provers := slices.DeleteFunc(Covering(inst, Exact()), func(m search.Method) bool { return m.BoundOnly })
	return provers[:min(1, len(provers))]
}

// Auto returns the methods that "auto" runs on inst. The first constructs a schedule. The Lagrangian bound of the
// path weights is not among them, since package hybrid runs it apart.
func Auto(inst *shop.Instance) []search.Method {
	prover := Prover(inst)
	if len(prover) > 0 && prover[0].Constructs {
		return prover
	}
	// Dynamic programming finds the capacity prices itself, and so does branch and bound.
	priced := "capacity-prices"
	if dp.Method().Scope.Covers(inst) || branch.Prices(inst) {
		priced = dp.Name
	}
	greedy := "ig"
	// ig-mixed cannot pause within an iteration, which is long on many jobs.
	const mostMixedJobs = 100
	if (inst.Features()&(shop.FeatureSetups|shop.FeatureReleases|shop.FeatureWeights) != 0 || inst.Objective.NeedsDueDates()) && len(inst.Jobs) <= mostMixedJobs {
		greedy = "ig-mixed"
	}
	flexible := Named("ig-stages", "reinsertion-tabu")
	if justify := Named("justify"); justify[0].Scope.Covers(inst) {
		flexible = justify
	}
	// The order matters only for the first turns.
	others := slices.Concat(
		Named(permutationName),
		flexible,
		Named(greedy, "ig-factories", "beam", "anneal", "block-tabu", "timetable", "particles", "lns", "blocked-pairs", "stage-ends", priced, unlimitedName),
	)
	return slices.Concat([]search.Method{Opening(inst)}, Covering(inst, others), prover)
}
