package format

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// The kinds of time beside durations, as messages name them.
const setupTime, releaseDate, dueDate = "setup time", "release date", "due date"

// laterTimes are dates and setups that are added to an instance whose durations have their unit already.
type laterTimes struct {
	// whole has the places of the times without decimals, which are most.
	whole     []*int64
	fractions map[*int64]int
	places    int
}

func (l *laterTimes) set(into *int64, time decimal) {
	*into, l.places = time.digits, max(l.places, time.places)
	if time.places == 0 {
		l.whole = append(l.whole, into)
		return
	}
	if l.fractions == nil {
		l.fractions = map[*int64]int{}
	}
	l.fractions[into] = time.places
}

// finish gives them and the durations one unit. The instance must have no other dates or setups.
func (l *laterTimes) finish(inst *shop.Instance) {
	places := max(l.places, inst.Decimals)
	refine(inst, places-inst.Decimals)
	for _, time := range l.whole {
		*time = shift(*time, places)
	}
	for time, own := range l.fractions {
		*time = shift(*time, places-own)
	}
}

// refine appends zeros to all durations.
func refine(inst *shop.Instance, zeros int) {
	for j := 0; j < len(inst.Jobs) && zeros > 0; j++ {
		for _, ops := range slices.Concat(inst.Jobs[j].Alternatives, [][]shop.Operation{inst.Jobs[j].Operations}) {
			for k, op := range ops {
				ops[k].Duration = shift(op.Duration, zeros)
			}
		}
	}
	inst.Decimals += zeros
}
