package generate_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/shop"
)

// The digests were taken from the published files: of JSPLIB for the job shops, and of ScheduleOpt/benchmarks for the open shops.
func TestJobShopsAndOpenShopsAreThePublishedOnes(t *testing.T) {
	var jobShops, openShops []string
	for k := range 80 {
		jobShops = append(jobShops, fmt.Sprintf("ta%02d", k+1))
	}
	for _, size := range []int{4, 5, 7, 10, 15, 20} {
		openShops = append(openShops, generate.TaillardNames(shop.OpenShop, size, size)...)
	}
	for want, names := range map[string][]string{"026ac3a0ba80a34a": jobShops, "843f3013f50636b5": openShops} {
		var text []byte
		for _, name := range names {
			for _, job := range generate.Taillard(name).Jobs {
				for _, op := range job.Operations {
					text = fmt.Appendf(text, "%d %d ", op.Machine, op.Duration)
				}
			}
		}
		if got := fmt.Sprintf("%.8x", sha256.Sum256(text)); got != want {
			t.Errorf("the set of %s has the digest %s, want %s", names[0], got, want)
		}
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]string{
		"ta001": "ta001 flow 20x5", "TA120": "ta120 flow 500x20", "ta01": "ta01 job 15x15", "Ta80": "ta80 job 100x20",
		"ta4x4_1os": "ta4x4_1os open 4x4", "tai_20x20_10": "ta20x20_10os open 20x20",
		"ta1": "", "ta00": "", "ta81": "", "ta121": "", "ta4x4_11os": "", "tai_6x6_1": "", "tai_20x5_1": "", "tai20_20": "",
	} {
		got := ""
		if inst := generate.Taillard(name); inst != nil {
			got = fmt.Sprintf("%s %s %dx%d", inst.Name, inst.Shop, len(inst.Jobs), len(inst.Machines))
		}
		if got != want {
			t.Errorf("%s gives %q, want %q", name, got, want)
		}
	}
}
