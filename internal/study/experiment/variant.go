package experiment

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// Variant is one instance under one setting of the buffers. Instance and Buffer identify it in a folder.
type Variant struct {
	Instance string `json:"instance"`
	// Buffer is as the user wrote it: "0", "10%", "inf", or "1,2,1" with one for each machine.
	Buffer    string         `json:"buffer"`
	Hash      string         `json:"hash"`
	Shop      shop.Kind      `json:"shop"`
	Objective shop.Objective `json:"objective"`
	Jobs      int            `json:"jobs"`
	Machines  int            `json:"machines"`
	Levels    int            `json:"levels"`
	Decimals  int            `json:"decimals"`
	// Places is the capacity of each machine's buffer, or Unlimited.
	Places []int `json:"places"`
	// Family is the hash of the same instance with unlimited buffers.
	Family string `json:"family"`

	// Bound is the best that anything in the folder proved.
	Bound Bound `json:"-"`
	// Certified is the best bound that a stored proof shows, or 0. Proof is the file of the variant's
	// own best proof, or empty. That may show less, if ShareBounds found a better one.
	Certified int64  `json:"-"`
	Proof     string `json:"-"`
	// Search is the longest search for the bound, or nil. It has no Method.
	Search *Run `json:"-"`
	// Best is the lowest objective of any run or of Search. It counts only if Solved.
	Best   int64 `json:"-"`
	Solved bool  `json:"-"`
	// BestBuffer is empty, unless ShareBounds took Best from the variant with these smaller buffers.
	BestBuffer string `json:"-"`
}

// Unlimited stands in Variant.Places for a buffer without a limit.
const Unlimited = -1

// Bound is a proven lower bound, and where it comes from.
type Bound struct {
	Value int64      `json:"value"`
	By    string     `json:"by"`
	Basis shop.Basis `json:"basis"`
}

// BufferLabel turns an item of --buffers, such as 1/2/INF, into the form of Variant.Buffer: 1,2,inf.
func BufferLabel(item string) string {
	return strings.NewReplacer("/", ",", " ", "").Replace(strings.ToLower(item))
}

// NewVariant describes inst. An empty buffer is spelled out from the instance's capacities.
func NewVariant(inst *shop.Instance, buffer string) *Variant {
	v := &Variant{
		Instance: inst.Name, Buffer: buffer, Hash: inst.Hash(), Shop: inst.Shop, Objective: inst.Objective,
		Jobs: len(inst.Jobs), Machines: len(inst.Machines), Levels: inst.Levels, Decimals: inst.Decimals,
	}
	v.Family = family(inst)
	var sizes []string
	for _, machine := range inst.Machines {
		places, size := Unlimited, "inf"
		if machine.Buffer.Limited {
			places, size = machine.Buffer.Places, strconv.Itoa(machine.Buffer.Places)
		}
		v.Places, sizes = append(v.Places, places), append(sizes, size)
	}
	if buffer == "" {
		v.Buffer = strings.Join(sizes, ",")
		if len(slices.Compact(sizes)) == 1 {
			v.Buffer = sizes[0]
		}
	}
	return v
}

// family hashes an instance without its buffers. The hash of a job shop ignores a ban on swaps once the buffers are gone, so
// the ban is hashed in separately.
func family(inst *shop.Instance) string {
	relaxed := *inst
	relaxed.Machines = slices.Clone(inst.Machines)
	for i := range relaxed.Machines {
		relaxed.Machines[i].Buffer = shop.Buffer{}
	}
	if inst.NoSwaps && inst.Shop == shop.JobShop {
		return fmt.Sprintf("%x", sha256.Sum256([]byte(relaxed.Hash()+" no_swaps")))
	}
	return relaxed.Hash()
}

// Holds reports whether the folder has an instance under its name, with any buffers, and counts in the same unit.
func (e *Experiment) Holds(inst *shop.Instance) bool {
	k := slices.IndexFunc(e.Variants, func(v *Variant) bool { return v.Instance == inst.Name })
	return k >= 0 && e.Variants[k].Decimals == inst.Decimals && e.Variants[k].Family == family(inst)
}

// Class is the size class: "20x5", or "20x5x3" with three levels.
func (v *Variant) Class() string {
	if v.Levels > 1 {
		return fmt.Sprintf("%dx%dx%d", v.Jobs, v.Machines, v.Levels)
	}
	return fmt.Sprintf("%dx%d", v.Jobs, v.Machines)
}

// Value converts an objective or a bound to the user's unit.
func (v *Variant) Value(t int64) float64 { return float64(t) / math.Pow10(v.Decimals) }

// Format writes an objective or a bound exactly, in the user's unit.
func (v *Variant) Format(t int64) string { return (&shop.Instance{Decimals: v.Decimals}).FormatTime(t) }

// Proved reports whether the optimum is known.
func (v *Variant) Proved() bool { return v.Solved && v.Best == v.Bound.Value }

// Contradicted reports whether a checked schedule lies below the bound, which then gives no gap.
func (v *Variant) Contradicted() bool { return v.Solved && v.Best < v.Bound.Value }

func (v *Variant) String() string { return fmt.Sprintf("%s, buffer %s", v.Instance, v.Buffer) }

// stem begins the names of the variant's files. It holds none of the user's text, which a
// file system might refuse.
func (v *Variant) stem() string {
	sum := sha256.Sum256([]byte(v.Instance + "\n" + v.Hash))
	return fmt.Sprintf("%x", sum[:12])
}
