package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/internal/render/gantt"
	"github.com/shopgap/shopgap/shop"
)

// rebuild derives an instance's routes and durations from the operations of a result that does not hold its problem.
func (o *outline) rebuild() (*shop.Instance, error) {
	inst := &shop.Instance{}
	// The unit is the coarsest in which every time is whole.
	for _, op := range o.Operations {
		for _, time := range []jsontext.Value{op.Start, op.End, op.Leave} {
			for ; inst.Decimals < shop.MaxDecimals; inst.Decimals++ {
				if _, fraction, _ := inUnits(jsonText(time), inst.Decimals); fraction == 0 {
					break
				}
			}
		}
	}
	jobs, machines := map[string]int{}, map[string]int{}
	type step struct {
		number    int
		start     int64
		operation shop.Operation
	}
	var routes [][]step
	for k, op := range o.Operations {
		start, _, startErr := inUnits(jsonText(op.Start), inst.Decimals)
		end, _, endErr := inUnits(jsonText(op.End), inst.Decimals)
		job, machine := jsonText(op.Job), jsonText(op.Machine)
		if startErr != nil || endErr != nil || job == "" || machine == "" || jsonText(op.End) == "" || end < start {
			return nil, fmt.Errorf(`operation %d: expected a "job", a "machine", a "start" and an "end" that is not before it`, k+1)
		}
		if _, met := jobs[job]; !met {
			jobs[job], inst.Jobs, routes = len(routes), append(inst.Jobs, shop.Job{Name: job}), append(routes, nil)
		}
		if _, met := machines[machine]; !met {
			machines[machine], inst.Machines = len(inst.Machines), append(inst.Machines, shop.Machine{Name: machine})
		}
		routes[jobs[job]] = append(routes[jobs[job]], step{op.Step, start, shop.Operation{Machine: machines[machine], Duration: end - start}})
	}
	for j, route := range routes {
		slices.SortStableFunc(route, func(a, b step) int { return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.start, b.start)) })
		for _, s := range route {
			inst.Jobs[j].Operations = append(inst.Jobs[j].Operations, s.operation)
		}
	}
	return inst, nil
}

// jsonText returns the content of a JSON string, and any other value as it is written.
func jsonText(value jsontext.Value) string {
	var text string
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return text
}

// sortMachines puts numbered machines, such as M2 and M10, in the order of their numbers.
func sortMachines(inst *shop.Instance) {
	prefix := func(m shop.Machine) string { return strings.TrimRight(m.Name, "0123456789") + "#" }
	if len(distinct(inst.Machines, prefix)) > 1 {
		return
	}
	old := slices.Clone(inst.Machines)
	slices.SortFunc(inst.Machines, func(a, b shop.Machine) int { return cmp.Or(len(a.Name)-len(b.Name), strings.Compare(a.Name, b.Name)) })
	position := map[string]int{}
	for i, m := range inst.Machines {
		position[m.Name] = i
	}
	for _, job := range inst.Jobs {
		for k, op := range job.Operations {
			job.Operations[k].Machine = position[old[op.Machine].Name]
		}
	}
}

// withRules recovers the commonest rules, no-wait or one capacity for all buffers, which a result
// of the first release does not state. A guess counts only if it gives the result's hash.
func withRules(inst *shop.Instance, schedule *shop.Schedule, hash string) *shop.Instance {
	const spare = 20 // places beyond the fullest buffer that are tried
	if hash == "" || gantt.Fits(inst) != nil || inst.Hash() == hash {
		return inst
	}
	guess, peak := inst.Clone(), 0
	for j := range guess.Jobs {
		guess.Jobs[j].NoWait = true
	}
	if guess.Hash() == hash {
		return guess
	}
	for _, usage := range gantt.Usages(inst, schedule) {
		peak = max(peak, usage.Peak)
	}
	guess = inst.Clone()
	for places := peak; places <= peak+spare; places++ {
		for i := range guess.Machines {
			guess.Machines[i].Buffer = shop.Buffer{Limited: true, Places: places}
		}
		if guess.Hash() == hash {
			return guess
		}
	}
	return inst
}
