package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

const instanceFormat = "shopgap-instance/1"

// jsonFeatures is what instance JSON has fields for.
const jsonFeatures = shop.BasicFeatures | shop.FeatureCompletion | shop.FeatureTardiness | shop.FeatureTardyJobs | shop.FeatureMaxTardiness |
	shop.FeatureReleases | shop.FeatureWeights | shop.FeatureSetups | shop.FeatureNoIdle | shop.FeatureNoSwaps | shop.ChoiceFeatures

type instanceJSON struct {
	Format    string         `json:"format"`
	Name      string         `json:"name"`
	Shop      shop.Kind      `json:"shop"`
	Objective shop.Objective `json:"objective"`
	Levels    *whole         `json:"levels"`
	Factories *whole         `json:"factories"`
	Swaps     *bool          `json:"swaps"`
	Machines  []machineJSON  `json:"machines"`
	Jobs      []jobJSON      `json:"jobs"`
}

type machineJSON struct {
	Name        string     `json:"name"`
	Buffer      *whole     `json:"buffer"`
	NoIdle      bool       `json:"no_idle,omitzero"`
	FirstSetups []number   `json:"first_setups,omitzero"`
	Setups      [][]number `json:"setups,omitzero"`
}

type jobJSON struct {
	Name       string          `json:"name"`
	NoWait     bool            `json:"no_wait"`
	Release    *number         `json:"release,omitzero"`
	Due        *number         `json:"due,omitzero"`
	Weight     *whole          `json:"weight,omitzero"`
	Operations []operationJSON `json:"operations"`
}

type operationJSON struct {
	Machine  *whole          `json:"machine,omitzero"`
	Duration number          `json:"duration,omitzero"`
	Options  []operationJSON `json:"options,omitzero"`
}

// isInstanceJSON tells instance JSON from other people's. It names its format, or lists both
// its machines and its jobs as records that begin with one of its fields.
func isInstanceJSON(data []byte) bool {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(data))
	if decoder.PeekKind() == '[' {
		_, _ = decoder.ReadToken() // the data is known to be valid
	}
	var head struct {
		Format   string         `json:"format"`
		Machines jsontext.Value `json:"machines"`
		Jobs     jsontext.Value `json:"jobs"`
	}
	_ = json.UnmarshalDecode(decoder, &head) // other JSON leaves the fields empty
	records := regexp.MustCompile(`^\[\s*(\]|null|\{\s*(\}|"(name|buffer|no_wait|operations|no_idle|setups|first_setups|release|due|weight)"))`)
	return strings.HasPrefix(head.Format, "shopgap") || records.Match(head.Machines) && records.Match(head.Jobs)
}

func instanceJSONEntries(values []jsonValue) ([]entry, error) {
	doc := values[0].doc
	if len(values) == 1 && values[0].data[0] == '[' {
		values = values[0].elements()
	}
	if len(values) > maxJSONValues {
		return nil, doc.errorAt(1, fmt.Errorf("the list has more than the limit of %d values", maxJSONValues))
	}
	if len(values) == 0 {
		return nil, doc.errorAt(1, errors.New("found an empty list, expected instances"))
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
				return nil, value.errorAt("/format", fmt.Errorf("found %s, but this version reads %q", table.Excerpt(head.Format), instanceFormat))
			}
			return parseInstanceJSON(value)
		}}
	}
	return entries, nil
}

