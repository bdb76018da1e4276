package bestknown

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

func changed(t *testing.T, name string, rules variant.Changes) *shop.Instance {
	t.Helper()
	inst := generate.Taillard(name)
	if inst == nil {
		t.Fatalf("%s is no built-in name", name)
	}
	if err := rules.Apply(inst, nil); err != nil {
		t.Fatal(err)
	}
	return inst
}

func TestEveryRowIsFoundAndHasItsSources(t *testing.T) {
	if got, want := len(rows()), 120*(4+6)+80*2+60; got != want {
		t.Errorf("got %d rows, want %d", got, want)
	}
	for _, r := range rows() {
		if r.Lower > r.Upper || r.UpperSource.Date == "" || (r.Lower == 0) != (r.LowerSource == Source{}) {
			t.Errorf("%+v is not sound", r.Value)
		}
		if got, _ := Find(changed(t, r.Instance, r.rules)); got != r.Value {
			t.Errorf("got %+v, want %+v", got, r.Value)
		}
	}
}

func TestAValueIsOnlyForItsProblem(t *testing.T) {
	for _, c := range []struct {
		name  string
		rules variant.Changes
		want  int64
	}{
		{"ta001", variant.Changes{}, 1278},
		{"ta001", variant.Changes{Buffer: "0"}, 1374},
		{"ta001", variant.Changes{Buffer: "0,0,0,0,inf"}, 1374},
		{"ta001", variant.Changes{NoWait: new(true)}, 1486},
		{"ta001", variant.Changes{Objective: shop.FlowTime}, 14033},
		{"ta001", variant.Changes{Objective: shop.Completion}, 14033},
		{"ta001", variant.Changes{Factories: 3}, 575},
		{"ta01", variant.Changes{}, 1231},
		{"ta01", variant.Changes{Buffer: "0"}, 1669},
		{"tai_4x4_1", variant.Changes{}, 193},
		{"ta001", variant.Changes{Buffer: "1"}, 0},
		{"ta001", variant.Changes{Buffer: "0,0,0,inf,0"}, 0},
		{"ta001", variant.Changes{Buffer: "0", Objective: shop.FlowTime}, 0},
		{"ta001", variant.Changes{NoWaitJobs: []string{"1"}}, 0},
		{"ta001", variant.Changes{NoIdle: new(true)}, 0},
		{"ta001", variant.Changes{Factories: 8}, 0},
		{"ta021", variant.Changes{AnyOrder: true}, 0},
		{"ta01", variant.Changes{Buffer: "0", NoSwaps: new(true)}, 0},
		{"ta01", variant.Changes{Shop: shop.OpenShop}, 0},
		{"tai_4x4_1", variant.Changes{Objective: shop.FlowTime}, 0},
	} {
		if got, found := Find(changed(t, c.name, c.rules)); got.Upper != c.want || found != (c.want > 0) {
			t.Errorf("%s under %+v has the value %d, want %d", c.name, c.rules, got.Upper, c.want)
		}
	}
}

func TestTheContentCountsAndNotTheName(t *testing.T) {
	inst := generate.Taillard("ta4x4_1os")
	inst.Name = "mine"
	slices.Reverse(inst.Jobs[0].Operations)
	if got, _ := Find(inst); got.Instance != "ta4x4_1os" {
		t.Errorf("a copy under another name gives %+v", got)
	}
	inst = generate.Taillard("ta001")
	inst.Jobs[19].Operations[4].Duration++
	if got, found := Find(inst); found {
		t.Errorf("another instance under the name gives %+v", got)
	}
}

func TestTheListsEqualThoseTheyWereTakenFrom(t *testing.T) {
	for list, original := range map[string]string{
		"flow-makespan": "flow-makespan-taillard", "flow-flowtime": "flow-flowtime-taillard", "flow-blocking": "blocking-makespan-taillard",
		"flow-nowait": "nowait-makespan-taillard", "flow-distributed": "flowshop-distributed",
		"job-makespan": "jobshop-makespan", "job-blocking": "blocking-jobshop-swap", "open-makespan": "openshop",
	} {
		want, err := os.ReadFile(shoptest.Shared(t, "data/reference/"+original+".csv"))
		got, missing := files.ReadFile("lists/" + list + ".csv")
		if err != nil || missing != nil {
			t.Fatal(err, missing)
		}
		for line := range strings.Lines(string(got)) {
			if figures := strings.Join(strings.Split(line, ",")[:3], ","); !strings.Contains("\n"+string(want), "\n"+figures+",") {
				t.Errorf("%s lacks %q", original, figures)
			}
		}
	}
}
