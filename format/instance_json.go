package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json"

	"github.com/shopgap/shopgap/shop"
)

const instanceFormat = "shopgap-instance/1"

type instanceJSON struct {
	Format    string         `json:"format"`
	Name      string         `json:"name"`
	Shop      shop.Kind      `json:"shop"`
	Objective shop.Objective `json:"objective"`
	Levels    *whole         `json:"levels"`
	Machines  []machineJSON  `json:"machines"`
	Jobs      []jobJSON      `json:"jobs"`
}

type machineJSON struct {
	Name   string `json:"name"`
	Buffer *whole `json:"buffer"`
}

type jobJSON struct {
	Name       string          `json:"name"`
	NoWait     bool            `json:"no_wait"`
	Operations []operationJSON `json:"operations"`
}

type operationJSON struct {
	Machine  *whole `json:"machine"`
	Duration number `json:"duration"`
}

// jsonLayout reads instance JSON. A file may hold several, one after the other.
func jsonLayout(doc *document) []entry {
	if !bytes.HasPrefix(bytes.TrimSpace(doc.data), []byte("{")) {
		return nil
	}
	values, err := jsonValues(doc)
	if err != nil {
		return []entry{{parse: func() (*shop.Instance, error) { return nil, err }}}
	}
	entries := make([]entry, len(values))
	for k, value := range values {
		var head struct {
			Format string `json:"format"`
			Name   string `json:"name"`
		}
		err := value.explain(json.Unmarshal(value.data, &head))
		entries[k] = entry{name: head.Name, parse: func() (*shop.Instance, error) {
			if err != nil {
				return nil, err
			}
			if head.Format != "" && head.Format != instanceFormat {
				return nil, value.errorAt("/format", fmt.Errorf("found %s, but this version reads %q", excerpt(head.Format), instanceFormat))
			}
			return parseInstanceJSON(value)
		}}
	}
	return entries
}

func parseInstanceJSON(value jsonValue) (*shop.Instance, error) {
	// Each job, machine and operation is an object, so this refuses an instance far
	// past the limit before memory goes to it.
	if bytes.Count(value.data, []byte("{")) > 3*shop.MaxOperations+1 {
		return nil, value.errorAt("/jobs", fmt.Errorf("more than the limit of %d operations", shop.MaxOperations))
	}
	var file instanceJSON
	if err := json.Unmarshal(value.data, &file, json.RejectUnknownMembers(true)); err != nil {
		return nil, value.explain(err)
	}
	steps := make([][]step, len(file.Jobs))
	for j, job := range file.Jobs {
		for k, op := range job.Operations {
			s, err := op.step(len(file.Machines))
			if err != nil {
				return nil, value.errorAt(fmt.Sprintf("/jobs/%d/operations/%d", j, k), err)
			}
			steps[j] = append(steps[j], s)
		}
	}
	inst := newInstance(len(file.Machines), steps)
	file.describe(inst)
	return inst, nil
}

func (op operationJSON) step(machines int) (step, error) {
	switch {
	case op.Machine == nil || op.Duration == "":
		return step{}, errors.New(`an operation needs both "machine" and "duration"`)
	case *op.Machine < 0 || int(*op.Machine) >= machines:
		return step{}, fmt.Errorf(`machine is %d, expected an index from 0 into the %d "machines"`, *op.Machine, machines)
	}
	duration, err := parseDuration(string(op.Duration))
	return step{int(*op.Machine), duration}, err
}

// describe replaces the defaults of inst with whatever the file gives.
func (file *instanceJSON) describe(inst *shop.Instance) {
	if file.Levels != nil {
		if inst.Levels = int(*file.Levels); inst.Levels > 1 {
			inst.Shop = shop.FlowShop
		}
	}
	inst.Shop, inst.Objective = cmp.Or(file.Shop, inst.Shop), cmp.Or(file.Objective, inst.Objective)
	for i, machine := range file.Machines {
		inst.Machines[i].Name = cmp.Or(machine.Name, inst.Machines[i].Name)
		if machine.Buffer != nil {
			inst.Machines[i].Buffer = shop.Buffer{Limited: true, Places: int(*machine.Buffer)}
		}
	}
	for j, job := range file.Jobs {
		inst.Jobs[j].Name, inst.Jobs[j].NoWait = cmp.Or(job.Name, inst.Jobs[j].Name), job.NoWait
	}
}

// WriteInstance writes inst as instance JSON, with every field written out.
func WriteInstance(w io.Writer, inst *shop.Instance) error {
	out := newObjectWriter(w)
	field(out, "format", instanceFormat)
	field(out, "name", inst.Name)
	field(out, "shop", inst.Shop)
	field(out, "objective", inst.Objective)
	field(out, "levels", inst.Levels)
	rows(out, "machines", len(inst.Machines), func(i int) machineJSON {
		machine := machineJSON{Name: inst.Machines[i].Name}
		if buffer := inst.Machines[i].Buffer; buffer.Limited {
			machine.Buffer = new(whole(buffer.Places))
		}
		return machine
	})
	rows(out, "jobs", len(inst.Jobs), func(j int) jobJSON {
		job := jobJSON{Name: inst.Jobs[j].Name, NoWait: inst.Jobs[j].NoWait}
		for _, op := range inst.Jobs[j].Operations {
			job.Operations = append(job.Operations, operationJSON{new(whole(op.Machine)), number(inst.FormatTime(op.Duration))})
		}
		return job
	})
	return out.close()
}
