package cli

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func TestGanttIsRefusedEarlyOrWrittenAsItsExtensionSays(t *testing.T) {
	dir, inst := t.TempDir(), shop.NewFlowShop([][]int64{{1, 2}})
	wide := shop.NewFlowShop([][]int64{slices.Repeat([]int64{1}, 201)})
	for name, inst := range map[string]*shop.Instance{"a.gif": inst, "none/a.svg": inst, "a.svg": wide} {
		if _, usage := errors.AsType[search.UsageError](checkGantt(filepath.Join(dir, name), inst)); !usage {
			t.Errorf("%s was not refused", name)
		}
	}
	schedule, err := inst.Earliest([]int{0})
	if err != nil {
		t.Fatal(err)
	}
	for name, magic := range map[string]string{"a.svg": "<svg", "a.PNG": "\x89PNG", "a.pdf": "%PDF", "a.html": "<!DOCTYPE html>"} {
		path := filepath.Join(dir, name)
		err := errors.Join(checkGantt(path, inst), writeGantt(&cobra.Command{}, path, "title", inst, &shop.Result{Schedule: schedule, Objective: 3}))
		if data, _ := os.ReadFile(path); err != nil || !bytes.HasPrefix(data, []byte(magic)) {
			t.Errorf("%s begins with %.20q, and the error is %v", name, data, err)
		}
	}
}