func parseInstanceJSON(value jsonValue) (*shop.Instance, error) {
	// Each job, machine and operation is an object, so this refuses an instance far
	// past the limit before memory goes to it.
	if bytes.Count(value.data, []byte("{")) > 3*shop.MaxOperations+1 {
		return nil, value.errorAt("/jobs", fmt.Errorf("more than the limit of %d operations", shop.MaxOperations))
	}
	var file instanceJSON
	if err := json.Unmarshal(value.data, &file, json.RejectUnknownMembers(true)); err != nil {
		return nil, explainInstanceJSON(value, file.Format, err)
	}
	if kind := file.Shop; kind != "" && kind != shop.FlowShop && kind != shop.JobShop && kind != shop.OpenShop {
		return nil, value.errorAt("/shop", fmt.Errorf("found %s, expected %q, %q or %q", table.Excerpt(string(kind)), shop.FlowShop, shop.JobShop, shop.OpenShop))
	}
	if goal := file.Objective; goal != "" && !slices.Contains(shop.Objectives(), goal) {
		return nil, value.errorAt("/objective", fmt.Errorf("found %s, expected one of %q", table.Excerpt(string(goal)), shop.Objectives()))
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
	return inst, file.addTimes(value, inst)
}

// addTimes reads the dates and the setups.
func (file *instanceJSON) addTimes(value jsonValue, inst *shop.Instance) (err error) {
	var later laterTimes
	read := func(into *int64, text number, what string, pointer func() string) {
		time, fault := parseTime(what, string(text))
		if fault != nil && err == nil {
			err = value.errorAt(pointer(), fault)
		}
		later.set(into, time)
	}
	row := func(texts []number, pointer string) []int64 {
		if texts == nil {
			return nil
		}
		times := make([]int64, len(texts))
		for b, text := range texts {
			read(&times[b], text, setupTime, func() string { return fmt.Sprintf("%s/%d", pointer, b) })
		}
		return times
	}
	for i, machine := range file.Machines {
		if machine.Setups == nil && machine.FirstSetups == nil {
			continue
		}
		setups := &shop.Setups{First: row(machine.FirstSetups, fmt.Sprintf("/machines/%d/first_setups", i))}
		for a, texts := range machine.Setups {
			setups.Between = append(setups.Between, row(texts, fmt.Sprintf("/machines/%d/setups/%d", i, a)))
		}
		inst.Machines[i].Setups = setups
	}
	for j, job := range file.Jobs {
		if job.Release != nil {
			read(&inst.Jobs[j].Release, *job.Release, releaseDate, func() string { return fmt.Sprintf("/jobs/%d/release", j) })
		}
		if job.Due != nil {
			inst.Jobs[j].Due = new(int64)
			read(inst.Jobs[j].Due, *job.Due, dueDate, func() string { return fmt.Sprintf("/jobs/%d/due", j) })
		}
	}
	later.finish(inst)
	return err
}

// explainInstanceJSON names the flag for a file that may be someone else's.
func explainInstanceJSON(value jsonValue, format string, err error) error {
	explained := value.explain(err)
	if format == "" {
		return fmt.Errorf("%w; if the file is not shopgap's own JSON, give --format json", explained)
	}
	return explained
}

func (op operationJSON) step(machines int) (step, error) {
	switch {
	case len(op.Options) > 0 && op.Machine == nil && op.Duration == "":
		return stepAmong(op.Options, machines)
	case op.Machine == nil || op.Duration == "" || op.Options != nil:
		return step{}, errors.New(`an operation needs both "machine" and "duration", or else "options"`)
	case *op.Machine < 0 || int(*op.Machine) >= machines:
		return step{}, fmt.Errorf(`machine is %d, expected an index from 0 into the %d "machines"`, *op.Machine, machines)
	}
	duration, err := parseDuration(string(op.Duration))
	return step{machine: int(*op.Machine), duration: duration}, err
}

func stepAmong(options []operationJSON, machines int) (first step, err error) {
	for o, option := range options {
		if option.Options != nil {
			return first, fmt.Errorf(`option %d has options of its own, expected "machine" and "duration"`, o+1)
		}
		s, err := option.step(machines)
		if err != nil {
			return first, fmt.Errorf("option %d: %w", o+1, err)
		}
		if o == 0 {
			first = s
		} else {
			first.others = append(first.others, s)
		}
	}
	return first, nil
}

// describe replaces the defaults of inst with whatever the file gives.
func (file *instanceJSON) describe(inst *shop.Instance) {
	if file.Levels != nil {
		inst.Levels = int(*file.Levels)
		if inst.Levels > 1 {
			inst.Shop = shop.FlowShop
		}
	}
	inst.Shop, inst.Objective = cmp.Or(file.Shop, inst.Shop), cmp.Or(file.Objective, inst.Objective)
	if file.Factories != nil && *file.Factories != 1 {
		inst.Factories = cmp.Or(int(*file.Factories), -1) // none is not valid either
	}
	inst.NoSwaps = file.Swaps != nil && !*file.Swaps
	for i, machine := range file.Machines {
		inst.Machines[i].Name, inst.Machines[i].NoIdle = cmp.Or(machine.Name, inst.Machines[i].Name), machine.NoIdle
		if machine.Buffer != nil {
			inst.Machines[i].Buffer = shop.Buffer{Limited: true, Places: int(*machine.Buffer)}
		}
	}
	for j, job := range file.Jobs {
		inst.Jobs[j].Name, inst.Jobs[j].NoWait = cmp.Or(job.Name, inst.Jobs[j].Name), job.NoWait
		if job.Weight != nil {
			inst.Jobs[j].Weight = new(int64(*job.Weight))
		}
	}
}

// WriteInstance writes inst as instance JSON, with every field of shop.BasicFeatures written out, and the others where they are set.
func WriteInstance(w io.Writer, inst *shop.Instance) error {
	if err := inst.Supported("instance JSON", jsonFeatures); err != nil {
		return err
	}
	out := newObjectWriter(w)
	field(out, "format", instanceFormat)
	field(out, "name", inst.Name)
	field(out, "shop", inst.Shop)
	field(out, "objective", inst.Objective)
	field(out, "levels", inst.Levels)
	if inst.Factories > 1 {
		field(out, "factories", inst.Factories)
	}
	if inst.NoSwaps {
		field(out, "swaps", false)
	}
	rows(out, "machines", len(inst.Machines), func(i int) machineJSON { return newMachineJSON(inst, inst.Machines[i]) })
	hasReleases := inst.Features()&shop.FeatureReleases != 0
	rows(out, "jobs", len(inst.Jobs), func(j int) jobJSON { return newJobJSON(inst, inst.Jobs[j], hasReleases) })
	return out.close()
}

func newMachineJSON(inst *shop.Instance, machine shop.Machine) machineJSON {
	written := machineJSON{Name: machine.Name, NoIdle: machine.NoIdle}
	if machine.Buffer.Limited {
		written.Buffer = new(whole(machine.Buffer.Places))
	}
	numbers := func(times []int64) (row []number) {
		for _, time := range times {
			row = append(row, number(inst.FormatTime(time)))
		}
		return row
	}
	if machine.Setups != nil {
		written.FirstSetups = numbers(machine.Setups.First)
		for _, row := range machine.Setups.Between {
			written.Setups = append(written.Setups, numbers(row))
		}
	}
	return written
}

func newJobJSON(inst *shop.Instance, job shop.Job, hasReleases bool) jobJSON {
	written := jobJSON{Name: job.Name, NoWait: job.NoWait}
	if hasReleases {
		written.Release = new(number(inst.FormatTime(job.Release)))
	}
	if job.Due != nil {
		written.Due = new(number(inst.FormatTime(*job.Due)))
	}
	if job.Weight != nil {
		written.Weight = new(whole(*job.Weight))
	}
	for k := range job.Operations {
		var options []operationJSON
		for _, op := range job.Options(k) {
			options = append(options, operationJSON{Machine: new(whole(op.Machine)), Duration: number(inst.FormatTime(op.Duration))})
		}
		written.Operations = append(written.Operations, either(len(options) == 1, options[0], operationJSON{Options: options}))
	}
	return written
}
