package shoptest

import (
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/shop"
)

// WideFlowShop draws a flow shop with any rules and any objective.
func WideFlowShop(t *rapid.T, size Size) *shop.Instance { return Widen(t, FlowShop(t, size)) }

// TinyWideJobShop draws a job shop with any rules and any objective, for which Optimum is quick.
func TinyWideJobShop(t *rapid.T) *shop.Instance { return Widen(t, TinyJobShop(t)) }

// TinyWideShop draws either.
func TinyWideShop(t *rapid.T) *shop.Instance { return Widen(t, TinyShop(t)) }

// Widen adds dates, weights, setups, no-idle machines and a ban on swaps, each or not, and draws one of all objectives.
// Setups are often 0 or long, so that a way through another job is shorter.
func Widen(t *rapid.T, inst *shop.Instance) *shop.Instance {
	w := widener{inst: inst, Rand: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "widening"), 0)), unit: 1}
	for _, job := range inst.Jobs {
		for _, op := range job.Operations {
			w.longest = max(w.longest, op.Duration)
		}
	}
	w.unit = max(1, w.longest/9)
	inst.Objective = rapid.SampledFrom(shop.Objectives()).Draw(t, "wide objective")
	inst.Decimals = w.IntN(4) / 3
	w.addDates(rapid.Bool().Draw(t, "releases"), rapid.Bool().Draw(t, "weights"))
	if rapid.Bool().Draw(t, "setups") {
		w.addSetups()
	}
	switch machines := inst.Machines; {
	case !rapid.Bool().Draw(t, "no-idle or no swaps"):
	case inst.Shop == shop.JobShop:
		inst.NoSwaps = true
		for i := range machines {
			machines[i].Buffer = shop.Buffer{Limited: w.IntN(6) > 0}
		}
	case inst.Levels == 1 && !inst.HasChoice():
		for i := range machines {
			machines[i].Buffer, machines[i].NoIdle = shop.Buffer{}, !machines[i].Setups.Any() && w.IntN(3) > 0
		}
		for j := range inst.Jobs {
			inst.Jobs[j].NoWait = false
		}
	}
	if inst.Validate() != nil {
		w.clearReturns()
	}
	if err := inst.Validate(); err != nil {
		t.Fatal(err)
	}
	return inst
}

type widener struct {
	*rand.Rand
	inst          *shop.Instance
	longest, unit int64
}

func (w widener) addDates(releases, weights bool) {
	jobs := int64(len(w.inst.Jobs))
	for j := range w.inst.Jobs {
		job := &w.inst.Jobs[j]
		if releases {
			job.Release = w.Int64N(2) * w.Int64N(jobs*w.longest/2+2)
		}
		if weights {
			job.Weight = new(w.Int64N(5))
		}
		job.Due = new(w.Int64N((jobs+int64(len(job.Operations)))*w.longest*2/3+3) - w.unit)
	}
}

func (w widener) addSetups() {
	row := func() (times []int64) {
		for range w.inst.Jobs {
			times = append(times, []int64{0, 0, 1, 2, 3, 7, 20}[w.IntN(7)]*w.unit)
		}
		return times
	}
	for i := range w.inst.Machines {
		if w.IntN(4) == 0 {
			continue
		}
		setups := &shop.Setups{}
		if w.IntN(2) == 0 {
			setups.First = row()
		}
		for between := w.IntN(8) > 0; between && len(setups.Between) < len(w.inst.Jobs); {
			setups.Between = append(setups.Between, row())
		}
		w.inst.Machines[i].Setups = setups
	}
}

// clearReturns takes away the setups from a job to itself, which some jobs cannot wait for.
func (w widener) clearReturns() {
	for _, machine := range w.inst.Machines {
		for j := 0; machine.Setups != nil && j < len(machine.Setups.Between); j++ {
			machine.Setups.Between[j][j] = 0
		}
	}
}
