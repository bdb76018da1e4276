package shoptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/shop"
)

// TinyChoiceShop draws a flexible, distributed or open shop with any rules, for which Optimum is quick.
func TinyChoiceShop(t *rapid.T) *shop.Instance {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "choices"), 0))
	var inst *shop.Instance
	switch rapid.SampledFrom([]string{"flexible", "hybrid", "distributed", "open"}).Draw(t, "kind") {
	case "flexible":
		inst = FlexibleShop(random, 2+random.IntN(3), 2+random.IntN(2), 6)
	case "hybrid":
		inst = HybridShop(random, 3, 2)
	case "distributed":
		inst = PlainFlowShop(t, Size{Jobs: 5, Machines: 3})
		inst.Factories = 2 + random.IntN(2)
	default:
		inst = FlexibleShop(random, 2+random.IntN(2), 3, 6)
		inst.Shop = shop.OpenShop
		for j := range inst.Jobs {
			inst.Jobs[j].Alternatives = nil
		}
	}
	drawRules(t, inst)
	if inst.Shop == shop.OpenShop {
		inst.Machines = shop.NewJobShop(len(inst.Machines), nil).Machines
	}
	if rapid.Bool().Draw(t, "wide") {
		Widen(t, inst)
	}
	return inst
}

func drawDuration(random *rand.Rand, zeros bool) int64 {
	if zeros && random.IntN(3) == 0 {
		return 0
	}
	return 1 + random.Int64N(9)
}

// FlexibleShop returns a makespan shop with so many operations, of which the first has a choice. Some shops have many of length zero.
func FlexibleShop(random *rand.Rand, jobs, machines, operations int) *shop.Instance {
	inst, zeros := shop.NewJobShop(machines, make([][]shop.Operation, jobs)), random.IntN(3) == 0
	for k := range operations {
		var options []shop.Operation
		for _, i := range random.Perm(machines)[:max(1+random.IntN(min(machines, 3)), 2-k)] {
			options = append(options, shop.Operation{Machine: i, Duration: drawDuration(random, zeros)})
		}
		job := &inst.Jobs[k%jobs]
		job.Operations, job.Alternatives = append(job.Operations, options[0]), append(job.Alternatives, options[1:])
	}
	return inst
}

// HybridShop returns a makespan flow shop with identical machines at each stage: two at the first, and one or two at the others.
func HybridShop(random *rand.Rand, jobs, stages int) *shop.Instance {
	inst, zeros, machines := shop.NewJobShop(0, make([][]shop.Operation, jobs)), random.IntN(3) == 0, 0
	for stage := range stages {
		count := max(1+random.IntN(2), 2-stage)
		for j := range inst.Jobs {
			job, duration := &inst.Jobs[j], drawDuration(random, zeros)
			job.Operations = append(job.Operations, shop.Operation{Machine: machines, Duration: duration})
			job.Alternatives = append(job.Alternatives, []shop.Operation{{Machine: machines + 1, Duration: duration}}[:count-1])
		}
		machines += count
	}
	inst.Machines = shop.NewJobShop(machines, nil).Machines
	return inst
}

// bestChoice makes the choices of job j and the later ones in every way, and returns the least optimum of the shops that are left.
func bestChoice(t rapid.TB, inst, fixed *shop.Instance, j, k int) int64 {
	best := int64(math.MaxInt64)
	switch {
	case j == len(inst.Jobs):
		return Optimum(t, fixed)
	case k == len(inst.Jobs[j].Operations):
		return bestChoice(t, inst, fixed, j+1, 0)
	case inst.Shop == shop.OpenShop:
		for order := range Permutations(len(inst.Jobs[j].Operations)) {
			for place, step := range order {
				fixed.Jobs[j].Operations[place] = inst.Jobs[j].Operations[step]
			}
			best = min(best, bestChoice(t, inst, fixed, j+1, 0))
		}
	default:
		for _, option := range inst.Jobs[j].Options(k) {
			fixed.Jobs[j].Operations[k] = option
			best = min(best, bestChoice(t, inst, fixed, j, k+1))
		}
	}
	return best
}

// optimumWithChoice enumerates the choices, and then the orders of each shop that they leave.
func optimumWithChoice(t rapid.TB, inst *shop.Instance) int64 {
	fixed := inst.Clone()
	fixed.Factories = 0
	if inst.Factories > 1 {
		return bestShares(t, fixed, Identity(len(inst.Jobs)), inst.Factories)
	}
	fixed.Shop = shop.JobShop
	for j := range fixed.Jobs {
		fixed.Jobs[j].Alternatives = nil
	}
	return bestChoice(t, inst, fixed, 0, 0)
}

// bestShares returns the optimum of some jobs in identical factories, each of which is the shop one.
// It tries every subset that holds the first job as the jobs of the first factory.
func bestShares(t rapid.TB, one *shop.Instance, jobs []int, factories int) int64 {
	if len(jobs) == 0 {
		return 0
	}
	if factories == 1 {
		return BestOrder(t, Part(one, jobs))
	}
	best := int64(math.MaxInt64)
	for set := 1; set < 1<<len(jobs); set += 2 {
		own := slices.DeleteFunc(slices.Clone(jobs), func(j int) bool { return set>>slices.Index(jobs, j)&1 == 0 })
		rest := slices.DeleteFunc(slices.Clone(jobs), func(j int) bool { return slices.Contains(own, j) })
		first, others := BestOrder(t, Part(one, own)), bestShares(t, one, rest, factories-1)
		if one.Objective.IsSum() {
			best = min(best, first+others)
		} else {
			best = min(best, max(first, others))
		}
	}
	return best
}
