package shop_test

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
)

// A field is a name, part of the data that every method reads, or else a rule. A new one is
// taken for a rule, and must then show in the features.
var (
	nameFields = []string{"Name", "Machines.Name", "Jobs.Name"}
	dataFields = []string{"Jobs.Alternatives.Duration", "Decimals", "Jobs.Operations.Machine", "Jobs.Operations.Duration", "Jobs.Due"}
)

func plainJobShop() *shop.Instance {
	inst := shop.NewFlowShop([][]int64{{21, 33}, {15, 47}})
	inst.Name, inst.Shop = "plain", shop.JobShop
	return inst
}

// validChanges has the fields that a change by itself would leave invalid, or without effect.
var validChanges = map[string]struct{ prepare, change func(*shop.Instance) }{
	"Shop":      {change: func(inst *shop.Instance) { inst.Shop = shop.FlowShop }},
	"Objective": {change: func(inst *shop.Instance) { inst.Objective = shop.FlowTime }},
	"Levels": {
		prepare: func(inst *shop.Instance) { inst.Shop = shop.FlowShop },
		change: func(inst *shop.Instance) {
			inst.Levels = 2
			for j, job := range inst.Jobs {
				inst.Jobs[j].Operations = slices.Repeat(job.Operations, 2)
			}
		},
	},
	"Factories":                  {prepare: func(inst *shop.Instance) { inst.Shop = shop.FlowShop }, change: func(inst *shop.Instance) { inst.Factories = 2 }},
	"Jobs.Alternatives.Machine":  {change: addOption},
	"Jobs.Alternatives.Duration": {prepare: addOption},
	"Machines.NoIdle":            {prepare: func(inst *shop.Instance) { inst.Shop = shop.FlowShop }},
	"Machines.Setups.Between":    {change: func(inst *shop.Instance) { inst.Machines[0].Setups = &shop.Setups{Between: [][]int64{{0, 1}, {0, 0}}} }},
	"Jobs.Due": {prepare: func(inst *shop.Instance) {
		inst.Objective, inst.Jobs[0].Due, inst.Jobs[1].Due = shop.Tardiness, new(int64(40)), new(int64(50))
	}},
	"Jobs.Weight":            {prepare: func(inst *shop.Instance) { inst.Objective, inst.Jobs[0].Weight = shop.FlowTime, new(int64(1)) }},
	"NoSwaps":                {prepare: func(inst *shop.Instance) { inst.Machines[0].Buffer.Limited = true }},
	"Machines.Buffer.Places": {change: func(inst *shop.Instance) { inst.Machines[0].Buffer = shop.Buffer{Limited: true, Places: 1} }},
}

func addOption(inst *shop.Instance) {
	inst.Jobs[0].Alternatives = [][]shop.Operation{{{Machine: 1, Duration: 7}}, nil}
}

// leaves calls visit for each field that holds one value, going into the first element of each
// slice. It first fills the slices and pointers that are empty, if asked to.
func leaves(v reflect.Value, path string, fill func(path string) bool, visit func(path string, leaf reflect.Value)) {
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			leaves(value, strings.TrimPrefix(path+"."+field.Name, "."), fill, visit)
		}
	case reflect.Slice:
		if v.Len() == 0 && fill(path) {
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		}
		if v.Len() > 0 {
			leaves(v.Index(0), path, fill, visit)
		}
	case reflect.Pointer:
		if v.IsNil() && fill(path) {
			v.Set(reflect.New(v.Type().Elem()))
		}
		if !v.IsNil() {
			leaves(v.Elem(), path, fill, visit)
		}
	default:
		visit(path, v)
	}
}

func change(t *testing.T, inst *shop.Instance, field string) {
	t.Helper()
	onTheWay := func(path string) bool { return strings.HasPrefix(field+".", path+".") }
	leaves(reflect.ValueOf(inst).Elem(), "", onTheWay, func(path string, leaf reflect.Value) {
		switch {
		case path != field:
		case leaf.Kind() == reflect.Bool:
			leaf.SetBool(!leaf.Bool())
		case leaf.Kind() == reflect.String:
			leaf.SetString(leaf.String() + "x")
		case leaf.CanInt():
			leaf.SetInt(leaf.Int() + 1)
		default:
			t.Fatalf("add a change of this %s to validChanges", leaf.Kind())
		}
	})
}

func TestEveryFieldShowsInTheFeaturesTheHashAndTheJSON(t *testing.T) {
	var fields []string
	leaves(reflect.ValueOf(plainJobShop()).Elem(), "", func(string) bool { return true }, func(path string, _ reflect.Value) {
		fields = append(fields, path)
	})
	if !slices.Contains(fields, "Jobs.NoWait") {
		t.Fatalf("the walk found only %v", fields)
	}
	for _, field := range fields {
		t.Run(field, func(t *testing.T) {
			before, valid := plainJobShop(), validChanges[field]
			if valid.prepare != nil {
				valid.prepare(before)
			}
			after, hash := before.Clone(), before.Hash()
			if valid.change != nil {
				valid.change(after)
			} else {
				change(t, after, field)
			}
			if err := after.Validate(); err != nil || before.Hash() != hash {
				t.Fatalf("the change is not valid, or reaches the original through Clone: %v", err)
			}
			isName := slices.Contains(nameFields, field)
			if changed := after.Hash() != hash; changed == isName {
				t.Errorf("the hash changes: %v", changed)
			}
			if changed := after.Features() != before.Features(); changed == (isName || slices.Contains(dataFields, field)) {
				t.Errorf("the features change: %v", changed)
			}
			checkRoundTrip(t, after)
		})
	}
}

func checkRoundTrip(t *testing.T, inst *shop.Instance) {
	t.Helper()
	var text bytes.Buffer
	if err := format.WriteInstance(&text, inst); err != nil {
		t.Fatal(err)
	}
	back, err := format.Read("instance.json", &text, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(inst, back); diff != "" {
		t.Errorf("JSON loses this:\n%s", diff)
	}
}

func TestOtherFeaturesAreRefusedByName(t *testing.T) {
	inst := shoptest.NoWait(shoptest.Buffered(plainJobShop(), 1))
	inst.Objective = shop.FlowTime
	err := inst.Supported("method x", shop.FeatureJobShop|shop.FeatureMakespan)
	if want := "method x does not model finite buffers, no-wait jobs, the flow time"; !errors.Is(err, shop.ErrUnsupported) || err.Error() != want {
		t.Errorf("got %v, want %q", err, want)
	}
	if err := inst.Supported("method x", shop.BasicFeatures); err != nil {
		t.Error(err)
	}
	if shop.BasicFeatures != 1<<7-1 {
		t.Error("BasicFeatures has grown, so all that names it now claims a feature that it does not know")
	}
}
