package models

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/milp"
	"github.com/shopgap/shopgap/shop"
)

// ScheduleOf returns the schedule that a solution of an exported model stands for, and the name of that model, which it
// knows by the names of the columns. As in a search, only the binaries count, and the times are the earliest that they allow.
func ScheduleOf(inst *shop.Instance, solution *milp.Solution) (schedule *shop.Schedule, model string, err error) {
	// The exported model may have had any horizon. The one built here holds every time of the solution.
	deadlines := jobshop.New(inst).Deadlines(math.MaxInt64)
	horizon := slices.Max(deadlines)
	for _, value := range solution.Values {
		horizon = max(horizon, int64(min(math.Ceil(value), 1<<53)))
	}
	deadlines = slices.Repeat([]int64{horizon}, len(deadlines))

	var fewest []string
	for _, f := range formulations() {
		if !f.scope.Covers(inst) || f.complete != "" || f.nonzeros(inst) > maxNonzeros {
			continue
		}
		m := milp.NewModel(true)
		var mapping mapping
		if f.build == nil {
			mapping = f.buildBelow(m, inst, math.MaxInt64)
		} else {
			mapping = f.build(m, inst, deadlines)
		}
		if unknown := m.Unknown(solution); len(unknown) > 0 {
			if fewest == nil || len(unknown) < len(fewest) {
				fewest = unknown
			}
			continue
		}
		values, err := m.Point(solution)
		if err != nil {
			return nil, "", fmt.Errorf("in the %s model, %w", f.name, err)
		}
		schedule := feasible(inst, mapping, values)
		if schedule == nil {
			return nil, "", fmt.Errorf("in the %s model, its binaries describe no schedule", f.name)
		}
		return schedule, f.name, nil
	}
	if fewest == nil {
		return nil, "", errors.New("this instance has no model that can be exported")
	}
	return nil, "", fmt.Errorf("no model of this instance has a variable %.40q", fewest[0])
}
