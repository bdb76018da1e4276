package tour

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func never() bool { return false }

func drawShop(t *rapid.T, jobs, machines int) *shop.Instance {
	return shoptest.NoWait(shoptest.PlainFlowShop(t, shoptest.Size{Jobs: jobs, Machines: machines}))
}

func pairsOf(inst *shop.Instance) (jobs []Pair) {
	for _, job := range inst.Jobs {
		jobs = append(jobs, Pair{job.Operations[0].Duration, job.Operations[1].Duration})
	}
	return jobs
}

// Theorem 1 of Chen and Wang (2013) says that every order has a schedule, theorem 2 that no
// job passes another, and theorem 3 that free machine orders gain nothing.
func TestChenAndWangsTheorems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.SliceOfN(rapid.SliceOfN(rapid.Int64Range(0, 4), 2, 2), 1, 4).Draw(t, "durations")
		inst, order := shoptest.NoWait(shop.NewFlowShop(p)), shoptest.Order(t, len(p))
		schedule, err := inst.Earliest(order)
		if err != nil || len(inst.Check(schedule)) > 0 || inst.Value(schedule) != PairMakespan(pairsOf(inst), order) {
			t.Fatalf("theorem 1 or the linear-time makespan fails for %v: %v", order, err)
		}
		free := inst.Clone()
		free.Shop = shop.JobShop
		if got, want := shoptest.Optimum(t, free), shoptest.Optimum(t, inst); got != want {
			t.Fatalf("theorem 3: %d with free orders, %d as a permutation", got, want)
		}
		free.Jobs = free.Jobs[:min(2, len(p))]
		for shift := int64(-9); shift <= 9 && len(p) > 1; shift++ {
			a, b := rigid(p[0], 9), rigid(p[1], 9+shift)
			passes := a[0].Start < b[0].Start && b[1].Start < a[1].Start
			if passes && len(free.Check(&shop.Schedule{Times: [][]shop.Span{a, b}})) == 0 {
				t.Fatalf("theorem 2: %v passes %v", b, a)
			}
		}
	})
}

func rigid(durations []int64, start int64) (spans []shop.Span) {
	for _, duration := range durations {
		spans = append(spans, shop.Span{Start: start, End: start + duration, Leave: start + duration})
		start += duration
	}
	return spans
}

func TestChenAndWangsFirstExample(t *testing.T) {
	if got := PairMakespan([]Pair{{2, 1}, {6, 7}, {10, 3}, {4, 3}, {10, 1}, {4, 5}}, shoptest.Identity(6)); got != 41 {
		t.Errorf("got %d, want 41", got)
	}
}

func TestPathsKeepTheirMakespanRight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := drawShop(t, 8, 4)
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		if !rapid.Bool().Draw(t, "stored") {
			cancel()
		}
		n := len(inst.Jobs)
		path := NewPath(NewCosts(ctx, inst), shoptest.Order(t, n))
		at := rapid.SliceOfN(rapid.IntRange(1, n), 4, 4).Draw(t, "positions")
		if from, after := at[0], rapid.IntRange(0, n).Draw(t, "after"); after != from && after != from-1 {
			path.Move(from, after)
		}
		slices.Sort(at)
		if at[1] < at[2] {
			path.Swap(Block{at[0], at[1]}, Block{at[2], at[3]})
		}
		chain := newLinKernighan(NewGuide(t.Context(), path.Costs, path.Order(), nil), path.Order(), rand.New(rand.NewPCG(1, 1)))
		for range 5 {
			chain.Step(t.Context())
		}
		if want := shoptest.Value(t, inst, path.Order()); path.Makespan != want {
			t.Fatalf("the path claims %d, want %d", path.Makespan, want)
		}
		if want := shoptest.Value(t, inst, chain.Order()); chain.Value() != want || want > path.Makespan {
			t.Fatalf("the chain claims %d for %d, from %d", chain.Value(), want, path.Makespan)
		}
	})
}

func TestAssignmentIsTheCheapestAndAlwaysABound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		costs := NewCosts(t.Context(), drawShop(t, 6, 4))
		cheapest := int64(math.MaxInt64)
		for next := range shoptest.Permutations(costs.Cities) {
			var cost int64
			loops := false
			for from, to := range next {
				cost, loops = cost+costs.At(from, to), loops || from == to
			}
			if !loops {
				cheapest = min(cheapest, cost)
			}
		}
		a := NewAssignment(t.Context(), costs)
		a.Solve(func() bool {
			if a.Bound() > cheapest {
				t.Fatalf("the bound %d is above %d", a.Bound(), cheapest)
			}
			return false
		})
		if a.Bound() != cheapest || len(a.Patch(t.Context())) != costs.Depot() {
			t.Fatalf("got %d and %v, want %d", a.Bound(), a.Patch(t.Context()), cheapest)
		}
	})
}

