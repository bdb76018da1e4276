package hybrid_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

// solve fails unless the result holds together.
func solve(ctx context.Context, t rapid.TB, inst *shop.Instance, options hybrid.Options) *shop.Result {
	t.Helper()
	r, err := hybrid.Solve(ctx, inst, options)
	if err != nil {
		t.Fatal(err)
	}
	if found := inst.Check(r.Schedule); len(found) > 0 || inst.Value(r.Schedule) != r.Objective || r.LowerBound > r.Objective {
		t.Fatalf("%s: objective %d, bound %d, violations %v", inst.Name, r.Objective, r.LowerBound, found)
	}
	return r
}

// checkAuto expects a proof.
func checkAuto(t rapid.TB, inst *shop.Instance, optimum int64, threads int) {
	if r := solve(context.Background(), t, inst, hybrid.Options{Threads: threads, TimeLimit: time.Hour}); r.LowerBound != optimum || r.Objective != optimum {
		t.Fatalf("%s: schedule %d and bound %d, but the optimum is %d", inst.Name, r.Objective, r.LowerBound, optimum)
	}
}

func TestAutoOnKnownOptima(t *testing.T) {
	for k, c := range slices.Concat(shoptest.Small(t), shoptest.Rules(t)) {
		checkAuto(t, c.Instance, c.Optimum, 1+k%3)
	}
}

func TestAutoAgainstEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.TinyShop(t)
		if rapid.Bool().Draw(t, "flow shop") {
			inst = shoptest.FlowShop(t, shoptest.Size{Jobs: 7, Machines: 6})
		}
		if rapid.Bool().Draw(t, "wide") {
			shoptest.Widen(t, inst)
		}
		checkAuto(t, inst, shoptest.Optimum(t, inst), rapid.IntRange(1, 4).Draw(t, "threads"))
	})
}

func TestAutoProvesPublishedOptima(t *testing.T) {
	for name, optimum := range map[string]int64{"ta007": 1234, "ta011": 1582, "ta041": 2991, "ta071": 5770} {
		checkAuto(t, shoptest.Load(t, name), optimum, 2)
	}
}

func TestCancellingGivesTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var last shop.Improvement
	r := solve(ctx, t, shoptest.Load(t, "ta051"), hybrid.Options{TimeLimit: time.Hour, Progress: func(i shop.Improvement) {
		last = i
		if i.By == "branch-and-bound" {
			cancel()
		}
	}})
	if !r.Interrupted || r.Objective != last.Objective || r.LowerBound != last.LowerBound || r.Basis != shop.Search {
		t.Errorf("%+v after %+v", r, last)
	}
}

func TestThereIsAScheduleEvenWithNoTime(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	rapid.Check(t, func(t *rapid.T) {
		inst := shoptest.AnyShop(t, shoptest.Size{Jobs: 9, Machines: 5})
		solve(ended, t, inst, hybrid.Options{})
		if solve(context.Background(), t, inst, hybrid.Options{TimeLimit: time.Nanosecond}).Interrupted {
			t.Fatal("a time limit is no interruption")
		}
	})
}

func TestBadOptionsAreUsageErrors(t *testing.T) {
	for want, options := range map[string]hybrid.Options{
		`unknown method "best"; there are auto, exact`:    {Method: "best"},
		"method johnson is for":                           {Method: "johnson"},
		"is negative":                                     {TimeLimit: -1},
		"threads is -1":                                   {Threads: -1},
		"options of method milp":                          {Cold: true},
		`unknown solver "cplex"`:                          {Method: "milp", Solver: "cplex"},
		"model waiting is for job shops":                  {Method: "milp", Model: "waiting"},
		`no parameter "size" here; it has d, temperature`: {Method: "ig", Params: map[string]float64{"size": 1}},
		"parameter d is 1.5, expected a whole":            {Method: "ig", Params: map[string]float64{"d": 1.5}},
		"parameter d is 0, expected 1 to":                 {Method: "ig", Params: map[string]float64{"d": 0}},
	} {
		_, err := hybrid.Solve(t.Context(), shoptest.Load(t, "ta001"), options)
		if !errors.Is(err, hybrid.ErrUsage) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
