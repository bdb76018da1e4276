package shop_test

import (
	"crypto/sha256"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/shopgap/shopgap/shop"
)

func TestValidateNamesTheCause(t *testing.T) {
	reentrant := func(inst *shop.Instance) {
		inst.Levels, inst.Machines = 2, inst.Machines[:1]
		inst.Jobs[0].Operations[1].Machine, inst.Jobs[1].Operations[1].Machine = 0, 0
	}
	for want, change := range map[string]func(*shop.Instance){
		`shop is "cell"`:                         func(i *shop.Instance) { i.Shop = "cell" },
		`objective is ""`:                        func(i *shop.Instance) { i.Objective = "" },
		"levels is 0":                            func(i *shop.Instance) { i.Levels = 0 },
		"a job shop has no levels":               func(i *shop.Instance) { i.Shop, i.Levels = shop.JobShop, 2 },
		"no jobs":                                func(i *shop.Instance) { i.Jobs = nil },
		"no machines":                            func(i *shop.Instance) { i.Machines = nil },
		`jobs 1 and 2 are both named "J1"`:       func(i *shop.Instance) { i.Jobs[1].Name = "J1" },
		"machine 2 has no name":                  func(i *shop.Instance) { i.Machines[1].Name = "" },
		`job "J2" has no operations`:             func(i *shop.Instance) { i.Jobs[1].Operations = nil },
		`job "J1", step 2: machine is 7`:         func(i *shop.Instance) { i.Jobs[0].Operations[1].Machine = 7 },
		`job "J2", step 1: duration -1`:          func(i *shop.Instance) { i.Jobs[1].Operations[0].Duration = -1 },
		"add up to more than the limit":          func(i *shop.Instance) { i.Jobs[1].Operations[0].Duration = math.MaxInt64 },
		"limit of 500000000000000000":            func(i *shop.Instance) { i.Objective, i.Jobs[1].Operations[0].Duration = shop.FlowTime, 6e17 },
		`machine is "M1", expected "M2"`:         func(i *shop.Instance) { i.Jobs[0].Operations[1].Machine = 0 },
		"has 2 operations, expected 4":           func(i *shop.Instance) { i.Levels = 2 },
		"buffer -1 is negative":                  func(i *shop.Instance) { i.Machines[0].Buffer = shop.Buffer{Limited: true, Places: -1} },
		"re-entrant flow shop with a finite":     func(i *shop.Instance) { reentrant(i); i.Machines[0].Buffer.Limited = true },
		"re-entrant flow shop with a no-wait":    func(i *shop.Instance) { reentrant(i); i.Jobs[1].NoWait = true },
		"1000002 operations, the limit is 10000": func(i *shop.Instance) { i.Jobs[0].Operations = make([]shop.Operation, shop.MaxOperations) },
	} {
		inst := shop.NewFlowShop([][]int64{{2, 3}, {1, 4}})
		change(inst)
		if err := inst.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFormatTime(t *testing.T) {
	for _, c := range []struct {
		decimals int
		time     int64
		want     string
	}{{0, 120, "120"}, {1, 120, "12"}, {2, 120, "1.2"}, {3, 5, "0.005"}, {2, 0, "0"}, {1, -5, "-0.5"}} {
		if got := (&shop.Instance{Decimals: c.decimals}).FormatTime(c.time); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

// Stored results hold the hash, so its text must never change.
func TestHashIsOfTheDocumentedText(t *testing.T) {
	inst := shop.NewFlowShop([][]int64{{20, 35}, {10, 40}})
	inst.Decimals, inst.Jobs[1].NoWait, inst.Machines[0].Buffer = 1, true, shop.Buffer{Limited: true, Places: 1}
	const text = "flow makespan 1\n1\ninf\nfalse 0 2 1 3.5\ntrue 0 1 1 4\n"
	if got, want := inst.Hash(), fmt.Sprintf("sha256:%x", sha256.Sum256([]byte(text))); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