func TestSubtoursFindsACutWheneverThereIsOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const cities = 8
		var arcs []flowArc
		weights := map[[2]int]float64{}
		for range 3 {
			for from, to := range shoptest.Order(t, cities) {
				weights[[2]int{from, to}] += 1.0 / 3
			}
		}
		for cell := range cities * cities {
			if value := weights[[2]int{cell / cities, cell % cities}]; value > 0 {
				arcs = append(arcs, flowArc{cell / cities, cell % cities, value})
			}
		}
		broken := func(set int) bool {
			var leaving float64
			for _, arc := range arcs {
				leaving += arc.value * float64(set>>arc.from&^(set>>arc.to)&1)
			}
			return leaving < 0.9
		}
		found := subtours(cities, arcs, never)
		for _, members := range found {
			set := 0
			for _, city := range members {
				set |= 1 << city
			}
			if !broken(set) || len(members) == cities {
				t.Fatalf("%v is no subtour", members)
			}
		}
		for set := 1; set < 1<<cities-1 && len(found) == 0; set++ {
			if broken(set) {
				t.Fatalf("missed %b", set)
			}
		}
	})
}

// shortestTour is the dynamic program of Held and Karp.
func shortestTour(costs *Costs) int64 {
	n := costs.Depot()
	rest := make([]int64, costs.Cities<<n)
	for left := range 1 << n {
		for from := range costs.Cities {
			best := costs.At(from, n)
			if left > 0 {
				best = math.MaxInt64
			}
			for to := range n {
				if left>>to&1 == 1 {
					best = min(best, costs.At(from, to)+rest[(left^1<<to)*costs.Cities+to])
				}
			}
			rest[left*costs.Cities+from] = best
		}
	}
	return rest[len(rest)-1]
}

// The prover gets no good tour, so a bound that is too high cannot hide behind one.
func TestProverAloneEqualsDynamicProgramming(t *testing.T) {
	branched := 0
	rapid.Check(t, func(t *rapid.T) {
		random := generate.Stream(rapid.Int64Range(1, generate.MaxSeed).Draw(t, "seed"))
		inst := shoptest.NoWait(generate.FlowShop(&random, 11, 20, 1, generate.Range{High: rapid.SampledFrom([]int64{2, 99, 1e6}).Draw(t, "most")}))
		// Huge durations that differ in their last digits are more than floating point can tell apart.
		factor, noise := rapid.SampledFrom([]int64{1, 1, 7, 4e9}).Draw(t, "factor"), rapid.Int64Range(0, 1).Draw(t, "noise")
		for _, job := range inst.Jobs {
			for k, op := range job.Operations {
				job.Operations[k].Duration = op.Duration*factor + random.Uniform(0, noise)
			}
		}
		board, _ := search.NewBoard(t.Context(), inst, nil)
		costs := NewCosts(t.Context(), inst)
		assignment := NewAssignment(t.Context(), costs)
		assignment.Solve(never)
		board.OfferOrder(costs.Jobs(), "test")
		board.Raise(search.ByFormula("assignment", assignment.Bound()))
		p, calls, pause := newBranchAndCut(assignment, costs.Jobs(), Reporter{board, ProofName}), 0, rapid.IntRange(30, 200).Draw(t, "pause")
		for !p.Run(func() bool { calls++; return calls > pause }) {
			calls = 0
		}
		branched += min(p.nodes, 1)
		if want := shortestTour(costs); board.Err() != nil || board.Lower() != want || board.Upper() != want {
			t.Fatalf("schedule %d and bound %d, want %d; %v", board.Upper(), board.Lower(), want, board.Err())
		}
		if provable := board.Provable(); len(provable) > 0 {
			body := searchtest.Certifies(t, inst, provable[0])
			searchtest.NeverAbove(t, inst, board.Lower(), body)
			// Shortening a job of the best tour mostly shortens that, and the tree is then nearly right.
			incumbent, _ := board.Incumbent()
			easier := inst.Clone()
			op := &easier.Jobs[rapid.IntRange(0, 10).Draw(t, "job")].Operations[rapid.IntRange(0, 19).Draw(t, "step")]
			op.Duration = max(0, op.Duration-factor)
			searchtest.NeverAbove(t, easier, shoptest.Value(t, easier, incumbent.Sequence), body)
		}
	})
	if branched < 10 {
		t.Errorf("only %d searches branched", branched)
	}
}

func TestAnyPricesGiveABound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		costs := NewCosts(t.Context(), drawShop(t, 7, 6))
		assignment := NewAssignment(t.Context(), costs)
		assignment.Solve(never)
		r := newRelaxation(assignment, costs.Makespan(costs.Jobs())+1)
		r.cuts = []cut{newCut(r.cities, shoptest.Order(t, r.cities)[:rapid.IntRange(1, r.cities-1).Draw(t, "members")], 0)}
		size := rapid.SampledFrom([]float64{0.1, 10, 1e300}).Draw(t, "size")
		duals := rapid.SliceOfN(rapid.Float64Range(-size, size), 2*r.cities+1, 2*r.cities+1).Draw(t, "duals")
		bound, _ := r.priceAllArcs(r.round(duals), never, func(int, []int64) {})
		if got, optimum := r.scale.up(bound), shortestTour(costs); got > optimum {
			t.Fatalf("the bound is %d, the optimum %d", got, optimum)
		}
	})
}
