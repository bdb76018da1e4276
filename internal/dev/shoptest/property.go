// Package shoptest holds what the tests of several packages share: random
// instances, optima by enumeration, and the way to test data.
package shoptest

import (
	"flag"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/shop"
)

// The property tests are seeded, so that a run repeats. The flags -rapid.seed and
// -rapid.checks still override this.
func init() {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "300", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// CheckAll is rapid.Check for a test that also counts what its cases show, and so needs them all.
// Under -short, rapid would run only a fifth.
func CheckAll(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if testing.Short() {
		checks := flag.Lookup("rapid.checks").Value
		asked := checks.String()
		count, _ := strconv.Atoi(asked)
		_ = checks.Set(strconv.Itoa(5 * count))
		defer func() { _ = checks.Set(asked) }()
	}
	rapid.Check(t, property)
}

// Size is the most jobs and machines that a random instance has.
type Size struct{ Jobs, Machines int }

// durationRange draws a kind of duration: mostly zeros and ties, ordinary, or so
// large that the horizon falls on either side of what 16 and 32 bits hold.
func durationRange(t *rapid.T, cells int) *rapid.Generator[int64] {
	edge := func(bits int) int64 { return (1 << bits) / int64(cells) * 3 / 2 }
	most := rapid.SampledFrom([]int64{1, 3, 9, 99, 99, edge(16), 100_000, edge(32), math.MaxUint32 * 100}).Draw(t, "most")
	if rapid.Bool().Draw(t, "uniform") {
		// rapid's own integers favour small values, which leaves few hard instances.
		return rapid.Map(rapid.Uint64(), func(x uint64) int64 { return int64(x * 0x9E3779B97F4A7C15 >> 11 % uint64(most+1)) })
	}
	return rapid.Int64Range(0, most)
}

// Durations draws a matrix p[job][machine].
func Durations(t *rapid.T, size Size) [][]int64 {
	jobs, machines := count(t, "jobs", size.Jobs), count(t, "machines", size.Machines)
	row := rapid.SliceOfN(durationRange(t, jobs+machines), machines, machines)
	return rapid.SliceOfN(row, jobs, jobs).Draw(t, "durations")
}

// count draws from 1 to most, with more weight on large counts than rapid gives.
func count(t *rapid.T, label string, most int) int {
	n := rapid.IntRange(1, most).Draw(t, label)
	if rapid.Bool().Draw(t, "mirrored") {
		return most + 1 - n
	}
	return n
}

// PlainFlowShop draws a makespan flow shop with no further rules.
func PlainFlowShop(t *rapid.T, size Size) *shop.Instance { return shop.NewFlowShop(Durations(t, size)) }

// FlowShop draws a flow shop with any of shop.BasicFeatures. Widen adds the other rules and objectives.
func FlowShop(t *rapid.T, size Size) *shop.Instance {
	inst := PlainFlowShop(t, size)
	if rapid.Bool().Draw(t, "re-entrant") {
		drawLevels(t, inst)
	}
	drawRules(t, inst)
	return inst
}

// ReentrantShop draws a flow shop with unlimited buffers, no no-wait job, and mostly several levels.
func ReentrantShop(t *rapid.T, size Size) *shop.Instance {
	inst := PlainFlowShop(t, size)
	drawLevels(t, inst)
	drawObjective(t, inst)
	return inst
}

// drawLevels folds the machines into levels, if their number has a divisor.
func drawLevels(t *rapid.T, inst *shop.Instance) {
	steps := len(inst.Machines)
	for inst.Levels = rapid.IntRange(min(2, steps), steps).Draw(t, "levels"); steps%inst.Levels != 0; {
		inst.Levels--
	}
	inst.Machines = inst.Machines[:steps/inst.Levels]
	for _, job := range inst.Jobs {
		for k := range job.Operations {
			job.Operations[k].Machine %= len(inst.Machines)
		}
	}
}

func drawObjective(t *rapid.T, inst *shop.Instance) {
	inst.Objective = rapid.SampledFrom(BasicObjectives()).Draw(t, "objective")
}

// BasicObjectives returns those of shop.BasicFeatures.
func BasicObjectives() []shop.Objective { return []shop.Objective{shop.Makespan, shop.FlowTime} }

// JobShop draws a job shop with any of shop.BasicFeatures. Routes differ in
// length and may repeat a machine.
func JobShop(t *rapid.T, size Size) *shop.Instance {
	inst := PlainFlowShop(t, size)
	inst.Shop = shop.JobShop
	machines := count(t, "machines used", size.Machines)
	inst.Machines = shop.NewJobShop(machines, nil).Machines
	for j, job := range inst.Jobs {
		inst.Jobs[j].Operations = job.Operations[:count(t, "steps", len(job.Operations))]
		for k := range inst.Jobs[j].Operations {
			job.Operations[k].Machine = rapid.IntRange(0, machines-1).Draw(t, "machine")
		}
	}
	drawRules(t, inst)
	return inst
}

// AnyShop draws a flow shop or a job shop.
func AnyShop(t *rapid.T, size Size) *shop.Instance {
	if rapid.Bool().Draw(t, "job shop") {
		return JobShop(t, size)
	}
	return FlowShop(t, size)
}

func drawRules(t *rapid.T, inst *shop.Instance) {
	drawObjective(t, inst)
	if inst.Levels > 1 {
		return
	}
	const none, some, all = 0, 1, 2
	holds := func(share int) bool { return share == all || share == some && rapid.Bool().Draw(t, "holds") }
	limited, noWait := rapid.IntRange(none, all).Draw(t, "limited"), rapid.SampledFrom([]int{none, none, some, all}).Draw(t, "no-wait")
	for i := range inst.Machines {
		if holds(limited) {
			inst.Machines[i].Buffer = shop.Buffer{Limited: true, Places: rapid.IntRange(0, 2).Draw(t, "places")}
		}
	}
	for j := range inst.Jobs {
		inst.Jobs[j].NoWait = holds(noWait)
	}
}

// Order draws a permutation of the jobs.
func Order(t *rapid.T, jobs int) []int {
	return rapid.Permutation(Identity(jobs)).Draw(t, "order")
}

// NoWait makes every job of inst no-wait, and returns inst.
func NoWait(inst *shop.Instance) *shop.Instance {
	for j := range inst.Jobs {
		inst.Jobs[j].NoWait = true
	}
	return inst
}

// Buffered gives every machine of inst a buffer with so many places, and returns inst.
func Buffered(inst *shop.Instance, places int) *shop.Instance {
	for i := range inst.Machines {
		inst.Machines[i].Buffer = shop.Buffer{Limited: true, Places: places}
	}
	return inst
}

// TwoMachines draws a plain flow shop on exactly two machines.
func TwoMachines(t *rapid.T, jobs int) *shop.Instance {
	p := Durations(t, Size{Jobs: jobs, Machines: 6})
	for j, row := range p {
		p[j] = []int64{row[0], row[len(row)-1]}
	}
	return shop.NewFlowShop(p)
}

// CrowdedFlowShop draws a shop of so many jobs in which buffers of one or two places fill up, and
// many prefixes tie: its durations are few values, far apart.
func CrowdedFlowShop(t *rapid.T, jobs int) *shop.Instance {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	p, machines := make([][]int64, jobs), 2+random.IntN(3)
	for j := range p {
		for i := range machines {
			p[j] = append(p[j], []int64{1, 1, 2, 3, 5, 9, 9}[random.IntN(min(7, 4+2*i))])
		}
	}
	inst := Buffered(shop.NewFlowShop(p), 1+random.IntN(4)/3)
	drawObjective(t, inst)
	return inst
}
