package generate

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// TaillardRanges lists the names that Taillard knows, for messages.
const TaillardRanges = "flow shops ta001 to ta120, job shops ta01 to ta80, open shops ta4x4_1os to ta20x20_10os"

// openShopAlias is the other common spelling of ta4x4_1os.
var openShopAlias = regexp.MustCompile(`^tai_(\d+x\d+_\d+)$`)

// TaillardName returns the usual spelling of a name: ta001 for TA001, and ta4x4_1os for tai_4x4_1.
// It does not say that there is such an instance.
func TaillardName(name string) string {
	return openShopAlias.ReplaceAllString(strings.ToLower(name), "ta${1}os")
}

// Taillard returns the instance of Taillard (1993) that has a name, or nil if there is none.
func Taillard(name string) *shop.Instance {
	name = TaillardName(name)
	for _, class := range taillardClasses() {
		if k := slices.Index(class.names(), name); k >= 0 {
			inst := class.instance(k)
			inst.Name = name
			return inst
		}
	}
	return nil
}

// TaillardNames returns the names of Taillard's instances of one kind and size.
func TaillardNames(kind shop.Kind, jobs, machines int) []string {
	for _, class := range taillardClasses() {
		if class.kind == kind && class.jobs == jobs && class.machines == machines {
			return class.names()
		}
	}
	return nil
}

// taillardClass is ten instances of one kind and size.
type taillardClass struct {
	kind           shop.Kind
	jobs, machines int
	// first is the number in the name of the first instance.
	first int
	// times and routes are the seeds. A flow shop has none for its routes.
	times, routes [10]Stream
}

func (c taillardClass) names() []string {
	pattern := "ta%03d"
	switch c.kind {
	case shop.JobShop:
		pattern = "ta%02d"
	case shop.OpenShop:
		pattern = fmt.Sprintf("ta%dx%d_%%dos", c.jobs, c.machines)
	}
	names := make([]string, len(c.times))
	for k := range names {
		names[k] = fmt.Sprintf(pattern, c.first+k)
	}
	return names
}

func (c taillardClass) instance(k int) *shop.Instance {
	times, routes := c.times[k], c.routes[k]
	if c.kind == shop.FlowShop {
		return FlowShop(&times, c.jobs, c.machines, 1, Standard())
	}
	inst := JobShop(&times, &routes, c.jobs, c.machines, Standard())
	if c.kind == shop.OpenShop {
		// An open shop is drawn as a job shop is. Its usual files list each job's times by machine, and so get the same hash.
		inst.Shop = shop.OpenShop
		for _, job := range inst.Jobs {
			slices.SortFunc(job.Operations, func(a, b shop.Operation) int { return cmp.Compare(a.Machine, b.Machine) })
		}
	}
	return inst
}
