package certificate_test

import (
	"slices"
	"testing"

	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/shop"
)

// Two jobs take 2 and 3 on one machine. The best makespan is 5.
func TestFlawsOfNogoods(t *testing.T) {
	inst := shop.NewJobShop(1, [][]shop.Operation{{{Duration: 2}}, {{Duration: 3}}})
	const ahead, behind, firstToSecond, secondToFirst, slot0 = 12, 13, 7, 9, 6
	// No start is both at least 1 and at most 0.
	truisms := section("nogoods", 2, 0, 2, 1, 0, 0, 0, 2, 2, 2, 3, 0, 0, 1)
	last := unsigned(0, secondToFirst, 0, 0)
	for _, c := range []struct {
		name  string
		claim int64
		body  []byte
		want  string
	}{
		{"both orders", 5, slices.Concat(section("nogoods", 1, ahead, firstToSecond, 1, 0), last), ""},
		{"both orders, for too much", 6, slices.Concat(section("nogoods", 1, ahead, firstToSecond, 1, 0), last), "no contradiction"},
		{"a window", 5, section("nogoods", 0, 4, 0, 0, 1, 0), ""},
		{"a window that counts one job twice", 6, section("nogoods", 0, 4, 1, 0, 1, 0), "its own window"},
		{"a dropped nogood", 5, slices.Concat(section("nogoods"), last), "no contradiction"},
		{"no empty nogood", 5, section("nogoods", 1, ahead, firstToSecond, 1, 0), "is missing"},
		{"a nogood that rests on itself", 6, section("nogoods", 2, ahead, ahead, slot0, 0, 0), "not there"},
		{"a contradiction that outlives its nogood", 6, section("nogoods", 2, ahead, behind, 0, 0, 0, 0), "no contradiction"},
		{"a nogood with two open facts", 6, slices.Concat(truisms, unsigned(0, slot0, slot0+2, 4, 0, 0, 1, 0)), "no contradiction"},
		{"a sum for the makespan", 6, section("nogoods", 0, 1, 0), "the objective is a maximum"},
		{"a cycle without its conditions", 6, section("nogoods", 0, 2, 1, 0, 1, 0), "no contradiction"},
		{"a vast bound", 6, slices.Concat(section("nogoods", 1, 0), signed(-1<<63), unsigned(0)), "out of range"},
	} {
		wantFlaw(t, c.name, searchtest.Flaw(t, inst, c.claim, c.body), c.want)
	}
}

// Two jobs of length 1 share a machine. With a price of 1 on the first slot, each costs 2 wherever it is.
func TestFlawsOfCapacityPrices(t *testing.T) {
	inst := shop.NewJobShop(1, [][]shop.Operation{{{Duration: 1}}, {{Duration: 1}}})
	inst.Objective = shop.FlowTime
	wantFlaw(t, "the best price", searchtest.Flaw(t, inst, 3, section("capacity-prices", 0, 0, 0, 1, 1, 0, 1)), "")
	wantFlaw(t, "a price that a job avoids", searchtest.Flaw(t, inst, 3, section("capacity-prices", 0, 0, 0, 1, 1, 0, 2)), "proves only 2")
	wantFlaw(t, "slots longer than the jobs", searchtest.Flaw(t, inst, 3, section("capacity-prices", 4, 4, 0, 1, 1, 0, 1)), "proves nothing")
}
