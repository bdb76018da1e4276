package format

import (
	"slices"

	"github.com/shopgap/shopgap/internal/data/collection"
	"github.com/shopgap/shopgap/shop"
)

// settleSquareOpenShop drops the question whether a row is a job or a machine, where the answer changes no value.
// In an open shop each job and each machine does one operation at a time, in any order. So the two can
// change roles, and the makespan stays the same. Any other objective or rule treats them differently.
func (r *reader) settleSquareOpenShop(inst *shop.Instance) {
	hasRules := len(r.parts) > 0 || inst.HasChoice() || inst.Levels > 1
	if r.square == nil || r.Shop != shop.OpenShop || !r.Plain || hasRules || r.Objective != "" && r.Objective != shop.Makespan {
		return
	}
	r.doubts = slices.DeleteFunc(r.doubts, func(d doubt) bool { return d.flag == "--rows" })
	// The published sets are known to have a row for each job.
	if sheet := r.square.sheet; !collection.SetOf(sheet.File).OpenShops {
		r.warnf(sheet, r.square.rows[0].Line, -1, "a row is read as a job, which --rows jobs confirms; if it is a machine, the open shop has the same makespan")
	}
}
